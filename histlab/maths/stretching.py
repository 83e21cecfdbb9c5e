"""Contrast stretching: one straight line from the levels in use to a wider range."""

from dataclasses import InitVar, dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from histlab.maths.errors import InputError, whole_number
from histlab.maths.histogram import Histogram, HistogramLike, histogram_and_picture
from histlab.maths.intake import CheckedPicture
from histlab.maths.mapping import Mapping
from histlab.maths.pixels import MAX_LEVELS
from histlab.maths.ratios import Integers, Number, Ratios, as_fraction, counting_numbers


def stretch(
    h: HistogramLike,
    to: tuple[int, int] | None = None,
    clip: Number = 0,
    *,
    levels: int | None = None,
    truncate: bool = False,
) -> "Stretching":
    """Spread r_lo … r_hi evenly over a … b: s = round(a + (b − a)(r − r_lo)/(r_hi − r_lo)).

    r_lo is the smallest r with c(r) > `clip`, and r_hi the smallest with c(r) ≥ 1 − `clip`.
    Levels beyond them go to a and b. Where r_lo = r_hi, levels are only kept within a … b.

    Parameters
    ----------
    h
        A histogram, its counts, or a picture.
    to
        The output range (a, b), by default (0, L − 1). b may pass L − 1.
    clip
        The share of the pixels that may be clipped at each end: 0.01 is 1%.
    levels
        A picture's L, if it is not 256, or 65,536 for uint16.
    truncate
        Round down, instead of half up.

    Returns
    -------
    A `Mapping`: the look-up table `lut`, the working `table()`, and a picture's `result`.
    `low` and `high` are r_lo and r_hi.

    References
    ----------
    Gonzalez and Woods, Digital Image Processing, section 3.2.

    Examples
    --------
    >>> stretch([100, 90, 85, 70, 0, 0, 0, 0])
    <Stretching on 8 levels: [0, 2, 5, 7, 7, 7, 7, 7]>
    >>> stretch([[2, 3], [4, 6]], to=(0, 100), levels=8).result.tolist()
    [[0, 25], [50, 100]]
    """
    h, picture = histogram_and_picture(h, levels)
    a, b = (0, h.levels - 1) if to is None else _as_range(to)
    share = _as_share(clip)
    r = counting_numbers(h.levels)

    low = int(np.argmax((h.c - share).numerators > 0))  # The first r with c(r) > clip.
    high = int(np.argmax((h.c - (1 - share)).numerators >= 0))  # The first with c(r) ≥ 1 − clip.

    if low == high:  # The line would divide by zero.
        scaled = Ratios(r)
    else:
        scaled = Ratios(r - low) * Fraction(b - a, high - low) + Fraction(a)
    s = np.clip(scaled.floor() if truncate else scaled.round(), a, b)

    return Stretching(h, (a, b), share, low, high, scaled, truncate, s, picture)


@dataclass(eq=False, repr=False)
class Stretching(Mapping):
    """Holds the working of `stretch`. `scaled` is the line, before rounding and clipping."""

    source: Histogram
    to: tuple[int, int]
    clip: Fraction
    low: int
    high: int
    scaled: Ratios
    truncate: bool
    lut: Integers
    picture: InitVar[CheckedPicture | None]

    def __post_init__(self, picture: CheckedPicture | None) -> None:
        notes: tuple[str, ...] = ()
        if self.unchanged:
            held = "everything" if len(self.source.occupied) == 1 else "all that is not clipped"
            notes = (f"Level {self.low:,} holds {held}, so there is no range to stretch.",)
        super().__init__(self.source, self.lut, notes, picture=picture)

    @property
    def unchanged(self) -> bool:
        return self.low == self.high

    @property
    def levels_after(self) -> int:
        return max(self.levels, self.to[1] + 1)

    def _working(self) -> dict[str, Ratios]:
        return {
            "p_r(r_k)": self.source.p,
            "c_k": self.source.c,
            "scaled": self.scaled,
            "s_k": Ratios(self.lut),
            **self._afterwards("s", "k"),
        }


def _as_range(ends: Any) -> tuple[int, int]:
    if isinstance(ends, str | set | dict) or not np.iterable(ends) or len(pair := tuple(ends)) != 2:
        raise InputError(f"to must be two levels, (lowest, highest), not {ends!r}.")
    a = whole_number("The lowest output level a", pair[0], 0, MAX_LEVELS - 1)
    b = whole_number("The highest output level b", pair[1], 0, MAX_LEVELS - 1)
    if a > b:
        raise InputError(f"The lowest output level, a = {a:,}, is above the highest, b = {b:,}.")
    return a, b


def _as_share(clip: Number) -> Fraction:
    share = as_fraction(clip)
    if not 0 <= share < Fraction(1, 2):
        raise InputError(
            f"clip is the share clipped at each end, from 0 to below 0.5, not {clip}. "
            "For 1%, give 0.01."
        )
    return share
