"""Local mean and local σ, with the region that enhancement picks."""

import numpy as np
from numpy.typing import NDArray

from histlab.lesson.charts.figure import Plot, Spec
from histlab.lesson.charts.style import COLORS
from histlab.lesson.charts.traces import dots, headroom, no_hover, translucent
from histlab.maths.ratios import Floats

Pair = tuple[float, float]


def region(
    points: tuple[Floats, Floats], chosen: NDArray[np.bool_], means: Pair, stds: Pair, here: Pair
) -> Plot:
    """Plot the windows' means and σ, the chosen region, and the traced pixel `here`."""
    x, y = (values.round(2) for values in points)
    box = {"x0": means[0], "x1": means[1], "y0": stds[0], "y1": stds[1]}
    look = {"fillcolor": translucent("s", 0.1), "line": {"color": COLORS["s"], "width": 1.5}}
    traces = [
        dots(x[~chosen], y[~chosen], "plain", size=3),
        dots(x[chosen], y[chosen], "s", size=3),
        dots([here[0]], [here[1]], "r", "x", 11),
    ]
    return Plot(
        "The windows, by mean and spread",
        "mean of the window",
        "spread σ",
        [no_hover(trace) for trace in traces],
        x=_axis(*x, *means, here[0]),
        y=_axis(*y, *stds, here[1]),
        key=[("made brighter", "s", "▭"), ("this pixel", "r", "✖")],
        shapes=[box | look],
    )


def _axis(*values: float) -> Spec:
    top = headroom(max(values))
    return {"range": [-top / 50, top]}
