"""The Code panel's programs for equalization and for exact specification."""

from histlab.lesson.blocks import Snippet
from histlab.lesson.snippets.conventions import level_of, summing
from histlab.lesson.snippets.inputs import ROUNDED, SAVE, applied, counted, opening, weights
from histlab.lesson.source import Source
from histlab.maths.equalization import Equalization
from histlab.maths.histogram import Histogram


def equalization(source: Source, m: Equalization) -> Snippet:
    start = opening(source) if m.unchanged else counted(source) + ROUNDED
    return start + equalizing(m) + applied(source)


def equalizing(m: Equalization) -> str:
    """Return code that sets `lut`, given `n` and `rounded`."""
    if m.unchanged:
        return "lut = np.arange(L)  # one level: no change\n"
    count = "L" if m.output_levels == m.levels else m.output_levels
    lines = summing(m.rule, m.decimals)
    lines += [f"lut = {level_of(m.rule, count)}", f"lut = lut.clip(0, {count} - 1).astype(int)"]
    if m.output_range and m.output_range[0]:
        lines.append(f"lut += {m.output_range[0]}  # the lowest output level")
    elif not m.output_range and count != "L":
        lines.append(f"lut = rounded(lut * (L - 1), {count} - 1)")
    if m.levels_after > m.levels:
        lines.append(f"L = {m.levels_after}  # the result's")
    return "\n" + "\n".join(lines) + "\n"


def exact(source: Source, target: Histogram) -> Snippet:
    return opening(source) + weights("target", target) + _EXACT + SAVE


_EXACT = """
y, x = np.mgrid[-2:3, -2:3]
discs = [1.0 * (y * y + x * x <= d) for d in (8, 5, 4, 2, 1, 0)]  # 25, 21, 13, 9, 5, 1 pixels
sums = [cv2.filter2D(1.0 * image, -1, disc, borderType=cv2.BORDER_REPLICATE) for disc in discs]
order = np.lexsort([each.ravel() for each in sums])  # the last key comes first

shares = target * image.size
counts = (shares // target.sum()).astype(int)
remainders = shares % target.sum()
if left := image.size - counts.sum():  # the largest remainders get these, and ties share evenly
    least = np.sort(remainders)[-left]
    counts += remainders > least
    tied, left = np.flatnonzero(remainders == least), image.size - counts.sum()
    counts[tied[np.arange(left) * len(tied) // left]] += 1

result = np.empty_like(image)
result.flat[order] = np.repeat(np.arange(L), counts)
"""
