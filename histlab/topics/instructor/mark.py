"""Mark a class: a zip of answers in, and a row for each student or file, shown beside ours."""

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
from histlab.lesson.blocks import Lesson, Text
from histlab.lesson.controls import download_button
from histlab.lesson.page import Download, File, Page
from histlab.lesson.pickers.uploads import pick_file
from histlab.maths.errors import InputError
from histlab.maths.fast.threads import Progress
from histlab.topics.instructor.class_list import CLASS, OPEN_FILE, SAMPLE, pick_row, summary
from histlab.topics.instructor.mark_students import students_view
from histlab.topics.practice.check import pick_task, verdict_message

_ROWS = {"student": "Student", "file": "File"}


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
    # Released links open this view on the Practice page, and expect a row for each file.
    usual = "file" if page.name == "Practice" else "student"
    by = page.choice("One mark for each", "mark.by", _ROWS, usual, buttons=True)
    return students_view(page) if by == "student" else _files_view(page)


def _files_view(page: Page) -> Lesson:
    task, top = pick_task(page), page.main.group("columns", key="class")
    uploading = top.group("column")
    archive = pick_file(page, CLASS, "A zip of the class's answers", uploading)
    marking = page.cache.call(_Marking, task, archive)
    marks = marking.marks(page.progress)
    uploading.show(download_button("Marks CSV"))
    page.downloads["Marks CSV"] = Download("marks.csv", partial(marks_csv, marks))
    counts, mistakes = counts_in_words(marks), commonest_mistakes(marks)
    top.show(summary(archive.name if archive else SAMPLE, counts, mistakes))
    if not marks:
        raise InputError("The zip has only hidden files. To see them, mark by student.")

    row = pick_row(page, "Open file number", OPEN_FILE, len(marks))
    found = page.cache.call(_Marking.review, marking, row)
    standing = UNSURE if found.standing == UNREADABLE else found.standing
    top.show(overview.marks_table(marks, row))
    top.group("column").show(
        verdict_message(standing, found.message, marks[row].file), *found.blocks
    )
    return Lesson([], appendix=lambda: [Text(line) for line in (counts, *mistakes)])
