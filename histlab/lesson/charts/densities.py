"""Plots of densities, and of the curves that carry one to another."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from histlab.lesson.charts.figure import Plot, Spec
from histlab.lesson.charts.levels import LEVEL, staircase
from histlab.lesson.charts.traces import area, guide, headroom, line, no_hover, thinned
from histlab.maths.ratios import Floats

Curve = Callable[[ArrayLike], Floats]
Strip = tuple[float, float]

_POINTS = 161


def density(p: Curve, top: int, variable: str, title: str, strip: Strip) -> Plot:
    """Plot the density, with the area over `strip` shaded."""
    x = np.linspace(0, top, _POINTS)
    under = np.linspace(*strip, 21)
    y = p(x)
    traces = [line(x, y, variable), no_hover(area(under, p(under), "mark"))]
    y_axis = {"range": [0, headroom(y.max())]}
    return Plot(title, LEVEL[variable], f"density p_{variable}", traces, _axis(top), y_axis)


def mapping_plot(T: Curve, G: Curve | None, top: int, r: Strip, out: Strip) -> Plot:
    """Plot T, and G if there is one, with the paths of a strip's two edges."""
    x = np.linspace(0, top, _POINTS)
    traces = [line(x, T(x), "s")]
    edges = zip(r, T(r).tolist(), out, strict=True)
    if G is None:
        traces += [guide([start, start, 0], [0, s, s]) for start, s, _ in edges]
        return Plot("The curve s = T(r)", LEVEL["r"], LEVEL["s"], traces, _axis(top), _axis(top))
    traces.append(line(x, G(x), "z", dash="dash"))
    traces += [guide([start, start, end, end], [0, s, s, 0]) for start, s, end in edges]
    key = [("T (input)", "s", "solid"), ("G (target)", "z", "dash")]
    labels = "level r or z", "equalized level s"
    return Plot("The path r → s → z", *labels, traces, _axis(top), _axis(top), key)


def convergence(discrete: Floats, continuous: Floats, variable: str) -> Plot:
    """Plot a look-up table over the curve that it approaches."""
    top = len(discrete) - 1
    traces = [line(*thinned(continuous), "plain", dash="dash"), staircase(discrete, variable)]
    key = [("whole levels", variable, "solid"), ("in theory", "plain", "dash")]
    title = f"The mapping at L = {top + 1:,}"
    return Plot(title, LEVEL["r"], LEVEL[variable], traces, _axis(top), _axis(top), key)


def _axis(top: int) -> Spec:
    return {"range": [-top / 50, top * 1.02], "strip": (0, top, top)}
