"""Tables, small matrices and formulas as markup, the same on the page and in the report."""

import html
import re
from pathlib import Path

import numpy as np

from histlab.lesson.blocks import Panel, Pictures
from histlab.lesson.charts.style import COLORS
from histlab.lesson.tables import Table

STYLE = (Path(__file__).parent / "drawing.css").read_text(encoding="utf-8")

_VARIABLE = re.compile(r"(?<![\\A-Za-z_^])[rsz](?![A-Za-z])(?:_\{[^{}]*\}|_\w)?")
_WORDS = re.compile(r"(\\(?:text|operatorname)\{[^{}]*\})")


def colored(latex: str) -> str:
    r"""Give r, s and z their colours.

    >>> print(colored(r"\sqrt{s_k}"))
    \sqrt{{\color{#d55e00}s_k}}
    """

    def color(found: re.Match[str]) -> str:
        symbol = found[0]
        return rf"{{\color{{{COLORS[symbol[0]]}}}{symbol}}}"

    # The split gives maths and words by turns.
    parts = _WORDS.split(latex)
    parts[::2] = [_VARIABLE.sub(color, maths) for maths in parts[::2]]
    return "".join(parts)


def table_html(table: Table) -> str:
    rows = table.page()
    classes = [f' class="{column.variable}"' if column.variable else "" for column in table.columns]
    head = "".join(
        f'<th scope="col"{name}><small>{words}</small>{header}'
        for name, words, header in zip(classes, table.words(), table.headers(), strict=True)
    )
    columns = [
        [f"<td{name}>{cell}" for cell in column.escaped(rows)]
        for name, column in zip(classes, table.columns, strict=True)
    ]
    body = ""
    for row, *cells in zip(rows.tolist(), *columns, strict=True):
        body += '<tr class="lit" aria-current="true">' if row == table.lit else "<tr>"
        body += "".join(cells)
    caption = html.escape(table.caption)
    return (
        f'<div class="hl-table" tabindex="0" role="group" aria-label="{caption}">'
        f"<table><thead><tr>{head}<tbody>{body}</table></div>"
        f'<div class="hl-caption">{caption} {table.footnote()}</div>'
    )


def matrices_html(pictures: Pictures) -> str:
    """Return small pictures as grids of shaded cells with their numbers."""
    marks = np.full(pictures.shape, "", dtype=object)
    if region := pictures.panels[0].region:
        marks[region.area] = "near"
    if window := pictures.window:
        rows, columns = np.ogrid[: pictures.shape[0], : pictures.shape[1]]
        near_row = abs(rows - window.row) <= window.height // 2
        near_column = abs(columns - window.column) <= window.width // 2
        marks[near_row & near_column] = "near"
        marks[window.row, window.column] = "lit"
    low, high = pictures.lit or (1, 0)
    grids = ""
    for panel in pictures.panels:
        levels = (panel if panel.moved else pictures.panels[0]).every(1)
        grids += _matrix(panel, np.where((low <= levels) & (levels <= high), "lit", marks).tolist())
    classes = "hl-matrices" + " picks" * pictures.clickable + " regions" * bool(region)
    classes += " wide" * (pictures.shape[1] > 6) + " large" * pictures.large
    return f'<div class="{classes}" style="--side:{max(pictures.shape)}">{grids}</div>'


def _matrix(panel: Panel, marks: list[list[str]]) -> str:
    low, high = panel.shades
    body = ""
    for row, values in enumerate(panel.every(1).tolist()):
        body += "<tr>"
        for column, value in enumerate(values):
            shade = round(255 * min(max((value - low) / (high - low), 0), 1))
            # 117 is where black and white type have the same contrast.
            ink = "#000" if shade > 117 else "#fff"
            style = f"background:rgb({shade} {shade} {shade});color:{ink}"
            style += _tile_edges(panel.tile_size, row, column)
            text = f"{value:.2f}" if isinstance(value, float) else int(value)
            place = f'data-row="{row}" data-column="{column}"'
            body += f'<td class="{marks[row][column]}" style="{style}" {place}>{text}'
    return f"<table><caption>{html.escape(panel.title)}</caption>{body}</table>"


def _tile_edges(tile_size: tuple[int, int] | None, row: int, column: int) -> str:
    """Return the style of a cell that starts a new row or column of tiles."""
    edges = zip(("top", "left"), (row, column), tile_size or (), strict=False)
    starts = [edge for edge, at, side in edges if at and at % side == 0]
    return "".join(f";border-{edge}:3px solid #22c8e6" for edge in starts)
