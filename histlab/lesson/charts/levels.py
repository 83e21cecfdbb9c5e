"""Plots over the levels 0 … L − 1: histograms, CDFs and transformations."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from histlab.lesson.charts.figure import Plot, Spec
from histlab.lesson.charts.traces import (
    DASHES,
    MOST_STEMS,
    area,
    band,
    dots,
    guide,
    headroom,
    letters,
    line,
    no_hover,
    stems,
    thinned,
)
from histlab.maths.histogram import Histogram, bin_edges
from histlab.maths.inverses import LAWS
from histlab.maths.matching import Matching
from histlab.maths.ratios import Floats

Span = tuple[int, int]
LEVEL = {"r": "level r", "s": "new level s", "z": "matched level z"}
MOST_BARS = 256


def level_axis(low: int, high: int, levels: int | None = None) -> Spec:
    """Return an axis over these levels. `high` is white, unless there are more `levels`."""
    pad = max(0.6, (high - low) / 60)
    axis: Spec = {"range": [low - pad, high + pad], "tickformat": "d", "tickangle": 0}
    axis["strip"] = low, high, high if levels is None else levels - 1
    if high - low < 10:
        return axis | {"dtick": 1}
    size = high - low + 1
    inner = [size // 2] if high > 999 else [size * k // 4 for k in (1, 2, 3)]
    return axis | {"tickvals": [low, *(low + k for k in inner), high]}


def visible(h: Histogram) -> Span:
    """Return the levels to draw: all, unless those in use would be one thin spike."""
    low, high = int(h.occupied[0]), int(h.occupied[-1])
    if h.levels > MOST_BARS and high - low < h.levels // 8:
        return low, high
    return 0, h.levels - 1


def around(low: int, high: int, levels: int) -> Span:
    """Return a span around these levels, in steps, so it holds still as a slider moves.

    >>> around(101, 109, 256), around(101, 150, 256), around(3, 250, 256)
    ((100, 112), (96, 160), (0, 255))
    """
    step = 2 ** max((high - low).bit_length() - 2, 1)
    below = (low - 1) // step * step
    above = (high // step + 1) * step
    return max(below, 0), min(above, levels - 1)


def _bars(
    h: Histogram, span: Span, pdf: bool, most: int = MOST_BARS
) -> tuple[NDArray[Any], Floats, int]:
    """Return the bars' positions and heights, and how many levels each holds."""
    heights = h.p.floats() if pdf or h.counts is None else h.counts.astype(float)
    low, high = span
    width = math.ceil((high - low + 1) / most)
    starts = np.arange(low, high + 1, width, dtype=np.int64)
    return starts + width // 2, np.add.reduceat(heights[: high + 1], starts), width


def _per_bar(label: str, width: int) -> str:
    return f"{label} per {width} levels" if width > 1 else label


def _heights(h: Histogram, pdf: bool) -> str:
    return "probabilities" if pdf or h.counts is None else "counts"


def histogram(
    h: Histogram,
    variable: str,
    title: str,
    *,
    pdf: bool = False,
    lit: Span | None = None,
    span: Span | None = None,
    growing: bool = False,
) -> Plot:
    """Plot the counts, or the probabilities if `pdf` is set or there are no counts.

    A `growing` one, such as a window's, gets more room, or its axis would jump at every size.
    """
    span = span or visible(h)
    x, y, width = _bars(h, span, pdf)
    trace = stems(x, y, variable) if len(x) <= MOST_STEMS else area(x, y, variable, shape="hvh")
    x_label = LEVEL[variable] + ("" if span == (0, h.levels - 1) else " (those in use)")
    y_label = "share of pixels" if pdf or h.counts is None else "pixels"
    return Plot(
        title,
        x_label,
        _per_bar(y_label, width),
        [trace | {"meta": {"axis": variable}}],
        x=level_axis(*span, h.levels),
        y={"range": [0, headroom(y.max(), 3 if growing else 8)]},
        heights=_heights(h, pdf),
        shapes=[band(*lit)] if lit else [],
    )


def binned(h: Histogram, bins: int, title: str, *, pdf: bool, lit: Span | None) -> Plot:
    """Plot the histogram in equal bins, over an axis of levels."""
    if bins == h.levels:
        return histogram(h, "r", title, pdf=pdf, lit=lit)
    _, y, _ = _bars(h.binned(bins), (0, bins - 1), pdf)
    edges = bin_edges(h.levels, bins) - 0.5  # A bar starts half a level before its first.
    left, right = edges[:-1], edges[1:]
    ground = np.zeros(len(y))
    corners_x = np.column_stack([left, left, right, right])
    corners_y = np.column_stack([ground, y, y, ground])
    outline = area(corners_x.ravel(), corners_y.ravel(), "r")
    centres = dots((left + right) / 2, y, "r", size=1) | {"meta": {"axis": "r"}}
    return Plot(
        title,
        LEVEL["r"],
        "share per bin" if pdf or h.counts is None else "pixels per bin",
        [no_hover(outline), centres],
        x=level_axis(0, h.levels - 1),
        y={"range": [0, headroom(y.max())]},
        heights=_heights(h, pdf),
        shapes=[band(*lit)] if lit else [],
    )


def before_after(
    h: Histogram, output: Histogram, r: int, s: int, span: Span | None = None
) -> list[Plot]:
    """Return the two histograms on one scale, with r lit in the first and s in the second."""
    before = histogram(h, "r", "Before", lit=(r, r), span=span)
    return same_scale(before, histogram(output, "s", "After", lit=(int(s), int(s)), span=span))


def same_scale(*plots: Plot) -> list[Plot]:
    """Give before and after one vertical scale, so that heights can be compared by eye."""
    top = max(plot.y["range"][1] for plot in plots)
    for plot in plots:
        plot.y["range"] = [0, top]
    return list(plots)


def cut_off(plot: Plot, top: float) -> Plot:
    """End the axis below one towering bar, so that the rest can be seen, and say how tall it is."""
    x, y = plot.traces[0]["x"], plot.traces[0]["y"]
    plot.y["range"] = [0, top]
    if max(y) > top:
        label = {"x": x[int(np.argmax(y))], "y": top, "xanchor": "left", "yanchor": "top"}
        plot.labels.append(label | {"text": f"↑ {max(y):.2f}", "xshift": 2})
    return plot


def cdf(h: Histogram, variable: str, title: str, lit: Span | None = None) -> Plot:
    """Plot the CDF, over the straight line that a flat histogram's would follow."""
    span = visible(h)
    flat = no_hover(line(span, [(level + 1) / h.levels for level in span], "plain", dash="dash"))
    return Plot(
        title,
        LEVEL[variable],
        "running share",
        [staircase(h.c.floats(), variable, span) | {"meta": {"axis": variable}}, flat],
        x=level_axis(*span, h.levels),
        y={"range": [0, 1.05]},
        key=[("if bars were equal", "plain", "dash")],
        shapes=[band(*lit)] if lit else [],
    )


def staircase(
    values: NDArray[Any], color: str, span: Span | None = None, dash: str = "solid"
) -> Spec:
    low, high = span or (0, len(values) - 1)
    x, y = thinned(values, low, high)
    dotted = {"mode": "lines+markers", "marker": {"size": 6}} if len(x) <= MOST_STEMS else {}
    return line(x, y, color, shape="hv", dash=dash) | dotted


def transformation(
    lut: NDArray[Any], title: str, r: int | None = None, span: Span | None = None, to: str = "s"
) -> Plot:
    """Plot the staircase T(r), with the path from `r` up to it and across."""
    span = span or (0, len(lut) - 1)
    highest = max(len(lut) - 1, int(lut.max()))  # An output range may pass L − 1.
    x_axis = level_axis(*span, len(lut))
    traces = [staircase(lut, to, span) | {"meta": {"axis": "r"}}]
    if r is not None:
        traces.append(guide([r, r, x_axis["range"][0]], [0, lut[r], lut[r]]))
    return Plot(title, "old level r", LEVEL[to], traces, x=x_axis, y=level_axis(0, highest))


def curves(title: str, named: dict[str, NDArray[Any]]) -> Plot:
    """Plot up to four transformations, each with its own dash and colour."""
    colors = "RGB" if list(named) == list("RGB") else ("s", "z", "mark", "r")
    looks = list(zip(named, colors, DASHES, strict=False))
    top = len(next(iter(named.values()))) - 1
    traces = [staircase(named[name], color, dash=dash) for name, color, dash in looks]
    axis = level_axis(0, top)
    return Plot(title, "old level", "new level", traces, axis, axis, looks)


def matching_path(m: Matching, r: int) -> Plot:
    """Plot T and G, with the path up from r to T, across to G, and down to z."""
    s, g = m.s.floats(), m.g.floats()
    z = int(m.lut[r])
    top = m.levels - 1
    sides = ["top left", "top right"] if r <= z else ["top right", "top left"]
    by_law = m.inverse in LAWS  # Then `s` and `g` are the two CDFs.
    of_r, of_z = ("input", "target") if by_law else ("T (input)", "G (target)")
    return Plot(
        "The path r → CDF → z" if by_law else "The path r → s → z",
        "level r or z",
        "running share" if by_law else "equalized level s",
        [
            staircase(s, "s") | {"meta": {"axis": "r"}},
            staircase(g, "z", dash="dash") | {"name": "G"},
            guide([r, r, z, z], [0, s[r], s[r], 0]) | {"name": "path"},
            letters([r, z], [0, 0], ["r", "z"], sides) | {"name": "path"},
        ],
        x=level_axis(0, top),
        y={"range": [-0.08, 1.08]} if by_law else level_axis(0, max(top, math.ceil(s[-1]))),
        key=[(of_r, "s", "solid"), (of_z, "z", "dash")],
    )


def against_target(actual: Histogram, target: Histogram, lit: Span | None = None) -> Plot:
    """Plot the actual histogram, with the target drawn over it."""
    plot = histogram(actual, "z", "Target and result", pdf=True, lit=lit)
    for mark in (*plot.traces, *plot.shapes):
        mark["name"] = "actual"
    x, y, _ = _bars(target, visible(actual), pdf=True)
    if len(x) <= MOST_STEMS:
        plot.traces.append(dots(x, y, "plain", "diamond-open", 12))
        look = "◇"
    else:
        plot.traces.append(line(x, y, "plain", dash="dash"))
        look = "dash"
    plot.key = [("target", "plain", look), ("result", "z", "●")]
    plot.y["range"][1] = max(plot.y["range"][1], headroom(y.max()))
    return plot


def channels(histograms: Sequence[Histogram], title: str) -> Plot:
    """Plot the R, G and B histograms of one picture."""
    span = (0, histograms[0].levels - 1)
    looks = list(zip("RGB", "RGB", DASHES, strict=False))
    # Three combs of 256 teeth on one chart cannot be told apart.
    bars = [_bars(h, span, pdf=False, most=64) for h in histograms]
    traces = [
        line(x, y, color, dash=dash, width=1.8)
        for (x, y, _), (_, color, dash) in zip(bars, looks, strict=True)
    ]
    _, _, width = bars[0]
    y_label = _per_bar("pixels", width)
    y_axis = {"range": [0, headroom(max(y.max() for _, y, _ in bars))]}
    return Plot(title, "level", y_label, traces, level_axis(*span), y_axis, looks, heights="counts")
