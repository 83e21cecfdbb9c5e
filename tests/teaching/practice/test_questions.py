import re
from itertools import accumulate

from histlab.teaching.questions import QUESTIONS
from tests.support import TEXTBOOK

RUNNING = list(accumulate(TEXTBOOK))


def table_in(text):
    return [int(digit) for digit in re.search(r"\d(, \d){7}", text)[0].split(",")]


def times(factor, counts):
    return [(2 * factor * n + 4096) // 8192 for n in counts]


def test_the_tables_come_from_the_slips_that_the_answers_name():
    (by_eight, _), (not_summed, _), (truncated, answer) = QUESTIONS["Practice"]
    assert table_in(by_eight) == times(8, RUNNING)
    assert table_in(not_summed) == times(7, TEXTBOOK)
    assert table_in(truncated) == [7 * n // 4096 for n in RUNNING]
    assert table_in(answer) == times(7, RUNNING)
