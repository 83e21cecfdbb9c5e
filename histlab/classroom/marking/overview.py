"""Show a class's marks as a table, in which one row is open."""

from collections.abc import Sequence

from histlab.classroom.marking.marks import Mark
from histlab.io.table_formats import as_cell
from histlab.lesson.tables import PAGE_ROWS, Column, Table

AXIS = "file"

_SIGNS = {"right": "✓", "convention": "≈", "wrong": "✗", "unreadable": "?"}
# A platform puts the student's name first, and the file's own name last.
_START, _END = 18, 10


def rows_beside(opened: int, count: int) -> range:
    """Return the rows of the page that holds the `opened` file, all counted from 0."""
    start = opened - opened % PAGE_ROWS
    return range(start, min(start + PAGE_ROWS, count))


def marks_table(marks: Sequence[Mark], opened: int) -> Table:
    rows = rows_beside(opened, len(marks))
    listed = marks[rows.start : rows.stop]
    columns = [
        Column("number", "No.", [str(row + 1) for row in rows]),
        # The table can be copied into a spreadsheet.
        Column("file", "File", [as_cell(_shortened(mark.file)) for mark in listed]),
        Column("verdict", "Verdict", [_verdict(mark) for mark in listed]),
    ]
    caption = "Click a row to open that file."
    if len(rows) < len(marks):
        caption += f" These are {rows.start + 1:,} to {rows.stop:,}; for others, type a number."
    return Table(caption, columns, AXIS, opened - rows.start)


def _verdict(mark: Mark) -> str:
    return "review ?" if mark.needs_review else f"{mark.verdict} {_SIGNS[mark.verdict]}"


def _shortened(name: str) -> str:
    return name if len(name) <= _START + _END + 1 else f"{name[:_START]}…{name[-_END:]}"
