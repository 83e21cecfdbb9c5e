"""`histlab homework`, and `histlab mark` with its key."""

import html
from functools import partial
from pathlib import Path

import pytest

from histlab.__main__ import main
from histlab.classroom.homework.assignment import Homework, read_key
from histlab.commands import homework as command
from tests.classes import as_canvas, as_csv, as_moodle, worksheet
from tests.classroom.test_homework import HOMEWORK, right_cells, saved
from tests.commands.test_command import rows
from tests.zips import zipped

HALF_A_COLUMN = {"equalization.after": [*right_cells("b2")["equalization.after"][:4], *[""] * 4]}
TYPED = "".join(f"<p>{html.escape(it)}</p>" for it in saved("e5").decode().split(" "))
CLASS = {
    "Ana": {"answers.txt": saved("a1"), "old.txt": saved("a1", {"equalization.s": [""] * 8})},
    "Bo": {"work.zip": zipped({"x.txt": saved("b2", HALF_A_COLUMN)}), "photo.pdf": "%PDF"},
    "Chi": {"answers.txt": saved("=<b>c3")},
    "Dev": {"answers.txt": saved(" BC 3")},
    "Eli": {"onlinetext.html": TYPED},
    "Fay": {"answers.txt": saved("f6")[:200]},
    "Gus": {"notes.txt": "I forgot"},
}
SCORES = ["10", "9", "10", "10", "10", "", ""]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HISTLAB_COURSE", "")
    monkeypatch.setattr(command, "Homework", partial(Homework, pool_size=2))
    Path("key.json").write_text(HOMEWORK.key())
    Path("moodle.zip").write_bytes(as_moodle(CLASS))


def test_each_run_writes_a_new_homework_and_its_key_and_replaces_none():
    main(["homework", "--topics", "otsu,local", "--rule", "floor"])
    main(["homework", "--output", "b.html"])
    key, other = (read_key(Path(f"{it}-key.json").read_bytes()) for it in ("homework", "b"))
    assert (key.topics, key.course.rule) == (("local", "otsu"), "floor")
    assert key.seed != other.seed
    assert key.code in Path("homework.html").read_text("utf-8")
    with pytest.raises(SystemExit):
        main(["homework", "--output", "c.html", "--key", "b-key.json"])
    assert read_key(Path("b-key.json").read_bytes()) == other
    assert not Path("c.html").exists()


@pytest.mark.parametrize("pack", [as_moodle, as_canvas])
def test_marks_by_student(pack, capsys):
    Path("class.zip").write_bytes(pack(CLASS))
    main(["mark", "key.json", "class.zip", "--points", "10"])
    head, *lines = rows()
    assert head == ["student", "id", "equalization", "score", "review", "feedback"]
    assert [it[2] for it in lines] == ["right", "wrong", *["right"] * 3, "unsure", "missing"]
    assert [it[3] for it in lines] == SCORES
    assert [it[4] for it in lines] == ["", "", "yes", "yes", "", "yes", "yes"]
    assert "chi" not in lines[3][5].lower()
    assert "2 students used the id bc 3: chi, dev." in capsys.readouterr().out.lower()


def test_marks_by_file():
    main(["mark", "key.json", "moodle.zip"])
    found = {name[:3] + name[-7:]: (verdict, review) for name, verdict, _, review in rows()[1:]}
    assert found["Anaers.txt"] == found["Elixt.html"] == ("right", "")
    assert found["Anaold.txt"] == ("wrong", "")
    assert found["Chiers.txt"] == found["Devers.txt"] == ("right", "yes")
    assert found["Fayers.txt"] == found["Gustes.txt"] == ("unreadable", "")


def test_the_gradebook_gets_the_scores_and_a_students_text_stays_text():
    Path("sheet.csv").write_bytes(as_csv(worksheet(CLASS)))
    main(["mark", "key.json", "moodle.zip", "--gradebook", "sheet.csv"])
    assert [line[4] for line in rows()[1:]] == SCORES
    assert rows()[3][-1].count("ID =&lt;b&gt;c3.") == 1


def test_loose_files_are_named_by_their_ids():
    Path("class").mkdir()
    for name in ("a1", "b2"):
        Path(f"class/answers-{HOMEWORK.code}-{name}.txt").write_bytes(saved(name))
    main(["mark", "key.json", "class", "--by", "student"])
    assert [(line[0], line[3]) for line in rows()[1:]] == [("a1", "100"), ("b2", "100")]


def test_a_flag_cannot_change_the_keys_convention(capsys):
    with pytest.raises(SystemExit):
        main(["mark", "key.json", "moodle.zip", "--rule", "floor"])
    assert "The key holds" in capsys.readouterr().err
