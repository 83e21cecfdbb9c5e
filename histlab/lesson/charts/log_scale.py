"""Histograms on a log scale, which shows a few pixels beside a great many.

Plotly's own log axis has no place for an empty level, so stalks and filled areas would break.
Here the heights are logarithms, and the axis is labelled with the values that they stand for.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from histlab.lesson.charts.figure import Plot, Spec

_MOST_DECADES = 9
_MOST_TICKS = 5
# The smallest value stands this far above the axis, in decades, so that it differs from none.
_FOOT = 0.5


def on_log_scale(plots: Sequence[Plot]) -> list[Plot]:
    """Return the plots with one log scale for counts, and one for probabilities."""
    redrawn = list(plots)
    for kind in ("counts", "probabilities"):
        alike = [k for k, plot in enumerate(plots) if plot.heights == kind]
        if not alike:
            continue
        heights = np.concatenate([trace["y"] for k in alike for trace in plots[k].traces])
        highest = math.ceil(math.log10(1.05 * heights.max()))
        lowest = 0 if kind == "counts" else math.floor(math.log10(heights[heights > 0].min()))
        for k in alike:
            redrawn[k] = _redrawn(plots[k], max(lowest, highest - _MOST_DECADES), highest)
    return redrawn


def _redrawn(plot: Plot, lowest: int, highest: int) -> Plot:
    """Return the plot on an axis between these powers of ten."""

    def height(values: ArrayLike) -> list[float]:
        with np.errstate(divide="ignore"):
            return list(np.maximum(np.log10(values) - lowest + _FOOT, 0).tolist())

    def moved(trace: Spec) -> Spec:
        shown = {"customdata": trace["y"], "hovertemplate": "%{customdata:,.6~g}<extra></extra>"}
        return trace | {"y": height(trace["y"])} | (shown if trace.get("hovertemplate") else {})

    def placed(mark: Spec) -> Spec:
        return mark | {key: height([mark[key]])[0] for key in ("y", "y0", "y1") if key in mark}

    powers = range(highest, lowest - 1, -math.ceil((highest - lowest + 1) / _MOST_TICKS))
    axis = {
        "range": [0, highest - lowest + _FOOT + 0.1],
        "tickvals": [power - lowest + _FOOT for power in powers],
        "ticktext": [
            f"{10.0**power:g}" if -3 <= power <= 3 else f"10<sup>{power}</sup>" for power in powers
        ],
    }
    return replace(
        plot,
        y_label=f"{plot.y_label} (log)",
        traces=[moved(trace) for trace in plot.traces],
        y=axis,
        shapes=[placed(shape) for shape in plot.shapes],
        # A label with an arrow tells of a bar that is cut off, and here none is.
        labels=[placed(label) for label in plot.labels if not label["text"].startswith("↑")],
    )
