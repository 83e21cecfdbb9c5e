"""Arrays of levels: their checks, and the changes of representation that lessons start from."""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from histlab.maths.display import html_of
from histlab.maths.errors import InputError, whole_number
from histlab.maths.fast.counting import look_up
from histlab.maths.fast.threads import each
from histlab.maths.ratios import Integers, Ratios, counting_numbers

Pixels = NDArray[Any]
Mask = NDArray[np.bool_]
MAX_LEVELS = 65_536
FLATTENED_NOTE = "Transparent parts were flattened onto white."


@dataclass(frozen=True, eq=False)
class Picture:
    """Holds pixels from 0 to `levels` − 1, with a note on each decision made in reading them.

    `missing` is H × W, and true where the file has no value. Those pixels are 0, and not counted.
    """

    pixels: Pixels
    levels: int
    notes: tuple[str, ...] = ()
    missing: Mask | None = None

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Pixels:
        return np.array(self.pixels, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        rows, columns = self.pixels.shape[:2]
        kind = "grey" if self.pixels.ndim == 2 else "RGB"
        return f"<Picture of {rows} × {columns} {kind} pixels on {self.levels} levels>"

    def _repr_html_(self) -> str:
        return html_of(self)


def as_levels(levels: object) -> int:
    return whole_number("The number of levels L", levels, 2, MAX_LEVELS)


def dtype_for(levels: int) -> type[np.uint8] | type[np.uint16]:
    return np.uint8 if levels <= 256 else np.uint16


def as_array(pixels: object) -> Pixels:
    """Return the pixels as an array, or raise an error if it is ragged or empty."""
    try:
        array = np.asarray(pixels)
    except ValueError:
        raise InputError("The rows of the picture are not all the same length.") from None
    if array.size == 0:
        raise InputError("The picture has no pixels.")
    return array


def as_pixels(pixels: ArrayLike, levels: int) -> Pixels:
    """Check an array of levels and return it as uint8 or uint16, copying only to change type."""
    array = as_array(pixels)
    if array.ndim != 2 and array.shape[2:] != (3,):
        raise InputError(f"A picture is H × W, or H × W × 3 in RGB order, not {array.shape}.")
    return within_levels(array, as_levels(levels))


def within_levels(array: Pixels, levels: int, advice: str = "") -> Pixels:
    """Check that all values are levels. `advice` is for a value that is too large."""
    if array.dtype.kind not in "biuf":
        raise InputError(f"Pixels must be whole numbers from 0 to {levels - 1}.")
    if array.dtype.kind == "f":
        why = "is not a whole number. Floats are either all whole, or all from 0 to 1."
        _refuse(array, array != np.floor(array), why)
    if array.dtype.kind in "if" and array.min() < 0:
        _refuse(array, array < 0, "is negative.")
    always_fits = array.dtype.kind == "u" and np.iinfo(array.dtype).max < levels
    if not always_fits and array.max().item() >= levels:
        _refuse(array, array >= levels, f"is past the top level, L − 1 = {levels - 1}.{advice}")
    return array.astype(dtype_for(levels), copy=False)


def _refuse(array: Pixels, wrong: Mask, why: str) -> None:
    if wrong.any():
        at = np.unravel_index(wrong.argmax(), wrong.shape)
        raise InputError(f"The value {array[at]} in row {at[0] + 1}, column {at[1] + 1} {why}")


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
    """Return round(0.299 R + 0.587 G + 0.114 B) of three checked planes, in whole numbers.

    >>> luma(*np.array([[255], [0], [0]], np.uint8)).tolist()
    [76]
    """
    thousandths = red * np.uint32(299)
    thousandths += green * np.uint32(587)
    thousandths += blue * np.uint32(114)
    thousandths += 500
    thousandths //= 1000
    return thousandths.astype(red.dtype)


def onto_white(color: Pixels, alpha: Pixels, top: int, premultiplied: bool = False) -> Pixels:
    """Return round(α·value + (1 − α)·white), in integers."""
    flat = np.empty(color.shape, color.dtype)
    for rows in strips(color):
        value, opacity = color[rows].astype(np.uint32), alpha[rows].astype(np.uint32)
        if not premultiplied:
            value = (value * opacity + top // 2) // top
        flat[rows] = np.minimum(value + (top - opacity), top)
    return flat


def strips(pixels: Pixels, size: int = 2**17) -> list[slice]:
    """Return slices of rows, of about `size` pixels each, which fit the CPU's cache."""
    height, width = pixels.shape[:2]
    step = max(1, size // width)
    return [slice(top, min(top + step, height)) for top in range(0, height, step)]


def spread_out(count: int, levels: int) -> Integers:
    """Return `count` levels spread evenly from 0 to L − 1: round(j·(L − 1)/(n − 1)).

    >>> spread_out(3, 8).tolist()
    [0, 4, 7]
    """
    return Ratios(counting_numbers(count) * (levels - 1), count - 1).round()


def requantize(pixels: Pixels, levels: int, new_levels: int) -> Pixels:
    """Cut to fewer levels in equal bins, or spread over more so that white stays white."""
    if new_levels == levels:
        return pixels
    r = counting_numbers(levels)
    if new_levels < levels:
        return look_up(pixels, (r * new_levels // levels).astype(dtype_for(new_levels)))
    return look_up(pixels, spread_out(levels, new_levels).astype(dtype_for(new_levels)))
