"""Stretching, thresholds, slices, bit planes and Otsu's method, as their pages show them."""

import numpy as np
import pytest

from histlab import Histogram
from histlab.lesson.blocks import Text
from histlab.maths.pixels import Picture
from histlab.render.report import report
from tests.maths import by_formula
from tests.topics.running import blocks_of, run
from tests.topics.test_every_view import INPUTS

MATRIX = Picture(np.array([[4, 2, 3, 0], [1, 3, 5, 7]], np.uint8), 8)


def worked(shown):
    return [step.worked for step in shown.lesson.steps]


def prose(shown):
    return " ".join(block.prose for block in blocks_of(shown.lesson) if isinstance(block, Text))


def measured(shown, name):
    return next(c for c in shown.lesson.after[0].columns if c.name == name).exact_cells()


def test_a_stretch_to_another_range():
    settings = {"example": "narrow", "stretch.a.8": 10, "stretch.b.8": 20, "level": 4}
    shown = run("Histograms", "stretch", settings)
    assert shown.column("s_k") == [10, 10, 10, 13, 17, 20, 20, 20]
    assert worked(shown)[1] == r"10 + (20 - 10)\,\frac{4 - 2}{5 - 2} \approx 16.67"
    assert shown.download()[0].tolist() == [13, 13, 17, 17, 20]
    assert measured(shown, "range") == ["2 to 5", "10 to 20"]


def test_a_clipped_stretch_shows_why_each_end_is_where_it_is():
    counts = Histogram([1, 0, 9, 40, 40, 9, 0, 1])
    shown = run("Histograms", "stretch", {"stretch.clip": 1}, counts)
    assert shown.column("s_k") == [0, 0, 0, 2, 5, 7, 7, 7]
    assert r"c_{2} = 0.1000 > 0.01 \to r_{lo} = 2" in worked(shown)[3]
    assert r"c_{5} = 0.9900 \ge 0.99 \to r_{hi} = 5" in worked(shown)[4]


def test_a_range_that_runs_backwards_is_named():
    shown = run("Histograms", "stretch", {"stretch.a.256": 200, "stretch.b.256": 100})
    assert "a = 200, is above the highest, b = 100" in shown.messages


def test_a_deep_picture_is_not_shown_as_if_it_were_stretched_already():
    shown = run("Histograms", "stretch", upload=INPUTS["narrow 16-bit"])
    assert [panel.shades for panel in blocks_of(shown.lesson)[0].panels] == [(0, 65_535)] * 2


@pytest.mark.parametrize(
    ("settings", "picture", "numbers"),
    [
        (
            {"curve": "threshold", "threshold.8": 3},
            [[7, 0, 7, 0], [0, 7, 7, 7]],
            r"5 \ge 3 \to s_{5} = 7",
        ),
        (
            {"curve": "slice", "slice.8": [2, 4]},
            [[7, 7, 7, 0], [1, 7, 5, 7]],
            r"5 > 4 \to s_{5} = 5",
        ),
        (
            {"curve": "slice", "slice.8": [4, 5], "slice.keep": False},
            [[7, 0, 0, 0], [0, 0, 7, 0]],
            r"4 \le 5 \le 5 \to s_{5} = 7",
        ),
        (
            {"curve": "bit_plane", "bit.8": 1},
            [[0, 1, 1, 0], [0, 1, 0, 1]],
            r"5 = {1\underline{0}1}_2",
        ),
    ],
)
def test_levels_are_picked_out(settings, picture, numbers):
    shown = run("Histograms", "point", settings | {"level": 5}, MATRIX)
    panel = blocks_of(shown.lesson)[0].panels[1]
    assert panel.every(1).tolist() == picture
    assert panel.shades == (0, np.max(picture))
    assert worked(shown)[0] == numbers


@pytest.mark.parametrize("name", INPUTS)
@pytest.mark.parametrize("curve", ["threshold", "slice", "bit_plane"])
def test_picking_levels_works_on_an_awkward_input(curve, name):
    shown = run("Histograms", "point", {"curve": curve}, INPUTS[name])
    assert "error" not in shown.messages
    assert "standard deviation" in report("Histograms", shown.lesson, shown.source, {})


def test_otsus_example_gives_both_numbers_and_works_the_traced_row():
    shown = run("Histograms", "otsu", {"level": 2})
    assert shown.column("n_k") == [8, 7, 2, 6, 9, 4]
    assert "$k$ = 2**" in prose(shown)
    assert "$k + 1$ = 3**" in prose(shown)
    # 17 pixels whose levels add up to 11, and 19 whose levels add up to 74.
    assert worked(shown)[6].endswith(
        r"\frac{17}{36} \cdot \frac{19}{36} \cdot "
        r"\left(\frac{11}{17} - \frac{74}{19}\right)^2 \approx 2.6287"
    )


def test_otsus_best_row_is_lit_only_at_the_last_step():
    steps = run("Histograms", "otsu").lesson.steps
    assert [step.shows.lit for step in steps] == [3] * 7 + [2]


def test_a_mean_that_is_no_simple_fraction_is_written_in_decimals():
    shown = run("Histograms", "otsu", {"level": 1}, Histogram([100, 1, 0, 0, 50]))
    assert r"\left(0.0099009\ldots - 4\right)^2" in worked(shown)[6]


def test_otsus_table_has_no_mean_for_an_empty_class():
    shown = run("Histograms", "otsu", {"level": 0}, Histogram([0, 1, 0, 3]))
    assert shown.column("m_0") == ["", 1, 1, 2.5]
    assert shown.column("m_1") == [2.5, 3, 3, ""]
    assert worked(shown)[4].startswith(r"\text{no } m_0")
    assert "every $k$ up to 2 gives the same" in shown.lesson.steps[-1].why


@pytest.mark.parametrize("rule", ["round", "floor", "cdf_min"])
def test_beside_stretching_only_equalizing_follows_the_course(rule):
    shown = run("Equalization", "stretch", {"example": "narrow", "rule": rule})
    assert shown.column("stretched") == [0, 0, 0, 2, 5, 7, 7, 7]
    assert shown.column("equalized") == by_formula.equalized([0, 0, 2, 8, 8, 2, 0, 0], rule)
    assert measured(shown, "picture") == ["Before", "Stretched", "Equalized"]
