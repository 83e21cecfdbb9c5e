"""The Code panel's programs for equalization and for exact specification."""

from histlab.lesson.blocks import Snippet
from histlab.lesson.conventions import Convention
from histlab.lesson.snippets.inputs import SAVE, applied, counted, opening, weights
from histlab.lesson.snippets.program import functions, program
from histlab.lesson.source import Source
from histlab.maths.equalization import Equalization
from histlab.maths.histogram import Histogram


def equalization(source: Source, m: Equalization) -> Snippet:
    return program(counted(source) + equalizing(source, m), functions_for(m))


def functions_for(m: Equalization) -> dict[str, str]:
    is_spread = not m.output_range and m.output_levels < m.levels
    course = Convention(m.rule, m.decimals, m.output_levels if is_spread else None, m.output_range)
    return functions(course, [m.source])


def equalizing(source: Source, m: Equalization) -> str:
    """Return code that sets `table` and `result`, given `counts`."""
    table = "table = equalization_table(counts)\n"
    if m.levels_after > m.levels:
        return f"{table}L = {m.levels_after}  # the result's\n{applied(source)}"
    return table + applied(source, "equalize(image, L)")


def exact(source: Source, target: Histogram) -> Snippet:
    return program(opening(source) + weights("target", target) + _EXACT + SAVE)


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
