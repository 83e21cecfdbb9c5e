"""The trips to HSV and back that programs make. Each rounds the colours in its own way."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import cv2
import numpy as np
from PIL import Image

from histlab.maths.pixels import Pixels

Conversion = Callable[[Pixels], Pixels]

# In each sixth of the colour circle, which of R, G and B is highest, lowest, falling and rising.
_HIGH, _LOW, _FALLING, _RISING = range(4)
_ROLES = np.array(
    [
        [_HIGH, _RISING, _LOW],
        [_FALLING, _HIGH, _LOW],
        [_LOW, _HIGH, _RISING],
        [_LOW, _FALLING, _HIGH],
        [_RISING, _LOW, _HIGH],
        [_HIGH, _LOW, _FALLING],
    ]
)


@dataclass(frozen=True)
class Trip:
    """`there` and `back` are given whole rows: OpenCV rounds the end of a row differently."""

    words: str
    there: Conversion
    back: Conversion


def _by_opencv(words: str, there: int, back: int) -> Trip:
    return Trip(words, lambda rgb: cv2.cvtColor(rgb, there), lambda hsv: cv2.cvtColor(hsv, back))


def _pillow_there(rgb: Pixels) -> Pixels:
    return np.asarray(Image.fromarray(rgb).convert("HSV"))


def _pillow_back(hsv: Pixels) -> Pixels:
    image = Image.frombytes("HSV", (hsv.shape[1], hsv.shape[0]), hsv.tobytes())
    return np.asarray(image.convert("RGB"))


_OPENCV = "the colours pass through OpenCV's 8-bit HSV, which rounds them"
OPENCV = _by_opencv(_OPENCV, cv2.COLOR_RGB2HSV, cv2.COLOR_HSV2RGB)
# Swapping R and B on the way there and on the way back does no harm.
IN_BYTES = [
    OPENCV,
    _by_opencv(_OPENCV, cv2.COLOR_BGR2HSV, cv2.COLOR_HSV2BGR),
    _by_opencv(_OPENCV, cv2.COLOR_RGB2HSV_FULL, cv2.COLOR_HSV2RGB_FULL),
    Trip(_OPENCV.replace("OpenCV", "Pillow"), _pillow_there, _pillow_back),
]
OPENCV_IN_FLOATS = Trip(
    "the colours pass through OpenCV's HSV in floats",
    lambda rgb: cv2.cvtColor(rgb.astype(np.float32) / 255, cv2.COLOR_RGB2HSV),
    lambda hsv: cv2.cvtColor(hsv, cv2.COLOR_HSV2RGB),
)


def to_hsv(rgb: Pixels) -> Pixels:
    """All from 0 to 1, in the order of operations that decides scikit-image's last digits.

    >>> to_hsv(np.array([[[0, 0.25, 0.5]]])).round(3).tolist()
    [[[0.583, 1.0, 0.5]]]
    """
    red, green, blue = cv2.split(rgb)
    value = np.maximum(np.maximum(red, green), blue)
    chroma = value - np.minimum(np.minimum(red, green), blue)
    is_grey = chroma == 0
    is_blue, is_green = blue == value, green == value
    start = np.where(is_blue, 4.0, is_green * 2.0)
    lead = np.where(is_blue, red - green, np.where(is_green, blue - red, green - blue))
    turns = (start + lead / (chroma + is_grey)) / 6
    hue = (turns + (turns < 0)) * ~is_grey
    return cv2.merge([hue, chroma / (value + is_grey), value])


def to_rgb(hsv: Pixels) -> Pixels:
    hue, saturation, value = cv2.split(hsv)
    sixth = np.floor(hue * 6)
    along = hue * 6 - sixth
    lowered_by: Sequence[Pixels] = (saturation, along * saturation, (1 - along) * saturation)
    roles = cv2.merge([value, *(value * (1 - share) for share in lowered_by)])
    return np.take_along_axis(roles, _ROLES.take(sixth.astype(int), axis=0, mode="wrap"), axis=2)


_IN_FLOATS = "the colours pass through HSV in floats, as in scikit-image"
SCIKIT_IMAGE = Trip(_IN_FLOATS, lambda rgb: to_hsv(rgb * (1 / 255)), to_rgb)
IN_FLOATS = [
    SCIKIT_IMAGE,
    Trip(_IN_FLOATS, lambda rgb: to_hsv(rgb / 255), to_rgb),
    OPENCV_IN_FLOATS,
]
