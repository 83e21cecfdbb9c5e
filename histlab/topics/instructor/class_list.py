"""List a class's marks, let the instructor set any, and offer the CSV and the gradebook."""

import hashlib
import html
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from histlab.checking.pictures.findings import UNSURE
from histlab.classroom.marking import overview
from histlab.classroom.marking.gradebook import fill_gradebook, full_marks
from histlab.classroom.marking.marks import UNREADABLE, Mark, marks_csv
from histlab.classroom.marking.students import (
    DEFAULT_POINTS,
    StudentMark,
    in_decimals,
    students_csv,
)
from histlab.classroom.marking.summary import (
    commonest_mistakes,
    counts_in_words,
    mistakes_by_student,
    students_in_words,
)
from histlab.io.gradebooks import Gradebook, canvas_assignments, read_gradebook
from histlab.io.submissions.zips import read_zip
from histlab.io.typed.rows import read_number
from histlab.lesson import messages
from histlab.lesson.blocks import Lesson, Part, Text, words
from histlab.lesson.controls import Controls, download_button
from histlab.lesson.page import Download, File, Page
from histlab.lesson.pickers.uploads import FILE_KEY, Slot, pick_file
from histlab.lesson.settings import PRIVATE, within
from histlab.maths.errors import InputError
from histlab.topics.practice.check import verdict_message

# A link holds the open row's number, and never a name.
OPEN_FILE, _OPEN_STUDENT = "mark.file", "mark.student"
SAMPLE = "Until you upload a zip, here is a sample class."
_COLUMN = PRIVATE + "mark.assignment"


def _check_zip(file: File) -> None:
    with read_zip(file.data, by_student=True) as files:
        if all(each.name.endswith("/") for each in files):
            raise InputError("It has no files to mark.")


def _check_gradebook(file: File) -> None:
    read_gradebook(file.data, *canvas_assignments(file.data)[:1])


CLASS = Slot("class", "zip of answers", _check_zip, {OPEN_FILE: None, _OPEN_STUDENT: None})
GRADEBOOK = Slot("gradebook", "gradebook", _check_gradebook, {_COLUMN: None})


class ClassList:
    """This fills the page from students' marks alone, however their work was judged.

    Making one adds the uploaders, so that they are there even if the marking fails.
    """

    def __init__(self, page: Page) -> None:
        self._page, self._top = page, page.main.group("columns", key="class")
        self.uploads = self._top.group("column")
        self.archive = pick_file(page, CLASS, "A zip of the class's answers", self.uploads)
        self._book = _pick_gradebook(page, self.uploads)
        maximum = self._book.maximum if self._book else DEFAULT_POINTS
        usual = in_decimals(maximum) if maximum else "not in the gradebook"
        points = page.number("Full marks", "mark.points", 1, 10**6, None, empty=usual)
        self._points = full_marks(Fraction(points) if points else None, self._book)

    def show(self, judged: Sequence[StudentMark]) -> tuple[int, Controls, Lesson]:
        """Show the list. Return the open student's index, a place for their work, and a report."""
        page = self._page
        prefix = f"{PRIVATE}mark.{page.cache.call(_digest, self.archive)}."
        typed = [page.settings.values.get(f"{prefix}{k}") for k in range(len(judged))]
        marks = [self._with_typed(mark, text) for mark, text in zip(judged, typed, strict=True)]
        lines = self._offer(marks)

        # The order ignores the marks that were set, so that no row moves while one is typed.
        order = sorted(range(len(judged)), key=lambda k: not judged[k].review)
        row = pick_row(page, "Open student number", _OPEN_STUDENT, len(order))
        self._top.show(overview.students_table([marks[k] for k in order], row, self._points))
        place, opened = self._top.group("column", key="student"), order[row]
        why = marks[opened].review or judged[opened].review
        place.show(messages.facts(judged[opened].label, *filter(None, [why])))
        controls = place.group("row", key="mark")
        label = f"Set the mark, out of {in_decimals(self._points)}"
        controls.text(label, f"{prefix}{opened}", empty=judged[opened].score(self._points))
        controls.button("Next student", {_OPEN_STUDENT: (row + 1) % len(order) + 1})
        return opened, place, Lesson([], appendix=lambda: [Text(line) for line in lines])

    def _with_typed(self, mark: StudentMark, typed: object) -> StudentMark:
        """Return the mark that the instructor set, if any. One that is no score leaves it empty."""
        if not isinstance(typed, str) or not typed.strip():
            return mark
        try:
            credit = read_number(typed) / self._points
        except InputError:
            credit = Fraction(-1)
        if not 0 <= credit <= 1:
            advice = f"Set the mark to a number from 0 to {in_decimals(self._points)}."
            return replace(mark, credit=None, review=advice)
        feedback = f"{mark.feedback}\nYour instructor looked at your work and set the mark."
        return replace(mark, credit=credit, review="", feedback=feedback)

    def _offer(self, marks: Sequence[StudentMark]) -> list[str]:
        """Add the summary and the downloads, and return the summary's lines."""
        page, place = self._page, self._top.group("column", key="summary")
        counts, mistakes = students_in_words(marks), mistakes_by_student(marks)
        place.show(summary(self.archive.name if self.archive else SAMPLE, counts, mistakes))
        page.downloads["Marks CSV"] = Download(
            "marks.csv", partial(students_csv, marks, self._points)
        )
        if self._book and self.archive:
            data, notes = fill_gradebook(self._book, marks, self._points)
            place.show(messages.facts(*notes))
            page.downloads["Filled gradebook"] = Download("gradebook.csv", partial(bytes, data))
        place.group("row").show(*map(download_button, page.downloads))
        return [counts, *mistakes]


class FileList:
    """This fills the page from files' marks, as `ClassList` does from students'."""

    def __init__(self, page: Page) -> None:
        self._page, self._top = page, page.main.group("columns", key="class")
        self.uploads = self._top.group("column")
        self.archive = pick_file(page, CLASS, "A zip of the class's answers", self.uploads)

    def show(self, marks: Sequence[Mark]) -> tuple[int, Controls, Lesson]:
        """Show the list. Return the open file's index, a place for its work, and a report."""
        page, top = self._page, self._top
        self.uploads.show(download_button("Marks CSV"))
        page.downloads["Marks CSV"] = Download("marks.csv", partial(marks_csv, marks))
        counts, mistakes = counts_in_words(marks), commonest_mistakes(marks)
        top.show(summary(self.archive.name if self.archive else SAMPLE, counts, mistakes))
        if not marks:
            raise InputError("The zip has only hidden files. To see them, mark by student.")

        row = pick_row(page, "Open file number", OPEN_FILE, len(marks))
        top.show(overview.marks_table(marks, row))
        opened, place = marks[row], top.group("column")
        standing = UNSURE if opened.standing == UNREADABLE else opened.standing
        place.show(verdict_message(standing, opened.message, opened.file))
        return row, place, Lesson([], appendix=lambda: [Text(it) for it in (counts, *mistakes)])


def _pick_gradebook(page: Page, place: Controls) -> Gradebook | None:
    label = "Moodle's grading worksheet or Canvas's gradebook (optional)"
    if not (file := pick_file(page, GRADEBOOK, label, place)):
        return None
    column = ""
    if len(columns := page.cache.call(canvas_assignments, file.data)) > 1:
        options = {"": "Choose one"} | {name: name for name in columns}
        column = place.choice("The assignment to fill in", _COLUMN, options)
    place.group("row").button("Remove the gradebook", {FILE_KEY + GRADEBOOK.name: None})
    if len(columns) > 1 and not column:
        return None
    return page.cache.call(read_gradebook, file.data, column)


def _digest(archive: File | None) -> str:
    """Return what the marks that are set belong to, so that they never pass to another class."""
    return hashlib.sha256(archive.data if archive else b"").hexdigest()[:12]


def pick_row(page: Page, label: str, key: str, count: int) -> int:
    """Return the open row, counted from 0. The field is the way to it from a keyboard."""
    pick = page.inputs.pick
    if pick.get("axis") == overview.AXIS:
        before = page.settings.values.get(key, 1)
        rows = overview.rows_beside(before - 1 if within(before, 1, count) else 0, count)
        if within(pick.get("value"), 0, len(rows) - 1):
            page.settings.update({key: rows[pick["value"]] + 1})
    return (page.number(label, key, 1, count, None, empty="or click a row") or 1) - 1


def summary(title: str, counts: str, mistakes: Sequence[str]) -> Part:
    said = f"{html.escape(title)}<br><b>{counts}</b>"
    if mistakes:
        said += "<br>Commonest mistakes:" + "".join(f"<br>• {html.escape(it)}" for it in mistakes)
    return words(f'<div class="hl-message note" role="status">{said}</div>')
