"""One row or column of a table, and what its numbers alone say about it."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise

from histlab.io.typed.numerals import parse_numbers
from histlab.io.typed.restated import rounds_to
from histlab.maths.errors import InputError

# How like levels a series's numbers are, from least to most.
UNLIKE, RISING, UNBROKEN, ALL_FROM_0 = range(4)


@dataclass(frozen=True)
class Series:
    """Holds one row or column, with its heading. `index` counts from 1, and is 0 for labels."""

    heading: str
    cells: list[str]
    index: int
    is_row: bool

    def __str__(self) -> str:
        if not self.index:
            return "the labels"
        return f"{'row' if self.is_row else 'column'} {self.index}"

    def place(self, k: int) -> str:
        if not self.index:
            return f"label {k + 1}"
        row, column = (self.index, k + 1) if self.is_row else (k + 1, self.index)
        return f"row {row}, column {column}"

    @cached_property
    def numbers(self) -> list[Fraction]:
        return parse_numbers(self.cells, self.place, [])

    @cached_property
    def runs_from_0_to_1(self) -> bool:
        """Return whether the cells are 0, 1/7, … 1, or the like, to within a tenth of a step."""
        top = len(self.cells) - 1
        errors = (abs(r * top - k) for k, r in enumerate(self.numbers))
        return top > 1 and all(error <= Fraction(1, 10) for error in errors)

    @cached_property
    def levels(self) -> list[Fraction]:
        """Return the cells as levels, where 0, 1/7, … 1 stands for 0, 1, … 7."""
        if self.runs_from_0_to_1:
            return [Fraction(k) for k in range(len(self.cells))]
        return self.numbers

    @cached_property
    def level_score(self) -> int:
        """Score the cells as levels, from `UNLIKE` to `ALL_FROM_0`."""
        try:
            values = self.levels
        except InputError:
            return UNLIKE
        if any(value.denominator != 1 or value.numerator < 0 for value in values):
            return UNLIKE
        levels = [value.numerator for value in values]
        if sorted(levels) == list(range(len(levels))):
            return ALL_FROM_0
        if not all(a < b for a, b in pairwise(levels)):
            return UNLIKE
        return UNBROKEN if levels[-1] - levels[0] == len(levels) - 1 else RISING

    def follows_from(self, source: "Series") -> bool:
        """Return whether this is the source's shares, its running sum, or its running shares."""
        try:
            mine, theirs = self.numbers, source.numbers
        except InputError:
            return False
        # Adding fractions with many unrelated denominators takes quadratic time.
        if len({value.denominator for value in theirs}) > 100 or min(theirs) < 0:
            return False
        running = list(accumulate(theirs))
        total = running[-1]
        if total == 0 or self.cells == source.cells:
            return False
        if mine == running or self._shows(running):
            return True
        are_counts = total >= 1 and all(value.denominator == 1 for value in theirs)
        return are_counts and any(
            self._shows([whole * n / total for n in values])
            for values in (theirs, running)
            for whole in (1, 100)
        )

    def _shows(self, exact: list[Fraction]) -> bool:
        return all(map(rounds_to, exact, self.cells, self.numbers))


def input_among(candidates: list[Series]) -> Series | None:
    """Return the input of a worked table whose headings do not say, or None."""
    if source := source_among(candidates) or source_among(candidates[:2]):
        return source
    # Slides have slips, so probabilities need not agree with the counts before them.
    counts, shares = candidates[:2]
    try:
        are_whole = all(value.denominator == 1 for value in counts.numbers)
        are_shares = all(0 <= value < 1 for value in shares.numbers)
    except InputError:
        return None
    if are_whole and are_shares and counts.level_score < UNBROKEN:
        return counts if abs(sum(map(float, shares.numbers)) - 1) < 0.05 else None
    return None


def source_among(candidates: list[Series]) -> Series | None:
    """Return the series from which all the others follow, such as counts beside probabilities.

    >>> shares, counts = Series("", ["0.25", "0.75"], 1, True), Series("", ["2", "6"], 2, True)
    >>> print(source_among([shares, counts]))
    row 2
    """
    if not 2 <= len(candidates) <= 5:
        return None
    for source in candidates:
        if all(other.follows_from(source) for other in candidates if other is not source):
            return source
    return None
