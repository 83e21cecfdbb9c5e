"""What the pages show, against the course's numbers."""

import cv2
import numpy as np
import pytest

from histlab.lesson.blocks import Chart, Pictures, Table, Text
from histlab.maths.pixels import Picture
from tests.support import FOUR_BY_FOUR, TEXTBOOK
from tests.topics.running import blocks_of, run

PHOTO = Picture(np.random.default_rng(1).integers(0, 200, (1100, 1000, 3), np.uint8), 256)


def cells(table, name):
    return next(c for c in table.columns if c.name == name).cells(table.shown)


def prose(lesson):
    return " ".join(block.prose for block in blocks_of(lesson) if isinstance(block, Text))


def test_equalization_opens_on_the_printed_numbers():
    shown = run("Equalization")
    table, merged = shown.lesson.table, shown.lesson.steps[-1].shows
    assert shown.column("n_k") == TEXTBOOK
    assert " ".join(cells(table, "scaled")) == "1.33 3.08 4.55 5.67 6.23 6.65 6.86 7.00"
    assert shown.column("s_k") == [1, 3, 5, 6, 6, 7, 7, 7]
    assert np.bincount(shown.download().ravel()).tolist() == [0, 790, 0, 1023, 0, 850, 985, 448]
    assert cells(merged, "from")[5:] == ["2", "3 and 4", "5, 6 and 7"]


def test_a_students_own_counts_are_not_rounded_as_the_textbooks_are():
    shown = run("Equalization", settings={"source": "typed", "typed.kind": "histogram"})
    assert cells(shown.lesson.table, "scaled")[:2] == ["1.35", "3.10"]


def test_the_arithmetic_follows_the_traced_level():
    worked = [step.worked for step in run("Equalization", settings={"level": 4}).lesson.steps]
    assert worked[2] == "c_{4} = 0.81 + 0.08 = 0.89"
    assert worked[3] == r"7 \cdot 0.89 = 6.23"
    assert worked[5] == r"r = 4 \to s = 6"


def test_a_value_just_under_a_half_is_not_shown_as_one():
    settings = {"source": "typed", "typed.kind": "histogram", "typed": "4999 5001", "level": 0}
    assert "0.4999" in run("Equalization", settings=settings).lesson.steps[4].worked


def test_matching_opens_on_the_textbook_example_and_its_two_slips():
    shown = run("Matching")
    inverse = shown.lesson.after[2]
    assert shown.column("z") == [3, 4, 5, 6, 6, 7, 7, 7]
    assert " ".join(cells(inverse, "inverse")) == "0 3 4 4 5 5 6 7"
    assert cells(inverse, "case")[:5] == ["tie", "equal", "equal", "gap", "gap"]
    assert cells(shown.lesson.table, "p_z(z_q)")[3:] == ["0.19", "0.25", "0.21", "0.24", "0.11"]
    assert "6.23 rounds to 6" in prose(shown.lesson)
    assert "3, **5**, 5, 6, 6, 7, 7, 7" in prose(shown.lesson)
    assert "slides" not in prose(run("Matching", settings={"target": "shape"}).lesson)


@pytest.mark.parametrize("kind", ["typed", "table", "shape", "drawn", "matrix", "picture"])
@pytest.mark.parametrize("example", ["textbook", "camera"])
def test_exact_specification_meets_every_kind_of_target(kind, example):
    shown = run("Matching", settings={"example": example, "target": kind, "exact": True})
    got = np.bincount(shown.download().ravel(), minlength=shown.source.levels)
    assert np.abs(got - np.array(shown.column("specified")) * got.sum()).max() < 1


@pytest.mark.parametrize(("used", "counts"), [(None, [2] * 8), (4, [4, 0, 4, 0, 0, 4, 0, 4])])
def test_exact_equalization_uses_each_output_level_equally(used, counts):
    result = run("Equalization", "exact", {"output_levels": used}).download()
    assert np.bincount(result.ravel()).tolist() == counts


def test_the_opencv_column_is_what_opencv_gives():
    shown = run("Equalization", "libraries", {"example": "camera"})
    lut, pixels = np.array(shown.column("cv2.equalizeHist"), int), shown.source.pixels
    assert np.array_equal(lut[pixels], cv2.equalizeHist(pixels))


def test_the_four_contrasts_equalize_to_nearly_one_picture():
    shown = run("Equalization", "contrasts")
    before, after = (b.panels for b in blocks_of(shown.lesson) if isinstance(b, Pictures))
    dark, light, low, high = (panel.every(1) for panel in before)
    assert dark.max() < 128 < light.min()
    assert low.std() < high.std() / 3
    results = np.array([panel.every(1) for panel in after], int)
    assert np.abs(results - results[3]).mean() < 4


def test_the_moons_target_mends_the_washed_out_result():
    pictures = blocks_of(run("Matching", "moon").lesson)[0]
    moon, equalized, matched = (panel.every(1) for panel in pictures.panels)
    lit = moon > 20
    assert matched.min() < 40 < 128 < equalized.min()
    assert matched[lit].std() > 2 * equalized[lit].std()
    assert matched[lit].mean() > moon[lit].mean()


def test_a_photo_cut_to_eight_levels():
    shown = run("Equalization", settings={"L.upload": 8}, upload=PHOTO)
    grey = (PHOTO.pixels.astype(int) @ [299, 587, 114] + 500) // 1000
    assert shown.column("n_k") == np.bincount(grey.ravel() // 32, minlength=8).tolist()
    assert "1000 × 1100" in shown.messages


def test_a_typed_matrix_gets_its_whole_local_answer():
    shown = run("Local", settings={"source": "typed"})
    answer = [[7, 7, 2, 7], [1, 5, 5, 4], [7, 4, 2, 6], [2, 7, 6, 4]]
    assert shown.download().tolist() == answer
    assert shown.column("r") == np.ravel(FOUR_BY_FOUR).tolist()
    assert shown.column("s") == np.ravel(answer).tolist()
    assert (shown.column("at or below")[4], shown.column("in window")[4]) == (1, 6)


@pytest.mark.parametrize("view", ["equalize", "specify"])
@pytest.mark.parametrize("border", ["shrink", "zero", "reflect", "replicate"])
def test_the_windows_own_working_gives_the_pixel_in_the_result(view, border):
    settings = {"source": "typed", "border": border, "row": 4, "column": 1, "rounded": False}
    shown = run("Local", view, settings)
    curve = shown.lesson.steps[-2].shows.right[0].plots[0].traces[0]
    assert curve["y"][FOUR_BY_FOUR[3][0]] == shown.download()[3, 0]


@pytest.mark.parametrize("page", ["Local", "Statistics"])
def test_a_large_photo_has_a_stated_working_size_and_a_full_one(page):
    reduced = run(page, upload=PHOTO)
    height, width = reduced.download().shape
    assert height < 1100
    assert f"{width} × {height}" in reduced.messages
    assert run(page, None, {"full_size": True}, PHOTO).download().shape == (1100, 1000)


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("2 9 2 200 200 200", "2 becomes **8**"),
        ("2 2 2 200 200 200", "too flat"),
        ("200 190 9 2 2 2", "too light"),
    ],
)
def test_statistics_says_why_a_pixel_was_or_was_not_changed(typed, verdict):
    settings = {"source": "typed", "typed": typed, "row": 1, "column": 1}
    assert verdict in run("Statistics", settings=settings).lesson.steps[-1].why


def test_moments_agree_both_ways():
    summary = next(b for b in run("Statistics", "moments").lesson.after if isinstance(b, Table))
    assert (
        cells(summary, "histogram") == cells(summary, "pixels") == ["2.5000", "8.7500", "18.7500"]
    )


def test_a_crop_of_a_local_map_is_that_part_of_the_whole():
    pictures = run("Statistics", "maps", {"window": 7, "border": "reflect"}).lesson.result[0]
    for panel in pictures.panels[1:]:
        for crop in (np.s_[0:30, 2:40], np.s_[200:230, 490:530]):
            assert np.array_equal(panel.read(*crop), panel.every(1)[crop])


@pytest.mark.parametrize(
    ("typed", "holds"),
    [("0 0\n7 7", "✓✓✓"), ("0 7\n7 0", "✗✗✓"), ("0 0\n3 3\n7 3", "✓✗✓"), ("0 0\n7 9", "✓✓✗")],
)
def test_the_conditions_on_a_curve(typed, holds):
    settings = {"example": "textbook", "curve": "piecewise", "points.8": typed}
    text = prose(run("Histograms", "point", settings).lesson)
    assert "".join(char for char in text if char in "✓✗") == holds


def test_a_stretch_is_flat_only_at_its_ends():
    settings = {"curve": "stretch", "stretch.256": [51, 204]}
    assert "flat at 1–51 and 205–255" in prose(run("Histograms", "point", settings).lesson)


def test_bins_are_the_same_in_the_chart_and_the_table():
    deep = Picture(np.array([[291, 300, 511, 512, 694]], np.uint16), 65_536)
    shown = run("Histograms", settings={"bins": 256}, upload=deep)
    chart = next(block for block in blocks_of(shown.lesson) if isinstance(block, Chart))
    assert chart.plots[0].traces[-1]["y"][:4] == shown.column("pixels")[:4] == [0, 3, 2, 0]


def test_a_third_is_written_as_a_fraction_and_a_cap_is_shown():
    typed = {"source": "typed", "typed.kind": "histogram"}
    thirds = run("Equalization", settings=typed | {"typed": "1/3 1/3 1/6 1/6", "level": 0})
    assert thirds.lesson.steps[3].worked == r"3 \cdot \frac{1}{3} = 1.00"
    eighths = run("Matching", settings=typed | {"typed": "1 " * 8, "decimals": 2, "level": 7})
    assert eighths.lesson.steps[0].worked.endswith(r"7.28, \text{ capped at } 7")


def test_a_range_of_levels_is_counted():
    shown = run("Histograms", settings={"example": "textbook", "range.8": [1, 2], "bins": 4})
    assert "1,873 pixels, **45.73%**" in prose(shown.lesson)
    assert shown.column("pixels") == [1813, 1506, 574, 203]


def test_a_grey_input_is_explained_on_the_colour_page():
    shown = run("Color", settings={"example": "camera"})
    assert "no colour" in shown.messages
    assert shown.source.color is not None


def test_bad_numbers_are_named_and_kept():
    shown = run("Equalization", settings={"source": "typed", "typed": "1 2 3\n4 -5 6"})
    assert "-5" in shown.messages.replace("−", "-")
    assert shown.control("Type or paste")["value"] == "1 2 3\n4 -5 6"


def test_the_three_continuous_examples():
    assert run("Continuous").column("s")[5] == 4.5**2 / 9
    assert run("Continuous", "match").column("z")[5] == pytest.approx((9 * 4.5**2) ** (1 / 3))
    unit = run("Continuous", "match", {"density.range": "unit"})
    assert unit.column("z")[5] == pytest.approx((2 * 0.5 - 0.5**2) ** 0.5)
