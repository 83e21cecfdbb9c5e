"""Mark a student's working, so that one slip costs one mark and hand rounding costs none."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction

from histlab.exercises.exercise import Exercise, Stage, Working
from histlab.lesson.markup import decimal
from histlab.maths.ratios import round_half_up

TICK, CARRIED, CROSS = "✓", "↪", "✗"
LEGEND = f"{TICK} right, {CROSS} wrong, {CARRIED} follows correctly from your earlier numbers."

TOLERANCE = Fraction(1, 200)
HAND_PLACES = (2, 3)

# What a student has entered, by the name of its part. None is a gap.
Entries = Mapping[str, Sequence[Fraction | None]]
Marks = dict[str, list[str]]


def mark(exercise: Exercise, entries: Entries) -> Marks:
    """Return a mark for each number entered, and "" for each gap. Parts may be incomplete."""
    by_hand = [rounded_throughout(exercise, places) for places in HAND_PLACES]
    # The student's working as it stands, and as it would stand without its slips.
    own: dict[str, list[Fraction]] = {}
    corrected: dict[str, list[Fraction]] = {}
    marks: Marks = {}
    for part in exercise.parts:
        entered = entries.get(part.name, ())
        own[part.name], corrected[part.name], marks[part.name] = [], [], []
        for k, exact in enumerate(part.values):
            follows, should = _follow(part, own, k), _follow(part, corrected, k)
            number = entered[k] if k < len(entered) else None
            if number is not None:
                # Rounding may move a decimal a little, but a whole number has one right value.
                rounded = []
                if part.places or exercise.rounding_matters:
                    rounded = [should, *(each[part.name][k] for each in by_hand)]
                if any(agrees(number, right, part.places) for right in (exact, *rounded)):
                    marks[part.name].append(TICK)
                    should = number
                else:
                    carried = agrees(number, follows, part.places)
                    marks[part.name].append(CARRIED if carried else CROSS)
                follows = number
            elif k < len(entered):
                marks[part.name].append("")
            own[part.name].append(follows)
            corrected[part.name].append(should)
    return marks


def agrees(entered: Fraction, value: Fraction, places: int) -> bool:
    """Return whether `entered` is within 0.005, or is `value` rounded or cut to ≥ `places`.

    >>> [agrees(Fraction(typed), Fraction(3, 16), 2) for typed in ("0.19", "0.18", "0.2")]
    [True, True, False]
    """
    if not places:
        return entered == value
    return abs(entered - value) <= TOLERANCE or any(
        entered * 10**d in (round_half_up(value * 10**d), math.floor(value * 10**d))
        for d in range(places, 3)  # Three or more places are within the tolerance anyway.
    )


def changed_by_rounding(exercise: Exercise) -> list[tuple[Stage, list[str]]]:
    """Return the whole-number parts that change if two decimals are kept throughout."""
    if not exercise.rounding_matters:
        return []
    by_hand = rounded_throughout(exercise, HAND_PLACES[0])
    return [
        (part, list(map(str, by_hand[part.name])))
        for part in exercise.parts
        if not part.places and by_hand[part.name] != list(part.values)
    ]


def is_finished(exercise: Exercise, marks: Marks) -> bool:
    return all(marks[part.name] == [TICK] * len(part.values) for part in exercise.parts)


def _follow(part: Stage, working: Working, k: int) -> Fraction:
    return Fraction(part.follow(working, k)) if part.follow else part.values[k]


def rounded_throughout(exercise: Exercise, places: int) -> Working:
    """Return the working of someone who rounds every number as they write it down."""
    working: dict[str, list[Fraction]] = {}
    for part in exercise.parts:
        working[part.name] = []
        for k in range(len(part.values)):
            working[part.name].append(Fraction(decimal(_follow(part, working, k), places)))
    return working
