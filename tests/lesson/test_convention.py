"""One convention, set once, holds on every page."""

import numpy as np
import pytest
from latex2mathml.converter import convert

from histlab import Histogram
from histlab.maths.pixels import Picture
from histlab.render.report import report
from tests.maths import by_formula, literal
from tests.support import FOUR_BY_FOUR, TEXTBOOK
from tests.topics.running import EVERY_VIEW, follow, run

SMALL = Picture(np.array(FOUR_BY_FOUR, np.uint8), 8)
COUNTS = np.bincount(SMALL.pixels.ravel()).tolist()
TARGET = [0, 0, 0, 3, 4, 6, 4, 3]
COURSES = [
    {"rule": "cdf_min_floor", "inverse": "group", "notation": "fractions", "output": "used"},
    {"rule": "midpoint", "rounded": False, "notation": "unit", "output": "range"},
    {"rule": "floor", "inverse": "single", "decimals": 1, "output_levels": 3},
    {"inverse": "nearest_up", "rounded": False, "notation": "unit"},
]


def label(shown):
    return shown.nav.parts[0]["label"]


def worked(shown):
    return {step.title: step.worked for step in shown.lesson.steps}


@pytest.mark.parametrize(("page", "view"), EVERY_VIEW)
def test_every_view_works_under_unusual_conventions_and_carries_them_in_its_link(page, view):
    for course in COURSES:
        shown = run(page, view, course, SMALL)
        assert not shown.error
        assert course.items() <= shown.link.items()
        for step in shown.lesson.steps:
            assert "<merror" not in convert(f"{step.formula} {step.worked} x")
    assert "higher G on a tie" in report(page, shown.lesson, shown.source, shown.described)


def test_the_convention_is_in_view_and_travels_in_a_link_from_any_page():
    assert label(run("Statistics")) == "Convention: textbook"
    assert label(run("Equalization")) == "Convention: textbook · p to 2 decimals"
    used = run("Histograms", settings={"rule": "floor", "inverse": "group"}).link
    opened = follow("Histograms", used)
    assert label(opened) == "Convention: truncate · group law"


@pytest.mark.parametrize("rule", by_formula.RULES[1:])
def test_the_rule_holds_on_each_lesson(rule):
    def local(centre, values):
        return by_formula.equalized([values.count(r) for r in range(8)], rule)[centre]

    course, s = {"rule": rule}, by_formula.equalized(COUNTS, rule)
    assert run("Equalization", None, course, SMALL).column("s_k") == s
    assert run("Matching", None, course, SMALL).column("z") == by_formula.matched(
        COUNTS, TARGET, rule=rule
    )
    by_window = literal.each_window(FOUR_BY_FOUR, 3, "shrink", local)
    assert run("Local", None, course, SMALL).download().tolist() == by_window
    rgb = Picture(np.dstack([SMALL.pixels, 7 - SMALL.pixels, SMALL.pixels.T]), 8)
    assert run("Color", None, course, rgb).column("new R") == s


@pytest.mark.parametrize(
    ("course", "ends"),
    [
        ({"output": "largest"}, (0, 5)),
        ({"output": "used"}, (2, 5)),
        ({"output": "range", "output.low": 1, "output.high": 20}, (1, 20)),
    ],
)
def test_output_ranges(course, ends):
    counts = [0, 0, 3, 4, 1, 2, 0, 0]
    shown = run("Equalization", None, course, Histogram(counts))
    assert shown.column("s_k") == by_formula.equalized(counts, output_range=ends)
    assert ("Add the lowest level" in worked(shown)) == (ends[0] > 0)


def test_tables_show_fractions_but_export_whole_levels():
    shown = run("Matching", settings={"notation": "fractions"})
    z = next(column for column in shown.lesson.table.columns if column.name == "z")
    assert z.cells(np.arange(8)) == ["3/7", "4/7", "5/7", "6/7", "6/7", "1", "1", "1"]
    assert shown.lesson.table.csv() == run("Matching").lesson.table.csv()


def test_t_can_be_left_between_0_and_1():
    shown = run("Equalization", settings={"notation": "unit", "level": 2})
    assert worked(shown)["Leave T between 0 and 1"] == "T(r_{2}) = 0.65"


def test_the_laws_have_their_own_steps():
    course = {"target": "typed", "target.typed": "0 0 0 .2 0 .6 0 .2", "level": 1}
    single = worked(run("Matching", settings=course | {"inverse": "single"}))
    assert "|0.44 - 0.20| = 0.24" in single["Give each r the closest z"]
    group = worked(run("Matching", settings=course | {"inverse": "group"}))
    assert group["Find where each group ends"].endswith(r"|0.81 - 0.80| = 0.01, \quad I(5) = 3")


def test_decimals_are_set_once_for_the_textbooks_example_too():
    assert run("Equalization", settings={"decimals": 3}).column("p_r(r_k)")[0] == 0.193
    menu = run("Equalization").control("Probabilities before summing")
    chosen = next(option for option in menu["options"] if option["value"] == 4)
    settings = {menu["key"]: 4} | chosen["also"]
    assert run("Equalization", settings=settings).column("p_r(r_k)")[0] == 0.1929
    assert run("Equalization", settings=settings | {"example": "4x4"}).link["decimals"] == 4


def test_a_found_rule_is_set_with_a_click():
    example = {"find.histogram.answer": "1 3 4 5 6 7 7 7"}
    settings = example | run("Practice", "find", example).control("Use this")["changes"]
    assert label(run("Practice", "find", settings)) == "Convention: round(L·CDF) − 1"
    then = run("Equalization", settings=settings, upload=Histogram(TEXTBOOK))
    assert then.column("s_k") == [1, 3, 4, 5, 6, 7, 7, 7]


def test_the_finder_names_the_field_that_it_cannot_read():
    assert "The target: " in run("Practice", "find", {"find.target": "none"}).messages
