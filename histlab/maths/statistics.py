"""Mean and variance, of a whole picture and of each window, and enhancement that uses them."""

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from math import comb
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from histlab.maths.errors import InputError, whole_number
from histlab.maths.fast.counting import look_up
from histlab.maths.fast.powers import power_sums
from histlab.maths.fast.sliding import fits_int64, sums
from histlab.maths.fast.threads import Progress, each
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels, as_grey, as_levels
from histlab.maths.ratios import Floats, Integers, Number, Ratios, as_fraction
from histlab.maths.windows import Sliding, Window, any_grey, one_if_alike

Mask = NDArray[np.bool_]
Range = tuple[Number, Number]

_STRIP = 2**17


def pixel_mean(pixels: ArrayLike) -> Fraction:
    """m = (1/MN)·ΣΣ f(x, y), summed over the pixels with no histogram.

    >>> print(pixel_mean([[0, 1], [1, 3]]))
    5/4
    """
    grey = any_grey(pixels)
    return Fraction(int(grey.sum(dtype=np.uint64)), grey.size)


def pixel_moment(pixels: ArrayLike, n: int) -> Fraction:
    """μ_n = (1/MN)·ΣΣ (f(x, y) − m)ⁿ, summed over the pixels with no histogram.

    >>> print(pixel_moment([[0, 1], [1, 3]], 2))
    19/16
    """
    n = whole_number("The order n of a moment", n, 0, 1000)
    grey = any_grey(pixels)
    totals = power_sums(grey, max(n, 1))
    m = Fraction(totals[1], grey.size)
    # The binomial theorem leaves only whole numbers, ΣΣ fᵏ, to be summed over the pixels.
    terms = (comb(n, k) * totals[k] * (-m) ** (n - k) for k in range(n + 1))
    return sum(terms, Fraction(0)) / grey.size


def local_statistics(
    pixels: ArrayLike, window: Window = 3, border: str = "shrink"
) -> tuple[Floats, Floats]:
    """The mean and the variance of the window on each pixel. A flat window's variance is 0.

    >>> mean, variance = local_statistics([[2, 2, 8]], window=3)
    >>> mean.tolist(), variance.tolist()
    ([[2.0, 4.0, 5.0]], [[0.0, 8.0, 9.0]])
    """
    return sampled_statistics(pixels, window, border, 1)


def sampled_statistics(
    pixels: ArrayLike, window: Window = 3, border: str = "shrink", step: int = 1
) -> tuple[Floats, Floats]:
    """`local_statistics` at `[::step, ::step]`, without the memory of full-size maps.

    >>> sampled_statistics([[2, 2, 8]], 3, "shrink", step=2)[0].tolist()
    [[2.0, 5.0]]
    """
    sliding = Sliding(any_grey(pixels), window, border)
    step = whole_number("The step", step, 1, 2**31)
    shape = sliding.grey[::step, ::step].shape
    mean, variance = np.empty(shape), np.empty(shape)

    def divide(strip: slice) -> None:
        kept = np.s_[-strip.start % step :: step, ::step]
        rows = slice(-(-strip.start // step), -(-strip.stop // step))
        if rows.start < rows.stop:
            total, spread = sums(sliding, strip)
            heights = one_if_alike(sliding.heights[strip][kept[0]])
            n = np.outer(heights, sliding.widths[::step]).astype(np.float64)
            np.divide(total[kept], n, out=mean[rows])
            np.divide(spread[kept], n * n, out=variance[rows], casting="unsafe")

    each(divide, sliding.strips(_STRIP))
    return mean, variance


def enhance_by_statistics(
    pixels: ArrayLike,
    window: Window = 3,
    gain: Number = 4,
    mean_range: Range = (0, 0.4),
    std_range: Range = (0.02, 0.4),
    levels: int = 256,
) -> Pixels:
    """Multiply by `gain` the pixels whose window is dark, and of low but not zero contrast.

    The window's mean must lie within `mean_range` times the picture's mean, and its σ within
    `std_range` times the picture's σ, ends included.

    >>> enhance_by_statistics([[2, 9, 2, 200, 200, 200]]).tolist()
    [[8, 36, 2, 200, 200, 200]]
    """
    return Enhancement(pixels, window, gain, mean_range, std_range, levels).output


class Enhancement:
    """The working of `enhance_by_statistics`.

    `mean_mask` and `std_mask` say where each condition holds, and `mask` where both do.
    `source` is the histogram of the input, with m_G and σ_G², and `histogram` that of `output`.

    >>> Enhancement([[2, 2, 9, 200, 200]]).mask.tolist()
    [[False, True, False, False, False]]
    """

    def __init__(
        self,
        pixels: ArrayLike,
        window: Window = 3,
        gain: Number = 4,
        mean_range: Range = (0, 0.4),
        std_range: Range = (0.02, 0.4),
        levels: int = 256,
        border: str = "shrink",
        progress: Progress | None = None,
    ) -> None:
        self.levels = L = as_levels(levels)
        grey = as_grey(pixels, L)
        sliding = Sliding(grey, window, border)
        if as_fraction(gain) < 0:
            raise InputError(f"The gain must be 0 or more, not {gain}.")
        brighter = (
            (Ratios(np.arange(L)) * as_fraction(gain)).capped(L - 1).round().astype(grey.dtype)
        )
        means, stds = _as_range("mean_range", mean_range), _as_range("std_range", std_range)

        self.source = h = Histogram.from_pixels(grey, L)
        mean_within = _within(sliding, 1, *(k * h.mean for k in means))
        # σ is irrational, so its condition is squared.
        variance_within = _within(sliding, 2, *(k * k * h.variance for k in stds))

        self.mean_mask: Mask = np.empty(grey.shape, bool)
        self.std_mask: Mask = np.empty(grey.shape, bool)
        self.output: Pixels = np.empty(grey.shape, grey.dtype)

        def enhance(strip: slice) -> None:
            total, spread = sums(sliding, strip)
            self.mean_mask[strip] = dark = mean_within(total, strip)
            self.std_mask[strip] = faint = variance_within(spread, strip)
            r = grey[strip]
            # Several times quicker than np.where on a speckled mask; wrapping round cancels out.
            self.output[strip] = r + (dark & faint) * (look_up(r, brighter) - r)

        each(enhance, sliding.strips(_STRIP), progress)

    @property
    def mask(self) -> Mask:
        return self.mean_mask & self.std_mask

    @cached_property
    def histogram(self) -> Histogram:
        return Histogram.from_pixels(self.output, self.levels)


def _as_range(name: str, ends: Any) -> tuple[Fraction, Fraction]:
    if not np.iterable(ends) or len(pair := tuple(ends)) != 2:
        raise InputError(f"{name} must be two numbers, (low, high), not {ends!r}.")
    low, high = map(as_fraction, pair)
    if not 0 <= low <= high:
        raise InputError(f"{name} must have 0 ≤ low ≤ high, not ({pair[0]}, {pair[1]}).")
    return low, high


def _within(
    sliding: Sliding, power: int, low: Fraction, high: Fraction
) -> Callable[[Integers, slice], Mask]:
    """A test of low ≤ value/nᵖ ≤ high on a strip, where each window has its own n pixels.

    The values are whole, so this is ⌈low·nᵖ⌉ ≤ value ≤ ⌊high·nᵖ⌋, with nothing lost to rounding.
    """
    heights, row_kind = np.unique(sliding.heights, return_inverse=True)
    widths, column_kind = np.unique(sliding.widths, return_inverse=True)
    scale = Ratios(np.outer(heights, widths) ** power)
    least, most = (scale * low).ceil(), (scale * high).floor()
    if fits_int64(sliding):
        least, most = (np.minimum(ends, 2**62).astype(np.int64) for ends in (least, most))

    def test(values: Integers, strip: slice) -> Mask:
        kinds = one_if_alike(row_kind[strip])
        above = values >= least[:, column_kind][kinds]
        return np.asarray(above & (values <= most[:, column_kind][kinds]))

    return test
