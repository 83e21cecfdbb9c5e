"""What a projector covers, where Play takes each bar, and the tables that fill in."""

import numpy as np
import pytest

from histlab import Histogram
from histlab.lesson.blocks import Chart, Pictures
from histlab.lesson.charts.motion import motion
from histlab.maths.pixels import Picture
from tests.topics.running import EVERY_VIEW, blocks_of, run

COUNTS = [790, 1023, 850, 656, 329, 245, 122, 81]


def charts_of(lesson):
    return [block for block in blocks_of(lesson) if isinstance(block, Chart)]


@pytest.mark.parametrize(("page", "view"), EVERY_VIEW)
def test_a_step_reveals_only_what_there_is_and_never_the_input(page, view):
    lesson = run(page, view).lesson
    plots = [plot for chart in charts_of(lesson) for plot in chart.plots]
    panels = [p for block in blocks_of(lesson) if isinstance(block, Pictures) for p in block.panels]
    marks = [mark.get("name") for plot in plots for mark in (*plot.traces, *plot.shapes)]
    revealed = {name for step in lesson.steps for name in step.reveals}
    assert revealed <= {*(each.title for each in (*plots, *panels)), *marks}
    assert not revealed & {"Input", "Original", "Before"}
    assert revealed or len(lesson.steps) < 2


def test_the_textbooks_bars_go_through_s_to_z_and_stand_on_each_other():
    played = charts_of(run("Matching").lesson)[0].motion
    r, s, z = played.stops
    assert played.heights == COUNTS
    assert (r.levels, r.feet) == (list(range(8)), [0] * 8)
    assert (s.levels, z.levels) == ([1, 3, 5, 6, 6, 7, 7, 7], [3, 4, 5, 6, 6, 7, 7, 7])
    assert s.feet == z.feet == [0, 0, 0, 0, 656, 0, 245, 245 + 122]


def test_a_mapping_law_goes_straight_to_z():
    played = charts_of(run("Matching", settings={"inverse": "single"}).lesson)[0].motion
    assert [stop.variable for stop in played.stops] == ["r", "z"]


def test_a_photos_bars_pile_up_to_the_results_histogram():
    shown = run("Equalization", settings={"example": "camera"})
    played = charts_of(shown.lesson)[0].motion
    tops = np.zeros(256)
    end = played.stops[-1]
    np.maximum.at(tops, end.levels, np.add(end.feet, played.heights))
    assert tops.tolist() == np.bincount(shown.download().ravel(), minlength=256).tolist()


def test_too_many_bars_to_see_do_not_play():
    assert motion(Histogram([1] * 257), s=range(257)) is None


def test_matchings_tables_are_there_from_the_first_step_and_light_the_joined_rows():
    lesson = run("Matching", settings={"level": 4}).lesson
    # Row 6 of the target is the answer, so the two steps before it is found work another.
    for step, lit in zip(lesson.steps, [4, 4, 6, 6, 6], strict=True):
        (by_r,), (by_z,) = step.shows.left, step.shows.right
        symbols = [column.symbol for column in by_r.columns]
        assert (symbols[0], *symbols[-2:]) == ("r_k", "s_k", "z_q")
        assert (by_r.lit, by_z.lit) == (4, lit)


@pytest.mark.parametrize(
    ("shape", "settings", "side"),
    [((600, 800), {}, 75), ((512, 512), {}, 65), ((40, 60), {}, 3), ((600, 800), {"window": 3}, 3)],
)
def test_a_photo_opens_with_a_window_that_suits_it_unless_one_is_stated(shape, settings, side):
    photo = Picture(np.random.default_rng(0).integers(0, 256, shape, np.uint8), 256)
    assert run("Local", settings=settings, upload=photo).link["window"] == side


@pytest.mark.parametrize("view", ["equalize", "specify"])
def test_the_window_is_drawn_once(view):
    shown = [block for block in blocks_of(run("Local", view).lesson) if isinstance(block, Pictures)]
    assert [block.panels[0].title for block in shown].count("The window") == 1


def test_color_shows_the_histogram_of_v_before_and_after():
    shown = run("Color")
    drawn = {plot.title: plot.traces[0]["y"] for plot in shown.lesson.steps[4].shows.plots}
    for title, rgb in (("V before", shown.source.color.pixels), ("V after", shown.download("HSV"))):
        assert drawn[title] == np.bincount(rgb.max(axis=2).ravel(), minlength=256).tolist()
