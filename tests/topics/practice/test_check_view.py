"""Check my answer says what to do with an answer that follows another convention."""

import pytest

from tests.topics.running import follow, run

LOCAL = {"check.task": "local"}


@pytest.mark.parametrize(
    ("settings", "answer", "summary"),
    [
        ({}, "1 3 4 5 6 6 6 7", "truncate"),
        ({"rule": "floor"}, "1 3 5 6 6 7 7 7", "textbook"),
        ({}, "1/7 3/7 5/7 6/7 6/7 1 1 1", "fractions"),
        ({"check.task": "match"}, "3 5 5 6 6 7 7 7", "first G ≥ s"),
        (LOCAL, "7 7 2 7\n1 4 5 3\n7 3 2 5\n1 7 5 3", "truncate"),
    ],
)
def test_a_button_adopts_the_convention_of_the_answer(settings, answer, summary):
    settings = settings | {"check.answer": answer}
    before = run("Practice", "check", settings)
    assert "If your course does it this way, you are done" in str(before.above)
    assert "✓" not in str(before.above)
    assert "Yours sends" not in str(before.above)
    button = before.control(f"My course does it this way: {summary}")
    after = str(run("Practice", "check", settings | button["changes"]).above)
    assert "✓ Right" in after
    assert "My course does it" not in after


def test_the_solution_is_hidden_until_it_is_asked_for_and_only_for_that_problem():
    shown = run("Practice", "check")
    assert [column.name for column in shown.lesson.result[0].columns] == ["r_k", "n_k"]
    assert not run("Practice", settings=shown.link).settings.refused
    asked = run("Practice", "check", shown.control("Show the right answer")["changes"])
    assert asked.lesson.result[0].columns[-1].exact_cells() == [1, 3, 5, 6, 6, 7, 7, 7]
    other = run("Practice", settings=asked.next_settings | {"example": "4x4"})
    assert len(other.lesson.result[0].columns) == 2


@pytest.mark.parametrize(
    ("given", "column", "expected"),
    [
        ({}, "s_k", [1, 3, 4, 5, 6, 6, 6, 7]),
        ({"find.kind": "matrix"}, "s_k", [2, 4, 4, 4, 4, 4, 5, 7]),
        (
            {"find.target": "0 0 0 .15 .2 .3 .2 .15", "find.histogram.answer": "3 4 5 6 6 7 7 7"},
            "z",
            [3, 4, 5, 6, 6, 7, 7, 7],
        ),
    ],
)
def test_the_rule_finders_example_carries_over_to_the_lesson(given, column, expected):
    found = run("Practice", "find", given)
    assert ("only an example" in found.messages) == (column == "s_k")
    link = found.control("See its steps")
    assert follow(link["page"], link["changes"]).column(column) == expected
