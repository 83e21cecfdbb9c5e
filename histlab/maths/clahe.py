"""Contrast-limited adaptive equalization (CLAHE), which works on tiles and not on windows."""

import math
from fractions import Fraction

import numpy as np

from histlab.maths.errors import InputError
from histlab.maths.fast.blending import blend_tiles, tile_histograms
from histlab.maths.fast.threads import Progress
from histlab.maths.intake import DEFAULT_LEVELS, PictureLike, take_in
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Integers, Number, as_fraction, counting_numbers, round_half_up
from histlab.maths.tiles import Bins, Grid
from histlab.maths.windows import Window


def clahe(
    pixels: PictureLike,
    tiles: Window = 8,
    clip: Number = 2,
    levels: int = DEFAULT_LEVELS,
    *,
    blend: bool = True,
    progress: Progress | None = None,
) -> Pixels:
    """Equalize each tile with its histogram clipped, and blend the four tiles nearest each pixel.

    T(r) = round((L − 1)·the tile's CDF at r), and s = round(Σ weight·T(r)) over those tiles.

    Parameters
    ----------
    pixels
        A picture. Colours are taken as their grey levels.
    tiles
        n, or (rows, columns), up to 32. If they do not divide the picture, it is mirrored at
        the bottom and on the right to fill them.
    clip
        A bin keeps at most max(1, floor(clip·tile area/bins)) pixels, and the excess is spread
        over all bins. 0 means no clipping.
    levels
        L. Above 256, there are 256 bins up to the next power of two past the largest value,
        and T rises in equal steps over the levels that the picture uses within a bin. An 8-bit
        picture times 257 keeps the bins of its original.
    blend
        If false, a pixel takes its own tile's T. With `clip=0` that is block-wise equalization.
    progress
        Called on the calling thread with the share done. It may raise to cancel.

    Returns
    -------
    The new grey levels, H × W.

    Notes
    -----
    The method is Zuiderveld's, with the tiles, the spreading and the weights of OpenCV's
    `createCLAHE`. Halves go up here, where OpenCV sends them to the even level.

    Examples
    --------
    >>> clahe([[7, 7, 0, 1], [0, 6, 1, 0], [7, 1, 0, 1], [0, 7, 2, 0]], 2, levels=8).tolist()
    [[7, 7, 4, 5], [4, 5, 5, 4], [7, 5, 4, 5], [4, 7, 6, 4]]
    """
    picture = take_in(pixels, levels)
    f, L = picture.whole_grey(), picture.levels
    grid, bins = Grid(f.shape, tiles), Bins(f, L)
    limit = clip_limit(clip, grid.area, bins.count)

    # The same as `clahe_by_definition`, below, for all tiles at once: n[i, j] is one histogram.
    n = tile_histograms(f, grid, bins)
    clipped = np.minimum(n, limit)
    excess = (n - clipped).sum(axis=-1, keepdims=True)
    n = clipped + spread(excess, bins.count)
    before = n.cumsum(axis=-1) - n

    def T(i: Integers, j: Integers, r: Integers) -> Integers:
        k = r // bins.width
        return level_in_tile(before[i, j, k], n[i, j, k], r, bins, grid.area, L)

    return blend_tiles(f, L, T, grid, blend, progress)


def clahe_by_definition(f: Pixels, tiles: Window, clip: Number, L: int, blend: bool) -> Pixels:
    """Apply CLAHE one pixel at a time, as its definition reads."""
    grid, bins = Grid(f.shape, tiles), Bins(f, L)
    limit = clip_limit(clip, grid.area, bins.count)

    def T(i: int, j: int, r: int) -> int:
        clipped = np.minimum(bins.histogram(grid.tile(f, i, j)), limit)
        n = (clipped + spread(grid.area - clipped.sum(), bins.count)).tolist()
        k, part_of_bin = r // bins.width, Fraction(int(bins.reached[r]), int(bins.used[r]))
        c = (sum(n[:k]) + part_of_bin * n[k]) / grid.area
        return round_half_up((L - 1) * c)

    rows, columns = grid.nearest(blend)
    g = np.empty_like(f)
    for y, x in np.ndindex(f.shape):
        r = int(f[y, x])
        terms = [a * b * T(i, j, r) for i, a in rows.weights(y) for j, b in columns.weights(x)]
        g[y, x] = round_half_up(sum(terms))
    return g


def clip_limit(clip: Number, area: int, bins: int) -> int:
    """Return the most pixels that a bin keeps: the whole tile if `clip` is 0.

    >>> clip_limit(2, 64 * 64, 256)
    32
    """
    times = as_fraction(clip)
    if not 0 <= times <= 2**16:
        raise InputError(f"The clip limit must be from 0 to 65,536, not {clip}.")
    return max(1, math.floor(times * area / bins)) if times else area


def spread(excess: Integers, bins: int) -> Integers:
    """Return each bin's part of the excess. The remainder goes to evenly spaced bins, from 0.

    >>> spread(np.array(11), 8).tolist()
    [2, 1, 2, 1, 2, 1, 1, 1]
    """
    each, left_over = np.divmod(excess, bins)
    k, spacing = counting_numbers(bins), bins // np.maximum(left_over, 1)
    return np.asarray(each + ((k % spacing == 0) & (k // spacing < left_over)))


def level_in_tile(
    before: Integers, within: Integers, r: Integers, bins: Bins, area: int, L: int
) -> Integers:
    """Return round((L − 1)·c), from the pixels `before` r's bin and `within` it."""
    used = bins.used[r]
    top, bottom = before * used + within * bins.reached[r], area * used
    return np.asarray((2 * (L - 1) * top + bottom) // (2 * bottom))
