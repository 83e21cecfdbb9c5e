"""The histogram of a picture, or of a distribution given as probabilities."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from histlab.maths.display import abridged, figure_of, html_of
from histlab.maths.errors import InputError, whole_number
from histlab.maths.fast.counting import count_levels
from histlab.maths.flattened import in_a_pictures_type, looks_like_pixels, warn_of_flattening
from histlab.maths.intake import (
    DEFAULT_LEVELS,
    CheckedPicture,
    PictureLike,
    is_picture_like,
    take_in,
    take_in_values,
)
from histlab.maths.pixels import MAX_LEVELS, as_grey, as_levels
from histlab.maths.ratios import Integers, Number, Ratios, as_fraction, counting_numbers


class Histogram:
    """Holds h(r_k) = n_k for r_k = 0 … L − 1, from counts or from probabilities.

    `p` and `c` hold the PDF and the CDF as whole columns; `pdf` and `cdf` are the same numbers
    as fractions. `notes` says what was decided on the way, such as normalising. Two histograms
    are equal if they have the same counts, or have no counts and the same probabilities.

    >>> h = Histogram([1, 2, 1])
    >>> h
    <Histogram of 4 pixels on 3 levels: [1, 2, 1]>
    >>> h.cdf
    (Fraction(1, 4), Fraction(3, 4), Fraction(1, 1))
    >>> print(h.mean, h.variance)
    1 1/2
    """

    notes: tuple[str, ...]

    def __init__(self, values: Iterable[Number] | Integers) -> None:
        items = _as_row(values)
        weights, are_counts = _weights(items)
        self._set(weights, are_counts)
        if in_a_pictures_type(items):
            warn_of_flattening(len(items))
        given = Fraction(self.p.denominator, weights.denominator)
        if not are_counts and abs(given - 1) > Fraction(1, 10**9):
            shown = f"{float(given):.10g}" if given < 10**300 else "far more"
            self.notes = (f"The values sum to {shown}, not 1, so each was divided by that sum.",)

    def _set(self, weights: Ratios, are_counts: bool) -> None:
        running = weights.cumsum().numerators
        total = int(running[-1])
        if total == 0:
            raise InputError("Every level of the histogram is 0, so there is nothing to count.")
        self.levels = len(weights)
        self.p = Ratios(weights.numerators, total)
        self.c = Ratios(running, total)
        self.counts: Integers | None = self.p.numerators if are_counts else None
        self.total: int | None = total if are_counts else None
        self.notes = ()

    @classmethod
    def _of(cls, weights: Integers, are_counts: bool) -> Histogram:
        """Make a histogram without checks, from numbers that histlab itself worked out."""
        histogram = cls.__new__(cls)
        histogram._set(Ratios(weights), are_counts)
        return histogram

    @classmethod
    def from_pixels(
        cls, pixels: PictureLike, levels: int = DEFAULT_LEVELS, *, mask: ArrayLike | None = None
    ) -> Histogram:
        """Count a picture's pixels. Colours count as their grey levels.

        With a `mask`, only the pixels where it is true are counted. NaN, and the masked pixels of
        a masked array, are always left out.

        >>> Histogram.from_pixels([[0, 1, 1]], 2, mask=[[True, True, False]])
        <Histogram of 2 pixels on 2 levels: [1, 1]>
        """
        given = take_in_values(pixels, levels)
        if mask is not None:
            given = given.only(mask)
        grey = as_grey(given.counted, given.levels)
        histogram = cls._of(count_levels(grey, given.levels), are_counts=True)
        histogram.notes = given.notes
        return histogram

    @classmethod
    def from_weights(cls, weights: Integers) -> Histogram:
        """Make probabilities in proportion to whole numbers that are not counts of pixels."""
        return cls._of(_weights(_as_row(weights))[0].numerators, are_counts=False)

    @cached_property
    def pdf(self) -> tuple[Fraction, ...]:
        return tuple(self.p)

    @cached_property
    def cdf(self) -> tuple[Fraction, ...]:
        return tuple(self.c)

    @cached_property
    def occupied(self) -> Integers:
        """Return the levels that are not empty."""
        return np.flatnonzero(self.p.numerators)

    @cached_property
    def mean(self) -> Fraction:
        """Return m = Σ r·p(r)."""
        return self._mean_of(counting_numbers(self.levels))

    @cached_property
    def variance(self) -> Fraction:
        """Return σ² = μ₂ = Σ r²·p(r) − m², which divides by MN and not by MN − 1."""
        return self._mean_of(counting_numbers(self.levels) ** 2) - self.mean**2

    @cached_property
    def entropy(self) -> float:
        """Return −Σ p·log₂ p, in bits.

        >>> Histogram([1, 1, 2]).entropy
        1.5
        """
        p = self.p.floats()
        p = p[p > 0]
        return abs(math.fsum(p * np.log2(p)))

    def moment(self, n: int) -> Fraction:
        """Return μ_n = Σ (r − m)ⁿ·p(r)."""
        n = whole_number("The order n of a moment", n, 0, 1000)
        top, bottom = self.mean.numerator, self.mean.denominator
        terms = zip(self.occupied.tolist(), self.p.numerators[self.occupied].tolist(), strict=True)
        total = sum((r * bottom - top) ** n * weight for r, weight in terms)
        return Fraction(total, bottom**n * self.p.denominator)

    def moved(self, lut: Integers, levels: int | None = None) -> Histogram:
        """Return the histogram once every level r has moved to `lut[r]`."""
        fits = self.p.denominator < 2**62
        weights = np.zeros(levels or self.levels, np.int64 if fits else object)
        np.add.at(weights, lut, self.p.numerators.astype(weights.dtype))
        return Histogram._of(weights, are_counts=self.counts is not None)

    def binned(self, bins: int) -> Histogram:
        """Return the histogram in equal bins: level r falls into bin ⌊r·bins/L⌋."""
        bins = whole_number("The number of bins", bins, 2, self.levels)
        return self.moved(counting_numbers(self.levels) * bins // self.levels, bins)

    def plot(self) -> Any:
        """Return the histogram and its CDF, as a Plotly figure."""
        return figure_of(self)

    def _mean_of(self, values: Integers) -> Fraction:
        """Return Σ value·p(r), for values that rise with r."""
        fits = int(values[-1]) * self.p.denominator < 2**62
        weights = self.p.numerators if fits else self.p.numerators.astype(object)
        return Fraction(int(weights @ values), self.p.denominator)

    @cached_property
    def _identity(self) -> tuple[int | None, tuple[int, ...]]:
        weights = self.p.numerators.tolist()
        common = math.gcd(*weights)
        return self.total, tuple(weight // common for weight in weights)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Histogram):
            return NotImplemented
        return self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    def __repr__(self) -> str:
        held = "probabilities" if self.total is None else f"{self.total} pixels"
        values = self.p.floats() if self.counts is None else self.counts
        return f"<Histogram of {held} on {self.levels} levels: {abridged(values)}>"

    def _repr_html_(self) -> str:
        return html_of(self)


HistogramLike = Histogram | Iterable[Number] | PictureLike


def bin_edges(levels: int, bins: int) -> Integers:
    """Return the first level of each of `binned`'s bins, ceil(b·L/bins), and then L.

    >>> bin_edges(8, 3).tolist()
    [0, 3, 6, 8]
    """
    return Ratios(counting_numbers(bins + 1) * levels, bins).ceil()


def of_counted(counts: Integers) -> Histogram:
    """Make a histogram from counts that histlab made, which cannot be mistaken for pixels."""
    return Histogram._of(counts, are_counts=True)


def as_histogram(value: HistogramLike, levels: int | None = None) -> Histogram:
    """Let a list of counts, or a picture, stand where a `Histogram` is expected."""
    return histogram_and_picture(value, levels)[0]


def histogram_and_picture(
    value: Any, levels: int | None
) -> tuple[Histogram, CheckedPicture | None]:
    """Return the value as a histogram, and the picture that was counted, if any."""
    if is_picture_like(value):
        picture = take_in(value, levels, one_is_white=True)
        return Histogram.from_pixels(picture.counted, picture.levels), picture
    h = value if isinstance(value, Histogram) else _from_row(_as_row(value))
    if levels is not None and as_levels(levels) != h.levels:
        raise InputError(
            f"levels={levels} was given, but the histogram has {h.levels:,} levels. One row of "
            "numbers is read as counts; if they are pixels, use Histogram.from_pixels."
        )
    return h, None


def _from_row(items: Integers | list[Number]) -> Histogram:
    h = Histogram(items)
    if looks_like_pixels(items) and not in_a_pictures_type(items):  # That has had its warning.
        warn_of_flattening(len(items))
    return h


def _as_row(values: Iterable[Number] | Integers) -> Integers | list[Number]:
    if is_picture_like(values):
        raise InputError("A histogram is one row of numbers. For a picture, use from_pixels.")
    if isinstance(values, str | bytes | Mapping | set) or not np.iterable(values):
        raise InputError(
            "A histogram is a list of numbers, one for each level from 0 upwards. "
            "For text or a file, use read_histogram or read_image."
        )
    if np.ma.is_masked(values):
        raise InputError(
            "One row of numbers is read as counts, which cannot be masked. "
            "If they are pixels, use Histogram.from_pixels."
        )
    items = np.asarray(values).ravel() if isinstance(values, np.ndarray) else list(values)
    if not 2 <= len(items) <= MAX_LEVELS:
        advice = " If these are pixels, use Histogram.from_pixels." if len(items) > 2 else ""
        raise InputError(
            f"A histogram needs 2 to {MAX_LEVELS:,} levels, not {len(items):,}.{advice}"
        )
    return items


def _weights(items: Integers | list[Number]) -> tuple[Ratios, bool]:
    """Return the values as exact ratios, and whether they are counts."""
    if isinstance(items, np.ndarray) and items.dtype.kind in "iu":
        weights, are_counts = Ratios(items), True
    else:
        weights = Ratios.of(as_fraction(item) for item in items)
        # 0.0, 1.0 are probabilities; 790.0, 1023.0 are counts that passed through a float.
        written_whole = all(isinstance(item, int | np.integer) for item in items)
        sums_to_one = sum(weights.numerators.tolist()) == weights.denominator
        are_counts = weights.denominator == 1 and (written_whole or not sums_to_one)
    if (negative := np.flatnonzero(weights.numerators < 0)).size:
        level = int(negative[0])
        raise InputError(f"Level {level} has the value {items[level]}, which is negative.")
    return weights, are_counts
