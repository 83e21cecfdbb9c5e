"""Read plain rows of numbers, such as a student's answer."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import islice
from pathlib import Path

from histlab.io.typed.grid import grids, is_numbering, without_numbering
from histlab.io.typed.numerals import parse_numbers
from histlab.io.typed.text import text_of
from histlab.io.typed.titles import read_titles

Rows = Sequence[Sequence[Fraction]]

_COMMA_IN_A_SHARE = re.compile(r"(?<![\d,.])[01],\d+(?![\d,.])")


def read_rows(source: str | Path | bytes) -> list[list[Fraction]]:
    """Read rows of numbers, of any lengths, without titles, headers, labels or a total.

    A point is always a decimal point, and a comma that could separate two numbers does, unless
    every comma is as in 0,19 and 0,44.

    >>> [[str(n) for n in row] for row in read_rows("My answer\\nr: 0 1\\ns: 1 3.5")]
    [['0', '1'], ['1', '7/2']]
    """
    text, _ = read_titles(text_of(source), [])
    if text.count(",") == len(_COMMA_IN_A_SHARE.findall(text)) and text.count("0,") > 1:
        text = text.replace(",", ".")
    grid = next(grids(text, [], are_pixels=True))
    rows = [[cell for cell in row.cells if cell] for row in grid.rows]
    places = [(i, j) for i, row in enumerate(rows, 1) for j in range(1, len(row) + 1)]
    cells = [cell for row in rows for cell in row]
    values = iter(
        parse_numbers(cells, lambda k: "row {}, column {}".format(*places[k]), [], "decimals")
    )
    return [list(islice(values, len(row))) for row in rows]


def rows_that_fit(rows: Rows, *tests: Callable[[Rows], bool]) -> tuple[Rows, str]:
    """Return the first reading that passes a test, with a note unless it is the rows as given.

    >>> rows_that_fit([[0], [5], [9]], lambda rows: len(rows) == 2)
    ([[5], [9]], 'We left out the top row, which only numbers the rest.')
    """
    others: dict[str, Rows] = {"": rows}
    others |= {
        f"We left out {part}, which only number{'s' * (' and ' not in part)} the rest.": rest
        for part, rest in without_numbering([list(row) for row in rows]).items()
    }
    flat = [value for row in rows for value in row]
    if len(rows) == 2:
        others["We took the levels from your second row."] = [list(rows[1]), list(rows[0])]
    if {len(row) for row in rows} == {2}:
        others["We took the levels from your second column."] = [[b, a] for a, b in rows]
    if len(rows) in (1, len(flat)):
        half = len(flat) // 2
        for how, table in (
            ("the first half", [flat[:half], flat[half:]]),
            ("every second number", [flat[::2], flat[1::2]]),
        ):
            if is_numbering(list(map(str, table[0]))):
                others[f"We took {how} for the levels."] = table
    return next(
        ((it, note) for fits in tests for note, it in others.items() if fits(it)), (rows, "")
    )


def read_number(text: str) -> Fraction:
    """Read one number, in which a comma is a decimal comma.

    >>> print(read_number("3/7"), read_number(" 0,25"))
    3/7 1/4
    """
    cell = text.strip().replace(",", ".")
    return parse_numbers([cell], lambda _: "the answer", [], "decimals")[0]
