from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from histlab import Histogram, InputError
from histlab.maths.pixels import requantize
from tests.maths import cases, literal
from tests.support import FOUR_BY_FOUR, TEXTBOOK, TEXTBOOK_TARGET


def test_the_textbook_example():
    h = Histogram(TEXTBOOK)
    assert (h.levels, h.total, h.counts.tolist(), h.notes) == (8, 64 * 64, TEXTBOOK, ())
    assert h.pdf == tuple(Fraction(n, 4096) for n in TEXTBOOK)
    assert cases.printed(h.pdf) == "0.19 0.25 0.21 0.16 0.08 0.06 0.03 0.02"
    assert [4096 * c for c in h.cdf] == [790, 1813, 2663, 3319, 3648, 3893, 4015, 4096]
    assert all(type(value) is Fraction for value in (*h.pdf, *h.cdf, h.mean, h.variance))


@pytest.mark.parametrize(
    "values",
    [
        TEXTBOOK_TARGET,
        np.array(TEXTBOOK_TARGET),
        np.array(TEXTBOOK_TARGET, np.float32),
        [Decimal(str(p)) for p in TEXTBOOK_TARGET],
        [Fraction(str(p)) for p in TEXTBOOK_TARGET],
    ],
)
def test_probabilities_are_read_as_written(values):
    h = Histogram(values)
    assert [100 * p for p in h.pdf] == [0, 0, 0, 15, 20, 30, 20, 15]
    assert (h.counts, h.total, h.notes) == (None, None, ())


def test_probabilities_that_miss_one_are_scaled_with_a_note():
    h = Histogram([0.2, 0.2, 0.4])
    assert h.pdf == (Fraction(1, 4), Fraction(1, 4), Fraction(1, 2))
    assert "sum to 0.8, not 1" in h.notes[0]


def test_a_floats_last_digit_earns_no_note():
    h = Histogram([1 / 3] * 3)
    assert (h.pdf, h.notes) == ((Fraction(1, 3),) * 3, ())


@pytest.mark.parametrize(
    ("values", "counts"),
    [
        ([0, 1], [0, 1]),
        ([0.0, 1.0], None),
        ([3.0, 1.0], [3, 1]),
        (np.array([[3], [1]], np.float32), [3, 1]),  # The shape that cv2.calcHist returns.
        (np.array([200, 200], np.uint8), [200, 200]),
        (np.array([2**63, 2**63], np.uint64), [2**63, 2**63]),
        (iter([3, 1]), [3, 1]),
    ],
)
def test_counts_are_told_from_probabilities(values, counts):
    h = Histogram(values)
    assert (h.counts if counts is None else h.counts.tolist()) == counts
    assert h.total == (counts and sum(counts))


def test_it_is_a_snapshot_that_cannot_be_edited():
    counts = np.array([1, 3])
    h = Histogram(counts)
    counts[0] = 9
    assert h.counts.tolist() == [1, 3]
    with pytest.raises(ValueError, match="read-only"):
        h.counts[0] = 9


@pytest.mark.parametrize("levels", [2, 3, 8, 100])
def test_agrees_with_the_definitions(levels):
    for counts in cases.awkward_counts(levels, 40):
        h, p = Histogram(counts), cases.pdf(counts)
        m = sum(r * p[r] for r in range(levels))
        moments = [sum((r - m) ** n * p[r] for r in range(levels)) for n in range(5)]
        assert (list(h.pdf), list(h.cdf)) == (p, cases.cdf(counts))
        assert (h.mean, h.variance) == (m, moments[2])
        assert [h.moment(n) for n in range(5)] == moments


@pytest.mark.parametrize("levels", [2, 5, 256, 257, 65536])
def test_counts_and_moments_agree_with_numpy_and_scipy(levels):
    pixels = literal.picture((37, 41), levels)
    h, values = Histogram.from_pixels(pixels, levels), pixels.ravel().astype(float)
    assert np.array_equal(h.counts, np.bincount(pixels.ravel(), minlength=levels))
    assert [h.mean, h.variance, h.moment(3)] == pytest.approx(
        [values.mean(), values.var(), stats.moment(values, 3)], rel=1e-9
    )


def test_nested_lists_are_counted():
    assert Histogram.from_pixels(FOUR_BY_FOUR, 8).counts.tolist() == [6, 4, 1, 0, 0, 0, 1, 4]


def test_colour_is_counted_as_grey():
    # 0.299·255 = 76.245, 0.587·255 = 149.685 and 0.114·250 = 28.5.
    h = Histogram.from_pixels([[[255, 0, 0], [0, 255, 0], [0, 0, 250]]])
    assert (np.flatnonzero(h.counts).tolist(), h.total) == ([29, 76, 150], 3)


@pytest.mark.parametrize("bins", [2, 16, 64, 256])
def test_equal_bins_agree_with_numpy(bins):
    pixels = literal.picture((30, 30), 256)
    theirs, _ = np.histogram(pixels, bins, range=(0, 256))
    assert np.array_equal(Histogram.from_pixels(pixels).binned(bins).counts, theirs)


def test_bins_that_do_not_divide_the_levels():
    assert Histogram([1, 2, 4, 8, 16]).binned(2).counts.tolist() == [7, 24]
    probabilities = Histogram([0.1, 0.2, 0.7]).binned(2)
    assert (probabilities.counts, probabilities.pdf[0]) == (None, Fraction(3, 10))


@pytest.mark.parametrize(("levels", "new"), [(256, 8), (256, 5), (65536, 256), (8, 256), (3, 6)])
def test_changing_the_number_of_levels(levels, new):
    cut = [v * new // levels for v in range(levels)]
    spread = [literal.half_up(Fraction(v * (new - 1), levels - 1)) for v in range(levels)]
    ramp = np.arange(levels, dtype=np.uint8 if levels <= 256 else np.uint16)[None]
    assert requantize(ramp, levels, new)[0].tolist() == (cut if new < levels else spread)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([], "2 to 65,536 levels, not 0"),
        ([5], "2 to 65,536 levels, not 1"),
        ([1] * 65537, "not 65,537"),
        ([0, 0], "nothing to count"),
        ([3, -1], "Level 1 has the value -1"),
        ([0.5, float("nan")], "nan is not a finite number"),
        ([0.5, float("inf")], "inf is not a finite number"),
        ([1, "2"], "'2' is not a finite number"),
        ([1, None], "None is not a finite number"),
        ([[1, 2], [3, 4]], "use from_pixels"),
        (np.ones((2, 2), int), "use from_pixels"),
        ("12", "list of numbers"),
        ({0: 1, 1: 2}, "list of numbers"),
        (8, "list of numbers"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_values(values, message):
    with pytest.raises(InputError, match=message):
        Histogram(values)


@pytest.mark.parametrize(
    ("pixels", "levels", "message"),
    [
        ([[0, 8]], 8, "8 in row 1, column 2 is past the top level, L − 1 = 7"),
        ([[0], [-1]], 8, "-1 in row 2, column 1 is negative"),
        ([[1.5]], 8, "not a whole number"),
        ([[float("nan")]], 8, "nothing to count"),
        ([[float("inf")]], 8, "past the top level"),
        ([[0, 1], [2]], 8, "not all the same length"),
        ([[]], 8, "no pixels"),
        (np.zeros((1, 1, 1, 3), int), 8, "H × W"),
        (np.zeros((2, 2, 5), int), 8, "H × W × 3"),
        ([["a"]], 8, "whole numbers from 0 to 7"),
        ([[0]], 1, "from 2 to 65,536"),
        ([[0]], 65537, "from 2 to 65,536"),
        ([[0]], 8.5, "whole number"),
    ],
)
def test_bad_pixels(pixels, levels, message):
    with pytest.raises(InputError, match=message):
        Histogram.from_pixels(pixels, levels)


@pytest.mark.parametrize(
    ("method", "value"), [("moment", -1), ("moment", 1.5), ("binned", 1), ("binned", 9)]
)
def test_bad_orders_and_bins(method, value):
    with pytest.raises(InputError, match=f"not {value}"):
        getattr(Histogram(TEXTBOOK), method)(value)


def test_probabilities_that_miss_1_by_a_hundredth_get_a_note_but_float_noise_does_not():
    assert "sum to 0.99" in Histogram([0.33, 0.33, 0.33]).notes[0]
    assert Histogram([1 / 3] * 3).notes == ()
