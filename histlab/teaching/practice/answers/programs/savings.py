"""What becomes of a grey result's values when a program saves it."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from histlab.maths.pixels import Pixels
from histlab.teaching.practice.answers.programs.methods import Curve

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
    for low in lowest:
        if low < highest:
            yield Saving(_RESCALED, partial(by_imsave, low, highest))
    yield Saving(_SHADED, partial(by_imsave, 0, white or levels - 1))


def by_imsave(low: float, high: float, values: Pixels) -> Pixels:
    """The span from `low` to `high` is cut into 256 equal bins, one for each shade.

    >>> by_imsave(1, 7, np.array([1, 4, 7])).tolist()
    [0, 128, 255]
    """
    shares = (values - np.float64(low)) / (np.float64(high) - np.float64(low))
    return _SHADES.take((shares * 256).astype(np.int64), mode="clip")
