"""Snippets for stretching, thresholds, slices, bit planes and Otsu's method."""

from histlab.maths.equalization import Equalization
from histlab.maths.slicing import Slice, Slicing, Threshold
from histlab.maths.stretching import Stretching
from histlab.teaching.blocks import Snippet
from histlab.teaching.export.snippets.inputs import ROUNDED, applied, counted, opening
from histlab.teaching.export.snippets.levels import equalizing
from histlab.teaching.source import Source

_OTSU = """
r = np.arange(L).astype(object)  # Python's own integers cannot overflow
count, total = n.astype(object).cumsum(), (r * n).cumsum()


def variance(k):  # in fractions, so that a tie is a tie
    P = Fraction(count[k], count[-1])
    if P == 1:
        return 0
    m0 = Fraction(total[k], count[k])
    m1 = Fraction(total[-1] - total[k], count[-1] - count[k])
    return P * (1 - P) * (m0 - m1) ** 2


k = max(np.flatnonzero(n), key=variance)  # the first of the largest
print("k =", k, "and the first white level is", k + 1)
lut = np.where(np.arange(L) > k, L - 1, 0)
"""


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


def slicing(source: Source, t: Slicing) -> Snippet:
    if isinstance(t, Threshold):
        lines = f"lut = np.where(r >= {t.t}, L - 1, 0)\n"
    elif isinstance(t, Slice):
        lines = f"lut = np.where((r >= {t.low}) & (r <= {t.high}), L - 1, {'r' if t.keep else 0})\n"
    else:
        lines = (
            f"bits = r // 2**{t.bit} % 2\nprint(bits)\n"
            "lut = bits * (L - 1)  # to see it as black and white\n"
        )
    return opening(source) + "\nr = np.arange(L)\n" + lines + applied(source)


def otsu(source: Source) -> Snippet:
    return counted(source, "from fractions import Fraction\n\n") + _OTSU + applied(source)
