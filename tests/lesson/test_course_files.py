"""The app with a course's folder: its title, its convention, its files, and links to them."""

from urllib.parse import parse_qsl

import pytest
from streamlit.testing.v1 import AppTest

from histlab.io import links
from histlab.io.course.inputs import CourseFile
from histlab.lesson.conventions import Convention
from histlab.topics.catalog import LESSONS
from histlab.ui import components
from histlab.ui.frame import page_file
from histlab.ui.store import IDLE_SECONDS, STORE
from tests.maths import by_formula
from tests.support import ROOT
from tests.topics import test_links
from tests.topics.running import EVERY_VIEW, run

EXAMPLE = ROOT / "examples" / "course"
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
def example_course(monkeypatch):
    monkeypatch.setenv("HISTLAB_COURSE", str(EXAMPLE))


@pytest.fixture
def serve(tmp_path, monkeypatch):
    def write(files):
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        monkeypatch.setenv("HISTLAB_COURSE", str(tmp_path))

    return write


def follow(page, settings, view=None):
    return run(page, view, query=dict(parse_qsl(links.pack(settings))))


def label(app):
    return app.get("popover")[0].proto.popover.label.removeprefix("Convention: ")


def html_on(file):
    components._component.cache_clear()
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).switch_page(file).run()
    assert not app.exception
    return " ".join(each.proto.body for each in app.get("html") if "<style" not in each.proto.body)


def test_a_new_student_opens_on_the_courses_first_file_and_rule(example_course):
    shown = run("Equalization")
    # 7·c is 0, 0.875, 3.06, 5.25, 6.56, 7, and is truncated.
    assert shown.column("n_k") == LECTURE
    assert shown.column("s_k") == [0, 0, 3, 5, 6, 7, 7, 7]
    assert shown.app.button_group(key="w.source course").options[0] == "Course"
    assert "Imaging 204" in html_on("app.py")


@pytest.mark.parametrize(("page", "view"), [*EVERY_VIEW, ("Practice", "check")])
def test_every_view_opens_on_the_example_course_with_no_complaint(example_course, page, view):
    shown = run(page, view)
    assert shown.lesson
    assert "hl-message" not in shown.messages
    assert shown.session.used["rule"] == "floor"


def test_a_view_opens_on_the_first_file_that_has_what_it_needs(serve):
    serve({"a.txt": "5 9 4 2", "b.pgm": "P2 2 1 7  0 7", "c.ppm": "P3 2 1 7  1 2 3 4 5 6"})
    views = [("Histograms", "histogram"), ("Histograms", "shuffle"), ("Color", "compare")]
    assert [run(*view).source.name for view in views] == ["a.txt", "b.pgm", "c.ppm"]
    assert run("Statistics").source.name == "Filament (synthetic)"
    assert "has no colour" in follow("Color", {"source": "course", "course.file": "b.pgm"}).messages


def test_with_no_such_file_it_opens_on_its_worked_example(serve):
    serve({"a.txt": "5 9 4 2"})
    shown = run("Color")
    assert shown.source.name == "Colour photograph"
    assert "hl-message" not in shown.messages


def test_a_link_to_a_courses_file_and_target(example_course):
    chosen = {"source": "course", "course.file": "Week 1/Problem 1.csv"}
    chosen |= {"target": "course", "target.course": "Week 2/Bright target.txt"}
    shown = follow("Matching", run("Matching", settings=chosen).session.used)
    assert shown.column("z") == by_formula.matched(PROBLEM, [0, 0, 0, 1, 2, 4, 2, 1], rule="floor")


def test_a_courses_picture_as_the_colour_reference(example_course):
    shown = run("Color", "match", {"reference": "course"})
    assert "Reference: 240 × 160" in shown.messages
    assert not shown.trouble


@pytest.mark.parametrize(
    "name", ["gone.png", "../course/Week 1/Problem 1.csv", str(EXAMPLE / "Week 1/Problem 1.csv")]
)
@pytest.mark.parametrize("folder", [str(EXAMPLE), ""])
def test_a_link_to_a_file_that_the_server_lacks_says_so(monkeypatch, folder, name):
    monkeypatch.setenv("HISTLAB_COURSE", folder)
    shown = follow("Equalization", {"source": "course", "course.file": name})
    assert f"“{name[:100]}" in shown.messages
    assert "this server does not have" in shown.messages
    assert shown.source.name == "3-bit, 64 × 64 (textbook)"
    assert "this server does not have" in " ".join(shown.app.run() and shown.session.alerts)


@pytest.mark.parametrize(
    ("page", "view", "key"), [("Matching", "steps", "target"), ("Color", "match", "reference")]
)
def test_so_does_a_link_to_a_target_that_it_lacks(page, view, key):
    shown = follow(page, {key: "course", f"{key}.course": "gone.png"}, view)
    assert "“gone.png”, which this server does not have" in shown.trouble


@pytest.mark.parametrize("name", [None, 3, ["a"], ""])
@pytest.mark.parametrize("folder", [str(EXAMPLE), ""])
def test_a_link_with_something_else_for_a_name(monkeypatch, folder, name):
    monkeypatch.setenv("HISTLAB_COURSE", folder)
    shown = follow("Matching", {"source": "course", "course.file": name, "target": "course"})
    assert "not valid" in shown.messages
    assert shown.lesson


def test_a_student_can_change_the_convention_and_reset_it(serve):
    serve({"course.toml": UNUSUAL})
    whole = Convention("ceil", 1, 4, None, "floor", False, "fractions")
    app = run("Histograms").app
    assert label(app) == whole.summary
    app.selectbox(key="w.rule").set_value("round").run()
    assert label(app) == Convention("round", 1, 4, None, "floor", False, "fractions").summary
    next(each for each in app.button if each.label == "Reset to my course").click().run()
    assert label(app) == whole.summary


def test_an_output_range(serve):
    serve({"course.toml": "convention.output_range = [1, 20]", "a.txt": "5 9 4 2"})
    assert run("Equalization").column("s_k") == [6, 14, 18, 20]  # 1 + round(19·c)


@pytest.mark.parametrize("view", ["exercises", "worksheets"])
def test_practice_is_set_under_the_courses_convention(example_course, monkeypatch, view):
    def docked(settings):
        return repr(run("Practice", view, settings).session.desk.kept("lesson").docked)

    in_course = docked({})
    monkeypatch.delenv("HISTLAB_COURSE")
    assert in_course == docked({"rule": "floor"})
    assert in_course != docked({})


def test_the_checker_marks_by_the_courses_convention(example_course):
    shown = run("Practice", "check", {"check.answer": "0 0 3 5 6 7 7 7"})
    assert "Right under your course's convention" in shown.session.desk.kept("review").message


def test_a_link_that_states_a_convention_keeps_all_of_it(serve):
    serve({"course.toml": UNUSUAL})
    assert label(follow("Histograms", {"rule": "floor"}).app) == "truncate"
    assert label(follow("Histograms", {"rule": "round"}).app) == "textbook"


def test_stored_links_keep_their_input_and_their_convention(serve):
    serve({"course.toml": UNUSUAL, "a.txt": "1 2 3\n3 2 1\n2 2 2"})
    opened = test_links.opened
    assert opened("Equalization").download().tolist() == [[1, 3, 3], [3, 6, 6], [6, 6, 1]]
    assert opened("Matching").column("z") == [3, 5, 5, 6, 6, 7, 7, 7]
    assert follow("Equalization", {"example": "4x4"}).source.name == "3-bit, 4 × 4"


def test_a_picture_is_decoded_once_and_let_go_when_idle(serve, monkeypatch):
    serve({"a.pgm": "P2 2 1 7  0 7"})
    shown, reads, read = run("Equalization"), [], CourseFile.read
    monkeypatch.setattr(CourseFile, "read", lambda file: reads.append(file.name) or read(file))
    shown.app.run()
    assert reads == []
    shown.session.desk.seen -= IDLE_SECONDS + 1
    STORE.tidy()
    shown.app.run()
    assert reads == ["a.pgm"]


@pytest.mark.parametrize("file", ["app.py", *map(page_file, LESSONS)])
def test_a_mistake_shows_on_every_page(serve, file):
    serve({"course.toml": '[convention]\n"<b>" = 1'})
    assert "course.toml: convention.&lt;b&gt; is not a known key." in html_on(file)
