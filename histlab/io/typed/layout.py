"""Find which of a table's rows or columns holds a histogram's values, and which its levels."""

import re
from dataclasses import replace

from histlab.io.names import excerpt
from histlab.io.typed.cumulative import has_shape_of_cdf
from histlab.io.typed.grid import LOOSE_NUMBER, CellGrid, Row, is_numbering
from histlab.io.typed.headings import column_headings, numbered, role
from histlab.io.typed.series import ALL_FROM_0, RISING, UNBROKEN, Series, input_among, source_among
from histlab.io.typed.totals import take_total
from histlab.io.typed.unheaded import ADD_HEADERS, Layout, layout_by_shape
from histlab.maths.errors import InputError


def find_layout(grid: CellGrid) -> Layout:
    """Return the levels and the values, going by the headings, or else by the numbers."""
    _check_no_ranges(grid)
    _join_wrapped_list(grid)
    take_total(grid)
    width = max(len(row.cells) for row in grid.rows)
    headings = column_headings(grid.headers, width)
    if _is_title_over_rows(headings, grid):
        headings = [""] * width
    roles = set(map(role, headings))
    if len(grid.rows) == 1 and not ("level" in roles and len(roles) > 1):
        return _one_row(grid)
    _fill_short_rows(grid, width, has_header="level" in roles)
    grid.check_rectangular()
    rows = _rows(grid)
    labels = [row.heading for row in rows]
    if width > 1 and not numbered(labels):
        named = _levels_above(grid, width)
        if named and width > len(rows) and rows[0].level_score < UNBROKEN:
            return _by_headings([named, *rows], grid)
        if len(set(labels)) > 1 and any(map(role, labels)):
            return _by_headings(rows, grid)
    if any(labels) and not all(labels) and (width == 1 or len(rows) > 2):
        k = next(k for k, label in enumerate(labels) if label)
        raise InputError(f"“{excerpt(labels[k])}” at row {k + 1} is not a number.")
    return _in_columns(grid, headings)


def _in_columns(grid: CellGrid, headings: list[str]) -> Layout:
    columns = [
        Series(heading, [row.cells[k] for row in grid.rows], k + 1, is_row=False)
        for k, heading in enumerate(headings)
    ]
    names = numbered([row.label for row in grid.rows])
    if names and not _has_own_levels(columns, names, grid):
        return _by_headings([Series("level", names, 0, is_row=False), *columns], grid)
    if len(columns) == 1:
        if grid.has_gaps:
            grid.notes.append("Blank lines were skipped. Write 0 for a level that is empty.")
        return None, _only_series(columns[0], grid)
    if _is_split_title(columns, grid):
        columns = [replace(column, heading="") for column in columns]
    if any(column.heading for column in columns):
        return _by_headings(columns, grid)
    if grid.shape == "pairs" and len(columns) == 2:
        return columns[0], columns[1]
    return layout_by_shape(_rows(grid), columns, grid)


def _rows(grid: CellGrid) -> list[Series]:
    return [Series(row.label, row.cells, k + 1, is_row=True) for k, row in enumerate(grid.rows)]


def _check_no_ranges(grid: CellGrid) -> None:
    """Refuse any range that is left. Those that can be levels have been replaced by now."""
    for cell in (*grid.rows[0].cells[:2], *(row.cells[0] for row in grid.rows)):
        if re.fullmatch(r"\d++-\d++", cell):
            raise InputError(
                f"“{excerpt(cell)}” is not a number. Ranges are read as levels only if they are "
                "equal, start at 0, leave no gap and do not overlap."
            )


def _join_wrapped_list(grid: CellGrid) -> None:
    """Join a wrapped list into one row, unless it is a row of levels and a row of values."""
    if grid.shape != "wrapped list":
        return
    if len(grid.rows) != 2 or _rows(grid)[0].level_score < UNBROKEN:
        cells = [cell for row in grid.rows for cell in row.cells if cell]
        grid.rows = [Row(grid.rows[0].label, cells, len(cells))]


def _fill_short_rows(grid: CellGrid, width: int, *, has_header: bool) -> None:
    """Give an empty cell to a level that is alone on its line, if it surely is a level."""
    if width == 2 and len(grid.rows) > 2:
        levels = Series("", [row.cells[0] for row in grid.rows], 1, is_row=False)
        if levels.level_score >= (RISING if has_header else ALL_FROM_0):
            for row in grid.rows:
                row.cells = [*row.cells, ""][:2]


def _is_title_over_rows(headings: list[str], grid: CellGrid) -> bool:
    """Return whether a title only happens to have a word for each value in a row."""
    if len(grid.rows) == 1 and role(headings[0]) == "cumulative":
        return True
    if len(headings) <= max(2, len(grid.rows)) or all(map(role, headings)):
        return False
    if len(grid.rows) == 1 or is_numbering(grid.rows[0].cells):
        return True
    is_mostly_unknown = 2 * sum(role(heading) == "" for heading in headings) > len(headings)
    return is_mostly_unknown and len(headings) > 4 and _rows(grid)[0].level_score >= RISING


def _levels_above(grid: CellGrid, width: int) -> Series | None:
    """Return the levels in a header such as "r0 r1 r2", which may start with a name."""
    above = grid.headers[-1] if grid.headers else []
    for cells in (above, " ".join(above).split()):
        corner = " ".join(cells[:-width])
        names = numbered(cells[-width:])
        if names and len(names) == width and not re.search(r"\d", corner):
            return Series("level", names, 0, is_row=True)
    return None


def _has_own_levels(columns: list[Series], names: list[str], grid: CellGrid) -> bool:
    """Return whether labels such as r1 are followed by their level, as in "r1 = 1/7"."""
    if len(columns) == 1:
        return False
    first = columns[0]
    if any(role(column.heading) == "level" for column in columns) or first.cells == names:
        return True
    is_assigned = grid.rows[0].label.endswith("=") and role(first.heading) == ""
    return first.level_score == ALL_FROM_0 and (is_assigned or first.runs_from_0_to_1)


def _is_split_title(columns: list[Series], grid: CellGrid) -> bool:
    """Return whether a title such as "Cumulative histogram" merely spans two columns."""
    roles = [role(column.heading) for column in columns]
    if len(columns) != 2 or "cumulative" not in roles or roles[0] == "level":
        return False
    return len(grid.headers[-1]) == 1 and not source_among(columns)


def _one_row(grid: CellGrid) -> Layout:
    [row] = grid.rows
    # A lone word or number before the values might have been meant as the first of them.
    is_name = role(row.label) or row.label[-1:] in ":="
    if not is_name or LOOSE_NUMBER.search(row.label):
        grid.notes.append(f"“{excerpt(row.label)}” was taken for a label.")
    title = " ".join(grid.headers[-1]) if grid.headers else ""
    values = Series(row.label or title, row.cells, 1, is_row=True)
    return _levels_above(grid, len(row.cells)), _only_series(values, grid)


def _only_series(series: Series, grid: CellGrid) -> Series:
    """Return the only row or column, or raise an error if it holds levels."""
    headings = [series.heading, *(grid.headers[-1] if grid.headers else [])]
    if "level" in map(role, headings) and (is_numbering(series.cells) or _is_unit_scale(series)):
        raise InputError(
            f"The numbers in {series} are headed as levels, and have no counts beside them. "
            "Add the counts, or remove the heading if these are the counts."
        )
    return series


def _is_unit_scale(series: Series) -> bool:
    return series.level_score == ALL_FROM_0 and series.runs_from_0_to_1


def _by_headings(lines: list[Series], grid: CellGrid) -> Layout:
    levels = next((series for series in lines if role(series.heading) == "level"), None)
    if levels is None and role(lines[0].heading) == "" and lines[0].level_score:
        levels = lines[0]
    if levels is None and len(lines) == 2 and role(lines[1].heading) == "":
        levels = lines[1] if lines[1].level_score == ALL_FROM_0 else None
    rest = [series for series in lines if series is not levels]
    values = _input_among(rest)
    unknown = [series for series in rest if role(series.heading) == ""]
    if levels is None and unknown and not source_among(rest):
        raise InputError(f"It is not clear which numbers are the levels. {ADD_HEADERS}")
    if len(rest) > 1:
        name = excerpt(values.heading.rstrip("_ :="))
        named = f", “{name}”" if name else ""
        grid.notes.append(f"The values were taken from {values}{named}.")
    return levels, values


def _input_among(lines: list[Series]) -> Series:
    """Choose the input series: counts, else probabilities (often rounded), else a CDF."""

    def headed(among: list[Series], *roles: str) -> list[Series]:
        return [series for series in among if role(series.heading) in roles]

    # What follows a derived series, such as the counts after equalizing, is seldom the input.
    derived = headed(lines, "cumulative", "other")
    leading = lines[: lines.index(derived[0])] if derived else lines
    unknown = headed(lines, "", "level")
    for among in (leading, lines):
        if counts := headed(among, "count"):
            return _only_one(counts)
        if shares := headed(among, "share"):
            unrounded = [*lines[: lines.index(shares[0])], *unknown]
            return next(filter(shares[0].follows_from, unrounded), shares[0])
    cumulative = headed(lines, "cumulative")
    if unknown and (leading or not cumulative):
        return source_among(lines) or _only_one(headed(leading, "", "level") or unknown)
    for series in cumulative or derived[:1]:
        if cumulative or has_shape_of_cdf(series.numbers):
            return next(filter(series.follows_from, unknown), series)
    raise InputError("There are no counts or probabilities here, only values worked out from them.")


def _only_one(lines: list[Series]) -> Series:
    if len(lines) == 1:
        return lines[0]
    if source := input_among(lines):
        return source
    a, b = (f"{s} (“{excerpt(s.heading)}”)" if s.heading else str(s) for s in lines[:2])
    raise InputError(f"The counts could be {a} or {b}. Keep only one of them.")
