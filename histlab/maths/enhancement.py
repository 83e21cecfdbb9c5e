"""Enhancement by local statistics: brighten what is dark and faint, and leave the rest alone."""

from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from histlab.maths.errors import InputError
from histlab.maths.fast.counting import look_up
from histlab.maths.fast.threads import Progress
from histlab.maths.fast.window_statistics import within_bounds
from histlab.maths.histogram import Histogram
from histlab.maths.intake import DEFAULT_LEVELS, PictureLike, take_in
from histlab.maths.pixels import Mask, Pixels, strips
from histlab.maths.ratios import Number, Ratios, as_fraction, counting_numbers, round_half_up
from histlab.maths.windows import Sliding, Window, neighbourhood

Range = tuple[Number, Number]


def enhance_by_statistics(
    pixels: PictureLike,
    window: Window = 3,
    gain: Number = 4,
    mean_range: Range = (0, 0.4),
    std_range: Range = (0.02, 0.4),
    levels: int = DEFAULT_LEVELS,
) -> Pixels:
    """Multiply by `gain` the pixels whose window is dark, and of low but not zero contrast.

    g = E·f where m_Sxy ≤ k0·m_G and k1·σ_G ≤ σ_Sxy ≤ k2·σ_G, and g = f elsewhere.

    Parameters
    ----------
    pixels
        A picture. Colours are taken as their grey levels.
    window
        n, or (rows, columns). Both sides are odd.
    gain
        E. The product is rounded, and capped at L − 1.
    mean_range
        (0, k0): the window's mean must lie within these multiples of the picture's, ends included.
    std_range
        (k1, k2): likewise for the window's σ.
    levels
        L.

    Returns
    -------
    The new grey levels, H × W.

    Examples
    --------
    >>> enhance_by_statistics([[2, 9, 2, 200, 200, 200]]).tolist()
    [[8, 36, 2, 200, 200, 200]]
    """
    picture = take_in(pixels, levels)
    f, L = picture.whole_grey(), picture.levels

    # The same as `enhance_by_definition`, below, without a histogram for each pixel.
    whole = Histogram.from_pixels(f, L)  # m_G and σ_G²
    dark, faint = conditions(Sliding(f, window, "shrink"), whole, mean_range, std_range)
    return multiplied(f, gain, L, where=dark & faint)


def enhance_by_definition(
    f: Pixels, window: Window, E: Fraction, k0: Fraction, k1: Fraction, k2: Fraction, L: int
) -> Pixels:
    """Enhance the picture one pixel at a time, as the textbook defines it."""
    whole = Histogram.from_pixels(f, L)
    g = f.copy()
    for y, x in np.ndindex(f.shape):
        S_xy = Histogram.from_pixels(neighbourhood(f, y, x, window)[0], L)
        dark = S_xy.mean <= k0 * whole.mean
        faint = k1**2 * whole.variance <= S_xy.variance <= k2**2 * whole.variance
        if dark and faint:
            g[y, x] = min(round_half_up(E * int(f[y, x])), L - 1)
    return g


def conditions(
    windows: Sliding,
    whole: Histogram,
    mean_range: Range,
    std_range: Range,
    progress: Progress | None = None,
) -> tuple[Mask, Mask]:
    """Return two masks: where the condition on the window's mean holds, and that on its σ."""
    lowest, k0 = _as_range("mean_range", mean_range)
    k1, k2 = _as_range("std_range", std_range)
    means = (lowest * whole.mean, k0 * whole.mean)
    # σ is irrational, so its condition is squared.
    variances = (k1**2 * whole.variance, k2**2 * whole.variance)
    return within_bounds(windows, means, variances, progress)


def multiplied(f: Pixels, gain: Number, L: int, where: Mask) -> Pixels:
    """Return round(E·f), capped at L − 1, at the chosen pixels."""
    E = as_fraction(gain)
    if E < 0:
        raise InputError(f"The gain must be 0 or more, not {gain}.")
    brighter = (Ratios(counting_numbers(L)) * E).capped(L - 1).round().astype(f.dtype)
    g = np.empty(f.shape, f.dtype)
    for rows in strips(f):
        # Several times quicker than np.where on a speckled mask; wrapping round cancels out.
        g[rows] = f[rows] + where[rows] * (look_up(f[rows], brighter) - f[rows])
    return g


class Enhancement:
    """Runs `enhance_by_statistics` with a choice of border, and keeps its working.

    `mean_mask` and `std_mask` say where each condition holds, and `mask` where both do.
    `source` is the histogram of the input, with m_G and σ_G², and `histogram` that of `output`.
    Under "keep", neither condition holds where the window does not fit.

    >>> Enhancement([[2, 2, 9, 200, 200]]).mask.tolist()
    [[False, True, False, False, False]]
    """

    def __init__(
        self,
        pixels: PictureLike,
        window: Window = 3,
        gain: Number = 4,
        mean_range: Range = (0, 0.4),
        std_range: Range = (0.02, 0.4),
        levels: int = DEFAULT_LEVELS,
        border: str = "shrink",
        progress: Progress | None = None,
    ) -> None:
        picture = take_in(pixels, levels)
        f, self.levels = picture.whole_grey(), picture.levels
        self.source = Histogram.from_pixels(f, self.levels)
        self.mean_mask, self.std_mask = conditions(
            Sliding(f, window, border), self.source, mean_range, std_range, progress
        )
        self.output = multiplied(f, gain, self.levels, where=self.mask)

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
