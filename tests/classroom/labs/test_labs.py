"""The programming labs: what their checks pass and fail, and the files that they save."""

import json
import re
import subprocess
import sys
from functools import cache
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

import histlab
from histlab.__main__ import main
from histlab.classroom.labs.answers import check_data
from histlab.classroom.labs.cases import CASES
from histlab.classroom.labs.notebook import LABS, lab_file
from histlab.lesson.conventions import TEXTBOOK_CONVENTION, Convention
from histlab.maths.inverses import INVERSES
from histlab.maths.rules import RULES
from histlab.render.downloads import find_download
from histlab.topics.catalog import TOPICS
from tests.classroom.labs import students
from tests.classroom.labs.students import verdict
from tests.topics.running import run

FUNCTIONS = {
    "equalize": ["histogram", "cdf", "equalization_table", "equalize"],
    "match": ["matching_table", "match"],
    "local": ["local_equalize"],
    "statistics": ["mean_and_variance", "local_mean_and_variance", "enhance"],
    "color": ["equalize_rgb", "equalize_hsv"],
}
# For each file that a lab saves: its task, and what else that task needs.
SAVED = {
    "equalize": {"equalize_result.png": ("equalize", {})},
    "match": {"match_result.png": ("match", {"target": "match_target.png"})},
    "local": {"local_result.png": ("local", {"window": 15})},
    "statistics": {},
    "color": {"color_rgb.png": ("rgb", {}), "color_hsv.png": ("hsv", {})},
}


def code_cells(topic, course=None, solved=False):
    cells = json.loads(lab_file(topic, course=course, solved=solved))["cells"]
    return [cell["source"] for cell in cells if cell["cell_type"] == "code"]


@cache
def setup_of(topic, course=None):
    exec(code_cells(topic, course)[0], names := {})
    return names


def check_of(name, course=None):
    topic = next(topic for topic, names in FUNCTIONS.items() if name in names)
    return setup_of(topic, course)["check"]


@pytest.mark.parametrize("topic", LABS)
def test_fair_functions_pass_and_each_mistake_is_named(topic):
    assert students.surprises(setup_of(topic)["check"], FUNCTIONS[topic]) == []


@pytest.mark.parametrize("topic", LABS)
def test_a_starter_is_a_valid_notebook_of_empty_functions(topic):
    nbformat.validate(nbformat.reads(lab_file(topic), nbformat.NO_CONVERT))
    assert not re.search(r"<[a-z ]+>", lab_file(topic))
    setup, *steps, _ = code_cells(topic)
    imported = set(re.findall(r"(?m)^(?:import|from) (\w+)", setup))
    assert imported - sys.stdlib_module_names == {"numpy"}
    exec(setup, names := {})
    for name, function, check in zip(FUNCTIONS[topic], steps[::2], steps[1::2], strict=True):
        assert f"def {name}(" not in setup
        exec(function, names)
        with pytest.raises(AssertionError, match=f"^{name} returned None. Write its code"):
            exec(check, names)


COURSES = [
    *(("equalize", Convention(rule)) for rule in RULES),
    *(("equalize", Convention(rule, 2, output_levels=5)) for rule in ("round", "cdf_min")),
    *(("equalize", Convention(output_range=it)) for it in ("largest", "used", (3, 300))),
    *(("match", Convention(inverse=inverse)) for inverse in INVERSES),
    ("match", Convention("matlab", 2, rounded=False)),
    *(("color", Convention(rule, 2)) for rule in ("cdf_min", "ceil")),
    pytest.param("local", Convention("cdf_min_floor"), marks=pytest.mark.slow),
]


@pytest.mark.parametrize(("topic", "course"), COURSES, ids=lambda it: getattr(it, "summary", it))
def test_the_solved_lab_passes_under_its_course(topic, course, capsys):
    exec("\n".join(code_cells(topic, course, solved=True)[:-1]), {})
    said = capsys.readouterr().out.splitlines()
    assert [re.sub(r"\d+", "n", it) for it in said] == [
        f"OK: {name} is right on all n inputs." for name in FUNCTIONS[topic]
    ]


def test_with_a_course_only_its_convention_passes():
    name, textbook, floor = "equalization_table", students.table_of, students.truncated
    assert verdict(check_of(name, Convention("floor")), name, floor).startswith("OK")
    for course, function in ((Convention("floor"), textbook), (TEXTBOOK_CONVENTION, floor)):
        said = verdict(check_of(name, course), name, function)
        assert "not right yet" in said and "another convention" in said
    assert "s[r] = floor((L - 1) * c[r])" in lab_file("equalize", course=Convention("floor"))


@pytest.mark.parametrize("name", CASES)
def test_the_inputs_expose_every_listed_mistake(name):
    """A mistake that some input did not expose would be dropped as the same as a fair answer."""
    answers = check_data(name, TEXTBOOK_CONVENTION, False)["answers"]
    passing = [it["results"] for it in answers if it["kind"] != "mistake"]

    def passes(results, fair):
        return all(
            np.shape(it["value"]) == np.shape(ends["low"])
            and np.array_equal(np.clip(it["value"], ends["low"], ends["high"]), it["value"])
            for it, ends in zip(results, fair, strict=True)
        )

    for mistake in CASES[name].mistakes:
        made = next(it["results"] for it in answers if it["words"] == mistake.cause)
        assert not any(passes(made, fair) for fair in passing), mistake.cause


def test_a_failure_shows_the_smallest_input_and_both_results():
    def equalization_table(counts):
        return np.round(len(counts) * students.shares(counts))

    # The CDF is 0.2, 0.6, 0.6 and 1.
    assert verdict(check_of("cdf"), "equalization_table", equalization_table).split("\n\n")[
        1:3
    ] == [
        "The smallest input that fails:\ncounts = [1, 2, 0, 2]",
        "Expected: [1, 2, 2, 3]\nYours:    [1, 2, 2, 4]\n"
        "The first difference is at [3]: expected 3, but got 4.",
    ]


def test_a_crash_keeps_the_students_own_traceback():
    def cdf(counts):
        return counts[len(counts)]

    with pytest.raises(AssertionError, match="cdf stopped with an error") as raised:
        check_of("cdf")(cdf)
    assert isinstance(cause := raised.value.__cause__, IndexError)
    assert cause.__traceback__.tb_frame.f_code is cdf.__code__


@pytest.mark.parametrize("name", ["cdf", "local_mean_and_variance"])
@pytest.mark.parametrize("result", ["text", {1: 2}, [[1], [1, 2]], [], 3, [None] * 4, iter("ab")])
def test_a_result_of_another_kind_gets_a_plain_message(name, result):
    assert "Yours" in verdict(check_of(name), name, lambda *_: result)


@pytest.mark.parametrize("given", [np.zeros(3), None, len])
def test_check_lists_the_functions_that_it_knows(given):
    with pytest.raises(AssertionError, match=r"check\(histogram\), check\(cdf\)"):
        check_of("cdf")(given)


def test_a_students_own_photo_is_read_upright_and_in_8_bits(tmp_path):
    from PIL import Image

    load_photo = setup_of("equalize")["load_photo"]
    Image.fromarray(np.array([[0, 257 * 9, 65_535]], np.uint16)).save(tmp_path / "deep.png")
    assert load_photo(tmp_path / "deep.png").tolist() == [[0, 9, 255]]
    (exif := Image.Exif())[274] = 6
    Image.new("RGB", (4, 2)).save(tmp_path / "phone.jpg", exif=exif)
    assert load_photo(tmp_path / "phone.jpg", color=True).shape == (4, 2, 3)


@pytest.mark.slow
@pytest.mark.parametrize("topic", LABS)
def test_a_lab_runs_in_a_kernel_without_histlab_and_its_files_are_accepted(
    topic, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("MPLBACKEND", raising=False)  # Streamlit sets it, which hides figures.
    main(["lab", topic, "--solved", "--output", "lab.ipynb"])
    notebook, new_cell = nbformat.read("lab.ipynb", 4), nbformat.v4.new_code_cell
    notebook.cells.insert(0, new_cell("import sys\nsys.modules['histlab'] = None"))
    theirs = Path(students.__file__).read_text("utf-8")
    trial = f"exec({theirs!r}, own := {{}})\nown['surprises'](check, {FUNCTIONS[topic]})"
    notebook.cells.append(new_cell(trial))
    NotebookClient(notebook, timeout=300).execute()

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert outputs[-1].data["text/plain"] == "[]"
    assert any("image/png" in it.get("data", ()) for it in outputs)
    assert "".join(it.get("text", "") for it in outputs).count("OK: ") == len(FUNCTIONS[topic])
    given = f"{topic}_input.png"
    for name, (task, more) in SAVED[topic].items():
        assert histlab.check_picture(given, name, task, **more).correct
        Path(task).mkdir()
        Path(name).rename(Path(task, name))
        flags = [f"--{key}={value}" for key, value in more.items()]
        main(["mark", given, task, "--task", task, "--output", f"{task}.csv", *flags])
        assert f"{name},right," in Path(f"{task}.csv").read_text("utf-8")
    if topic == "statistics":
        result = histlab.read_image("statistics_result.png").pixels
        assert np.array_equal(result, histlab.enhance_by_statistics(histlab.read_image(given)))


def test_the_command_writes_a_python_file_that_stops_at_the_first_empty_function(tmp_path):
    main(["lab", "equalize", "--rule", "floor", "--output", str(path := tmp_path / "lab.py")])
    assert "floor((L - 1) * c[r])" in path.read_text("utf-8")
    ran = subprocess.run([sys.executable, "-I", path], capture_output=True, text=True)
    assert ran.stderr.splitlines()[-1].startswith("AssertionError: histogram returned None.")


@pytest.mark.parametrize("name", ["mine.ipynb", "lab.txt", "nowhere/lab.py"])
def test_the_command_refuses_to_replace_work_or_to_guess_a_format(name, tmp_path):
    (mine := tmp_path / "mine.ipynb").write_text("my work")
    with pytest.raises(SystemExit, match="1"):
        main(["lab", "equalize", "--output", str(tmp_path / name)])
    assert list(tmp_path.iterdir()) == [mine] and mine.read_text() == "my work"


@pytest.mark.parametrize(
    ("settings", "formula"), [({}, "round((L - 1)"), ({"rule": "floor"}, "floor((L - 1)")]
)
def test_a_page_offers_the_lab_under_the_convention_that_is_set(settings, formula):
    for name, view, label in (
        ("Equalization", "steps", "Starter notebook"),
        ("Instructor", "labs", "Solved Python file"),
    ):
        page = run(name, view, settings).page
        text = find_download(TOPICS[name], page, settings, label).make()
        assert formula in text and ("Write your code here" in text) == (name != "Instructor")
        assert "2 decimals" not in text  # Those belong to the textbook's printed example.
