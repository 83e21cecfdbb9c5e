"""The Code panel's programs for moments, local maps and enhancement."""

from histlab.lesson.blocks import Snippet
from histlab.lesson.snippets.conventions import FRACTIONS
from histlab.lesson.snippets.inputs import SAVE, counted, opening
from histlab.lesson.source import Source
from histlab.lesson.window_settings import EnhancementSettings, WindowSettings
from histlab.topics.local.snippets import keep_edges, sliding_window

_SUMS = """total = sum(each.clip(0) for each in shifted)
squares = sum(each.clip(0) ** 2 for each in shifted)
"""


def moments(source: Source, order: int) -> Snippet:
    return counted(source) + (
        "\nr, p = np.arange(L), n / n.sum()\nmean = (r * p).sum()\n"
        "variance = ((r - mean) ** 2 * p).sum()\n"
        f"moment = ((r - mean) ** {order} * p).sum()\nprint(mean, variance, moment)\n"
    )


def local_maps(source: Source, window: WindowSettings) -> Snippet:
    maps = "mean, sigma = total / n, np.sqrt(n * squares - total**2) / n\n"
    maps += keep_edges(window, "mean") + keep_edges(window, "sigma", "0") + "print(mean, sigma)\n"
    return opening(source) + sliding_window(window) + _SUMS + maps


def enhancement(source: Source, window: WindowSettings, limits: EnhancementSettings) -> Snippet:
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
    return (
        opening(source, FRACTIONS)
        + sliding_window(window)
        + _SUMS
        + lines
        + keep_edges(window)
        + SAVE
    )
