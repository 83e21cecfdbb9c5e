"""Worked tables: exact columns in; text for the page, the report and each export out."""

from __future__ import annotations

import html
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from histlab.io.table_formats import to_csv, to_latex, to_markdown
from histlab.lesson.charts.style import subscripts
from histlab.lesson.markup import decimal, escape_latex
from histlab.maths.ratios import Ratios

PAGE_ROWS = 256
_MATHS = {
    "−": "-",
    "·": r"\cdot ",
    "⁻¹": "^{-1}",
    "≤": r"\le ",
    "σ": r"\sigma ",
    "%": r"\%",
    "°": r"^\circ ",
    "×": r"\times ",
    "→": r"\to ",
}
# The words above a column's symbol, by that symbol, unless the column has `words` of its own.
_WORDS = {
    "r": "old level",
    "r_k": "old level",
    "s": "new level",
    "s_k": "new level",
    "z": "matched level",
    "z_q": "target level",
    "n_k": "pixels",
    "n(s_k)": "new count",
    "p(r_k)": "share",
    "p_r(r_k)": "share",
    "p_s(s_k)": "share",
    "p_z(z_q)": "share",
    "c_k": "running share",
    "c_z(z_q)": "running share",
    "T(r_k)": "not yet whole",
    "j_k": "level's number",
}
_SYMBOLS = re.compile(r"(?:[^A-Za-z]|(?<![A-Za-z])(?:[A-Za-z]|MN|min)(?![A-Za-z]))*")


@dataclass(frozen=True)
class Lazy:
    """A column of words, of which only the rows in view are ever written."""

    length: int
    cell: Callable[[int], str]

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, row: int) -> str:
        return self.cell(row)


@dataclass(frozen=True)
class Column:
    """A table's column. `name` heads it in CSV, and `symbol` on screen (_ is a subscript).

    `variable` ("r", "s" or "z") colours it. `to_round` marks values about to be rounded. Whole
    values are shown as fractions `over` that number, if there is one; the CSV keeps them whole.
    """

    name: str
    symbol: str
    values: Ratios | Sequence[str] | Lazy
    places: int = 0
    variable: str = ""
    to_round: bool = False
    over: int = 0
    words: str = ""

    @property
    def in_words(self) -> str:
        """Return what stands above the symbol. A header that is words already needs nothing."""
        return self.words or _WORDS.get(self.symbol, "")

    def cell(self, row: int) -> str:
        return self.cells(np.array([row]))[0]

    def cells(self, rows: NDArray[Any]) -> list[str]:
        if not isinstance(self.values, Ratios):
            return [self.values[row] for row in rows]
        # Most columns are the same from one frame of a drag to the next. An export's are too long.
        write = _recently_written if len(rows) <= PAGE_ROWS else _written
        numerators = tuple(self.values.numerators[rows].tolist())
        return [*write(numerators, self.values.denominator, self.places, self.over, self.to_round)]

    def escaped(self, rows: NDArray[Any]) -> list[str]:
        cells = self.cells(rows)
        return cells if isinstance(self.values, Ratios) else list(map(html.escape, cells))

    def exact_cells(self) -> list[str | int | float]:
        """Return every row, as precisely as a spreadsheet can hold it."""
        if not isinstance(self.values, Ratios):
            return [self.values[row] for row in range(len(self.values))]
        whole = self.values.denominator == 1
        return list((self.values.numerators if whole else self.values.floats()).tolist())


@dataclass(frozen=True)
class Table:
    """Columns of equal length. A click on a row picks its index on `axis`.

    `rows` limits which are shown, and `lit` is the row that the arithmetic is about.
    """

    caption: str
    columns: Sequence[Column]
    axis: str = ""
    lit: int | None = None
    rows: NDArray[Any] | None = None

    def only(self, *names: str) -> Table:
        return replace(self, columns=[column for column in self.columns if column.name in names])

    @cached_property
    def shown(self) -> NDArray[Any]:
        if self.rows is None:
            return np.arange(len(self.columns[0].values))
        if self.lit is None or self.lit in self.rows:
            return self.rows
        return np.sort(np.append(self.rows, self.lit))

    def page(self, most: int = PAGE_ROWS) -> NDArray[Any]:
        """Return at most so many rows, around the lit one."""
        rows = self.shown
        middle = int(np.searchsorted(rows, self.lit or 0))
        start = max(0, min(middle // most * most, len(rows) - most))
        return rows[start : start + most]

    def cells(self, rows: NDArray[Any]) -> list[tuple[str, ...]]:
        return list(zip(*(column.cells(rows) for column in self.columns), strict=True))

    def footnote(self) -> str:
        total, shown = len(self.columns[0].values), len(self.page())
        empty = "Empty levels are left out. " * (len(self.shown) < total)
        more = f"These are {shown} rows; the CSV has every level."
        return empty + more * (shown < len(self.shown))

    def words(self) -> list[str]:
        """Return the words above each header. A level is "old" only beside a new one."""
        has_new = any(column.variable in ("s", "z") for column in self.columns)
        return [it.in_words.removeprefix("" if has_new else "old ") for it in self.columns]

    def headers(self) -> list[str]:
        return [subscripts(html.escape(column.symbol)) for column in self.columns]

    def csv(self) -> bytes:
        rows = zip(*(column.exact_cells() for column in self.columns), strict=True)
        return to_csv([column.name for column in self.columns], rows)

    def markdown(self) -> str:
        return to_markdown(self.headers(), self.cells(self.shown))

    def latex(self) -> str:
        rows = [[_latex_cell(cell) for cell in row] for row in self.cells(self.shown)]
        return to_latex([_latex_words(column.symbol) for column in self.columns], rows)


def _written(
    numerators: tuple[int, ...], denominator: int, places: int, over: int, to_round: bool
) -> list[str]:
    """Return fractions as text. The last three arguments are those of a `Column`."""
    unit = 10**places
    # Rounded half up in integers, which is quick. `decimal` takes the few that need care.
    digits = [(2 * unit * top + denominator) // (2 * denominator) for top in numerators]
    if not places:
        return [fraction_of(n, over) for n in digits] if over else list(map(str, digits))
    pattern = f"%d.%0{places}d"
    return [
        decimal(Fraction(top, denominator), places, to_round=to_round)
        if n < 0 or (to_round and 2 * n % unit == 0)
        else pattern % divmod(n, unit)
        for top, n in zip(numerators, digits, strict=True)
    ]


_recently_written = lru_cache(256)(_written)


def _latex_cell(cell: str) -> str:
    return escape_latex(cell) if cell.isascii() else _latex_words(cell)


def _latex_words(symbol: str) -> str:
    """Return LaTeX in which words stay text, and each run of symbols becomes maths."""
    words = []
    for word in symbol.split(" "):
        is_maths = _SYMBOLS.fullmatch(word) is not None
        for char, command in _MATHS.items():
            word = word.replace(char, command)
        word = re.sub("[⁰¹²³⁴-⁹]+", lambda power: f"^{{{normalize('NFKC', power[0])}}}", word)
        words.append(f"${word}$" if is_maths else escape_latex(word))
    return " ".join(words).replace("$ $", " ")


def fraction_of(level: int, top: int) -> str:
    """Return a level as some courses write it, and never reduced.

    >>> [fraction_of(level, 4) for level in (0, 2, 4)]
    ['0', '2/4', '1']
    """
    return {0: "0", top: "1"}.get(level, f"{level}/{top}")


def whole(values: NDArray[Any] | Sequence[int]) -> Ratios:
    return Ratios(np.asarray(values))


def whole_column(name: str, values: NDArray[Any] | Sequence[int], variable: str = "") -> Column:
    return Column(name, name, whole(values), variable=variable)


def approximate(values: NDArray[np.float64]) -> Ratios:
    """Return irrational values, such as logarithms and roots, to nine places."""
    return Ratios(np.rint(values * 10**9).astype(np.int64), 10**9)


def places_for(levels: int) -> int:
    """Return enough decimals for a probability to show at this L."""
    return 4 if levels <= 32 else 5 if levels <= 256 else 7
