"""A typed or pasted histogram: a list of values, or a table of levels and values."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from histlab.io import limits
from histlab.io.matrices import levels_to_fit
from histlab.io.names import excerpt
from histlab.io.typed.grid import Grid, grids, is_numbering
from histlab.io.typed.headings import role
from histlab.io.typed.layout import Series, find
from histlab.io.typed.numerals import Expected, series
from histlab.io.typed.text import text_of
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import MAX_LEVELS, as_levels


@dataclass(frozen=True)
class _Reading:
    histogram: Histogram
    start: str  # Its first values, for a message
    has_unbroken_levels: bool
    has_every_level: bool
    are_shares: bool


def read_histogram(source: str | Path | bytes, levels: int | None = None) -> Histogram:
    """Read typed text (a `str`, never a path), or a text file or workbook (a `Path` or bytes).

    L is `levels`, or what a line such as "L = 8" says, or else the histogram's length. A table
    that leaves levels out gets the next power of two. `.notes` lists what was decided.

    >>> read_histogram("level count\\n0 5\\n3 1").counts.tolist()
    [5, 0, 0, 1]
    """
    levels = None if levels is None else as_levels(levels)
    text = text_of(source)
    readings: list[_Reading | InputError] = []
    for grid in grids(text):
        try:
            reading = _read(grid, levels)
        except InputError as error:
            readings.append(error)
            continue
        readings.append(reading)
        if reading.has_every_level:  # No column of decimals counts 0, 1, 2 … by chance.
            break
    chosen = readings[0] if len(readings) == 1 else _choose(readings[0], readings[-1])
    if isinstance(chosen, InputError):
        raise chosen
    _check_not_decimal_commas(text)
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
    if re.fullmatch(r"0,\d{1,9}+(?:,0,\d{1,9}+)++", line := text.strip()):
        decimals = [f"0.{digits}" for digits in line.split(",")[1::2]]
        if abs(sum(map(float, decimals)) - 1) < 0.05:
            raise InputError(
                f"This could be the probabilities {excerpt(' '.join(decimals))}, or the counts "
                f"{excerpt(line.replace(',', ' '))}. Write it as one of those."
            )


def _read(grid: Grid, levels: int | None) -> _Reading:
    named, strip = find(grid)
    notes = grid.notes
    if len(strip.cells) > MAX_LEVELS:
        raise InputError(
            f"A histogram has at most {MAX_LEVELS:,} levels, not {len(strip.cells):,}."
        )
    values = _values(strip, named is not None, notes)
    total = _sum(values)
    if named is None and total > 2:
        _check_not_pairs(strip, notes)
    _check_total(grid, values, total, named is not None)
    if levels is None and grid.levels is not None:
        levels = as_levels(grid.levels)
    at = list(range(len(values))) if named is None else _levels(named)
    levels = levels or _default_levels(at)
    # Whole numbers are counts, unless they are written or headed as probabilities.
    is_share = role(strip.heading) == "share"
    as_counts = not is_share and all(cell.isdigit() for cell in strip.cells if cell)
    in_percent = abs(total - 100) <= 2 and (is_share or any(v.denominator > 1 for v in values))
    if in_percent:
        notes.append("The values were read as percentages.")
    full: list[int | Fraction] = [0] * levels
    for k, (level, value) in enumerate(zip(at, values, strict=True)):
        if level < levels:
            full[level] = value.numerator if as_counts else value / 100 if in_percent else value
        elif value:
            raise InputError(
                f"Level {level:,}, with the value {excerpt(strip.cells[k])} in {strip.place(k)}, "
                f"is past the top level, L − 1 = {levels - 1:,}."
            )
    if missing := levels - sum(level < levels for level in at):
        notes.append(f"Of the L = {levels:,} levels, the {missing:,} not given are empty.")
    histogram = Histogram(full)
    histogram.notes = (*notes, *histogram.notes)
    return _Reading(
        histogram,
        excerpt(", ".join(_shown(value) for value in values[:3])) + ", …" * (len(values) > 3),
        named is not None and max(at) - min(at) == len(at) - 1,
        named is not None and max(at) == len(at) - 1 > 1,
        in_percent or max(values) < 1 or abs(total - 1) <= Fraction(1, 20),
    )


def _expected(heading: str) -> Expected:
    """A "frequency" may be relative, so only a heading that says count insists on counts."""
    if role(heading) == "share":
        return "decimals"
    says_count = role(heading) == "count" and re.search(r"count|number|^n_?k", heading.lower())
    return "counts" if says_count else "either"


def _values(strip: Series, has_levels: bool, notes: list[str]) -> list[Fraction]:
    cells = strip.cells
    if has_levels and (blanks := sum(cell in ("", "-") for cell in cells)):
        notes.append(f"{blanks:,} blank value{'s were' if blanks > 1 else ' was'} read as 0.")
        cells = ["0" if cell in ("", "-") else cell for cell in cells]
    expected = _expected(strip.heading)
    values = series(cells, strip.place, notes, expected)
    has_percent = any(cell.endswith("%") for cell in cells)
    for k, (cell, value) in enumerate(zip(cells, values, strict=True)):
        if value.numerator < 0:
            why = "is negative"
        elif has_percent and value >= 1 and not cell.endswith("%"):
            why = "could be a count or a percentage. Give every value a % sign, or none"
        elif expected == "counts" and value.denominator > 1 and value > 1:
            why = "is not a whole number, as a count must be"
        else:
            continue
        raise InputError(f"The value {excerpt(cell)} in {strip.place(k)} {why}.")
    return values


def _check_not_pairs(strip: Series, notes: list[str]) -> None:
    """A PDF viewer may copy a table as one line: level, count, level, count."""
    numbers = ",".join(strip.cells).split(",")
    if len(numbers) >= 8 and len(numbers) % 2 == 0 and is_numbering(numbers[::2]):
        notes.append(
            "Every second number counts upwards. If those are levels and not values, "
            "put each level and its count on a line of their own."
        )


def _sum(values: list[Fraction]) -> Fraction:
    """Unrelated denominators multiply, so their product is bounded before anything is added."""
    common, most = 1, limits.digits() + limits.exponent() + 2
    ceiling = 10**most
    for denominator in {value.denominator for value in values}:
        if (common := math.lcm(common, denominator)) > ceiling:
            raise InputError(
                f"The fractions' common denominator has more than {most} digits. Use decimals."
            )
    return Fraction(sum(v.numerator * (common // v.denominator) for v in values), common)


def _check_total(grid: Grid, values: list[Fraction], total: Fraction, has_levels: bool) -> None:
    if grid.total:
        stated = [
            series([cell], lambda _: "the total", [], "decimals")[0] for cell in grid.total[:9]
        ]
        digits = [re.sub(r"[.,']", "", cell) for cell in grid.total]
        if total in stated or str(total) in digits:
            grid.notes.append(f"The total, {_shown(total)}, agrees with the values.")
        else:
            grid.notes.append(
                f"The total is given as {excerpt(grid.total[0])}, "
                f"but the values sum to {_shown(total)}."
            )
    elif not has_levels and sum(map(bool, values)) > 3 and 2 * values[-1] == total:
        grid.notes.append(
            f"The last value, {_shown(values[-1])}, is the sum of the others. "
            "It was read as a level; remove it if it is a total."
        )


def _levels(strip: Series) -> list[int]:
    seen: dict[int, None] = {}
    for k, level in enumerate(strip.levels):
        if level.denominator != 1 or not 0 <= level.numerator < MAX_LEVELS:
            why = f"is not a whole number from 0 to {MAX_LEVELS - 1:,}"
        elif level.numerator in seen:
            why = "is given twice"
        else:
            seen[level.numerator] = None
            continue
        place = strip.place(k) if strip.index else f"label {k + 1}"
        raise InputError(f"The level {excerpt(strip.cells[k])} in {place} {why}.")
    return list(seen)


def _default_levels(at: list[int]) -> int:
    top = max(at)
    if top == len(at) - 1:
        if top == 0:
            raise InputError("There is only one value. A histogram needs one for each level.")
        return len(at)
    if top == len(at) > 2 and min(at) == 1 and top.bit_count() == 1:
        raise InputError(
            f"The levels run from 1 to {top:,}. They could be 0 to {top - 1:,} counted from 1, "
            f"or level 0 could be empty. Number them from 0, or add level 0."
        )
    return levels_to_fit(top)


def _shown(value: Fraction) -> str:
    return f"{float(value):.10g}" if value < 10**300 else "a huge number"
