"""An answer that a program saved is read in the way that fits the problem."""

import json

import pandas as pd
import pytest

import histlab as hl
from histlab.checking.review import review
from histlab.checking.tasks import Task
from histlab.io.typed.rows import read_rows
from histlab.lesson.source import Source
from tests.support import SHARED, TEXTBOOK, needs_shared

TABLE = [1, 3, 5, 6, 6, 7, 7, 7]
# 7 × the CDF of these nine pixels is 2.3, 4.7 and 7.
PIXELS, EQUALIZED = "0 1 2\n2 1 0\n1 0 2", [[2, 5, 7], [7, 5, 2], [5, 2, 7]]


def reviewed(problem, text):
    return review(Task("equalize", Source.of("", problem)), read_rows(text))


@pytest.mark.parametrize(("last", "standing"), [(7, "right"), (2, "wrong")])
@pytest.mark.parametrize("options", [{}, {"index": False}, {"header": False}])
def test_what_pandas_saves(options, last, standing):
    table = [*TABLE[:-1], last]
    for saved in (pd.Series(table), pd.DataFrame(enumerate(table))):
        assert reviewed(hl.Histogram(TEXTBOOK), saved.to_csv(**options)).standing == standing
    assert reviewed(hl.Histogram(TEXTBOOK), pd.DataFrame([table]).to_csv()).standing == standing
    result = pd.DataFrame([*EQUALIZED[:2], [5, 2, last]])
    assert reviewed(hl.read_matrix(PIXELS, 8), result.to_csv(**options)).standing == standing


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("0\n1\n3\n5\n6\n6\n7\n7\n7", "left out the top row"),
        ("1 3 5 6 6 7 7 7\n0 1 2 3 4 5 6 7", "from your second row"),
        ("0 1 2 3 4 5 6 7 1 3 5 6 6 7 7 7", "the first half"),
    ],
)
def test_another_reading_is_named(text, note):
    found = reviewed(hl.Histogram(TEXTBOOK), text)
    assert found.standing == "right"
    assert note in found.message


@needs_shared
def test_the_public_answers():
    cases = json.loads((SHARED / "cases" / "readings.json").read_text(encoding="utf-8"))
    for text in cases["right_answers_to_the_textbook_example"]:
        assert reviewed(hl.Histogram(TEXTBOOK), text).standing == "right", text
