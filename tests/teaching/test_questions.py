"""Every number in a "try this" answer, worked out again."""

import statistics

import numpy as np
import pytest

import histlab as hl
from histlab.io.formulas.formula import read_density
from histlab.maths.color import recolor
from histlab.maths.continuous.transformations import ContinuousMapping
from histlab.maths.mapping import Transform
from histlab.teaching.course import LESSONS
from histlab.teaching.questions import QUESTIONS
from tests.support import FOUR_BY_FOUR, TEXTBOOK, TEXTBOOK_TARGET

H = hl.Histogram(TEXTBOOK)


def answer(page, number):
    return QUESTIONS[page][number - 1][1]


def row(mapping):
    return ", ".join(map(str, mapping.lut))


def test_every_lesson_ends_with_two_or_three():
    assert all(len(QUESTIONS[name]) in (2, 3) for name in LESSONS)


def test_histograms():
    light, dark = (hl.power(256, gamma).lut[64] for gamma in (0.5, 2))
    assert f"64 to {light}," in answer("Histograms", 2)
    assert f"it to {dark}." in answer("Histograms", 2)
    assert hl.negative(8).lut[hl.negative(8).lut].tolist() == list(range(8))


def test_equalization():
    m = hl.equalize(H)
    assert [np.flatnonzero(m.lut == s).tolist() for s in (6, 7)] == [[3, 4], [5, 6, 7]]
    assert np.flatnonzero(m.output.counts == 0).tolist() == [0, 2, 4]
    for decimals in (None, 2):
        assert answer("Equalization", 3).startswith(row(hl.equalize(H, "floor", decimals)))
    assert answer("Equalization", 3).endswith(row(m) + ".")


def test_equalizing_twice_changes_nothing():
    for counts in np.random.default_rng(0).integers(0, 9, (200, 11)):
        once = hl.equalize(hl.Histogram(counts)).output
        assert hl.equalize(once).output.pdf == once.pdf


def test_matching():
    m = hl.match(H, hl.Histogram(TEXTBOOK_TARGET))
    assert (m.G.lut[:4].tolist(), m.T.lut[0]) == ([0, 0, 0, 1], 1)
    assert np.flatnonzero(m.lut == 5).tolist() == [2]
    assert f"gives {row(hl.match(H, hl.Histogram([1] * 8)))}, against" in answer("Matching", 3)


def test_continuous():
    r = np.arange(10)
    ramp, flat = (ContinuousMapping(read_density(p, 10), None)(r) for p in ("2r/(L-1)^2", "1"))
    assert ramp[3] == pytest.approx(1)
    assert answer("Continuous", 1).endswith("= 1$.")
    assert flat == pytest.approx(r)


def test_local():
    assert (hl.local_equalize(np.full((4, 4), 9)) == 255).all()
    assert f"darkest is {hl.local_equalize([[9, 9, 9], [9, 0, 9], [9, 9, 9]])[1, 1]}" in answer(
        "Local", 2
    )
    corner = [hl.local_equalize(FOUR_BY_FOUR, 3, 8, border)[3, 0] for border in ("shrink", "zero")]
    assert corner == [2, 5]


def test_statistics():
    values = np.ravel(FOUR_BY_FOUR).tolist()
    assert (round(statistics.variance(values), 2), statistics.pvariance(values)) == (9.33, 8.75)
    assert sum((value - 2.5) ** 2 for value in values) == 140
    assert H.moment(1) == 0
    flat = [[2, 2, 2, 200, 200, 200]]
    assert [hl.enhance_by_statistics(flat, std_range=(k1, 0.4))[0, 0] for k1 in (0.02, 0)] == [2, 8]


def test_colour():
    doubled = Transform(np.minimum(2 * np.arange(256), 255))
    assert recolor([[[100, 50, 20]]], "hsv", [doubled]).tolist() == [[[200, 100, 40]]]
