"""Take the channels to be mapped out of a colour picture, and put them back, as programs do."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import cv2
import numpy as np
from PIL import Image

from histlab.checking.pictures.programs.weights import USUAL, Conversion, Weights
from histlab.maths import lab
from histlab.maths.fast.planes import planes_of, value_of
from histlab.maths.pixels import Pixels


@dataclass(frozen=True)
class RoundTrip:
    """`split` takes channels from RGB, and `join` makes RGB from that RGB and new channels.

    `name` names the channels. Values run from 0 to 255, even `in_floats`. Otherwise, give whole
    rows, since OpenCV rounds their ends differently.
    """

    name: str
    words: str
    split: Callable[[Pixels], Sequence[Pixels]]
    join: Callable[[Pixels, Sequence[Pixels]], Pixels]
    in_floats: bool = False


def in_bytes(
    name: str, words: str, forward: Conversion, back: Conversion, channels: Sequence[int]
) -> RoundTrip:
    def join(rgb: Pixels, new: Sequence[Pixels]) -> Pixels:
        planes = dict(enumerate(cv2.split(forward(rgb)))) | dict(zip(channels, new, strict=True))
        return back(cv2.merge([plane.astype(np.uint8) for plane in planes.values()]))

    return RoundTrip(name, words, lambda rgb: [cv2.split(forward(rgb))[k] for k in channels], join)


def by_opencv(
    name: str, space: str, channels: Sequence[int], order: str = "RGB", goes_back: bool = True
) -> RoundTrip:
    base, _, full = space.partition("_")
    forward = partial(cv2.cvtColor, code=getattr(cv2, f"COLOR_{order}2{space}"))
    back = partial(cv2.cvtColor, code=getattr(cv2, f"COLOR_{base}2{order}{_}{full}"))
    words = f"the colours pass through OpenCV's 8-bit {base}, which rounds them"
    return in_bytes(name, words, forward, back if goes_back else np.asarray, channels)


def _by_pillow(name: str, mode: str, channel: int) -> RoundTrip:
    def converted(start: str, end: str, pixels: Pixels) -> Pixels:
        image = Image.frombytes(start, (pixels.shape[1], pixels.shape[0]), pixels.tobytes())
        return np.asarray(image.convert(end))

    words = f"the colours pass through Pillow's 8-bit {mode}, which rounds them"
    forward, back = partial(converted, "RGB", mode), partial(converted, mode, "RGB")
    return in_bytes(name, words, forward, back, [channel])


def _in_floats(
    name: str, space: str, of: Conversion, put: Callable[[Pixels, Pixels], Pixels]
) -> RoundTrip:
    words = f"the colours pass through {space} in floats"
    return RoundTrip(name, words, lambda rgb: [of(rgb)], lambda rgb, new: put(rgb, new[0]), True)


def _by_weights(space: str, weights: Weights, black: int = 0, span: int = 255) -> RoundTrip:
    """Return a trip through a space whose other channels are differences, so all move alike."""

    def luma(rgb: Pixels) -> Pixels:
        return np.asarray(rgb @ np.array(weights) * (span / 255) + black)

    def shifted(rgb: Pixels, Y: Pixels) -> Pixels:
        return np.asarray(rgb + ((Y - luma(rgb)) * (255 / span))[..., np.newaxis])

    return _in_floats(Y_OF_YCRCB, space, luma, shifted)


def value(rgb: Pixels) -> Pixels:
    """Return the V of HSV."""
    return value_of(planes_of(rgb))


def _scaled(rgb: Pixels, V: Pixels) -> Pixels:
    old = value(rgb)[..., np.newaxis]
    return np.asarray((rgb + (old == 0)) * (V[..., np.newaxis] / np.maximum(old, 1)))


def _left_in_hsv(rgb: Pixels, V: Pixels) -> Pixels:
    hue, saturation, _ = cv2.split(cv2.cvtColor(rgb.astype(np.float32), cv2.COLOR_RGB2HSV))
    return np.dstack([hue * (255 / 360), saturation * 255, V])


# BT.601 for video, whose Y runs from 16 to 235, as MATLAB's rgb2ycbcr has it.
_TO_VIDEO = np.array([[65.481, 128.553, 24.966], [-37.797, -74.203, 112], [112, -93.786, -18.214]])
_VIDEO = np.column_stack([_TO_VIDEO / 255, [16, 128, 128]])
_FROM_VIDEO = np.linalg.inv(np.vstack([_VIDEO, [0, 0, 0, 1]]))[:3]

V_ALONE, Y_OF_YCRCB, EACH = "V alone", "Y of YCrCb", "R, G and B separately"
IN_BYTES = {
    "rgb": [in_bytes(EACH, "", np.asarray, np.asarray, range(3))],
    "hsv": [
        by_opencv(V_ALONE, "HSV", [2]),
        by_opencv(V_ALONE, "HSV", [2], "BGR"),  # Swapping R and B in both directions does no harm.
        by_opencv(V_ALONE, "HSV_FULL", [2]),
        _by_pillow(V_ALONE, "HSV", 2),
    ],
    "ycrcb": [
        by_opencv(Y_OF_YCRCB, "YCrCb", [0]),
        by_opencv("Y of YUV", "YUV", [0]),
        _by_pillow(Y_OF_YCRCB, "YCbCr", 0),
        in_bytes(
            Y_OF_YCRCB,
            "the colours pass through MATLAB's 8-bit YCbCr, which rounds them",
            lambda rgb: np.rint(cv2.transform(rgb.astype(float), _VIDEO)).astype(np.uint8),
            lambda ycc: np.rint(cv2.transform(ycc.astype(float), _FROM_VIDEO)).clip(0, 255),
            [0],
        ),
    ],
    "lab": [by_opencv("L of Lab", "Lab", [0])],
}
IN_FLOATS = {
    "rgb": [
        RoundTrip(EACH, "the colours are in floats", cv2.split, lambda _, new: np.dstack(new), True)
    ],
    # scikit-image's V, which can fall just short of its level.
    "hsv": [_in_floats(V_ALONE, "HSV", lambda rgb: value(rgb) * (1 / 255) * 255, _scaled)],
    "ycrcb": [
        _by_weights("YIQ, YUV or YCrCb", USUAL),
        _by_weights("the YCbCr of video", USUAL, 16, 219),
        _by_weights("colorsys's YIQ", (0.3, 0.59, 0.11)),
    ],
    "lab": [_in_floats("L of Lab", "Lab", lab.unrounded_lightness, lab.with_lightness)],
}
LEFT_IN_HSV = [by_opencv("", "HSV", [2], goes_back=False), _in_floats("", "", value, _left_in_hsv)]
