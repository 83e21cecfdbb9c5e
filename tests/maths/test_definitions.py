"""Each fast method against the plain definition that stands beside it."""

from fractions import Fraction

import numpy as np
import pytest

import histlab as hl
from histlab.maths.color import recolor_by_definition
from histlab.maths.enhancement import enhance_by_definition
from histlab.maths.local import local_equalize_by_definition, local_match_by_definition
from tests.maths import by_formula, literal
from tests.maths.by_formula import INVERSES, RULES
from tests.maths.literal import BORDERS, picture

pytestmark = pytest.mark.usefixtures("engine")


def with_a_flat_corner(levels, shape=(6, 7)):
    f = picture(shape, levels).copy()
    f[:3, :3] = levels // 2
    return f


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("border", BORDERS)
def test_local_equalization(rule, border):
    for L, window in ((8, 3), (4, (1, 3)), (300, 3), (8, (9, 17))):
        f = with_a_flat_corner(L)
        plain = local_equalize_by_definition(f, window, L, border, rule)
        assert hl.local_equalize(f, window, L, border, rule=rule).tolist() == plain.tolist()


@pytest.mark.parametrize("rule", RULES)
def test_the_plain_local_equalization_is_the_formula(rule):
    def by_hand(centre, values):
        return by_formula.equalized([values.count(r) for r in range(8)], rule)[centre]

    f = with_a_flat_corner(8)
    plain = local_equalize_by_definition(f, 3, 8, "zero", rule)
    assert plain.tolist() == literal.each_window(f, 3, "zero", by_hand)


@pytest.mark.parametrize("inverse", INVERSES)
@pytest.mark.parametrize("rounded", [True, False])
def test_local_matching(inverse, rounded):
    f = with_a_flat_corner(6, (4, 5))
    targets = [[0, 1, 0, 2, 1, 0], [3, 1, 4, 1, 5, 4], [0, 0, 0, 1, 0, 0], [1] * 6]
    for k, rule in enumerate(RULES * 2):
        target, border = hl.Histogram(targets[k % 4]), BORDERS[k * len(BORDERS) // (2 * len(RULES))]
        plain = local_match_by_definition(f, target, 3, border, inverse, rounded, rule)
        fast = hl.local_match(f, target, 3, border, inverse, rounded, rule=rule)
        assert fast.tolist() == plain.tolist()


@pytest.mark.parametrize("levels", [8, 256, 1000])
def test_enhancement(levels):
    f = picture((8, 9), levels)
    E, k0, k1, k2 = Fraction(5, 2), Fraction(1), Fraction(1, 2), Fraction(1)
    plain = enhance_by_definition(f, 3, E, k0, k1, k2, levels)
    assert 0 < np.count_nonzero(plain != f) < f.size / 2
    assert hl.enhance_by_statistics(f, 3, E, (0, k0), (k1, k2), levels).tolist() == plain.tolist()


@pytest.mark.parametrize("rule", ["round", "floor"])
@pytest.mark.parametrize("levels", [8, 256])
@pytest.mark.parametrize("space", ["rgb", "hsv", "ycrcb"])
def test_colour(space, levels, rule):
    rgb = picture((9, 8, 3), levels).copy()
    rgb[0, 0] = 0
    planes = {
        "rgb": rgb.transpose(2, 0, 1),
        "hsv": [rgb.max(axis=2)],
        "ycrcb": [literal.grey_picture(rgb)],
    }[space]
    T = [hl.equalize(plane, rule, levels=levels) for plane in planes]
    plain = [[recolor_by_definition(pixel, space, T) for pixel in row] for row in rgb.tolist()]
    assert hl.equalize_color(rgb, space, levels, rule=rule).tolist() == plain
