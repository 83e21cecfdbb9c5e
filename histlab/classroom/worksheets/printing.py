"""Worksheets, or their key, as one HTML file that opens offline and prints a sheet at a time."""

import html
from pathlib import Path

from histlab.classroom.worksheets.sheets import Sheet, Worksheets, cells, closing_lines
from histlab.exercises.exercise import Exercise
from histlab.lesson.markup import to_html
from histlab.render.drawing import STYLE, matrices_html, table_html

PAPER = (Path(__file__).parent / "paper.css").read_text(encoding="utf-8")
_PAGE = ":root { color-scheme: light; } @page { margin: 14mm; } body { margin: 0; }"


def as_html(worksheets: Worksheets, key: bool) -> str:
    title = html.escape(worksheets.heading) + ": key" * key
    sheets = "".join(sheet_html(worksheets, sheet, key) for sheet in worksheets.sheets())
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=740"><link rel="icon" href="data:,">'
        f"<title>{title}</title><style>{_PAGE}{STYLE}{PAPER}</style><main>{sheets}</main></html>"
    )


def sheet_html(worksheets: Worksheets, sheet: Sheet, key: bool) -> str:
    label = f"{sheet.label(key)} · Code {worksheets.code}"
    line = html.escape(worksheets.byline(key))
    problems = "".join(
        f"<section><h3>{title}</h3>{problem_html(problem, key)}</section>"
        for title, problem in sheet.headed(key).items()
    )
    heading = f"<h2><bdi>{html.escape(worksheets.heading)}</bdi><span>{label}</span></h2>"
    return f'<article class="hl-paper{" key" * key}">{heading}<p>{line}</p>{problems}</article>'


def problem_html(problem: Exercise, key: bool) -> str:
    matrix = matrices_html(pictures) if (pictures := problem.pictures) else ""
    table = table_html(problem.table(lambda part: cells(part, key), "Working"))
    lines = "".join(f"<p>{to_html(line)}</p>" for line in closing_lines(problem, key))
    return f'<div class="problem"><p>{to_html(problem.statement)}</p>{matrix}</div>{table}{lines}'
