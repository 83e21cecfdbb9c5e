"""`histlab mark` by student: the CSV, the gradebooks of Moodle and Canvas, and a failed write."""

import errno
import os
from pathlib import Path

import pytest

from histlab import InputError
from histlab.__main__ import main
from histlab.classroom.marking.gradebook import full_marks
from histlab.io.gradebooks import read_gradebook
from tests.classes import as_canvas, as_csv, as_moodle, photos, saved, students, worksheet
from tests.commands.test_command import BY_L, COUNTS, ROUNDED, TRUNCATED, refusal, rows
from tests.zips import zipped

CLASS = {
    "Ana Li": {"a.txt": ROUNDED},
    "Bo": {"<b>.txt": TRUNCATED},
    "Chi": {"c.txt": BY_L},
    "Dev": {"report.pdf": "%PDF"},
    "Eli": {"e.txt": ROUNDED},
}
CANVAS = [
    ["Student", "ID", "SIS Login ID", "Section", "Lab 2 (71)", "Lab 3 (72)", "Final Score (2026)"],
    ["", "", "", "", "", "Manual Posting", ""],
    ["    Points Possible", "", "", "", "5.00", "20.00", "(read only)"],
    ["Li, Ana", "101", "ali", "A", "4.00", "", "80.00"],
    ["Bo", "102", "bo", "A", "", "", ""],
    ["Chi", "103", "chi", "A", "1.00", "", "20.00"],
    ["Dev", "104", "dev", "A", "", "", ""],
    ['="=Fay"', "200", "fay", "B", "", "", ""],
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HISTLAB_COURSE", "")
    Path("in.txt").write_text(COUNTS)
    Path("moodle.zip").write_bytes(as_moodle(CLASS))
    Path("canvas.zip").write_bytes(as_canvas(CLASS))


def filled(sheet, *flags, download="moodle.zip", **dialect):
    Path("sheet.csv").write_bytes(sheet if isinstance(sheet, bytes) else as_csv(sheet, **dialect))
    main(["mark", "in.txt", download, "--gradebook", "sheet.csv", "--force", *flags])
    return rows(delimiter=dialect.get("delimiter", ","))


def changes(before, after):
    return {
        (i, j): new
        for i, lines in enumerate(zip(before, after, strict=True))
        for j, (old, new) in enumerate(zip(*lines, strict=True))
        if old != new
    }


def test_a_row_for_each_student(capsys):
    flags = "--by student --points 7,5 --convention-credit 0.5"
    main(["mark", "in.txt", "moodle.zip", *flags.split()])
    assert [row[:5] for row in rows()] == [
        ["student", "id", "equalize", "score", "review"],
        ["Ana Li", "101", "right", "7.5", ""],
        ["Bo", "102", "convention", "3.75", ""],
        ["Chi", "103", "wrong", "0", ""],
        ["Dev", "104", "missing", "", "yes"],
        ["Eli", "105", "right", "7.5", ""],
    ]
    assert "L instead of L − 1" in rows()[3][5]
    said = capsys.readouterr().out
    assert "5 students: 2 with full marks, 2 with less, 1 with no score yet. 1 to review." in said
    assert "1 student: multiplying by L" in said
    assert "Dev (104): Nothing could be judged in report.pdf." in said


def test_several_tasks_on_own_photos_or_with_a_target():
    Path("own.zip").write_bytes(as_canvas({"Own": students()["Own"][0]}))
    Path("in.png").write_bytes(saved(photos(4)[0]))
    for given, review in (("own", ""), ("in.png", "yes")):
        main(["mark", given, "own.zip", "--task", "rgb,hsv", "--force"])
        assert rows()[1][:6] == ["own", "101", "right", "right", "100", review]
    Path("to.txt").write_text("0 0 0 .15 .2 .3 .2 .15")
    main(["mark", "in.txt", "moodle.zip", "--task=equalize,match", "--target=to.txt", "--force"])
    assert rows()[1][2:5] == ["right", "missing", "50"]


def test_moodles_worksheet_gets_grades_and_feedback_and_nothing_else(capsys):
    sheet = worksheet([*CLASS, "Fay"])
    del sheet[5]
    sheet[3][4], sheet[4][4], sheet[4][9] = "3.00", "6.00", '<p>Seen,\r\n"good"</p>'
    sheet[2][1] = "=Bo"
    changed = changes(sheet, filled(sheet))
    assert {at: new for at, new in changed.items() if at[1] != 9} == {
        (1, 4): "10",
        (2, 4): "10",
        (3, 4): "0",
    }
    assert [line for line, column in changed if column == 9] == [1, 2, 3]
    assert changed[2, 9].startswith("<p>Equalization (&lt;b&gt;.txt): Right under another")
    said = capsys.readouterr().out
    for words in ("gradebook: Eli (105)\n", "handed in nothing: Fay\n", "replaced: Chi\n"):
        assert words in said
    before, after = (Path(name).read_bytes() for name in ("sheet.csv", "marks.csv"))
    assert after.split(b"\r\n")[0] == before.split(b"\r\n")[0]
    assert after.endswith(before[before.index(b"Participant 104") :])


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("has_feedback", [True, False])
def test_a_blind_worksheet_in_another_language(delimiter, has_feedback):
    head = ["ID", "Status", "Bewertung", "Bestwertung", "Änderbar", "Abgabe", "Text", "Geändert"]
    sheet = [head + ["Feedback als Kommentar"] * has_feedback] + [
        [f"Teilnehmer/in{k}", "Abgegeben", "", "12,50", "Ja", "2. März 2026", "7" * 200_000, "-"]
        + [""] * has_feedback
        for k in (103, 101)
    ]
    Path("sheet.csv").write_bytes(as_csv(sheet, delimiter=delimiter))
    main(["mark", "in.txt", "moodle.zip", "--gradebook", "sheet.csv"])
    text = Path("marks.csv").read_text(encoding="utf-8-sig").replace("7" * 200_000, "7")
    assert f'101{delimiter}Abgegeben{delimiter}"12,5"{delimiter}' in text
    assert f'103{delimiter}Abgegeben{delimiter}"0"{delimiter}' in text
    assert (
        text.count(f'{delimiter}-{delimiter}"<p>Equalization')
        == text.count("<p>")
        == 2 * has_feedback
    )


def test_a_groups_mark_goes_to_its_members_and_not_to_whoever_has_its_number():
    sheet = worksheet(["Ana", "Bo", "Chi"])
    for line, group in zip(sheet, ["Group", "Blue", "Red_1", "Red_1"], strict=True):
        line.insert(4, group)
    Path("teams.zip").write_bytes(as_moodle({"Red 1": {"a.txt": ROUNDED}}))
    assert [line[5] for line in filled(sheet, download="teams.zip")[1:]] == ["", "10", "10"]


def test_plain_folders_are_matched_by_a_name_or_an_email_that_only_one_line_has(capsys):
    names = ["li_ana", "s102@example.org", "Chi"]
    Path("plain.zip").write_bytes(zipped({f"{name}/a.txt": ROUNDED for name in names}))
    sheet = worksheet(["Ana Li", "Bo", "Chi", "Chi"])
    assert [line[4] for line in filled(sheet, download="plain.zip")[1:]] == ["10", "10", "", ""]
    assert "no line of their own in the gradebook: Chi" in capsys.readouterr().out


def test_canvas_gets_the_one_empty_column_or_the_one_that_is_named(capsys):
    after = filled(CANVAS, download="canvas.zip")
    assert changes(CANVAS, after) == {(3, 5): "20", (4, 5): "20", (5, 5): "0"}
    assert "“Lab 3 (72)”, out of 20" in capsys.readouterr().out
    after[4][4] = "EX"
    for name in ("lab 2", "71"):
        again = filled(after, "--assignment", name, download="canvas.zip")
        assert changes(after, again) == {(3, 4): "5", (5, 4): "0"}
    Path("sheet.csv").write_bytes(as_csv(after))
    said = refusal(capsys, "mark", "in.txt", "canvas.zip", "--gradebook", "sheet.csv", "--force")
    assert "--assignment: Lab 2 (71); Lab 3 (72)\n" in said


@pytest.mark.parametrize(
    ("flags", "sheet", "reason"),
    [
        ("--task rgb,hvs", None, "invalid choice: 'hvs'"),
        ("--by file --points 5", None, "need --by student"),
        ("--points 0", None, "from 0.01"),
        ("--convention-credit 50", None, "from 0 to 1"),
        ("--points 11", worksheet(CLASS), "maximum is 10"),
        ("--output sheet.csv --force", worksheet(CLASS), "one of the files to read"),
        ("", worksheet(CLASS, "Fail\nPass"), "grade type to Point"),
        ("", [*worksheet(CLASS), ["Participant 9", "x"]], "Line 7 has 2 cells"),
        ("", [["Name", "Email", "Lab"], ["Ana", "a@example.org", ""]], "neither Moodle's"),
    ],
)
def test_refusals_come_before_any_marking(flags, sheet, reason, capsys):
    if sheet:
        Path("sheet.csv").write_bytes(as_csv(sheet))
        flags += " --gradebook sheet.csv"
    said = refusal(capsys, "mark", "in.txt", "moodle.zip", *flags.split())
    assert reason in said
    assert "Marked" not in said
    assert not Path("marks.csv").exists()


@pytest.mark.parametrize("by", ["file", "student"])
@pytest.mark.parametrize("previous", [b"", b"last week's marks"])
def test_a_full_disk_leaves_things_as_they_were(by, previous, monkeypatch, capsys):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    if previous:
        Path("marks.csv").write_bytes(previous)
    before = {path: path.read_bytes() for path in Path().iterdir()}
    monkeypatch.setattr(os, "fsync", full)
    assert "No space" in refusal(capsys, "mark", "in.txt", "moodle.zip", "--by", by, "--force")
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_gradebook_with_no_maximum_asks_for_the_full_marks():
    book = read_gradebook(b'Student,ID,Lab (7)\n    Points Possible,,\n"Li, Ana",41,\n')
    with pytest.raises(InputError, match="gives no maximum"):
        full_marks(None, book)
    assert full_marks(5, book) == 5
