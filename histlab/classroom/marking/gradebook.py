"""Put each student's mark on their line of a course site's gradebook."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from histlab.classroom.marking.students import DEFAULT_POINTS, StudentMark, in_decimals
from histlab.io.gradebooks import MOODLE, Gradebook, GradebookRow, number_in
from histlab.io.submissions.files import visible
from histlab.maths.errors import InputError

# Canvas writes these for a student who is excused, or was not given the assignment.
_EXEMPT = ("EX", "N/A")
_NOT_IN_FOLDERS = re.compile(r"""[&<>"'`|:\\/]""")


class FilledGradebook(NamedTuple):
    """This holds the file to upload, and `notes` for the instructor on what was filled in."""

    data: bytes
    notes: list[str]


def full_marks(points: Fraction | None, book: Gradebook | None) -> Fraction:
    """Return the points that were asked for, or else the gradebook's maximum."""
    if points and book and book.maximum and points > book.maximum:
        raise InputError(
            f"Full marks are {in_decimals(points)}, but the gradebook's maximum is "
            f"{in_decimals(book.maximum)}. Leave the points out, or change the maximum."
        )
    if book and not (points or book.maximum):
        raise InputError("The gradebook gives no maximum, so give the full marks (--points).")
    return points or (book and book.maximum) or DEFAULT_POINTS


def fill_gradebook(
    book: Gradebook, marks: Sequence[StudentMark], points: Fraction
) -> FilledGradebook:
    """Fill in each score. A student with no score, or no certain line, is left as they were."""
    claims, unplaced = defaultdict[int, list[StudentMark]](list), []
    for mark, rows in zip(marks, _rows_of(marks, book), strict=True):
        unplaced += [mark] * (not rows)
        for row in rows:
            claims[row.line].append(mark)
    grades, absent, exempt, replaced = {}, [], [], []
    for row in book.rows:
        found = claims[row.line]
        if len(found) != 1:
            unplaced += found
            absent += [row.name] * (not found)
        elif row.grade.upper() in _EXEMPT:
            exempt.append(row.name)
        elif score := found[0].score(points):
            grades[row.line] = score, found[0].feedback
            replaced += [row.name] * bool(row.grade and number_in(row.grade) != Fraction(score))

    what = "grades and feedback" if book.has_feedback else "grades"
    notes = [
        f"{book.site}: {what} for {len(grades):,} of {len(book.rows):,} students, in the column "
        f"“{book.column}”, out of {in_decimals(points)}."
    ]
    if book.maximum and book.maximum != points:
        notes.append(f"The gradebook's maximum is {in_decimals(book.maximum)}.")
    lists = {
        "Handed in, but with no line of their own in the gradebook": [it.label for it in unplaced],
        "In the gradebook, but handed in nothing": absent,
        "Excused, so left as they were": exempt,
        "Had another grade, which is replaced": replaced,
    }
    notes += [f"{words}: {'; '.join(names)}" for words, names in lists.items() if names]
    return FilledGradebook(book.filled(grades), list(map(visible, notes)))


def _rows_of(marks: Sequence[StudentMark], book: Gradebook) -> list[list[GradebookRow]]:
    """Return each mark's lines: its group's, or that with its id, or the one with its name."""
    by_id = {row.id: [row] for row in book.rows}
    by_name, by_detail = (defaultdict[str, list[GradebookRow]](list) for _ in range(2))
    for row in book.rows:
        by_name[_key(row.name)].append(row)
        for key in set(map(_key, row.details)) - {""}:
            by_detail[key].append(row)

    def rows_of(mark: StudentMark) -> list[GradebookRow]:
        key = _key(mark.student)
        if not mark.id:
            rows = by_name.get(key) or by_detail[key]
            return rows if len(rows) == 1 else []
        # Moodle names a group's folder with the group's number, which may also be some student's.
        is_group = book.site == MOODLE and key not in by_name and key in by_detail
        return by_detail[key] if is_group else by_id.get(mark.id, [])

    return list(map(rows_of, marks))


def _key(name: str) -> str:
    """Return a name without what differs between a folder and a gradebook.

    >>> _key("Li, Ana") == _key("ana_li"), _key("R&D: 1") == _key("RD 1")
    (True, True)
    """
    plain = _NOT_IN_FOLDERS.sub("", unicodedata.normalize("NFKC", name).casefold())
    return " ".join(sorted(re.findall(r"[^\s,._-]+", plain)))
