"""Exercises and worksheets under a course's own convention."""

from fractions import Fraction

import pytest

from histlab.classroom.worksheets.printing import as_html
from histlab.classroom.worksheets.sheets import Worksheets
from histlab.exercises import marking
from histlab.exercises.topics import exercise
from histlab.lesson.conventions import Convention
from tests.maths import by_formula, literal

COURSES = [
    *(Convention(rule) for rule in by_formula.RULES),
    *(Convention(inverse=inverse) for inverse in by_formula.INVERSES[1:]),
    Convention("floor", 2, inverse="group", notation="fractions"),
    Convention("cdf_min", 1, inverse="ceiling", rounded=False, output_range=(2, 20)),
    Convention("round_minus_one", 3, output_levels=3, rounded=False),
]


def values(problem, name):
    return next(list(part.values) for part in problem.parts if part.name == name)


def given(problem):
    matrix = problem.matrix and problem.matrix.pixels.tolist()
    return matrix, [column.exact_cells() for column in problem.given]


def counts_of(problem):
    if problem.matrix:
        return [int((problem.matrix.pixels == r).sum()) for r in range(8)]
    return problem.given[1].exact_cells()


def both(topic, course):
    """Each exercise under the course's convention, beside the textbook's."""
    for seed, difficulty in enumerate(["easy", "medium", "hard"] * 3):
        yield exercise(topic, difficulty, seed, course=course), exercise(topic, difficulty, seed)


@pytest.mark.parametrize("course", COURSES, ids=lambda course: course.summary)
def test_the_problem_stays_and_the_key_follows_the_course(course):
    for ours, usual in both("equalization", course):
        assert given(ours) == given(usual)
        outputs = course.output_levels, course.output_range
        s = by_formula.equalized(counts_of(ours), course.rule, course.decimals, *outputs)
        assert values(ours, "s") == s
    for ours, usual in both("matching", course):
        assert given(ours) == given(usual)
        options = course.inverse, course.rounded, course.decimals, course.rule
        target = list(ours.given[-1].values)
        assert values(ours, "z") == by_formula.matched(counts_of(ours), target, *options)

    def centre_of(centre, window):
        return by_formula.equalized([window.count(r) for r in range(8)], course.rule)[centre]

    for ours, usual in both("local", course):
        assert given(ours) == given(usual)
        said = {"shrink": "inside", "replicate": "repeated", "zero": "zeros"}
        border = next((name for name, word in said.items() if word in ours.statement), "shrink")
        g = literal.each_window(ours.matrix.pixels, 3, border, centre_of)
        places = [map(int, cell.split(",")) for cell in ours.given[0].values]
        assert values(ours, "s") == [g[y - 1][x - 1] for y, x in places]


@pytest.mark.parametrize("course", COURSES, ids=lambda course: course.summary)
@pytest.mark.parametrize("topic", ["equalization", "matching", "local"])
def test_each_part_follows_from_those_before_and_the_key_gets_full_marks(topic, course):
    for problem, _ in both(topic, course):
        exact = {part.name: part.values for part in problem.parts}
        for part in (part for part in problem.parts if part.follow):
            assert [part.follow(exact, k) for k in range(len(part.values))] == list(part.values)
        key = {part.name: list(map(Fraction, part.answers)) for part in problem.parts}
        assert marking.is_finished(problem, marking.mark(problem, key))


def test_the_textbooks_answer_is_wrong_in_a_course_that_truncates():
    problem, usual = next(both("equalization", Convention("floor")))
    marks = marking.mark(problem, {"s": values(usual, "s")})["s"]
    differ = [a != b for a, b in zip(values(problem, "s"), values(usual, "s"), strict=True)]
    assert any(differ)
    assert [mark == marking.CROSS for mark in marks] == differ


def test_where_hand_rounding_moves_a_level_both_are_right_and_the_key_says_so():
    sheets = Worksheets("", "1", 60, ["equalization"], "hard", Convention("floor"))
    problems = [sheet.problems["Equalization"] for sheet in sheets.sheets()]
    problem = next(each for each in problems if marking.changed_by_rounding(each))
    by_hand = by_formula.equalized(counts_of(problem), "floor", decimals=2)
    assert by_hand != values(problem, "s")
    assert set(marking.mark(problem, {"s": by_hand})["s"]) == {marking.TICK}
    assert f"s: {', '.join(map(str, by_hand))}" in as_html(sheets, key=True)


def test_notations():
    fractions = exercise("equalization", "medium", 1, course=Convention(notation="fractions"))
    part = next(part for part in fractions.parts if part.over)
    assert list(map(Fraction, part.answers)) == [s / 7 for s in values(fractions, "s")]
    unit = exercise("equalization", "medium", 1, course=Convention(notation="unit"))
    assert [part.name for part in unit.parts] == ["p", "c"]


def test_a_seed_gives_the_same_sheets_under_any_convention_and_the_key_names_it():
    def sheets(course):
        return Worksheets("", "7", 120, ["equalization"], "easy", course)

    ours, usual = sheets(Convention("floor", notation="unit")), sheets(Convention())
    for a, b in zip(ours.sheets(), usual.sheets(), strict=True):
        assert given(a.problems["Equalization"]) == given(b.problems["Equalization"])
    assert ours.byline(key=True).endswith("Convention: truncate · T from 0 to 1.")
