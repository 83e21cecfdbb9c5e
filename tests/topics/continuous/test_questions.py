import math
from fractions import Fraction
from functools import partial

import numpy as np
import pytest

from histlab.io.formulas.formula import read_density
from histlab.maths.continuous.transformations import ContinuousMapping
from histlab.topics.continuous.steps import SAMPLED_LEVELS, typed_for
from tests.maths.by_formula import equalized
from tests.maths.cases import cdf, counts_after
from tests.topics.claims import assert_view_says

says = partial(assert_view_says, "Continuous")
L = 10


def density(name, levels=L):
    return read_density(typed_for(name, "r", on_unit=levels is None), levels)


def as_a_power(T):
    """The power and the divisor of T(r) = rⁿ/divisor, read off the curve."""
    divisor = round(1 / float(T(1)))
    return round(math.log2(T(2) * divisor)), divisor


def test_equalize():
    r, ramp = 3, ContinuousMapping(density("rising"))
    power, divisor = as_a_power(ramp)

    turn, slope, step = divisor / power, 1, 1e-3
    assert ramp(turn) - ramp(turn - step) < slope * step < ramp(turn + step) - ramp(turn)

    typed, levels = "1", np.arange(L)
    assert ContinuousMapping(read_density(typed, L))(levels) == pytest.approx(levels)
    says(
        "equalize",
        [
            f"With L = {L} and",
            f"where does r = {r} go?",
            f"$s = r^{power}/(L-{L - divisor}) = {r**power}/{divisor} = {ramp(r):g}$",
        ],
        [f"Above $r = {turn}$", f"is more than {slope}."],
        [f"Type `{typed}` as the density"],
    )


def test_match():
    r, ramp, square = 3, density("rising"), density("square")
    s, (power, divisor) = ramp.T(r), as_a_power(square.T)

    levels = np.arange(L)
    assert ContinuousMapping(ramp, ramp)(levels) == pytest.approx(levels)

    falling, x, tenths = density("falling", None), 0.2, np.linspace(0, 1, 11)
    on_unit = ContinuousMapping(falling, density("rising", None))
    assert on_unit(tenths) == pytest.approx(np.sqrt(2 * tenths - tenths**2))
    says(
        "match",
        [
            f"With L = {L},",
            f"Where does r = {r} go? $s = T({r}) = {s:g}$.",
            f"$G(z) = z^{power}/{divisor} = {s:g}$",
            rf"$z \approx {(divisor * s) ** (1 / power):.2f}$",
        ],
        ["G^{-1}"],
        [
            f"the range 0 to {falling.top},",
            f"Where does r = {x} go?",
            rf"$z = \sqrt{{2r - r^2}} = {math.sqrt(2 * x - x**2):g}$",
        ],
    )


def test_sampled():
    few, many = 8, 256
    assert {few, many} <= set(SAMPLED_LEVELS)

    def largest_gap(n):
        areas = [(k + 1) ** 2 - k**2 for k in range(n)]
        reached = cdf(counts_after(areas, equalized(areas)))
        return float(max(abs(c - Fraction(k + 1, n)) for k, c in enumerate(reached)))

    says(
        "sampled",
        [],
        [
            f"with {few} levels, and then with {many}.",
            f"from {largest_gap(few):.2%} to {largest_gap(many):.2%}.",
        ],
    )
