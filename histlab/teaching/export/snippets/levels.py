"""Snippets for the methods that work on a whole histogram."""

from histlab.maths.equalization import Equalization
from histlab.maths.histogram import Histogram
from histlab.maths.matching import Matching
from histlab.maths.point import PointTransform
from histlab.teaching.blocks import Snippet
from histlab.teaching.conventions import Convention
from histlab.teaching.export.snippets.conventions import (
    imports_for,
    level_of,
    matching_functions,
    summing,
)
from histlab.teaching.export.snippets.inputs import (
    ROUNDED,
    SAVE,
    applied,
    counted,
    opening,
    weights,
)
from histlab.teaching.source import Source

_CURVES = {
    "log": "(L - 1) * np.log(1 + r) / np.log(L)",
    "inverse_log": "L ** (r / (L - 1)) - 1",
    "negative": "L - 1 - r",
}


def histogram(source: Source, bins: int) -> Snippet:
    binned = f"n = np.bincount(np.arange(L) * {bins} // L, n.astype(float))  # in {bins} bins\n"
    return (
        counted(source)
        + (binned if bins < source.levels else "")
        + "pdf = n / n.sum()\ncdf = pdf.cumsum()\nprint(n, pdf, cdf)\n"
    )


def point(source: Source, kind: str, t: PointTransform) -> Snippet:
    r, s = [r for r, _ in t.corners], [float(s) for _, s in t.corners]
    curve = _CURVES.get(kind, f"np.interp(r, {r}, {s})")
    if t.gamma is not None:
        curve = f"(L - 1) * (r / (L - 1)) ** {float(t.gamma)}"
    lines = (
        f"\nr = np.arange(L)\ns = {curve}\n"
        "# Halves go up. The 1e-9 saves one that floats have left just short.\n"
        "lut = np.floor(s + 0.5 + 1e-9).clip(0, L - 1).astype(int)\n"
    )
    return opening(source) + lines + applied(source)


def equalization(source: Source, m: Equalization) -> Snippet:
    start = opening(source) if m.unchanged else counted(source) + ROUNDED
    return start + equalizing(m) + applied(source)


def equalizing(m: Equalization) -> str:
    """Defines `lut`, given `n` and `rounded`."""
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


def matching(source: Source, m: Matching) -> Snippet:
    course = Convention(m.rule, m.decimals, inverse=m.inverse, rounded=m.rounded)
    return (
        counted(source, imports_for(course))
        + weights("target", m.target)
        + ROUNDED
        + matching_functions(course)
        + "\nlut = matched(n, target)\n"
        + applied(source)
    )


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
