"""Target histograms from a few numbers: preset shapes, and coarse bars spread over L levels."""

import math

import numpy as np

from histlab.maths.histogram import Histogram
from histlab.maths.pixels import spread_out
from histlab.maths.ratios import Floats, Ratios, counting_numbers


def uniform(levels: int, used: int | None = None) -> Histogram:
    """Return equal shares at every level, or at `used` levels spread evenly from 0 to L − 1."""
    return Histogram.from_weights(np.bincount(spread_out(used or levels, levels), minlength=levels))


def gaussian(levels: int, centre: float, width: float) -> Histogram:
    """Return a bell. Here and below, positions and widths are shares of 0 … L − 1."""
    return _from_heights(_bell(levels, centre, width))


def two_modes(levels: int, dark: float, light: float, width: float, share: float) -> Histogram:
    """Return two bells, with `share` of the pixels in the dark one."""
    heights = share * _bell(levels, dark, width) + (1 - share) * _bell(levels, light, width)
    return _from_heights(heights)


def exponential(levels: int, rate: float) -> Histogram:
    return _from_heights(np.exp(-rate * np.linspace(0, 1, levels)))


def ramp(levels: int, slope: float) -> Histogram:
    """Return a straight line, from falling to 0 (slope −1) to rising from 0 (slope 1)."""
    return _from_heights(1 + slope * np.linspace(-1, 1, levels))


def dark_mode(levels: int, width: float, share: float) -> Histogram:
    """Return a mode that falls smoothly from black, above a level floor."""
    return _from_heights(share * _bell(levels, 0, width) + (1 - share) / levels)


def spread(bars: Histogram, levels: int) -> Histogram:
    """Share each bar equally among the levels that it covers; the inverse of `binned`."""
    bar = counting_numbers(levels) * bars.levels // levels
    widths = np.bincount(bar)
    common = math.lcm(*np.unique(widths).tolist())
    weights = bars.p.numerators.astype(object) * (common // widths)
    return Histogram.from_weights(Ratios(weights).numerators[bar])


def with_levels(h: Histogram, levels: int) -> Histogram:
    """Return the same shape over another number of levels."""
    if levels == h.levels:
        return h
    return h.binned(levels) if levels < h.levels else spread(h, levels)


def _bell(levels: int, centre: float, width: float) -> Floats:
    exponent = -0.5 * ((np.linspace(0, 1, levels) - centre) / width) ** 2
    # A narrow bell between two levels would otherwise underflow to nothing.
    heights = np.exp(exponent - exponent.max())
    return np.asarray(heights / heights.sum())


def _from_heights(heights: Floats) -> Histogram:
    """Round the heights to whole weights, so that everything after the shape is exact."""
    return Histogram.from_weights(np.rint(heights / heights.max() * 10**6).astype(np.int64))
