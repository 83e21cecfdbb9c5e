"""Equalizing and matching colour pictures."""

from collections.abc import Sequence
from fractions import Fraction

import cv2
import numpy as np
from numpy.typing import ArrayLike

from histlab.maths import lab
from histlab.maths.equalization import equalize
from histlab.maths.errors import InputError, one_of
from histlab.maths.fast.counting import count_levels, look_up
from histlab.maths.fast.planes import planes_of, scale_value, shift_luma, value_of
from histlab.maths.fast.threads import each
from histlab.maths.histogram import Histogram, of_counted
from histlab.maths.intake import DEFAULT_LEVELS, PictureLike, take_in
from histlab.maths.mapping import Transform
from histlab.maths.pixels import Pixels, as_grey, as_levels, as_pixels, luma, strips
from histlab.maths.ratios import round_half_up

# The channels that each colour space maps. It keeps the others.
CHANNELS = {"rgb": ("R", "G", "B"), "hsv": ("V",), "ycrcb": ("Y",), "lab": ("L*",)}

_KEEPING_THE_REST = {"hsv": scale_value, "ycrcb": shift_luma, "lab": lab.map_lightness}
_STRIP = 2**16


def equalize_color(
    pixels: PictureLike, space: str = "hsv", levels: int = DEFAULT_LEVELS, *, rule: str = "round"
) -> Pixels:
    """Equalize R, G and B separately, which shifts the hues, or only the brightness.

    Parameters
    ----------
    pixels
        A picture in RGB order. A grey one is simply equalized. Masked pixels are not counted.
    space
        "rgb" equalizes each of R, G and B. "hsv" equalizes V = max(R, G, B), and keeps H and S by
        scaling each channel by V′/V. "ycrcb" equalizes Y, and "lab" L*.
    levels
        L.
    rule
        The rule of `equalize`.

    Returns
    -------
    The new pixels, in the same shape and with the same mask.

    Examples
    --------
    >>> equalize_color([[[40, 20, 10], [0, 50, 100]]], "hsv").tolist()
    [[[128, 64, 32], [0, 128, 255]]]
    """
    picture = take_in(pixels, levels)

    # 1. Count the channels that this space maps: R, G and B; or V alone.
    histograms = channel_histograms(picture.counted, space, picture.levels)
    # 2. Equalize each, as if it were a grey picture.
    transforms = [equalize(h, rule) for h in histograms]
    # 3. Put each pixel together again, as `recolor_by_definition` does below.
    return picture.masked_alike(recolor(picture.pixels, space, transforms))


def recolor_by_definition(rgb: list[int], space: str, T: Sequence[Transform]) -> list[int]:
    """Return one pixel's new colour in "rgb", "hsv" or "ycrcb". For "lab", see `lab.py`."""
    if space == "rgb":
        return [int(T[k](channel)) for k, channel in enumerate(rgb)]
    if space == "hsv":
        V = max(rgb)
        new_V = int(T[0](V))
        if V == 0:
            return [new_V] * 3  # Black has no hue to keep.
        return [round_half_up(Fraction(channel * new_V, V)) for channel in rgb]
    L = T[0].levels
    Y = int(as_grey([[rgb]], L)[0, 0])
    shift = int(T[0](Y)) - Y  # Cr and Cb are multiples of R − Y and B − Y, so all move alike.
    return [min(max(channel + shift, 0), L - 1) for channel in rgb]


def channels(pixels: ArrayLike, space: str, levels: int = 256) -> list[Pixels]:
    """Return the planes that `CHANNELS[space]` names. A grey picture is each of them.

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
    """Return the histogram of each of `channels`, without keeping the planes.

    >>> [h.counts.tolist() for h in channel_histograms([[[0, 1, 1], [0, 0, 1]]], "rgb", 2)]
    [[2, 0], [1, 1], [0, 2]]
    """
    L = as_levels(levels)
    array = as_pixels(pixels, L)
    one_of("space", space, CHANNELS)

    counts = np.zeros((len(CHANNELS[space]), L), np.int64)
    for band in strips(array, 2**21):
        counts += [count_levels(plane, L) for plane in channels(array[band], space, L)]
    return [of_counted(row) for row in counts]


def _channels(pixels: Pixels, space: str, levels: int) -> list[Pixels]:
    if pixels.ndim == 2:
        return [pixels] * len(CHANNELS[space])
    rgb = planes_of(pixels)
    if space == "hsv":
        return [value_of(rgb)]
    if space == "ycrcb":
        return [luma(*rgb)]
    if space == "lab":
        return [lab.lightness(rgb, levels)]
    return rgb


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
        rgb = planes_of(array[rows])
        if space == "rgb":
            rgb = [look_up(plane, lut) for plane, lut in zip(rgb, luts, strict=True)]
        else:
            rgb = _KEEPING_THE_REST[space](rgb, luts[0])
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
