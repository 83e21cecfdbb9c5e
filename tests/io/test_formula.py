import random
from fractions import Fraction

import pytest
import sympy

from histlab import InputError
from histlab.io.formulas.formula import read_density, read_formula
from histlab.maths.continuous.transformations import ContinuousMapping

r, L = sympy.symbols("r L")
HALF = sympy.Rational(1, 2)


def expression(element):
    if element is None:
        return None
    return element.as_expr().subs({sympy.Symbol("x"): r, sympy.Symbol("M"): L - 1})


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("2r/(L-1)^2", 2 * r / (L - 1) ** 2),
        ("p(r) = 3r²/(L−1)³", 3 * r**2 / (L - 1) ** 3),
        ("p_z(z) = 2 * z ** 2", 2 * r**2),
        ("pr(r)=2(L-1)", 2 * (L - 1)),
        ("0.15", sympy.Rational(3, 20)),
        (".5x + 1e-3", r / 2 + sympy.Rational(1, 1000)),
        ("6r(1-r)", 6 * r * (1 - r)),
        ("1/2r", r / 2),
        ("-r^2", -(r**2)),
        ("2^3^2", 512),
        ("r^2L", r**2 * L),
        ("rL - l", r * L - L),
        ("r^{2}·[L-1]^-2", r**2 / (L - 1) ** 2),
        ("(L+1)⁻¹ × r", r / (L + 1)),
        ("1 - 2 - 3/4/5", -sympy.Rational(23, 20)),
        ("0^0", 1),
    ],
)
def test_notation(text, meant):
    (piece,) = read_formula(text).pieces
    assert sympy.cancel(expression(piece.polynomial) - meant) == 0


@pytest.mark.parametrize(
    "text",
    [
        "4r for 0 <= r < 1/2; 4 - 4r otherwise",
        "4r, 0 ≤ r < 0.5\n4 - 4r, 0.5 ≤ r ≤ 1\n",
        "p(r) = 4r if r < 1/2, 4(1 - r) if r >= 1/2",
        "4r for r in [0, 1/2); 4 - 4r for 1 >= r > 1/2; 0, elsewhere",
        "4r when r > 0 and r < 1/2; 4 - 4r when r < 1",
    ],
)
def test_ways_to_write_pieces(text):
    density = read_density(text)
    pieces = [tuple(map(expression, (p.polynomial, p.low, p.high))) for p in density.pieces]
    assert pieces == [(4 * r, 0, HALF), (4 - 4 * r, HALF, 1)]
    assert density.notes == ()


def test_ends_may_depend_on_the_levels():
    assert read_density("1 for r < (L-1)/3", 8).knots == [0, Fraction(7, 3), 7]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "Type a formula"),
        ("exp(-r)", "“exp” is not known"),
        ("__import__('os')", "cannot be used"),
        ("r.real", "cannot be used"),
        ("r + z", "one variable"),
        ("r2", "before 2"),
        ("(r", "never closed"),
        ("r)", "out of place"),
        ("r +", "stops short"),
        ("1/r", "divide by the variable"),
        ("r^-1", "divide by the variable"),
        ("1/(L-L)", "divides by zero"),
        ("r^0.5", "whole number"),
        ("2^r", "whole number"),
        ("r^L", "whole number"),
        ("r^9", "up to 8"),
        ("(r^3)^3", "up to 8"),
        ("L^11", "up to 10"),
        ("9^9^9^9", "too high"),
        ("1e99", "24 digits"),
        ("r" + "+r" * 200, "too long"),
        ("(" * 100 + "r" + ")" * 100, "nested"),
        ("-" * 250 + "r", "nested"),
        ("1 for r < 1;" * 7, "at most 6"),
        ("r; 2r", "needs a range"),
        ("r for 0 < 1", "range cannot be read"),
        ("r for r < L^2", "end of a range"),
        ("r for r < 2r", "end of a range"),
        ("r for r < 0.12345678901", "6 digits"),
    ],
)
def test_refusals_say_why(text, said):
    with pytest.raises(InputError, match=said):
        read_formula(text)


def _grown(rng, depth):
    if depth == 0:
        return rng.choice(["r", "r", "L", "(L-1)", "(L-8)", "0", "1", "2", "0.3", "997"])
    a, b = _grown(rng, depth - 1), _grown(rng, rng.randrange(depth))
    return rng.choice([f"({a}+{b})", f"({a}-{b})", f"{a}*{b}", f"{a}/{b}", f"({a})^2"])


def fuzzed(rng):
    ends = ["0", "1", "1/3", "0.5", "L", "L/2", "(L-1)/4", "L-2", "7"]
    pieces = [f"{_grown(rng, 2)} for r < {rng.choice(ends)}" for _ in range(rng.randrange(3))]
    text = "; ".join([*pieces, _grown(rng, rng.randrange(4))])
    for _ in range(rng.choice([0, 0, 1, 3])):
        at = rng.randrange(len(text) + 1)
        junk = rng.choice([*"()^²,;<=.e-/\0\ud800é٣½\n", " for ", " in ", " and ", "else", ""])
        text = text[:at] + junk + text[at + rng.randrange(2) :]
    return text


@pytest.mark.slow
def test_nothing_but_input_errors_come_out():
    rng, accepted = random.Random(3), 0
    for _ in range(700):
        levels = rng.choice([None, 2, 8, 65_536])
        try:
            density = read_density(fuzzed(rng), levels)
        except InputError as error:
            str(error).encode()
            continue
        accepted += 1
        assert ContinuousMapping(density).lines
        both = ContinuousMapping(density, density)
        assert both.lines
        assert 0 <= both.sampled(5).gap <= 1
    assert accepted > 100
