"""Each tolerance of the marking, from just inside it and from just outside it."""

from fractions import Fraction

import pytest

from histlab.exercises.exercise import Exercise, Stage
from histlab.exercises.marking import CARRIED, CROSS, TICK, mark
from histlab.exercises.problems import DIFFICULTIES
from histlab.exercises.topics import TOPICS, exercise

HAIR = Fraction(1, 10**9)
TOLERANCE = Fraction("0.005")


def part(name, value, places, follow=None):
    return Stage(name, "", "", "", "", [Fraction(value)], follow, places)


def marks_of(parts, **typed):
    entries = {name: [Fraction(number)] for name, number in typed.items()}
    marks = mark(Exercise("", [], parts), entries)
    return "".join(marks[name][0] for name in typed)


@pytest.mark.parametrize("places", [1, 2])
@pytest.mark.parametrize("sign", [-1, 1])
def test_a_decimal_may_be_out_by_five_thousandths_and_no_more(places, sign):
    parts = [part("x", "0.25", places)]
    assert marks_of(parts, x=Fraction("0.25") + sign * TOLERANCE) == TICK
    assert marks_of(parts, x=Fraction("0.25") + sign * (TOLERANCE + HAIR)) == CROSS


@pytest.mark.parametrize(("end", "sign"), [("1.99", -1), ("2.02", 1)])
def test_a_slip_is_carried_from_anything_that_could_be_written_as_it(end, sign):
    parts = [part("x", "0.25", 2), part("y", "0.5", 2, lambda w, _: 2 * w["x"][0])]
    # 1.00 may be rounded from 0.995, or cut from just under 1.01.
    assert marks_of(parts, x=1, y=Fraction(end) + sign * TOLERANCE) == CROSS + CARRIED
    assert marks_of(parts, x=1, y=Fraction(end) + sign * (TOLERANCE + HAIR)) == CROSS + CROSS


@pytest.mark.parametrize(
    ("x", "right", "wrong"),
    [("0.33", "990 995 1000 1002", "989.99 1002.01"), ("1/3", "990 999 1000", "995 1000.01")],
)
def test_a_number_may_be_carried_with_more_decimals_than_it_shows(x, right, wrong):
    parts = [part("x", "1/3", 2), part("y", 1000, 2, lambda w, _: 3000 * w["x"][0])]
    assert {marks_of(parts, x=x, y=y) for y in right.split()} == {TICK + TICK}
    assert {marks_of(parts, x=x, y=y) for y in wrong.split()} == {TICK + CROSS}


def test_a_number_that_needed_no_rounding_gives_no_room():
    parts = [part("x", "0.25", 2), part("y", 750, 2, lambda w, _: 3000 * w["x"][0])]
    assert [marks_of(parts, x="0.25", y=y)[1] for y in ("749.99", "750.01")] == [CROSS, CROSS]


def test_a_share_may_be_rounded_before_it_is_multiplied():
    problems = (exercise("local", "easy", seed) for seed in range(50))
    problem = next(it for it in problems if it.parts[2].values[0] == Fraction(7 * 2, 9))
    typed = ("1.53", "1.54", "1.56", "1.57")  # 7 × 0.22 = 1.54, and 14/9 = 1.556.
    marks = [mark(problem, {"scaled": [Fraction(each)]})["scaled"][0] for each in typed]
    assert marks == [CROSS, TICK, TICK, CROSS]


def test_a_whole_number_has_no_tolerance():
    marks = [marks_of([part("x", 3, 0)], x=x) for x in (3 - HAIR, 3, 3 + HAIR)]
    assert marks == [CROSS, TICK, CROSS]


@pytest.mark.parametrize(
    ("places", "right", "wrong"),
    [(2, "4.57 4.56", "4.58 4.55 4.6 4.5"), (1, "4.57 4.56 4.6 4.5", "4.58 4.55 4.7 4.4 5 4")],
)
def test_a_decimal_may_be_rounded_or_cut_but_not_to_fewer_places(places, right, wrong):
    parts = [part("x", "4.5678", places)]
    assert {marks_of(parts, x=x) for x in right.split()} == {TICK}
    assert {marks_of(parts, x=x) for x in wrong.split()} == {CROSS}


def test_unwritten_working_may_keep_two_decimals_or_more():
    parts = [part("x", "1/3", 2), part("y", 1000, 2, lambda w, _: 3000 * w["x"][0])]
    # 3000 times 0.3, 0.33, 0.333 and 0.3333.
    assert [marks_of(parts, y=y) for y in (900, 990, 999, "999.9")] == [CROSS, TICK, TICK, TICK]


@pytest.mark.parametrize("topic", TOPICS)
def test_each_part_asks_for_the_decimals_that_its_kind_of_number_needs(topic):
    whole = {"n", "m", "s", "g", "z", "after", "low", "high", "threshold"}
    about_to_be_rounded = {"scaled", "G"}
    for difficulty in DIFFICULTIES:
        for each in exercise(topic, difficulty, 1).parts:
            places = 0 if each.name in whole else 1 if each.name in about_to_be_rounded else 2
            assert each.places == places, each.name
