"""The colour methods on whole planes R, G and B. `color.py` has them for one pixel."""

import cv2
import numpy as np

from histlab.maths.fast.counting import look_up
from histlab.maths.pixels import Pixels, luma


def planes_of(pixels: Pixels) -> list[Pixels]:
    return [pixels] * 3 if pixels.ndim == 2 else list(cv2.split(np.ascontiguousarray(pixels)))


def value_of(rgb: list[Pixels]) -> Pixels:
    """Return V = max(R, G, B)."""
    return np.asarray(np.maximum(np.maximum(rgb[0], rgb[1]), rgb[2]))


def scale_value(rgb: list[Pixels], lut: Pixels) -> list[Pixels]:
    """Keep H and S: each channel c becomes round(c·V′/V), and black becomes the grey V′.

    Floats are quicker than integer division and as exact here: c·V′ fits the mantissa, and a
    quotient that is not a half lies at least 1/(2V) from one, far more than its rounding error.
    """
    real = np.float32 if lut.dtype == np.uint8 else np.float64
    V = value_of(rgb)
    black = V == 0  # Read as (1, 1, 1), which scales to (V′, V′, V′).
    new, old = look_up(V, lut).astype(real), (V + black).astype(real)
    return [((c + black) * new / old + 0.5).astype(lut.dtype) for c in rgb]


def shift_luma(rgb: list[Pixels], lut: Pixels) -> list[Pixels]:
    """Keep Cr and Cb, which are multiples of R − Y and B − Y: add Y′ − Y to all, and clip."""
    signed = np.int16 if lut.dtype == np.uint8 else np.int32
    Y = luma(*rgb)
    shift = look_up(Y, lut).astype(signed) - Y
    return [np.clip(c + shift, signed(0), signed(len(lut) - 1)).astype(lut.dtype) for c in rgb]
