"""Written numbers to exact fractions, whichever marks they use for decimals and thousands."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Literal, NoReturn

from histlab.io import limits
from histlab.io.names import excerpt
from histlab.maths.errors import InputError

Place = Callable[[int], str]
Expected = Literal["counts", "decimals", "either"]

_DIGITS = r"(?:\d++(?:[.,']\d++)*+\.?+|[.,]\d++)"
NUMERAL = re.compile(rf"([-+]?)({_DIGITS})(?:[eE]([-+]?\d++)|/({_DIGITS}))?(%?)", re.ASCII)
# Thousands come in threes; in India, in twos and a last three.
_GROUPS = r"[1-9]\d{0,2}(?:M\d{3})++|[1-9]\d?(?:M\d\d(?!\d))++M\d{3}"
_GROUPED = {mark: re.compile(_GROUPS.replace("M", re.escape(mark))) for mark in ".,'"}
_OTHER = {".": ",", ",": "."}


def is_numeral(cell: str) -> bool:
    """Return whether the cell is one number under some convention.

    >>> [is_numeral(cell) for cell in ("1,023", "0,19", "1.023,5", "1,2,3")]
    [True, True, True, False]
    """
    found = NUMERAL.fullmatch(cell)
    return found is not None and any(_normalized(found[2], point) for point in ".,")


def shown(value: Fraction) -> str:
    """Format the number for a message."""
    return f"{float(value):.10g}" if value < 10**300 else "a huge number"


def parse_numbers(
    cells: Sequence[str], place: Place, notes: list[str], expected: Expected = "either"
) -> list[Fraction]:
    """Parse cells that share one decimal mark. `place(k)` names the k-th cell in messages.

    `expected` settles 1.023 and 1,023 where no other cell does.

    >>> [str(n) for n in parse_numbers(["0,19", "25%", "1/8"], str, [])]
    ['19/100', '1/4', '1/8']
    """

    def refuse(cell: str, why: str) -> NoReturn:
        raise InputError(f"“{excerpt(cell)}” in {place(cells.index(cell))} {why}.")

    parts: dict[str, re.Match[str]] = {}
    most_digits, most_exponent = limits.digits(), limits.exponent()
    for cell in dict.fromkeys(cells):
        if not cell:
            raise InputError(f"The cell in {place(cells.index(cell))} is empty.")
        if (found := NUMERAL.fullmatch(cell)) is None:
            why = "stands for values left out" if cell in ("...", "…") else "is not a number"
            refuse(cell, why)
        if len(cell) > most_digits and any(
            sum(map(str.isdigit, part)) > most_digits for part in found.groups("")
        ):
            refuse(cell, f"has more than the limit of {most_digits} digits")
        if found[3] and abs(int(found[3])) > most_exponent:
            refuse(cell, f"has an exponent past the limit of {most_exponent}")
        parts[cell] = found
    if stray := _split_thousands(list(parts)):
        refuse(
            stray,
            f"could be the number {int(stray)}, or the end of one like 1{stray}. "
            "Remove the leading 0, or the separator between the thousands",
        )
    point = _decimal_mark(parts, refuse, notes, expected)
    values = {}
    for cell, found in parts.items():
        if (value := _value(found, point)) is None:
            where = f" where the decimal mark is “{point}”" if _OTHER[point] in cell else ""
            refuse(cell, "is not a number" + where)
        values[cell] = value
    return [values[cell] for cell in cells]


def _split_thousands(cells: list[str]) -> str | None:
    """Return a cell such as 023 among unpadded numbers, as left by splitting 1,023."""
    stray = next((cell for cell in cells if re.fullmatch(r"0\d\d", cell)), None)
    return stray if stray and any(len(cell) < 3 for cell in cells) else None


def _decimal_mark(
    parts: dict[str, re.Match[str]],
    refuse: Callable[[str, str], NoReturn],
    notes: list[str],
    expected: Expected,
) -> str:
    marked = [cell for cell in parts if "." in cell or "," in cell]
    if not marked:
        return "."
    point = next(filter(None, (_implied_mark(parts[cell]) for cell in marked)), None)
    if point is None:  # Every mark has three digits after it.
        first = marked[0]
        mark = "," if "," in first else "."
        plain = [cell for cell in parts if cell.isdigit() and int(cell)]
        if expected == "counts" and not all(cell.endswith("000") for cell in marked):
            point = _OTHER[mark]
        elif expected == "decimals" or (mark == "." and any(len(cell) > 3 for cell in plain)):
            point = mark
        elif any(len(cell) == 3 for cell in plain) or (mark == "," and not plain):
            point = _OTHER[mark]
        elif not plain:
            point = mark
            notes.append(f"The point in {first} was read as a decimal point, not as thousands.")
        elif mark == "," and not _sum_to_100(parts):
            point = "."
        else:
            refuse(
                first,
                f"could be {first.replace(mark, '')} or {first.replace(mark, '.')}0. "
                "Write it as one of those",
            )
    for cell in marked:
        if _OTHER[point] in cell:
            notes.append(f"The “{_OTHER[point]}” in {excerpt(cell)} separates thousands.")
            break
    if point == "," and (cell := next((cell for cell in marked if "," in cell), "")):
        notes.append(f"The “,” in {excerpt(cell)} is a decimal comma.")
    return point


def _sum_to_100(parts: dict[str, re.Match[str]]) -> bool:
    """Return whether decimal commas would make the values percentages."""
    return abs(sum(float(_normalized(found[2], ",") or 0) for found in parts.values()) - 100) < 1


def _implied_mark(found: re.Match[str]) -> str | None:
    """Return the decimal mark, if this number allows only one."""
    digits = found[2] if found[4] is None or not found[2].isdigit() else found[4]
    possible = [point for point in ".," if _normalized(digits, point)]
    if len(possible) == 2 and (found[3] or found[5]):  # Nobody writes 1,250% for twelve wholes.
        return "," if "," in digits else "."
    return possible[0] if len(possible) == 1 else None


def _normalized(digits: str, point: str) -> str | None:
    """Return the digits as Python writes them, if `point` can be their decimal mark."""
    whole, _, decimals = digits.partition(point)
    if decimals and not decimals.isdigit():
        return None
    if whole and not whole.isdigit():
        mark = "'" if "'" in whole else _OTHER[point]
        if not _GROUPED[mark].fullmatch(whole):
            return None
        whole = whole.replace(mark, "")
    return f"{whole}.{decimals}"


def _value(found: re.Match[str], point: str) -> Fraction | None:
    sign, digits, exponent, divisor, percent = found.groups()
    if found[0].isdigit():
        return Fraction(int(digits))
    top, bottom = _normalized(digits, point), _normalized(divisor or "1", point)
    if top is None or bottom is None or not bottom.strip("0."):
        return None
    value = Fraction(f"{sign}{top}e{int(exponent or 0) - (2 if percent else 0)}")
    return value / Fraction(bottom) if divisor else value
