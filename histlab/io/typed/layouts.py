"""List every place where a histogram's levels and values could be, the likeliest first."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import dropwhile, pairwise

from histlab.io.names import excerpt
from histlab.io.typed.grid import CellGrid, is_numbering
from histlab.io.typed.headings import role
from histlab.io.typed.numerals import parse_numbers
from histlab.io.typed.pairings import (
    CLEAR_HEADING,
    LAST_RESORT,
    PLAIN_LIST,
    SLIGHT,
    WRAPPED_LIST,
    Layout,
    inputs_among,
    pairings,
    taken_from,
    with_heading,
)
from histlab.io.typed.series import ALL_FROM_0, RISING, Series
from histlab.io.typed.tables import Table, joined_blocks
from histlab.maths.errors import InputError

_ADD_HEADERS = "Head them “level” and “count”, or give only the counts, on one line."
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")
_MOST_LINES = 16  # More lines than this, with no headings, are a picture's.


def layouts_of(tables: list[Table], grid: CellGrid) -> list[Layout]:
    """Return every layout of these tables, the likeliest first."""
    found = list(_as_one_list(tables, grid))
    for table in tables:
        is_headed, in_blocks = any(series.heading for series in table), list(joined_blocks(table))
        if is_headed and in_blocks:
            found += pairings(in_blocks[0], grid)
            continue
        for joined in in_blocks:
            if joined[0].level_score and len(table[0].cells) > 1:
                likely = (it for it in pairings(joined, grid) if it.score)
                found += [replace(it, score=it.score - LAST_RESORT) for it in likely]
        if (is_headed or len(table) <= _MOST_LINES) and _is_complete(table, grid):
            found += pairings(table[: 2 * _MOST_LINES], grid)
    return sorted(found, key=lambda layout: -layout.score)


def check_is_clear(layouts: list[Layout], tables: list[Table], grid: CellGrid) -> None:
    """Raise an error unless the first layout is possible, and likelier than the next."""
    if not layouts or layouts[0].score <= 0:
        grid.check_rectangular()
        raise _why_none(tables)
    if len(layouts) == 1:
        return
    best, other = layouts[:2]
    is_tie = best.score == other.score
    if is_tie and best.levels is other.levels:
        a, b = with_heading(best.values), with_heading(other.values)
        raise InputError(f"The counts could be {a} or {b}. Keep only one of them.")
    # Any two rising numbers look like levels.
    is_square = [len(table) for table in tables] == [2, 2] and other.levels and best.levels
    if RISING <= other.score <= best.score < ALL_FROM_0 and (is_tie or is_square):
        a, *rest = (with_heading(it.levels) for it in (best, other) if it.levels)
        if rest:
            raise InputError(f"The levels could be {a} or {rest[0]}. {_ADD_HEADERS}")
        raise InputError(f"The numbers in {a} could be levels, or the counts. {_ADD_HEADERS}")


def _as_one_list(tables: list[Table], grid: CellGrid) -> Iterator[Layout]:
    """Yield the cells as one list of values, and as each table that a list may have come from."""
    is_line = len(tables[0]) == 1
    cells = [cell for row in grid.rows for cell in row.cells if cell]
    whole = tables[0][0] if is_line else Series(grid.rows[0].label, cells, "one list")
    score = PLAIN_LIST if is_line else _score_as_list(tables, grid)
    if is_line or len(tables) == 2 or score:
        note = "The lines were read as one list." if 0 < score < PLAIN_LIST else ""
        yield Layout(None, whole, score, note)
    if not is_line:
        return
    if grid.margin:
        padded = Series(whole.heading, [""] * grid.margin + cells, "the row, with blanks as 0")
        is_usual_size = len(padded.cells).bit_count() == 1
        yield Layout(None, padded, PLAIN_LIST + (SLIGHT if is_usual_size else -SLIGHT))
    if len(grid.rows) > 2 and cells[0] == "0" and not grid.headers and not grid.has_brackets:
        # pandas saves a series with no name under the heading 0.
        yield Layout(None, Series("", cells[1:], "the lines below the first 0"), RISING)
    yield from _folded(cells, grid)


def _folded(cells: list[str], grid: CellGrid) -> Iterator[Layout]:
    """Yield the tables that give this list if they are copied by rows, or by columns."""
    above = [" ".join(line) for line in grid.headers[-6:]]
    headings = list(dropwhile(lambda heading: role(heading) != "level", above))
    is_headed = len(headings) > 1 and all(map(role, headings))
    headings = headings if is_headed else ["", ""]
    size, length = len(headings), len(cells) // len(headings)
    if len(cells) % size or length < 2:
        return
    part, group = ("half", "pair") if size == 2 else ("part", "group")
    by_rows, by_columns = [], []
    for k, (heading, nth) in enumerate(zip(headings, _ORDINALS, strict=False)):
        by_rows.append(Series(heading, cells[k * length : (k + 1) * length], f"the {nth} {part}"))
        by_columns.append(Series(heading, cells[k::size], f"the {nth} of each {group}"))
    for levels, *rest in (by_rows, by_columns):
        is_likely = is_numbering(levels.cells) or (levels.level_score > RISING and length > 3)
        score: float = RISING if is_likely else 0
        if is_headed and (levels.is_unbroken or length > 2):
            score = levels.level_score + (CLEAR_HEADING if levels.is_unbroken else RISING)
        for values in inputs_among(rest)[: bool(levels.level_score)]:
            yield Layout(levels, values, score, taken_from(levels, values))


def _score_as_list(tables: list[Table], grid: CellGrid) -> float:
    """Score several lines as one list that ran over the end of a line."""
    *full, last = (sum(map(bool, row.cells)) for row in grid.rows)
    first_row, first_column = tables[-1][0], tables[0][0]
    if grid.shape == "one list":
        is_table = grid.has_brackets and len(grid.rows) == 2 and first_row.is_unbroken
        return RISING if is_table else 2 * PLAIN_LIST if grid.has_brackets else PLAIN_LIST
    if len(tables) == 1 or any(row.label for row in grid.rows[1:]):
        return 0
    if grid.shape == "open lines" and (full[0] > 2 or len(full) == 1):
        return WRAPPED_LIST + (0 if first_row.is_unbroken or first_column.is_unbroken else 1)
    is_filled = len(set(full)) == 1 and last < full[0] > 3
    has_levels = first_row.level_score or (len(full) > 1 and first_column.level_score)
    return LAST_RESORT if is_filled and not has_levels else 0


def _is_complete(table: Table, grid: CellGrid) -> bool:
    """Return whether no row is short, except for a level alone on its line, which is empty."""
    if len({len(row.cells) for row in grid.rows}) == 1:
        return len(table) > 1
    if len(grid.rows) <= 2 or len(table) != 2 or table[0].name != "column 1":
        return False
    return table[0].level_score >= (RISING if role(table[0].heading) == "level" else ALL_FROM_0)


def _why_none(tables: list[Table]) -> InputError:
    """Return the error for a table in which no levels and values were found."""
    roles = {role(series.heading) for series in tables[0]}
    if "other" in roles and roles <= {"level", "other"}:
        return InputError("There are no counts or probabilities, only values worked out from them.")
    if len(tables) == 1:
        return InputError(f"It is not clear which numbers are the levels. {_ADD_HEADERS}")
    columns, rows = tables
    for row in rows:  # A cell that is no number is the likelier fault.
        parse_numbers([cell or "0" for cell in row.cells], row.place, [])
    for series in [table[0] for table in tables if len(table) == 2][:1]:
        for k, (before, level) in enumerate(pairwise([Fraction(-1), *series.numbers])):
            if level <= before or level % 1:
                return InputError(
                    f"If {series} holds the levels, {excerpt(series.cells[k])} in "
                    f"{series.place(k)} is wrong: they must be whole numbers that rise from 0 or "
                    "more. If these are all counts, put them on one line; if pixels, read them "
                    "as a matrix."
                )
    return InputError(
        f"These {len(rows):,} rows of {len(columns):,} numbers could be a picture's pixels, "
        "or one list of counts. Read them as a matrix, or put the counts on one line."
    )
