"""Hue and saturation, and how far a colour method has turned the hues."""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike, NDArray

from histlab.maths.errors import InputError
from histlab.maths.fast.planes import planes_of, value_of
from histlab.maths.fast.threads import each
from histlab.maths.pixels import MAX_LEVELS, Mask, Pixels, as_pixels, strips

Plane = NDArray[np.float32]

# A pixel is near grey if max(R, G, B) − min(R, G, B) is under this share of L − 1.
# Its hue is then mostly rounding.
NEAR_GREY = Fraction(1, 20)

_STRIP = 2**16


def hue_saturation(pixels: ArrayLike) -> tuple[Plane, Plane]:
    """Return HSV's hue, from 0 up to 360°, and saturation, from 0 to 1. Greys have 0 and 0.

    >>> [plane.tolist() for plane in hue_saturation([[[100, 200, 100]]])]
    [[[120.0]], [[0.5]]]
    """
    array = as_pixels(pixels, MAX_LEVELS)
    hue, saturation = (np.empty(array.shape[:2], np.float32) for _ in range(2))

    def fill(rows: slice) -> None:
        rgb = planes_of(array[rows])
        hue[rows], chroma = _hue_chroma(rgb)
        saturation[rows] = chroma / np.maximum(value_of(rgb), np.float32(1))

    each(fill, strips(array, _STRIP))
    return hue, saturation


def hue_shift(before: ArrayLike, after: ArrayLike, levels: int = 256) -> Plane:
    """Return how far each hue has turned, from 0 to 180°. It is NaN for a `NEAR_GREY` pixel.

    >>> hue_shift([[[200, 0, 0], [9, 9, 9]]], [[[200, 0, 200], [90, 0, 0]]]).tolist()
    [[60.0, nan]]
    """
    old, new = _same_size(before, after, levels)
    shift = np.empty(old.shape[:2], np.float32)

    def fill(rows: slice) -> None:
        turn, counted = _hue_difference(old[rows], new[rows], int(levels))
        shift[rows] = np.where(counted, turn, np.nan)

    each(fill, strips(old, _STRIP))
    return shift


def mean_hue_shift(
    before: ArrayLike, after: ArrayLike, levels: int = 256
) -> tuple[float | None, float]:
    """Return the mean of `hue_shift`, or None if every pixel is near grey, and the share counted.

    >>> mean_hue_shift([[[200, 0, 0], [9, 9, 9]]], [[[200, 0, 200], [90, 0, 0]]])
    (60.0, 0.5)
    """
    old, new = _same_size(before, after, levels)

    def add_up(rows: slice) -> tuple[float, int]:
        turn, counted = _hue_difference(old[rows], new[rows], int(levels))
        return float((turn * counted).sum(dtype=np.float64)), int(np.count_nonzero(counted))

    parts = each(add_up, strips(old, _STRIP))
    degrees = sum(degrees for degrees, _ in parts)
    count = sum(count for _, count in parts)
    mean = degrees / count if count else None
    return mean, count / (old.shape[0] * old.shape[1])


def _same_size(before: ArrayLike, after: ArrayLike, levels: int) -> tuple[Pixels, Pixels]:
    old, new = as_pixels(before, levels), as_pixels(after, levels)
    if old.shape[:2] != new.shape[:2]:
        raise InputError(f"The pictures differ in size: {old.shape[:2]} and {new.shape[:2]}.")
    return old, new


def _hue_difference(old: Pixels, new: Pixels, levels: int) -> tuple[Plane, Mask]:
    """Return the angle from each old hue to the new, and a mask of where neither is near grey."""
    old_hue, old_chroma = _hue_chroma(planes_of(old))
    new_hue, new_chroma = _hue_chroma(planes_of(new))
    turn = np.abs(new_hue - old_hue)
    counted = np.minimum(old_chroma, new_chroma) >= math.ceil(NEAR_GREY * (levels - 1))
    return np.minimum(turn, 360 - turn), counted


def _hue_chroma(rgb: list[Pixels]) -> tuple[Plane, Pixels]:
    """Return the hue, in degrees round the colour hexagon, and the chroma, max − min."""
    red, green, blue = rgb
    V = value_of(rgb)
    chroma = V - np.minimum(np.minimum(red, green), blue)
    signed = np.promote_types(V.dtype, np.int8)
    wide: list[Pixels] = [plane.astype(signed) for plane in (*rgb, chroma)]
    R, G, B, C = wide
    reddish = red == V
    greenish = (green == V) & ~reddish
    bluish = ~(reddish | greenish)
    distance = reddish * (G - B) + greenish * (2 * C + B - R) + bluish * (4 * C + R - G)
    distance += (distance < 0) * (6 * C)
    return distance.astype(np.float32) * 60 / np.maximum(chroma, np.float32(1)), chroma
