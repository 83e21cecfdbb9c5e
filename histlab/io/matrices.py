"""A typed or pasted matrix of grey levels."""

import re
from pathlib import Path

import numpy as np

from histlab.io.names import excerpt
from histlab.io.typed.bullets import without_bullets
from histlab.io.typed.depth import levels_of_depth, take_depth
from histlab.io.typed.grid import TOTAL, CellGrid, grids, is_numbering
from histlab.io.typed.notation import bare_table, plain_text
from histlab.io.typed.numerals import parse_numbers
from histlab.io.typed.scale import levels_to_fit
from histlab.io.typed.text import text_of
from histlab.maths.errors import InputError
from histlab.maths.pixels import MAX_LEVELS, Picture, as_levels, dtype_for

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
    text = text_of(source)
    if operation := _OPERATION.search(text):
        raise InputError(
            f"Code is not run, so “{excerpt(operation[0])}” would have no effect. "
            "Give the matrix that it makes."
        )
    notes: list[str] = []
    table, depths = take_depth(without_bullets(plain_text(text), notes))
    # Pixels are whole, so a comma that could separate two of them does.
    grid = next(grids(*bare_table(table), notes, are_pixels=True))
    if levels is None:
        levels = levels_of_depth(depths, grid.notes) if grid.levels is None else grid.levels
    top = (MAX_LEVELS if levels is None else as_levels(levels)) - 1
    _drop_numbering(grid)
    _check_words(grid)
    grid.check_rectangular()
    cells = [cell for row in grid.rows for cell in row.cells]
    width = _width(text, grid, len(cells))

    def place(k: int) -> str:
        return f"row {k // width + 1}, column {k % width + 1}"

    values = parse_numbers(cells, place, grid.notes)
    for cell, value in dict(zip(cells, values, strict=True)).items():
        if value.numerator < 0:
            why = "is negative"
        elif value.denominator != 1 or "%" in cell or "/" in cell:
            why = "is not a whole number"
        elif value.numerator > top:
            why = f"is past the top level, L − 1 = {top:,}"
        else:
            continue
        raise InputError(f"The value {excerpt(cell)} in {place(cells.index(cell))} {why}.")
    pixels = np.array([value.numerator for value in values], np.int64).reshape(-1, width)
    levels = levels_to_fit(int(pixels.max())) if levels is None else top + 1
    return Picture(pixels.astype(dtype_for(levels)), levels, tuple(grid.notes))


def _width(text: str, grid: CellGrid, count: int) -> int:
    """Return the number of columns: as declared for a C array, or else as written."""
    written = len(grid.rows[0].cells)
    if not (declared := _DECLARED.search(text)):
        return written
    rows, columns = map(int, declared.groups())
    if rows * columns != count:
        raise InputError(f"The array is declared {rows} × {columns}, but has {count:,} values.")
    if columns != written:
        grid.notes.append(f"The values were put in {rows} rows of {columns}, as declared.")
    return columns


def _drop_numbering(grid: CellGrid) -> None:
    """Take off the index that pandas or a slide puts beside the rows, under an empty corner."""
    first, *rest = grid.rows
    names = [cell for cell in first.cells if cell]
    if not is_numbering(names) or not rest or len(rest[0].cells) != len(names) + 1:
        names, rest = grid.headers[-1] if grid.headers else [], grid.rows
    if (
        len(names) > 1
        and all(len(row.cells) == len(names) + 1 for row in rest)
        and is_numbering([row.cells[0] for row in rest])
    ):
        grid.rows = rest
        for row in rest:
            row.cells = row.cells[1:]
        grid.notes.append("The top line and first column only name the others, and were left out.")


def _check_words(grid: CellGrid) -> None:
    names = grid.headers[-1] if grid.headers else []
    if len(names) > 1 and TOTAL.match(names[-1]):
        raise InputError(f"The column “{excerpt(names[-1])}” is not pixels. Remove it.")
    labels = [row.label for row in grid.rows]
    if any(labels[1:]) and not all(labels):
        k = next(k for k, label in enumerate(labels) if label and k)
        raise InputError(
            f"“{excerpt(labels[k])}” at row {k + 1} is not a number. "
            "Give one matrix, with nothing between its rows."
        )
    if labels[0] and (any(labels[1:]) or labels[0][-1] not in ":="):
        grid.notes.append(f"“{excerpt(labels[0])}” at the start of a row was taken for a label.")
    if grid.total:
        grid.notes.append("The row of totals was left out.")
