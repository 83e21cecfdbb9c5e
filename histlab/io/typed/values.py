"""A histogram's values as exact numbers, checked."""

import math
import re
from fractions import Fraction

from histlab.io import limits
from histlab.io.names import excerpt
from histlab.io.typed.headings import role
from histlab.io.typed.numerals import Expected, parse_numbers
from histlab.io.typed.series import Series
from histlab.maths.errors import InputError

_BLANK = ("", "-")


def values_in(series: Series, notes: list[str], *, allow_blanks: bool) -> list[Fraction]:
    cells = series.cells
    if allow_blanks and (blanks := sum(cell in _BLANK for cell in cells)):
        notes.append(f"{blanks:,} blank value{'s were' if blanks > 1 else ' was'} read as 0.")
        cells = ["0" if cell in _BLANK else cell for cell in cells]
    expected = _expected(series.heading)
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


def _expected(heading: str) -> Expected:
    """Return the kind of number that a heading implies. A "frequency" may be either kind."""
    kind = role(heading)
    if kind == "share":
        return "decimals"
    if kind in ("count", "cumulative") and re.search(r"count|number|^n_?k", heading.lower()):
        return "counts"
    return "either"


def exact_sum(values: list[Fraction]) -> Fraction:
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
