from fractions import Fraction

import cv2
import numpy as np
import pytest
from skimage.filters import threshold_otsu

from histlab import Histogram, otsu
from histlab.io.samples import SAMPLES, sample
from histlab.maths.pixels import as_grey
from tests.maths.cases import awkward_counts, courses


def literally(counts):
    """σ_B²(k) for every k."""
    variances = []
    for k in range(len(counts)):
        dark, light = sum(counts[: k + 1]), sum(counts[k + 1 :])
        if not dark or not light:
            variances.append(0)
            continue
        P = Fraction(dark, dark + light)
        m0 = Fraction(sum(r * n for r, n in enumerate(counts) if r <= k), dark)
        m1 = Fraction(sum(r * n for r, n in enumerate(counts) if r > k), light)
        variances.append(P * (1 - P) * (m0 - m1) ** 2)
    return variances


@pytest.mark.parametrize("case", courses("methods", call="otsu"))
def test_worked_cases(case):
    assert otsu(case["histogram"]).threshold == case["threshold"]


@pytest.mark.parametrize("L", [2, 3, 5, 8, 40])
def test_it_agrees_with_the_definition(L):
    for counts in (each for each in awkward_counts(L, 100) if sum(map(bool, each)) > 1):
        m, variances = otsu(Histogram(counts)), literally(counts)
        k = variances.index(max(variances))
        assert m.threshold == k
        assert m.lut.tolist() == [0] * (k + 1) + [L - 1] * (L - 1 - k)
        for shown, exact in zip(m.columns["variance"], variances, strict=True):
            assert 0 <= exact - shown < Fraction(1, 10**15)


@pytest.mark.parametrize("size", [10, 2**44, 10**17, 10**30, 10**400], ids=lambda n: len(str(n)))
def test_one_pixel_settles_a_tie_that_floats_cannot_see(size):
    # With equal ends the two splits mirror each other. The heavier end is best split off alone.
    for darker, lighter, k in ((0, 0, 1), (1, 0, 1), (0, 1, 32_768)):
        counts = np.zeros(65_536, object)
        counts[[1, 32_768, 65_535]] = size + darker, size, size + lighter
        assert otsu(Histogram(np.array(counts.tolist()))).threshold == k


def test_variances_too_small_for_a_float():
    counts = [1, 0, 10**400, 0, 0, 1]
    variances = literally(counts)
    assert otsu(counts).threshold == variances.index(max(variances)) == 2


def test_a_flat_deep_histogram_is_cut_in_half():
    assert otsu(Histogram(np.full(65_536, 2**50))).threshold == 32_767


@pytest.mark.parametrize("name", SAMPLES)
def test_the_peers_agree(name):
    picture = sample(name)
    grey = as_grey(picture.pixels, picture.levels)
    m = otsu(grey, levels=picture.levels)
    assert m.threshold == threshold_otsu(grey)
    k, theirs = cv2.threshold(grey, 0, picture.levels - 1, cv2.THRESH_OTSU)
    assert m.threshold == k
    assert np.array_equal(m.result, theirs)


def test_the_table_has_no_mean_for_an_empty_class():
    table = otsu([0, 1, 3, 0]).table()
    np.testing.assert_array_equal(table["m_0"], [np.nan, 1, 1.75, 1.75])
    np.testing.assert_array_equal(table["m_1"], [1.75, 2, np.nan, np.nan])
    assert table["variance"].tolist() == [0, 3 / 16, 0, 0]


def test_only_a_tie_between_different_pictures_gets_a_note():
    assert "k = 0 and k = 1" in otsu([1, 1, 1]).notes[0]
    assert otsu([1, 0, 0, 1]).notes == ()


@pytest.mark.parametrize("level", [0, 3, 7])
def test_one_level(level):
    m = otsu([[level, level]], levels=8)
    assert (m.threshold, m.result.tolist()) == (level, [[0, 0]])
    assert "no two classes" in m.notes[0]
