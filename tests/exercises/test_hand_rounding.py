"""Simulated students on every topic, difficulty and convention: rounding is free, a slip is not."""

import random
from fractions import Fraction

import pytest

from histlab.exercises.marking import CROSS, is_finished, mark
from histlab.exercises.problems import DIFFICULTIES
from histlab.exercises.topics import TOPICS, exercise
from histlab.lesson.conventions import NOTATIONS, Convention
from histlab.maths.inverses import INVERSES
from histlab.maths.rules import RULES
from tests.exercises.students import STUDENTS, worked
from tests.pairs import pairs

OUTPUTS = [(None, None), (3, None), (None, (2, 20)), (None, "used")]
OPTIONS = RULES, [None, 1, 2, 3], OUTPUTS, INVERSES, [True, False], NOTATIONS, [False, True]
CASES = [
    (topic, difficulty, Convention(rule, decimals, *outputs, *more))
    for topic, difficulty, rule, decimals, outputs, *more in pairs(TOPICS, DIFFICULTIES, *OPTIONS)
] + [(topic, difficulty, Convention()) for topic in TOPICS for difficulty in DIFFICULTIES]


def crossed(marks):
    return [(name, k) for name, row in marks.items() for k, it in enumerate(row) if it == CROSS]


def problems(topic):
    for seed, (each, difficulty, course) in enumerate(CASES):
        if each == topic:
            yield seed, exercise(topic, difficulty, seed, course=course)


@pytest.mark.parametrize("topic", TOPICS)
def test_fair_rounding_is_never_crossed(topic):
    for seed, problem in problems(topic):
        for student in STUDENTS:
            marks = mark(problem, worked(problem, student))
            assert not crossed(marks), (seed, student)
            # These two can reach another whole number, which then follows from their own.
            assert is_finished(problem, marks) or student.startswith(("cuts", "carries some"))


@pytest.mark.parametrize("topic", TOPICS)
def test_a_slip_is_crossed_and_nothing_that_follows_from_it_is(topic):
    for seed, problem in problems(topic):
        draw = random.Random(seed)
        for student in ("never rounds", "rounds each step to 2", "carries all, writes 2"):
            part = draw.choice(problem.parts)
            cell = part.name, draw.randrange(len(part.values))
            # Where rounding matters, the next whole number may be a fair answer too.
            size = Fraction(1, 5) if part.places else 1 + problem.rounding_matters
            error = draw.choice((-1, 1)) * size
            marks = mark(problem, worked(problem, student, (*cell, error)))
            assert crossed(marks) == [cell], (seed, student)
