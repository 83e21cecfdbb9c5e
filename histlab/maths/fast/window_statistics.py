"""The mean and variance of every window, a strip at a time, from exact sums."""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from histlab.maths.fast.sliding import fits_int64, sums
from histlab.maths.fast.threads import Progress, each
from histlab.maths.pixels import Mask
from histlab.maths.ratios import Floats, Integers, Ratios
from histlab.maths.windows import Sliding, one_if_alike

Bounds = tuple[Fraction, Fraction]

_STRIP = 2**17


def means_and_variances(sliding: Sliding, step: int = 1) -> tuple[Floats, Floats]:
    """Return the windows' means and variances at the pixels `[::step, ::step]` alone."""
    shape = sliding.grey[::step, ::step].shape
    mean, variance = np.empty(shape), np.empty(shape)

    def divide(strip: slice) -> None:
        kept = np.s_[-strip.start % step :: step, ::step]
        rows = slice(math.ceil(strip.start / step), math.ceil(strip.stop / step))
        if rows.start < rows.stop:
            total, spread = sums(sliding, strip)
            heights = one_if_alike(sliding.heights[strip][kept[0]])
            n = np.outer(heights, sliding.widths[::step]).astype(np.float64)
            np.divide(total[kept], n, out=mean[rows])
            np.divide(spread[kept], n * n, out=variance[rows], casting="unsafe")

    each(divide, sliding.strips(_STRIP))
    if sliding.border == "keep":
        alone = sliding.kept(step)
        mean[alone], variance[alone] = sliding.grey[::step, ::step][alone], 0
    return mean, variance


def within_bounds(
    sliding: Sliding, means: Bounds, variances: Bounds, progress: Progress | None
) -> tuple[Mask, Mask]:
    """Return masks of the windows with a mean within `means`, and a variance in `variances`."""
    mean_test, variance_test = _within(sliding, 1, *means), _within(sliding, 2, *variances)
    mean_holds = np.empty(sliding.grey.shape, bool)
    variance_holds = np.empty(sliding.grey.shape, bool)

    def test(strip: slice) -> None:
        total, spread = sums(sliding, strip)
        mean_holds[strip] = mean_test(total, strip)
        variance_holds[strip] = variance_test(spread, strip)

    each(test, sliding.strips(_STRIP), progress)
    if sliding.border == "keep":
        kept = sliding.kept()
        mean_holds[kept] = variance_holds[kept] = False
    return mean_holds, variance_holds


def _within(
    sliding: Sliding, power: int, low: Fraction, high: Fraction
) -> Callable[[Integers, slice], Mask]:
    """Return a test of low ≤ value/nᵖ ≤ high on a strip, where each window has its own n pixels.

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
