"""A lesson as one HTML file that opens offline and prints."""

import base64
import html
from collections.abc import Mapping, Sequence
from itertools import groupby
from pathlib import Path

import cv2
import numpy as np
from plotly.offline import get_plotlyjs

from histlab.io.png import encode_png
from histlab.lesson.blocks import (
    Block,
    Chart,
    Formula,
    Highlight,
    Lesson,
    Panel,
    Pictures,
    Step,
    Text,
)
from histlab.lesson.charts.figure import figure
from histlab.lesson.markup import to_html, to_mathml
from histlab.lesson.slides import flattened
from histlab.lesson.source import Source
from histlab.lesson.tables import Table
from histlab.render.drawing import STYLE, matrices_html, table_html

_STYLE = STYLE + (Path(__file__).parent / "report.css").read_text(encoding="utf-8")
# What fits between the margins of both A4 and Letter.
_WIDTH = 700
# A chart's rows are kept this low, so that it shares a page with its pictures.
_ROW, _ROW_OF_MANY = 240, 180
_LEFT_OUT = (96, 125, 160)
_GRID = (34, 200, 230)
_MARK = (255, 215, 0)


def facts_of(source: Source | None, settings: Mapping[str, str]) -> dict[str, str]:
    """Return the input and the settings, by their labels."""
    facts = {"Input": source.name, "Read as": source.summary} if source else {}
    facts |= {"Notes": " ".join(source.notes)} if source and source.notes else {}
    return facts | {k: v for k, v in settings.items() if k not in facts}


def report(
    title: str,
    lesson: Lesson,
    source: Source | None,
    settings: Mapping[str, str],
    *,
    author: str = "",
    observations: str = "",
) -> str:
    facts = facts_of(source, settings)
    rows = "".join(f"<dt>{html.escape(k)}<dd>{html.escape(v)}" for k, v in facts.items())
    observed = f'<p class="observations" dir="auto">{html.escape(observations.strip())}</p>'
    body = [
        f"<h1>{title}: lab report</h1>",
        f'<p class="author" dir="auto">{html.escape(author)}</p>' if author.strip() else "",
        f"<h2>Input and settings</h2><dl>{rows}</dl>",
        "<h2>Result</h2>" + _blocks(lesson.result),
        "<h2>Observations</h2>" + observed if observations.strip() else "",
        "<h2>Steps</h2>" + _steps(lesson.steps) if lesson.steps else "",
        _blocks([*lesson.after, *lesson.appendix()]),
    ]
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        f'<meta name="viewport" content="width={_WIDTH + 40}"><link rel="icon" href="data:,">'
        f"<title>{title}: lab report</title><style>{_STYLE}</style>"
        f"<script>{get_plotlyjs()}</script><main>{''.join(body)}</main></html>"
    )


def _steps(steps: Sequence[Step]) -> str:
    """Return the steps as HTML. Those that fill in one table are followed by it once."""
    parts = []
    for _, numbered in groupby(enumerate(steps, 1), lambda each: id(each[1].shows)):
        for n, step in numbered:
            formulas = [Formula(latex) for latex in (step.formula, step.worked) if latex]
            symbols = [Text(step.symbols, "caption")] if step.symbols else []
            words = _blocks([*formulas, *symbols, Text(step.why)])
            parts.append(f"<section><h3>{n}. {to_html(step.title)}</h3>{words}</section>")
        parts.append(_blocks([step.shows] if step.shows else []))
    return "".join(parts)


def _blocks(blocks: Sequence[Block]) -> str:
    return "".join(map(_block, flattened(blocks)))


def _block(block: Block) -> str:
    if isinstance(block, Text):
        tag = "h2" if block.kind == "heading" else "p"
        return f'<{tag} class="{block.kind}">{to_html(block.prose)}</{tag}>'
    if isinstance(block, Formula):
        return to_mathml(block.latex, block=True)
    if isinstance(block, Chart):
        return _chart(block)
    if isinstance(block, Pictures):
        return matrices_html(block) if block.as_numbers else _pictures(block)
    assert isinstance(block, Table)
    return table_html(block)


def _chart(chart: Chart) -> str:
    columns = min(2 if chart.columns == 4 else chart.columns, len(chart.plots))
    height = min(chart.row_height, _ROW_OF_MANY if len(chart.plots) > columns else _ROW)
    drawn = figure(chart.plots, columns, height, _WIDTH).to_html(
        {"staticPlot": True}, include_plotlyjs=False, full_html=False, validate=False
    )
    return f'<div class="chart" role="img" aria-label="{html.escape(chart.alt)}">{drawn}</div>'


def _pictures(pictures: Pictures) -> str:
    step, marked, figures = pictures.step(sharp=True), pictures.window, ""
    for panel in pictures.panels:
        data, title = base64.b64encode(_png(panel, step, marked)).decode(), html.escape(panel.title)
        image = f'<img src="data:image/png;base64,{data}" alt="{title}">'
        figures += f"<figure><figcaption>{title}</figcaption>{image}</figure>"
    height, width = pictures.shape[:2]
    size = f"{width} × {height}" + (", shown as reduced previews" if step > 1 else "")
    if marked:
        size += f". The yellow box is at row {marked.row + 1}, column {marked.column + 1}."
    small = " small" * (width < _WIDTH / len(pictures.panels))
    return f'<div class="pictures{small}">{figures}</div><p class="caption">{size}</p>'


def _png(panel: Panel, step: int, marked: Highlight | None) -> bytes:
    values, (low, high) = panel.every(step).astype(float), panel.shades
    shades = np.nan_to_num(np.clip((values - low) * 255 / (high - low), 0, 255)).round()
    if panel.palette == "heat":
        shades = np.clip(3 * shades[..., None] - (0, 255, 510), 0, 255)
    elif panel.palette == "hue":
        shades = 255 * np.clip(abs((shades[..., None] * 6 / 255 + (0, 4, 2)) % 6 - 3) - 1, 0, 1)
    if panel.palette != "grey":
        shades[np.isnan(values)] = _LEFT_OUT
    if shades.ndim == 2 and (panel.tile_size or marked):
        shades = np.dstack([shades] * 3)
    if panel.tile_size:
        for lines, side in zip((shades, shades.swapaxes(0, 1)), panel.tile_size, strict=True):
            lines[np.arange(side, len(lines) * step, side) // step] = _GRID
    drawn = np.ascontiguousarray(shades, np.uint8)
    if marked:
        thickness = max(max(drawn.shape) // 150, 1)
        centre = np.array([marked.column, marked.row]) // step
        reach = np.maximum(np.array([marked.width, marked.height]) // (2 * step) + 1, 3 * thickness)
        cv2.rectangle(drawn, (centre - reach).tolist(), (centre + reach).tolist(), _MARK, thickness)
    return encode_png(drawn, 256)
