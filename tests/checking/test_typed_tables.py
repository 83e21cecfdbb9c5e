"""Which of the typed rows is the answer."""

import pytest

import histlab as hl
from histlab.checking.tables.check import check_values
from histlab.checking.tables.typed_tables import typed_table
from histlab.io.typed.rows import read_rows
from tests.support import TEXTBOOK, TEXTBOOK_TARGET

R, N = "r 0 1 2 3 4 5 6 7", "n 790 1023 850 656 329 245 122 81"
P, C = "p .19 .25 .21 .16 .08 .06 .03 .02", "c .19 .44 .65 .81 .89 .95 .98 1"
S, AFTER = "s 1 3 5 6 6 7 7 7", "after 0 790 0 1023 0 850 985 448"


@pytest.mark.parametrize(
    ("lines", "target", "row", "accepted"),
    [
        ([R, N, P, C, S, AFTER], None, 5, True),
        ([R, N, P, C], None, 4, True),
        ([R, N, P], None, 3, False),
        ([R, C, "s 1 2 1 1 1 0 0 0"], None, 3, False),
        ([R, N, "s 49 113 166 207 227 242 250 255"], None, 3, True),
        (["r 0 1/7 2/7 3/7 4/7 5/7 6/7 1", C, "s 1/7 3/7 5/7 6/7 6/7 1 1 1"], None, 3, True),
        ([R, S, "z 3 4 5 6 6 7 7 7", "G 0 0 0 1 2 5 6 7"], TEXTBOOK_TARGET, 3, True),
        ([R, S, "z 0 0 1 1 1 2 7 7"], TEXTBOOK_TARGET, 3, False),
        ([R, C, S], TEXTBOOK_TARGET, 3, False),
    ],
)
def test_the_answer_is_told_from_the_working(lines, target, row, accepted):
    h, wanted = hl.Histogram(TEXTBOOK), target and hl.Histogram(target)
    typed = typed_table(h, wanted, read_rows("\n".join(lines)))
    assert f"row {row} of" in typed.note
    assert check_values(h, wanted, typed.levels, typed.values).accepted == accepted


@pytest.mark.parametrize(
    ("text", "accepted"),
    [
        ("0,19; 0,44; 0,65; 0,81; 0,89; 0,95; 0,98; 1", True),
        ("0,14\n0,43\n0,71\n0,86\n0,86\n1,00\n1,00\n1,00", True),
        ("0,1\n1,3\n2,5\n3,6\n4,6\n5,7\n6,7\n7,7", True),
        ("19% 44% 65% 81% 89% 95% 98% 100%", True),
        ("0.2 0.4 0.7 0.8 0.9 1 1 1", True),
        ("0.2 0.5 0.7 0.8 0.9 1 1 1", False),
        ("0.19 0.45 0.65 0.81 0.89 0.95 0.98 1", False),
    ],
)
def test_ways_of_writing_shares(text, accepted):
    h = hl.Histogram(TEXTBOOK)
    typed = typed_table(h, None, read_rows(text))
    assert check_values(h, None, typed.levels, typed.values).accepted == accepted
