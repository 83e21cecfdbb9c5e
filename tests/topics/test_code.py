"""The Code button: each snippet is run, and must give what its page shows."""

from fractions import Fraction

import numpy as np
import pytest

from histlab import Histogram, read_image
from histlab.lesson.conventions import Convention
from histlab.lesson.snippets.program import functions
from histlab.maths.pixels import Picture
from tests.maths import literal
from tests.maths.by_formula import RULES
from tests.topics.running import run

random = np.random.default_rng(2)
PICTURES = {
    "typed": Picture(random.integers(0, 8, (5, 5), np.uint8), 8),
    "8-bit": Picture(random.triangular(0, 10, 256, (30, 20, 3)).astype(np.uint8), 256),
    "255 levels": Picture(random.integers(0, 255, (20, 20, 3), np.uint8), 255),
    "12-bit": Picture(random.triangular(0, 90, 4096, (20, 20, 3)).astype(np.uint16), 4096),
}
INVERSES = [
    {"inverse": inverse, "rounded": rounded}
    for inverse in ("nearest", "nearest_up", "ceiling", "floor")
    for rounded in (True, False)
] + [{"inverse": "single"}, {"inverse": "group"}]
MATCHING_RULES = [
    {"rule": rule, "rounded": rounded} for rule in RULES[1:] for rounded in (True, False)
]
OUTPUTS = [
    {"output": "largest"},
    {"output": "used", "rule": "cdf_min"},
    {"output": "range", "output.low": 3, "output.high": 5000, "rule": "round_minus_one"},
]
BORDERS = [{"border": border} for border in literal.BORDERS]
TILINGS = [
    {},
    {"clahe.tiles": 2, "clahe.clip": 35.5, "clahe.blends": False},
    {"clahe.tiles": 5, "clahe.clips": False},
]
CURVES = ("power", "negative", "log", "inverse_log", "stretch", "piecewise")
CASES = [
    *(("Equalization", "steps", {"rule": rule}) for rule in RULES),
    *(("Equalization", "steps", {"rule": r, "decimals": 2, "output_levels": 5}) for r in RULES),
    *(("Equalization", "steps", options) for options in OUTPUTS),
    ("Equalization", "exact", {}),
    *(("Matching", "steps", options) for options in INVERSES),
    *(("Matching", "steps", options | {"decimals": 2, "target": "typed"}) for options in INVERSES),
    ("Matching", "steps", {"exact": True, "target": "picture"}),
    *(("Histograms", "point", {"curve": curve}) for curve in CURVES),
    *(("Histograms", "point", {"curve": curve, "truncate": True}) for curve in CURVES),
    ("Histograms", "point", {"gamma": 1.0, "truncate": True}),
    ("Histograms", "stretch", {"stretch.clip": 12.3, "truncate": True}),
    *(("Histograms", "point", {"curve": curve}) for curve in ("threshold", "slice", "bit_plane")),
    ("Histograms", "point", {"curve": "slice", "slice.keep": False}),
    ("Histograms", "stretch", {}),
    ("Histograms", "stretch", {"stretch.clip": 12.3, "stretch.a.8": 2, "stretch.b.8": 300}),
    ("Histograms", "otsu", {}),
    *(
        ("Histograms", view, {"curve": "bit_plane", "region": True, "leave_out": 3})
        for view in ("point", "stretch", "otsu")
    ),
    *(("Local", "equalize", border | {"window.rectangular": True}) for border in BORDERS),
    ("Local", "equalize", {"window": 13, "border": "reflect"}),
    ("Local", "specify", {"border": "keep"}),
    ("Local", "specify", {"border": "keep", "inverse": "group"}),
    *(("Local", "clahe", options) for options in TILINGS),
    *(("Local", "specify", options) for options in INVERSES),
    *(("Statistics", "enhance", b | {"k0": 1.0, "k1k2": [0.3, 1.0], "gain": 1.5}) for b in BORDERS),
]


# In the quick run, each case meets every other picture.
@pytest.mark.parametrize(
    ("page", "view", "settings", "name"),
    [
        pytest.param(*case, name, marks=[pytest.mark.slow] * ((k + n) % 2))
        for k, case in enumerate(CASES)
        for n, name in enumerate(PICTURES)
    ],
    ids=str,
)
def test_the_code_makes_the_same_picture(run_code, page, view, settings, name):
    shown = run(page, view, settings, PICTURES[name])
    assert np.array_equal(run_code(shown)["result"], shown.download())


@pytest.mark.parametrize("decimals", [None, 2])
@pytest.mark.parametrize("rule", RULES)
def test_floats_never_tip_a_level_that_is_exactly_on_a_boundary(rule, decimals):
    course, names = Convention(rule, decimals), {"np": np, "Fraction": Fraction}
    exec("\n".join(functions(course).values()), names)
    for L in (8, 11, 26, 46, 50, 256):
        for total in (14, 22, 49, 98, 200, 510):  # Their shares are often on one, and not binary.
            counts = random.multinomial(total, np.ones(L) / L)
            table = names["equalization_table"](counts)
            assert table.tolist() == course.equalize(Histogram(counts)).lut.tolist()


def test_the_clahe_code_knows_a_16_bit_copy(run_code):
    dark = random.integers(0, 60, (40, 40), np.uint16)
    shown = run("Local", "clahe", upload=Picture(dark * 257, 65_536))
    assert np.array_equal(run_code(shown)["result"], shown.download())


@pytest.mark.parametrize("options", MATCHING_RULES, ids=str)
def test_the_code_follows_the_courses_rule_in_matching_and_in_windows(run_code, options):
    pixels = PICTURES["typed"].pixels.copy()
    pixels[:2, :2] = 3  # A window with one level.
    for page, view in (("Matching", "steps"), ("Local", "specify"), ("Local", "equalize")):
        shown = run(page, view, options, Picture(pixels, 8))
        assert np.array_equal(run_code(shown)["result"], shown.download()), view


@pytest.mark.parametrize("values", [[0.1, 0.15, 0.25, 0.5], [10**25, 3, 10**24], [0, 5, 0]])
@pytest.mark.parametrize("rule", RULES)
def test_the_code_makes_the_same_table_from_a_histogram(run_code, values, rule):
    shown = run("Equalization", None, {"rule": rule}, Histogram(values))
    assert run_code(shown)["table"].tolist() == shown.column("s_k")


@pytest.mark.parametrize("values", [[0.1, 0.15, 0.25, 0.5], [10**25, 3, 10**25], [0, 5, 0]])
@pytest.mark.parametrize("view", ["stretch", "otsu"])
def test_the_code_stretches_and_splits_a_histogram(run_code, values, view):
    shown = run("Histograms", view, {"stretch.clip": 10}, Histogram(values))
    assert run_code(shown)["table"].tolist() == shown.column("s_k")


def test_the_code_keeps_a_flat_stretch_within_its_range(run_code):
    shown = run("Histograms", "stretch", {"stretch.b.4": 1}, Histogram([0, 0, 5, 0]))
    assert run_code(shown)["table"].tolist() == shown.column("s_k") == [0, 1, 1, 1]


@pytest.mark.parametrize(
    "course", [{"rule": "floor", "decimals": 2}, {"truncate": True}, *OUTPUTS], ids=str
)
def test_the_code_stretches_beside_equalizing(run_code, course):
    shown = run("Equalization", "stretch", course | {"stretch.clip": 5}, PICTURES["8-bit"])
    found = run_code(shown)
    for name in ("Stretched", "Equalized"):
        assert np.array_equal(found[name.lower()], shown.download(name))


@pytest.mark.parametrize("name", ["8-bit", "12-bit"])
@pytest.mark.parametrize("space", ["HSV", "YCrCb", "Lab"])
def test_the_colour_code(run_code, name, space):
    shown = run("Color", None, {"color.space": space.lower()}, PICTURES[name])
    run_code(shown)
    for method in ("RGB", space):
        assert np.array_equal(read_image(f"{method.lower()}.png").pixels, shown.download(method))


@pytest.mark.parametrize("course", [{}, {"rule": "cdf_min"}, {"inverse": "group"}], ids=str)
@pytest.mark.parametrize("space", ["rgb", "hsv"])
def test_the_colour_matching_code(run_code, space, course):
    shown = run("Color", "match", {"color.match": space} | course, PICTURES["8-bit"])
    assert np.array_equal(run_code(shown)[space], shown.download())


def test_the_code_for_histograms_and_statistics(run_code):
    binned = run("Histograms", settings={"bins": 10})
    assert run_code(binned)["counts"].tolist() == binned.column("pixels")
    moments = run_code(run("Statistics", "moments"))
    assert [moments[name] for name in ("mean", "variance", "moment")] == [2.5, 8.75, 18.75]


@pytest.mark.parametrize("border", ["shrink", "symmetric", "keep"])
def test_the_code_for_local_maps(run_code, border):
    maps = run("Statistics", "maps", {"border": border, "window": 5}, PICTURES["8-bit"])
    found = run_code(maps)
    for name, panel in zip(("mean", "sigma"), maps.lesson.result[0].panels[1:], strict=True):
        assert np.allclose(found[name], panel.every(1))


@pytest.mark.parametrize("target", ["square", "triangle", "hump"])
def test_the_continuous_code(run_code, target):
    shown = run("Continuous", "match", {"density.z": target})
    found = run_code(shown)
    assert np.allclose([found["s"], found["z"]], [shown.column("s"), shown.column("z")], atol=1e-5)
