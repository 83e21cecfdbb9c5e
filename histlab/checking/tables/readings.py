"""Read an answer's numbers in each notation, and find the conventions that give them."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from histlab.lesson.conventions import Options, solve
from histlab.maths.equalization import Equalization
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Mask
from histlab.maths.ratios import Floats, Integers, Ratios, round_half_up

# A program's floats carry more digits than this, of which the last are noise.
_MOST_PLACES = 6

CandidatesFor = Callable[[Histogram, Histogram | None, Integers | None], list[Options]]


class ConventionFit(NamedTuple):
    """This convention gives the answer, if its numbers are read in this notation."""

    options: Options
    notation: str = "levels"


class WrittenNumbers:
    """This compares typed numbers with exact ones, allowing for the decimals that were typed.

    Each may be rounded or cut to two or more. If none has more than one, all are rounded to one.
    """

    def __init__(self, values: Sequence[Fraction]) -> None:
        self.values = np.array([float(value) for value in values])
        self.last_place = np.array([10.0 ** -_places(value) for value in values])
        self.may_be_cut = math.lcm(*(value.denominator for value in values)) not in (2, 5, 10)
        if not self.may_be_cut:
            self.last_place[:] = 0.1

    def agrees_with(self, exact: Floats) -> bool:
        return not self.mismatches(exact).any()

    def mismatches(self, exact: Floats) -> Mask:
        """Mark the numbers that are not `exact` rounded, or cut, to their last place."""
        excess = np.round((self.values - exact) / self.last_place, 6)
        return np.asarray((excess <= (-1 if self.may_be_cut else -0.5)) | (excess > 0.5))


def _places(value: Fraction) -> int:
    ending = (d for d in range(2, _MOST_PLACES) if 10**d % value.denominator == 0)
    return next(ending, _MOST_PLACES)


def whole_levels(values: Sequence[Fraction]) -> Integers | None:
    if any(value.denominator != 1 for value in values):
        return None
    return np.array([value.numerator for value in values], np.int64)


def fits_of(
    h: Histogram,
    target: Histogram | None,
    rows: Integers,
    values: Sequence[Fraction],
    candidates: CandidatesFor,
) -> list[ConventionFit]:
    """Return each candidate that gives `values` at the levels `rows`, simplest first."""
    levels = whole_levels(values)
    if levels is not None:
        fits = level_fits(h, target, rows, levels, candidates)
        # Zeros and ones are a CDF only if they are exactly that. Otherwise it was not scaled.
        if not fits and target is None and list(h.c.take(rows)) == list(values):
            return [ConventionFit({}, "unit")]
        return fits
    if min(values) < 0 or max(values) > Fraction(11, 10):  # Rounded probabilities can pass 1.
        return []
    written, fits = WrittenNumbers(values), []
    for options in candidates(h, target, None):
        m = solve(h, target, **options)
        has_no_rule = set(options) <= {"decimals"}
        if isinstance(m, Equalization) and has_no_rule and _is_the_cdf(written, m.c.take(rows)):
            fits.append(ConventionFit(options, "unit"))
        elif written.agrees_with(m.lut[rows] / (h.levels - 1)):
            fits.append(ConventionFit(options, "fractions"))
    return fits


def level_fits(
    h: Histogram,
    target: Histogram | None,
    rows: Integers,
    answer: Integers,
    candidates: CandidatesFor,
) -> list[ConventionFit]:
    if (np.diff(answer) < 0).any():  # No convention's table ever decreases.
        return []
    return [
        ConventionFit(options)
        for options in candidates(h, target, answer)
        if np.array_equal(solve(h, target, **options).lut[rows], answer)
    ]


def _is_the_cdf(written: WrittenNumbers, c: Ratios) -> bool:
    return written.agrees_with(c.floats()) or written.agrees_with(c.capped(1).floats())


def levels_meant(values: Sequence[Fraction], L: int) -> Integers | None:
    """Return the levels if every value is clearly a fraction of L − 1, or else None.

    >>> levels_meant([Fraction("0.14"), Fraction(3, 7), Fraction(1)], 8).tolist()
    [1, 3, 7]
    """
    written, top = WrittenNumbers(values), L - 1
    if min(values) < 0 or max(values) > Fraction(L, top) + Fraction(1, 100):
        return None
    levels = np.array([round_half_up(value * top) for value in values], np.int64)
    # With too few places, any number at all would look like some level.
    is_conclusive = min(written.last_place) * top < 0.25
    return levels if is_conclusive and written.agrees_with(levels / top) else None
