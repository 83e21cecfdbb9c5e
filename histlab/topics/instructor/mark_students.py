"""Mark a lab by student: its tasks, and the open student's pictures beside the right ones."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from fractions import Fraction

from histlab.checking.pictures.findings import UNSURE
from histlab.checking.pictures.programs.files import Original
from histlab.checking.review import review
from histlab.checking.tasks import TASK_KINDS, Task
from histlab.classroom.marking.assignment import Assignment
from histlab.classroom.marking.judged import Judged
from histlab.classroom.marking.sample import sample_students
from histlab.classroom.marking.students import MISSING, StudentMark
from histlab.io.submissions.students import Student, find_students
from histlab.io.submissions.zips import read_zip
from histlab.lesson import messages
from histlab.lesson.blocks import Block, Lesson, Panel, Part, Pictures
from histlab.lesson.controls import Controls
from histlab.lesson.heavy import in_turn, in_turn_if_large
from histlab.lesson.page import File, Page
from histlab.lesson.pickers.convention import convention
from histlab.lesson.settings import Settings
from histlab.maths.fast.threads import Progress
from histlab.maths.pixels import Picture
from histlab.topics.instructor.class_list import ClassList
from histlab.topics.practice.check import pick_task, verdict_message

_MOST_PICTURES, _MOST_NAMES = 6, 30
_HEIGHT = 200


class _Marking:
    """This holds the marks of one class. If a click cuts it short, it goes on from there."""

    def __init__(self, tasks: Sequence[Task], own_photos: bool, archive: File | None) -> None:
        self._tasks, self._own_photos, self._archive = tasks, own_photos, archive
        # By row, since a download's thread may mark the same class at the same time.
        self._marks: dict[int, StudentMark] = {}
        self._count: int | None = None

    def marks(self, progress: Progress | None) -> list[StudentMark]:
        if len(self._marks) != self._count:
            run = in_turn if self._archive else in_turn_if_large
            run(self._mark_the_rest, progress, self._tasks[0].pixel_count)
        return [self._marks[row] for row in range(len(self._marks))]

    def _mark_the_rest(self, progress: Progress | None) -> None:
        with self._opened() as (assignment, students):
            self._count = len(students)
            for row in range(len(self._marks), len(students)):
                self._marks[row] = assignment.mark(students[row])
                if progress:
                    progress((row + 1) / len(students))

    def work(self, row: int, progress: Progress | None) -> list[Block | Part]:
        """Judge one student again, since keeping everyone's pixels would take too much memory."""

        def judge(_: Progress | None) -> list[Block | Part]:
            with self._opened() as (assignment, students):
                return list(_work_of(assignment.judge(students[row])))

        return in_turn_if_large(judge, progress, self._tasks[0].pixel_count)

    @contextmanager
    def _opened(self) -> Iterator[tuple[Assignment, list[Student]]]:
        # A task keeps the pixels that it searched, and we must not.
        assignment = Assignment([replace(task) for task in self._tasks], self._own_photos)
        if self._archive is None:
            yield assignment, sample_students(self._tasks)
            return
        with read_zip(self._archive.data, by_student=True) as files:
            yield assignment, find_students(files)


def students_view(page: Page) -> Lesson:
    tasks = _pick_tasks(page)
    tip = "We look for the photo among each student's files, and do not use the input above."
    own_photos = tasks[0].source.grey is not None and page.switch(
        "Each student chose a photo", "mark.own", help=tip
    )
    listing = ClassList(page)
    tip = "Some courses round in another way. An answer that is right in that way earns this much."
    percent = page.number("Another convention earns, in %", "mark.credit", 0, 100, 100, help=tip)
    marking = page.cache.call(_Marking, tasks, own_photos, listing.archive)
    share = Fraction(percent, 100)
    marks = [mark.with_convention_credit(share) for mark in marking.marks(page.progress)]
    opened, place, lesson = listing.show(marks)
    place.show(*page.cache.call(_Marking.work, marking, opened, progress=page.progress))
    return lesson


def _pick_tasks(page: Page) -> list[Task]:
    """Return the chosen task, and any more that are set on the same input."""
    first = pick_task(page)
    source, more = first.source, page.group("expander", "More tasks on this input")
    has = {"": True, "pixels": source.grey is not None, "color": source.has_color}
    tasks = [first]
    for name, kind in TASK_KINDS.items():
        # Only the first task has the controls for a target.
        is_offered = has[kind.needs] and name not in (first.name, "match")
        if is_offered and more.switch(kind.title, f"mark.also.{name}"):
            side = more.slider("Window size", "check.window", 3, 61, 3, 2) if name == "local" else 3
            course = convention(page).for_parts() if kind.needs else convention(page)
            tasks.append(Task(name, source, None, side, course))
    return tasks


def _work_of(judged: Judged) -> Iterator[Block | Part]:
    """Yield each task's verdict and pictures. Tasks that are not settled come first."""
    others = [(it.name, it.load()) for it in judged.other_pictures[:_MOST_PICTURES]]
    pictures = [_picture(name, it.picture) for name, it in others if isinstance(it, Original)]
    cells = [(task, *judged.cell(task)[:2]) for task in judged.tasks]
    for task, cell, said in sorted(cells, key=lambda it: it[1] not in (UNSURE, MISSING)):
        choice = judged.choices.get(task.name)
        heading = TASK_KINDS[task.name].title + (f" ({choice.answer.name})" if choice else "")
        yield verdict_message(UNSURE if cell == MISSING else cell, said, heading)
        with suppress(Exception):  # Then the verdict has said why.
            yield from review(choice.task, choice.answer.load()).blocks if choice else []
        if cell in (UNSURE, MISSING):
            beside = Controls(Settings({}))
            columns = beside.group("columns", key=task.name)
            if judged.given and task.source.grey is not None and not choice:
                columns.show(_picture("The right result", task.result(task.course)))
            columns.show(*pictures)
            pictures = []
            yield from beside.parts
    names = [file.name for file in judged.student.files]
    yield messages.facts(f"Files handed in: {len(names):,}", ", ".join(names[:_MOST_NAMES]))


def _picture(title: str, picture: Picture) -> Pictures:
    panel = Panel.of(title, picture.pixels, (0, picture.levels - 1))
    return Pictures([panel], picture.pixels.shape, height=_HEIGHT, clickable=False)
