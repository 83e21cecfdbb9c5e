import cv2
import numpy as np
import pytest
from PIL import Image, ImageOps
from skimage import exposure

from histlab import Histogram, InputError, equalize
from tests.maths import cases
from tests.maths.by_formula import RULES, equalized
from tests.maths.literal import picture
from tests.pairs import pairs
from tests.support import FOUR_BY_FOUR, TEXTBOOK


@pytest.mark.parametrize(
    ("decimals", "scaled"),
    [
        (2, "1.33 3.08 4.55 5.67 6.23 6.65 6.86 7.00"),
        (None, "1.35 3.10 4.55 5.67 6.23 6.65 6.86 7.00"),
    ],
)
def test_the_textbook_example(decimals, scaled):
    m = equalize(Histogram(TEXTBOOK), decimals=decimals)
    assert cases.printed(m.columns["p_r(r_k)"]) == "0.19 0.25 0.21 0.16 0.08 0.06 0.03 0.02"
    assert cases.printed(m.columns["scaled"]) == scaled
    assert m.lut.tolist() == [1, 3, 5, 6, 6, 7, 7, 7]
    assert m.output.counts.tolist() == [0, 790, 0, 1023, 0, 850, 985, 448]
    assert m.notes == ()


def test_the_table_holds_the_working():
    after = [0, 790, 0, 1023, 0, 850, 985, 448]
    table = equalize(Histogram(TEXTBOOK), decimals=2).table()
    assert table.to_dict("list") == {
        "r_k": [0, 1, 2, 3, 4, 5, 6, 7],
        "n_k": TEXTBOOK,
        "p_r(r_k)": [0.19, 0.25, 0.21, 0.16, 0.08, 0.06, 0.03, 0.02],
        "c_k": [0.19, 0.44, 0.65, 0.81, 0.89, 0.95, 0.98, 1],
        "scaled": [1.33, 3.08, 4.55, 5.67, 6.23, 6.65, 6.86, 7],
        "s_k": [1, 3, 5, 6, 6, 7, 7, 7],
        "n(s_k)": after,
        "p_s(s_k)": [n / 4096 for n in after],
    }
    assert "".join(dtype.kind for dtype in table.dtypes) == "iifffiif"


def test_probabilities_give_probabilities():
    m = equalize(Histogram([0.19, 0.25, 0.21, 0.16, 0.08, 0.06, 0.03, 0.02]))
    assert [100 * p for p in m.output.pdf] == [0, 19, 0, 25, 0, 21, 24, 11]
    assert m.output.counts is None
    assert not {"n_k", "n(s_k)"} & set(m.table())


def test_the_four_by_four_example():
    m = equalize(Histogram.from_pixels(FOUR_BY_FOUR, 8))
    assert m.lut.tolist() == [3, 4, 5, 5, 5, 5, 5, 7]
    assert m.apply(FOUR_BY_FOUR).tolist() == [
        [7, 7, 3, 4],
        [3, 5, 4, 3],
        [7, 4, 3, 4],
        [3, 7, 5, 3],
    ]


@pytest.mark.parametrize("entry", cases.exercises(matching=False))
def test_published_exercises(entry):
    if "matrix" in entry:
        m = equalize(Histogram.from_pixels(entry["matrix"], entry["levels"]), **entry["options"])
        assert m.apply(entry["matrix"]).tolist() == entry["result"]
    else:
        assert (
            equalize(Histogram(entry["histogram"]), **entry["options"]).lut.tolist() == entry["lut"]
        )


@pytest.mark.parametrize(("levels", "rule", "k"), pairs([2, 3, 5, 8, 16, 101], RULES, range(6)))
def test_agrees_with_the_definition(levels, rule, k):
    options = [(None, None), (0, None), (1, None), (2, 2), (12, None), (None, levels // 2 + 1)]
    decimals, output_levels = options[k]
    for counts in cases.awkward_counts(levels, 40):
        m = equalize(Histogram(counts), rule, decimals, output_levels)
        lut = m.lut.tolist()
        assert lut == equalized(counts, rule, decimals, output_levels), counts
        assert lut == sorted(lut)
        assert 0 <= lut[0] <= lut[-1] < levels
        assert m.output.counts.tolist() == cases.counts_after(counts, lut)


@pytest.mark.slow
@pytest.mark.parametrize("rule", RULES)
def test_sixteen_bits(rule):
    counts = np.random.default_rng(1).integers(0, 2**32, 65536).tolist()
    assert equalize(Histogram(counts), rule).lut.tolist() == equalized(counts, rule)


@pytest.mark.parametrize("levels", [2, 8, 256, 257, 65536])
def test_every_pixel_goes_where_the_table_says(levels):
    pixels = picture((23, 31), levels)
    m = equalize(Histogram.from_pixels(pixels, levels))
    lut = np.array(equalized(np.bincount(pixels.ravel(), minlength=levels).tolist(), "round"))
    result = m.apply(pixels.astype(np.int64))
    assert result.dtype == (np.uint8 if levels <= 256 else np.uint16)
    assert np.array_equal(result, lut[pixels])
    assert np.array_equal(m.output.counts, np.bincount(result.ravel(), minlength=levels))


def test_apply_maps_each_channel_and_leaves_its_input_alone():
    pixels = np.array([[[0, 1, 2], [3, 5, 7]]], np.uint8)
    assert equalize(Histogram(TEXTBOOK)).apply(pixels).tolist() == [[[1, 3, 5], [6, 7, 7]]]
    assert pixels.tolist() == [[[0, 1, 2], [3, 5, 7]]]


def test_equalizing_twice_changes_nothing_more():
    for counts in cases.awkward_counts(16, 100):
        once = equalize(Histogram(counts)).output
        assert equalize(once).output.counts.tolist() == once.counts.tolist()


def test_output_levels_are_spread_over_the_range():
    # 2·c rounds to 0, 1, 1, 2, …, and j = 1 spreads to round(3.5).
    m = equalize(Histogram(TEXTBOOK), output_levels=3)
    assert m.table()["j_k"].tolist() == [0, 1, 1, 2, 2, 2, 2, 2]
    assert m.lut.tolist() == [0, 4, 4, 7, 7, 7, 7, 7]


@pytest.mark.parametrize(
    ("counts", "lut", "note"),
    [([1, 1, 1], [1, 1, 2], "sum to 0.9, not 1"), ([1] * 4, [1, 2, 3, 3], "sum to 1.2, not 1")],
)
def test_rounded_probabilities_that_miss_one_are_pointed_out(counts, lut, note):
    m = equalize(Histogram(counts), decimals=1)
    assert m.lut.tolist() == lut
    assert note in m.notes[0]


def test_opencv_is_cdf_min_but_for_halves():
    ramp = np.arange(256, dtype=np.uint8)
    for seed in range(200):
        counts = np.random.default_rng(seed).integers(0, 2 + seed % 5, 256)
        pixels, h = np.repeat(ramp, counts)[None], Histogram(counts)
        m = equalize(h, "cdf_min")
        apart = m.apply(pixels).astype(int) - cv2.equalizeHist(pixels)
        assert np.abs(apart).max() <= 1
        assert all(m.scaled[r].denominator == 2 for r in np.unique(pixels[apart != 0]))


def test_scikit_image_gives_the_cdf_column():
    pixels = picture((40, 50), 256)
    c = equalize(Histogram.from_pixels(pixels)).table()["c_k"].to_numpy()
    assert exposure.equalize_hist(pixels) == pytest.approx(c[pixels], abs=1e-6)


def test_pillow_follows_none_of_the_rules():
    pixels = picture((40, 50), 256)
    h, theirs = (
        Histogram.from_pixels(pixels),
        np.asarray(ImageOps.equalize(Image.fromarray(pixels))),
    )
    counts = h.counts.tolist()
    step = sum(counts[:255]) // 255
    lut = np.array([min((sum(counts[:r]) + step // 2) // step, 255) for r in range(256)])
    assert np.array_equal(theirs, lut[pixels])
    assert not any(np.array_equal(equalize(h, rule).apply(pixels), theirs) for rule in RULES)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rule": "nearest"}, "one of round, floor, cdf_min, ceil, midpoint"),
        ({"rule": None}, "rule must be one of"),
        ({"decimals": -1}, "decimals must be a whole number from 0 to 12"),
        ({"decimals": 1.5}, "decimals must be a whole number"),
        ({"decimals": True}, "decimals must be a whole number"),
        ({"output_levels": 1}, "from 2 to 8, not 1"),
        ({"output_levels": 9}, "from 2 to 8, not 9"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        equalize(Histogram(TEXTBOOK), **options)


def test_a_pixel_past_the_table_is_refused():
    with pytest.raises(InputError, match="8 in row 1, column 2 is past the top level"):
        equalize(Histogram(TEXTBOOK)).apply([[7, 8]])


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("ends", [(0, 3), (2, 5), (3, 3), (0, 7), (0, 8), (5, 300), (0, 65535)])
def test_an_output_range(rule, ends):
    for counts in cases.awkward_counts(8, 20):
        m, s = equalize(counts, rule, output_range=ends), equalized(counts, rule, output_range=ends)
        assert m.lut.tolist() == m([range(8)])[0].tolist() == m.table()["s_k"].tolist() == s
        assert m.output.levels == max(8, ends[1] + 1)
        assert m.output.occupied.tolist() == sorted({s[r] for r in range(8) if counts[r]})


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"output_range": (0, 3), "output_levels": 4}, "not both"),
        ({"output_range": 3}, "two levels"),
        ({"output_range": (0, 1, 2)}, "two levels"),
        ({"output_range": (3, 2)}, "end of output_range must be a whole number from 3"),
        ({"output_range": (-1, 2)}, "start of output_range"),
        ({"output_range": (0, 65536)}, "to 65,535"),
        ({"output_range": (0, 2.5)}, "whole number"),
    ],
)
def test_a_bad_output_range(options, said):
    with pytest.raises(InputError, match=said):
        equalize(TEXTBOOK, **options)


@pytest.mark.parametrize("entry", cases.courses("methods", call="equalize"))
def test_other_courses(entry):
    assert equalize(entry["histogram"], **entry["options"]).lut.tolist() == entry["lut"]


@pytest.mark.parametrize(
    ("counts", "decimals", "note"),
    [
        ([1, 1, 1], 2, "sum to 0.99, not 1."),
        ([1] * 6, 2, "sum to 1.02, not 1. Levels are capped at L − 1."),
        ([1, 1, 1], 1, "sum to 0.9, not 1. Keep more decimals, or do not round them."),
    ],
)
def test_the_note_on_rounded_probabilities_says_only_what_applies(counts, decimals, note):
    assert equalize(counts, decimals=decimals).notes[0].endswith(note)
