"""Point transforms s = T(r), and the conditions that a T may or may not meet.

T(r) is rounded half up. With `truncate` it is rounded down, as by a cast to an integer.
"""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import pairwise

import numpy as np

from histlab.maths.errors import InputError
from histlab.maths.mapping import Transform
from histlab.maths.pixels import as_levels
from histlab.maths.ratios import (
    Floats,
    Integers,
    Number,
    Ratios,
    as_fraction,
    counting_numbers,
)

MAX_POINTS = 32


class PointTransform(Transform):
    """Holds a `curve` T(r), and the look-up table left after rounding and clipping it.

    A power law keeps its `gamma`, and straight lines keep their `corners` (r, s).
    """

    gamma: Fraction | None = None
    corners: Sequence[tuple[int, Fraction]] = ()

    def __init__(self, curve: Floats, rounded: Integers, truncate: bool) -> None:
        super().__init__(np.clip(rounded, 0, len(curve) - 1))
        self.curve, self.truncate = curve, truncate

    @property
    def falling(self) -> Integers:
        """Return the levels r with T(r) < T(r − 1), which break condition (a)."""
        return np.flatnonzero(np.diff(self.curve) < 0) + 1

    @property
    def flat(self) -> Integers:
        """Return the levels r with T(r) = T(r − 1), which break condition (a′)."""
        return np.flatnonzero(np.diff(self.curve) == 0) + 1

    @property
    def outside(self) -> Integers:
        """Return the levels that T sends outside [0, L − 1], which break condition (b)."""
        return np.flatnonzero((self.curve < 0) | (self.curve > self.levels - 1))


def negative(levels: int, *, truncate: bool = False) -> PointTransform:
    """Return the transform s = L − 1 − r.

    >>> negative(4).lut.tolist()
    [3, 2, 1, 0]
    """
    top = as_levels(levels) - 1
    return piecewise(levels, [(0, top), (top, 0)], truncate=truncate)


def log(levels: int, *, truncate: bool = False) -> PointTransform:
    """Return the transform s = c·log(1 + r), with c such that L − 1 stays L − 1.

    >>> log(8).lut.tolist()
    [0, 2, 4, 5, 5, 6, 7, 7]
    """
    L = as_levels(levels)
    curve = (L - 1) * (np.log(1 + counting_numbers(L)) / np.log(L))
    return _rounded(curve, lambda r: (L - 1) * (1 + r).ln() / Decimal(L).ln(), truncate)


def inverse_log(levels: int, *, truncate: bool = False) -> PointTransform:
    """Return the transform s = exp(r/c) − 1, which undoes `log`.

    >>> inverse_log(8).lut.tolist()
    [0, 0, 1, 1, 2, 3, 5, 7]
    """
    L = as_levels(levels)
    curve = L ** (counting_numbers(L) / (L - 1)) - 1
    return _rounded(curve, lambda r: L ** (r / (L - 1)) - 1, truncate)


def power(levels: int, gamma: Number = 2.2, *, truncate: bool = False) -> PointTransform:
    """Return the transform s = c·r^γ, with c such that L − 1 stays L − 1.

    >>> power(8, gamma=2).lut.tolist()
    [0, 0, 1, 1, 2, 4, 5, 7]
    """
    top, g = as_levels(levels) - 1, as_fraction(gamma)
    if not Fraction(1, 1000) <= g <= 1000:
        raise InputError(f"γ must be from 0.001 to 1000, not {gamma}.")
    curve = top * (counting_numbers(top + 1) / top) ** float(g)
    n, d = g.as_integer_ratio()
    t = _rounded(curve, lambda r: top * (r / top) ** (Decimal(n) / d), truncate)
    t.gamma = g
    return t


def stretch_between(levels: int, low: int, high: int, *, truncate: bool = False) -> PointTransform:
    """Spread `low` … `high` over the whole range; levels beyond them go to black or white."""
    if low >= high:
        raise InputError(f"To stretch, the darker end ({low}) must be below the lighter ({high}).")
    return piecewise(levels, [(low, 0), (high, levels - 1)], truncate=truncate)


def piecewise(
    levels: int, points: Sequence[Sequence[Number]], *, truncate: bool = False
) -> PointTransform:
    """Return the transform that joins the points (r, s) by straight lines, and is level outside.

    Parameters
    ----------
    levels
        L.
    points
        From 2 to 32 pairs (r, s), with r whole and rising. The lines are kept within 0 … L − 1.
    truncate
        Round down, instead of half up.

    Examples
    --------
    >>> piecewise(8, [(2, 0), (4, 7)]).lut.tolist()
    [0, 0, 0, 4, 7, 7, 7, 7]
    """
    L = as_levels(levels)
    corners = _corners(L, points)
    corners = [(-1, corners[0][1]), *corners, (L, corners[-1][1])]
    lines = []
    for (r1, s1), (r2, s2) in pairwise(corners):
        slope = (s2 - s1) / (r2 - r1)
        past_r1 = Ratios(1 + counting_numbers(r2 - r1))
        lines.append(past_r1 * slope + s1)
    curve = np.concatenate([line.floats() for line in lines])
    s = np.concatenate([line.floor() if truncate else line.round() for line in lines])
    t = PointTransform(curve[:L], s[:L], truncate)
    t.corners = corners[1:-1]
    return t


def _corners(L: int, points: Sequence[Sequence[Number]]) -> list[tuple[int, Fraction]]:
    if not _is_row(points) or not all(map(_is_row, points)):
        raise InputError("The points must be a list of pairs (r, s), such as [(0, 0), (7, 7)].")
    if not 2 <= len(points) <= MAX_POINTS:
        raise InputError(f"Give 2 to {MAX_POINTS} points, one r and s a line, not {len(points)}.")
    corners: list[tuple[int, Fraction]] = []
    for number, point in enumerate(points, 1):
        if len(point) != 2:
            raise InputError(f"Point {number} has {len(point)} numbers; it needs an r and an s.")
        r, s = as_fraction(point[0]), as_fraction(point[1])
        if r.denominator != 1 or not 0 <= r < L:
            raise InputError(f"Point {number} has r = {r}; use a whole level from 0 to {L - 1}.")
        if corners and r <= corners[-1][0]:
            raise InputError(f"Point {number} has r = {r}; each r must be above the one before.")
        if abs(s) > 10 * L:
            raise InputError(f"Point {number} has an s beyond ±{10 * L}, too far off the chart.")
        corners.append((int(r), s))
    return corners


def _is_row(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def _rounded(curve: Floats, exact: Callable[[Decimal], Decimal], truncate: bool) -> PointTransform:
    """Make the curve whole, settling close calls at 60 digits: 255·log 16/log 256 is 127.5."""
    # These curves end on L − 1 by their choice of c; a float must not overshoot it.
    curve = np.minimum(curve, len(curve) - 1)
    lift = Fraction(0 if truncate else 1, 2)
    lifted = curve + float(lift)
    rounded, nearest = np.floor(lifted).astype(np.int64), np.rint(lifted)
    with localcontext(prec=60):
        for r in np.flatnonzero((abs(lifted - nearest) < 1e-6) & (nearest > 0)).tolist():
            value = Fraction(round(exact(Decimal(r)), 45))
            curve[r], rounded[r] = float(value), math.floor(value + lift)
    return PointTransform(curve, rounded, truncate)
