"""Arrange a grid's cells as tables of rows or of columns, in each way that they may be meant."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, zip_longest

from histlab.io.names import excerpt
from histlab.io.typed.grid import CellGrid, has_numbered_header, is_numbering
from histlab.io.typed.headings import column_headings, numbered, role
from histlab.io.typed.series import ALL_FROM_0, RISING, Series, source_among
from histlab.io.typed.totals import take_total
from histlab.maths.errors import InputError

Table = list[Series]

_MOST_IN_BLOCKS = 128


def tables_in(grid: CellGrid) -> list[Table]:
    """Return the grid's rows or its columns, whichever have headings, or else both."""
    _drop_column_numbers(grid)
    for cell in (*grid.rows[0].cells[:2], *(row.cells[0] for row in grid.rows)):
        if re.fullmatch(r"\d++-\d++", cell):  # Those that can be levels have been replaced.
            raise InputError(
                f"“{excerpt(cell)}” is not a number. Ranges are read as levels only if they are "
                "equal, start at 0, leave no gap and do not overlap."
            )
    _take_edges(grid)
    take_total(grid)
    rows = [Series(row.label, row.cells, f"row {k + 1}") for k, row in enumerate(grid.rows)]
    labels, width = [row.heading for row in rows], max(len(row.cells) for row in rows)
    headings = column_headings(grid.headers, width)
    if grid.has_corner and len(grid.headers[-1]) == width - 1 > 1:
        headings = ["", *grid.headers[-1]]
    elif _is_title(headings, rows):
        headings = [""] * width
    roles, above = set(map(role, headings)), _levels_above(grid, width)
    if len(rows) == 1 and not ("level" in roles and len(roles) > 1):
        title = " ".join(grid.headers[-1]) if grid.headers else ""
        return [[*above, replace(rows[0], heading=labels[0] or title)]]
    names = numbered(labels)
    if width > 1 and not names:
        if above and width > len(rows) and not rows[0].is_unbroken:
            return [[*above, *rows]]
        if len(set(labels)) > 1 and any(map(role, labels)):
            return [rows]
    if width == 1 or len(rows) > 2:
        grid.check_labels()
    cells = zip_longest(*(row.cells for row in rows), fillvalue="")
    columns = [Series(headings[k], list(c), f"column {k + 1}") for k, c in enumerate(cells)]
    if names and not _has_own_levels(columns, names, labels[0]):
        return [[Series("level", names, "the labels"), *columns]]
    if _are_misplaced(columns, grid):
        columns = [replace(column, heading="") for column in columns]
    if grid.shape == "pairs" and width == 2 and not any(headings):
        columns[0] = replace(columns[0], heading="level")
    if width == 1 or grid.shape == "sentences" or any(column.heading for column in columns):
        return [columns]
    return [columns, [replace(row, heading="") for row in rows]]


def joined_blocks(table: Table) -> Iterator[Table]:
    """Yield the table with its blocks end to end, if it may be cut into blocks, as in r p r p."""
    headings = [series.heading for series in table]
    for size in (2, 3, 4):
        is_repeated = headings == headings[:size] * (len(table) // size)
        if is_repeated and size < len(table) <= _MOST_IN_BLOCKS:
            parts = [[cell for s in table[k::size] for cell in s.cells] for k in range(size)]
            if len(set(map(len, parts))) == 1:
                filled = zip(*filter(any, zip(*parts, strict=True)), strict=True)
                pairs = zip(table, filled, strict=False)
                yield [Series(it.heading, list(cells), f"{it} and its like") for it, cells in pairs]


def _drop_column_numbers(grid: CellGrid) -> None:
    """Take off the 0, 1, … that pandas puts over columns that have no names."""
    top, *below = (row.cells for row in grid.rows)
    # Level 0 is not given twice, so the first 0 is a name.
    is_over_levels = top == ["0", "1"] and len(below) > 2 and below[0][0] == "0" != below[1][0]
    is_numbered = has_numbered_header([top, *below])
    if is_numbered and len(below) == 1:  # They are the levels of its one row.
        grid.rows[0].cells, grid.rows[1].cells = [cell for cell in top if cell], below[0][1:]
    elif is_numbered or (is_over_levels and grid.shape == "table" and not grid.rows[-1].label):
        grid.notes.append("The top line only names the columns, and was left out.")
        grid.rows, grid.headers, grid.shape = grid.rows[1:], [], "table"


def _take_edges(grid: CellGrid) -> None:
    """Turn the n + 1 edges that `np.histogram` gives after n counts into their levels."""
    if len(grid.rows) != 2 or not 2 < len(grid.rows[1].cells) == len(grid.rows[0].cells) + 1:
        return
    counts, edges = grid.rows
    ends = Series("", edges.cells, "row 2").readable_numbers
    steps = [b - a for a, b in pairwise(ends)]
    if not steps or min(steps) <= 0 or max(steps) > 1.01 * min(steps) or not grid.has_brackets:
        return
    if is_numbering(counts.cells) and ends[0] > 0:  # Levels, over counts with one too many
        return
    first = round(ends[0] + steps[0] / 4) if set(steps) == {1} else 0
    counts.label, edges.label = "histogram", "level"
    edges.cells = [str(first + k) for k in range(len(steps))]
    grid.notes.append("Row 2 was read as the edges of equal bins, and each bin as one level.")


def _is_title(headings: list[str], rows: Table) -> bool:
    """Return whether a title only happens to have a word for each value in a row."""
    if len(rows) == 1 and role(headings[0]) == "cumulative":
        return True
    if len(headings) <= max(2, len(rows)) or all(map(role, headings)):
        return False
    if len(rows) == 1 or is_numbering(rows[0].cells):
        return True
    is_mostly_unknown = 2 * sum(role(heading) == "" for heading in headings) > len(headings)
    return is_mostly_unknown and len(headings) > 4 and rows[0].level_score >= RISING


def _levels_above(grid: CellGrid, width: int) -> Table:
    """Return the levels in a header such as "r0 r1 r2", which may start with a name."""
    above = grid.headers[-1] if grid.headers else []
    for cells in (above, " ".join(above).split()):
        names = numbered(cells[-width:])
        if names and len(names) == width and not re.search(r"\d", " ".join(cells[:-width])):
            return [Series("level", names, "the labels")]
    return []


def _has_own_levels(columns: Table, names: list[str], label: str) -> bool:
    """Return whether labels such as r1 are followed by their level, as in "r1 = 1/7"."""
    first = columns[0]
    is_named = any(role(column.heading) == "level" for column in columns) or first.cells == names
    is_assigned = label.endswith("=") and role(first.heading) == ""
    is_scale = first.level_score == ALL_FROM_0 and (is_assigned or first.runs_from_0_to_1)
    return len(columns) > 1 and (is_named or is_scale)


def _are_misplaced(columns: Table, grid: CellGrid) -> bool:
    """Return whether the numbers show that the words above them are not their headings."""
    roles = [role(column.heading) for column in columns]
    if roles[:2] == ["", "level"]:  # Levels have no probabilities worked out from them.
        return len(columns) > 2 and columns[2].follows_from(columns[1]) and not grid.has_corner
    # A title such as "Cumulative histogram" may merely span two columns.
    is_split = len(columns) == 2 and "cumulative" in roles and len(grid.headers[-1]) == 1
    return is_split and roles[0] != "level" and not source_among(columns)
