"""Plots for the methods that cut a histogram: stretching, bit planes and Otsu's method."""

import numpy as np

from histlab.lesson.charts.figure import Plot
from histlab.lesson.charts.levels import Span, level_axis, transformation, visible
from histlab.lesson.charts.traces import (
    MOST_STEMS,
    dots,
    guide,
    headroom,
    line,
    no_hover,
    thinned,
    vline,
)
from histlab.maths.otsu import Otsu
from histlab.maths.slicing import BitPlane

# More runs of 0 and 1 than this would be drawn as one solid block.
_MOST_RUNS = 16


def cut_at(plot: Plot, name: str, *places: float) -> Plot:
    """Add a named vertical line at each place, and return the plot."""
    plot.shapes += [vline(place) | {"name": name} for place in places]
    plot.key.append((name, "plain", "│"))
    return plot


def between_class_variance(m: Otsu, traced: int | None = None) -> Plot:
    span, variances, k = visible(m.source), m.classes.estimates(), m.threshold
    x, _ = thinned(variances, *span)
    x = np.union1d(x, [k])
    curve = line(x, variances[x], "r") | {"meta": {"axis": "r"}}
    if len(x) <= MOST_STEMS:
        curve |= {"mode": "lines+markers", "marker": {"size": 6}}
    traces = [curve, no_hover(dots([k], [variances[k]], "s", "star", 13)) | {"name": "threshold"}]
    if traced is not None:
        traces.append(guide([traced, traced], [0, variances[traced]]))
    return Plot(
        "How good each split is",
        "split at level k",
        "variance σ_B²(k)",
        traces,
        x=level_axis(*span, m.levels),
        y={"range": [0, headroom(1.05 * variances[k])]},
        key=[("the largest", "s", "★")],
    )


def bit_pattern(plane: BitPlane, r: int, span: Span) -> Plot:
    """Plot a bit plane's T, or only its part around `r` if it changes too often."""
    width = _MOST_RUNS * 2**plane.bit
    is_cut = span[1] - span[0] >= width
    if is_cut:
        start = r // width * width
        span = start, min(start + width, plane.levels) - 1
    plot = transformation(plane.lut, "The curve s = T(r)", r, span)
    plot.y = {"range": [-0.1, 1.1], "dtick": 1}
    if is_cut:
        plot.x_label += " (a part; it repeats)"
    return plot
