"""Snippets for the methods that work on a whole histogram."""

from histlab.maths.equalization import Equalization
from histlab.maths.histogram import Histogram
from histlab.maths.matching import Matching
from histlab.maths.point import PointTransform
from histlab.teaching.blocks import Snippet
from histlab.teaching.export.snippets.inputs import (
    ROUNDED,
    SAVE,
    applied,
    counted,
    opening,
    weights,
)
from histlab.teaching.source import Source

_RULES = {
    "round": "lut = rounded(({K} - 1) * c, total)",
    "floor": "lut = ({K} - 1) * c // total",
    "cdf_min": "first = c[np.argmax(c > 0)]\nlut = rounded(({K} - 1) * (c - first), total - first)",
    "ceil": "lut = -(-{K} * c // total) - 1  # -(-a // b) rounds a/b up",
    "midpoint": "lut = -(-{K} * (2 * c - n) // (2 * total)) - 1  # -(-a // b) rounds a/b up",
}
_ABOVE = "np.searchsorted(G, np.minimum(s, G[-1]))"
_BELOW = 'np.searchsorted(G, G[np.maximum(np.searchsorted(G, s, "right") - 1, 0)])'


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
    if m.unchanged:
        return opening(source) + "lut = np.arange(L)  # one level: no change\n" + applied(source)
    K = "L" if m.output_levels == m.levels else m.output_levels
    lines = ["total = n.sum()"]
    if m.decimals is not None:
        unit = 10**m.decimals
        lines.append(f"n, total = rounded(n * {unit}, total), {unit}  # p to {m.decimals} decimals")
    lines += ["c = n.cumsum()  # the CDF, times total", _RULES[m.rule].format(K=K)]
    lines.append(f"lut = lut.clip(0, {K} - 1).astype(int)")
    if K != "L":
        lines.append(f"lut = rounded(lut * (L - 1), {K} - 1)")
    return counted(source) + ROUNDED + "\n" + "\n".join(lines) + "\n" + applied(source)


def inverted(name: str, inverse: str) -> str:
    """Lines that set `name` to G⁻¹(s)."""
    if inverse != "nearest":
        return f"{name} = {_ABOVE if inverse == 'ceiling' else _BELOW}\n"
    return (
        f"above = {_ABOVE}\nbelow = {_BELOW}\n"
        f"{name} = np.where(s - G[below] <= G[above] - s, below, above)\n"
    )


def matching(source: Source, m: Matching) -> Snippet:
    if m.decimals is None:
        cdf = "    return counts.cumsum().astype(object), int(counts.sum())\n"
    else:
        unit = 10**m.decimals
        cdf = (
            f"    p = rounded(counts * {unit}, counts.sum())  # to {m.decimals} decimals\n"
            f"    return p.cumsum().clip(0, {unit}), {unit}\n"
        )
    scaled = (
        "s, G = rounded((L - 1) * c, total), rounded((L - 1) * c_z, total_z)\n"
        if m.rounded
        else "s, G = c * total_z, c_z * total  # both CDFs over one denominator\n"
    )
    return (
        counted(source)
        + weights("target", m.target)
        + f"{ROUNDED}\ndef cdf(counts):  # as numerators and a denominator\n{cdf}\n"
        + "(c, total), (c_z, total_z) = cdf(n), cdf(target)\n"
        + scaled
        + inverted("lut", m.inverse)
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
