"""What becomes of a grey result's values when a program saves it."""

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


class Saving(NamedTuple):
    words: str
    apply: Curve


AS_IT_IS = Saving("", np.asarray)


def savings(
    lowest: Iterable[float], highest: float, white: int | None, levels: int
) -> Iterator[Saving]:
    """For a result that runs from one of `lowest` to `highest`. Floats have a `white`."""
    if white is None:
        yield AS_IT_IS
    if levels != BYTE and (white is None or levels > BYTE):
        yield from _into_bytes(white or levels - 1, is_whole=white is None)
    for low in lowest:
        if low < highest:
            yield Saving(_RESCALED, partial(by_imsave, low, highest))
    yield Saving(_SHADED, partial(by_imsave, 0, white or levels - 1))


def _into_bytes(top: int, is_whole: bool) -> Iterator[Saving]:
    """A picture with few levels must be brightened to be seen, and a deep one is often cut."""
    words = "the levels are scaled to run from 0 to 255"
    yield Saving(words, lambda values: np.floor(values / top * 255 + 0.5).astype(np.int64))
    yield Saving(words, lambda values: (values / top * 255).astype(np.int64))
    if is_whole:
        for factor in dict.fromkeys([255 // top, BYTE // (top + 1)]):
            if factor > 1:
                yield Saving(f"each level is multiplied by {factor}", partial(_times, factor))
        if top > 255:
            yield Saving(words, lambda values: _times(BYTE, values) // (top + 1))


def _times(factor: int, values: Pixels) -> Pixels:
    return values.astype(np.int64) * factor


def by_imsave(low: float, high: float, values: Pixels) -> Pixels:
    """The span from `low` to `high` is cut into 256 equal bins, one for each shade.

    >>> by_imsave(1, 7, np.array([1, 4, 7])).tolist()
    [0, 128, 255]
    """
    shares = (values - np.float64(low)) / (np.float64(high) - np.float64(low))
    return _SHADES.take((shares * 256).astype(np.int64), mode="clip")
