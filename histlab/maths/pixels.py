"""What counts as a picture, and the changes of representation that lessons start from."""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray

from histlab.maths.errors import InputError, whole_number
from histlab.maths.fast.counting import look_up
from histlab.maths.fast.threads import each
from histlab.maths.ratios import Integers, Ratios

Pixels = NDArray[Any]
MAX_LEVELS = 65_536


@dataclass(frozen=True, eq=False)
class Picture:
    """Pixels from 0 to `levels` − 1, with a note on each decision made in reading them."""

    pixels: Pixels
    levels: int
    notes: tuple[str, ...] = ()


def as_levels(levels: object) -> int:
    return whole_number("The number of levels L", levels, 2, MAX_LEVELS)


def dtype_for(levels: int) -> type[np.uint8] | type[np.uint16]:
    return np.uint8 if levels <= 256 else np.uint16


def as_pixels(pixels: ArrayLike, levels: int) -> Pixels:
    """Check a picture and return it as uint8 or uint16, copying only to change the type."""
    levels = as_levels(levels)
    try:
        array = np.asarray(pixels)
    except ValueError:
        raise InputError("The rows of the picture are not all the same length.") from None
    if array.size == 0:
        raise InputError("The picture has no pixels.")
    if array.ndim != 2 and array.shape[2:] != (3,):
        raise InputError(f"A picture is H × W, or H × W × 3 in RGB order, not {array.shape}.")
    if array.dtype.kind not in "biuf":
        raise InputError(f"Pixels must be whole numbers from 0 to {levels - 1}.")
    if array.dtype.kind == "f":
        _refuse(array, array != np.floor(array), "is not a whole number")
    if array.dtype.kind in "if" and array.min() < 0:
        _refuse(array, array < 0, "is negative")
    always_fits = array.dtype.kind == "u" and np.iinfo(array.dtype).max < levels
    if not always_fits and array.max().item() >= levels:
        _refuse(array, array >= levels, f"is past the top level, L − 1 = {levels - 1}")
    return array.astype(dtype_for(levels), copy=False)


def _refuse(array: Pixels, wrong: NDArray[np.bool_], why: str) -> None:
    if wrong.any():
        at = np.unravel_index(wrong.argmax(), wrong.shape)
        raise InputError(f"The value {array[at]} in row {at[0] + 1}, column {at[1] + 1} {why}.")


def as_grey(pixels: ArrayLike, levels: int) -> Pixels:
    """Check a picture, and turn colour into round(0.299 R + 0.587 G + 0.114 B).

    >>> as_grey([[[255, 0, 0], [0, 0, 250]]], 256).tolist()
    [[76, 29]]
    """
    array = as_pixels(pixels, levels)
    if array.ndim == 2:
        return array
    grey = np.empty(array.shape[:2], array.dtype)

    def fill(rows: slice) -> None:
        grey[rows] = luma(*cv2.split(np.ascontiguousarray(array[rows])))

    each(fill, strips(array))
    return grey


def luma(red: Pixels, green: Pixels, blue: Pixels) -> Pixels:
    """round(0.299 R + 0.587 G + 0.114 B) of three checked planes, in whole numbers.

    >>> luma(*np.array([[255], [0], [0]], np.uint8)).tolist()
    [76]
    """
    thousandths = red * np.uint32(299)
    thousandths += green * np.uint32(587)
    thousandths += blue * np.uint32(114)
    thousandths += 500
    thousandths //= 1000
    return thousandths.astype(red.dtype)


def strips(pixels: Pixels, size: int = 2**17) -> list[slice]:
    """Runs of rows with about `size` pixels each, so that temporaries stay in the CPU's cache."""
    height, width = pixels.shape[:2]
    step = max(1, size // width)
    return [slice(top, min(top + step, height)) for top in range(0, height, step)]


def spread_out(count: int, levels: int) -> Integers:
    """So many levels spread evenly from 0 to L − 1: round(j·(L − 1)/(n − 1)).

    >>> spread_out(3, 8).tolist()
    [0, 4, 7]
    """
    return Ratios(np.arange(count) * (levels - 1), count - 1).round()


def requantize(pixels: Pixels, levels: int, new_levels: int) -> Pixels:
    """Cut to fewer levels in equal bins, or spread over more so that white stays white."""
    if new_levels == levels:
        return pixels
    r = np.arange(levels)
    if new_levels < levels:
        return look_up(pixels, (r * new_levels // levels).astype(dtype_for(new_levels)))
    return look_up(pixels, spread_out(levels, new_levels).astype(dtype_for(new_levels)))
