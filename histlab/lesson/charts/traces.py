"""The marks that plots are made of."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from histlab.lesson.charts.figure import Spec
from histlab.lesson.charts.style import COLORS
from histlab.maths.ratios import Floats

MOST_STEMS = 32
MOST_POINTS = 512
DASHES = ("solid", "dash", "dot", "dashdot")


def line(x: ArrayLike, y: ArrayLike, color: str, **style: Any) -> Spec:
    """Return a curve. `style` is Plotly's for a line: dash, shape, width."""
    return {
        "type": "scatter",
        "mode": "lines",
        "x": np.asarray(x).tolist(),
        "y": np.asarray(y).tolist(),
        "line": {"color": COLORS[color], "width": 2, **style},
        "hovertemplate": "%{y:,.6~g}<extra></extra>",
    }


def area(x: ArrayLike, y: ArrayLike, color: str, **style: Any) -> Spec:
    filled = {"fill": "tozeroy", "fillcolor": translucent(color, 0.45)}
    return line(x, y, color, width=1, **style) | filled


def dots(x: ArrayLike, y: ArrayLike, color: str, symbol: str = "circle", size: int = 8) -> Spec:
    marker = {"color": COLORS[color], "symbol": symbol, "size": size}
    return line(x, y, color) | {"mode": "markers", "marker": marker, "cliponaxis": False}


def stems(x: NDArray[Any], y: Floats, color: str) -> Spec:
    """Return a stem plot, as the textbook draws a histogram. The stems are error bars."""
    stalks = {"type": "percent", "symmetric": False, "value": 0, "valueminus": 100}
    return dots(x, y, color) | {
        "error_y": stalks | {"width": 0, "thickness": 2.5, "color": COLORS[color]}
    }


def guide(x: ArrayLike, y: ArrayLike) -> Spec:
    """Return the dotted path that follows one level through a chart."""
    marker = {"symbol": "diamond", "size": 7}
    return no_hover(line(x, y, "mark", dash="dot") | {"mode": "lines+markers", "marker": marker})


def letters(x: ArrayLike, y: ArrayLike, text: list[str], sides: list[str]) -> Spec:
    """Return labels for points. `sides` are Plotly's, such as "top left"."""
    # Plotly leaves room for a marker only where there is one, however clear.
    written: Spec = {"mode": "markers+text", "marker": {"size": 10, "opacity": 0}}
    written |= {"text": text, "textposition": sides, "cliponaxis": False}
    return no_hover(line(x, y, "plain") | written)


def no_hover(trace: Spec) -> Spec:
    return trace | {"hoverinfo": "skip", "hovertemplate": None}


def band(low: float, high: float, color: str = "mark") -> Spec:
    """Return a shaded range of levels, outlined so that a single level of 256 still shows."""
    return {
        "x0": low - 0.5,
        "x1": high + 0.5,
        "fillcolor": translucent(color, 0.16),
        "line": {"color": COLORS[color], "width": 1, "dash": "dot"},
    }


def vline(x: float) -> Spec:
    return {"x0": x, "x1": x, "line": {"color": COLORS["plain"], "width": 2}}


def translucent(color: str, alpha: float) -> str:
    red, green, blue = bytes.fromhex(COLORS[color][1:])
    return f"rgba({red},{green},{blue},{alpha})"


def headroom(highest: float, steps: int = 8) -> float:
    """Return where an axis ends above this value. It holds still while a slider moves.

    It has only so many `steps` to each power of ten.

    >>> [round(headroom(value), 2) for value in (0.2, 0.22, 0.25, 1023)]
    [0.24, 0.24, 0.32, 1333.52]
    """
    power = math.log10(1.05 * highest) if highest > 0 else 0
    return float(10 ** (math.ceil(steps * power) / steps))


def thinned(y: Floats, low: int = 0, high: int | None = None) -> tuple[NDArray[Any], Floats]:
    """Return at most `MOST_POINTS` of the levels from `low` to `high`, and their values."""
    high = len(y) - 1 if high is None else high
    x = np.linspace(low, high, min(high - low + 1, MOST_POINTS)).round().astype(np.int64)
    return x, y[x]
