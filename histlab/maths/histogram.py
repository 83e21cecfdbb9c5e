"""The histogram of a picture, or of a distribution given as probabilities."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from histlab.maths.errors import InputError, whole_number
from histlab.maths.fast.counting import count_levels
from histlab.maths.pixels import MAX_LEVELS, as_grey
from histlab.maths.ratios import Integers, Number, Ratios, as_fraction


class Histogram:
    """h(r_k) = n_k for r_k = 0 … L − 1, from counts or from probabilities.

    `p` and `c` hold the PDF and the CDF as whole columns; `pdf` and `cdf` are the same numbers
    as fractions. `notes` says what was decided on the way, such as normalising.

    >>> h = Histogram([1, 2, 1])
    >>> h.cdf
    (Fraction(1, 4), Fraction(3, 4), Fraction(1, 1))
    >>> print(h.mean, h.variance)
    1 1/2
    """

    def __init__(self, values: Iterable[Number] | Integers) -> None:
        weights, are_counts = _weights(values)
        running = weights.cumsum()
        total = int(running.numerators[-1])
        if total == 0:
            raise InputError("Every level of the histogram is 0, so there is nothing to count.")
        self.levels = len(weights)
        self.p = Ratios(weights.numerators, total)
        self.c = Ratios(running.numerators, total)
        self.counts: Integers | None = self.p.numerators if are_counts else None
        self.total: int | None = total if are_counts else None
        self.notes: tuple[str, ...] = ()
        given = running[-1]
        if not are_counts and abs(given - 1) > Fraction(1, 10**9):
            shown = f"{float(given):.10g}" if given < 10**300 else "far more"
            self.notes = (f"The values sum to {shown}, not 1, so each was divided by that sum.",)

    @classmethod
    def from_pixels(cls, pixels: ArrayLike, levels: int = 256) -> Histogram:
        """Count a picture's pixels. A colour picture is counted by its grey levels."""
        return cls(count_levels(as_grey(pixels, levels), int(levels)))

    @classmethod
    def from_weights(cls, weights: Integers) -> Histogram:
        """Probabilities in proportion to whole numbers that are not counts of pixels."""
        histogram = cls(weights)
        histogram.counts = histogram.total = None
        return histogram

    @cached_property
    def pdf(self) -> tuple[Fraction, ...]:
        return tuple(self.p)

    @cached_property
    def cdf(self) -> tuple[Fraction, ...]:
        return tuple(self.c)

    @cached_property
    def occupied(self) -> Integers:
        """The levels that are not empty."""
        return np.flatnonzero(self.p.numerators)

    @cached_property
    def mean(self) -> Fraction:
        """m = Σ r·p(r)."""
        return Fraction(sum(r * n for r, n in self._terms()), self.p.denominator)

    @cached_property
    def variance(self) -> Fraction:
        """σ² = μ₂, which divides by MN and not by MN − 1."""
        return self.moment(2)

    def moment(self, n: int) -> Fraction:
        """μ_n = Σ (r − m)ⁿ·p(r)."""
        n = whole_number("The order n of a moment", n, 0, 1000)
        top, bottom = self.mean.numerator, self.mean.denominator
        total = sum((r * bottom - top) ** n * weight for r, weight in self._terms())
        return Fraction(total, bottom**n * self.p.denominator)

    def moved(self, lut: Integers, levels: int | None = None) -> Histogram:
        """The histogram once every level r has moved to `lut[r]`."""
        fits = self.p.denominator < 2**62
        weights = np.zeros(levels or self.levels, np.int64 if fits else object)
        np.add.at(weights, lut, self.p.numerators.astype(weights.dtype))
        return Histogram.from_weights(weights) if self.counts is None else Histogram(weights)

    def binned(self, bins: int) -> Histogram:
        """The histogram in equal bins: level r falls into bin ⌊r·bins/L⌋."""
        bins = whole_number("The number of bins", bins, 2, self.levels)
        return self.moved(np.arange(self.levels) * bins // self.levels, bins)

    def _terms(self) -> Iterable[tuple[int, int]]:
        return zip(self.occupied.tolist(), self.p.numerators[self.occupied].tolist(), strict=True)

    def __repr__(self) -> str:
        held = "probabilities" if self.total is None else f"{self.total} pixels"
        return f"<Histogram of {held} on {self.levels} levels>"


def as_histogram(value: Histogram | Iterable[Number]) -> Histogram:
    """Let a plain list of counts stand where a `Histogram` is expected."""
    return value if isinstance(value, Histogram) else Histogram(value)


def _weights(values: Iterable[Number] | Integers) -> tuple[Ratios, bool]:
    """The values as exact ratios, and whether they are counts."""
    if isinstance(values, str | bytes | Mapping | set) or not np.iterable(values):
        raise InputError("A histogram is a list of numbers, one for each level from 0 upwards.")
    if isinstance(values, np.ndarray):
        if values.shape[1:] not in ((), (1,)):
            raise InputError("A histogram is one row of numbers. For a picture, use from_pixels.")
        items: Integers | list[Number] = values.ravel()
    else:
        items = list(values)
    if not 2 <= len(items) <= MAX_LEVELS:
        raise InputError(f"A histogram needs 2 to {MAX_LEVELS:,} levels, not {len(items):,}.")
    if isinstance(items, np.ndarray) and items.dtype.kind in "iu":
        weights, are_counts = Ratios(items), True
    else:
        weights = Ratios.of(as_fraction(item) for item in items)
        # 0.0, 1.0 are probabilities; 790.0, 1023.0 are counts that passed through a float.
        are_counts = weights.denominator == 1 and (
            sum(weights.numerators.tolist()) != 1
            or all(isinstance(item, int | np.integer) for item in items)
        )
    if (negative := np.flatnonzero(weights.numerators < 0)).size:
        level = int(negative[0])
        raise InputError(f"Level {level} has the value {items[level]}, which is negative.")
    return weights, are_counts
