"""Read plain rows of numbers, such as a student's answer."""

import re
from fractions import Fraction
from itertools import islice
from pathlib import Path

from histlab.io.typed.bullets import without_bullets
from histlab.io.typed.grid import grids
from histlab.io.typed.notation import bare_table, plain_text
from histlab.io.typed.numerals import parse_numbers
from histlab.io.typed.text import text_of

_COMMA_IN_A_SHARE = re.compile(r"(?<![\d,.])[01],\d+(?![\d,.])")


def read_rows(source: str | Path | bytes) -> list[list[Fraction]]:
    """Read rows of numbers, of any lengths, without titles, headers, labels or a total.

    A point is always a decimal point, and a comma that could separate two numbers does, unless
    every comma is as in 0,19 and 0,44.

    >>> [[str(n) for n in row] for row in read_rows("My answer\\nr: 0 1\\ns: 1 3.5")]
    [['0', '1'], ['1', '7/2']]
    """
    text = without_bullets(plain_text(text_of(source)), [])
    if text.count(",") == len(_COMMA_IN_A_SHARE.findall(text)) and text.count("0,") > 1:
        text = text.replace(",", ".")
    grid = next(grids(*bare_table(text), [], are_pixels=True))
    rows = [[cell for cell in row.cells if cell] for row in grid.rows]

    def place(k: int) -> str:
        row = 0
        while k >= len(rows[row]):
            k, row = k - len(rows[row]), row + 1
        return f"row {row + 1}, column {k + 1}"

    values = iter(parse_numbers([cell for row in rows for cell in row], place, [], "decimals"))
    return [list(islice(values, len(row))) for row in rows]


def read_number(text: str) -> Fraction:
    """Read one number, in which a comma is a decimal comma.

    >>> print(read_number("3/7"), read_number(" 0,25"))
    3/7 1/4
    """
    cell = text.strip().replace(",", ".")
    return parse_numbers([cell], lambda _: "the answer", [], "decimals")[0]
