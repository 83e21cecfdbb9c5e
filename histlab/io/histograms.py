"""A typed or pasted histogram: a list of values, a table of levels and values, or sentences."""

import re
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from histlab.io.names import excerpt
from histlab.io.typed.bullets import without_bullets
from histlab.io.typed.cumulative import undo_running_sum
from histlab.io.typed.depth import levels_of_depth, take_depth
from histlab.io.typed.grid import CellGrid, grids, is_numbering
from histlab.io.typed.headings import says_share
from histlab.io.typed.layout import find_layout
from histlab.io.typed.length import check_length
from histlab.io.typed.notation import bare_table, plain_text
from histlab.io.typed.numerals import shown
from histlab.io.typed.ranges import number_ranges
from histlab.io.typed.restated import without_restated
from histlab.io.typed.scale import counted_from_0, default_levels, levels_in
from histlab.io.typed.sentences import as_table
from histlab.io.typed.series import Series
from histlab.io.typed.text import text_of
from histlab.io.typed.totals import note_on_total
from histlab.io.typed.values import exact_sum, values_in
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import MAX_LEVELS, as_levels


@dataclass(frozen=True)
class _Stated:
    """Holds what is known of L before the table is read."""

    levels: int | None
    depths: set[int]
    ranges: int


@dataclass(frozen=True)
class _Reading:
    histogram: Histogram
    start: str  # Its first values, for a message
    has_unbroken_levels: bool
    has_every_level: bool
    are_shares: bool


def read_histogram(source: str | Path | bytes, levels: int | None = None) -> Histogram:
    """Read typed text (a `str`, never a path), or a text file or workbook (a `Path` or bytes).

    L is `levels`, or what the text says ("L = 8", "3-bit"), or else the histogram's length. A
    table that leaves levels out gets the next power of two. `.notes` lists what was decided.

    >>> read_histogram("level count\\n0 5\\n3 1").counts.tolist()
    [5, 0, 0, 1]
    """
    levels = None if levels is None else as_levels(levels)
    typed = text_of(source)
    notes: list[str] = []
    text = plain_text(typed)
    check_length(text)
    text = without_bullets(text, notes)
    text, depths = take_depth(text)
    text = without_restated(text, notes)
    text, ranges = number_ranges(text, notes)
    text, shape = bare_table(text)
    if table := as_table(text, notes):
        text, shape = table, "table"
    # "An 8-bit image in 4 bins" has four values, whatever its depth.
    if re.search(r"\d bins\b", text):
        depths = set()

    readings: list[_Reading | InputError] = []
    for grid in grids(text, shape, notes):
        try:
            reading = _read(grid, _Stated(levels, depths, ranges))
        except InputError as error:
            readings.append(error)
            continue
        readings.append(reading)
        if reading.has_every_level:  # No column of decimals counts 0, 1, 2 … by chance.
            break
    chosen = readings[0] if len(readings) == 1 else _choose(readings[0], readings[-1])
    if isinstance(chosen, InputError):
        raise chosen
    _check_not_decimal_commas(typed)
    return chosen.histogram


def _choose(apart: _Reading | InputError, joined: _Reading | InputError) -> _Reading | InputError:
    """Decide whether 1,023 is two numbers or one by which of them makes a histogram."""
    if isinstance(joined, InputError) or (joined.histogram.total is None and not joined.are_shares):
        return apart
    if isinstance(apart, InputError) or (joined.are_shares and not apart.has_unbroken_levels):
        return joined
    return InputError(
        f"This could be the values {joined.start}, or separate numbers that give {apart.start}. "
        "Write no separator inside a number but a decimal point, and put tabs or semicolons "
        "between numbers."
    )


def _check_not_decimal_commas(text: str) -> None:
    line = text.strip()
    if re.fullmatch(r"0,\d{1,9}+(?:,0,\d{1,9}+)++", line):
        decimals = [f"0.{digits}" for digits in line.split(",")[1::2]]
        if abs(sum(map(float, decimals)) - 1) < 0.05:
            raise InputError(
                f"This could be the probabilities {excerpt(' '.join(decimals))}, or the counts "
                f"{excerpt(line.replace(',', ' '))}. Write it as one of those."
            )


def _read(grid: CellGrid, stated: _Stated) -> _Reading:
    notes = grid.notes
    named, series = find_layout(grid)
    if len(series.cells) > MAX_LEVELS:
        raise InputError(
            f"A histogram has at most {MAX_LEVELS:,} levels, not {len(series.cells):,}."
        )
    written = values_in(series, notes, allow_blanks=named is not None)
    total = exact_sum(written)
    given = levels_in(named, notes) if named else list(range(len(written)))

    differences = undo_running_sum(written, given, series, _titles(grid), notes)
    values = differences or written
    if differences:
        total = max(written)
    elif named is None:
        _note_doubts(series, values, total, grid)
    if grid.total:
        notes.append(note_on_total(grid.total, total))

    # Whole numbers are counts, unless they are written or headed as probabilities.
    is_share = says_share(series.heading)
    has_decimals = any(value.denominator > 1 for value in values)
    in_percent = abs(total - 100) <= 2 and (is_share or has_decimals)
    weights: list[int] | list[Fraction] = values
    if in_percent:
        notes.append("The values were read as percentages.")
        weights = [value / 100 for value in values]
    elif not is_share and all(cell.isdigit() for cell in series.cells if cell):
        weights = [value.numerator for value in values]

    levels = _stated_levels(stated, grid, len(values))
    at = counted_from_0(given, levels, notes)
    histogram = Histogram(_spread(weights, at, levels or default_levels(at), series, notes))
    histogram.notes = (*notes, *histogram.notes)
    start = excerpt(", ".join(map(shown, written[:3])))
    return _Reading(
        histogram,
        start=f"{start}, …" if len(written) > 3 else start,
        has_unbroken_levels=named is not None and max(given) - min(given) == len(given) - 1,
        has_every_level=named is not None and max(given) == len(given) - 1 > 1,
        are_shares=in_percent or max(values) < 1 or abs(total - 1) <= Fraction(1, 20),
    )


def _titles(grid: CellGrid) -> list[str]:
    """Return the titles that may describe the values. A wide table's may not, so it has none."""
    if min(len(grid.rows), len(grid.rows[0].cells)) > 2:
        return []
    titles = [" ".join(line) for line in grid.headers]
    labels = {re.sub(r"[\d_]", " ", row.label) for row in grid.rows}  # As in CDF(0), CDF(1)
    if len(labels) == 1:
        titles += labels
    return titles


def _stated_levels(stated: _Stated, grid: CellGrid, count: int) -> int | None:
    if stated.ranges:  # An L or a depth in the text is then that of the picture.
        if count != stated.ranges:
            raise InputError(f"There are {stated.ranges:,} ranges, but {count:,} values.")
        if stated.levels not in (None, count):
            raise InputError(
                f"The {count:,} ranges make L = {count:,}, not {stated.levels:,}. "
                "Leave L unset, or give a count for each level."
            )
        return count
    if stated.levels is not None:
        return stated.levels
    if grid.levels is not None:
        return as_levels(grid.levels)
    return levels_of_depth(stated.depths, grid.notes)


def _spread(
    weights: list[int] | list[Fraction],
    at: list[int],
    levels: int,
    series: Series,
    notes: list[str],
) -> list[int | Fraction]:
    """Return a value for each of the L levels, with 0 for those not given."""
    full: list[int | Fraction] = [0] * levels
    for k, level in enumerate(at):
        if level < levels:
            full[level] = weights[k]
        elif weights[k]:
            raise InputError(
                f"Level {level:,}, with the value {excerpt(series.cells[k])} in {series.place(k)}, "
                f"is past the top level, L − 1 = {levels - 1:,}."
            )
    if missing := levels - sum(level < levels for level in at):
        notes.append(f"Of the L = {levels:,} levels, the {missing:,} not given are empty.")
    return full


def _note_doubts(series: Series, values: list[Fraction], total: Fraction, grid: CellGrid) -> None:
    """Add a note if a bare list seems to include its own levels or its own total."""
    numbers = ",".join(series.cells).split(",")
    if total > 2 and len(numbers) >= 8 and len(numbers) % 2 == 0 and is_numbering(numbers[::2]):
        grid.notes.append(
            "Every second number counts upwards. If those are levels and not values, "
            "put each level and its count on a line of their own."
        )
    if not grid.total and sum(map(bool, values)) > 3 and 2 * values[-1] == total:
        grid.notes.append(
            f"The last value, {shown(values[-1])}, is the sum of the others. "
            "It was read as a level; remove it if it is a total."
        )
