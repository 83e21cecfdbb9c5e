"""Equalizing and matching colour pictures, and measuring what that does to their hues."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray

from histlab.maths import lab
from histlab.maths.equalization import equalize
from histlab.maths.errors import InputError, one_of
from histlab.maths.fast.counting import count_levels, look_up
from histlab.maths.fast.threads import each
from histlab.maths.histogram import Histogram
from histlab.maths.mapping import Transform
from histlab.maths.pixels import MAX_LEVELS, Pixels, as_levels, as_pixels, luma, strips

Plane = NDArray[np.float32]

# The channels that each colour space maps. It keeps the others.
CHANNELS = {"rgb": ("R", "G", "B"), "hsv": ("V",), "ycrcb": ("Y",), "lab": ("L*",)}

# A pixel is near grey if max(R, G, B) − min(R, G, B) is under this share of L − 1.
# Its hue is then mostly rounding.
NEAR_GREY = Fraction(1, 20)

_STRIP = 2**16


def equalize_color(pixels: ArrayLike, space: str = "hsv", levels: int = 256) -> Pixels:
    """Equalize R, G and B separately ("rgb"), or only the brightness ("hsv", "ycrcb", "lab").

    A grey picture is simply equalized.

    >>> equalize_color([[[40, 20, 10], [0, 50, 100]]], "hsv").tolist()
    [[[128, 64, 32], [0, 128, 255]]]
    """
    array = as_pixels(pixels, levels)
    return recolor(array, space, [equalize(h) for h in channel_histograms(array, space, levels)])


def channels(pixels: ArrayLike, space: str, levels: int = 256) -> list[Pixels]:
    """The planes that `CHANNELS[space]` names. A grey picture is its own plane in each.

    >>> channels([[[40, 20, 10], [0, 50, 100]]], "hsv")[0].tolist()
    [[40, 100]]
    """
    array, names = as_pixels(pixels, levels), CHANNELS[one_of("space", space, CHANNELS)]
    planes = [np.empty(array.shape[:2], array.dtype) for _ in names]

    def fill(rows: slice) -> None:
        for plane, part in zip(planes, _channels(array[rows], space, int(levels)), strict=True):
            plane[rows] = part

    each(fill, strips(array, _STRIP))
    return planes


def channel_histograms(pixels: ArrayLike, space: str, levels: int = 256) -> list[Histogram]:
    """The histogram of each of `channels`, without keeping the planes.

    >>> [h.counts.tolist() for h in channel_histograms([[[0, 1, 1], [0, 0, 1]]], "rgb", 2)]
    [[2, 0], [1, 1], [0, 2]]
    """
    L = as_levels(levels)
    array = as_pixels(pixels, L)
    one_of("space", space, CHANNELS)

    def count(band: slice) -> NDArray[np.int64]:
        return np.array([count_levels(plane, L) for plane in channels(array[band], space, L)])

    return [Histogram(counts) for counts in reduce(np.add, map(count, strips(array, 2**21)))]


def _channels(pixels: Pixels, space: str, levels: int) -> list[Pixels]:
    if pixels.ndim == 2:
        return [pixels] * len(CHANNELS[space])
    rgb = _split(pixels)
    if space == "hsv":
        return [_brightest(rgb)]
    if space == "ycrcb":
        return [luma(*rgb)]
    return [lab.lightness(rgb, levels)] if space == "lab" else rgb


def recolor(pixels: ArrayLike, space: str, transforms: Sequence[Transform]) -> Pixels:
    """Map each of the space's `CHANNELS` by its transform, and keep the rest of the colour.

    Each pixel's result depends on that pixel alone, so a crop gives a crop of the result.
    A grey picture stays grey, unless R, G and B are given different transforms.

    >>> recolor([[[0, 1, 2]]], "ycrcb", [Transform(np.array([1, 2, 3, 3]))]).tolist()
    [[[1, 2, 3]]]
    """
    L = _shared_levels(space, transforms)
    array = as_pixels(pixels, L)
    luts = [transform.lut.astype(array.dtype) for transform in transforms]
    if all(np.array_equal(lut, luts[0]) for lut in luts) and array.ndim == 2:
        return look_up(array, luts[0])
    output = np.empty((*array.shape[:2], 3), array.dtype)

    def fill(rows: slice) -> None:
        rgb = _split(array[rows])
        if space == "rgb":
            rgb = [look_up(plane, lut) for plane, lut in zip(rgb, luts, strict=True)]
        else:
            rgb = {"hsv": _scale_value, "ycrcb": _shift_luma, "lab": lab.relight}[space](rgb, *luts)
        cv2.merge(rgb, output[rows])

    each(fill, strips(array, _STRIP))
    return output


def _shared_levels(space: str, transforms: Sequence[Transform]) -> int:
    names = CHANNELS[one_of("space", space, CHANNELS)]
    listed = isinstance(transforms, Sequence) and all(isinstance(t, Transform) for t in transforms)
    if not listed or len(transforms) != len(names):
        raise InputError(f"{space} needs a list with one transform for each of {', '.join(names)}.")
    if len({transform.levels for transform in transforms}) > 1:
        raise InputError("The transforms must all have the same number of levels.")
    return transforms[0].levels


def _scale_value(rgb: list[Pixels], lut: Pixels) -> list[Pixels]:
    """Keep H and S: each channel c becomes round(c·V′/V), and black becomes the grey V′.

    Floats are quicker than integer division and as exact here: c·V′ fits the mantissa, and a
    quotient that is not a half lies at least 1/(2V) from one, far more than its rounding error.
    """
    real = np.float32 if lut.dtype == np.uint8 else np.float64
    V = _brightest(rgb)
    black = V == 0  # Read as (1, 1, 1), which scales to (V′, V′, V′).
    new, old = look_up(V, lut).astype(real), (V + black).astype(real)
    return [((c + black) * new / old + 0.5).astype(lut.dtype) for c in rgb]


def _shift_luma(rgb: list[Pixels], lut: Pixels) -> list[Pixels]:
    """Keep Cr and Cb, which are multiples of R − Y and B − Y: add Y′ − Y to all, and clip."""
    signed = np.int16 if lut.dtype == np.uint8 else np.int32
    Y = luma(*rgb)
    shift = look_up(Y, lut).astype(signed) - Y
    return [np.clip(c + shift, signed(0), signed(len(lut) - 1)).astype(lut.dtype) for c in rgb]


def hue_saturation(pixels: ArrayLike) -> tuple[Plane, Plane]:
    """HSV's hue in degrees from 0 up to 360, and its saturation from 0 to 1. Greys have 0 and 0.

    >>> [plane.tolist() for plane in hue_saturation([[[100, 200, 100]]])]
    [[[120.0]], [[0.5]]]
    """
    array = as_pixels(pixels, MAX_LEVELS)
    hue, saturation = (np.empty(array.shape[:2], np.float32) for _ in range(2))

    def fill(rows: slice) -> None:
        rgb = _split(array[rows])
        hue[rows], chroma = _hue_chroma(rgb)
        saturation[rows] = chroma / np.maximum(_brightest(rgb), np.float32(1))

    each(fill, strips(array, _STRIP))
    return hue, saturation


def hue_shift(before: ArrayLike, after: ArrayLike, levels: int = 256) -> Plane:
    """How far each hue has turned, from 0 to 180 degrees. NaN where either pixel is `NEAR_GREY`.

    >>> hue_shift([[[200, 0, 0], [9, 9, 9]]], [[[200, 0, 200], [90, 0, 0]]]).tolist()
    [[60.0, nan]]
    """
    old, new = _same_size(before, after, levels)
    shift = np.empty(old.shape[:2], np.float32)

    def fill(rows: slice) -> None:
        turn, counted = _turn(old[rows], new[rows], int(levels))
        shift[rows] = np.where(counted, turn, np.nan)

    each(fill, strips(old, _STRIP))
    return shift


def mean_hue_shift(
    before: ArrayLike, after: ArrayLike, levels: int = 256
) -> tuple[float | None, float]:
    """The mean of `hue_shift`, or None if every pixel is near grey, and the share counted.

    >>> mean_hue_shift([[[200, 0, 0], [9, 9, 9]]], [[[200, 0, 200], [90, 0, 0]]])
    (60.0, 0.5)
    """
    old, new = _same_size(before, after, levels)

    def add_up(rows: slice) -> tuple[float, int]:
        turn, counted = _turn(old[rows], new[rows], int(levels))
        return float((turn * counted).sum(dtype=np.float64)), int(np.count_nonzero(counted))

    degrees, count = map(sum, zip(*each(add_up, strips(old, _STRIP)), strict=True))
    return (degrees / count if count else None), count / (old.shape[0] * old.shape[1])


def _same_size(before: ArrayLike, after: ArrayLike, levels: int) -> tuple[Pixels, Pixels]:
    old, new = as_pixels(before, levels), as_pixels(after, levels)
    if old.shape[:2] != new.shape[:2]:
        raise InputError(f"The pictures differ in size: {old.shape[:2]} and {new.shape[:2]}.")
    return old, new


def _turn(old: Pixels, new: Pixels, levels: int) -> tuple[Plane, NDArray[np.bool_]]:
    """The shorter way round from each old hue to the new, and where both mean something."""
    old_hue, old_chroma = _hue_chroma(_split(old))
    new_hue, new_chroma = _hue_chroma(_split(new))
    turn = np.abs(new_hue - old_hue)
    counted = np.minimum(old_chroma, new_chroma) >= math.ceil(NEAR_GREY * (levels - 1))
    return np.minimum(turn, 360 - turn), counted


def _hue_chroma(rgb: list[Pixels]) -> tuple[Plane, Pixels]:
    """The hue is the distance round the colour hexagon, whose six sides are each `chroma` long."""
    red, green, blue = rgb
    V = _brightest(rgb)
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


def _split(pixels: Pixels) -> list[Pixels]:
    return [pixels] * 3 if pixels.ndim == 2 else list(cv2.split(np.ascontiguousarray(pixels)))


def _brightest(rgb: list[Pixels]) -> Pixels:
    """V = max(R, G, B)."""
    return np.asarray(np.maximum(np.maximum(rgb[0], rgb[1]), rgb[2]))
