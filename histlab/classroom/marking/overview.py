"""Show a class's marks as a table, in which one row is open."""

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeVar

from histlab.classroom.marking.marks import Mark
from histlab.classroom.marking.students import MISSING, StudentMark, task_names
from histlab.io.table_formats import as_cell
from histlab.lesson.tables import PAGE_ROWS, Column, Table

T = TypeVar("T")

AXIS = "file"

_SIGNS = {"right": "✓", "convention": "≈", "wrong": "✗", "unreadable": "?"}
_CELLS = {"right": "✓", "convention": "≈", "wrong": "✗", "unsure": "?", MISSING: "–"}
# A platform puts the student's name first, and the file's own name last.
_START, _END = 18, 10


def rows_beside(opened: int, count: int) -> range:
    """Return the rows of the page that holds the `opened` file, all counted from 0."""
    start = opened - opened % PAGE_ROWS
    return range(start, min(start + PAGE_ROWS, count))


def marks_table(marks: Sequence[Mark], opened: int) -> Table:
    def columns(listed: Sequence[Mark]) -> dict[str, list[str]]:
        return {"File": [_name(it.file) for it in listed], "Verdict": list(map(_verdict, listed))}

    return _table("Click a row to open that file.", marks, opened, columns)


def students_table(marks: Sequence[StudentMark], opened: int, points: Fraction) -> Table:
    def columns(listed: Sequence[StudentMark]) -> dict[str, list[str]]:
        names = Counter(mark.student for mark in marks)
        return {
            "Student": [_name(it.label if names[it.student] > 1 else it.student) for it in listed],
            "Review": ["yes" * bool(it.review) for it in listed],
            "Score": [it.score(points) for it in listed],
            **{task: [_sign(it, task) for it in listed] for task in task_names(marks)},
        }

    key = ", ".join(f"{sign} {cell}" for cell, sign in _CELLS.items())
    return _table(f"Click a row to open that student. {key}.", marks, opened, columns)


def _sign(mark: StudentMark, task: str) -> str:
    cell = mark.cells.get(task, MISSING)
    return _CELLS.get(cell, cell)


def _table(
    caption: str,
    marks: Sequence[T],
    opened: int,
    columns: Callable[[Sequence[T]], dict[str, list[str]]],
) -> Table:
    rows = rows_beside(opened, len(marks))
    named = {"No.": [str(row + 1) for row in rows]} | columns(marks[rows.start : rows.stop])
    if len(rows) < len(marks):
        caption += f" These are {rows.start + 1:,} to {rows.stop:,}; for others, type a number."
    return Table(caption, [Column(it, it, named[it]) for it in named], AXIS, opened - rows.start)


def _verdict(mark: Mark) -> str:
    return "review ?" if mark.needs_review else f"{mark.verdict} {_SIGNS[mark.verdict]}"


def _name(name: str) -> str:
    """Return a name that is short, and safe when the table is copied into a spreadsheet."""
    return as_cell(name if len(name) <= _START + _END + 1 else f"{name[:_START]}…{name[-_END:]}")
