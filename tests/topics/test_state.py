"""A view shows what its inputs give, whatever was shown before it."""

import random

import cv2
import numpy as np
import pytest

from histlab.classroom.course_folder import read_course
from histlab.classroom.marking.marks import mark
from histlab.classroom.marking.task_files import TaskFile, read_task
from histlab.io.submissions.folders import read_folder
from histlab.lesson.cache import Cache
from histlab.lesson.page import File
from histlab.lesson.pickers import source as source_picker
from histlab.topics.matching import views as matching_views
from tests.maths import by_formula
from tests.topics.running import EVERY_VIEW, follow, run

MATCHING = {"check.task": "match", "check.given": "upload"}


def encoded(pixels, suffix=".png"):
    return cv2.imencode(suffix, pixels)[1].tobytes()


def matched_by_opencv(grey, reference_file):
    """What a student's right program gives, with the reference read by `cv2.imread(path, 0)`."""
    target = cv2.imdecode(np.frombuffer(reference_file, np.uint8), cv2.IMREAD_GRAYSCALE)
    counts, wanted = (np.bincount(it.ravel(), minlength=256).tolist() for it in (grey, target))
    return np.array(by_formula.matched(counts, wanted), np.uint8)[grey]


def is_accepted(shown):
    (verdict,) = [text for text in shown.messages.split("<div") if "hl-message verdict" in text]
    return "✓" in verdict


@pytest.fixture
def assignment():
    """A grey input, and a colour reference whose grey in OpenCV is not ours."""
    generator = np.random.default_rng(3)
    grey = generator.triangular(0, 60, 256, (90, 120)).astype(np.uint8)
    reference = encoded(generator.triangular(0, 200, 256, (70, 80, 3)).astype(np.uint8))
    return encoded(grey), reference, encoded(matched_by_opencv(grey, reference))


def test_a_colour_target_from_the_course_is_marked_as_the_command_marks_it(assignment, tmp_path):
    paths = [tmp_path / name for name in ("course/in.png", "course/to.png", "class/ana.png")]
    for path, data in zip(paths, assignment, strict=True):
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(data)
    task = read_task("match", TaskFile(paths[0]), TaskFile(paths[1]))
    by_command = mark(task, read_folder(paths[2].parent)[0])

    settings = {"course.file": "in.png", "target": "course", "target.course": "to.png"}
    files, course = {"answer": File("ana.png", assignment[2])}, read_course(paths[0].parent)
    shown = run("Practice", "check", MATCHING | settings, files=files, course=course)
    assert is_accepted(shown)
    assert shown.lesson.appendix()[0].prose == by_command.message


def test_the_verdict_follows_a_change_of_reference(assignment):
    given, colour, answer = assignment
    # It has the very histogram that we count in the colour one, but OpenCV reads it as we do.
    bgr = cv2.imdecode(np.frombuffer(colour, np.uint8), cv2.IMREAD_COLOR)
    grey = encoded(((bgr.astype(int) @ [114, 587, 299] + 500) // 1000).astype(np.uint8))
    settings = MATCHING | {"source": "upload", "target": "picture", "reference": "upload"}
    files, cache = {"upload": File("in.png", given), "answer": File("ana.png", answer)}, Cache()
    verdicts = []
    for data in (colour, grey, colour):
        files["reference"] = File("to.png", data)
        verdicts.append(is_accepted(run("Practice", "check", settings, files=files, cache=cache)))
    assert verdicts == [True, False, True]


# A setting that belongs to its input, and two views that share it.
OWNED = pytest.mark.parametrize(
    ("chosen", "view", "other_view"),
    [
        ({"level": 3}, ("Equalization", "steps"), ("Matching", "steps")),
        ({"row": 2, "column": 4}, ("Local", "equalize"), ("Statistics", "maps")),
        ({"range.8": (1, 2)}, ("Histograms", "histogram"), ("Histograms", "shuffle")),
        ({"window": 5}, ("Local", "equalize"), ("Statistics", "enhance")),
    ],
    ids=["level", "pixel", "range", "window"],
)


def in_use(shown, chosen):
    values = {key: shown.link[key] for key in chosen}
    return {key: tuple(it) if isinstance(it, list) else it for key, it in values.items()}


@OWNED
def test_a_setting_from_a_link_applies_and_stays_with_its_input(chosen, view, other_view):
    opened = follow(view[0], chosen | {"example": "4x4"}, view[1])
    assert in_use(opened, chosen) == chosen
    next_page = run(*other_view, opened.next_settings)
    assert in_use(next_page, chosen) == chosen

    # The values would fit this input too, so only their owner can keep them from it.
    defaults = in_use(run(*view, {"example": "narrow"}), chosen)
    changed = run(*view, next_page.next_settings | {"example": "narrow"})
    assert in_use(changed, chosen) == defaults != chosen
    assert not changed.settings.refused


@pytest.mark.parametrize(
    ("page", "pick", "chosen"),
    [
        ("Equalization", {"axis": "r", "value": 3}, {"level": 3}),
        ("Local", {"row": 1, "column": 3}, {"row": 2, "column": 4}),
        ("Histograms", {"from": 1, "to": 2}, {"range.8": (1, 2)}),
    ],
)
def test_a_click_belongs_to_the_input_that_was_clicked(page, pick, chosen):
    clicked = run(page, None, {"example": "4x4"}, pick=pick)
    assert in_use(run(page, None, clicked.next_settings), chosen) == chosen
    changed = run(page, None, clicked.next_settings | {"example": "narrow"})
    assert in_use(changed, chosen) == in_use(run(page, None, {"example": "narrow"}), chosen)
    again = run(page, None, changed.next_settings, pick=pick)
    assert in_use(run(page, None, again.next_settings), chosen) == chosen


def untouched_controls(shown, touched):
    kinds = ("select", "radios", "switch", "slider", "number")
    controls = [it for it in shown.parts if isinstance(it, dict) and it["kind"] in kinds]
    return [it for it in controls if it["key"] not in touched]


def random_change(control, generator):
    """The settings that change when a student gives this control another value."""
    if "options" in control:
        others = [it for it in control["options"] if it["value"] != control["value"]]
        option = generator.choice(others)
        return {control["key"]: option["value"], **option["also"]}
    if control["kind"] == "switch":
        return {control["key"]: not control["value"]}
    low, step = control["low"], control.get("step", 1)
    stops = [low + step * k for k in range(min(int((control["high"] - low) / step) + 1, 8))]
    ends = sorted(generator.choices([it for it in stops if it != control["value"]] or stops, k=2))
    return {control["key"]: ends if isinstance(control["value"], list) else ends[0]}


def everything(shown):
    """The reply names each picture by its content, so equal replies show equal pixels."""
    downloads = shown.lesson.downloads.values() if shown.lesson else []
    return shown.reply, [panel.every(1).tobytes() for panel, _ in downloads]


@pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.slow)])
@pytest.mark.parametrize(("page", "view"), [*EVERY_VIEW, ("Practice", "check")])
def test_caches_never_change_what_a_view_shows(page, view, seed, monkeypatch):
    """Each control is changed once, in a random order. The slow walk changes the input too."""
    generator, cache = random.Random(f"{page} {view} {seed}"), Cache()
    colours = np.random.default_rng(seed).integers(0, 256, (14, 15, 3), np.uint8)
    files = {"upload": File("mine.png", encoded(colours))}
    settings = {"source": "upload"} if page == "Color" else {"example": "textbook"}
    # A new L makes a new input, with nothing cached, so the quick walk leaves that alone too.
    touched = {f"{page}.view", *(() if seed else ("source", "example", "L.textbook", "L.upload"))}
    while True:
        shown = run(page, view, settings, files=files, cache=cache)
        with monkeypatch.context() as patch:
            fresh = source_picker.example_source.__wrapped__
            for module in (source_picker, matching_views):
                patch.setattr(module, "example_source", fresh)
            assert everything(shown) == everything(run(page, view, settings, files=files)), settings
        if not (controls := untouched_controls(shown, touched)):
            break
        control = generator.choice(controls)
        touched.add(control["key"])
        settings = shown.next_settings | random_change(control, generator)


@pytest.mark.parametrize(("page", "view"), [("Local", "specify"), ("Matching", "steps")])
def test_two_students_with_one_example_each_get_their_own_target(page, view):
    """The walk may pick two targets that happen to agree, so these are made to differ."""
    for typed, levels in (("1 1 0 0 0 0 0 0", {0, 1}), ("0 0 0 0 0 0 1 1", {6, 7})):
        settings = {"example": "4x4", "target.typed": typed, "exact": True, "inverse": "single"}
        assert set(run(page, view, settings).download().flat) == levels
