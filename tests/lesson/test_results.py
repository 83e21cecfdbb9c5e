"""Use this result as the input: what the next view gets, and the way back."""

import numpy as np
import pytest

import histlab as hl
from histlab.io.png import encode_png
from histlab.io.samples import sample
from histlab.lesson.page import File
from histlab.lesson.pickers.results import MOST_STEPS
from histlab.lesson.pickers.uploads import file_ids
from tests.topics.running import EVERY_VIEW, follow, run

USE, BACK = "Use this result as the input", "Back to the previous input"
TYPED = {"source": "typed", "typed": "1 2 2 3 1\n3 5 4 2 0\n2 2 6 5 7"}


def after(shown, label):
    return shown.next_settings | shown.control(label)["changes"]


def test_darken_and_then_equalize_twice_and_go_back():
    darkened = run("Histograms", "point", TYPED | {"curve": "power", "gamma": 2.0})
    f = darkened.source.grey
    dark = np.floor(f.astype(int) ** 2 / 7 + 0.5)
    # What is set afterwards does not change an earlier step.
    once = run("Equalization", None, after(darkened, USE) | {"gamma": 0.5, "rule": "floor"})
    assert np.array_equal(once.source.grey, dark)
    twice = run("Equalization", None, after(once, USE) | {"rule": "round"})
    equalized = [[7 * (dark <= r).sum() // dark.size for r in row] for row in dark]
    assert twice.source.grey.tolist() == equalized
    assert follow("Equalization", twice.link).source.grey.tolist() == equalized

    back = run("Local", None, after(twice, BACK))
    assert np.array_equal(back.source.grey, dark)
    assert np.array_equal(run("Local", None, after(back, BACK)).source.grey, f)


def test_going_back_restores_the_example_of_the_first_page():
    first = run("Local")
    there = run("Equalization", None, after(first, USE))
    assert run("Equalization", None, after(there, BACK)).source is first.source


def test_a_histogram_alone_has_a_result_too():
    first = run(
        "Equalization", None, {"source": "typed", "typed": "790 1023 850 656 329 245 122 81"}
    )
    counts = run("Equalization", None, after(first, USE)).source.histogram.counts
    assert counts.tolist() == [0, 790, 0, 1023, 0, 850, 985, 448]


@pytest.mark.parametrize(("page", "view"), EVERY_VIEW)
def test_each_button_gives_the_picture_that_its_view_downloads(page, view):
    file = File("cat.png", encode_png(sample("chelsea").pixels[::12, ::12], 256))
    shown = run(page, view, {"source": "upload"}, files={"upload": file})
    for part in shown.parts:
        if isinstance(part, dict) and part["kind"] == "result":
            settings = shown.next_settings | part["changes"]
            used = run("Histograms", "histogram", settings, files={"upload": file})
            pixels = used.source.color.pixels if used.source.color else used.source.grey
            name = part["changes"]["results"][0]["result"]
            assert np.array_equal(pixels, shown.download(name))
            assert used.shows_upload and not used.alerts
            assert "not here" in str(follow("Histograms", used.link).alerts)


def test_a_step_keeps_its_own_uploaded_reference():
    old, new = (File("a.png", encode_png(sample(it).pixels, 256)) for it in ("brick", "cell"))
    settings = {"example": "camera", "target": "picture", "reference": "upload"}
    first = run("Matching", None, settings | {"private.file.reference": "old"}, files={"old": old})
    settings = after(first, USE) | {"private.file.reference": "new", "private.file.old": None}
    assert file_ids(settings) == {"old", "new"}
    second = run("Matching", None, settings, files={"old": old, "new": new})
    assert np.array_equal(second.source.grey, hl.match(sample("camera"), sample("brick")).result)


STEP = {"page": "Equalization", "settings": {"Equalization.view": "steps"}, "result": "Result"}


@pytest.mark.parametrize(
    "steps",
    [
        None,
        "text",
        [],
        [3],
        [STEP] * (MOST_STEPS + 1),
        [STEP | {"page": "Nowhere"}],
        [STEP | {"settings": {}}],
        [STEP | {"settings": {"gamma": float("nan")}}],
        [STEP | {"page": "Practice", "settings": {"Practice.view": "check"}}],
    ],
    ids=str,
)
def test_a_damaged_link_shows_the_example(steps):
    shown = run("Equalization", None, {"source": "result", "results": steps})
    assert shown.source is run("Equalization").source
