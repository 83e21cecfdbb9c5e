"""Typed numbers on a page: what is read, the other readings, and what a link keeps."""

import re

import pytest

from histlab.lesson.pickers.typed import as_readable
from histlab.maths.errors import InputError
from tests.support import TEXTBOOK
from tests.topics.running import run

EIGHT_COUNTS = " ".join(map(str, TEXTBOOK))


def changed(shown, changes, page="Equalization"):
    """The page after the user has changed these settings in the same tab."""
    owners = {f"{key}@input": shown.settings.owners.get(key) for key in changes}
    return run(page, settings=shown.settings.values | changes | owners)


def typed(text):
    return changed(run("Equalization", settings={"source": "typed"}), {"typed": text})


def option(shown, words):
    return next(it["value"] for it in shown.control("Read as")["options"] if words in it["text"])


def numbers(shown):
    source = shown.source
    return (source.histogram.counts if source.grey is None else source.grey).tolist()


def previewed(shown):
    rows = re.findall("<tr>(.*?)</tr>", shown.messages)
    return [" ".join(re.findall(">([^<]+)<", row)) for row in rows]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (EIGHT_COUNTS, TEXTBOOK),
        ("0 1 2\n5 9 4", [5, 9, 4]),
        ("1 5\n3 9\n2 4", [[1, 5], [3, 9], [2, 4]]),
        ("0 5\n2 9\n3 4", [5, 0, 9, 4]),
        ("level count\n1 5\n3 9", [0, 5, 0, 9]),
        ("0 1\n2 3", [[0, 1], [2, 3]]),
        ("Grey image\n1 2\n3 4", [[1, 2], [3, 4]]),
        (
            "Question 2: find the histogram\n3 4 0 4\n2 1 0 2\n7 0 5 6",
            [[3, 4, 0, 4], [2, 1, 0, 2], [7, 0, 5, 6]],
        ),
        ("1 2 3\n4 5 6", [[1, 2, 3], [4, 5, 6]]),
        ("0 1 2\n1 2 3\n2 3 4\n3 4 5", [[0, 1, 2], [1, 2, 3], [2, 3, 4], [3, 4, 5]]),
    ],
)
def test_nobody_chooses_the_kind_first(text, expected):
    assert numbers(typed(text)) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0 1 2\n2 3 1\n1 2.5 0", "2.5 in row 3"),
        ("7 7 0 1\n0 6 1 0\n7 1", "Row 3"),
        ("level count\n0 5\n1 9\n1 4", "given twice"),
    ],
)
def test_a_fault_is_that_of_the_likelier_kind(text, cause):
    assert cause in typed(text).source_note


def test_what_was_read_is_shown():
    assert previewed(typed("0 5\n2 9\n3 4")) == ["Level 0 1 2 3", "Count 5 0 9 4"]
    assert previewed(typed("0.25 0.75")) == ["Level 0 1", "Probability 0.25 0.75"]
    assert previewed(typed("level n\n3 5\n200 9")) == ["Level 3 200", "Count 5 9"]
    assert previewed(typed("[7 7; 0 6]")) == ["7 7", "0 6"]


def test_one_click_takes_other_columns_and_the_link_keeps_them():
    shown = typed("r,n,after\n0,5,1\n1,9,3\n2,4,7")
    shown = changed(shown, {"typed.reading": option(shown, "after")})
    assert numbers(shown) == numbers(run("Equalization", settings=shown.link)) == [1, 3, 7]


def test_the_heading_that_pandas_saves_is_one_click_away():
    shown = typed("0,1,2\n7,7,0\n0,6,1\n7,1,0")
    assert shown.control("Read as")["kind"] == "radios"
    shown = changed(shown, {"typed.reading": option(shown, "without the top row")})
    assert numbers(shown) == [[7, 7, 0], [0, 6, 1], [7, 1, 0]]


def test_a_choice_outlasts_an_edit_but_not_other_numbers():
    shown = typed("5 1 4")
    shown = changed(shown, {"typed.reading": option(shown, "Picture")})
    assert numbers(changed(shown, {"typed": "5 1 7"})) == [[5, 1, 7]]
    assert numbers(changed(shown, {"typed": "0 5\n1 9\n2 4"})) == [5, 9, 4]


@pytest.mark.parametrize(
    ("link", "expected", "levels"),
    [
        ({"typed": EIGHT_COUNTS, "typed.kind": "matrix"}, [TEXTBOOK], 1024),
        ({"typed": "0 1\n2 3", "typed.kind": "histogram", "L.matrix": 8}, [2, 3], 2),
        ({"typed": "5 9", "typed.kind": "histogram", "L.histogram": 3}, [5, 9, 0], 3),
        ({"typed.kind": "histogram"}, TEXTBOOK, 8),
        ({"typed": "0 1 1 3"}, [[0, 1, 1, 3]], 4),
        ({"typed": "0 1 2\n5 7 4"}, [[0, 1, 2], [5, 7, 4]], 8),
        ({"typed": "0 300", "L.matrix": 1000}, [[0, 300]], 1000),
        ({"typed": EIGHT_COUNTS}, TEXTBOOK, 8),
    ],
)
def test_links_that_name_no_reading(link, expected, levels):
    shown = run("Equalization", settings={"source": "typed"} | link)
    assert (numbers(shown), shown.source.levels) == (expected, levels)
    assert numbers(run("Equalization", settings=shown.link)) == expected


def test_a_dropped_file_is_read_afresh_or_refused():
    shown = run(
        "Equalization", settings={"source": "typed", "typed": "1 2", "typed.kind": "matrix"}
    )
    assert numbers(changed(shown, as_readable("5 9", {}))) == [5, 9]
    with pytest.raises(InputError, match="No numbers"):
        as_readable("only words", {})


def test_a_target_has_other_readings_too():
    shown = run("Matching", settings={"target.typed": "0\n0\n0\n0\n3\n4\n6\n4\n3"})
    assert "Target of 9 levels" in shown.messages
    shown = changed(shown, {"target.typed.reading": option(shown, "8 values")}, "Matching")
    assert "Target of 8 levels" in run("Matching", settings=shown.link).messages
