"""What every view owes a beginner: a purpose, and words for its symbols, headers and axes."""

import json
import re

import pytest

from histlab import Histogram
from histlab.lesson.blocks import Chart, Choice, Question
from histlab.lesson.charts.figure import figure_spec
from histlab.lesson.charts.levels import cdf
from histlab.lesson.symbols import SYMBOLS, symbols_in
from histlab.lesson.tables import Table
from histlab.topics.catalog import LESSONS, PAGES, TOPICS
from tests.pairs import pairs
from tests.topics.running import EVERY_VIEW, blocks_of, run
from tests.topics.test_arithmetic import FACTORS

# What a student who knows the topic would answer.
RIGHT = {
    "Histograms": ["C", "It stays the same", "Make it darker"],
    "Equalization": ["B", "It moves the whole bar", "Nothing changes"],
    "Matching": ["A lighter cat", "Nothing", "2"],
    "Continuous": ["At the light levels", "A flat line", "The one with 64 levels"],
    "Local": ["The left one", "It shows strong noise", "The result gets more like the input"],
    "Statistics": ["B", "Only the mean", "On the edge between them"],
    "Color": ["C", "Only the brightness", "It mostly goes away"],
}
SPACES = [[{"color.space": it, "color.match": it} for it in ("hsv", "ycrcb", "lab")]]


def lessons_of(page, view):
    """The view's lesson, under each setting that changes its formulas or its tables."""
    for chosen in pairs([{}, {"example": "4x4"}], *(FACTORS.get((page, view)) or SPACES)):
        yield run(page, view, {k: v for each in chosen for k, v in each.items()}).lesson


@pytest.mark.parametrize(("page", "view"), EVERY_VIEW)
def test_every_symbol_and_header_has_words(page, view):
    unexplained, bare = set(), set()
    for lesson in lessons_of(page, view):
        meanings = SYMBOLS | dict(lesson.symbols)
        for step in lesson.steps:
            unexplained |= set(symbols_in(step.formula or step.worked, meanings)) - set(meanings)
        for table in (block for block in blocks_of(lesson) if isinstance(block, Table)):
            headers = (f"{it.in_words} {re.sub('_{.*?}', '', it.symbol)}" for it in table.columns)
            bare |= {header for header in headers if not re.search("[A-Za-z]{3,}", header)}
    assert (unexplained, bare) == (set(), set())


def test_a_symbol_is_explained_once_at_its_first_step():
    said = [step.symbols for step in run("Equalization").lesson.steps]
    for words, step in (
        ("height $M$", 0),
        ("probability density", 1),
        ("$L$ means", 3),
    ):
        assert [words in it for it in said] == [k == step for k in range(len(said))]


@pytest.mark.parametrize("topic", PAGES, ids=lambda topic: topic.name)
def test_every_view_says_its_purpose_and_spells_colour_one_way(topic):
    for name, view in topic.views.items():
        assert view.purpose.endswith(".") or topic.is_guided
        reply = run(topic.name, name).reply
        shown = [reply["title"], reply["lesson"]["steps"]] + [
            [part.get(key) for key in ("label", "paragraphs", "caption", "titles", "panels")]
            + [option["text"] for option in part.get("options", [])]
            for part in reply["parts"]
        ]
        assert not re.search(r"\b(color|gray)\b(?![:{])", json.dumps(shown), re.I)


@pytest.mark.parametrize("page", RIGHT)
def test_each_question_has_the_right_answer_an_example_and_a_reason_for_each_choice(page):
    asked = TOPICS[page].questions()
    assert [next(c.text for c in it.choices if c.is_right) for it in asked] == RIGHT[page]
    for question in asked:
        assert question.example
        assert len({choice.why for choice in question.choices}) == len(question.choices)


def test_a_question_with_two_right_choices_is_refused():
    with pytest.raises(ValueError, match="exactly one"):
        Question("q", "?", [], [Choice("a", True, ""), Choice("b", True, "")])


def test_the_lessons_lead_from_start_to_practice():
    names = ["Start", *(topic.name for topic in LESSONS)]
    assert [TOPICS[name].next_page for name in names] == [*names[1:], ""]
    parts = run("Histograms", "otsu").reply["parts"]
    link = next(part for part in parts if part.get("label") == "Do an easy exercise")
    assert "Otsu" in run("Practice", settings=link["changes"]).described["Topic"]


def test_a_cdf_has_the_line_that_a_flat_histogram_follows():
    steps, flat = cdf(Histogram([5] * 4), "r", "").traces
    assert (flat["x"], flat["y"]) == ([0, 3], [0.25, 1])
    assert steps["y"] == [0.25, 0.5, 0.75, 1]


def test_each_axis_of_levels_has_a_strip():
    chart = next(it for it in blocks_of(run("Equalization").lesson) if isinstance(it, Chart))
    strips = figure_spec(chart.plots, 3, 200, 900)["layout"]["images"]
    assert [(it["xref"], it["yref"]) for it in strips] == [
        ("x", "y domain"),
        ("x2", "y2 domain"),
        ("x2 domain", "y2"),
        ("x3", "y3 domain"),
    ]


def test_the_density_menu_does_not_name_a_students_own_formula():
    assert run("Continuous").described["Input density"] == "Rising ramp"
    typed = run("Continuous", settings={"density.r.rising": "r^3"})
    assert typed.described["Input density"].startswith("Your own formula")
