"""The clicks whose answers a saved lesson holds, since it has no Python to work them out."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import combinations, product
from math import isqrt

import numpy as np

from histlab.lesson.blocks import MOST_CELLS, Panel
from histlab.maths.histogram import Histogram
from histlab.maths.ratios import Integers

MOST_LEVELS = 256
# A pick as the board sends it, and the place on each axis that leads to it.
Click = tuple[dict[str, object], dict[str, int]]


@dataclass(frozen=True)
class LevelTracing:
    """The levels to trace. `luts` lead from r to other axes; `picture` holds each r.

    `traced` is the level on show, which is always among them.
    """

    histogram: Histogram
    picture: Panel | None
    luts: Mapping[str, Integers] = field(default_factory=dict)
    traced: int | None = None

    @property
    def is_complete(self) -> bool:
        return self.histogram.levels <= MOST_LEVELS

    def clicks(self) -> list[Click]:
        used, L = self.histogram.occupied, self.histogram.levels
        # A deeper picture's tables take longer, so it gets fewer: 64 at 12 bits, and 16 at 16.
        levels = [*range(L)] if self.is_complete else _spread(used, isqrt(MOST_LEVELS**3 // L))
        if self.traced is not None:
            levels = sorted({*levels, self.traced})
        in_use = set(used.tolist())

        def places(r: int) -> dict[str, int]:
            # As in the app, a click on s or z leads only to a level that has pixels.
            return {"r": r} | {axis: int(lut[r]) for axis, lut in self.luts.items() if r in in_use}

        return [({"axis": "r", "value": r}, places(r)) for r in levels]

    def in_words(self) -> str:
        if self.is_complete:
            return "Click a pixel, a bar or a row to trace its level."
        return f"A click traces the nearest of the {len(self.clicks())} levels in this file."


@dataclass(frozen=True)
class PixelTracing:
    """The pixels to trace: an even grid, and the `traced` one that is on show."""

    height: int
    width: int
    traced: tuple[int, int]

    @property
    def is_complete(self) -> bool:
        return max(self.height, self.width) <= MOST_CELLS

    def clicks(self) -> list[Click]:
        rows, columns = (_spread(np.arange(side), MOST_CELLS) for side in (self.height, self.width))
        return [
            ({"row": y, "column": x}, {"row": y, "column": x, "pixel": y * self.width + x})
            for y, x in sorted({*product(rows, columns), self.traced})
        ]

    def in_words(self) -> str:
        if self.is_complete:
            return "Click a pixel to trace it."
        return f"A click traces the nearest of the {len(self.clicks())} pixels in this file."


@dataclass(frozen=True)
class GripTracing:
    """Two points of a curve, which are dragged sideways over these `stops`."""

    stops: range
    NAMES = ("grip 0", "grip 1")
    is_complete = True

    def clicks(self) -> list[Click]:
        pairs = (dict(zip(self.NAMES, pair, strict=True)) for pair in combinations(self.stops, 2))
        return [(dict(places), places) for places in pairs]

    def in_words(self) -> str:
        return "Drag the points of the curve."


Tracing = LevelTracing | PixelTracing | GripTracing


def _spread(values: Integers, most: int) -> list[int]:
    """Return the middle one of each of so many equal runs.

    >>> _spread(np.arange(10), 2), _spread(np.arange(3), 5)
    ([2, 7], [0, 1, 2])
    """
    runs = np.array_split(values, min(most, len(values)))
    return [int(run[len(run) // 2]) for run in runs]
