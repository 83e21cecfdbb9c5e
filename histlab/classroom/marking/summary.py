"""Summarize a class's marks: the count of each verdict, and the commonest mistakes."""

from collections import Counter
from collections.abc import Sequence

from histlab.checking.pictures.findings import UNSURE, WRONG
from histlab.classroom.marking.marks import VERDICTS, Mark
from histlab.classroom.marking.students import StudentMark

_MOST_LISTED = 5


def counts_in_words(marks: Sequence[Mark]) -> str:
    """Return the number of files with each verdict, as one line.

    >>> counts_in_words([Mark("a.png", "right", ""), Mark("b.png", "wrong", "")])
    '2 files: 1 right, 0 convention, 1 wrong, 0 unreadable'
    """
    counts = Counter(mark.verdict for mark in marks)
    each = ", ".join(f"{counts[verdict]:,} {verdict}" for verdict in VERDICTS)
    return f"{_counted(len(marks))}: {each}"


def commonest_mistakes(marks: Sequence[Mark]) -> list[str]:
    """Return a line for each common mistake. A file counts under each that gives its answer."""
    wrong = [mark for mark in marks if mark.standing == WRONG]
    tally = Counter(mistake for mark in wrong for mistake in mark.mistakes)
    unexplained = sum(not mark.mistakes for mark in wrong)
    unsure = sum(mark.standing == UNSURE for mark in marks)
    lines = [
        *tally.most_common(_MOST_LISTED),
        ("wrong, but by no common mistake", unexplained),
        ("not confirmed and may be right, so look at it yourself", unsure),
        ("flagged, so read the message", sum(mark.is_flagged for mark in marks)),
    ]
    return [f"{_counted(count)}: {words}" for words, count in lines if count]


def students_in_words(marks: Sequence[StudentMark]) -> str:
    """Return how many students have full marks, less, or no score yet, as one line."""
    full = sum(mark.credit == 1 for mark in marks)
    empty = sum(mark.credit is None for mark in marks)
    flagged = sum(bool(mark.review) for mark in marks)
    return (
        f"{_counted(len(marks), 'student')}: {full:,} with full marks, "
        f"{len(marks) - full - empty:,} with less, {empty:,} with no score yet. "
        f"{flagged:,} to review."
    )


def mistakes_by_student(marks: Sequence[StudentMark]) -> list[str]:
    """Return a line for each common mistake. A student counts once, however often they made it."""
    tally = Counter(mistake for mark in marks for mistake in dict.fromkeys(mark.mistakes))
    return [f"{_counted(n, 'student')}: {words}" for words, n in tally.most_common(_MOST_LISTED)]


def _counted(count: int, noun: str = "file") -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
