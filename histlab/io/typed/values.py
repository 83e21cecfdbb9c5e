"""Turn one layout's cells into a histogram: its exact values, their levels, and L."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction

from histlab.io import limits
from histlab.io.names import excerpt
from histlab.io.typed.cumulative import MAY_BE_CUMULATIVE, undo_running_sum
from histlab.io.typed.grid import LOOSE_NUMBER, CellGrid, is_numbering
from histlab.io.typed.headings import is_vague, role, says_share
from histlab.io.typed.numerals import Expected, parse_numbers, shown
from histlab.io.typed.pairings import Layout
from histlab.io.typed.scale import Stated, counted_from_0, levels_in, levels_to_fit
from histlab.io.typed.series import RISING, Series
from histlab.io.typed.totals import note_on_total
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import MAX_LEVELS

Weights = list[int] | list[Fraction]

_COUNT = r"count|number|^n_?k"
_BLANK = ("", "-")


@dataclass(frozen=True)
class Result:
    """Holds one layout's histogram. `switches` name the decisions that could go the other way."""

    layout: Layout
    histogram: Histogram
    start: str  # Its first values, for a message
    are_shares: bool
    switches: dict[str, str]


def read_layout(layout: Layout, grid: CellGrid, stated: Stated, switch: str = "") -> Result:
    """Read the histogram in one layout, with the decision that `switch` names reversed."""
    named, series = layout.levels, layout.values
    switches: dict[str, str] = {}
    notes = [*grid.notes, *filter(None, [layout.note])]
    if (count := len(series.cells)) > MAX_LEVELS:
        raise InputError(f"A histogram has at most {MAX_LEVELS:,} levels, not {count:,}.")
    given = levels_in(named, notes) if named else list(range(count))
    are_pairs = count > 3 and count % 3 == 0 and {*series.cells[1::3]} == {"-"}  # 0 - 5, 1 - 9
    has_dashes = role(series.heading) in ("count", "share") and "-" in series.cells[1:]
    allow_blanks = bool(named or grid.margin or (has_dashes and not are_pairs))
    written = _values_in(series, notes, allow_blanks=allow_blanks)
    total = _exact_sum(written)
    if named is None:
        _check_bare_list(series, written, total, grid, notes)

    values = written
    if switch != "not cumulative":
        titles = ["CDF"] if switch == "cumulative" else _titles(grid, series)
        values = undo_running_sum(written, given, series, titles, notes) or written
    if values is not written:
        total, switches["not cumulative"] = max(written), "the values as written, not cumulative"
    elif MAY_BE_CUMULATIVE in notes:
        switches["cumulative"] = "cumulative values"
    if grid.total:
        notes.append(note_on_total(grid.total, total))

    # Whole numbers are counts, unless they are written or headed as probabilities.
    is_share = says_share(series.heading)
    has_decimals = any(value.denominator > 1 for value in values)
    in_percent = abs(total - 100) <= 2 and (is_share or has_decimals)
    weights: Weights = values
    if in_percent:
        notes.append("The values were read as percentages.")
        weights = [value / 100 for value in values]
    elif not is_share and all(cell.isdigit() for cell in series.cells if cell):
        weights = [value.numerator for value in values]

    if stated.ranges not in (0, count):
        raise InputError(f"There are {stated.ranges:,} ranges, but {count:,} values.")
    levels = stated.levels(max(given), grid.levels, notes)
    given = counted_from_0(given, levels, notes, switches, switch)
    histogram = Histogram(_spread(weights, given, levels, series, notes))
    histogram.notes = (*notes, *histogram.notes)
    start = excerpt(", ".join(map(shown, written[:4]))) + ", …" * (len(written) > 4)
    are_shares = in_percent or max(values) < 1 or abs(total - 1) <= Fraction(1, 20)
    return Result(layout, histogram, start, are_shares, switches)


def _titles(grid: CellGrid, series: Series) -> list[str]:
    """Return the titles that may describe the values. A wide table's may not, so it has none."""
    if min(len(grid.rows), len(grid.rows[0].cells)) > 2:
        return []
    is_headed = series.heading and series.name.startswith("column") and len(grid.rows[0].cells) > 1
    titles = [" ".join(line) for line in (grid.headers[:-1] if is_headed else grid.headers)]
    labels = {re.sub(r"[\d_]", " ", row.label) for row in grid.rows}  # As in CDF(0), CDF(1)
    return [*titles, *labels] if len(labels) == 1 else titles


def _spread(
    weights: Weights, at: list[int], levels: int | None, series: Series, notes: list[str]
) -> list[int | Fraction]:
    """Return a value for each of the L levels, with 0 for those not given.

    An unknown L is the number of values, or the next power of two if levels are left out.
    """
    if not levels and at == [0]:
        raise InputError("There is only one value. A histogram needs one for each level.")
    levels = levels or (len(at) if max(at) == len(at) - 1 else levels_to_fit(max(at)))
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


def _check_bare_list(
    series: Series, values: list[Fraction], total: Fraction, grid: CellGrid, notes: list[str]
) -> None:
    """Refuse a list that is only levels, and note whatever may have been meant as a value."""
    headings = [series.heading, *(grid.headers[-1] if grid.headers else [])]
    is_scale = is_numbering(series.cells) or (series.level_score and series.runs_from_0_to_1)
    if is_scale and "level" in map(role, headings):
        raise InputError(
            f"The numbers in {series} are headed as levels, and have no counts beside them. "
            "Add the counts, or remove the heading if these are the counts."
        )
    if series.level_score > RISING and any(role(it) == "level" or is_vague(it) for it in headings):
        notes.append("The numbers look like levels, but were read as counts.")
    label = grid.rows[0].label if len(grid.rows) == 1 else ""
    if not (role(label) or label[-1:] in ":=") or LOOSE_NUMBER.search(label):
        notes.append(f"“{excerpt(label)}” was taken for a label.")
    if grid.has_gaps and series.name == "column 1":
        notes.append("Blank lines were skipped. Write 0 for a level that is empty.")
    if not grid.total and sum(map(bool, values)) > 3 and 2 * values[-1] == total:
        notes.append(
            f"The last value, {shown(values[-1])}, is the sum of the others. "
            "It was read as a level; remove it if it is a total."
        )


def _values_in(series: Series, notes: list[str], *, allow_blanks: bool) -> list[Fraction]:
    cells = series.cells
    if allow_blanks and (blanks := sum(cell in _BLANK for cell in cells)):
        notes.append(f"{blanks:,} blank value{'s were' if blanks > 1 else ' was'} read as 0.")
        cells = ["0" if cell in _BLANK else cell for cell in cells]
    kind = role(series.heading)  # A "frequency" may be a count or a probability.
    says_count = kind in ("count", "cumulative") and re.search(_COUNT, series.heading.lower())
    expected: Expected = "decimals" if kind == "share" else "counts" if says_count else "either"
    values = parse_numbers(cells, series.place, notes, expected)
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
        raise InputError(f"The value {excerpt(cell)} in {series.place(k)} {why}.")
    return values


def _exact_sum(values: list[Fraction]) -> Fraction:
    """Add the fractions, or raise an error if their common denominator would be huge."""
    most = limits.digits() + limits.exponent() + 2
    common, ceiling = 1, 10**most
    for denominator in {value.denominator for value in values}:
        common = math.lcm(common, denominator)
        if common > ceiling:
            raise InputError(
                f"The fractions' common denominator has more than {most} digits. Use decimals."
            )
    return Fraction(sum(v.numerator * (common // v.denominator) for v in values), common)
