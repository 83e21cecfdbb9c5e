"""Questions belong to a view, and the board shows those of the view in sight."""

import pytest

from histlab.topics.catalog import LESSONS, TOPICS
from tests.topics.running import run

TOOLS = [("Practice", "worksheets"), ("Practice", "find"), ("Practice", "mark")]


@pytest.mark.parametrize("topic", LESSONS, ids=lambda topic: topic.name)
def test_every_view_but_a_tool_has_two_or_three(topic):
    for name, view in topic.views.items():
        assert len(view.questions) in ((0,) if (topic.name, name) in TOOLS else (2, 3))


def test_no_question_or_answer_is_shared():
    views = [view for topic in LESSONS for view in topic.views.values()]
    texts = [text for view in views for pair in view.questions for text in pair]
    assert len(set(texts)) == len(texts)


def shown_under(page, view, settings=None):
    """The paragraphs that the board is sent as a view's questions."""
    reply = run(page, view, settings).reply
    return [text for k in reply["places"]["questions"] for text in reply["parts"][k]["paragraphs"]]


@pytest.mark.parametrize(
    ("page", "view"), [("Histograms", "shuffle"), ("Histograms", "otsu"), ("Practice", "exercises")]
)
def test_a_view_shows_its_own(page, view):
    heading, *shown = shown_under(page, view)
    assert "Try this" in heading
    for paragraph, (question, _) in zip(shown, TOPICS[page].views[view].questions, strict=True):
        assert question in paragraph


@pytest.mark.parametrize(("page", "view"), TOOLS)
def test_a_tool_shows_no_heading(page, view):
    assert shown_under(page, view) == []


def test_none_are_shown_under_an_error():
    assert shown_under("Matching", "steps", {"target.typed": "0 0 0"}) == []
