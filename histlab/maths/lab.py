"""The lightness of CIE L*a*b*, for sRGB pictures under D65. Cube roots make this floating point."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Floats, counting_numbers

# Linear sRGB to X, Y and Z, each as a share of white's, so that greys have a* = b* = 0.
_TO_XYZ = np.array(
    [[0.412453, 0.357580, 0.180423], [0.212671, 0.715160, 0.072169], [0.019334, 0.119193, 0.950227]]
)
_TO_XYZ /= _TO_XYZ.sum(axis=1, keepdims=True)
_TO_RGB = np.linalg.inv(_TO_XYZ)
_KNEE = 6 / 29


def lightness(rgb: list[Pixels], levels: int) -> Pixels:
    """Return L*, with 0 … 100 scaled to the levels 0 … L − 1 and rounded."""
    linear = [_linear(levels).take(plane) for plane in rgb]
    return _level(_f(_mix(_TO_XYZ[1], linear)), levels).astype(rgb[0].dtype)


def map_lightness(rgb: list[Pixels], lut: Pixels) -> list[Pixels]:
    """Move L* as far as `lut` moves its level, keep a* and b*, and clip to what sRGB can show."""
    L = len(lut)
    f = _fs(rgb, L)
    # L* = 116·f(Y) − 16, while a* and b* are differences of the three f: so all move alike.
    shift = ((lut - counting_numbers(L)) * (100 / 116 / (L - 1))).take(_level(f[1], L))
    return [(it * (L - 1) + 0.5).astype(lut.dtype) for it in _shares([each + shift for each in f])]


def unrounded_lightness(rgb: Pixels) -> Floats:
    """Return the L* of an 8-bit picture, scaled to 0 … 255."""
    return (116 * _f(_linear(256).take(rgb) @ _TO_XYZ[1]) - 16) * 2.55


def with_lightness(rgb: Pixels, new: Floats) -> Floats:
    """Return an 8-bit picture's unrounded colours, given a new `unrounded_lightness`."""
    f = _fs([rgb[..., k] for k in range(3)], 256)
    x, y, z = (each + (new / 2.55 + 16) / 116 - f[1] for each in f)
    return np.dstack(_shares([x, y, z.clip(0)])) * 255  # scikit-image allows no negative f(Z).


def _fs(rgb: list[Pixels], levels: int) -> list[Floats]:
    linear = [_linear(levels).take(plane) for plane in rgb]
    return [_f(_mix(weights, linear)) for weights in _TO_XYZ]


def _shares(f: list[Floats]) -> list[Floats]:
    xyz = list(map(_f_inverse, f))
    return [_gamma(_mix(row, xyz)) for row in _TO_RGB]


def _level(f_y: Floats, levels: int) -> NDArray[np.intp]:
    return np.asarray((116 * f_y - 16) * ((levels - 1) / 100) + 0.5, np.intp)


def _mix(weights: Floats, planes: list[Floats]) -> Floats:
    # Not a matrix product, whose last bit can depend on where in the array a pixel lies.
    mixed: Floats = weights[0] * planes[0]
    mixed += weights[1] * planes[1]
    mixed += weights[2] * planes[2]
    return mixed


@lru_cache(maxsize=4)
def _linear(levels: int) -> Floats:
    v = np.arange(levels) / (levels - 1)
    return np.where(v <= 0.04045, v / 12.92, ((v + 0.055) / 1.055) ** 2.4)


def _gamma(linear: Floats) -> Floats:
    v = np.clip(linear, 1e-12, 1)  # A power of exactly 0 takes a slow path.
    return np.asarray(np.where(v <= 0.04045 / 12.92, 12.92 * v, 1.055 * v ** (1 / 2.4) - 0.055))


def _f(t: Floats) -> Floats:
    return np.where(t > _KNEE**3, np.cbrt(t), t * (1 / (3 * _KNEE**2)) + 4 / 29)


def _f_inverse(f: Floats) -> Floats:
    return np.where(f > _KNEE, f * f * f, 3 * _KNEE**2 * (f - 4 / 29))
