"""Simulated students, who work an exercise by its formulas and round as people do."""

import math
import random
from fractions import Fraction

from tests.exercises.by_hand import half_up


def to_places(places, how=half_up):
    return lambda value: Fraction(how(value * 10**places), 10**places)


def either(*ways):
    """Return a way of rounding that picks one of these anew for each number."""
    return lambda value: random.Random(str(value)).choice(ways)(value)


EXACT, TWO, THREE, FOUR = Fraction, *map(to_places, (2, 3, 4))
# What each student carries on to the next step, what they write, and how they round on the side.
STUDENTS = {
    "never rounds": (EXACT, EXACT, EXACT),
    **{f"rounds each cell to {d}": (to_places(d), EXACT, EXACT) for d in (2, 3, 4)},
    **{f"rounds each step to {d}": (to_places(d), EXACT, to_places(d)) for d in (2, 3, 4)},
    "cuts each step to 2": (to_places(2, math.floor), EXACT, to_places(2, math.floor)),
    "carries all, writes 2": (EXACT, TWO, EXACT),
    "carries all, writes 3": (EXACT, THREE, EXACT),
    "carries 3, writes 2": (THREE, TWO, THREE),
    "carries 4, writes 2": (FOUR, TWO, EXACT),
    "carries some, writes 2": (either(EXACT, TWO, THREE), TWO, either(EXACT, TWO)),
}


def worked(problem, student, slip=None):
    """Return what a student writes. A `slip` is (name, row, error), and is carried forward."""
    carry, write, aside = STUDENTS[student]
    carried, written = {}, {}
    for part in problem.parts:
        carried[part.name], written[part.name] = [], []
        for k, exact in enumerate(part.values):
            value = Fraction(part.follow(carried, k)) if part.follow else exact
            if factor := part.factor and part.factor(carried, k):
                value = factor * aside(value / factor)
            if slip and slip[:2] == (part.name, k):
                value += slip[2]
            carried[part.name].append(carry(value))
            written[part.name].append(write(carry(value)))
    return written
