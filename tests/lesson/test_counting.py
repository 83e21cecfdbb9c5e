"""Regions, left-out levels and missing pixels; the log scale; and the table of measures."""

import math
import statistics

import numpy as np
import pytest

from histlab import Histogram
from histlab.lesson.blocks import Chart
from histlab.lesson.tables import Table
from histlab.maths.pixels import Picture
from tests.maths import by_formula
from tests.maths.literal import picture
from tests.support import FOUR_BY_FOUR, TEXTBOOK
from tests.topics.running import EVERY_VIEW, blocks_of, run

MISSING = picture((20, 30), 8, seed=1) == 3
F = np.where(MISSING, 0, picture((20, 30), 8))
BOX = {"region": True, "region.top": 12, "region.left": 4, "region.bottom": 3, "region.right": 9}
INSIDE = np.zeros(F.shape, bool)
INSIDE[2:12, 3:9] = True
ALL = np.ones(F.shape, bool)


@pytest.mark.parametrize(
    ("settings", "missing", "counted", "changed"),
    [
        (BOX, None, INSIDE, INSIDE),
        (BOX | {"region.apply": "all"}, None, INSIDE, ALL),
        ({"leave_out": 0}, None, F != 0, F != 0),
        ({}, MISSING, ~MISSING, ~MISSING),
        ({"leave_out": 0}, MISSING, F != 0, F != 0),
        (
            BOX | {"leave_out": 7, "region.apply": "all"},
            MISSING,
            INSIDE & (F != 7) & ~MISSING,
            (F != 7) & ~MISSING,
        ),
    ],
)
def test_only_the_chosen_pixels_are_counted_and_changed(
    settings,
    missing,
    counted,
    changed,
    run_code,
):
    counts = np.bincount(F[counted], minlength=8).tolist()
    for page, lut in (
        ("Equalization", by_formula.equalized(counts)),
        ("Matching", by_formula.matched(counts, [0, 0, 0, 3, 4, 6, 4, 3])),
    ):
        shown = run(page, None, settings, Picture(F, 8, missing=missing))
        result = np.where(changed, np.take(lut, F), F)
        assert shown.column("n_k") == counts
        assert np.array_equal(shown.download(), result)
        assert np.array_equal(shown.lesson.downloads["Result"][0].every(3), result[::3, ::3])
        assert np.array_equal(run_code(shown)["result"], result)
        assert f"{counted.sum()} pixels counted" in shown.messages


def test_a_level_can_be_left_out_of_a_typed_histogram():
    shown = run("Equalization", None, {"leave_out": 0}, Histogram(TEXTBOOK))
    assert shown.column("s_k") == by_formula.equalized([0, *TEXTBOOK[1:]])


def test_leaving_everything_out_is_explained():
    shown = run("Equalization", None, {"leave_out": 5}, Picture(np.full((3, 3), 5, np.uint8), 8))
    assert "No pixel is left to count" in shown.messages
    assert sum(shown.column("n_k")) == 9


@pytest.mark.parametrize(("page", "view"), EVERY_VIEW)
def test_each_view_counts_the_chosen_pixels_or_says_that_it_cannot(page, view):
    shown = run(page, view, BOX | {"leave_out": 1, "log": True}, Picture(F, 8, missing=MISSING))
    assert not shown.error
    if shown.source and shown.source.name == "mine.png":
        if shown.source.selection:
            assert shown.source.histogram.total == (INSIDE & ~MISSING & (F != 1)).sum()
        else:
            assert "missing ones are black" in shown.messages
            assert "counts every pixel" in shown.messages
    plots = [plot for b in blocks_of(shown.lesson) if isinstance(b, Chart) for plot in b.plots]
    counting = [plot for plot in plots if "pixels" in plot.y_label or "p_r(r_k)" in plot.y_label]
    assert page == "Continuous" or all(plot.y_label.endswith("(log)") for plot in counting)


def test_the_log_scale_places_each_count_by_its_logarithm():
    counts = [0, 1, 10, 250, 1000, 99_999]
    shown = run("Histograms", None, {"log": True}, Histogram(counts))
    histogram, _, cdf = shown.lesson.result[0].plots
    tick = dict(zip(histogram.y["ticktext"], histogram.y["tickvals"], strict=True))
    heights = histogram.traces[0]["y"]
    assert heights[0] == 0 < heights[1]
    assert heights[1:] == pytest.approx([tick["100"] + math.log10(n / 100) for n in counts[1:]])
    assert histogram.traces[0]["customdata"] == counts
    assert cdf.traces[0]["y"][-1] == 1


def measures_of(shown):
    table = next(b for b in shown.lesson.after if isinstance(b, Table))
    return [list(row) for row in table.cells(table.shown)]


def test_the_measures_before_and_after():
    def by_hand(values):
        shares = [values.count(r) / 16 for r in set(values)]
        entropy = -sum(p * math.log2(p) for p in shares)
        numbers = f"{statistics.mean(values):.2f}", f"{statistics.pstdev(values):.2f}"
        return [*numbers, f"{entropy:.3f}", str(len(shares)), f"{min(values)} to {max(values)}"]

    r = np.ravel(FOUR_BY_FOUR).tolist()
    s = [[3, 4, 5, 5, 5, 5, 5, 7][level] for level in r]
    shown = run("Equalization", None, {"example": "4x4"})
    assert measures_of(shown) == [["Before", *by_hand(r)], ["After", *by_hand(s)]]


def test_matching_gives_the_largest_gap_to_the_targets_cdf():
    # At level 3, 3319/4096 against 0.15; and afterwards, at level 4, 1813/4096 against 0.35.
    assert [row[-1] for row in measures_of(run("Matching"))] == ["0.6603", "0.0926"]


@pytest.mark.parametrize("formula", ["bell", "two_bells", "erlang", "rayleigh"])
@pytest.mark.parametrize("levels", [2, 8, 256, 4096])
def test_a_target_by_formula_has_its_step_and_its_code(formula, levels, run_code):
    settings = {"target": "shape", "target.shape": formula}
    shown = run("Matching", None, settings, Picture(picture((9, 9), levels), levels))
    assert shown.lesson.steps[1].title == "Sample the target's formula"
    assert np.array_equal(run_code(shown)["result"], shown.download())


def test_a_formula_is_set_in_levels_and_an_old_link_from_0_to_1():
    z = np.arange(256)
    bell = np.exp(-((z - 51) ** 2) / (2 * 25.5**2))
    photo = {"source": "sample", "target": "shape"}
    new = {"target.bell.mu.256": 51, "target.bell.sigma.256": 25.5}
    old = {"target.shape": "gaussian", "target.gaussian.0": 0.2, "target.gaussian.1": 0.1}
    for settings in (new, old):
        specified = run("Matching", None, photo | settings).column("specified")
        assert specified == pytest.approx(bell / bell.sum(), abs=1e-7)
