"""One mark for each student, from made-up classes whose marks are known."""

from fractions import Fraction

import numpy as np
import pytest

from histlab.checking.tasks import Task
from histlab.classroom.marking import best_files
from histlab.classroom.marking.assignment import Assignment
from histlab.classroom.marking.summary import mistakes_by_student
from histlab.io.images import read_image
from histlab.io.submissions.students import find_students
from histlab.io.submissions.zips import read_zip
from histlab.lesson.source import Source
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Picture
from tests.classes import (
    as_canvas,
    as_moodle,
    by_hsv,
    by_rgb,
    notebook,
    photos,
    saved,
    students,
    table,
)

STUDENTS = students()
PHOTO, OTHER, SMALLER = photos(4)
TEXTBOOK = Source.of("", Histogram([790, 1023, 850, 656, 329, 245, 122, 81]))
TARGET = Histogram([0, 0, 0, 15, 20, 30, 20, 15])
MATRIX = [[7, 7, 0, 1], [0, 6, 1, 0], [7, 1, 0, 1], [0, 7, 2, 0]]


def on(pixels, *names, own_photos=False):
    source = Source.of("", read_image(saved(pixels)), saved(pixels))
    return Assignment([Task(name, source) for name in names], own_photos)


LAB = on(PHOTO, "rgb", "hsv")


def marked(assignment, files, pack=as_moodle):
    with read_zip(pack({"Ana": files}), by_student=True) as listed:
        (student,) = find_students(listed)
        return assignment.mark(student)


def row(mark):
    cells = [*mark.cells.values(), mark.score(Fraction(10)), "yes" * bool(mark.review)]
    return " ".join(filter(None, cells))


@pytest.mark.parametrize("name", STUDENTS)
def test_each_kind_of_student(name):
    files, deserved = STUDENTS[name]
    assert row(marked(LAB, files, as_canvas if len(name) % 2 else as_moodle)) == deserved


def test_only_mistakes_that_were_made_are_counted_and_once_a_student():
    names = ["Extras", "Half", "Saturation", "Half Wrong", "Swapped"]
    assert mistakes_by_student([marked(LAB, STUDENTS[name][0]) for name in names]) == [
        "2 students: the wrong HSV channel: equalizing S instead of V alone",
        "1 student: R and B swapped (OpenCV keeps colour in BGR order)",
    ]


def test_right_work_takes_one_check_for_each_task(monkeypatch):
    checked, review = [], best_files.review
    monkeypatch.setattr(best_files, "review", lambda *it: checked.append(it) or review(*it))
    assert row(marked(LAB, STUDENTS["Unnamed"][0])) == "right right 10"
    assert len(checked) == 2


@pytest.mark.parametrize(
    ("pictures", "deserved"),
    [
        ([by_hsv(OTHER), OTHER, by_rgb(OTHER)], "right right 10"),
        ([by_hsv(OTHER, channel=1), by_rgb(OTHER), OTHER], "right wrong 5"),
        ([PHOTO, by_rgb(PHOTO), by_hsv(OTHER), OTHER], "right right 10"),
        # A result is its own equalization, which proves nothing.
        ([by_rgb(OTHER), by_rgb(OTHER)], "missing missing yes"),
        ([OTHER, OTHER + 30], "missing unsure yes"),
    ],
)
def test_each_students_own_photo_is_found(pictures, deserved):
    files = {f"{k}.png": saved(it) for k, it in enumerate(pictures)}
    assert row(marked(on(PHOTO, "rgb", "hsv", own_photos=True), files)) == deserved


def test_a_resized_result_or_a_wrong_picture_in_a_notebook_costs_nothing():
    rgb = {"1.png": saved(by_rgb(PHOTO))}
    resized = marked(LAB, rgb | {"2.png": saved(by_hsv(PHOTO)[::2, ::2])})
    shown = marked(LAB, rgb | {"lab.ipynb": notebook(by_hsv(PHOTO)[..., ::-1])})
    assert row(resized) == row(shown) == "right unsure yes"
    assert "50 × 75 pixels" in resized.feedback


def test_an_unsure_jpeg_leaves_the_score_empty():
    grey = PHOTO[..., 1].copy()
    near = table(grey)[grey].clip(0, 253) + np.uint8(2)
    assert row(marked(on(grey, "equalize"), {"a.jpg": saved(near, ".jpg")})) == "unsure yes"


def test_a_histogram_of_the_result_is_not_called_a_wrong_table():
    grey = PHOTO[..., 1].copy()
    counts = np.bincount(table(grey, half=0)[grey].ravel(), minlength=256)
    assert row(marked(on(grey, "equalize"), {"h.txt": " ".join(map(str, counts))})) == "unsure yes"


def test_an_input_that_is_already_equalized_is_its_own_answer():
    flat = np.arange(256, dtype=np.uint8).repeat(64).reshape(128, 128)
    flat = table(flat)[flat]
    assert row(marked(on(flat, "equalize"), {"a.png": saved(table(flat)[flat])})) == "right 10"


@pytest.mark.parametrize(
    ("files", "deserved"),
    [
        ({"t.html": "<p>My table:</p><p>1,&nbsp;3, 5, 6, 6, 7, 7, 7</p>"}, "right 10"),
        (
            {"t.html": "<title>Lab 3</title><h1>Lab 3: Ana</h1><div>1 3 5 6 6 7 7 7</div>"},
            "right 10",
        ),
        ({"t.html": "<p>For lab 3 I got 1 3 5 6 6 7 7 7. Thanks!</p>"}, "right 10"),
        ({"t.html": "<p>I got 2 4 5 6 7 8 8 8. Thanks!</p>"}, "wrong 0"),
        (
            {"t.html": "".join(f"<tr><td>{r}<td><p>{s}</p>" for r, s in enumerate("13566777"))},
            "right 10",
        ),
        ({"t.html": "<p>See the file, and page 2.</p>"}, "missing yes"),
        (
            {"in.txt": "790 1023 850 656 329 245 122 81", "lab.m": "s = [0 1 2 3 4 5 6 6]"},
            "missing yes",
        ),
        ({"a.txt": "1 3 4 5 6 6 6 7"}, "convention 10"),
        ({"a.txt": "1 3 4 5 6 6 6 7", "b.txt": "1 3 5 6 6 7 7 7"}, "right 10"),
        ({"a.txt": "1 3 5 6 6 7 7 7", "b.png": b"\x89PNG"}, "right 10"),
    ],
)
def test_typed_answers(files, deserved):
    assert row(marked(Assignment([Task("equalize", TEXTBOOK)]), files)) == deserved


def test_one_text_can_answer_two_tasks():
    both = Assignment([Task("equalize", TEXTBOOK), Task("match", TEXTBOOK, TARGET)])
    text = "<p>Matched: 3 4 5 6 6 7 7 7</p><p>Equalized: 1 3 5 6 6 7 7 7</p>"
    assert row(marked(both, {"t.html": text})) == "right right 10"
    assert row(marked(both, {"t.html": "<p>I got 1 3 5 6 6 7 7 7</p>"})) == "right missing 5"


def test_a_copy_of_a_matrix_is_set_aside():
    source = Source.of("", Picture(np.array(MATRIX, np.uint8), 8))
    typed = "\n".join(" ".join(map(str, line)) for line in MATRIX)
    assert row(marked(Assignment([Task("equalize", source)]), {"in.txt": typed})) == "missing yes"


def test_a_convention_that_a_mistake_gives_too_is_flagged_and_can_earn_less():
    # 3 × CDF is 0.3, 1.2, 1.8 and 3, so rounding down differs only in one value.
    mark = marked(
        Assignment([Task("equalize", Source.of("", Histogram([1, 3, 2, 4])))]), {"a.txt": "0 1 1 3"}
    )
    assert row(mark) == "convention 10 yes"
    assert row(mark.with_convention_credit(Fraction(1, 4))) == "convention 2.5 yes"


def test_a_fault_of_ours_costs_no_mark(monkeypatch):
    monkeypatch.setattr(best_files, "review", lambda *_: 1 / 0)
    mark = marked(LAB, STUDENTS["Plain"][0])
    assert row(mark) == "unsure unsure yes"
    assert "ZeroDivisionError" in mark.feedback
