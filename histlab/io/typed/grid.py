"""Tell the rows of numbers in a text from its titles, headers, labels and total."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import filterfalse, pairwise
from statistics import mode
from typing import TypeVar

from histlab.io.names import excerpt
from histlab.io.typed.cells import Lines, split_into_cells
from histlab.io.typed.headings import role
from histlab.io.typed.notation import Shape, bare_table
from histlab.io.typed.numerals import NUMERAL
from histlab.maths.errors import InputError

T = TypeVar("T")

NO_NUMBERS = "No numbers were found. Separate them with spaces, commas or tabs."
TOTAL = re.compile(
    r"\W*+(?:(?:grand )?totals?|totale?|sum(?:me|a)?|somme|gesamt"
    r"|итого|合计|合計|[σ∑]|\\sum|MN)(?!\w)",
    re.IGNORECASE,
)
# What stands where a number should be. Dropping one as a label or a title would hide it.
_NOT_A_NUMBER = re.compile(
    r"[-+]?(?:nan|inf|infinity|n/?a|null|none|true|false|#[A-Z/0]++[!?]?|##++|\.\.\.|[…⋮⋯?∞]|(?-i:O))",
    re.IGNORECASE,
)
_WORD = re.compile(r"[^\W\d_]{3}|[^\W\d_\x00-\u024f]{2}|[=:×]|^Q\.?$")
LOOSE_NUMBER = re.compile(r"(?<!\w)\d(?!\d?-bit)")  # Not in a name, and not a depth
STATED_LEVELS = re.compile(r"(?<!\w)L ?= ?(\d{1,5})(?![\w^×*]|[.,]\d| ?[-+^*/])")


@dataclass(slots=True)
class Row:
    label: str
    cells: list[str]
    numbers: int
    indent: int = 0  # How many cells the label took

    def __str__(self) -> str:
        return " ".join(filter(None, [self.label, *self.cells]))


@dataclass
class CellGrid:
    """Holds a table's rows of cells, the `headers` above them, and the L of a line like "L = 8"."""

    rows: list[Row]
    headers: list[list[str]] = field(default_factory=list)
    total: list[str] = field(default_factory=list)
    levels: int | None = None
    shape: Shape = "table"
    has_brackets: bool = False
    has_corner: bool = False  # Whether the last header starts with an empty cell
    has_index: bool = False
    has_gaps: bool = False
    unread: int = 0  # How many numbers are in titles, footnotes and labels
    margin: int = 0  # Empty cells between a lone row's label and its first number
    notes: list[str] = field(default_factory=list)

    def check_labels(self, advice: str = "") -> None:
        """Raise an error if only some rows have a label, which may then be a mistyped number."""
        labels = [row.label for row in self.rows]
        if any(labels[1:]) and not all(labels):
            k = next(k for k, label in enumerate(labels) if label and k)
            raise InputError(f"“{excerpt(labels[k])}” at row {k + 1} is not a number.{advice}")

    def check_rectangular(self) -> None:
        widths = [len(row.cells) for row in self.rows]
        usual = mode(widths)
        for k, width in enumerate(widths):
            if width != usual:
                raise InputError(
                    f"Row {k + 1} (“{excerpt(str(self.rows[k]))}”) has {width:,} "
                    f"value{'s' * (width != 1)}, but row {widths.index(usual) + 1} has {usual:,}."
                )


def grids(text: str, notes: list[str], *, are_pixels: bool = False) -> Iterator[CellGrid]:
    """Yield a table's one reading, or two if a comma or a space may be inside a number.

    Each reading starts with its own copy of the notes so far.

    >>> grid = next(grids("Figure 3\\n1 2\\n3 4", []))
    >>> [row.cells for row in grid.rows], grid.notes
    ([['1', '2'], ['3', '4']], ['The line “Figure 3” was left out.'])
    """
    has_brackets = bool(re.search(r"[\[({]\s*+\d[^\[\](){}]*?[\s,]\d", text[:5000]))
    text, shape = bare_table(text, are_pixels)
    for lines in split_into_cells(text, are_pixels=are_pixels):
        grid = _grid(lines)
        grid.shape, grid.has_brackets = shape, has_brackets
        grid.notes[:0] = notes
        if any("'" in cell for row in grid.rows for cell in row.cells if cell[:1].isdigit()):
            grid.notes.append("Digits in groups of three were joined into one number.")
        yield grid


def _grid(lines: Lines) -> CellGrid:
    filled = [k for k, cells in enumerate(lines) if any(cells)]
    rows = [_row(lines[k]) for k in filled]
    grid = CellGrid([])
    held = [k for k, row in enumerate(rows) if row.numbers]
    if not held:
        raise InputError(NO_NUMBERS)
    first, last = 0, len(held) - 1
    while first < last and _is_prose(rows, held[first], held[first + 1]):
        first += 1
    total_at = None
    while first < last and total_at is None:
        row = rows[held[last]]
        if total := _total_in(row, above=rows[held[last - 1]], others=last - first):
            grid.total, total_at = total, held[last]
        elif not _is_prose(rows, held[last], held[last - 1]):
            break
        last -= 1
    start, stop = held[first], held[last] + 1
    grid.headers = [[cell for cell in lines[k] if cell] for k in filled[:start]]
    grid.has_corner = start > 0 and not lines[filled[start - 1]][0]
    grid.has_gaps = filled[stop - 1] - filled[start] >= stop - start
    grid.rows = _body(rows[start:stop], rows[start - 1] if start else None)
    _number_labels(grid.rows)
    if len(grid.rows) == 1 and grid.rows[0].label:
        grid.margin = next(k for k, cell in enumerate(grid.rows[0].cells) if cell)
    _align(grid.rows)
    outside = [str(rows[k]) for k in (*range(start), *range(stop, len(rows))) if k != total_at]
    if stated := STATED_LEVELS.search("\n".join([*outside, rows[start].label])):
        grid.levels = int(stated[1])
    # A line with a number in it may have been data, so its loss is never silent.
    if lost := [*filter(LOOSE_NUMBER.search, filterfalse(STATED_LEVELS.fullmatch, outside))]:
        more = f", as were {len(lost) - 1:,} more" if len(lost) > 1 else ""
        grid.notes.append(f"The line “{excerpt(lost[0], 60)}” was left out{more}.")
    grid.unread = len(LOOSE_NUMBER.findall(" ".join([*outside, grid.rows[0].label])))
    return grid


def _is_value(cell: str) -> bool:
    """Return whether the cell is a number, or a failed attempt at one such as 1O or NaN."""
    is_slip = re.match(r"[-+]?\d", cell) and not re.search(r"[^\W\d_]{2}|[×)]", cell)
    return bool(is_slip or NUMERAL.fullmatch(cell) or _NOT_A_NUMBER.fullmatch(cell))


def _row(cells: list[str]) -> Row:
    if all(map(str.isdigit, cells)):
        return Row("", cells, len(cells))
    are_values = list(map(_is_value, cells))
    lead = cells[: are_values.index(True)] if any(are_values) else cells
    indent = max((k + 1 for k, cell in enumerate(lead) if cell.strip("-")), default=0)
    return Row(" ".join(filter(None, cells[:indent])), cells[indent:], sum(are_values), indent)


def _is_prose(rows: list[Row], at: int, toward: int) -> bool:
    """Return whether a first or last line is a title or a footnote, though it has numbers."""
    row, inner = rows[at], rows[toward]
    cells = [cell for cell in row.cells if cell]
    is_parallel = row.label and len(row.cells) == len(inner.cells) and at > toward
    if is_parallel and inner.label and {*filterfalse(_is_value, row.cells)} in ({"-"}, {""}):
        return False  # A dash or a blank stands for an empty level.
    words = [cell for cell in (*row.label.split(), *cells) if not _is_value(cell)]
    if row.numbers == 1 and re.fullmatch(r"\d{1,4}([-./])\d\d?\1\d{1,4}", cells[0]):
        return inner.numbers > 1 or abs(toward - at) > 1  # A date
    if not any(_WORD.search(word) for word in words):
        return False
    if STATED_LEVELS.fullmatch(str(row)):
        return True
    if abs(toward - at) > 1 and row.numbers <= 2 and row.numbers <= len(words):
        return True  # Words lie between it and the rows.
    if at < toward < len(rows) - 1 and not rows[-1].label and not role(row.label):
        has_year = re.search(r"\b20\d\d\b", str(row)) and row.label[-1:] not in ":="
        if row.numbers == 2 and (toward - at > 1 or has_year):
            return True  # As in "Lab 3, 2024", over two columns
    if len(cells) > row.numbers:  # Words follow its numbers.
        same_shape = not row.label and len(cells) == sum(map(bool, inner.cells))
        return len(words) >= row.numbers and not same_shape
    if row.numbers != inner.numbers:
        return row.numbers == 1 or (row.numbers == 2 and row.label[-1] not in ":=")
    if row.numbers > 1 or inner.label:
        return row.numbers == 1 and len({re.sub(r"\d", "", it.label) for it in (row, inner)}) > 1
    if row.label[-1] in ":=" and not TOTAL.match(row.label):
        raise InputError(
            f"“{excerpt(str(row))}” could be a remark or one of the values. "
            "Remove the line, or the words before its number."
        )
    return True


def _total_in(row: Row, above: Row, others: int) -> list[str]:
    """Return the numbers of a row of totals, or none if the row could be the counts."""
    could_be_counts = row.numbers > 1 and others == 1 and row.numbers >= above.numbers - 1
    if could_be_counts or not TOTAL.match(row.label):
        return []
    return [cell for cell in row.cells if NUMERAL.fullmatch(cell)]


def _body(rows: list[Row], above: Row | None) -> list[Row]:
    """Return the rows with numbers. A line of words, if no header, labels the next row."""
    body: list[Row] = []
    header = str(above) if above else ""
    pending = ""
    for row in rows:
        if row.numbers:
            row.label = row.label or pending
            body.append(row)
            pending = ""
        elif str(row) != header or header.endswith("="):
            pending = str(row)
    if len(body) > 1 and all(row.label and not row.indent for row in body[1:]):
        body[0].label = body[0].label or header
    return body


def _number_labels(rows: list[Row]) -> None:
    """Move row numbers into the labels, as in "Row 1 5 6", "Row 2 7 8"."""
    is_one_word = len({row.label for row in rows}) == 1 and rows[0].label.isalpha()
    if is_one_word and is_numbering([row.cells[0] if row.cells[1:] else "" for row in rows]):
        for row in rows:
            row.label, row.cells = f"{row.label} {row.cells[0]}", row.cells[1:]


def is_numbering(cells: list[str]) -> bool:
    """Return whether the cells count up from 0 or from 1."""
    first = int(cells[:1] == ["1"])
    return len(cells) > 1 and all(cell == str(k) for k, cell in enumerate(cells, first))


def has_numbered_header(rows: Lines) -> bool:
    """Return whether the top row numbers the columns, beside an empty corner, as pandas's does."""
    names, below = [cell for cell in rows[0] if cell], rows[1:]
    if not below or any(len(row) != len(names) + 1 for row in below):
        return False
    if names == ["0"]:  # Without the corner, this may be a level that has no count.
        return len(below) > 1 and (not rows[0][0] or "0" in (row[0] for row in below))
    return is_numbering(names) and (below[0][0] in ("0", "1") or not rows[0][0])


def without_numbering(rows: list[list[T]]) -> dict[str, list[list[T]]]:
    """Return the rows without each part that may only number them, by that part's name.

    >>> without_numbering([[0, 1], [7, 5]])
    {'the top row': [[7, 5]]}
    """
    top, side = [str(cell) for cell in rows[0]], [str(row[0]) for row in rows]
    has_top = len(rows) > 1 and (is_numbering(top) or top == ["0"])
    found = {"the top row": rows[1:]} if has_top else {}
    if all(row[1:] for row in rows[1:]):
        if is_numbering(side) and top[1:]:
            found["the first column"] = [row[1:] for row in rows]
        has_side = is_numbering(side[1:]) or (side[1:] == ["0"] and len(rows[1]) > len(top))
        if has_side and (has_top or is_numbering(top[1:])):
            found["the top row and first column"] = [row[1:] for row in rows[1:]]
    return found


def _align(rows: list[Row]) -> None:
    """Remove the empty cells that are only margins or spacing, and keep those that are holes."""
    if all(all(row.cells) for row in rows):
        return
    indent = max(row.indent for row in rows)
    for row in rows:
        margin = row.cells[: indent - row.indent]
        row.cells = row.cells if any(margin) else row.cells[len(margin) :]
    used = sorted({k for row in rows for k, cell in enumerate(row.cells) if cell})
    if len(rows) == 1 and len({b - a for a, b in pairwise(used)}) > 1:
        used = list(range(used[0], used[-1] + 1))
    kept = set(used)
    for row in rows:
        row.cells = [cell for k, cell in enumerate(row.cells) if k in kept]
    # Rows as full as each other but unequal in length were lined up by eye, with extra tabs.
    if len({len(row.cells) for row in rows}) > 1 and len({row.numbers for row in rows}) == 1:
        for row in rows:
            row.cells = [cell for cell in row.cells if cell]
