"""One row or column of a table, and what its numbers alone say about it."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from histlab.io.typed.numerals import parse_numbers
from histlab.io.typed.restated import rounds_to
from histlab.maths.errors import InputError

# The least and the most that a series can score as levels.
RISING, ALL_FROM_0 = 1, 3


@dataclass(frozen=True, eq=False)
class Series:
    """Holds one row or column, with its heading, and a `name` such as "row 2"."""

    heading: str
    cells: list[str]
    name: str

    def __str__(self) -> str:
        return self.name

    def place(self, k: int) -> str:
        """Return where the k-th cell is, for a message."""
        if re.fullmatch(r"row \d+", self.name):
            return f"{self}, column {k + 1}"
        if re.fullmatch(r"column \d+", self.name):
            return f"row {k + 1}, {self}"
        return f"place {k + 1} of {self}"

    @cached_property
    def numbers(self) -> list[Fraction]:
        return parse_numbers(self.cells, self.place, [])

    @cached_property
    def readable_numbers(self) -> list[Fraction]:
        """Return the numbers, or none if any cell is not one."""
        try:
            return self.numbers
        except InputError:
            return []

    @property
    def has_decimals(self) -> bool:
        """Return whether any cell is written as a share. savetxt's 5.000e+00 is not."""
        return bool(re.search(r"[.,/]\d++(?!e\+)|%", " ".join(self.cells)))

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
    def could_be_levels(self) -> bool:
        """Return whether the cells are whole numbers from 0 up, and none is given twice."""
        if not self.readable_numbers or any(r.denominator > 1 for r in self.levels):
            return False
        return len(self._sorted) == len(self.cells) and self._sorted[0] >= 0

    @cached_property
    def _sorted(self) -> list[int]:
        return sorted({level.numerator for level in self.levels})

    @cached_property
    def level_score(self) -> int:
        """Score the cells as levels: a point each for order, for a 0, and for having no gap."""
        if not self.could_be_levels:
            return 0
        given, ordered = [level.numerator for level in self.levels], self._sorted
        score = RISING + (ordered[0] == 0) + (ordered[-1] - ordered[0] == len(given) - 1)
        is_ordered = given == ordered or (len(given) > 2 and given == ordered[::-1])
        return score if is_ordered or score == ALL_FROM_0 else 0

    @property
    def is_unbroken(self) -> bool:
        """Return whether the cells are levels with no gap between them."""
        return bool(self.level_score) and self._sorted[-1] - self._sorted[0] < len(self.cells)

    def follows_from(self, source: "Series") -> bool:
        """Return whether this is the source's shares, its running sum, or its running shares."""
        mine, theirs = self.readable_numbers, source.readable_numbers
        if not mine or not theirs:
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


def source_among(candidates: list[Series]) -> Series | None:
    """Return the series from which all the others follow, such as counts beside probabilities.

    >>> shares, counts = Series("", ["0.25", "0.75"], "row 1"), Series("", ["2", "6"], "row 2")
    >>> print(source_among([shares, counts]))
    row 2
    """
    if not 2 <= len(candidates) <= 5:
        return None
    for source in candidates:
        if all(other.follows_from(source) for other in candidates if other is not source):
            return source
    return None
