"""The level that each value belongs to, and how many levels there are."""

from histlab.io.names import excerpt
from histlab.io.typed.series import Series
from histlab.maths.errors import InputError
from histlab.maths.pixels import MAX_LEVELS


def levels_in(series: Series, notes: list[str]) -> list[int]:
    """Return the series's cells as whole levels, each given once."""
    if series.runs_from_0_to_1:
        notes.append(f"The levels from 0 to 1 were read as 0 to {len(series.cells) - 1:,}.")
    seen: dict[int, None] = {}
    for k, level in enumerate(series.levels):
        # Counted from 1, the top level may be MAX_LEVELS itself.
        top = MAX_LEVELS if len(series.cells) == MAX_LEVELS else MAX_LEVELS - 1
        if level.denominator != 1 or not 0 <= level.numerator <= top:
            why = f"is not a whole number from 0 to {MAX_LEVELS - 1:,}"
        elif level.numerator in seen:
            why = "is given twice"
        else:
            seen[level.numerator] = None
            continue
        raise InputError(f"The level {excerpt(series.cells[k])} in {series.place(k)} {why}.")
    return list(seen)


def counts_from_1(top: int, levels: int | None) -> bool:
    """Return whether the levels 1 to `top` stand for 0 to L − 1. An unknown L is a power of two.

    >>> counts_from_1(4, None), counts_from_1(4, 8)
    (True, False)
    """
    return top == levels if levels else top > 2 and top.bit_count() == 1


def default_levels(given: list[int]) -> int:
    """Return L: the number of values, or the next power of two if levels are left out."""
    if given == [0]:
        raise InputError("There is only one value. A histogram needs one for each level.")
    if max(given) == len(given) - 1:
        return len(given)
    return levels_to_fit(min(max(given), MAX_LEVELS - 1))


def levels_to_fit(top: int) -> int:
    """Return the smallest power of two that is a possible L for this level.

    >>> [levels_to_fit(top) for top in (0, 7, 8)]
    [2, 8, 16]
    """
    return max(2, 1 << top.bit_length())
