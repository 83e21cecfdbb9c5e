"""Finding the students in a download, and opening their own zips."""

import pytest

from histlab.io.submissions.folders import read_folder
from histlab.io.submissions.students import find_students
from histlab.io.submissions.zips import read_zip
from histlab.maths.errors import InputError
from tests.zips import zipped


def found(files):
    with read_zip(zipped(files), by_student=True) as listed:
        return contents(find_students(listed))


def contents(students):
    return {(it.name, it.id): {file.name: read(file) for file in it.files} for it in students}


def read(file):
    try:
        return file.read()
    except InputError as error:
        return str(error)


@pytest.mark.parametrize("outer", ["", "Lab 3/", "./"])
@pytest.mark.parametrize(
    ("path", "name", "number", "file"),
    [
        ("Ana Li_657717_assignsubmission_file/a.png", "Ana Li", "657717", "a.png"),
        ("Ana Li_657717_assignsubmission_file_/out/a.png", "Ana Li", "657717", "out/a.png"),
        ("Ana Li_657717_assignsubmission_file_a_1_2_.png", "Ana Li", "657717", "a_1_2_.png"),
        ("Participant_5_assignsubmission_onlinetext/t.html", "Participant", "5", "t.html"),
        (". Kumar_6_assignsubmission_file/a.png", ". Kumar", "6", "a.png"),
        ("liana_41_9001_a_1_2_b.png", "liana", "41", "a_1_2_b.png"),
        ("王芳_LATE_41_9001_a.png", "王芳", "41", "a.png"),
        ("liana_41_text.html", "liana", "41", "text.html"),
        ("LATE_anon_x7Kp2_9001_2_3_a.png", "anon_x7Kp2", "anon_x7Kp2", "2_3_a.png"),
        ("2024_01_ana.png", "2024_01_ana", "", "2024_01_ana.png"),
        (".ana/lab_1_2_a.png", ".ana", "", "lab_1_2_a.png"),
    ],
)
def test_names(outer, path, name, number, file):
    files = {outer + path: b"1", outer + "Yu/": b"", outer + "Zed/z.txt": b"2"}
    others = {("Yu", ""): {}, ("Zed", ""): {"z.txt": b"2"}}
    assert found(files) == {(name, number): {file: b"1"}, **others}


def test_the_id_tells_students_apart_and_joins_their_files():
    files = ["Li_1_assignsubmission_file/a", "Li_1_assignsubmission_onlinetext/b"]
    students = found(dict.fromkeys([*files, "Li_2_assignsubmission_file/a"], b"1"))
    assert students == {("Li", "1"): {"a": b"1", "b": b"1"}, ("Li", "2"): {"a": b"1"}}


def test_a_class_of_one_and_loose_files():
    assert found({"Ana/a": b"1", "Ana/out/b": b"2"}) == {("Ana", ""): {"a": b"1", "out/b": b"2"}}
    assert len(found({f"Lab 3/{k}.png": b"1" for k in range(20)})) == 20
    students = found({"ana.png": b"1", "ana.py": b"2", "bo.zip": zipped({"b": b"3"})})
    assert students == {
        ("ana", ""): {"ana.png": b"1", "ana.py": b"2"},
        ("bo", ""): {"bo.zip/b": b"3"},
    }


def test_nobody_vanishes_but_what_tools_leave_does(tmp_path):
    files = {"Ana/.DS_Store": b"1", "Bo/.a.png": b"2", "Bo/.git/HEAD": b"3", "Bo/._a": b"4"}
    files |= {"Chi/all.zip": zipped({}), "__MACOSX/Bo/._a": b"5", ".git/HEAD": b"6"}
    for name, data in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(data)
    (tmp_path / "Dev").mkdir()
    expected = {("Ana", ""): {}, ("Bo", ""): {".a.png": b"2"}, ("Chi", ""): {}, ("Dev", ""): {}}
    assert found(files | {"Dev/": b""}) == expected
    assert contents(find_students(read_folder(tmp_path, by_student=True))) == expected


def test_zips_are_opened_three_deep():
    packed = zipped({"a": b"1"})
    for _ in range(2):
        packed = zipped({"in.zip": packed})
    students = found({"Ana/x.ZIP": packed, "Bo/x.zip": zipped({"y.zip": packed}), "Chi/x.zip": "1"})
    assert students["Ana", ""] == {"x.ZIP/in.zip/in.zip/a": b"1"}
    assert list(students["Bo", ""]) == ["x.zip/y.zip/in.zip/in.zip"]
    assert "not a zip" in students["Chi", ""]["x.zip"]


@pytest.mark.parametrize(("limit", "value"), [("FILES", "16"), ("MB", "1")])
def test_the_limits_hold_in_total_and_the_largest_zip_gives_way(limit, value, monkeypatch):
    monkeypatch.setenv(f"HISTLAB_MAX_ZIP_{limit}", value)
    counts = {"Ana": 8, "Bo": 3, "Chi": 4}
    zips = {name: zipped({str(k): bytes(10**5) for k in range(n)}) for name, n in counts.items()}
    students = found({f"{name}/all.zip": data for name, data in zips.items()})
    assert "With this zip, the class" in students["Ana", ""]["all.zip"]
    assert [len(files) for files in students.values()] == [1, 3, 4]
