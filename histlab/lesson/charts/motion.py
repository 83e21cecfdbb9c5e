"""Where each bar of a histogram goes as its levels are mapped. The board only moves it there."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from histlab.lesson.charts.figure import Plot
from histlab.lesson.charts.levels import LEVEL, MOST_BARS, level_axis
from histlab.lesson.charts.traces import MOST_STEMS, headroom, line, no_hover, translucent
from histlab.maths.histogram import Histogram

_TITLES = {
    "r": "One bar for each input level r",
    "s": "At s = T(r): bars can merge, but never split",
    "z": "At z: bars can merge, but never split",
}


@dataclass(frozen=True)
class Stop:
    """Each bar's level and the height of its foot, which is above 0 if it stands on another.

    The plot has three empty traces: for the bars at the start, and for odd and even bars now.
    """

    variable: str
    levels: list[float]
    feet: list[float]
    plot: Plot


@dataclass(frozen=True)
class Motion:
    heights: list[float]
    width: float
    stops: Sequence[Stop]


def motion(h: Histogram, **luts: ArrayLike) -> Motion | None:
    """Return the bars' moves through each look-up table, or None if there are too many.

    >>> motion(Histogram([2, 0, 3, 1]), s=[1, 1, 3, 3]).stops[1].feet
    [0.0, 0.0, 3.0]
    """
    used = h.occupied
    if len(used) > MOST_BARS:
        return None
    heights = (h.p.floats() if h.counts is None else h.counts.astype(float))[used].tolist()
    places = {"r": used.tolist()}
    places |= {variable: np.asarray(lut)[used].tolist() for variable, lut in luts.items()}
    feet = {variable: _stacked(levels, heights) for variable, levels in places.items()}
    tallest = max(np.add(each, heights).max() for each in feet.values())
    last = int(np.ceil(max(h.levels - 1, *map(max, places.values()))))

    def plot(variable: str) -> Plot:
        shades = ("plain", 0.2), (variable, 0.95), (variable, 0.55)
        traces = [
            no_hover(line([], [], color, width=0))
            | {"fill": "toself", "fillcolor": translucent(color, alpha)}
            for color, alpha in shades
        ]
        y_label = "share of pixels" if h.counts is None else "pixels"
        y = {"range": [0, headroom(tallest)]}
        return Plot(_TITLES[variable], LEVEL[variable], y_label, traces, level_axis(0, last), y)

    stops = [Stop(name, levels, feet[name], plot(name)) for name, levels in places.items()]
    return Motion(heights, 0.6 if last < MOST_STEMS else (last + 1) / min(last + 1, 300), stops)


def _stacked(levels: Sequence[float], heights: Sequence[float]) -> list[float]:
    piles: dict[float, float] = defaultdict(float)
    feet = []
    for level, height in zip(levels, heights, strict=True):
        feet.append(piles[level])
        piles[level] += height
    return feet
