"""Convert RGB to HSV and back as each library does. Each rounds the colours differently."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import cv2
import numpy as np
from PIL import Image

from histlab.checking.pictures.programs.weights import Conversion
from histlab.maths.pixels import Pixels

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
class RoundTrip:
    """This converts to a colour space and back. Give whole rows: OpenCV rounds their ends apart."""

    words: str
    forward: Conversion
    back: Conversion


def by_opencv(words: str, forward: int, back: int) -> RoundTrip:
    return RoundTrip(words, partial(cv2.cvtColor, code=forward), partial(cv2.cvtColor, code=back))


def _pillow_forward(rgb: Pixels) -> Pixels:
    return np.asarray(Image.fromarray(rgb).convert("HSV"))


def _pillow_back(hsv: Pixels) -> Pixels:
    image = Image.frombytes("HSV", (hsv.shape[1], hsv.shape[0]), hsv.tobytes())
    return np.asarray(image.convert("RGB"))


_OPENCV = "the colours pass through OpenCV's 8-bit HSV, which rounds them"
OPENCV = by_opencv(_OPENCV, cv2.COLOR_RGB2HSV, cv2.COLOR_HSV2RGB)
# Swapping R and B in both directions does no harm.
IN_BYTES = [
    OPENCV,
    by_opencv(_OPENCV, cv2.COLOR_BGR2HSV, cv2.COLOR_HSV2BGR),
    by_opencv(_OPENCV, cv2.COLOR_RGB2HSV_FULL, cv2.COLOR_HSV2RGB_FULL),
    RoundTrip(_OPENCV.replace("OpenCV", "Pillow"), _pillow_forward, _pillow_back),
]
OPENCV_IN_FLOATS = RoundTrip(
    "the colours pass through OpenCV's HSV in floats",
    lambda rgb: cv2.cvtColor(rgb.astype(np.float32) / 255, cv2.COLOR_RGB2HSV),
    lambda hsv: cv2.cvtColor(hsv, cv2.COLOR_HSV2RGB),
)


def to_hsv(rgb: Pixels) -> Pixels:
    """Convert RGB to HSV, all from 0 to 1, with scikit-image's result to the last digit.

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
SCIKIT_IMAGE = RoundTrip(_IN_FLOATS, lambda rgb: to_hsv(rgb * (1 / 255)), to_rgb)
IN_FLOATS = [
    SCIKIT_IMAGE,
    RoundTrip(_IN_FLOATS, lambda rgb: to_hsv(rgb / 255), to_rgb),
    OPENCV_IN_FLOATS,
]
