"""Histograms, mappings, pictures and verdicts as a notebook shows them: HTML and Plotly figures.

The HTML has its styles inline and no script, so it survives in a saved notebook.
"""

import base64
import html
import math
from typing import Any

import numpy as np

from histlab.checking.tables.check import Verdict
from histlab.io.png import encode_png
from histlab.lesson.blocks import MOST_CELLS, Panel, Pictures, preview_step
from histlab.lesson.charts import levels as plots
from histlab.lesson.charts.figure import Plot, figure
from histlab.lesson.charts.splits import between_class_variance, bit_pattern, cut_at
from histlab.lesson.charts.style import COLORS
from histlab.lesson.tables import PAGE_ROWS, Column, Table, places_for
from histlab.lesson.wording import RULE_WORDING
from histlab.lesson.worked_tables import otsu_columns
from histlab.maths.display import figure_of, html_of
from histlab.maths.equalization import Equalization
from histlab.maths.histogram import Histogram
from histlab.maths.mapping import Mapping, Transform
from histlab.maths.matching import Matching
from histlab.maths.otsu import Otsu
from histlab.maths.pixels import Picture
from histlab.maths.ratios import Ratios, counting_numbers
from histlab.maths.slicing import BitPlane
from histlab.render.drawing import matrices_html

_BARS_WIDTH, _BARS_HEIGHT = 384, 72
# Columns on the scale of levels, which tables give to two places.
_SCALED = ("scaled", "T(r_k)", "G(z_q)", "s_k")


@html_of.register
def _histogram_html(h: Histogram) -> str:
    held = "probabilities" if h.total is None else f"{h.total:,} pixels"
    spread = f"mean {float(h.mean):,.2f}, σ {math.sqrt(h.variance):,.2f}"
    counts = {} if h.counts is None else {"n_k": Ratios(h.counts)}
    columns = {"r_k": Ratios(counting_numbers(h.levels)), **counts, "p_r(r_k)": h.p, "c_k": h.c}
    heading = f"Histogram of {held} on {h.levels:,} levels: {spread}"
    return _card(heading, _bars(h) + _table(columns, h), h.notes)


@html_of.register
def _transform_html(T: Transform) -> str:
    columns = {"r_k": Ratios(counting_numbers(T.levels)), "s_k": Ratios(T.lut)}
    return _card(f"s = T(r) on {T.levels:,} levels", _table(columns))


@html_of.register
def _mapping_html(m: Mapping) -> str:
    heading, columns = f"{type(m).__name__} on {m.levels:,} levels", m.columns
    if isinstance(m, Equalization | Matching):
        heading += f", rule “{m.rule}”"
    if isinstance(m, Matching):
        heading += f", inverse “{m.inverse}”"
        whole_g = RULE_WORDING[m.rule].whole_g
        columns = {name.replace("rounded G", whole_g): it for name, it in columns.items()}
    return _card(heading, _table(columns, m.source), m.notes)


@html_of.register
def _otsu_html(m: Otsu) -> str:
    heading = f"Otsu's threshold is k = {m.threshold:,}, and k + 1 is the first white level"
    return _card(heading, _rows(otsu_columns(m), m.source), m.notes)


@html_of.register
def _picture_html(picture: Picture) -> str:
    pixels, shades = picture.pixels, (0, picture.levels - 1)
    rows, columns = pixels.shape[:2]
    heading = f"Picture of {rows:,} rows × {columns:,} columns on {picture.levels:,} levels"
    if pixels.ndim == 2 and max(rows, columns) <= MOST_CELLS:
        matrix = Pictures([Panel.of("", pixels, shades)], pixels.shape, clickable=False)
        return _card(heading, matrices_html(matrix), picture.notes)
    step = preview_step(pixels.shape)
    png = base64.b64encode(encode_png(pixels[::step, ::step], picture.levels)).decode()
    style = "min-width:96px;max-width:480px;image-rendering:pixelated"
    image = f'<img alt="{heading}" style="{style}" src="data:image/png;base64,{png}">'
    preview = (f"A preview, of one pixel in {step} each way.",) if step > 1 else ()
    return _card(heading, image, (*picture.notes, *preview))


@html_of.register
def _verdict_html(verdict: Verdict) -> str:
    if verdict.correct:
        heading = "✓ Right"
    elif verdict.accepted:
        heading = "✓ Right under another convention"
    else:
        heading = "✗ Not right" if verdict.sure else "? Not confirmed"
    return _card(heading, f"<p>{html.escape(verdict.message)}</p>")


@figure_of.register
def _histogram_figure(h: Histogram) -> Any:
    return _in_a_row(plots.histogram(h, "r", "Histogram"), plots.cdf(h, "r", "CDF"))


@figure_of.register
def _transform_figure(T: Transform) -> Any:
    return _in_a_row(plots.transformation(T.lut, "The curve s = T(r)"))


@figure_of.register
def _mapping_figure(m: Mapping) -> Any:
    if isinstance(m, Matching):
        before = plots.histogram(m.source, "r", "Before", pdf=True)
        curve = plots.transformation(m.lut, "z = G⁻¹(T(r))", to="z")
        after = plots.against_target(m.output, m.target)
    else:
        before = plots.histogram(m.source, "r", "Before")
        curve = plots.transformation(m.lut, "The curve s = T(r)")
        after = plots.histogram(m.output, "s", "After")
    plots.same_scale(before, after)
    return _in_a_row(before, curve, after)


@figure_of.register
def _otsu_figure(m: Otsu) -> Any:
    histogram = cut_at(plots.histogram(m.source, "r", "Histogram"), "threshold", m.threshold + 0.5)
    return _in_a_row(histogram, between_class_variance(m))


@figure_of.register
def _bit_plane_figure(plane: BitPlane) -> Any:
    return _in_a_row(bit_pattern(plane, 0, (0, plane.levels - 1)))


def _in_a_row(*row: Plot) -> Any:
    drawn = figure(row, len(row), row_height=320, width=900)
    return drawn.update_layout(template="plotly_white", dragmode=False)


def _card(heading: str, body: str, notes: tuple[str, ...] = ()) -> str:
    small_print = "".join(f"<p><small>{html.escape(note)}</small></p>" for note in notes)
    return f"<div><p><b>{html.escape(heading)}</b></p>{body}{small_print}</div>"


def _bars(h: Histogram) -> str:
    heights = h.binned(min(h.levels, 128)).p.floats()
    heights = _BARS_HEIGHT * heights / heights.max()
    width = _BARS_WIDTH / len(heights)
    bars = "".join(
        f"M{(k + 0.5) * width:.1f} {_BARS_HEIGHT}v-{height:.1f}" for k, height in enumerate(heights)
    )
    return (
        f'<svg role="img" aria-label="Its shape" width="{_BARS_WIDTH}" height="{_BARS_HEIGHT}">'
        f'<path d="{bars}" stroke="{COLORS["r"]}" stroke-width="{0.8 * width:.1f}"/></svg>'
    )


def _table(exact: dict[str, Ratios], h: Histogram | None = None) -> str:
    return _rows([_column(name, values) for name, values in exact.items()], h)


def _rows(columns: list[Column], h: Histogram | None) -> str:
    """Return the table as HTML. A long one keeps only its first rows that hold pixels."""
    levels = len(columns[0].values)
    rows = h.occupied if h is not None and levels > PAGE_ROWS else np.arange(levels)
    rows = rows[:PAGE_ROWS]
    table = Table("", columns)
    head = "".join(f"<th>{header}</th>" for header in table.headers())
    body = "".join(f"<tr><td>{'</td><td>'.join(cells)}</td></tr>" for cells in table.cells(rows))
    cut = f"<p><small>{len(rows)} of {levels:,} rows.</small></p>" if len(rows) < levels else ""
    return (
        '<div style="max-height:22em;overflow:auto;width:fit-content;max-width:100%">'
        '<table style="text-align:right;border-spacing:.6em 0">'
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>{cut}"
    )


def _column(name: str, values: Ratios) -> Column:
    if values.denominator == 1:
        return Column(name, name, values)
    if name in _SCALED:
        return Column(name, name, values, 2, to_round=True)
    return Column(name, name, values, places_for(len(values)))
