"""Local histogram processing: each pixel is mapped by the histogram of the window around it."""

from collections.abc import Callable
from fractions import Fraction

import cv2
import numpy as np
from numpy.typing import ArrayLike

from histlab.maths.equalization import equalize
from histlab.maths.errors import InputError, whole_number
from histlab.maths.fast.counting import look_up
from histlab.maths.fast.sliding import ranks
from histlab.maths.fast.threads import Progress, each
from histlab.maths.histogram import Histogram, as_histogram
from histlab.maths.matching import invert
from histlab.maths.pixels import Pixels, as_grey, as_levels, dtype_for, requantize
from histlab.maths.ratios import Integers, Ratios, as_fraction
from histlab.maths.windows import Sliding, Window, as_pair

# The new level of a pixel, given that `rank` of the `n` pixels in its window are ≤ it.
RankRule = Callable[[Integers, Integers], Integers]

# At 16 bits OpenCV keeps 128 kB for each tile.
MAX_TILES = 32


def local_equalize(
    pixels: ArrayLike,
    window: Window = 3,
    levels: int = 256,
    border: str = "shrink",
    *,
    progress: Progress | None = None,
) -> Pixels:
    """s = round((L − 1)·(pixels in the window ≤ the centre)/(pixels in the window)).

    `window` is n or (rows, columns). `progress` is called on the calling thread with the share
    done, and may raise to cancel.

    >>> local_equalize([[7, 7, 0, 1], [0, 6, 1, 0], [7, 1, 0, 1], [0, 7, 2, 0]], 3, 8).tolist()
    [[7, 7, 2, 7], [1, 5, 5, 4], [7, 4, 2, 6], [2, 7, 6, 4]]
    """
    L = as_levels(levels)
    sliding = Sliding(as_grey(pixels, L), window, border)
    return _map_ranks(sliding, lambda rank, n: equalized_rank(rank, n, L), progress)


def local_match(
    pixels: ArrayLike,
    target: Histogram,
    window: Window = 3,
    border: str = "shrink",
    inverse: str = "nearest",
    rounded: bool = True,
    *,
    progress: Progress | None = None,
) -> Pixels:
    """z = G⁻¹(s), where s is the pixel's locally equalized level and G equalizes the target.

    >>> local_match([[0, 1, 2, 3]], Histogram([0, 0, 1, 1]), window=(1, 3)).tolist()
    [[2, 2, 2, 3]]
    """
    target = as_histogram(target)
    L = target.levels
    sliding = Sliding(as_grey(pixels, L), window, border)
    if not rounded:
        return _map_ranks(sliding, _unrounded_inverse(target.c, inverse), progress)
    z = invert(Ratios(equalize(target).lut), Ratios(np.arange(L)), inverse)
    return _map_ranks(sliding, lambda rank, n: z[equalized_rank(rank, n, L)], progress)


def equalized_rank(rank: Integers, n: Integers, L: int) -> Integers:
    """round((L − 1)·rank/n), half up."""
    return np.asarray((2 * (L - 1) * rank + n) // (2 * n))


def _unrounded_inverse(c: Ratios, inverse: str) -> RankRule:
    """G⁻¹((L − 1)·rank/n), which is the inverse of the target's CDF c at rank/n.

    Windows at the border have many different n, and so no handy common denominator. But the
    inverse can only step at a value of c or halfway between two, and correctly rounded floats
    keep their order: only a rank/n with the same float as such a step needs fractions.
    """
    whole = 4 * c.denominator
    values = np.unique(np.append(0, c.over(whole)))
    steps = np.sort(np.append(values, (values[:-1] + values[1:]) // 2))
    just_after = invert(c, Ratios(steps + 1, whole), inverse)
    floats = np.array([step / whole for step in steps.tolist()])

    def rule(rank: Integers, n: Integers) -> Integers:
        rank, n = np.broadcast_arrays(rank, n)
        share = rank / n
        step = np.searchsorted(floats, share, side="right") - 1
        z, close = just_after[step], floats[step] == share
        if close.any():
            _, first, which = np.unique(step[close], return_index=True, return_inverse=True)
            shares = map(Fraction, rank[close][first].tolist(), n[close][first].tolist())
            z[close] = invert(c, Ratios.of(shares), inverse)[which]
        return z

    return rule


def _map_ranks(sliding: Sliding, rule: RankRule, progress: Progress | None) -> Pixels:
    """Apply `rule` to every pixel: through a table, except where the window has shrunk."""
    area, output = sliding.area, np.empty(sliding.grey.shape, sliding.grey.dtype)
    table = rule(np.arange(area + 1), np.array(area)).astype(output.dtype)
    narrow = np.flatnonzero(sliding.widths < sliding.columns)

    def map_strip(strip: slice) -> None:
        rank, heights, part = ranks(sliding, strip), sliding.heights[strip], output[strip]
        part[:] = look_up(rank, table)
        short = heights < sliding.rows
        for y, x in ((short, slice(None)), (slice(None), narrow)):
            if (n := np.outer(heights[y], sliding.widths[x])).size:
                # The zeros that stand in for the missing pixels were all counted as ≤ the centre.
                part[y, x] = rule(rank[y, x] - (area - n), n)

    each(map_strip, sliding.strips(2**18), progress)
    return output


def clahe(pixels: ArrayLike, levels: int = 256, clip: float = 2, tiles: Window = 8) -> Pixels:
    """OpenCV's contrast-limited adaptive equalization, on n × n or (rows, columns) tiles.

    No level of a tile may hold more than `clip` times its even share; 0 means no limit. OpenCV
    knows only 256 and 65,536 levels, so any other L is spread over the next of those and back.

    >>> clahe([[0, 1], [2, 3]], levels=4, clip=0, tiles=1).tolist()
    [[1, 2], [2, 3]]
    """
    grey, L = as_grey(pixels, levels), as_levels(levels)
    bins = int(np.iinfo(dtype_for(L)).max) + 1
    down, across = as_pair("The number of tiles", tiles, MAX_TILES)
    area = clahe_tile_area(grey.shape, tiles)
    limit = min(clahe_pixels_per_bin(grey.shape, L, clip, tiles), area)
    # OpenCV multiplies by area/bins and truncates, which brings this back to `limit`.
    method = cv2.createCLAHE((limit + 0.5) * bins / area, (across, down))
    result = method.apply(np.ascontiguousarray(requantize(grey, L, bins)))
    if bins == L:
        return result
    return look_up(result, Ratios(np.arange(bins) * (L - 1), bins - 1).round().astype(grey.dtype))


def clahe_pixels_per_bin(
    shape: tuple[int, ...], levels: int = 256, clip: float = 2, tiles: Window = 8
) -> int:
    """CLAHE's clip limit in pixels: max(1, ⌊clip·tile area/L⌋), or the whole tile if clip is 0.

    >>> clahe_pixels_per_bin((512, 512), 256, clip=2, tiles=8)
    32
    """
    L, area = as_levels(levels), clahe_tile_area(shape, tiles)
    if not 0 <= as_fraction(clip) <= 2**16:
        raise InputError(f"The clip limit must be from 0 to 65,536, not {clip}.")
    # In floats, as OpenCV does it.
    return max(1, int(float(clip) * area / L)) if clip else area


def clahe_tile_area(shape: tuple[int, ...], tiles: Window = 8) -> int:
    """The pixels in one of OpenCV's tiles.

    Unless the tiles divide both sides, OpenCV pads both, even one that they do divide.

    >>> clahe_tile_area((512, 512), 8), clahe_tile_area((512, 513), 8)
    (4096, 4225)
    """
    down, across = as_pair("The number of tiles", tiles, MAX_TILES)
    if not isinstance(shape, tuple | list) or len(shape) not in (2, 3):
        raise InputError(f"A picture's shape is (rows, columns), not {shape}.")
    height, width = (whole_number("A side of the picture", side, 1, 2**31) for side in shape[:2])
    padding = 1 if height % down or width % across else 0
    return (height // down + padding) * (width // across + padding)
