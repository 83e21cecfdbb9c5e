"""Exact arithmetic on a whole column of fractions at once.

A list of `Fraction` would do, but takes a second at L = 65,536. `Ratios` keeps integer
numerators over one denominator, and moves to Python's unbounded integers before int64 overflows.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any

import numpy as np
from numpy.typing import NDArray

from histlab.maths.errors import InputError

Integers = NDArray[Any]
Floats = NDArray[np.float64]
Number = int | float | Fraction | Decimal


def as_fraction(value: object) -> Fraction:
    """Return the number as it was written: the float 0.15 is 15/100.

    >>> as_fraction(0.1) + as_fraction(0.2) == as_fraction(0.3)
    True
    """
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, float | np.floating | Decimal) and math.isfinite(value):
        return Fraction(str(value))
    raise InputError(f"{value!r} is not a finite number.")


def round_half_up(value: Fraction | int) -> int:
    """Round as people do: 2.5 becomes 3, where Python and NumPy give 2."""
    return math.floor(value + Fraction(1, 2))


def counting_numbers(count: int) -> Integers:
    """Return 0, 1 … count − 1, in 64 bits even where NumPy's default integer has 32."""
    return np.arange(count, dtype=np.int64)


class Ratios:
    """Holds the fractions `numerators[k] / denominator`.

    >>> (7 * Ratios([5, 14], 14)).round().tolist()
    [3, 7]
    """

    def __init__(self, numerators: Integers | list[int], denominator: int = 1) -> None:
        if isinstance(numerators, list):
            numerators = np.array(numerators, dtype=object)
        self.denominator = int(denominator)
        self._size = max(int(numerators.max()), -int(numerators.min()), self.denominator)
        self.numerators: Integers = numerators.astype(np.int64 if self._size < 2**62 else object)
        self.numerators.flags.writeable = False

    @classmethod
    def of(cls, values: Iterable[Fraction]) -> Ratios:
        """Put fractions over their least common denominator."""
        values = list(values)
        common = math.lcm(*{value.denominator for value in values})
        return cls([value.numerator * (common // value.denominator) for value in values], common)

    def __len__(self) -> int:
        return len(self.numerators)

    def __getitem__(self, k: int) -> Fraction:
        return Fraction(int(self.numerators[k]), self.denominator)

    def __iter__(self) -> Iterator[Fraction]:
        return (Fraction(n, self.denominator) for n in self.numerators.tolist())

    def __mul__(self, factor: int | Fraction) -> Ratios:
        top, bottom = factor.numerator, factor.denominator
        return Ratios(self._widened(top) * top, self.denominator * bottom)

    __rmul__ = __mul__

    def __truediv__(self, divisor: int | Fraction) -> Ratios:
        return self * (1 / Fraction(divisor))

    def __sub__(self, other: Ratios | Fraction) -> Ratios:
        other = other if isinstance(other, Ratios) else Ratios.of([other])
        common = math.lcm(self.denominator, other.denominator)
        return Ratios(self.over(common) - other.over(common), common)

    def __add__(self, term: Fraction) -> Ratios:
        return self - (-term)

    def over(self, denominator: int) -> Integers:
        """Return the numerators over a multiple of the present denominator."""
        factor = denominator // self.denominator
        return self._widened(factor) * factor

    def take(self, rows: Integers) -> Ratios:
        return Ratios(self.numerators[rows], self.denominator)

    def cumsum(self) -> Ratios:
        return Ratios(np.cumsum(self._widened(len(self))), self.denominator)

    def capped(self, top: int) -> Ratios:
        return Ratios(np.minimum(self._widened(top), top * self.denominator), self.denominator)

    def at_least_zero(self) -> Ratios:
        return Ratios(np.maximum(self.numerators, 0), self.denominator)

    def floor(self) -> Integers:
        return Ratios(self.numerators // self.denominator).numerators

    def ceil(self) -> Integers:
        return Ratios(-(-self.numerators // self.denominator)).numerators

    def round(self) -> Integers:
        """Round half up."""
        return Ratios(2 * self._widened(3) + self.denominator, 2 * self.denominator).floor()

    def to_decimals(self, places: int) -> Ratios:
        return Ratios((self * 10**places).round(), 10**places)

    def floats(self) -> Floats:
        """Return the values as floats, for charts and exports. No result is computed from these."""
        return np.asarray(self.numerators / self.denominator, dtype=np.float64)

    def _widened(self, factor: int) -> Integers:
        """Return the numerators, in a type that can be multiplied by `factor` and added once."""
        fits = self._size * abs(factor) < 2**62
        return self.numerators if fits else self.numerators.astype(object)
