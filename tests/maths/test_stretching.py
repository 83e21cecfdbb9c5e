import math
from fractions import Fraction

import cv2
import numpy as np
import pytest
from skimage import exposure

from histlab import Histogram, InputError, stretch
from histlab.io.samples import sample
from tests.maths.cases import awkward_counts, cdf, counts_after, courses
from tests.maths.literal import half_up


def literally(counts, to=None, clip=0, whole=half_up):
    L, c = len(counts), cdf(counts)
    a, b = to or (0, L - 1)
    low = min(r for r in range(L) if c[r] > clip)
    high = min(r for r in range(L) if c[r] >= 1 - clip)
    if low == high:
        return [min(max(r, a), b) for r in range(L)]
    line = [a + Fraction((b - a) * (r - low), high - low) for r in range(L)]
    return [min(max(whole(s), a), b) for s in line]


@pytest.mark.parametrize("case", courses("methods", call="stretch"))
def test_worked_cases(case):
    assert stretch(case["histogram"], **case["options"]).lut.tolist() == case["lut"]


@pytest.mark.parametrize("clip", ["0", "0.01", "0.1", "0.25", "0.499"])
@pytest.mark.parametrize("L", [2, 3, 8, 100])
def test_it_agrees_with_the_definition(L, clip):
    for counts in awkward_counts(L, 20):
        for to in (None, (1, L - 1), (3, 3), (5, 65_535)):
            m = stretch(Histogram(counts), to, float(clip))
            assert m.lut.tolist() == literally(counts, to, Fraction(clip))
            m = stretch(Histogram(counts), to, float(clip), truncate=True)
            assert m.lut.tolist() == literally(counts, to, Fraction(clip), math.floor)


@pytest.mark.parametrize(("to", "level"), [((0, 255), 255), ((400, 500), 400), ((0, 999), 300)])
def test_a_flat_picture_is_kept_within_the_range(to, level):
    assert stretch(np.full((2, 2), 300, np.uint16), to).result.tolist() == [[level] * 2] * 2


def test_a_share_that_is_met_exactly_is_clipped_at_both_ends():
    # Summed as floats, 0.1 + 0.2 is above 0.3.
    m = stretch([0.1, 0.2, 0.2, 0.2, 0.2, 0.1], clip=0.3)
    assert (m.low, m.high) == (2, 3)


def test_the_peers_agree():
    faded = sample("camera").pixels // 3 + 70
    ours = stretch(faded).result
    assert np.abs(ours - exposure.rescale_intensity(faded, out_range=(0.0, 255.0))).max() <= 0.5001
    assert np.array_equal(stretch(faded, truncate=True).result, exposure.rescale_intensity(faded))
    theirs = cv2.normalize(faded.astype(float), None, 20, 200, cv2.NORM_MINMAX)
    assert np.abs(stretch(faded, (20, 200)).result - theirs).max() <= 0.5001
    ends = tuple(np.percentile(faded, (2, 98), method="inverted_cdf"))
    theirs = exposure.rescale_intensity(faded, ends, (0.0, 255.0))
    assert np.abs(stretch(faded, clip=0.02).result - theirs).max() <= 0.5001


def test_sixteen_bits():
    pixels = np.array([[1000, 1001], [1002, 1004]], np.uint16)
    assert stretch(pixels).result.tolist() == [[0, 16384], [32768, 65535]]


def test_the_output_may_have_more_levels():
    m = stretch([[1, 2], [2, 3]], (0, 1000), levels=4)
    assert (m.result.tolist(), m.result.dtype) == ([[0, 500], [500, 1000]], np.uint16)
    assert (m.output.levels, m.output.occupied.tolist()) == (1001, [0, 500, 1000])


def test_the_table_holds_the_working():
    counts = [0, 4, 1, 3, 0, 0]
    m = stretch(counts)
    assert m.result is None
    assert m.table()["scaled"].tolist() == [-2.5, 0, 2.5, 5, 7.5, 10]
    assert m.table()["n(s_k)"].tolist() == counts_after(counts, [0, 0, 3, 5, 5, 5])


@pytest.mark.parametrize(
    ("counts", "clip", "said"), [([0, 9, 0], 0, "everything"), ([1, 98, 1], 0.05, "not clipped")]
)
def test_one_level_is_left_alone_with_a_note(counts, clip, said):
    m = stretch(counts, clip=clip)
    assert m.lut.tolist() == [0, 1, 2]
    assert said in m.notes[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"to": 7}, "two levels"),
        ({"to": (0, 1, 2)}, "two levels"),
        ({"to": (5, 2)}, "above the highest"),
        ({"to": (0, 0.5)}, "whole number"),
        ({"to": (0, 65_536)}, "0 to 65,535"),
        ({"clip": 2}, "For 1%, give 0.01"),
        ({"clip": 0.5}, "below 0.5"),
        ({"clip": -0.1}, "from 0"),
        ({"clip": "1%"}, "not a finite number"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(InputError, match=message):
        stretch([1, 2, 3], **options)
