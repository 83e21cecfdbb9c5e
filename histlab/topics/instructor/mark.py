"""Mark a class: a zip of answers in, and a row for each student or file, shown beside ours."""

from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace

from histlab.checking.review import Review
from histlab.checking.tasks import Task
from histlab.classroom.marking.marks import Mark, mark, review_file
from histlab.classroom.marking.sample import sample_class
from histlab.io.submissions.files import Submission
from histlab.io.submissions.zips import read_zip
from histlab.lesson.blocks import Lesson
from histlab.lesson.heavy import in_turn, in_turn_if_large
from histlab.lesson.page import File, Page
from histlab.maths.fast.threads import Progress
from histlab.topics.instructor.class_list import FileList
from histlab.topics.instructor.mark_homework import homework_marks_view
from histlab.topics.instructor.mark_students import students_view
from histlab.topics.practice.check import pick_task

_WORK = {"lab": "A lab", "homework": "Homework"}
_ROWS = {"student": "Student", "file": "File"}


class _Marking:
    """The marks of one class for one task. If a click cuts it short, it goes on from there."""

    def __init__(self, task: Task, archive: File | None) -> None:
        self._task, self._archive = task, archive
        # By row, since a download's thread may mark the same class at the same time.
        self._marks: dict[int, Mark] = {}
        self._count: int | None = None
        self._sample = [] if archive else sample_class(task)

    def marks(self, progress: Progress | None) -> list[Mark]:
        if len(self._marks) != self._count:
            run = in_turn if self._archive else in_turn_if_large
            run(self._mark_the_rest, progress, self._task.pixel_count)
        return [self._marks[row] for row in range(len(self._marks))]

    def _mark_the_rest(self, progress: Progress | None) -> None:
        task = replace(self._task)  # A task keeps the pixels that it searched, and we must not.
        with self._files() as files:
            self._count = len(files)
            for row in range(len(self._marks), len(files)):
                self._marks[row] = mark(task, files[row])
                if progress:
                    progress((row + 1) / len(files))

    def review(self, row: int, progress: Progress | None) -> Review:
        """Check one file again, since keeping every student's pixels would take too much memory."""

        def check(_: Progress | None) -> Review:
            with self._files() as files:
                return review_file(replace(self._task), files[row])

        return in_turn_if_large(check, progress, self._task.pixel_count)

    def _files(self) -> AbstractContextManager[list[Submission]]:
        return read_zip(self._archive.data) if self._archive else nullcontext(self._sample)


def mark_view(page: Page) -> Lesson | None:
    work = page.choice("What to mark", "mark.work", _WORK, buttons=True)
    # Released links open this view on the Practice page, and expect a row for each file.
    usual = "file" if page.name == "Practice" else "student"
    by = page.choice("One mark for each", "mark.by", _ROWS, usual, buttons=True)
    if work == "homework":
        return homework_marks_view(page, by == "student")
    return students_view(page) if by == "student" else _files_view(page)


def _files_view(page: Page) -> Lesson:
    task, listing = pick_task(page), FileList(page)
    marking = page.cache.call(_Marking, task, listing.archive)
    marks = marking.marks(page.progress)
    row, place, lesson = listing.show(marks)
    place.show(*page.cache.call(_Marking.review, marking, row, progress=page.progress).blocks)
    return lesson
