"""Find which of a table's rows or columns holds a histogram's values, and which its levels."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from histlab.io.names import excerpt
from histlab.io.typed.grid import TOTAL, Grid, Row, is_numbering
from histlab.io.typed.headings import column_headings, is_cumulative, numbered, role
from histlab.io.typed.numerals import series
from histlab.maths.errors import InputError

_ONLY_DERIVED = "There are no counts or probabilities here, only values worked out from them."
_ADD_HEADERS = "Head them “level” and “count”, or give only the counts, on one line."


@dataclass(frozen=True)
class Series:
    """One row or one column, with its heading. `index` counts from 1."""

    heading: str
    cells: list[str]
    index: int
    is_row: bool

    def __str__(self) -> str:
        return f"{'row' if self.is_row else 'column'} {self.index}"

    def place(self, k: int) -> str:
        row, column = (self.index, k + 1) if self.is_row else (k + 1, self.index)
        return f"row {row}, column {column}"

    @cached_property
    def levels(self) -> list[Fraction]:
        """The cells as levels, where 0, 1/7, … 1 stands for 0, 1, … 7."""
        values = series(self.cells, self.place, [])
        top = len(values) - 1
        if top > 1 and all(abs(r * top - k) <= Fraction(1, 10) for k, r in enumerate(values)):
            return [Fraction(k) for k in range(top + 1)]
        return values


def find(grid: Grid) -> tuple[Series | None, Series]:
    """The levels, if they are given, and the values. A total is moved to `grid.total`."""
    rows = grid.rows
    if grid.shape == "wrapped list" and (len(rows) != 2 or _evidence(_across(rows)[0]) < 2):
        rows[:] = [Row(rows[0].label, [cell for row in rows for cell in row.cells if cell], 0)]
    _take_total(grid)
    width = max(len(row.cells) for row in rows)
    headings = column_headings(grid.headers, width)
    roles = set(map(role, headings))
    if len(rows) == 1 and not ("level" in roles and len(roles) > 1):
        return _one_row(grid)
    _fill_short_rows(grid, width, "level" in roles)
    grid.check_rectangular()
    labels = [row.label for row in rows]
    names = numbered(labels)
    if width > 1 and not names and len(set(labels)) > 1 and any(map(role, labels)):
        return _by_headings(_across(rows), grid)
    if any(labels) and not all(labels) and (width == 1 or len(rows) > 2):
        k = next(k for k, label in enumerate(labels) if label)
        raise InputError(f"“{excerpt(labels[k])}” at row {k + 1} is not a number.")
    columns = [
        Series(name, [row.cells[k] for row in rows], k + 1, False)
        for k, name in enumerate(headings)
    ]
    if width == 1 or (names and "level" not in roles and columns[0].cells != names):
        if width > 1 and not any(headings):
            raise InputError(f"It is not clear which column has the counts. {_ADD_HEADERS}")
        if grid.has_gaps and not names:
            grid.notes.append("Blank lines were skipped. Write 0 for a level that is empty.")
        if names is None:
            return None, _input(columns[0], grid)
        return _by_headings([Series("level", names, 0, False), *columns], grid)
    if any(headings):
        return _by_headings(columns, grid)
    if grid.shape == "pairs" and width == 2:
        return columns[0], columns[1]
    return _by_shape(_across(rows), columns, grid)


def _one_row(grid: Grid) -> tuple[Series | None, Series]:
    row, above = grid.rows[0], grid.headers[-1] if grid.headers else []
    title = " ".join(above)
    # A lone word or number before the values might have been meant as the first of them.
    is_name = role(row.label) or row.label[-1:] in ":="
    if not is_name or re.search(r"(?<!\w)\d", row.label):
        grid.notes.append(f"“{excerpt(row.label)}” was taken for a label.")
    names = numbered(above) or numbered(title.split())
    levels = Series("", names, 0, True) if names and len(names) == len(row.cells) else None
    return levels, _input(Series(row.label or title, row.cells, 1, True), grid)


def _input(strip: Series, grid: Grid) -> Series:
    if is_cumulative(strip.heading):
        raise InputError(_ONLY_DERIVED)
    headings = [strip.heading, *(grid.headers[-1] if grid.headers else [])]
    if "level" in map(role, headings) and is_numbering(strip.cells):
        raise InputError(
            f"The numbers in {strip} are headed as levels, and have no counts beside them. "
            "Add the counts, or remove the heading if these are the counts."
        )
    return strip


def _across(rows: list[Row]) -> list[Series]:
    return [Series(row.label, row.cells, k + 1, True) for k, row in enumerate(rows)]


def _take_total(grid: Grid) -> None:
    """A last column headed "Total", or a last value that has no level and equals the sum."""
    rows = grid.rows
    if len(rows) == 1 and len(rows[0].cells) > 3 and TOTAL.match(rows[0].cells[-2]):
        rows[0].cells, grid.total = rows[0].cells[:-2], rows[0].cells[-1:]
    if len(rows) < 2:
        return
    top, last = rows[0].cells, [cell for cell in rows[-1].cells if cell]
    if TOTAL.match(top[-1]):
        top.pop()
        grid.total = [row.cells.pop() for row in rows[1:] if len(row.cells) > len(top)]
    elif len(rows) == 2 and len(last) == sum(map(bool, top)) + 1 and _is_sum(last[:-1], last[-1]):
        grid.total = [rows[1].cells.pop()]
        rows[0].cells = top[: len(rows[1].cells)]
    elif len(top) == 2 and len(last) == 1 and _is_sum([r.cells[-1] for r in rows[:-1]], last[0]):
        grid.total = last
        rows.pop()


def _is_sum(cells: list[str], total: str) -> bool:
    # Floats, since adding fractions with many denominators takes quadratic time.
    try:
        *values, stated = map(float, series([*filter(None, cells), total], str, []))
    except (InputError, OverflowError):
        return False
    return len(values) > 1 and abs(sum(values) - stated) < 1e-9


def _fill_short_rows(grid: Grid, width: int, has_header: bool) -> None:
    """A level alone on its line is empty, where the other lines leave no doubt that it is one."""
    if width == 2 and len(grid.rows) > 2:
        levels = Series("", [row.cells[0] for row in grid.rows], 1, False)
        if _evidence(levels) >= (1 if has_header else 3):
            for row in grid.rows:
                row.cells = [*row.cells, ""][:2]


def _evidence(strip: Series) -> int:
    """How like levels the cells are: 3 for all from 0, 2 for an unbroken run, 1 for rising."""
    try:
        values = strip.levels
    except InputError:
        return 0
    if any(value.denominator != 1 or value.numerator < 0 for value in values):
        return 0
    levels = [value.numerator for value in values]
    if sorted(levels) == list(range(len(levels))):
        return 3
    if all(a < b for a, b in pairwise(levels)):
        return 2 if levels[-1] - levels[0] == len(levels) - 1 else 1
    return 0


def _by_headings(strips: list[Series], grid: Grid) -> tuple[Series | None, Series]:
    roles = [role(strip.heading) for strip in strips]
    levels = strips[roles.index("level")] if "level" in roles else None
    if levels is None and roles[0] == "" and _evidence(strips[0]):
        levels = strips[0]
    rest = [(strip, kind) for strip, kind in zip(strips, roles, strict=True) if strip is not levels]
    # What follows a derived column, such as the counts after equalizing, is not the input.
    derived = next((k for k, (_, kind) in enumerate(rest) if kind == "other"), None)
    for candidates in (rest[:derived], rest):
        for wanted in (("count",), ("share",), ("", "level")):
            found = [strip for strip, kind in candidates if kind in wanted]
            if len(found) > 1 and wanted != ("share",):
                a, b = (f"{strip} (“{excerpt(strip.heading)}”)" for strip in found[:2])
                raise InputError(f"The counts could be {a} or {b}. Keep only one of them.")
            if found and (candidates is rest or "" not in wanted):
                if levels is None and any(kind == "" for _, kind in rest):
                    raise InputError(
                        f"It is not clear which numbers are the levels. {_ADD_HEADERS}"
                    )
                if len(rest) > 1:
                    name = excerpt(found[0].heading.rstrip("_ :="))
                    grid.notes.append(f"The values were taken from {found[0]}, “{name}”.")
                return levels, found[0]
    raise InputError(_ONLY_DERIVED)


def _by_shape(rows: list[Series], columns: list[Series], grid: Grid) -> tuple[Series, Series]:
    options = []
    for strips in (columns, rows):
        if len(strips) == 2:
            first, second = strips
            options.append((_evidence(first), first, second))
            options.append((3 * (_evidence(second) == 3 > _evidence(first)), second, first))
        elif _evidence(strips[0]) == 3 and any(set(".,/%") & set(c) for c in strips[2].cells):
            options.append((3, strips[0], strips[1]))  # Levels, counts, probabilities and so on
    options = [option for option in options if option[0]]
    if len(rows) == 2 == len(columns):  # Any two rising numbers look like levels.
        options = [o for o in options if o[0] == 3 and o[1].index == 1][:1] or options
    if not options:
        for strip in rows:
            series([cell or "0" for cell in strip.cells], strip.place, [])
        if 2 in (len(rows), len(columns)):
            _explain_levels(columns[0] if len(columns) == 2 else rows[0])
        raise InputError(
            f"These {len(rows):,} rows of {len(columns):,} numbers could be a picture's pixels, "
            "or one list of counts. Read them as a matrix, or put the counts on one line."
        )
    if len(options) > 1:
        a, b = options[0][1], options[1][1]
        raise InputError(f"The levels could be {a} or {b}. {_ADD_HEADERS}")
    _, levels, values = options[0]
    grid.notes.append(f"The levels were taken from {levels}, and their values from {values}.")
    return levels, values


def _explain_levels(strip: Series) -> None:
    previous = Fraction(-1)
    for k, level in enumerate(series(strip.cells, strip.place, [])):
        if level <= previous or level.denominator != 1:
            raise InputError(
                f"If {strip} holds the levels, {excerpt(strip.cells[k])} in {strip.place(k)} "
                "is wrong: they must be whole numbers that rise from 0 or more. "
                "If these are all counts, put them on one line; if pixels, read them as a matrix."
            )
        previous = level
