"""Mean and variance, of a whole picture and of each window."""

from fractions import Fraction
from math import comb

import numpy as np

from histlab.maths.errors import whole_number
from histlab.maths.fast.powers import power_sums
from histlab.maths.fast.window_statistics import means_and_variances
from histlab.maths.intake import PictureLike, any_grey
from histlab.maths.ratios import Floats
from histlab.maths.windows import Sliding, Window


def pixel_mean(pixels: PictureLike) -> Fraction:
    """Return m = (1/MN)·ΣΣ f(x, y), summed over the pixels with no histogram.

    >>> print(pixel_mean([[0, 1], [1, 3]]))
    5/4
    """
    grey = any_grey(pixels)
    return Fraction(int(grey.sum(dtype=np.uint64)), grey.size)


def pixel_moment(pixels: PictureLike, n: int) -> Fraction:
    """Return μ_n = (1/MN)·ΣΣ (f(x, y) − m)ⁿ, summed over the pixels with no histogram.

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
    pixels: PictureLike, window: Window = 3, border: str = "shrink"
) -> tuple[Floats, Floats]:
    """Return the mean and the variance of the window on each pixel. A flat window's variance is 0.

    Floats from 0 to 1 are first scaled to the levels 0 … 255. The borders are those of
    `local_equalize`; under "keep", a pixel whose window does not fit is its own mean, with
    variance 0.

    >>> mean, variance = local_statistics([[2, 2, 8]], window=3)
    >>> mean.tolist(), variance.tolist()
    ([[2.0, 4.0, 5.0]], [[0.0, 8.0, 9.0]])
    """
    return means_and_variances(Sliding(any_grey(pixels), window, border))


def sampled_statistics(
    pixels: PictureLike, window: Window = 3, border: str = "shrink", step: int = 1
) -> tuple[Floats, Floats]:
    """Return `local_statistics` at `[::step, ::step]`, without the memory of full-size maps.

    >>> sampled_statistics([[2, 2, 8]], 3, "shrink", step=2)[0].tolist()
    [[2.0, 5.0]]
    """
    sliding = Sliding(any_grey(pixels), window, border)
    step = whole_number("The step", step, 1, 2**31)
    return means_and_variances(sliding, step)
