from fractions import Fraction
from itertools import product

import pytest

import histlab as hl
from histlab.checking.tables.find_convention import find_conventions
from histlab.io.typed.rows import read_rows
from histlab.lesson.conventions import Convention
from histlab.lesson.source import Source
from tests.exercises.by_hand import histograms
from tests.maths import by_formula
from tests.support import TEXTBOOK, TEXTBOOK_TARGET


def find(problem, answer, target=None, course=None):
    data = hl.read_matrix(problem, 8) if isinstance(problem, str) else hl.Histogram(problem)
    rows = read_rows(answer) if isinstance(answer, str) else [list(map(Fraction, answer))]
    wanted = target and hl.Histogram(target)
    found = find_conventions(Source.of("", data), wanted, rows, course or Convention())
    return [each.convention for each in found]


@pytest.mark.parametrize(
    ("problem", "answer", "target", "first"),
    [
        (TEXTBOOK, "1 3 5 6 6 7 7 7", None, Convention()),
        (TEXTBOOK, "1 3 4 5 6 7 7 7", None, Convention("round_minus_one")),
        (
            TEXTBOOK,
            "1/7 3/7 4/7 5/7 6/7 6/7 6/7 1",
            None,
            Convention("floor", notation="fractions"),
        ),
        (TEXTBOOK, ".19 .44 .65 .81 .89 .95 .98 1", None, Convention(notation="unit")),
        (TEXTBOOK, "5 9 13 16 18 19 20 20", None, Convention(output_range=(1, 20))),
        ([0, 0, 3, 4, 1, 2, 0, 0], "0 0 2 4 4 5 5 5", None, Convention(output_range="largest")),
        ([0, 0, 3, 4, 1, 2, 0, 0], "2 2 3 4 4 5 5 5", None, Convention(output_range="used")),
        ("0 0 1; 1 2 7", "2 2 4; 4 5 7", None, Convention("floor")),
        (TEXTBOOK, "3 5 5 6 6 7 7 7", TEXTBOOK_TARGET, Convention(inverse="ceiling")),
    ],
)
def test_the_simplest_convention_comes_first(problem, answer, target, first):
    assert find(problem, answer, target)[0] == first


def test_any_combination_is_found_and_all_that_are_listed_give_the_answer():
    counts, target = histograms(2, 16)
    for rule, inverse in product(by_formula.RULES, by_formula.INVERSES[::2]):
        answer = by_formula.matched(counts, target, inverse, decimals=2, rule=rule)
        found = find(counts, answer, target)
        assert found
        for each in found:
            options = each.inverse, each.rounded, each.decimals, each.rule
            assert by_formula.matched(counts, target, *options) == answer


def test_options_that_make_no_difference_are_not_listed():
    found = find(TEXTBOOK, "1 3 4 5 6 6 6 7")
    assert Convention("floor") in found
    assert Convention("floor", 2) not in found


def test_what_the_example_cannot_show_is_kept():
    course = Convention(inverse="group")
    assert find(TEXTBOOK, "1 3 4 5 6 6 6 7", None, course)[0] == Convention(
        "floor", inverse="group"
    )


@pytest.mark.parametrize(
    ("problem", "answer", "said"),
    [
        (TEXTBOOK, "2 4 5 6 7 8 8 8", "No convention .* L instead of L − 1"),
        (TEXTBOOK, "1 2 3", "each of the 8 levels"),
        ("0 0; 1 2", "3 4; 5 7", "Level 0 becomes 3 in one place and 4 in another"),
    ],
)
def test_what_no_convention_gives(problem, answer, said):
    with pytest.raises(hl.InputError, match=said):
        find(problem, answer)
