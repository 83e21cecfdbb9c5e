"""Measure how far an answer is from a result, against how far a lossy file moves that result.

The constants were set with `python -m benchmarks.judging`, on the seeds 0 and 1.
"""

from collections.abc import Iterator, Sequence

import cv2
import numpy as np

from histlab.maths.pixels import Pixels

# For each side of block: the levels that are allowed on top of the loss, typically and at worst.
_ALLOWED = {1: (0.6, 6.0), 4: (0.4, 2.0), 16: (0.35, 1.0)}
_TYPICAL_MARGIN, _WORST_MARGIN = 1.2, 2.3
_ALLOWED_BIAS, _MOST_BIAS_OF_DECODERS = 0.35, 0.3
# An error is compared with the worst loss within about so many pixels.
_REACH = 12
# Y, and a fifth of R − G and of B − G, which a lossy file keeps far less well.
_MOSTLY_BRIGHTNESS = np.array([[0.299, 0.587, 0.114], [0.2, -0.2, 0], [0, -0.2, 0.2]])
_BANDS, _BLOCKS_A_BAND = 16, 64


def gap(made: Pixels, given: Pixels) -> float:
    """Return a mean squared difference, for ranking results. Averaging hides most of the loss."""
    error = _minus(made, given)
    if error.ndim == 3:
        error = cv2.transform(error, _MOSTLY_BRIGHTNESS)
    return _rms(_averaged(error, 8)) ** 2 + (_rms(error) / 8) ** 2


def drift(made: Pixels, given: Pixels, side: int) -> float:
    """Return the average difference between the means of two pictures' blocks."""
    return float(abs(_averaged(_minus(made, given), side)).mean())


def ratios(
    answer: Pixels, made: Pixels, saved: Pixels, damaged: Pixels, strict: bool = False
) -> Iterator[float]:
    """Yield the answer's distances from `made`, where 1 is the most that the loss explains.

    `saved` is `made` after saving, and `damaged` is `made` after every loss. The brightness, and
    each of two colour differences, is measured in three ways:
    1. the typical error of pixels and of blocks, which shows a blur or another method;
    2. the worst such error, which shows a small patch that is far out;
    3. the mean error at each brightness, which shows a T that is slightly wrong.

    If `strict`, an error is compared only with the loss around it, and another decoder is allowed
    for only as far as the answer shows its noise all over.
    """
    level = max(int(made.max()), 1) / 255
    for planes in zip(*map(_planes, (answer, made, saved, damaged)), strict=True):
        yours, ours, after_saving, after_loss = planes
        errors = [_minus(it, ours) for it in (yours, after_saving, after_loss)]
        share = _share_of_decoding(*errors) if strict else 1
        for side, (typical, worst) in _ALLOWED.items():
            error, by_saving, by_all = (abs(_averaged(it, side)) for it in errors)
            loss = max(_rms(by_saving), share * _rms(by_all))
            yield _rms(error) / (_TYPICAL_MARGIN * loss + typical * level)
            around = np.ones((2 * -(-_REACH // side) + 1,) * 2, np.uint8)
            nearby = cv2.dilate(np.maximum(by_saving, share * by_all), around)
            nearby = nearby if strict else nearby.max() + worst * level / 2
            yield float((error / (_WORST_MARGIN * nearby + loss + worst * level)).max())
        bias, by_decoders = (_bias(_minus(it, after_saving), ours) for it in (yours, after_loss))
        by_decoders = min(by_decoders, _MOST_BIAS_OF_DECODERS) if strict else by_decoders
        by_chance = 3 * _rms(errors[2]) / ours.size**0.5
        yield bias / (by_decoders + by_chance + _ALLOWED_BIAS * level)


def _share_of_decoding(error: Pixels, by_saving: Pixels, by_all: Pixels) -> float:
    """Return how much of another decoder's noise the answer has, with room to spare, up to 1."""
    seen, least, most = (float(abs(it).mean()) ** 2 for it in (error, by_saving, by_all))
    return min(1.0, 2 * (max(seen - least, 0) / max(most - least, 1e-9)) ** 0.5)


def _planes(pixels: Pixels) -> Sequence[Pixels]:
    """Return Y, Cr and Cb, since lossy files keep colour less well than brightness."""
    return [pixels] if pixels.ndim == 2 else cv2.split(cv2.cvtColor(pixels, cv2.COLOR_RGB2YCrCb))


def _minus(one: Pixels, other: Pixels) -> Pixels:
    return np.asarray(np.subtract(one, other, dtype=np.float32, order="C"))


def _averaged(values: Pixels, side: int) -> Pixels:
    size = max(1, values.shape[1] // side), max(1, values.shape[0] // side)
    return cv2.resize(values, size, interpolation=cv2.INTER_AREA)


def _rms(values: Pixels) -> float:
    return float(cv2.norm(values) / values.size**0.5)


def _bias(error: Pixels, plane: Pixels) -> float:
    """Return the size of the mean error in a band of levels, averaged over the picture."""
    levels = _averaged(plane, 4).ravel().astype(float)
    bands = (levels * min(_BANDS, levels.size // _BLOCKS_A_BAND) / 256).astype(int)
    return float(abs(np.bincount(bands, _averaged(error, 4).ravel())).sum() / bands.size)
