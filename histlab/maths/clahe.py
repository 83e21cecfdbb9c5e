"""Contrast-limited adaptive equalization (CLAHE), which works on tiles and not on windows."""

import cv2
import numpy as np
from numpy.typing import ArrayLike

from histlab.maths.errors import InputError, whole_number
from histlab.maths.fast.counting import look_up
from histlab.maths.pixels import Pixels, as_grey, as_levels, dtype_for, requantize
from histlab.maths.ratios import Ratios, as_fraction, counting_numbers
from histlab.maths.windows import Window, as_pair

# At 16 bits OpenCV keeps 128 kB for each tile.
MAX_TILES = 32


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
    back_to_L = Ratios(counting_numbers(bins) * (L - 1), bins - 1).round()
    return look_up(result, back_to_L.astype(grey.dtype))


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
