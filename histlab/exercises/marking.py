"""Mark a student's working, so that one slip costs one mark and hand rounding costs none.

A student who writes 0.33 may go on with 0.33, with 1/3, or with anything between. So each cell
stands for a range, and a decimal is right if it can follow from the ranges before it.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from histlab.exercises.exercise import Exercise, Stage, rounded
from histlab.exercises.ranges import Ranges, shown_as

TICK, CARRIED, CROSS = "✓", "↪", "✗"
LEGEND = f"{TICK} right, {CROSS} wrong, {CARRIED} follows correctly from your earlier numbers."

TOLERANCE = Fraction(1, 200)

# What a student has entered, by the name of its part. None is a gap.
Entries = Mapping[str, Sequence[Fraction | None]]
Marks = dict[str, list[str]]


def mark(exercise: Exercise, entries: Entries) -> Marks:
    """Return a mark for each number entered, and "" for each gap. Parts may be incomplete."""
    # The student's working as it stands, and as it would stand without its slips.
    own, corrected, has_slipped = Ranges(), Ranges(), False
    marks: Marks = {}
    for part in exercise.parts:
        entered, signs = entries.get(part.name, ()), []
        for k, exact in enumerate(part.values):
            number = entered[k] if k < len(entered) else None
            usual = [exact, *(each[part.name][k] for each in exercise.hand_workings)]
            should = corrected.results(part, k)
            follows = own.results(part, k) if has_slipped else should
            fair = [[each] for each in usual]
            if part.places or exercise.rounding_matters:
                fair.append(should)

            if number is None:
                sign, follows = "", follows[:1]
            elif any(agrees(number, each, part.places) for each in fair):
                sign, should = TICK, [*shown_as(number, part.places, should), exact]
                follows = shown_as(number, part.places, follows)
            elif agrees(number, follows, part.places):
                sign, follows = CARRIED, shown_as(number, part.places, follows)
            else:
                sign, follows = CROSS, shown_as(number, part.places, [number - 1, number + 1])
            signs.append(sign)
            has_slipped |= sign in (CARRIED, CROSS)
            own.add(part, follows)
            corrected.add(part, should if sign == TICK else [should[0], *usual])
        marks[part.name] = signs[: len(entered)]
    return marks


def agrees(entered: Fraction, values: Sequence[Fraction], places: int) -> bool:
    """Return whether `entered` is within 0.005 of the values' range, or is rounded or cut from it.

    >>> [agrees(Fraction(typed), [Fraction(3, 16)], 2) for typed in ("0.19", "0.18", "0.2")]
    [True, True, False]
    """
    nearest = min(max(entered, min(values)), max(values))
    if not places:
        return entered == nearest
    return abs(entered - nearest) <= TOLERANCE or any(
        entered in (rounded(nearest, d), rounded(nearest, d, cut=True))
        for d in range(places, 3)  # Three or more places are within the tolerance anyway.
    )


def changed_by_rounding(exercise: Exercise) -> list[tuple[Stage, list[str]]]:
    """Return the whole-number parts that change if two decimals are kept throughout."""
    by_hand = exercise.by_hand(2)
    return [
        (part, list(map(str, by_hand[part.name])))
        for part in exercise.parts
        if not part.places and by_hand[part.name] != list(part.values)
    ]


def is_finished(exercise: Exercise, marks: Marks) -> bool:
    return all(marks[part.name] == [TICK] * len(part.values) for part in exercise.parts)
