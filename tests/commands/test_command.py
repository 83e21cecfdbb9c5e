"""The `histlab` command, as an instructor types it."""

import csv
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest
from streamlit.web import cli

import histlab
from histlab.__main__ import main
from tests.support import ROOT
from tests.zips import zipped

COUNTS = "790 1023 850 656 329 245 122 81"
ROUNDED, TRUNCATED, BY_L = "1 3 5 6 6 7 7 7", "1 3 4 5 6 6 6 7", "2 4 5 6 7 8 8 8"
MATRIX = "7 7 0 1\n0 6 1 0\n7 1 0 1\n0 7 2 0"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HISTLAB_COURSE", "")
    write({"in.txt": COUNTS, "matrix.txt": MATRIX, "target.txt": "0 0 0 .15 .2 .3 .2 .15"})
    write({"class/Ana/a.txt": ROUNDED, "class/Bo/b.txt": TRUNCATED})
    write({"lab 1/course.toml": '[convention]\nrule = "floor"'})
    write({"bad/course.toml": '[convention]\nrule = "flor"'})


@pytest.fixture
def started(monkeypatch):
    """What Streamlit is started with: the flags after its script, and the course."""
    calls = []

    def record(arguments, prog_name):
        assert arguments[:2] == ["run", str(ROOT / "app.py")]
        calls.append((arguments[2:], os.environ["HISTLAB_COURSE"]))

    monkeypatch.setattr(cli, "main", record)
    return calls


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, encoding="utf-8")


def rows(path="marks.csv", delimiter=","):
    text = Path(path).read_bytes().decode("utf-8-sig")
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))


def verdicts(*arguments):
    main(["mark", *arguments, "--overwrite"])
    return [row[1] for row in rows()[1:]]


def refusal(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main(list(arguments))
    assert stop.value.code in (1, 2)
    return capsys.readouterr().err


def test_a_zip_gets_a_row_for_each_file_and_a_summary(capsys):
    files = {
        "An Nguyễn/bài 1.txt": ROUNDED,
        "Bo/b.csv": TRUNCATED,
        "Chi/c.txt": BY_L,
        "Dev/main.py": "open('ran', 'w')",
        "Eli/all.zip": zipped({"a.txt": ROUNDED}),
        "Fay/cut.png": b"\x89PNG\r\n",
        "Gus/empty.txt": "",
        "__MACOSX/Bo/._b.csv": "1",
    }
    Path("lab.zip").write_bytes(zipped(files))
    before = set(Path().rglob("*"))
    main(["mark", "in.txt", "lab.zip", "--task", "equalize", "--output", "out.csv"])

    assert set(Path().rglob("*")) - before == {Path("out.csv")}
    assert Path("out.csv").read_bytes().startswith(b"\xef\xbb\xbffile,verdict,message,review\r\n")
    names, words, messages, reviews = zip(*rows("out.csv")[1:], strict=True)
    assert set(reviews) == {""}
    assert names == tuple(files)[:-1]
    assert words == ("right", "convention", "wrong", *["unreadable"] * 4)
    causes = ["Right", "rounded down", "L instead of", "No picture", "archive", "PNG", "empty"]
    assert [cause in said for cause, said in zip(causes, messages, strict=True)] == [True] * 7
    said = capsys.readouterr()
    assert "7 files: 1 right, 1 convention, 1 wrong, 4 unreadable" in said.out
    assert "1 file: multiplying by L instead of L − 1" in said.out
    assert "Marked 1 of 7" in said.err


@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_cell_is_a_formula_whatever_the_list_separator(delimiter):
    names = ["=1+1", "+a", "-a", "@a", " =a", "a;=b", 'a;"=b', "a,=b", "＝a", "a\n=b", "\t=a"]
    Path("lab.zip").write_bytes(zipped(dict.fromkeys(names, "1 2 x;=A1 3")))
    assert len(verdicts("in.txt", "lab.zip")) == len(names)
    cells = [cell.lstrip() for row in rows(delimiter=delimiter) for cell in row]
    assert [cell for cell in cells if cell.startswith(tuple("=+-@＝"))] == []


def test_the_courses_convention_is_right_and_flags_override_it(monkeypatch):
    assert verdicts("in.txt", "class") == ["right", "convention"]
    assert verdicts("in.txt", "class", "--rule", "floor") == ["convention", "right"]
    assert verdicts("in.txt", "class", "--course", "lab 1") == ["convention", "right"]
    assert verdicts("in.txt", "class", "--course=lab 1", "--rule=round") == ["right", "convention"]
    monkeypatch.setenv("HISTLAB_COURSE", "lab 1")
    assert verdicts("in.txt", "class") == ["convention", "right"]


@pytest.mark.parametrize(
    ("given", "flags", "answer"),
    [
        ("in.txt", "--task match --target target.txt", "3 4 5 6 6 7 7 7"),
        ("in.txt", "--task match --target target.txt --inverse ceiling", "3 5 5 6 6 7 7 7"),
        ("in.txt", "--output-range 0,3", "1 1 2 2 3 3 3 3"),
        ("in.txt", "--output_levels 4", "2 2 5 5 7 7 7 7"),
        ("matrix.txt", "", "3 4 5 5 5 5 5 7"),
        ("matrix.txt", "", "7 7 3 4\n3 5 4 3\n7 4 3 4\n3 7 5 3"),
        ("matrix.txt", "--levels 16", "15 15 6 9\n6 11 9 6\n15 9 6 9\n6 15 10 6"),
        ("matrix.txt", "--task exact", "7 7 2 4\n2 5 4 1\n6 3 1 3\n0 6 5 0"),
        ("matrix.txt", "--task local --window 3", "7 7 2 7\n1 5 5 4\n7 4 2 6\n2 7 6 4"),
        ("matrix.txt", "--task local --window 1x1", "7 7 7 7\n" * 4),
        ("matrix.txt", "--task match --target matrix.txt --no-rounded", MATRIX),
    ],
)
def test_tasks_and_options(given, flags, answer):
    write({"one/answer.txt": answer})
    assert verdicts(given, "one", *flags.split()) == ["right"]


def test_the_kind_of_numbers_can_be_given():
    write({"row.txt": "0 3 3 7", "one/a.txt": "2 5 5 7"})  # 7 × (1/4, 3/4, 3/4, 1), rounded.
    assert verdicts("row.txt", "one", "--input-kind", "matrix") == ["right"]
    assert verdicts("row.txt", "one") == ["wrong"]
    Path("row.txt").rename("row.matrix.txt")
    assert verdicts("row.matrix.txt", "one") == ["right"]


def test_numbers_that_could_be_either_kind_are_asked_about(capsys):
    write({"either.txt": "1 1\n2 3"})
    assert "--input-kind matrix or histogram" in refusal(capsys, "mark", "either.txt", "class")


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("absent.png class", "The input: absent.png cannot be opened"),
        ("in.txt absent", "absent cannot be opened"),
        ("in.txt matrix.txt", "not a zip"),
        ("in.txt empty", "no files to mark"),
        ("in.txt class --task match", "needs --target"),
        ("in.txt class --target target.txt", "takes no target"),
        ("in.txt class --task match --target four.txt", "8 levels but the target has 4"),
        ("in.txt class --task local", "needs a picture or a matrix"),
        ("matrix.txt class --task hsv", "needs a colour picture"),
        ("matrix.txt class --task local --window 4", "must be odd"),
        ("in.txt class --output-range 7,0", "the lowest level and the highest"),
        ("in.txt class --output-range 0,3 --output-levels 4", "not allowed with"),
        ("in.txt class --output absent/marks.csv", "cannot be written"),
        ("in.txt class --output class", "is a folder"),
        ("in.txt class --output in.txt --overwrite", "one of the files to read"),
        ("in.txt class --course bad", "convention.rule"),
    ],
)
def test_a_bad_command_is_refused_before_any_marking(arguments, reason, capsys):
    Path("empty").mkdir()
    write({"four.txt": "1 2 3 4"})
    said = refusal(capsys, "mark", *arguments.split())
    assert reason in said
    assert "Marked" not in said
    assert not Path("marks.csv").exists()


def test_the_output_is_replaced_only_on_request_and_is_never_marked(capsys):
    write({"class/marks.csv": "last week's"})
    command = ["mark", "in.txt", "class", "--output", "class/marks.csv"]
    assert "--overwrite" in refusal(capsys, *command)
    assert Path("class/marks.csv").read_text() == "last week's"
    main([*command, "--overwrite"])
    assert [row[0] for row in rows("class/marks.csv")] == ["file", "Ana/a.txt", "Bo/b.txt"]


def test_marking_needs_neither_streamlit_nor_a_unicode_console():
    write({"class/Chi/c.txt": BY_L})
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "cp437"}
    command = [sys.executable, "-X", "importtime", "-m", "histlab", "mark", "in.txt", "class"]
    done = subprocess.run([*command, "--output=王.csv"], env=environment, capture_output=True)
    assert done.returncode == 0
    assert b"L instead of L - 1" in done.stdout
    assert b"numpy" in done.stderr
    assert b"streamlit" not in done.stderr
    assert len(rows("王.csv")) == 4


def test_control_characters_never_reach_the_terminal(capsys):
    assert r"a\x1b[2J cannot be opened" in refusal(capsys, "mark", "in.txt", "a\x1b[2J")


def test_help_and_version(capsys):
    main(["--help"])
    assert {"mark", "--course"} <= set(capsys.readouterr().out.split())
    for arguments, said in (("--version", histlab.__version__), ("mark -h", "--output-range")):
        with pytest.raises(SystemExit, match="0"):
            main(arguments.split())
        assert said in capsys.readouterr().out


def test_streamlits_flags_pass_through(started):
    flags = ["--server.port", "8600", "--client.toolbarMode=viewer", "--", "--course", "a b"]
    main(flags)
    assert started == [(flags, "")]


@pytest.mark.parametrize("course", [["--course", "lab 1"], ["--course=lab 1"]])
def test_the_app_gets_its_course_as_an_absolute_path(course, started, tmp_path):
    main(["--server.port", "8600", *course, "--server.headless=true"])
    flags = ["--server.port", "8600", "--server.headless=true"]
    assert started == [(flags, str((tmp_path / "lab 1").resolve()))]


def test_a_bad_course_stops_the_app_from_starting(started, capsys, monkeypatch):
    assert "course.toml" in refusal(capsys, "--course", "bad")
    monkeypatch.setenv("HISTLAB_COURSE", "bad")
    assert "convention.rule" in refusal(capsys)
    assert started == []
