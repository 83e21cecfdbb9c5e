"""The Instructor page makes a homework, and marks it as the command does."""

from pathlib import Path

import pytest

from histlab.__main__ import main
from histlab.classroom.homework.assignment import read_key
from histlab.lesson.page import File
from histlab.lesson.tables import Table
from tests.classes import as_moodle
from tests.classroom.test_homework import HOMEWORK, right_cells, saved
from tests.commands.test_homework_command import CLASS
from tests.topics.running import run


def marked(students, **settings):
    files = {
        "key": File("k.json", HOMEWORK.key().encode()),
        "class": File("c.zip", as_moodle(students)),
    }
    settings = {f"mark.{key}": value for key, value in settings.items()}
    return run("Instructor", "mark", {"mark.work": "homework", **settings}, files=files)


def test_the_key_holds_the_settings_on_show():
    settings = {"homework.seed": "a", "homework.matching": False, "rule": "floor"}
    key = read_key(run("Instructor", "homework", settings).downloads["Key"].make().encode())
    assert (key.seed, key.topics, key.course.rule) == ("a", ("equalization",), "floor")


@pytest.mark.parametrize("by", ["student", "file"])
def test_the_page_gives_the_commands_csv(by, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shown = marked(CLASS, by=by)
    for slot, file in shown.inputs.files.items():
        Path(slot).write_bytes(file.data)
    main(["mark", "key", "class", "--by", by])
    assert shown.downloads["Marks CSV"].make() == Path("marks.csv").read_bytes()


def test_the_open_students_cells_are_shown_as_text_with_their_signs():
    s = right_cells("<i>1")["equalization.s"]
    shown = marked({"Ana": {"a.txt": saved("<i>1", {"equalization.s": ["<u>9", *s[1:]]})}})
    *_, table = (block for block in shown.above if isinstance(block, Table))
    assert list(table.only("s").columns[0].values[:2]) == [f"<u>9 ? ({s[0]})", f"{s[1]} ✓"]
    assert "<u>" not in str(shown.reply["parts"])
    assert "<i>" not in str(shown.reply["parts"])
