"""Mark homework against its key, and show the open student's tables with a sign in each cell."""

from collections.abc import Iterator
from contextlib import suppress

from histlab.checking.pictures.findings import WRONG
from histlab.classroom.homework.assignment import Homework, read_key
from histlab.classroom.homework.marks import HomeworkJudge, answers_in
from histlab.classroom.homework.scoring import ProblemScore, score_answers
from histlab.classroom.marking.marks import Mark
from histlab.classroom.marking.students import MISSING, StudentMark
from histlab.exercises.exercise import Stage
from histlab.exercises.marking import TICK
from histlab.io.names import excerpt
from histlab.io.submissions.students import find_students
from histlab.io.submissions.zips import read_zip
from histlab.lesson import messages
from histlab.lesson.blocks import Block, Lesson, Part, Text
from histlab.lesson.heavy import in_turn
from histlab.lesson.page import File, Page
from histlab.lesson.pickers.uploads import Slot, pick_file
from histlab.maths.errors import InputError
from histlab.maths.fast.threads import Progress, reporting
from histlab.topics.instructor.class_list import ClassList, FileList
from histlab.topics.practice.check import verdict_message

_LEGEND = "✓ right, ✗ wrong, ↪ follows from an earlier mistake. The right number is in brackets."
_MOST_FILES_SHOWN = 3


def _read_key(file: File) -> Homework:
    if homework := read_key(file.data):
        return homework
    raise InputError("It is not a homework key. The key's name ends in “key.json”.")


KEY = Slot("key", "homework key", _read_key, {})


def homework_marks_view(page: Page, by_student: bool) -> Lesson | None:
    key = pick_file(page, KEY, "The homework's key")
    homework = key and page.cache.call(_read_key, key)
    if homework:
        title = f"{homework.heading}, code {homework.code}"
        page.show(messages.facts(title, f"Convention: {homework.course.summary}"))
    listing = ClassList(page) if by_student else FileList(page)
    if not (homework and listing.archive):
        page.main.show(messages.note("Upload the homework's key, and a zip of the answer files."))
        return None
    given = homework, listing.archive
    if isinstance(listing, ClassList):
        students = page.cache.call(_student_marks, *given, progress=page.progress)
        row, place, lesson = listing.show(students)
    else:
        marks = page.cache.call(_file_marks, *given, progress=page.progress)
        row, place, lesson = listing.show(marks)
    place.show(*page.cache.call(_work, *given, by_student, row))
    return lesson


def _student_marks(
    homework: Homework, archive: File, progress: Progress | None
) -> list[StudentMark]:
    def mark(report: Progress) -> list[StudentMark]:
        with read_zip(archive.data, by_student=True) as files:
            students = find_students(files)
            return list(map(HomeworkJudge(homework, students).mark, reporting(students, report)))

    return in_turn(mark, progress)


def _file_marks(homework: Homework, archive: File, progress: Progress | None) -> list[Mark]:
    def mark(report: Progress) -> list[Mark]:
        with read_zip(archive.data) as files:
            judge = HomeworkJudge(homework, find_students(files))
            return list(map(judge.mark_file, reporting(files, report)))

    return in_turn(mark, progress)


def _work(homework: Homework, archive: File, by_student: bool, row: int) -> list[Block | Part]:
    """Return the marked tables of one student's answer files, or of one file."""
    shown: list[list[Block | Part]] = []
    with read_zip(archive.data, by_student=by_student) as files:
        for file in find_students(files)[row].files if by_student else [files[row]]:
            with suppress(Exception):  # Then the mark has said why.
                if len(shown) < _MOST_FILES_SHOWN and (answers := answers_in(file)):
                    scores = score_answers(homework, answers).values()
                    heading = messages.facts(file.name, f"ID {excerpt(answers.student_id)}")
                    shown.append([heading, *(it for score in scores for it in _marked(score))])
    return [block for blocks in shown for block in blocks]


def _marked(score: ProblemScore) -> Iterator[Block | Part]:
    """Yield a problem, its feedback, and what the student wrote."""

    def cells(part: Stage) -> list[str]:
        marked = zip(score.texts[part.name], score.signs[part.name], part.answers, strict=True)
        return [
            f"{excerpt(text, 20)} {sign}" + f" ({right})" * (sign != TICK)
            for text, sign, right in marked
        ]

    problem = score.problem
    yield verdict_message(WRONG if score.standing == MISSING else score.standing, score.feedback)
    yield Text(problem.statement)
    yield from filter(None, [problem.pictures])
    yield problem.table(cells, _LEGEND)
    for part in problem.parts:
        if not part.is_column:
            yield messages.facts(f"{part.title}: {cells(part)[0]}")
