"""CLAHE's view, and the borders that mirror or keep the edge."""

import re
from fractions import Fraction

import cv2
import numpy as np
import pytest

from histlab.lesson.examples import example
from histlab.lesson.source import Source
from histlab.lesson.window_settings import ClaheSettings
from histlab.maths.pixels import Picture
from histlab.render.report import report
from histlab.topics.local import clahe
from tests.maths import literal
from tests.support import FOUR_BY_FOUR
from tests.topics.running import run

TYPED = {"source": "typed"}


def cells(table, name):
    return next(column for column in table.columns if column.name == name).exact_cells()


@pytest.mark.parametrize("levels", [8, 256, 1000])
@pytest.mark.parametrize(
    "settings", [ClaheSettings(2, 2), ClaheSettings(3, 0, False), ClaheSettings(8, 1.5)], ids=str
)
def test_every_pixels_steps_end_on_its_level_in_the_picture(levels, settings):
    source = Source.of("noise", Picture(literal.picture((2, 13), levels), levels))
    for at in np.ndindex(2, 13):
        lesson = clahe.lesson(source, settings, at)
        last = re.search(r"\d+$", lesson.steps[-1].worked)[0]
        assert int(last) == lesson.result[0].panels[1].at(*at).item()


def test_a_tile_and_a_blend_as_worked_by_hand():
    # The pixel is a 1 in the tile 0 1 / 1 0. Its left neighbour is 7 7 / 0 6, where T(1) = 3.5.
    lesson = run("Local", "clahe", TYPED | {"row": 2, "column": 3}).lesson
    tile, blend = lesson.steps[1].shows.left[0], lesson.steps[-1].shows
    assert cells(tile, "n_k") == [2, 2, 0, 0, 0, 0, 0, 0]
    assert cells(tile, "clipped") == [1, 1, 0, 0, 0, 0, 0, 0]
    assert cells(tile, "added") == [1, 0, 0, 0, 1, 0, 0, 0]
    assert cells(tile, "T") == [4, 5, 5, 5, 7, 7, 7, 7]
    assert (cells(blend, "weight"), cells(blend, "its T")) == (["1/2", "1/2"], [4, 5])
    assert lesson.steps[-1].worked.endswith(r"= 4.50 \to s = 5")
    assert cells(lesson.table, "s")[6] == 5


def test_with_both_switches_off_each_block_is_equalized():
    shown = run("Local", "clahe", TYPED | {"clahe.clips": False, "clahe.blends": False})
    assert shown.download().tolist() == [[7, 7, 4, 7], [2, 4, 7, 4], [7, 4, 4, 5], [2, 7, 7, 4]]
    assert shown.lesson.result[0].panels[1].title == "Block-wise equalization"


def test_the_same_settings_give_opencvs_picture_in_every_view():
    settings = {"example": "camera", "clahe.clip": 3.5, "clahe.tiles": 5}
    theirs = cv2.createCLAHE(3.5, (5, 5)).apply(example("camera").pixels).astype(int)
    own = run("Local", "clahe", settings).download()
    assert np.abs(own - theirs).max() <= 1
    assert np.array_equal(run("Local", "equalize", settings).download("CLAHE"), own)


def test_a_courses_rule_is_said_not_to_be_used():
    plain, truncating = (run("Local", "clahe", TYPED | {"rule": r}) for r in ("round", "floor"))
    assert np.array_equal(plain.download(), truncating.download())
    for shown, count in ((plain, 0), (truncating, 1)):
        assert shown.messages.count("not used here") == count


def test_the_report_draws_the_tiles_of_a_matrix():
    shown = run("Local", "clahe", TYPED)
    assert report("Local", shown.lesson, shown.source, {}).count("border-left:3px") == 4


@pytest.mark.parametrize(
    ("page", "view"),
    [("Local", "equalize"), ("Local", "specify"), ("Local", "clahe"), ("Statistics", "enhance")],
)
def test_the_measures_are_those_of_the_input_and_the_result(page, view):
    shown = run(page, view, TYPED | {"k0": 1.0, "k1k2": [0.0, 1.0]})
    means = [float(mean) for mean in cells(shown.lesson.after[0], "mean")]
    assert means == pytest.approx([2.5, shown.download().mean()], abs=0.0051)
    assert means[0] != means[1]


@pytest.mark.parametrize(
    ("page", "view", "name"),
    [
        ("Local", "equalize", "Result"),
        ("Local", "specify", "Result"),
        ("Statistics", "enhance", "Result"),
        ("Statistics", "maps", "Rounded mean"),
    ],
)
def test_a_kept_pixel_is_unchanged_and_its_steps_say_so(page, view, name):
    settings = TYPED | {"border": "keep", "row": 1, "column": 4, "k0": 2.0, "k1k2": [0.0, 2.0]}
    shown, edge = run(page, view, settings), literal.kept(FOUR_BY_FOUR, 3, "keep")
    is_same = shown.download(name) == FOUR_BY_FOUR
    assert is_same[edge].all()
    assert not is_same.all()
    assert shown.lesson.steps[1].title == "Leave the pixel as it is"
    assert shown.lesson.steps[1].worked.endswith("= 1")


def test_the_whole_answer_has_no_working_for_kept_pixels():
    shown = run("Local", "equalize", TYPED | {"border": "keep"})
    # The 6 in row 2 has 6 of its window's 9 pixels at or below it.
    assert shown.column("at or below")[4:6] == ["", "6"]
    assert shown.column("s")[4:6] == [0, literal.half_up(Fraction(7 * 6, 9))]
