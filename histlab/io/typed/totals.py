"""Take a total off a histogram's table, and compare it with the values."""

import re
from fractions import Fraction

from histlab.io.names import excerpt
from histlab.io.typed.grid import TOTAL, CellGrid
from histlab.io.typed.numerals import parse_numbers, shown
from histlab.maths.errors import InputError


def take_total(grid: CellGrid) -> None:
    """Move to `grid.total` a last column headed "Total", or a last value that is the sum."""
    rows = grid.rows
    top = rows[0].cells
    if len(rows) == 1:
        if len(top) > 3 and TOTAL.match(top[-2]):
            rows[0].cells, grid.total = top[:-2], top[-1:]
        return
    last = [cell for cell in rows[-1].cells if cell]
    is_one_longer = len(rows) == 2 and len(last) == sum(map(bool, top)) + 1
    stands_alone = len(top) == 2 and len(last) == 1
    if TOTAL.match(top[-1]):
        top.pop()
        grid.total = [row.cells.pop() for row in rows[1:] if len(row.cells) > len(top)]
    elif is_one_longer and _is_sum(last[:-1], last[-1]):
        grid.total = [rows[1].cells.pop()]
        rows[0].cells = top[: len(rows[1].cells)]
    elif stands_alone and _is_sum([row.cells[-1] for row in rows[:-1]], last[0]):
        grid.total = last
        rows.pop()


def _is_sum(cells: list[str], total: str) -> bool:
    # Floats, since adding fractions with many denominators takes quadratic time.
    try:
        *values, stated = map(float, parse_numbers([*filter(None, cells), total], str, []))
    except (InputError, OverflowError):
        return False
    return len(values) > 1 and abs(sum(values) - stated) < 1e-9


def note_on_total(cells: list[str], total: Fraction) -> str:
    """Return a note that says whether a cell in the row of totals is the values' sum."""
    stated = [parse_numbers([cell], lambda _: "the total", [], "decimals")[0] for cell in cells[:9]]
    digits = [re.sub(r"[.,']", "", cell) for cell in cells]
    if total in stated or str(total) in digits:
        return f"The total, {shown(total)}, agrees with the values."
    return f"The total is given as {excerpt(cells[0])}, but the values sum to {shown(total)}."
