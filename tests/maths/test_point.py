import math
import random
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from skimage import exposure, util

from histlab import InputError
from histlab.maths.point import inverse_log, log, negative, piecewise, power, stretch_between
from tests.maths.literal import half_up

LEVELS = [2, 3, 4, 8, 9, 16, 51, 100, 256]


@pytest.mark.parametrize("levels", [*LEVELS, 65536])
def test_negative(levels):
    assert negative(levels).lut.tolist() == [levels - 1 - r for r in range(levels)]


@pytest.mark.parametrize("L", LEVELS)
def test_log_is_rounded_exactly(L):
    # s − ½ ≤ (L − 1)·log(1 + r)/log L < s + ½, with the logarithms taken away.
    for r, s in enumerate(log(L).lut.tolist()):
        assert L ** (2 * s) <= L * (1 + r) ** (2 * (L - 1)) < L ** (2 * s + 2)


@pytest.mark.parametrize("L", LEVELS)
def test_inverse_log_is_rounded_exactly(L):
    # s − ½ ≤ L^(r/(L − 1)) − 1 < s + ½, raised to the power L − 1.
    for r, s in enumerate(inverse_log(L).lut.tolist()):
        assert (2 * s + 1) ** (L - 1) <= 2 ** (L - 1) * L**r < (2 * s + 3) ** (L - 1)


@pytest.mark.parametrize("gamma", ["0.04", "0.4", "0.5", "1", "1.5", "2", "2.2", "3", "25"])
@pytest.mark.parametrize("L", LEVELS)
def test_power_is_rounded_exactly(L, gamma):
    # (s − ½)/(L − 1) ≤ (r/(L − 1))^(a/b) < (s + ½)/(L − 1), raised to the power b.
    a, b = Fraction(gamma).as_integer_ratio()
    for r, s in enumerate(power(L, float(gamma)).lut.tolist()):
        low, high = (Fraction(max(2 * s + side, 0), 2 * (L - 1)) for side in (-1, 1))
        assert low**b <= Fraction(r, L - 1) ** a < high**b


@pytest.mark.parametrize("L", LEVELS)
def test_truncation_is_exact(L):
    # s ≤ T(r) < s + 1, with the logarithms and roots taken away as above.
    for r, s in enumerate(log(L, truncate=True).lut.tolist()):
        assert L**s <= (1 + r) ** (L - 1) < L ** (s + 1)
    for r, s in enumerate(inverse_log(L, truncate=True).lut.tolist()):
        assert (s + 1) ** (L - 1) <= L**r < (s + 2) ** (L - 1)
    for a, b in ((1, 25), (1, 2), (1, 1), (2, 1), (11, 5), (25, 1)):
        for r, s in enumerate(power(L, a / b, truncate=True).lut.tolist()):
            assert Fraction(s, L - 1) ** b <= Fraction(r, L - 1) ** a < Fraction(s + 1, L - 1) ** b
    line = piecewise(L, [(0, 0), (L - 1, 1)], truncate=True)
    assert line.lut.tolist() == [0] * (L - 1) + [1]


def test_exact_halves_round_up():
    assert log(256).lut[15] == 128  # 255·log 16/log 256 = 127.5
    assert log(65536).lut[255] == 32768
    assert power(51, 2).lut[[5, 15, 35]].tolist() == [1, 5, 25]  # r²/50 = 0.5, 4.5 and 24.5


@pytest.mark.parametrize(
    ("transform", "formula"),
    [
        (log, lambda r: 65535 * math.log(1 + r) / math.log(65536)),
        (inverse_log, lambda r: math.expm1(r * math.log(65536) / 65535)),
        (power, lambda r: 65535 ** (1 - 2.2) * r**2.2),
    ],
)
def test_sixteen_bits(transform, formula):
    lut = transform(65536).lut
    assert np.abs(lut - [formula(r) for r in range(65536)]).max() <= 0.5 + 1e-8
    assert (lut[0], lut[-1]) == (0, 65535)


def test_scikit_image_agrees():
    ramp = np.arange(256, dtype=np.uint8)[None]
    assert np.array_equal(negative(256).apply(ramp), util.invert(ramp))
    theirs = 255 * exposure.adjust_gamma(ramp / 255, 2.2)
    assert np.abs(power(256).apply(ramp) - theirs).max() <= 0.5
    theirs = exposure.rescale_intensity(ramp, (50, 150), (0.0, 255.0))
    assert np.abs(stretch_between(256, 50, 150).apply(ramp) - theirs).max() <= 0.5 + 1e-9


@pytest.mark.parametrize("transform", [log, inverse_log, power])
@pytest.mark.parametrize("levels", [*LEVELS, 65536])
def test_the_standard_curves_meet_every_condition(transform, levels):
    T = transform(levels)
    assert (T.falling.size, T.flat.size, T.outside.size) == (0, 0, 0)


def test_stretch():
    assert stretch_between(8, 2, 4).lut.tolist() == [0, 0, 0, 4, 7, 7, 7, 7]


def through(points, r):
    for (r1, s1), (r2, s2) in pairwise(points):
        if r1 <= r <= r2:
            return s1 + (s2 - s1) * (r - r1) / (r2 - r1)
    return points[0][1] if r < points[0][0] else points[-1][1]


@pytest.mark.parametrize("L", [2, 3, 8, 100])
def test_piecewise_agrees_with_the_definition(L):
    chance = random.Random(L)
    for _ in range(50):
        corners = sorted(chance.sample(range(L), chance.randint(2, min(L, 6))))
        points = [(r, Fraction(chance.randint(-L, 3 * L), 2)) for r in corners]
        T, s = piecewise(L, points), [through(points, r) for r in range(L)]
        assert T.lut.tolist() == [min(max(half_up(value), 0), L - 1) for value in s]
        assert T.falling.tolist() == [r for r in range(1, L) if s[r] < s[r - 1]]
        assert T.flat.tolist() == [r for r in range(1, L) if s[r] == s[r - 1]]
        assert T.outside.tolist() == [r for r in range(L) if not 0 <= s[r] <= L - 1]


@pytest.mark.parametrize(
    ("transform", "arguments", "message"),
    [
        (negative, [1], "from 2 to 65,536"),
        (log, [65537], "from 2 to 65,536"),
        (inverse_log, ["8"], "whole number"),
        (power, [8, 0], "γ must be from"),
        (power, [8, -1], "γ must be from"),
        (power, [8, math.nan], "not a finite number"),
        (stretch_between, [8, 4, 4], "must be below"),
        (stretch_between, [8, 4, 8], "whole level from 0 to 7"),
        (piecewise, [8, None], "list of pairs"),
        (piecewise, [8, [0, 7]], "list of pairs"),
        (piecewise, [8, "0 0"], "list of pairs"),
        (piecewise, [8, [(0, 0)]], "2 to 32 points"),
        (piecewise, [8, [(0, 0), (1, 2, 3)]], "Point 2 has 3 numbers"),
        (piecewise, [8, [(0.5, 0), (7, 7)]], "Point 1 has r = "),
        (piecewise, [8, [(3, 0), (3, 7)]], "above the one before"),
        (piecewise, [8, [(0, 0), (7, 1e300)]], "too far off the chart"),
    ],
)
def test_bad_arguments(transform, arguments, message):
    with pytest.raises(InputError, match=message):
        transform(*arguments)
