"""Find a histogram's levels and values in a table that has no headings we understand."""

import re
from fractions import Fraction

from histlab.io.names import excerpt
from histlab.io.typed.grid import CellGrid, is_numbering
from histlab.io.typed.numerals import parse_numbers
from histlab.io.typed.series import ALL_FROM_0, RISING, UNBROKEN, Series, input_among, source_among
from histlab.maths.errors import InputError

# The levels, if they are given, and the values.
Layout = tuple[Series | None, Series]

ADD_HEADERS = "Head them “level” and “count”, or give only the counts, on one line."


def layout_by_shape(rows: list[Series], columns: list[Series], grid: CellGrid) -> Layout:
    for lines in (columns, rows):
        if counts := _counts_without_levels(lines):
            grid.notes.append(f"The values were taken from {counts}, as the others follow from it.")
            return None, counts
    options = [*_options(columns), *_options(rows)]
    if len(rows) == 2 == len(columns):  # Any two rising numbers look like levels.
        sure = [
            pair for pair in options if pair[0].level_score == ALL_FROM_0 and pair[0].index == 1
        ]
        options = sure[:1] or options
    if not options:
        raise _no_levels(rows, columns)
    if len(options) > 1:
        raise InputError(f"The levels could be {options[0][0]} or {options[1][0]}. {ADD_HEADERS}")
    [(levels, values)] = options
    grid.notes.append(f"The levels were taken from {levels}, and their values from {values}.")
    return levels, values


def _counts_without_levels(lines: list[Series]) -> Series | None:
    """Return the counts, if they stand beside their own probabilities with no levels."""
    if len(lines[0].cells) < 3 or lines[0].level_score >= UNBROKEN:
        return None
    source = source_among(lines) if any(map(_has_decimals, lines[:5])) else None
    if source is lines[0] and source.level_score == RISING and max(source.numbers) < 16:
        raise InputError(
            f"The numbers in {source} could be levels, or the counts that give the probabilities. "
            + ADD_HEADERS
        )
    return source


def _options(lines: list[Series]) -> list[tuple[Series, Series]]:
    """Return each way to take levels and values from the rows, or from the columns."""
    first, second, *others = lines
    if not others:
        options = [(first, second)] if first.level_score else []
        if second.level_score == ALL_FROM_0 > first.level_score:
            options.append((second, first))
        return options
    # Levels, counts, probabilities and so on
    if first.level_score and len(first.cells) > 2 and (source := source_among(lines[1:])):
        return [(first, source)]
    if first.level_score == ALL_FROM_0 and _has_decimals(others[0]):
        return [(first, second)]
    if is_numbering(first.cells) and any(map(_has_decimals, lines[1:3])):
        source = input_among(lines[1:])
        return [(first, source)] if source else []
    return []


def _has_decimals(series: Series) -> bool:
    return bool(re.search(r"[.,/%]", "".join(series.cells)))


def _no_levels(rows: list[Series], columns: list[Series]) -> InputError:
    for row in rows:  # A cell that is no number is the likelier fault.
        parse_numbers([cell or "0" for cell in row.cells], row.place, [])
    if 2 in (len(rows), len(columns)):
        series = columns[0] if len(columns) == 2 else rows[0]
        previous = Fraction(-1)
        for k, level in enumerate(series.numbers):
            if level <= previous or level.denominator != 1:
                return InputError(
                    f"If {series} holds the levels, {excerpt(series.cells[k])} in "
                    f"{series.place(k)} is wrong: they must be whole numbers that rise from 0 or "
                    "more. If these are all counts, put them on one line; if pixels, read them "
                    "as a matrix."
                )
            previous = level
    return InputError(
        f"These {len(rows):,} rows of {len(columns):,} numbers could be a picture's pixels, "
        "or one list of counts. Read them as a matrix, or put the counts on one line."
    )
