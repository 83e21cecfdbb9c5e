"""Measure how far an answer is from a result, against how far a lossy file moves that result.

The constants were set with `python -m benchmarks.judging --seed 0`.
"""

from collections.abc import Iterator

import cv2
import numpy as np

from histlab.maths.pixels import Pixels

# For each side of block: the levels that are allowed on top of the loss, typically and at worst.
_ALLOWED = {1: (0.6, 4.0), 4: (0.4, 2.0), 16: (0.35, 1.0)}
_ALLOWED_BIAS = 0.35
_TYPICAL_MARGIN, _WORST_MARGIN = 1.2, 1.6
_BANDS = 16


def gap(made: Pixels, given: Pixels) -> float:
    """Return a mean squared difference, for ranking results. Averaging hides most of the loss."""
    error = np.subtract(made, given, dtype=np.float32)
    return _rms(_averaged(error, 8)) ** 2 + (_rms(error) / 8) ** 2


def excess(answer: Pixels, made: Pixels, saved: Pixels, damaged: Pixels) -> float:
    """Return the answer's distance from `made`, where 1 is the most that the loss explains.

    `saved` is `made` after saving, and `damaged` is `made` after every loss. The brightness, and
    each of two colour differences, is measured in three ways, and the largest ratio is returned:
    1. the typical error of pixels and of blocks, which shows a blur or another method;
    2. the worst such error, which shows a small patch that is far out;
    3. the mean error at each brightness, which shows a T that is slightly wrong.
    """
    level, ratios = max(int(made.max()), 1) / 255, []
    for planes in zip(*map(_planes, (answer, made, saved, damaged)), strict=True):
        yours, ours, after_saving, after_loss = planes
        for side, (typical, worst) in _ALLOWED.items():
            error, loss = (_averaged(it - ours, side) for it in (yours, after_loss))
            ratios.append(_rms(error) / (_TYPICAL_MARGIN * _rms(loss) + typical * level))
            ratios.append(abs(error).max() / (_WORST_MARGIN * abs(loss).max() + worst * level))
        bias, by_loss = (_bias(it - after_saving, ours) for it in (yours, after_loss))
        ratios.append(bias / (by_loss + _ALLOWED_BIAS * level))
    return float(max(ratios))


def _planes(pixels: Pixels) -> Iterator[Pixels]:
    """Yield Y, Cr and Cb, since lossy files keep colour less well than brightness."""
    planes = [pixels] if pixels.ndim == 2 else cv2.split(cv2.cvtColor(pixels, cv2.COLOR_RGB2YCrCb))
    return (plane.astype(np.float32) for plane in planes)


def _averaged(values: Pixels, side: int) -> Pixels:
    size = max(1, values.shape[1] // side), max(1, values.shape[0] // side)
    return cv2.resize(values, size, interpolation=cv2.INTER_AREA)


def _rms(values: Pixels) -> float:
    return float(cv2.norm(values) / values.size**0.5)


def _bias(error: Pixels, plane: Pixels) -> float:
    """Return the size of the mean error in a band of levels, averaged over the picture."""
    bands = (_averaged(plane, 4) * (_BANDS / 256)).astype(int).ravel()
    return float(abs(np.bincount(bands, _averaged(error, 4).ravel())).sum() / bands.size)
