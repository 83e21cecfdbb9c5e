"""The cells that a student types in: what each is called, and the number that it holds."""

import re
from dataclasses import dataclass
from fractions import Fraction

from histlab.exercises.exercise import Exercise, Stage
from histlab.io.names import excerpt
from histlab.io.typed.notation import plain_text
from histlab.io.typed.numerals import is_numeral, parse_numbers
from histlab.io.typed.rows import read_rows
from histlab.lesson.markup import decimal
from histlab.maths.errors import InputError

_LARGEST = 10**6
_MOST_PLACES = 20


@dataclass(frozen=True)
class Cell:
    """Holds a cell's text and number. `number` is None if it is empty or has an `error`."""

    text: str
    number: Fraction | None = None
    error: str = ""


def cell_names(exercise: Exercise, part: Stage) -> list[str]:
    if not part.is_column:
        return [part.title]
    rows = exercise.given[0]
    noun = "pixel" if rows.name == "pixel" else "level"
    return [f"{part.title}, {noun} {rows.cell(k)}" for k in range(len(part.values))]


def read_cell(text: str) -> Cell:
    """Read the number in a cell, and keep its text as it was typed.

    >>> print(read_cell("3 / 16").number, read_cell("0,25").number, read_cell("").number)
    3/16 1/4 None
    """
    try:
        return Cell(text, _number(text) if text.strip() else None)
    except InputError as error:
        return Cell(text, error=str(error))


def _number(text: str) -> Fraction:
    written = "/".join(side.strip() for side in plain_text(text).split("/"))
    # A number copied out of a list brings its comma along.
    words = [word.rstrip(",;") or word for word in written.split()]
    quoted = f"“{excerpt(text)}”"
    if len(words) > 1 and all(map(is_numeral, words)):
        raise InputError(f"{quoted} is {len(words)} numbers, and a cell takes one.")
    written = " ".join(words) or text
    if re.fullmatch(r"-?[\d.]+/0+", written):
        raise InputError(f"{quoted} divides by 0.")
    [number] = parse_numbers([written], lambda _: "this cell", [], "decimals")
    if abs(number) > _LARGEST:
        raise InputError(f"{quoted} is too large for any number in this exercise.")
    return number


def as_cells(typed: str, count: int) -> list[str]:
    """Split the text of a whole column, as a link may hold it, into `count` cells.

    The last cell keeps all that is left over, and the first keeps a text with no number in it.

    >>> as_cells("0.50, 1/4", 3), as_cells("1 2x 3 4", 3), as_cells("no idea", 2)
    (['0.50', '1/4', ''], ['1', '2x', '3 4'], ['no idea', ''])
    """
    texts = _pieces(typed)
    texts += [""] * (count - len(texts))
    return [*texts[: count - 1], " ".join(texts[count - 1 :])]


def _pieces(typed: str) -> list[str]:
    words = typed.split()
    try:
        numbers = [number for row in read_rows(typed) for number in row]
    except InputError:
        numbers = []
    if not numbers:
        has_a_number = any(read_cell(word).number is not None for word in words)
        return words if has_a_number else [" ".join(words)]
    # The student's own spelling is kept wherever it gives the same numbers.
    for spelt in (re.findall(r"[^\s,;\[\]]+", typed), [word.rstrip(",;") for word in words]):
        if [read_cell(word).number for word in spelt] == numbers:
            return spelt
    return list(map(_written_exactly, numbers))


def _written_exactly(number: Fraction) -> str:
    ending = (d for d in range(_MOST_PLACES) if 10**d % number.denominator == 0)
    places = next(ending, None)
    return str(number) if places is None else decimal(number, places)
