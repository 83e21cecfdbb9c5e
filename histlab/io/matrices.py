"""A typed or pasted matrix of grey levels."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from histlab.io.names import excerpt
from histlab.io.typed.cells import Lines
from histlab.io.typed.grid import (
    TOTAL,
    CellGrid,
    grids,
    has_numbered_header,
    is_numbering,
    without_numbering,
)
from histlab.io.typed.headings import numbered
from histlab.io.typed.numerals import parse_numbers
from histlab.io.typed.readings import Reading, attempt
from histlab.io.typed.scale import Stated, levels_to_fit
from histlab.io.typed.text import text_of
from histlab.io.typed.titles import read_titles
from histlab.maths.errors import InputError
from histlab.maths.pixels import Picture, dtype_for

_OPERATION = re.compile(r"[\])] ?(?:\.?['’](?!\w)|\.(?:T\b|reshape|transpose)|\.?[*/+^] ?\d++)")
_DECLARED = re.compile(r"\w\[(\d{1,6})\] ?\[(\d{1,6})\]\s{0,9}=\s{0,99}\{")


def read_matrix(source: str | Path | bytes, levels: int | None = None) -> Picture:
    """Read typed text (a `str`, never a path), or a text file or workbook (a `Path` or bytes).

    L is `levels`, or what the text says ("L = 8", "3-bit"), or else the next power of two
    that fits.

    >>> picture = read_matrix("A = [0 5; 2 1]")
    >>> picture.pixels.tolist(), picture.levels
    ([[0, 5], [2, 1]], 8)
    """
    return next(matrix_readings(text_of(source), levels)).value()


def matrix_readings(text: str, levels: int | None) -> Iterator[Reading[Picture]]:
    """Yield the likeliest reading, which may be an error, and then every other that works."""
    try:
        grid, stated = _grid_of(text_of(text))
    except InputError as error:
        yield Reading("", "", error)
        return
    stated.given = levels
    rows = [row.cells for row in grid.rows]
    # A short run such as 0 1 is common among pixels, so it counts only in what may be a CSV file.
    could_be_saved = not grid.has_brackets and ("," in text or min(len(rows), len(rows[0])) > 2)
    others = without_numbering(rows) if could_be_saved and not grid.has_index else {}
    doubts = [
        f"This could also be read without {part}, which may only number the pixels."
        for part in others
        if "and" not in part
    ]
    usual = attempt(_picture, rows, text, grid, stated, doubts)
    yield Reading("", _size(usual), usual)
    for part, rest in others.items():
        other = attempt(_picture, rest, text, grid, stated, [f"Left out: {part}."])
        if isinstance(other, Picture):
            yield Reading(part, f"{_size(other)}, without {part}", other)


def _size(picture: Picture | InputError) -> str:
    return "" if isinstance(picture, InputError) else "{} × {} pixels".format(*picture.pixels.shape)


def _grid_of(text: str) -> tuple[CellGrid, Stated]:
    if operation := _OPERATION.search(text):
        raise InputError(
            f"Code is not run, so “{excerpt(operation[0])}” would have no effect. "
            "Give the matrix that it makes."
        )
    notes: list[str] = []
    table, stated = read_titles(text, notes)
    # Pixels are whole, so a comma that could separate two of them does.
    grid = next(grids(table, notes, are_pixels=True))
    _drop_index(grid, table)
    _check_words(grid)
    grid.check_rectangular()
    return grid, stated


def _picture(rows: Lines, text: str, grid: CellGrid, stated: Stated, last: list[str]) -> Picture:
    """Return the rows as a picture, whose notes end with `last`."""
    notes, cells = list(grid.notes), [cell for row in rows for cell in row]
    width = _width(text, len(rows[0]), len(cells), notes)

    def place(k: int) -> str:
        return f"row {k // width + 1}, column {k % width + 1}"

    values = parse_numbers(cells, place, notes)
    distinct = dict(zip(cells, values, strict=True))
    most = int(max(distinct.values()))
    levels = stated.levels(most, grid.levels, notes) or levels_to_fit(most)
    for cell, value in distinct.items():
        if value.numerator < 0:
            why = "is negative"
        elif value.denominator != 1 or "%" in cell or "/" in cell:
            why = "is not a whole number"
        elif value.numerator >= levels:
            why = f"is past the top level, L − 1 = {levels - 1:,}"
        else:
            continue
        raise InputError(f"The value {excerpt(cell)} in {place(cells.index(cell))} {why}.")
    pixels = np.array([value.numerator for value in values], dtype_for(levels))
    return Picture(pixels.reshape(-1, width), levels, (*notes, *last))


def _width(text: str, written: int, count: int, notes: list[str]) -> int:
    """Return the number of columns: as declared for a C array, or else as written."""
    if not (declared := _DECLARED.search(text)):
        return written
    rows, columns = map(int, declared.groups())
    if rows * columns != count:
        raise InputError(f"The array is declared {rows} × {columns}, but has {count:,} values.")
    if columns != written:
        notes.append(f"The values were put in {rows} rows of {columns}, as declared.")
    return columns


def _drop_index(grid: CellGrid, text: str) -> None:
    """Take off the numbers beside the rows, if a colon or an empty corner shows what they are."""
    is_numbered = (
        has_numbered_header([row.cells for row in grid.rows]) and len(grid.rows[1].cells) > 2
    )
    rest = grid.rows[is_numbered:]
    names = grid.headers[-1] if grid.headers and not grid.has_brackets else []
    names = numbered(" ".join(names).split()) or names  # R's V1 V2 V3
    is_named = len(names) > 1 and all(len(row.cells) == len(names) + 1 for row in rest)
    if is_named and max(map(len, names)) > 2 and not is_numbering(names):  # They may be a title.
        is_named = bool(re.search(rf"(?m)^[\s,;|&\"]++{re.escape(names[0])}", text[:5000]))
    is_labelled = grid.shape == "pairs" and len(rest[0].cells) > 2
    if (is_numbered or is_named or is_labelled) and is_numbering([row.cells[0] for row in rest]):
        grid.rows, grid.has_index = rest, True
        for row in rest:
            row.cells = row.cells[1:]
        what = "The numbers before the colons" if is_labelled else "The top line and first column"
        grid.notes.append(f"{what} only name the others, and were left out.")


def _check_words(grid: CellGrid) -> None:
    names = grid.headers[-1] if grid.headers else []
    if len(names) > 1 and TOTAL.match(names[-1]):
        raise InputError(f"The column “{excerpt(names[-1])}” is not pixels. Remove it.")
    grid.check_labels(" Give one matrix, with nothing between its rows.")
    labels = [row.label for row in grid.rows]
    if labels[0] and (any(labels[1:]) or labels[0][-1] not in ":="):
        grid.notes.append(f"“{excerpt(labels[0])}” at the start of a row was taken for a label.")
    if grid.total:
        grid.notes.append("The row of totals was left out.")
