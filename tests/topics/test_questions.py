"""Questions belong to a view, and the board shows those of the view in sight."""

import ast
import json
import struct

import pytest
from histlab.topics.questions import QUESTIONS

from histlab.topics.catalog import LESSONS
from histlab.ui import board
from histlab.ui.frame import page_file
from tests.support import ROOT
from tests.topics.running import run

TOOLS = [("Practice", "worksheets"), ("Practice", "find"), ("Practice", "mark")]


def views_of(page):
    """Read from the page's text, since importing a page runs it."""
    for node in ast.parse((ROOT / page_file(page)).read_text(encoding="utf-8")).body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "VIEWS":
            return list(ast.literal_eval(node.value))
    raise AssertionError(f"{page} has no VIEWS.")


@pytest.mark.parametrize("page", LESSONS)
def test_every_view_but_a_tool_has_two_or_three(page):
    assert list(QUESTIONS[page]) == views_of(page)
    for view, pairs in QUESTIONS[page].items():
        assert len(pairs) in ((0,) if (page, view) in TOOLS else (2, 3))


def test_no_question_or_answer_is_shared():
    pairs = [pair for views in QUESTIONS.values() for pairs in views.values() for pair in pairs]
    texts = [text for pair in pairs for text in pair]
    assert len(set(texts)) == len(texts)


@pytest.fixture
def shown_under(monkeypatch):
    """The paragraphs that the board is sent as a view's questions."""
    sent = {}
    monkeypatch.setattr(board, "mount", lambda name, data, *_: sent.update({name: data}))

    def paragraphs(page, view, settings=None):
        run(page, view, settings)
        (length,) = struct.unpack_from("<I", sent["board"])
        reply = json.loads(sent["board"][4 : 4 + length])
        return [text for k in reply["questions"] for text in reply["parts"][k]["paragraphs"]]

    return paragraphs


@pytest.mark.parametrize(
    ("page", "view"), [("Histograms", "shuffle"), ("Histograms", "otsu"), ("Practice", "exercises")]
)
def test_a_view_shows_its_own(shown_under, page, view):
    heading, *shown = shown_under(page, view)
    assert "Try this" in heading
    for paragraph, (question, _) in zip(shown, QUESTIONS[page][view], strict=True):
        assert question in paragraph


@pytest.mark.parametrize(("page", "view"), TOOLS)
def test_a_tool_shows_no_heading(shown_under, page, view):
    assert shown_under(page, view) == []


def test_none_are_shown_under_an_error(shown_under):
    assert shown_under("Matching", "steps", {"target.typed": "0 0 0"}) == []
