"""Summarize a class's marks: the count of each verdict, and the commonest mistakes."""

from collections import Counter
from collections.abc import Sequence

from histlab.checking.pictures.findings import WRONG
from histlab.classroom.marking.marks import VERDICTS, Mark

_MOST_LISTED = 5


def counts_in_words(marks: Sequence[Mark]) -> str:
    """Return the number of files with each verdict, as one line.

    >>> counts_in_words([Mark("a.png", "right", ""), Mark("b.png", "wrong", "")])
    '2 files: 1 right, 0 convention, 1 wrong, 0 unreadable'
    """
    counts = Counter(mark.verdict for mark in marks)
    each = ", ".join(f"{counts[verdict]:,} {verdict}" for verdict in VERDICTS)
    return f"{files_in_words(len(marks))}: {each}"


def commonest_mistakes(marks: Sequence[Mark]) -> list[str]:
    """Return a line for each common mistake. A file counts under each that gives its answer."""
    wrong = [mark for mark in marks if mark.standing == WRONG]
    tally = Counter(mistake for mark in wrong for mistake in mark.mistakes)
    unexplained = sum(not mark.mistakes for mark in wrong)
    unsure = sum(mark.needs_review for mark in marks)
    lines = [
        *tally.most_common(_MOST_LISTED),
        ("wrong, but by no common mistake", unexplained),
        ("not confirmed and may be right, so look at it yourself", unsure),
    ]
    return [f"{files_in_words(count)}: {words}" for words, count in lines if count]


def files_in_words(count: int) -> str:
    return f"{count:,} file{'s' * (count != 1)}"
