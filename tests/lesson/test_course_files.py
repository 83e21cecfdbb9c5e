"""The views with a course's folder: its convention, its files, and links to them."""

import html

import pytest

from histlab.classroom.course_folder import read_course
from histlab.lesson.cache import Cache
from histlab.lesson.conventions import Convention
from histlab.lesson.course import Course
from histlab.lesson.source import Source
from tests.maths import by_formula
from tests.support import ROOT
from tests.topics import test_links
from tests.topics.running import EVERY_VIEW, follow, run

EXAMPLE = ROOT / "examples" / "course"
COURSE = read_course(EXAMPLE)
WITH_AND_WITHOUT = pytest.mark.parametrize("course", [COURSE, Course()], ids=["course", "none"])
LECTURE = [0, 2, 5, 5, 3, 1, 0, 0]
PROBLEM = [10, 25, 30, 20, 10, 5, 0, 0]
UNUSUAL = """[convention]
rule = "ceil"
decimals = 1
output_levels = 4
inverse = "floor"
rounded = false
notation = "fractions"
"""


@pytest.fixture
def course_of(tmp_path):
    def write(files):
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        return read_course(tmp_path)

    return write


def label(shown):
    return shown.nav.parts[0]["label"].removeprefix("Convention: ")


def test_a_new_student_opens_on_the_courses_first_file_and_rule():
    shown = run("Equalization", course=COURSE)
    # 7·c is 0, 0.875, 3.06, 5.25, 6.56, 7, and is truncated.
    assert shown.column("n_k") == LECTURE
    assert shown.column("s_k") == [0, 0, 3, 5, 6, 7, 7, 7]
    assert shown.control("Input")["options"][0]["text"] == "Course"


@pytest.mark.parametrize(("page", "view"), [*EVERY_VIEW, ("Practice", "check")])
def test_every_view_opens_on_the_example_course_with_no_complaint(page, view):
    shown = run(page, view, course=COURSE)
    assert shown.lesson
    assert "hl-message" not in shown.messages.replace("hl-message verdict", "")
    assert shown.link["rule"] == "floor"


def test_a_view_opens_on_the_first_file_that_has_what_it_needs(course_of):
    files = {"a.txt": "5 9 4 2", "b.pgm": "P2 2 1 7  0 7", "c.ppm": "P3 2 1 7  1 2 3 4 5 6"}
    course = course_of(files)
    views = [("Histograms", "histogram"), ("Histograms", "shuffle"), ("Color", "compare")]
    assert [run(*view, course=course).source.name for view in views] == list(files)
    assert run("Statistics", course=course).source.name == "Lamp wire (drawn)"
    grey = {"source": "course", "course.file": "b.pgm"}
    assert "has no colour" in follow("Color", grey, course=course).messages


def test_with_no_such_file_it_opens_on_its_worked_example(course_of):
    shown = run("Color", course=course_of({"a.txt": "5 9 4 2"}))
    assert shown.source.name == "Dark photo (colour)"
    assert "hl-message" not in shown.messages


def test_a_link_to_a_courses_file_and_target():
    chosen = {"source": "course", "course.file": "Week 1/Problem 1.csv"}
    chosen |= {"target": "course", "target.course": "Week 2/Bright target.txt"}
    shown = follow("Matching", run("Matching", None, chosen, course=COURSE).link, course=COURSE)
    assert shown.column("z") == by_formula.matched(PROBLEM, [0, 0, 0, 1, 2, 4, 2, 1], rule="floor")


def test_a_courses_picture_as_the_colour_reference():
    shown = run("Color", "match", {"reference": "course"}, course=COURSE)
    assert "Reference: 240 × 160" in shown.messages
    assert not shown.error


@pytest.mark.parametrize(
    "name", ["gone.png", "../course/Week 1/Problem 1.csv", str(EXAMPLE / "Week 1/Problem 1.csv")]
)
@WITH_AND_WITHOUT
def test_a_link_to_a_file_that_the_server_lacks_says_so(course, name):
    shown = follow("Equalization", {"source": "course", "course.file": name}, course=course)
    assert f"“{name[:100]}" in shown.messages
    assert "this server does not have" in shown.messages
    assert shown.source.name == "Textbook: 64 × 64, 8 levels"
    again = run("Equalization", None, shown.next_settings, course=course)
    assert "this server does not have" in " ".join(again.alerts)


@pytest.mark.parametrize(
    ("page", "view", "key"), [("Matching", "steps", "target"), ("Color", "match", "reference")]
)
def test_so_does_a_link_to_a_target_that_it_lacks(page, view, key):
    shown = follow(page, {key: "course", f"{key}.course": "gone.png"}, view)
    assert "“gone.png”, which this server does not have" in shown.error


@pytest.mark.parametrize("name", [3, ["a"], ""])
@WITH_AND_WITHOUT
def test_a_link_with_something_else_for_a_name(course, name):
    settings = {"source": "course", "course.file": name, "target": "course"}
    shown = follow("Matching", settings, course=course)
    assert shown.settings.refused & {"source", "course.file"}
    assert shown.lesson


def test_a_student_can_change_the_convention_and_reset_it(course_of):
    course = course_of({"course.toml": UNUSUAL})
    whole = Convention("ceil", 1, 4, None, "floor", False, "fractions")
    opened = run("Histograms", course=course)
    assert label(opened) == whole.summary
    changed = run("Histograms", None, opened.next_settings | {"rule": "round"}, course=course)
    assert label(changed) == Convention("round", 1, 4, None, "floor", False, "fractions").summary
    reset = changed.next_settings | changed.control("Reset to my course")["changes"]
    assert label(run("Histograms", None, reset, course=course)) == whole.summary


def test_an_output_range(course_of):
    course = course_of({"course.toml": "convention.output_range = [1, 20]", "a.txt": "5 9 4 2"})
    assert run("Equalization", course=course).column("s_k") == [6, 14, 18, 20]  # 1 + round(19·c)


@pytest.mark.parametrize("view", ["exercises", "worksheets"])
def test_practice_is_set_under_the_courses_convention(view):
    in_course = repr(run("Practice", view, course=COURSE).above)
    assert in_course == repr(run("Practice", view, {"rule": "floor"}).above)
    assert in_course != repr(run("Practice", view).above)


def test_the_checker_marks_by_the_courses_convention():
    shown = run("Practice", "check", {"check.answer": "0 0 3 5 6 7 7 7"}, course=COURSE)
    assert "Right under your course's convention" in html.unescape(shown.messages)


def test_a_link_that_states_a_convention_keeps_all_of_it(course_of):
    course = course_of({"course.toml": UNUSUAL})
    assert label(follow("Histograms", {"rule": "floor"}, course=course)) == "truncate"
    assert label(follow("Histograms", {"rule": "round"}, course=course)) == "textbook"


def test_stored_links_keep_their_input_and_their_convention(course_of):
    course = course_of({"course.toml": UNUSUAL, "a.txt": "1 2 3\n3 2 1\n2 2 2"})
    equalized = test_links.opened("Equalization", course)
    assert equalized.download().tolist() == [[1, 3, 3], [3, 6, 6], [6, 6, 1]]
    assert test_links.opened("Matching", course).column("z") == [3, 5, 5, 6, 6, 7, 7, 7]
    assert (
        follow("Equalization", {"example": "4x4"}, course=course).source.name
        == "Small: 4 × 4, 8 levels"
    )


def test_a_picture_is_decoded_once_for_each_cache(course_of, monkeypatch):
    course, reads, read = course_of({"a.pgm": "P2 2 1 7  0 7"}), [], Source.read
    monkeypatch.setattr(Source, "read", lambda name, file: reads.append(name) or read(name, file))
    cache = Cache()
    for page in ("Equalization", "Histograms"):
        run(page, course=course, cache=cache)
    assert reads == ["a.pgm"]
    run("Equalization", course=course)
    assert reads == ["a.pgm", "a.pgm"]
