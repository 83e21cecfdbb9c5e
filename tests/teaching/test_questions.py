"""Every number in a "try this" question or answer, worked out again and found in its text.

Each function gives a page's phrases, question by question. A number that a question supplies is
named once, and goes both into the phrase and into the sum.
"""

import colorsys
import math
import statistics
from fractions import Fraction

import numpy as np
import pytest

import histlab as hl
from histlab.io.formulas.formula import read_density
from histlab.maths.color import recolor
from histlab.maths.continuous.transformations import ContinuousMapping
from histlab.maths.mapping import Transform
from histlab.teaching.course import LESSONS
from histlab.teaching.examples import example
from histlab.teaching.questions import QUESTIONS
from tests.maths import literal
from tests.support import FOUR_BY_FOUR, TEXTBOOK, TEXTBOOK_TARGET
from tests.teaching.claims import assert_page_says, row

H = hl.Histogram(TEXTBOOK)
WORDS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]


def listed(levels, last="and"):
    return f"{row(levels[:-1])} {last} {levels[-1]}"


def size_of(name):
    height, width = example(name).pixels.shape
    return f"{height} × {width}"


def sent_to(mapping, level):
    return np.flatnonzero(mapping.lut == level).tolist()


def empty_levels(mapping):
    return np.flatnonzero(mapping.output.counts == 0).tolist()


def histograms():
    L, r, low, high = 256, 64, 0.5, 2
    light, dark = hl.power(L, low).lut[r], hl.power(L, high).lut[r]
    assert dark < r < light
    negative = hl.negative(L).lut
    assert negative[negative].tolist() == list(range(L))
    return [
        [],
        [
            f"picture: {low} or {high}? {low}.",
            f"With $L = {L}$ it sends level {r} to {light},",
            rf"$\gamma = {high}$ sends it to {dark}.",
        ],
        ["apply it twice"],
    ]


def equalization():
    m = hl.equalize(H)
    first, second = (s for s in range(H.levels) if len(sent_to(m, s)) > 1)
    truncated = hl.equalize(H, "floor").lut
    # The answer holds too for a course that works to two decimals.
    assert hl.equalize(H, "floor", 2).lut.tolist() == truncated.tolist()
    return [
        [
            f"the {size_of('textbook')} example",
            f"Levels {listed(sent_to(m, first))} merge into {first},",
            f"levels {listed(sent_to(m, second))} into {second}.",
            f"Nothing lands on {listed(empty_levels(m), 'or')}.",
        ],
        [],
        [
            f"the {size_of('textbook')} example",
            f"{row(truncated)}, where rounding gives {row(m.lut)}.",
        ],
    ]


def matching():
    m = hl.match(H, hl.Histogram(TEXTBOOK_TARGET))
    empty = empty_levels(m)
    (G_there,) = set(m.G.lut[empty].tolist())
    smallest_s = m.T.lut.min()
    first_z = literal.inverse_of(m.G.lut.tolist(), smallest_s, "ceiling")

    z = 5
    (r,) = sent_to(m, z)

    L = H.levels
    uniform, equalized = hl.match(H, hl.Histogram([1] * L)).lut, hl.equalize(H).lut
    darkest = 0
    G = literal.scaled_cdf([1] * L)
    return [
        [
            f"land on levels {listed(empty)}?",
            f"$G$ is {G_there} there, and the smallest $s$ is {smallest_s},",
            f"first reaches at $z = {first_z}$",
        ],
        [
            f"asks for {TEXTBOOK_TARGET[z]:.2f} at level {z}.",
            f"get only {float(m.output.pdf[z]):.2f}?",
            f"Only $r = {r}$ lands there, with its {TEXTBOOK[r]} pixels.",
            f"neighbours hold {TEXTBOOK[r - 1]} and {TEXTBOOK[r + 1]},",
        ],
        [
            f"$G({darkest})$ is $(L-{L - L * G[darkest]})/L$ and not {darkest},",
            f"can end {WORDS[max(equalized.astype(int) - uniform)]} lower",
            f"The {size_of('textbook')} example gives {row(uniform)}, against {row(equalized)}.",
        ],
    ]


def continuous():
    L, r = 10, 3
    ramp = ContinuousMapping(read_density("2r/(L-1)^2", L))
    # The power and the divisor of s = rⁿ/divisor, read off the curve.
    divisor = round(1 / float(ramp(1)))
    power = round(math.log(ramp(r) * divisor, r))

    typed = "1"
    levels = np.arange(L)
    assert ContinuousMapping(read_density(typed, L))(levels) == pytest.approx(levels)
    return [
        [
            f"With L = {L} and",
            f"where does r = {r} go?",
            f"$s = r^{power}/(L-{L - divisor}) = {r**power}/{divisor} = {ramp(r):g}$",
        ],
        [f"Type `{typed}` as the density"],
        [],
    ]


def local():
    L, side = 256, 3
    (white,) = np.unique(hl.local_equalize(np.full((4, 4), 9), side, L)).tolist()

    # Windows of distinct values, with each of them in the centre in turn.
    windows = [np.roll(np.arange(side**2), shift).reshape(side, side) for shift in range(side**2)]
    ranks = [np.count_nonzero(window <= window[1, 1]) for window in windows]
    results = {int(hl.local_equalize(window, side, L)[1, 1]) for window in windows}

    corner = FOUR_BY_FOUR[3][0]

    def at_corner(border):
        values = np.ravel(literal.window_rows(FOUR_BY_FOUR, 3, 0, side, border))
        s = hl.local_equalize(FOUR_BY_FOUR, side, 8, border)[3, 0]
        return np.count_nonzero(values <= corner), len(values), s

    shrunk_rank, shrunk_size, shrunk_s = at_corner("shrink")
    padded_rank, padded_size, padded_s = at_corner("zero")
    padding = literal.window_rows(FOUR_BY_FOUR, 3, 0, side, "zero")[-1][0]
    return [
        [f"so $s = L-{L - white}$"],
        [
            f"a full {side} × {side} window",
            f"At most {WORDS[len(results)]}, since from {min(ranks)} to {max(ranks)} of its",
            f"With $L = {L}$ the darkest is {min(results)}.",
        ],
        [
            f"the {size_of('4x4')} example, what does the {corner} in the bottom left",
            f"{shrunk_s} if the window shrinks:",
            f"{shrunk_rank} of its {shrunk_size} pixels is at or below {corner}.",
            f"With {WORDS[padding]}s past the border",
            f"it is {padded_rank} of {padded_size}, which gives {padded_s}.",
        ],
    ]


def local_statistics():
    dark_area, k1 = [2, 2, 2], 0
    picture = [[*dark_area, 200, 200, 200]]
    assert hl.enhance_by_statistics(picture, std_range=(0.02, 0.4))[0, 0] == dark_area[0]
    assert hl.enhance_by_statistics(picture, std_range=(k1, 0.4))[0, 0] > dark_area[0]

    values = np.ravel(FOUR_BY_FOUR).tolist()
    squares = sum((value - literal.mean(values)) ** 2 for value in values)
    of_population = hl.Histogram.from_pixels(FOUR_BY_FOUR, 8).variance
    of_sample = statistics.variance(map(Fraction, values))
    return [
        [
            f"limit k₁ not simply {k1}?",
            rf"local $\sigma = {statistics.pstdev(dark_area):g}$",
            f"With $k_1 = {k1}$",
        ],
        [f"first moment about the mean, for any picture? {H.moment(1)}."],
        [
            f"the {size_of('4x4')} example a variance of {float(of_sample):.2f}.",
            f"Why is it {float(of_population)} here?",
            f"The squares add up to {squares}.",
            f"divide by $MN = {squares / of_population}$;",
            f"the calculator divided by {squares / of_sample}.",
        ],
    ]


def color():
    before, new_v = (100, 50, 20), 200
    v = max(before)
    lut = np.arange(256)
    lut[v] = new_v
    after = recolor([[before]], "hsv", [Transform(lut)])[0, 0].tolist()
    # Scaled without rounding, a colour keeps its hue.
    exact = [Fraction(new_v, v) * channel for channel in before]
    assert after == exact
    shift = colorsys.rgb_to_hsv(*exact)[0] - colorsys.rgb_to_hsv(*map(Fraction, before))[0]
    return [
        [],
        [
            f"sends V = {v} to {new_v}.",
            f"the colour ({row(before)}) become? ({row(after)}).",
            f"scaled by {new_v}/{v},",
        ],
        [f"not exactly {float(shift):g}?"],
    ]


PHRASES = {
    "Histograms": histograms,
    "Equalization": equalization,
    "Matching": matching,
    "Continuous": continuous,
    "Local": local,
    "Statistics": local_statistics,
    "Color": color,
}


# The practice page's are checked beside its other tests.
@pytest.mark.parametrize("page", [page for page in QUESTIONS if page != "Practice"])
def test_every_number_in_the_text_is_worked_out(page):
    assert_page_says(page, PHRASES[page]())


def test_every_lesson_ends_with_two_or_three():
    assert all(len(QUESTIONS[name]) in (2, 3) for name in LESSONS)


def test_equalizing_twice_changes_nothing():
    for counts in np.random.default_rng(0).integers(0, 9, (200, 11)):
        once = hl.equalize(hl.Histogram(counts)).output
        assert hl.equalize(once).output.pdf == once.pdf
