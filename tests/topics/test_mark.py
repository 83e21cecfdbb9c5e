"""Mark a class, as a function of its settings and files."""

import csv

import pytest
from streamlit.testing.v1 import AppTest

from histlab.__main__ import main
from histlab.checking.tasks import TASK_KINDS
from histlab.lesson.blocks import Pictures
from histlab.lesson.page import File
from tests.classes import as_canvas, as_csv, as_moodle, photos, saved, students
from tests.commands.test_mark_students import CANVAS, CLASS
from tests.topics.running import run

LAB = {"check.task": "rgb", "mark.also.hsv": True, "source": "upload", "mark.points": 10}


def download(shown, label="Marks CSV"):
    return shown.downloads[label].make()


def column(data, index):
    return [line[index] for line in csv.reader(data.decode().splitlines())]


def test_the_page_gives_the_commands_csv_and_opens_on_a_flagged_student(tmp_path):
    kinds = students()
    archive = as_moodle({name: kinds[name][0] for name in ("Floor", "Half Plotted", "Zipped")})
    files = {"upload": File("in.png", saved(photos(4)[0])), "class": File("lab.zip", archive)}
    shown = run("Instructor", "mark", LAB | {"mark.credit": 50}, files=files)
    paths = [tmp_path / file.name for file in files.values()]
    for path, file in zip(paths, files.values(), strict=True):
        path.write_bytes(file.data)
    flags = f"--task=rgb,hsv --points=10 --convention-credit=.5 --output={tmp_path / 'out.csv'}"
    main(["mark", *map(str, paths), *flags.split()])
    assert download(shown) == (tmp_path / "out.csv").read_bytes()
    titles = [
        it.title for block in shown.above if isinstance(block, Pictures) for it in block.panels
    ]
    assert titles == ["The right result", "hsv.png", "Input", "Yours"]


def test_a_set_mark_belongs_to_its_zip():
    files = {"class": File("a.zip", as_moodle(CLASS))}
    key = run("Instructor", "mark", files=files).control("Set the mark, out of 100")["key"]
    shown = run("Instructor", "mark", {key: "40"}, files=files)
    assert column(download(shown), 3)[1:] == ["100", "100", "0", "40", "100"]
    assert "0 to review" in shown.messages
    other = {"class": File("a.zip", as_canvas(CLASS))}
    assert "40" not in column(download(run("Instructor", "mark", {key: "40"}, files=other)), 3)


def test_canvas_waits_for_its_assignment_to_be_chosen():
    files = {"class": File("a.zip", as_canvas(CLASS)), "gradebook": File("g", as_csv(CANVAS))}
    shown = run("Instructor", "mark", files=files)
    assert "Filled gradebook" not in shown.downloads
    chosen = {shown.control("The assignment to fill in")["key"]: "Lab 2 (71)"}
    filled = download(run("Instructor", "mark", chosen, files=files), "Filled gradebook")
    assert column(filled, 4)[3:] == ["5", "5", "0", "", ""]


@pytest.mark.parametrize("task", TASK_KINDS)
def test_the_sample_class_has_a_right_student_and_one_to_review(task):
    settings = {"check.task": task, "source": "example"}
    lines = download(run("Instructor", "mark", settings)).decode().splitlines()
    assert lines[1].startswith("Ana,,right,100,,")
    assert lines[4].startswith("Dev,,missing,,yes,")


def test_the_progress_bar_takes_a_step_for_each_of_thousands_of_files():
    def script():
        from unittest.mock import patch

        from histlab.ui import frame

        with patch.object(frame, "_QUIET_SECONDS", -1), frame._progress_bar() as progress:
            for done in range(3000):
                progress(done / 3000)

    assert not AppTest.from_function(script, default_timeout=60).run().exception
