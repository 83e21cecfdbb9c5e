"""The Code panel's programs for contrast stretching."""

from histlab.lesson.blocks import Snippet
from histlab.lesson.snippets.inputs import ROUNDED, applied, counted
from histlab.lesson.source import Source
from histlab.maths.equalization import Equalization
from histlab.maths.stretching import Stretching
from histlab.topics.equalization.snippets import equalizing


def stretching(source: Source, m: Stretching) -> Snippet:
    deeper = f"L = {m.levels_after}  # the result's\n" if m.levels_after > m.levels else ""
    return counted(source) + ROUNDED + _stretched(m) + deeper + applied(source)


def stretching_and_equalizing(source: Source, m: Stretching, equalized: Equalization) -> Snippet:
    """Leaves `stretched` and `equalized`, if there are pixels."""
    return (
        counted(source)
        + ROUNDED
        + _stretched(m)
        + applied(source).replace("result", "stretched")
        + equalizing(equalized)
        + applied(source).replace("result", "equalized")
    )


def _stretched(m: Stretching) -> str:
    return (
        f"\na, b = {m.to[0]}, {m.to[1]}\n"
        f"part, whole = {m.clip.numerator}, {m.clip.denominator}  # the share clipped at each end\n"
        "so_far = n.cumsum()\n"
        "low = np.argmax(so_far * whole > so_far[-1] * part)\n"
        "high = np.argmax(so_far * whole >= so_far[-1] * (whole - part))\n"
        "lut = r = np.arange(L)\n"
        "if low < high:\n"
        "    lut = (a + rounded((b - a) * (r - low), high - low)).clip(a, b)\n"
    )
