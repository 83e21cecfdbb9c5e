"""A probability density that is polynomial piece by piece, and the T that equalizes it."""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from histlab.maths.continuous import latex as tex
from histlab.maths.continuous.polynomials import (
    CONSTANTS,
    POLYNOMIALS,
    TOP,
    Constant,
    Piece,
    TypedFunction,
    coefficients,
    constant,
    first_negative,
    from_coefficients,
    horner,
    integral_from,
    numeric,
    value,
)
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import as_levels
from histlab.maths.ratios import Floats, Ratios

# Past this degree in L, formulas are too long to read, and L is replaced by its value.
_READABLE = 3


class Density:
    """Holds a density p on [0, L − 1] with L = `levels`, or on [0, 1] when `levels` is None.

    Formulas keep L as a symbol. Whatever depends on its value, such as the sign of p and the
    order of the pieces, is decided for this L.

    `given` holds the pieces as typed and `area` their integral. `pieces` are normalised, `cdf`
    is their running integral, and `transform` is T = (L − 1)·cdf. `knots` are the pieces' ends as
    numbers, and `heights` are T's values there.
    """

    def __init__(self, formula: TypedFunction, levels: int | None = None) -> None:
        self.variable = formula.variable
        self.levels = None if levels is None else as_levels(levels)
        self.top = 1 if self.levels is None else self.levels - 1
        self.notes: tuple[str, ...] = ()
        self.end = TOP
        self.given = self._laid_out(formula.pieces)
        self._refuse_negative()
        if self.levels is None:
            if formula.pieces != tuple(map(self._with_numbers, formula.pieces)):
                self.notes += ("On [0, 1], L − 1 is taken to be 1.",)
            self._put_in_numbers()
        elif not self._is_readable():
            self.notes += (f"L = {self.levels} has been put in, to keep the formulas short.",)
            self._put_in_numbers()

        self.area = _area(self.given)
        if value(self.area, self.top) == 0:
            raise InputError(f"The density is 0 all the way from 0 to {self.top}.")
        self.notes += self._area_note()
        self.pieces = _times(self.given, 1 / self.area)
        self.cdf = _running_integral(self.pieces)
        self.transform = _times(self.cdf, self.end)

        self.knots = [Fraction(0), *(value(piece.high, self.top) for piece in self.pieces)]
        self._exact = [numeric(piece.polynomial, self.top) for piece in self.transform]
        self.heights = [Fraction(0), *map(horner, self._exact, self.knots[1:])]

        # The same in floats, for charts.
        self._knots = np.array(self.knots, float)
        self._heights = np.array(self.heights, float)
        self._rises = np.flatnonzero([bool(piece.polynomial) for piece in self.pieces])
        self._local = [
            np.polynomial.Polynomial(_rescaled_to_unit(terms, low, high))
            for terms, (low, high) in zip(self._exact, pairwise(self.knots), strict=True)
        ]

    def p(self, x: ArrayLike) -> Floats:
        """Return the density at each x, for charts. It is 0 outside the range."""
        x = np.asarray(x, float)
        which, t = self._locate(x)
        slope = np.choose(which, [curve.deriv()(t) for curve in self._local])
        p = slope / np.diff(self._knots)[which] / self.top
        return np.where((x < 0) | (x > self.top), 0.0, np.maximum(p, 0))

    def T(self, x: ArrayLike) -> Floats:
        """Return (L − 1)∫₀ˣ p(w) dw at each x, for charts. For a target this is G."""
        which, t = self._locate(np.asarray(x, float))
        low, high = self._heights[which], self._heights[which + 1]
        s = np.clip(np.choose(which, [curve(t) for curve in self._local]), low, high)
        return np.where(t == 1, high, s)

    def inverse(self, s: ArrayLike) -> Floats:
        """Return the smallest x with T(x) = s, for charts. For s = 0, it is where T first rises."""
        s = np.asarray(s, float)
        which = self._rises[np.searchsorted(self._heights[self._rises[:-1] + 1], s)]
        x = np.empty(s.shape)
        for k in self._rises:
            wanted = s[which == k]
            t = np.zeros(wanted.shape)
            # Bisection: one binary digit of t at a time, for all that a float holds.
            for step in 0.5 ** np.arange(1, 53):
                t = np.where(self._local[k](t + step) < wanted, t + step, t)
            t[wanted >= self._heights[k + 1]] = 1
            x[which == k] = self._knots[k] * (1 - t) + self._knots[k + 1] * t
        return x

    def sample(self, levels: int) -> Histogram:
        """Cut the range into `levels` equal bins, and give each level its bin's exact area."""
        n = as_levels(levels)
        step = Fraction(self.top, n)
        # T in terms of a bin's number, and then times `common`, so that all is in whole numbers.
        rows = [[c * step**k for k, c in enumerate(terms)] for terms in self._exact]
        common = math.lcm(*(c.denominator for row in rows for c in row))
        edges = np.arange(n + 1, dtype=np.int64).astype(object)
        running = np.zeros(n + 1, object)
        for row, (low, high) in zip(rows, pairwise(self.knots), strict=True):
            inside = slice(math.ceil(low / step), math.floor(high / step) + 1)
            running[inside] = horner([int(c * common) for c in row], edges[inside])
        areas = np.diff(running)
        return Histogram.from_weights(Ratios(areas // math.gcd(*areas)).numerators)

    def _locate(self, x: Floats) -> tuple[NDArray[np.intp], Floats]:
        """Return the piece that each x lies in, and how far along it."""
        which = np.searchsorted(self._knots[1:-1], x, side="right")
        return which, np.clip((x - self._knots[which]) / np.diff(self._knots)[which], 0, 1)

    def _laid_out(self, typed: tuple[Piece, ...]) -> list[Piece]:
        """Return pieces that follow one another from 0 to L − 1, with no gap and no overlap."""
        cuts = {Fraction(0): CONSTANTS.zero, Fraction(self.top): TOP}
        spans = []
        for piece in typed:
            low = -math.inf if piece.low is None else value(piece.low, self.top)
            high = math.inf if piece.high is None else value(piece.high, self.top)
            if low > high:
                raise InputError(
                    f"A piece runs backwards, from {_shown(low)} to {_shown(high)}. "
                    "Put its smaller end first."
                )
            spans.append((low, high, piece.polynomial))
            for end in (piece.low, piece.high):
                if end is None:
                    continue
                at = value(end, self.top)
                if 0 <= at <= self.top:
                    cuts.setdefault(at, end)
                else:
                    self.notes = (f"Only the part from 0 to {self.top} is used.",)
        pieces: list[Piece] = []
        for a, b in pairwise(sorted(cuts)):
            covering = [polynomial for low, high, polynomial in spans if low <= a and b <= high]
            p = covering[0] if covering else POLYNOMIALS.zero
            # A piece that vanishes for this L alone would otherwise pass for a rising one.
            if not any(numeric(p, self.top)):
                p = POLYNOMIALS.zero
            if pieces and pieces[-1].polynomial == p:
                pieces[-1] = Piece(p, pieces[-1].low, cuts[b])
            else:
                pieces.append(Piece(p, cuts[a], cuts[b]))
        return pieces

    def _refuse_negative(self) -> None:
        for piece in self.given:
            ends = value(piece.low, self.top), value(piece.high, self.top)
            if stretch := first_negative(numeric(piece.polynomial, self.top), *ends):
                a, b = map(_shown, stretch)
                x = self.variable
                where = f"near {x} = {a}" if a == b else f"between {x} = {a} and {x} = {b}"
                when = "" if self.levels is None else f" when L = {self.levels}"
                raise InputError(
                    f"The formula is negative {where}{when}, and a density never is. "
                    "Change the formula, or the range that it covers."
                )

    def _is_readable(self) -> bool:
        terms = [c for piece in self.given for c in coefficients(piece.polynomial)]
        are_short = all(tex.leftover_degree(c) <= _READABLE for c in terms)
        return are_short and tex.leftover_degree(_area(self.given)) <= _READABLE

    def _put_in_numbers(self) -> None:
        self.end = constant(self.top)
        self.given = [self._with_numbers(piece) for piece in self.given]

    def _with_numbers(self, piece: Piece) -> Piece:
        p = from_coefficients([constant(c) for c in numeric(piece.polynomial, self.top)])
        ends = (c if c is None else constant(value(c, self.top)) for c in (piece.low, piece.high))
        return Piece(p, *ends)

    def _area_note(self) -> tuple[str, ...]:
        if self.area == 1:
            return ()
        if value(self.area, self.top) == 1:
            return (f"The area is 1 for L = {self.levels}. The formula was scaled to suit any L.",)
        area = tex.plain(self.area, self.top)
        return (f"The area under the formula is {area}, not 1, so it was divided by its area.",)


def _running_integral(pieces: list[Piece]) -> list[Piece]:
    result = []
    so_far = CONSTANTS.zero
    for piece in pieces:
        p = integral_from(piece.low, piece.polynomial) + from_coefficients([so_far])
        so_far = horner(coefficients(p), piece.high)
        result.append(Piece(p, piece.low, piece.high))
    return result


def _area(pieces: list[Piece]) -> Constant:
    last = _running_integral(pieces)[-1]
    return horner(coefficients(last.polynomial), last.high)


def _times(pieces: list[Piece], factor: Constant) -> list[Piece]:
    return [Piece(each.polynomial.mul_ground(factor), each.low, each.high) for each in pieces]


def _rescaled_to_unit(terms: list[Fraction], low: Fraction, high: Fraction) -> list[float]:
    """Rescale the curve to t = 0 … 1, so that floats do not cancel on a narrow, distant piece."""
    on_unit = []
    for j in range(len(terms)):
        # The coefficient of tʲ, from the binomial theorem with x = low + (high − low)·t.
        shifted = sum(math.comb(k, j) * terms[k] * low ** (k - j) for k in range(j, len(terms)))
        on_unit.append(float(shifted * (high - low) ** j))
    return on_unit


def _shown(x: Fraction | float) -> str:
    return f"{round(float(x), 6):.6g}"
