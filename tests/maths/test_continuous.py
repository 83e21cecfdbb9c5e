import re
from fractions import Fraction

import numpy as np
import pytest
from latex2mathml.converter import convert
from scipy.integrate import quad
from scipy.optimize import brentq

from histlab import InputError
from histlab.io.formulas.formula import read_density
from histlab.maths.continuous.transformations import ContinuousMapping
from tests.pairs import pairs


def mapping(source, target=None, levels=None):
    return ContinuousMapping(
        read_density(source, levels), target and read_density(target, levels, "z")
    )


def test_the_textbook_equalization():
    m = mapping("2r/(L-1)^2", levels=256)
    assert m.lines["integral_r"].endswith(r"\frac{2w}{(L-1)^{2}}\,dw = \frac{r^{2}}{(L-1)^{2}}")
    assert m.lines["T"].endswith(r"= \frac{r^{2}}{L-1}")
    assert m.lines["p_s"].endswith(r"\frac{2r}{(L-1)^{2}} \cdot \frac{L-1}{2r} = \frac{1}{L-1}")
    assert m.notes == ()
    r = np.arange(256)
    assert m(r) == pytest.approx(r**2 / 255)


def test_the_textbook_matching():
    m = mapping("2r/(L-1)^2", "3z^2/(L-1)^3", 256)
    assert m.lines["G"].endswith(r"= \frac{z^{3}}{(L-1)^{2}}")
    assert m.lines["inverse"].endswith(r"= \sqrt[3]{(L-1)^{2}s}")
    assert m.lines["z"].endswith(r"= \sqrt[3]{(L-1)r^{2}}")
    r = np.arange(256)
    assert m(r) == pytest.approx(np.cbrt(255 * r**2))


def test_matching_on_the_unit_interval():
    m = mapping("2 - 2r", "2z")
    assert m.lines["z"].endswith(r"= \sqrt{2r - r^{2}}")
    r = np.linspace(0, 1, 50)
    assert m(r) == pytest.approx(np.sqrt(2 * r - r**2))


def evaluate(latex, **names):
    """The value of a printed formula, or None where it only names a function."""
    if r"\begin{cases}" in latex:
        for row in latex.split(r"\begin{cases}")[1].removesuffix(r"\end{cases}").split(r"\\[1em]"):
            formula, condition = row.split(", &")
            holds = evaluate(condition, **names)
            if holds is None or holds:
                return holds and evaluate(formula, **names)
        raise AssertionError(f"No row of {latex} covers {names}")
    if re.search("[GT]", latex):
        return None
    text = re.sub(r"\\left|\\right|\\displaystyle| ", "", latex).replace(r"\le", "<=")
    text = text.replace(r"\sqrt{", r"\sqrt[2]{")
    while "{" in text:
        text = re.sub(r"\^\{(\d+)\}", r"**\1", text)
        text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", text)
        text = re.sub(r"\\sqrt\[(\d)\]\{([^{}]*)\}", r"Q(\2,\1)", text)
    text = re.sub(r"(?<=[\dLrsz)])(?=[LrszQ(])", "*", text)
    return eval(text, {"Q": lambda x, n: np.sign(x) ** n * abs(x) ** (1 / n), **names})


# As typed, and as a function of the level and L − 1.
SHAPES = {
    "1": lambda r, M: 1,
    "r + 1": lambda r, M: r + 1,
    "r": lambda r, M: r,
    "L - r": lambda r, M: M + 1 - r,
    "L - 1 - r": lambda r, M: M - r,
    "r^3": lambda r, M: r**3,
    "(L-1-r)^2": lambda r, M: (M - r) ** 2,
    "(L-1-r)^3": lambda r, M: (M - r) ** 3,
    "(r - (L-1)/3)^2": lambda r, M: (r - M / 3) ** 2,
    "r(L-1-r)": lambda r, M: r * (M - r),
    "r for r < (L-1)/2; L-1-r otherwise": lambda r, M: min(r, M - r),
    "3 for (L-1)/4 < r < (L-1)/2; r/L for r > 3(L-1)/4": lambda r, M: (
        3 if M / 4 < r < M / 2 else r / (M + 1) * (r > 3 * M / 4)
    ),
    "r^7 + 1/(L+3)": lambda r, M: r**7 + 1 / (M + 4),
}


def literal_transform(text, M):
    def area(x):
        kinks = [k * M / 4 for k in (1, 2, 3) if k * M / 4 < x]
        return quad(SHAPES[text], 0, x, args=(M,), points=kinks or None)[0]

    whole = area(M)
    return (lambda x: M * area(x) / whole), whole


@pytest.mark.parametrize(("source", "target", "levels"), pairs(SHAPES, SHAPES, [12, None]))
def test_printed_and_numeric_results_agree_with_quadrature(source, target, levels):
    M = 1 if levels is None else levels - 1
    T, area = literal_transform(source, M)
    m, (G, _) = mapping(source, target, levels), literal_transform(target, M)
    for r in (0.31 * M, 0.83 * M):
        s = T(r)
        z = brentq(lambda z, G=G, s=s: G(z) - s, 0, M)
        p = SHAPES[source](r, M) / area
        assert [m.source.p(r), m.source.T(r), m(r)] == pytest.approx([p, s, z])
        for line, meant in {
            "p_r": p,
            "integral_r": s / M,
            "T": s,
            "G": s,
            "inverse": z,
            "z": z,
        }.items():
            last = m.lines[line].split(r", \quad")[0].split(" = ", 1)[1]
            last = "G" if "root" in last else last.split(" = ")[-1]
            printed = evaluate(last, L=M + 1, r=r, s=s, z=z)
            if printed is None:
                assert not m.closed_form or "T^{-1}" in last
            else:
                assert printed == pytest.approx(meant), (target, m.lines[line])


@pytest.mark.parametrize("text", SHAPES)
def test_every_line_converts_to_mathml(text):
    for m in (mapping(text, levels=8), mapping("r", text, 8)):
        assert all("\\" not in convert(line) for line in m.lines.values())


def test_roots_that_come_out_whole_are_taken():
    assert mapping("r", "z", 8).lines["z"].endswith("= r")
    assert mapping("r^3", "z", 8).lines["z"].endswith(r"= \frac{r^{2}}{L-1}")
    assert mapping("r(1-r)", "z(1-z)").lines["z"].endswith("= r")


def test_an_inverse_with_no_simple_formula_says_so():
    m = mapping("1", "6z(1-z)")
    assert not m.closed_form
    assert "numerically" in m.notes[-1]


def test_normalising_is_noted():
    m = mapping("r", levels=8)
    assert m.notes == ("The area under the formula is 49/2, not 1, so it was divided by its area.",)
    assert m.lines["area_r"] == r"\int_0^{L-1} r\,dr = \frac{(L-1)^{2}}{2}"
    assert "is 1 for L = 8" in read_density("2r/49", 8).notes[0]


@pytest.mark.parametrize(
    ("text", "levels", "said"),
    [
        ("2 - 2r", 8, "between r = 1 and r = 7 when L = 8"),
        ("(r - 0.3)(r - 0.6)", None, "between r = 0.3 and r = 0.6"),
        ("r(r - 1/2)", None, "between r = 0 and r = 0.5"),
        ("r^2 - 2", 8, "between r = 0 and r = 1.41421"),
        ("-(r - 1/2)^2", None, "between r = 0 and r = 1"),
        ("(r - 1/3)^2 - 1e-20", None, "near r = 0.333333"),
        ("1 for r < 1/2; -1 otherwise", None, "between r = 0.5 and r = 1"),
        ("0", None, "is 0 all the way"),
        ("r(L - 8)", 8, "is 0 all the way"),
        ("1/(L - 8)", 8, "divides by zero when L = 8"),
        ("1 for 3 < r < 2", 8, "runs backwards"),
    ],
)
def test_what_is_not_a_density_is_refused(text, levels, said):
    with pytest.raises(InputError, match=said):
        read_density(text, levels)


@pytest.mark.parametrize("text", ["(r - 1/3)^2", "(r^2 - 1/2)^2", "r^3(1 - r)", "(1 - r)(2 - r)"])
def test_touching_zero_is_not_negative(text):
    assert read_density(text).T(1) == 1


@pytest.mark.parametrize(
    ("text", "levels", "where"),
    [
        ("r(r - 1)", None, "between r = 0 and r = 1"),
        ("r^3(r - 2)(r - 7)^4", 8, "between r = 0 and r = 2"),
        ("(r - 1)^2(2 - r^2)^3", 8, "between r = 1.41421 and r = 7"),
        ("-(r-1)(r-2)(r-3)(r-4)(r-5)(r-6)(r-7)", 8, "between r = 1 and r = 2"),
        ("(L^5(3r - 1))^2 - 2", 65536, "near r = 0.333333"),
        ("10^24 - r^8", 65536, "between r = 1000 and r = 65535"),
    ],
)
def test_the_first_negative_stretch_is_named(text, levels, where):
    with pytest.raises(InputError, match=f"negative {where}[ ,]"):
        read_density(text, levels)


def test_the_sign_is_decided_for_the_levels_in_use():
    assert read_density("7 - r", 8).T(7) == 7
    with pytest.raises(InputError, match="between r = 7 and r = 8"):
        read_density("7 - r", 9)


def test_the_inverse_jumps_over_flat_stretches():
    G = read_density("1 for 1 < z < 2; 1 for 5 < z < 6", 8, "z")
    assert G.T([0, 1, 3, 4, 7]).tolist() == [0, 0, 3.5, 3.5, 7]
    assert G.inverse([0, 1.75, 3.5, 3.5 + 1e-9, 7]) == pytest.approx([1, 1.5, 2, 5, 6])
    assert G.p([-1, 0.5, 1.5, 8]).tolist() == [0, 0, 0.5, 0]


@pytest.mark.parametrize("n", [2, 7, 256])
def test_each_level_gets_its_bin_s_exact_area(n):
    assert read_density("r", 100).sample(n).pdf == tuple(
        Fraction(2 * k + 1, n * n) for k in range(n)
    )


def test_a_bin_may_straddle_two_pieces():
    sampled = read_density("4r for r < 1/2; 4 - 4r otherwise").sample(3)
    assert sampled.pdf == (Fraction(2, 9), Fraction(5, 9), Fraction(2, 9))
    assert sampled.counts is None


def test_sampling_stays_exact_past_64_bits():
    assert read_density("r^8").sample(65_536).p[0] == Fraction(1, 65_536**9)


def test_the_gap_by_hand():
    # c = 1/16, 4/16, 9/16, 1 gives 0 1 2 3, where r²/3 gives 0, 1/3, 4/3, 3.
    sampled = mapping("2r").sampled(4)
    assert sampled.mapping.lut.tolist() == [0, 1, 2, 3]
    assert (sampled.gap, sampled.cdf_gap) == pytest.approx((2 / 9, 1 / 4))


@pytest.mark.parametrize("target", [None, "3z^2", "z(1-z)"])
def test_the_discrete_result_approaches_the_continuous_one(target):
    gaps = [mapping("2r", target).sampled(n).gap for n in (8, 256, 65_536)]
    assert gaps[0] > gaps[1] > gaps[2]
    assert gaps[2] < 0.02


def test_both_densities_need_one_range():
    with pytest.raises(InputError, match="same range"):
        ContinuousMapping(read_density("1", 8), read_density("1", 9))
