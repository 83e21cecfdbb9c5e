"""Reading a course's folder: what it gives, and how each mistake is named."""

import os
import subprocess
import sys
import unicodedata

import openpyxl
import pytest

from histlab.classroom.course_folder import Course, read_course
from histlab.lesson.conventions import Convention
from histlab.maths.errors import InputError
from tests.support import ROOT

GREY, COLOR = b"P2 2 1 7  0 7", b"P3 1 1 7  1 2 3"
MATRIX = "7 7 0\n0 6 1\n7 1 0"
needs_posix = pytest.mark.skipif(os.name != "posix", reason="Windows restricts links and names")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "course").mkdir()
    return tmp_path / "course"


@pytest.fixture
def read(folder):
    def write_and_read(files):
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_course(folder)

    return write_and_read


@pytest.mark.parametrize("settings", [None, "", "\ufeff", "version = 1\n[convention]"])
def test_every_key_is_optional_and_so_is_the_file(read, settings):
    assert read({} if settings is None else {"course.toml": settings}) == Course("", Convention())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_settings_as_any_editor_saves_them(read, encoding):
    text = 'title = "Imágenes 204"\r\n[convention]\r\nrule = "floor"'
    assert read({"course.toml": text.encode(encoding)}) == Course(
        "Imágenes 204", Convention("floor")
    )


@pytest.mark.parametrize(
    ("line", "options"),
    [
        ("decimals = 3", {"decimals": 3}),
        ("output_levels = 4", {"output_levels": 4}),
        ("output_range = [1, 20]", {"output_range": (1, 20)}),
        ('output_range = "used"', {"output_range": "used"}),
        ('inverse = "group"', {"inverse": "group"}),
        ("rounded = false", {"rounded": False}),
        ("truncate = true", {"truncate": True}),
        ('notation = "fractions"', {"notation": "fractions"}),
    ],
)
def test_each_option(read, line, options):
    assert read({"course.toml": f"[convention]\n{line}"}).convention == Convention(**options)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('titel = "A"', "titel is not a known key. Did you mean title?"),
        ("[conventions]", "Did you mean convention?"),
        ("week = 1", "week is not a known key. The keys here are version, title, convention."),
        ('rule = "floor"', "rule is not a known key. Put it below the line [convention]."),
        ('[convention]\ntitle = "A"', "convention.title is not a known key. Put it above"),
        ('convention.Rule = "floor"', "convention.Rule is not a known key. Did you mean rule?"),
        ('convention = "floor"', "convention must be a line [convention]"),
        ("title = 204", "title must be text in quotes, not 204."),
        (f'title = "{"a" * 121}"', "title has 121 characters"),
        ("version = 2\nweek = 1", "version is 2, but this histlab reads only format 1."),
        ("version = true", "version must be the number of the file's format, 1, not true."),
        ("version = 0", "version must be"),
        ('convention.rule = "flor"', 'convention.rule must be one of "round", "floor"'),
        ('convention.inverse = ["group"]', "convention.inverse must be one of"),
        ("convention.notation = 1", "convention.notation must be one of"),
        ("convention.decimals = true", "decimals must be a whole number from 1 to 6, not true."),
        ("convention.decimals = 2.0", "convention.decimals must be"),
        ("convention.decimals = 0", "convention.decimals must be"),
        ("convention.decimals = 7", "convention.decimals must be"),
        ("convention.output_levels = 1", "convention.output_levels must be"),
        ("convention.rounded = 1", "convention.rounded must be true or false, not 1."),
        ("convention.truncate = 1", "convention.truncate must be true or false, not 1."),
        ("convention.output_range = [7, 0]", "convention.output_range must be"),
        ("convention.output_range = [false, 7]", "not [false, 7]."),
        ("convention.output_range = [0, 65536]", "convention.output_range must be"),
        ("[convention]\noutput_range = [0, 7]\noutput_levels = 4", "output_range, not both"),
        ("[convention]\nrule = floor", "“rule = floor” is not valid TOML"),
        ('title = "A"\ntitle = "B"', '“title = "B"” is not valid TOML'),
        ("version =\xa01", "“version =<no-break space>1” is not valid TOML"),
        ("title = " + "[" * 2000, "not valid TOML"),
    ],
    ids=lambda text: text[:30],
)
def test_a_mistake_in_the_settings_names_the_file_and_the_key(read, text, said):
    with pytest.raises(InputError, match=r"^course\.toml: ") as raised:
        read({"course.toml": text})
    assert said in str(raised.value)


@pytest.mark.parametrize("name", ["Course.toml", "course.toml.txt", "cours.toml", "a/course.toml"])
def test_misnamed_settings_are_not_passed_over(read, name):
    with pytest.raises(InputError, match=f"^{name}: .*named course.toml"):
        read({name: 'title = "A"'})


def test_the_folder_must_be_one(folder):
    with pytest.raises(InputError, match="absent cannot be opened"):
        read_course(folder / "absent")
    (folder / "course.toml").touch()
    with pytest.raises(InputError, match="Give the folder"):
        read_course(folder / "course.toml")


def test_names_labels_and_order(read):
    accented = unicodedata.normalize("NFD", "café.pgm")
    names = ["week 10/a.pgm", "Week 2/月 1.5.PGM", "b.pgm", accented, "IM0001"]
    course = read(dict.fromkeys(names, GREY) | {"b.matrix.txt": "1 2", "a.histogram.csv": "1,2"})
    assert [(name, file.label) for name, file in course.files.items()] == [
        ("a.histogram.csv", "a"),
        ("b.matrix.txt", "b.matrix.txt"),
        ("b.pgm", "b.pgm"),
        ("café.pgm", "café"),
        ("IM0001", "IM0001"),
        ("Week 2/月 1.5.PGM", "Week 2/月 1.5"),
        ("week 10/a.pgm", "week 10/a"),
    ]


def test_other_files_are_passed_over(read):
    strays = [".DS_Store", "._a.png", ".git/a.png", "__MACOSX/a.png", "_draft.txt", "~$a.xlsx"]
    strays += ["Thumbs.db", "desktop.ini", "README.txt", "lab/readme_en.txt", "a.pdf", "a.md"]
    strays += ["pyproject.toml", "course.html"]
    course = read(dict.fromkeys(strays, "Week 1") | {"a.pgm~": GREY, "a.pgm": GREY, "empty": ""})
    assert list(course.files) == ["a.pgm"]


@pytest.mark.parametrize(
    ("name", "content", "kind", "levels"),
    [
        ("a.pgm", GREY, "picture", 8),
        ("a.txt", MATRIX, "matrix", 8),
        ("histogram of a.txt", f"L = 10\n{MATRIX}", "matrix", 10),
        ("a.txt", "5 9 4", "histogram", 3),
        ("a.txt", "3-bit\n5\n9\n4", "histogram", 8),
        ("a.txt", "0.25 0.75", "histogram", 2),
        ("a.txt", "0 5\n1 9\n2 4", "histogram", 3),
        ("a.csv", "level,count\n1,5\n6,9", "histogram", 8),
        ("a.csv", "count,level\n5,0\n1,1\n2,2", "histogram", 3),
        ("a.txt", "r n p\n0 1 0.25\n1 2 0.5\n2 0 0\n3 1 0.25", "histogram", 4),
        ("a.txt", "0 1 2 3\n3 3 1 0\n2 2 1 0\n0 0 1 1", "matrix", 4),
        ("a.csv", "r_k,n_k,sum\n0,5,5\n1,6,11\n2,3,14", "histogram", 3),
        ("a.Matrix.TXT", "5 9 4", "matrix", 16),
        ("a.histogram.txt", "1 1\n2 3", "histogram", 4),
    ],
)
def test_what_a_file_is_and_its_levels(read, name, content, kind, levels):
    file = read({name: content}).files[name]
    assert (file.kind, file.read().levels) == (kind, levels)


def test_a_workbook(folder):
    book = openpyxl.Workbook()
    for row in [("Level", "Count"), (0, 5), (1, 9)]:
        book.active.append(row)
    book.save(folder / "a.xlsx")
    assert read_course(folder).files["a.xlsx"].read().counts.tolist() == [5, 9]


def test_colour_is_known_without_reading_again(read):
    files = read({"a.pgm": GREY, "b.ppm": COLOR, "c.txt": "1 2"}).files
    assert [file.has_color for file in files.values()] == [False, True, False]


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("week 1/a.png", b"\x89PNG\r\n", "cut short"),
        ("a.jpg", "words", "not a JPEG"),
        ("a.png", "", "empty"),
        ("a.txt", "1 2 3\n4 5\n6 7 8", "Row 2"),
        ("a.txt", "1 2 3\n4 5\n6 7 0", "Row 2"),
        ("a.txt", "L = 4\n" + MATRIX, "past the top level"),
        ("a.matrix.txt", "0.25 0.75", "not a whole number"),
        ("a.txt", "1 1\n2 3", "end its name with .matrix.txt or .histogram.txt"),
        ("a.csv", "0,5\n1,9\n1,4\n3,2", "If it is a matrix, end its name with .matrix.csv"),
        ("notes.txt", "Week 1: read chapter 3", "start its name with _"),
        ("a.xls", b"\xd0\xcf\x11\xe0", "Save it as .xlsx"),
    ],
)
def test_a_mistake_in_an_input_names_the_file(read, name, content, said):
    with pytest.raises(InputError, match=f"^{name}: ") as raised:
        read({name: content})
    assert said in str(raised.value)


@pytest.mark.parametrize("variable", ["HISTLAB_MAX_PICTURE_MB", "HISTLAB_MAX_MEGAPIXELS"])
def test_the_picture_limits_apply(read, monkeypatch, variable):
    monkeypatch.setenv(variable, "0.0000015")
    with pytest.raises(InputError, match=r"^a\.pgm: .*the limit"):
        read({"a.pgm": GREY})


@needs_posix
@pytest.mark.parametrize(
    ("name", "target"), [("a.pgm", "../out.pgm"), ("course.toml", "../out.pgm"), ("up", "..")]
)
def test_a_link_out_of_the_folder_is_refused(folder, name, target):
    (folder.parent / "out.pgm").write_bytes(GREY)
    (folder / name).symlink_to(target)
    with pytest.raises(InputError, match=f"^{name}: It is a link that leads out"):
        read_course(folder)


@needs_posix
@pytest.mark.parametrize("target", ["absent.pgm", "a.pgm"])
def test_a_link_to_nothing_is_named(folder, target):
    (folder / "a.pgm").symlink_to(target)
    with pytest.raises(InputError, match=r"^a\.pgm: It is a link that leads nowhere"):
        read_course(folder)


@needs_posix
def test_links_inside_the_folder_and_pipes_do_no_harm(folder, read):
    (folder / "b.pgm").symlink_to("a.pgm")
    (folder / "circle").symlink_to(".")
    os.mkfifo(folder / "pipe.txt")
    assert list(read({"a.pgm": GREY}).files) == ["a.pgm", "b.pgm"]
    (folder.parent / "alias").symlink_to(folder)
    assert list(read_course(folder.parent / "alias").files) == ["a.pgm", "b.pgm"]


def test_the_folder_is_not_opened_again(folder, read):
    file = read({"a.pgm": GREY}).files["a.pgm"]
    (folder / "a.pgm").write_bytes(COLOR)
    assert file.read().pixels.tolist() == [[0, 7]]


def test_reading_a_course_does_not_import_streamlit():
    code = "import sys, histlab.classroom.course_folder; sys.exit('streamlit' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0
