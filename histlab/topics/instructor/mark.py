"""Mark a class: a zip of answers in, and a row for each that opens beside ours."""

import html
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial

from histlab.checking.pictures.findings import UNSURE
from histlab.checking.review import Review
from histlab.checking.tasks import Task
from histlab.classroom.marking import overview
from histlab.classroom.marking.marks import UNREADABLE, Mark, mark, marks_csv, review_file
from histlab.classroom.marking.sample import sample_class
from histlab.classroom.marking.summary import commonest_mistakes, counts_in_words
from histlab.io.submissions.files import Submission
from histlab.io.submissions.zips import read_zip
from histlab.lesson.blocks import Lesson, Part, Text, words
from histlab.lesson.controls import download_button
from histlab.lesson.page import Download, File, Page
from histlab.lesson.pickers.uploads import Slot, pick_file
from histlab.lesson.settings import within
from histlab.maths.errors import InputError
from histlab.maths.fast.threads import Progress
from histlab.topics.practice.check import pick_task, verdict_message

# A link holds the open file's number, and never its name.
_OPENED = "mark.file"
_SAMPLE = "Until you upload a zip, here is a sample class."


def _check_zip(file: File) -> None:
    with read_zip(file.data) as files:
        if not files:
            raise InputError("It has no files to mark.")


CLASS = Slot("class", "zip of answers", _check_zip, {_OPENED: None})


class _Marking:
    """The marks of one class for one task. If a click cuts it short, it goes on from there."""

    def __init__(self, task: Task, archive: File | None) -> None:
        self._task, self._archive = task, archive
        # By row, since a download's thread may mark the same class at the same time.
        self._marks: dict[int, Mark] = {}
        self._sample = [] if archive else sample_class(task)

    def marks(self, progress: Progress | None) -> list[Mark]:
        task = replace(self._task)  # A task keeps the pixels that it searched, and we must not.
        with self._files() as files:
            for row in range(len(self._marks), len(files)):
                self._marks[row] = mark(task, files[row])
                if progress:
                    progress((row + 1) / len(files))
            return [self._marks[row] for row in range(len(files))]

    def review(self, row: int) -> Review:
        """Check one file again, since keeping every student's pixels would take too much memory."""
        with self._files() as files:
            return review_file(replace(self._task), files[row])

    def _files(self) -> AbstractContextManager[list[Submission]]:
        return read_zip(self._archive.data) if self._archive else nullcontext(self._sample)


def mark_view(page: Page) -> Lesson:
    task, top = pick_task(page), page.main.group("columns", key="class")
    uploading = top.group("column")
    archive = pick_file(page, CLASS, "A zip of the class's answers", uploading)
    marking = page.cache.call(_Marking, task, archive)
    marks = marking.marks(page.progress)
    uploading.show(download_button("Marks CSV"))
    page.downloads["Marks CSV"] = Download("marks.csv", partial(marks_csv, marks))
    top.show(_summary(marks, archive.name if archive else _SAMPLE))

    row = _pick_row(page, len(marks))
    found = page.cache.call(_Marking.review, marking, row)
    standing = UNSURE if found.standing == UNREADABLE else found.standing
    top.show(overview.marks_table(marks, row))
    top.group("column").show(
        verdict_message(standing, found.message, marks[row].file), *found.blocks
    )
    lines = [counts_in_words(marks), *commonest_mistakes(marks)]
    return Lesson([], appendix=lambda: [Text(line) for line in lines])


def _pick_row(page: Page, count: int) -> int:
    """Return the open file's row, counted from 0. The field is the way to it from a keyboard."""
    pick = page.inputs.pick
    if pick.get("axis") == overview.AXIS:
        before = page.settings.values.get(_OPENED, 1)
        rows = overview.rows_beside(before - 1 if within(before, 1, count) else 0, count)
        if within(pick.get("value"), 0, len(rows) - 1):
            page.settings.update({_OPENED: rows[pick["value"]] + 1})
    number = page.number("Open file number", _OPENED, 1, count, None, empty="or click a row")
    return (number or 1) - 1


def _summary(marks: Sequence[Mark], title: str) -> Part:
    said = f"{html.escape(title)}<br><b>{counts_in_words(marks)}</b>"
    if mistakes := commonest_mistakes(marks):
        said += "<br>Commonest mistakes:" + "".join(f"<br>• {html.escape(it)}" for it in mistakes)
    return words(f'<div class="hl-message note" role="status">{said}</div>')
