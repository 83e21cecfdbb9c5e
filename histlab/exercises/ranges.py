"""Interval arithmetic for hand work: the range that each cell of a working may stand for."""

from collections import UserDict
from collections.abc import Sequence
from fractions import Fraction

from histlab.exercises.exercise import Stage, rounded


def shown_as(number: Fraction, places: int, results: Sequence[Fraction]) -> list[Fraction]:
    """Return `number`, and the least and the most of `results` that could be written as it."""
    shown = next((d for d in range(places, 5) if 10**d % number.denominator == 0), 0)
    if not places or not shown:
        return [number]
    unit = Fraction(1, 10**shown)
    ends = min(results), max(results)
    return [number, *(min(max(end, number - unit / 2), number + unit) for end in ends)]


class _Watched(UserDict[str, list[Fraction]]):
    """Holds a working, and notes the names of the parts that are `read`."""

    def __init__(self) -> None:
        super().__init__()
        self.read: set[str] = set()

    def __getitem__(self, name: str) -> list[Fraction]:
        column = self.data[name]
        self.read.add(name)
        return column


class Ranges:
    """Holds a working as it is written, with the least and the most that each cell may be."""

    def __init__(self) -> None:
        self._written = _Watched()
        self._ends: dict[str, list[tuple[Fraction, Fraction]]] = {}

    def add(self, part: Stage, values: Sequence[Fraction]) -> None:
        """Add a part's next cell, which is written as the first of the values that it may be."""
        self._written.setdefault(part.name, []).append(values[0])
        self._ends.setdefault(part.name, []).append((min(values), max(values)))

    def results(self, part: Stage, k: int) -> list[Fraction]:
        """Return row k as it follows from what is written, and then a decimal's extremes."""
        self._written.read.clear()
        results = [part.result(self._written, k)]
        if not part.places:
            return results
        # Over so short a range a formula only rises or falls with each cell. So try which it does,
        # and move the cell to the end that makes the result least, or most.
        least = {name: [*self._written.data[name]] for name in sorted(self._written.read)}
        most = {name: [*column] for name, column in least.items()}
        for name in least:
            for row, ends in enumerate(self._ends[name]):
                if ends[0] < ends[1]:
                    tried = []
                    for end in ends:
                        least[name][row] = end
                        tried.append((part.result(least, k), end))
                    least[name][row], most[name][row] = min(tried)[1], max(tried)[1]
        ways = [(0, False), (2, False), (3, False), (2, True)] if part.factor else [(0, False)]
        results += [part.result(each, k, *way) for each in (least, most) for way in ways]
        # The result may be rounded to three places or more before it is written to fewer.
        return [results[0], rounded(min(results), 3, True), -rounded(-max(results), 3, True)]
