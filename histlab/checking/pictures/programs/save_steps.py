"""Change a grey result's values as programs do when they save it."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from histlab.checking.pictures.programs.methods import Curve
from histlab.checking.tables.mistakes import BYTE
from histlab.maths.pixels import Pixels

_IMSAVE = "it is saved by Matplotlib's imsave"
_RESCALED = f"{_IMSAVE}, which stretches it from black to white"
_SHADED = f"{_IMSAVE}, whose grey scale lowers some levels by 1"
# Matplotlib's "gray". Its floats are cut to bytes, so some shades come out one too low.
_SHADES = (np.linspace(0, 1, 256) * 255).astype(np.uint8)


class SaveStep(NamedTuple):
    words: str
    apply: Curve


UNALTERED = SaveStep("", np.asarray)


def save_steps(
    lowest: Iterable[float], highest: float, float_max: int | None, levels: int
) -> Iterator[SaveStep]:
    """Yield the possible save steps for a result that runs from one of `lowest` to `highest`."""
    if float_max is None:
        yield UNALTERED
    if levels != BYTE and (float_max is None or levels > BYTE):
        yield from into_bytes(float_max or levels - 1, is_whole=float_max is None)
    for low in lowest:
        if low < highest:
            yield SaveStep(_RESCALED, partial(by_imsave, low, highest))
    yield SaveStep(_SHADED, partial(by_imsave, 0, float_max or levels - 1))


def into_bytes(top: int, is_whole: bool) -> Iterator[SaveStep]:
    """Yield the steps that scale 0 … `top` to 8 bits, as programs do to show a picture."""
    words = "the levels are scaled to run from 0 to 255"
    yield SaveStep(words, lambda values: np.floor(values / top * 255 + 0.5).astype(np.int64))
    yield SaveStep(words, lambda values: (values / top * 255).astype(np.int64))
    if is_whole:
        for factor in dict.fromkeys([255 // top, BYTE // (top + 1)]):
            if factor > 1:
                yield SaveStep(f"each level is multiplied by {factor}", partial(_times, factor))
        if top > 255:
            yield SaveStep(words, lambda values: _times(BYTE, values) // (top + 1))


def _times(factor: int, values: Pixels) -> Pixels:
    return values.astype(np.int64) * factor


def by_imsave(low: float, high: float, values: Pixels) -> Pixels:
    """Return the shades that Matplotlib's imsave writes: 256 equal bins from `low` to `high`.

    >>> by_imsave(1, 7, np.array([1, 4, 7])).tolist()
    [0, 128, 255]
    """
    shares = (values - np.float64(low)) / (np.float64(high) - np.float64(low))
    return _SHADES.take((shares * 256).astype(np.int64), mode="clip")
