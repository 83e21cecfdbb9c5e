"""What an exercise is made of: a problem, and the parts of its working."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from histlab.lesson.blocks import Panel, Pictures
from histlab.lesson.markup import decimal
from histlab.lesson.tables import Column, Table, fraction_of
from histlab.maths.pixels import Picture
from histlab.maths.ratios import Ratios

# The numbers written down so far, by the name of their part.
Working = Mapping[str, Sequence[Fraction]]
Follow = Callable[[Working, int], Fraction | int]

KEY_PLACES = 4
# In the last rows of a column that is shorter than its table.
NO_ANSWER = "none"
# Problems are drawn so that keeping this many decimals changes no whole number.
HAND_PLACES = (2, 3)


def rounded(value: Fraction, places: int, cut: bool = False) -> Fraction:
    """Return the value to so many places: rounded half up, or down if it is `cut`."""
    halves = 2 * value.numerator * 10**places // value.denominator
    return Fraction((halves if cut else halves + 1) // 2, 10**places)


@dataclass(frozen=True)
class Stage:
    """Describes one part of an exercise: a column of the table to fill in, or a single number.

    `values` are the exact answers. `follow` works one row out from a student's own earlier
    numbers, so that a slip can be carried forward; a part that is read off the problem has none.
    `places` is the fewest decimals that hand work may keep, and 0 for whole numbers. A key
    writes the values as fractions `over` that number, if there is one. With a `factor`, a row is
    that times a share that has no cell of its own, and that a student may round first.
    """

    name: str
    title: str
    symbol: str
    formula: str
    hint: str
    values: Sequence[Fraction]
    follow: Follow | None = None
    places: int = 0
    variable: str = ""
    over: int = 0
    factor: Follow | None = None

    @property
    def is_column(self) -> bool:
        return len(self.values) > 1

    def result(self, working: Working, k: int, places: int = 0, cut: bool = False) -> Fraction:
        """Return row k as it follows from `working`. Any share is first rounded to `places`."""
        value = Fraction(self.follow(working, k)) if self.follow else self.values[k]
        factor = self.factor(working, k) if self.factor and places else 0
        return factor * rounded(value / factor, places, cut) if factor else value

    @cached_property
    def answers(self) -> list[str]:
        """Return the values as a key prints them, with as many decimals as the column needs."""
        if self.over:
            return [fraction_of(int(value * self.over), self.over) for value in self.values]
        shown = range(2, KEY_PLACES) if self.places else [0]
        exact = (d for d in shown if 10**d % Ratios.of(self.values).denominator == 0)
        places = next(exact, KEY_PLACES if self.places > 1 else 2)
        return [decimal(value, places, to_round=self.places == 1) for value in self.values]


@dataclass(frozen=True)
class Exercise:
    """Holds a problem. `statement` is ASCII and $LaTeX$; `given` are the filled-in columns.

    Problems are drawn so that hand rounding cannot change the textbook's whole numbers. It can
    change another convention's, and then `rounding_matters`.
    """

    statement: str
    given: Sequence[Column]
    parts: Sequence[Stage]
    matrix: Picture | None = None
    rounding_matters: bool = False

    @property
    def pictures(self) -> Pictures | None:
        if self.matrix is None:
            return None
        panel = Panel.of("The picture", self.matrix.pixels, (0, self.matrix.levels - 1))
        return Pictures([panel], self.matrix.pixels.shape, clickable=False)

    def by_hand(self, places: int, share_places: int = 0) -> Working:
        """Return the working of someone who rounds every number as they write it down."""
        working: dict[str, list[Fraction]] = {}
        for part in self.parts:
            working[part.name] = []
            for k in range(len(part.values)):
                working[part.name].append(rounded(part.result(working, k, share_places), places))
        return working

    @cached_property
    def hand_workings(self) -> list[Working]:
        """Return the workings that keep 2, 3 or 4 decimals, in the shares too if there are any."""
        has_shares = any(part.factor for part in self.parts)
        return [self.by_hand(d, shares) for d in (2, 3, 4) for shares in {0, d * has_shares}]

    def table(self, cells: Callable[[Stage], Sequence[str]], caption: str = "") -> Table:
        """Return the worked table, with `cells(part)` in each column that the student fills in."""
        rows = len(self.given[0].values)

        def padded(part: Stage) -> list[str]:
            return [*cells(part), *[NO_ANSWER] * (rows - len(part.values))]

        columns = [
            Column(part.name, part.symbol, padded(part), variable=part.variable)
            for part in self.parts
            if part.is_column
        ]
        return Table(caption, [*self.given, *columns])
