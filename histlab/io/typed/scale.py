"""The level that each value belongs to, and how many levels there are."""

from dataclasses import dataclass

from histlab.io.names import excerpt
from histlab.io.typed.series import Series
from histlab.maths.errors import InputError
from histlab.maths.pixels import MAX_LEVELS, as_levels


@dataclass
class Stated:
    """Holds all that says what L is. `given` is the caller's; `ranges` counts those like 0-63."""

    depths: set[int]
    in_words: int | None = None
    given: int | None = None
    ranges: int = 0

    def levels(self, top: int, in_a_line: int | None, notes: list[str]) -> int | None:
        """Return L, if it is stated. `top` is the highest level, and `in_a_line` is "L = 8"."""
        if self.ranges and self.given not in (None, self.ranges):
            raise InputError(
                f"The {self.ranges:,} ranges make L = {self.ranges:,}, not {self.given:,}. "
                "Leave L unset, or give a count for each level."
            )
        # With ranges, an L or a depth in the text is that of the picture.
        for levels in (self.ranges or None, self.given, in_a_line):
            if levels is not None:
                return as_levels(levels)
        if len(self.depths) > 1:
            raise InputError(
                f"The depth could be {min(self.depths)} bits or {max(self.depths)} bits. "
                f"Keep one of them, or add a line such as L = {2 ** max(self.depths)}."
            )
        for bits in self.depths:
            notes.append(f"The stated {bits}-bit depth gives L = {1 << bits:,}.")
            return 1 << bits
        if self.in_words and max(top, 1) < self.in_words <= MAX_LEVELS:
            notes.append(f"The title gives L = {self.in_words:,}.")
            return self.in_words
        return None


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


def counted_from_0(
    given: list[int], levels: int | None, notes: list[str], switches: dict[str, str], switch: str
) -> list[int]:
    """Shift levels that run from 1 to L down by one. An unknown L must be a power of two.

    The other choice is added to `switches`, and is taken if `switch` names it.
    """
    top = max(given)
    if min(given) != 1 or len(given) != top or top == 1:
        return given
    is_whole_scale = top == levels if levels else top > 2 and top.bit_count() == 1
    if is_whole_scale == (switch == "first level"):
        switches["first level"] = f"1 to {top:,} as the levels 0 to {top - 1:,}"
        notes.append(f"Level 0 is empty. If your levels are counted from 1, write L = {top}.")
        return given
    switches["first level"] = "levels as written, with level 0 empty"
    notes.append(
        f"The levels 1 to {top:,} were taken as counted from 1, and read as 0 to {top - 1:,}. "
        "If level 0 is only empty, add it."
    )
    return [level - 1 for level in given]


def levels_to_fit(top: int) -> int:
    """Return the smallest power of two that is a possible L for this level.

    >>> [levels_to_fit(top) for top in (0, 7, 8)]
    [2, 8, 16]
    """
    return min(max(2, 1 << top.bit_length()), MAX_LEVELS)
