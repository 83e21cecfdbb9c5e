"""The arithmetic that the lessons print is true, as a student with a calculator would find."""

import re
from fractions import Fraction

import numpy as np
import pytest

from histlab import Histogram
from histlab.lesson.blocks import Formula, Text
from histlab.maths.pixels import Picture
from tests.maths import literal
from tests.maths.by_formula import RULES
from tests.pairs import pairs
from tests.topics.arithmetic import check
from tests.topics.running import EVERY_VIEW, blocks_of, run

random = np.random.default_rng(19)
INPUTS = [
    None,  # The view's own example.
    Picture(random.integers(0, 8, (5, 7, 3), np.uint8), 8),
    Picture(random.triangular(0, 40, 256, (23, 31, 3)).astype(np.uint8), 256),
    Picture(random.integers(300, 900, (9, 13, 3), np.uint16), 1024),
    Histogram([0.125, 0, 0.335, 0.215, 0.325, 0]),
    Histogram([Fraction(n, 70_001) for n in (9_000, 1, 31_000, 30_000)]),
]
# Where the traced level and pixel lie, from the first to the last. None leaves the default.
PLACES = [None, 0, 0.4, 1]
CONVENTIONS = [
    [{"rule": rule} for rule in RULES],
    [{"decimals": 0, "decimals.textbook": 0}, {"decimals": 1}, {"decimals": 2}],
    [{"notation": notation} for notation in ("levels", "fractions", "unit")],
]
OUTPUTS = [{}, {"output_levels": 3}, {"output": "used"}, {"output": "range", "output.low": 2}]
MATCHING = [
    [{"inverse": it} for it in ("nearest", "nearest_up", "ceiling", "floor", "single", "group")],
    [{"rounded": True}, {"rounded": False}],
]
TARGETS = [{"target": "typed"}, {"target": "typed", "exact": True}] + [
    {"target": "shape", "target.shape": it} for it in ("bell", "two_bells", "erlang", "rayleigh")
]
WINDOWS = [{"border": it, "window": 3 + k % 2 * 2} for k, it in enumerate(literal.BORDERS)]
CLIPS = [{}, {"stretch.clip": 12.5}, {"stretch.clip": 1.0, "stretch.a.8": 2, "stretch.b.8": 30}]
CURVES = [{"gamma": 0.37}, {"gamma": 2.0}, {"gamma": 20.0}] + [
    {"curve": it}
    for it in ("negative", "log", "inverse_log", "stretch", "threshold", "slice", "bit_plane")
]
CURVES += [{"curve": "piecewise"}, {"curve": "piecewise", "points.8": "0 1/3\n2 6.25\n7 2/3"}]
TRUNCATE = [{}, {"truncate": True}]
TILINGS = [{}, {"clahe.tiles": 3, "clahe.clip": 7.5}, {"clahe.clips": False, "clahe.blends": False}]
# The settings that each view's arithmetic depends on.
FACTORS = {
    ("Histograms", "histogram"): [[{}, {"bins": 3}]],
    ("Histograms", "point"): [CURVES, TRUNCATE],
    ("Histograms", "stretch"): [CLIPS, TRUNCATE],
    ("Histograms", "otsu"): [],
    ("Equalization", "steps"): [*CONVENTIONS, OUTPUTS],
    ("Equalization", "stretch"): [*CONVENTIONS, OUTPUTS, CLIPS, TRUNCATE],
    ("Equalization", "exact"): [OUTPUTS[:2]],
    ("Matching", "steps"): [*CONVENTIONS, *MATCHING, TARGETS],
    ("Matching", "moon"): [CONVENTIONS[2], *MATCHING],
    ("Local", "equalize"): [CONVENTIONS[0], WINDOWS],
    ("Local", "specify"): [CONVENTIONS[0], *MATCHING, WINDOWS],
    ("Local", "clahe"): [TILINGS],
    ("Statistics", "enhance"): [WINDOWS, [{}, {"k0": 2.0, "k1k2": [0.0, 2.0], "gain": 1.5}]],
    ("Statistics", "moments"): [[{"order": order} for order in (1, 3, 12)]],
    ("Statistics", "maps"): [WINDOWS],
    ("Color", "channels"): [CONVENTIONS[0], [{}, {"color.channel": 3}]],
}
# These print no relation between two numbers. The last four have tests of their own below.
WITHOUT_ARITHMETIC = [
    *(("Histograms", view) for view in ("shuffle", "looks")),
    *(("Equalization", view) for view in ("pdf", "contrasts", "libraries")),
    *(("Continuous", view) for view in ("sampled", "equalize", "match")),
    *(("Color", view) for view in ("hue", "match")),
]


def formulas_in(*prose):
    return [latex for text in prose for latex in re.findall(r"\$([^$]+)\$", text)]


def with_target(latex, table):
    """Exact specification writes p_z(z_q) as a symbol, and leaves its value to the table."""

    def value(found):
        return f"({table.only('specified').columns[0].values[int(found[1])]})"

    return re.sub(r"p_z\(z_\{(\d+)\}\)", value, latex)


def printed(lesson):
    blocks = blocks_of(lesson)
    prose = [step.why for step in lesson.steps] + [b.prose for b in blocks if isinstance(b, Text)]
    formulas = [block.latex for block in blocks if isinstance(block, Formula)]
    return [
        *(with_target(step.worked, lesson.table) for step in lesson.steps),
        *formulas,
        *formulas_in(*prose),
    ]


def traced(data, place):
    if place is None:
        return {}
    levels, (rows, columns) = data.levels if data else 8, (4, 4)
    if isinstance(data, Picture):
        rows, columns = data.pixels.shape[:2]
    level, y, x = (round(place * (count - 1)) for count in (levels, rows, columns))
    return {"level": level, f"range.{levels}": [level, level], "row": y + 1, "column": x + 1}


@pytest.mark.parametrize(("page", "view"), EVERY_VIEW)
def test_the_printed_arithmetic_is_true(page, view):
    count = 0
    for data, place, *chosen in pairs(INPUTS, PLACES, *FACTORS.get((page, view), [])):
        settings = traced(data, place) | {k: v for each in chosen for k, v in each.items()}
        count += sum(map(check, printed(run(page, view, settings, data).lesson)))
    assert (count == 0) == ((page, view) in WITHOUT_ARITHMETIC)


@pytest.mark.parametrize("view", ["equalize", "match"])
@pytest.mark.parametrize("L", [2, 10])
@pytest.mark.parametrize(
    ("typed", "density"),
    [
        ("x", lambda x, top: 2 * x / top**2),
        ("x^2 + 1", lambda x, top: (x**2 + 1) / (top**3 / 3 + top)),
        ("6x(L-1-x)/(L-1)^3", lambda x, top: 6 * x * (top - x) / top**3),
    ],
)
def test_a_continuous_derivation_is_true_at_a_point(view, L, typed, density):
    settings = {"density.r.rising": typed.replace("x", "r"), "density.L": L}
    lesson, top = run("Continuous", view, settings).lesson, Fraction(L - 1)
    known = {"L": top + 1, "r": top * 3 / 7, "z": top * 2 / 11}
    known |= {"p_r": lambda r: density(r, top), "p_z": lambda z: 3 * z**2 / top**3}
    lines = [step.worked for step in lesson.steps if "G^{-1}" not in step.worked]
    assert sum(check(line, known) for line in lines) >= 7


@pytest.mark.parametrize("view", ["compare", "hue", "match"])
@pytest.mark.parametrize("place", PLACES)
def test_a_colour_is_scaled_by_the_printed_change_in_v(view, place):
    settings = traced(INPUTS[2], place) | {"color.match": "hsv"}
    steps = run("Color", view, settings, INPUTS[2]).lesson.steps
    line = next(step.worked for step in steps if step.title.endswith("V alone"))
    v, new_v, *rgb = map(int, re.findall(r"\d+", line))
    assert v == max(rgb[:3])
    assert rgb[3:] == [literal.half_up(Fraction(channel * new_v, v)) for channel in rgb[:3]]


@pytest.mark.parametrize(
    "line",
    [
        r"P(2) = \frac{17}{36} + \frac{2}{36} \approx 0.4722",
        r"\frac{1}{3} = 0.33",
        r"\frac{2}{3} \approx 0.66",
        r"\operatorname{round}(2.5) = 2",
        r"4 \le 6 \le 5 \to s = 7",
        r"1 + 1 = x = 3",
        r"0.333\ldots \cdot 3 \approx 1.01",
        r"5 = {1\underline{1}1}_2",
        r"2 \oplus 2 = 4",
        r"2 + = 2",
    ],
)
def test_the_calculator_refuses_what_is_untrue_or_unreadable(line):
    with pytest.raises(AssertionError):
        check(line)
