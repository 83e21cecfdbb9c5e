import colorsys
from fractions import Fraction
from functools import partial

import numpy as np

from histlab.io.samples import sample
from histlab.lesson.examples import example
from histlab.maths.color import recolor
from histlab.maths.hue import hue_shift
from histlab.maths.mapping import Transform
from tests.maths.by_formula import equalized, matched
from tests.maths.cases import cdf, counts_after
from tests.maths.literal import half_up
from tests.topics.claims import assert_view_says, counted, row, used

says = partial(assert_view_says, "Color")
PHOTO = example("coffee").pixels
R, G, B = (counted(PHOTO[..., k]) for k in range(3))


def hue(color):
    return 360 * colorsys.rgb_to_hsv(*map(Fraction, color))[0]


def largest_gap(counts, other):
    return max(abs(a - b) for a, b in zip(cdf(counts), cdf(other), strict=True))


def test_compare():
    before, new_v = (100, 50, 20), 200
    v = max(before)
    assert hue([equalized(n)[r] for n, r in zip((R, G, B), before, strict=True)]) != hue(before)

    after = [Fraction(new_v, v) * channel for channel in before]
    lut = np.arange(256)
    lut[v] = new_v
    assert recolor([[before]], "hsv", [Transform(lut)])[0, 0].tolist() == after
    says(
        "compare",
        [],
        [
            f"maps V = {v} to {new_v}.",
            f"the colour ({row(before)}) become? ({row(after)}).",
            f"scaled by {new_v}/{v},",
        ],
    )


def test_channels():
    r, value = 100, PHOTO.max(axis=2)
    assert cdf(R)[r] < Fraction(1, 2) < cdf(B)[r - 1]
    assert min((R, G, B), key=partial(largest_gap, counted(value))) is R
    says(
        "channels",
        [
            f"trace level {r} in",
            f"R gives {equalized(R)[r]} and B gives {equalized(B)[r]}.",
            f"are above {r},",
        ],
        [f"largest in {np.mean(PHOTO[..., 0] == value):.0%} of"],
    )


def test_hue():
    before = (100, 50, 20)
    scaled = [Fraction(133, 100) * channel for channel in before]
    assert 0 < abs(hue(map(half_up, scaled)) - hue(before)) < 1

    reddish, bluish = (101, 100, 100), (100, 100, 101)
    assert np.isnan(hue_shift([[reddish]], [[bluish]])).all()
    turn = abs(hue(reddish) - hue(bluish))
    says(
        "hue",
        [f"not exactly {float(hue(scaled) - hue(before)):g}?"],
        [f"{reddish} and {bluish} look", f"are {float(min(turn, 360 - turn)):g}° apart"],
    )


def test_match():
    reference = sample("chelsea").pixels
    for k, counts in enumerate((R, G, B)):
        target = counted(reference[..., k])
        after = counts_after(counts, matched(counts, target))
        assert largest_gap(after, target) < largest_gap(counts, target) / 4

        to_itself, T = matched(counts, counts), equalized(counts)
        changed = [r for r in used(counts) if to_itself[r] != r]
        assert changed
        assert all(T[to_itself[r]] == T[r] for r in changed)
        by_single_law = matched(counts, counts, "single")
        assert [by_single_law[r] for r in used(counts)] == used(counts)
    says("match", [], [])
