"""Plots of a smooth T: where it breaks a condition, and the family of power laws."""

from functools import cache

import numpy as np

from histlab.lesson.charts.figure import Plot
from histlab.lesson.charts.levels import LEVEL, level_axis
from histlab.lesson.charts.traces import MOST_STEMS, dots, guide, line, no_hover, thinned
from histlab.maths.point import PointTransform, power
from histlab.maths.ratios import Floats, Integers

GAMMAS = (0.1, 0.25, 0.5, 1, 2, 4, 10)


def curve(t: PointTransform, r: int, *, family: bool = False) -> Plot:
    top = t.levels - 1
    x, y = thinned(t.curve)
    plot = Plot(
        "The curve s = T(r)", "old level r", LEVEL["s"], [], level_axis(0, top), level_axis(0, top)
    )
    pad = top / 40
    plot.y["range"] = [min(y.min(), 0) - pad, max(y.max(), top) + pad]
    if family:
        _add_family(plot, top)
    plot.traces.append(line(x, y, "s") | {"meta": {"axis": "r", "curve": True}})
    if t.levels <= MOST_STEMS:
        plot.traces.append(no_hover(dots(x, t.lut, "s", size=6)))
    for name, levels, symbol, glyph in (
        ("falls", t.falling, "triangle-down", "▼"),
        ("flat", t.flat, "square", "■"),
        ("out of range", t.outside, "x", "✖"),
    ):
        if levels.size:
            at = _spaced_out(levels, t.levels)
            plot.traces.append(no_hover(dots(at, t.curve[at], "r", symbol, 7)))
            plot.key.append((name, "r", glyph))
    plot.traces.append(guide([r, r, plot.x["range"][0]], [0, t.lut[r], t.lut[r]]))
    return plot


def _spaced_out(levels: Integers, L: int) -> Integers:
    """Return at most one level in each twentieth of the axis, so that marks stay apart."""
    _, firsts = np.unique(levels * 20 // L, return_index=True)
    return levels[firsts]


def _add_family(plot: Plot, top: int) -> None:
    x, y, labels = _family()
    plot.traces.append(no_hover(line(top * x, top * y, "plain", width=0.7)))
    plot.labels += [
        {"x": top * r, "y": top * s, "text": text, "font": {"size": 11}} for r, s, text in labels
    ]
    plot.key.append(("other γ", "plain", "─"))


@cache
def _family() -> tuple[Floats, Floats, list[tuple[float, float, str]]]:
    """Return the power laws on the unit square, as one line that goes out and back."""
    x = np.linspace(0, 1, 101)
    xs, ys, labels = [], [], []
    for number, gamma in enumerate(GAMMAS):
        y = power(len(x), gamma).curve / (len(x) - 1)
        # On the other diagonal the curves are furthest apart.
        crossing = np.argmax(x + y >= 1)
        labels.append((x[crossing], y[crossing], f"{gamma:g}"))
        direction = 1 if number % 2 == 0 else -1
        xs.append(x[::direction])
        ys.append(y[::direction])
    return np.concatenate(xs), np.concatenate(ys), labels
