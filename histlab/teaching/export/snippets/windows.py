"""Snippets for the statistics, and for the methods that slide a window."""

from histlab.teaching.blocks import Snippet
from histlab.teaching.export.snippets.inputs import ROUNDED, SAVE, counted, opening, weights
from histlab.teaching.export.snippets.levels import inverted
from histlab.teaching.source import Source
from histlab.teaching.windowed import EnhancementSettings, Specification, WindowSettings

_PADDING = {
    "shrink": "constant_values=-1)  # −1 marks what is not there",
    "zero": "constant_values=0)",
    "replicate": 'mode="edge")',
    "reflect": 'mode="reflect")',
}
_FRACTIONS = "from fractions import Fraction\n\n"
_SUMS = """total = sum(each.clip(0) for each in shifted)
squares = sum(each.clip(0) ** 2 for each in shifted)
"""


def _sliding(frame: WindowSettings) -> str:
    (rows, columns), padding = frame.size, _PADDING[frame.border]
    return (
        "\nM, N = image.shape\n"
        f"padded = np.pad(image, [[{rows // 2}], [{columns // 2}]], {padding}\n"
        f"shifted = [padded[y : y + M, x : x + N] for y, x in np.ndindex({rows}, {columns})]\n"
        "n = sum(each >= 0 for each in shifted)  # pixels in each window\n"
    )


def local(source: Source, frame: WindowSettings, wanted: Specification | None) -> Snippet:
    ranks = _sliding(frame) + "rank = sum((each >= 0) & (each <= image) for each in shifted)\n"
    if wanted is None:
        return opening(source) + ROUNDED + ranks + "result = rounded((L - 1) * rank, n)\n" + SAVE
    compared = (
        "s, G = rounded((L - 1) * rank, n), rounded((L - 1) * target.cumsum(), target.sum())\n"
        if wanted.rounded
        else "exact = np.vectorize(Fraction)  # slow, but ties are true ties\n"
        "s, G = exact(rank, n), exact(target.cumsum(), int(target.sum()))\n"
    )
    return (
        opening(source, "" if wanted.rounded else _FRACTIONS)
        + weights("target", wanted.target)
        + (ROUNDED if wanted.rounded else "")
        + (ranks + compared + inverted("result", wanted.inverse) + SAVE)
    )


def moments(source: Source, order: int) -> Snippet:
    return counted(source) + (
        "\nr, p = np.arange(L), n / n.sum()\nmean = (r * p).sum()\n"
        "variance = ((r - mean) ** 2 * p).sum()\n"
        f"moment = ((r - mean) ** {order} * p).sum()\nprint(mean, variance, moment)\n"
    )


def local_maps(source: Source, frame: WindowSettings) -> Snippet:
    maps = "mean, sigma = total / n, np.sqrt(n * squares - total**2) / n\nprint(mean, sigma)\n"
    return opening(source) + _sliding(frame) + _SUMS + maps


def enhancement(source: Source, frame: WindowSettings, limits: EnhancementSettings) -> Snippet:
    numbers = " ".join(f"{n:g}" for n in (limits.gain, limits.k0, *limits.stds))
    lines = f"""
exact = np.vectorize(Fraction)  # slow, but a window right on a limit counts as inside
mean, variance = exact(total, n), exact(n * squares - total**2, n * n)
m_G = Fraction(int(image.sum()), image.size)
variance_G = Fraction(int((image**2).sum()), image.size) - m_G**2

E, k0, k1, k2 = map(Fraction, "{numbers}".split())
dark = mean <= k0 * m_G
faint = (k1**2 * variance_G <= variance) & (variance <= k2**2 * variance_G)
brighter = np.array([min(int(E * r + Fraction(1, 2)), L - 1) for r in range(L)])
result = np.where(dark & faint, brighter[image], image)
"""
    return opening(source, _FRACTIONS) + _sliding(frame) + _SUMS + lines + SAVE
