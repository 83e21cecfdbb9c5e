"""Several small plots laid out as one Plotly figure, since a browser pays for each figure."""

import base64
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import plotly.graph_objects as go

from histlab.lesson.charts.style import COLORS, subscripts

Spec = dict[str, Any]

_GLYPHS = {"solid": "━━", "dash": "╍╍", "dot": "┅┅", "dashdot": "━ ·"}
_ACROSS = {"showgrid": False}
_STRIP = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1" preserveAspectRatio="none">'
    '<linearGradient id="g" {ends}><stop stop-color="rgb({0},{0},{0})"/>'
    '<stop offset="1" stop-color="rgb({1},{1},{1})"/></linearGradient><path d="M0 0h1v1H0z" '
    'fill="url(#g)" stroke="#888" stroke-width="1.5" vector-effect="non-scaling-stroke"/></svg>'
)
# A strip's distance from its plot and its thickness, in pixels.
_STRIP_GAP, _STRIP_THICKNESS = 3, 6
# Room in pixels around each plot for its title, ticks and axis labels.
_LEFT, _RIGHT, _TITLE, _KEY, _BOTTOM = 60, 10, 24, 18, 47


@dataclass
class Plot:
    """One pair of axes. `key` holds (name, colour, dash or glyph) for each series to be named.

    An axis of levels has a "strip": its first and last level, and the level that is white.
    """

    title: str
    x_label: str
    y_label: str
    traces: list[Spec]
    x: Spec = field(default_factory=dict)
    y: Spec = field(default_factory=dict)
    key: list[tuple[str, str, str]] = field(default_factory=list)
    shapes: list[Spec] = field(default_factory=list)
    labels: list[Spec] = field(default_factory=list)
    selectable: bool = False
    # A histogram's are "counts" or "probabilities".
    heights: str = ""


def figure(plots: Sequence[Plot], columns: int, row_height: int, width: int) -> go.Figure:
    """Lay plots out in a grid. `width` is the expected one; the figure stretches to its place."""
    return go.Figure(figure_spec(plots, columns, row_height, width))


def figure_spec(plots: Sequence[Plot], columns: int, row_height: int, width: int) -> Spec:
    """Return `figure` as plain data, since Plotly's validation is slow."""
    rows = math.ceil(len(plots) / columns)
    top = _TITLE + (_KEY if any(plot.key for plot in plots) else 0)
    inner_width = width - _LEFT - _RIGHT
    inner_height = rows * row_height - top - _BOTTOM
    x_gap = (_LEFT + _RIGHT) / inner_width
    y_gap = (top + _BOTTOM) / inner_height

    data: list[Spec] = []
    layout: Spec = {
        "height": rows * row_height,
        "margin": {"l": _LEFT, "r": _RIGHT, "t": top, "b": _BOTTOM, "pad": 0, "autoexpand": False},
        "template": {"layout": {}},
        "showlegend": False,
        "hovermode": "x",
        "barmode": "overlay",
        "dragmode": "select" if any(plot.selectable for plot in plots) else False,
        "selectdirection": "h",
        "annotations": [],
        "images": [],
    }
    for index, plot in enumerate(plots):
        # Plotly names its axes x, x2, x3 and so on.
        suffix = str(index + 1) if index else ""
        row, column = divmod(index, columns)
        across = _span(column, columns, x_gap)
        down = _span(rows - 1 - row, rows, y_gap)
        layout[f"xaxis{suffix}"] = _axis(plot.x_label, across, f"y{suffix}") | _ACROSS | plot.x
        layout[f"yaxis{suffix}"] = _axis(plot.y_label, down, f"x{suffix}") | plot.y
        axes = {"xref": f"x{suffix}", "yref": f"y{suffix}"}
        depths = {
            "x": (down[1] - down[0]) * inner_height,
            "y": (across[1] - across[0]) * inner_width,
        }
        for along, depth in depths.items():
            if strip := layout[f"{along}axis{suffix}"].pop("strip", None):
                layout["images"].append(_strip(along, suffix, depth, *strip))
        # A shape with no y of its own spans the plot's whole height.
        shapes = [_outline(shape, plot.y.get("range", [0, 1])) for shape in plot.shapes]
        data += [
            trace | {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
            for trace in (*plot.traces, *shapes)
        ]
        layout["annotations"] += [{"showarrow": False} | label | axes for label in plot.labels]
        layout["annotations"].append(_heading(plot, suffix, top))
    return {"data": data, "layout": layout}


def _strip(along: str, suffix: str, depth: float, low: float, high: float, white: float) -> Spec:
    """Return a strip that shows each level's grey, to lie just outside the axis `along`.

    `depth` is the plot's size in pixels, the other way.
    """
    across = "y" if along == "x" else "x"
    ends = 'x2="1"' if along == "x" else 'x2="0" y1="1"'
    picture = _STRIP.format(
        *(round(255 * level / max(white, 1)) for level in (low, high)), ends=ends
    )
    return {
        "source": "data:image/svg+xml;base64," + base64.b64encode(picture.encode()).decode(),
        "sizing": "stretch",
        "xanchor": "left",
        "yanchor": "bottom",
        f"{along}ref": along + suffix,
        along: low,
        f"size{along}": high - low,
        f"{across}ref": f"{across}{suffix} domain",
        across: -(_STRIP_GAP + _STRIP_THICKNESS) / depth,
        f"size{across}": _STRIP_THICKNESS / depth,
    }


def _outline(shape: Spec, height: Sequence[float]) -> Spec:
    """Return a box or line as a trace, which Plotly can move without a new layout."""
    x0, x1 = shape["x0"], shape["x1"]
    y0, y1 = shape.get("y0", 0), shape.get("y1", height[1])
    corners = {"x": [x0, x0, x1, x1, x0], "y": [y0, y1, y1, y0, y0]}
    fill = {"fill": "toself", "fillcolor": shape["fillcolor"]} if "fillcolor" in shape else {}
    look = {"type": "scatter", "mode": "lines", "line": shape["line"], "hoverinfo": "skip"}
    return look | corners | fill | {"name": shape.get("name", "")}


def _span(index: int, count: int, gap: float) -> list[float]:
    size = (1 - gap * (count - 1)) / count
    start = index * (size + gap)
    return [start, min(start + size, 1)]


def _axis(label: str, domain: list[float], anchor: str) -> Spec:
    return {
        "title": {"text": subscripts(label), "standoff": 4, "font": {"size": 13}},
        "domain": domain,
        "anchor": anchor,
        "fixedrange": True,
        "automargin": False,
        "zeroline": False,
        "nticks": 6,
        "ticklabelstandoff": 10,  # Room for a strip.
    }


def _heading(plot: Plot, suffix: str, room: int) -> Spec:
    """Return the title with the key beneath it, where it covers no data."""
    key = "  ".join(
        f'<span style="color:{COLORS[color]}">{_GLYPHS.get(look, look)}</span> {name}'
        for name, color, look in plot.key
    )
    return {
        "text": subscripts(f"<b>{plot.title}</b>" + (f"<br>{key}" if key else "")),
        "xref": f"x{suffix} domain",
        "yref": f"y{suffix} domain",
        "x": 0,
        "y": 1,
        "xanchor": "left",
        "yanchor": "top",
        "xshift": -36,
        "yshift": room,
        "align": "left",
        "showarrow": False,
        "font": {"size": 13},
    }
