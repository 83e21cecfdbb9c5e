"""Truncation is a choice of its own, and every title and header says what is really done."""

import pytest

from histlab import Histogram, match
from histlab.exercises.topics import exercise
from histlab.lesson.conventions import Convention
from histlab.lesson.course import Course
from tests.support import TEXTBOOK, TEXTBOOK_TARGET
from tests.topics.running import follow, run

FADED = Histogram([0, 1, 1, 1, 1, 0, 0, 0])


@pytest.mark.parametrize(
    ("view", "rounded", "truncated"),
    [
        ("point", [0, 3, 4, 5, 5, 6, 6, 7], [0, 2, 3, 4, 5, 5, 6, 7]),  # √(7r)
        ("stretch", [0, 0, 2, 5, 7, 7, 7, 7], [0, 0, 2, 4, 7, 7, 7, 7]),  # 7(r − 1)/3
    ],
)
def test_only_its_own_setting_truncates_a_point_transform(view, rounded, truncated):
    usual = run("Histograms", view, {"rule": "floor"}, FADED)
    assert (usual.column("s_k"), usual.lesson.steps[-1].title) == (
        rounded,
        "Round, and keep it in range",
    )
    link = run("Histograms", view, {"truncate": True}).link
    cut = follow("Histograms", link, view, upload=FADED)
    step = cut.lesson.steps[-1]
    assert (cut.column("s_k"), step.title) == (truncated, "Truncate, and keep it in range")
    assert "lfloor" in step.formula
    assert cut.described["Convention"] == "textbook · point transforms truncated"


def test_a_course_may_truncate_but_an_old_link_keeps_its_numbers():
    course = Course(convention=Convention(truncate=True))
    assert run("Histograms", "stretch", {}, FADED, course=course).column("s_k")[3] == 4
    old = run("Histograms", "stretch", {"rule": "round"}, FADED, course=course)
    assert old.column("s_k")[3] == 5


@pytest.mark.parametrize(
    ("rule", "header", "switch"),
    [
        ("cdf_min", "rounded G", "Round s and G first"),
        ("floor", "truncated G", "Truncate s and G first"),
        ("cdf_min_floor", "truncated G", "Truncate s and G first"),
        ("round_minus_one", "whole G", "Make s and G whole first"),
        ("ceil", "whole G", "Make s and G whole first"),
    ],
)
def test_g_is_headed_by_what_the_rule_does_to_it(rule, header, switch):
    shown = run("Matching", "steps", {"rule": rule})
    assert header in shown.lesson.table.headers()
    assert shown.control(switch)["key"] == "rounded"
    problem = exercise("matching", "easy", 1, course=Convention(rule))
    assert header in problem.table(lambda part: part.answers).headers()
    assert f"<th>{header}</th>" in match(TEXTBOOK, TEXTBOOK_TARGET, rule=rule)._repr_html_()
