"""Give each student one mark, write the marks, and print a summary. Any `Judge` will do."""

from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from histlab.classroom.marking.gradebook import fill_gradebook, full_marks
from histlab.classroom.marking.students import Judge, StudentMark, students_csv
from histlab.classroom.marking.summary import mistakes_by_student, students_in_words
from histlab.commands.output import check_output, write_output
from histlab.commands.terminal import say, with_progress
from histlab.io import limits
from histlab.io.gradebooks import Gradebook, read_gradebook
from histlab.io.submissions.files import Submission
from histlab.io.submissions.folders import read_folder
from histlab.io.submissions.students import Student, find_students
from histlab.io.submissions.zips import read_zip
from histlab.maths.errors import InputError


@contextmanager
def open_submissions(options: Namespace, by_student: bool) -> Iterator[list[Submission]]:
    """Check that the output can be written, and give the files of the folder or zip."""
    path: Path = options.submissions
    ours = [it for it in (options.input, options.target, options.gradebook) if it]
    check_output(options.output, options.overwrite, path, *ours)
    with ExitStack() as stack:
        try:
            if path.is_dir():
                files = read_folder(path, [options.output, *ours * by_student], by_student)
            else:
                files = stack.enter_context(read_zip(path, options.names_encoding, by_student))
        except OSError as error:
            raise InputError(f"{path} cannot be opened: {error.strerror}.") from None
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        if not files:
            raise InputError(f"{path} has no files to mark.")
        yield files


def judge_students(
    options: Namespace, judge_of: Callable[[list[Student]], Judge]
) -> list[StudentMark]:
    """Mark each student. `judge_of` is given the whole class first, and returns its judge."""
    full_marks(options.points, _gradebook(options))  # A bad one is refused before the slow part.
    with open_submissions(options, by_student=True) as files:
        students = find_students(files)
        return list(map(judge_of(students), with_progress(students)))


def report_students(options: Namespace, marks: Sequence[StudentMark]) -> None:
    """Write the output, and print the summary and the students to review."""
    if options.convention_credit is not None:
        marks = [mark.with_convention_credit(options.convention_credit) for mark in marks]
    book = _gradebook(options)
    points = full_marks(options.points, book)
    data, notes = fill_gradebook(book, marks, points) if book else (students_csv(marks, points), [])
    write_output(options.output, data, options.overwrite)
    say()
    say(students_in_words(marks))
    say_list("Commonest mistakes:", mistakes_by_student(marks))
    say_list("To review:", [f"{mark.label}: {mark.review}" for mark in marks if mark.review])
    for note in notes:
        say(note)
    say(f"The marks are in {options.output}")


def _gradebook(options: Namespace) -> Gradebook | None:
    if options.gradebook is None:
        return None
    try:
        data = limits.load(options.gradebook, limits.workbook_bytes())
        return read_gradebook(data, options.assignment)
    except InputError as error:
        raise InputError(f"The gradebook: {error}") from None


def say_list(heading: str, lines: Sequence[str]) -> None:
    if lines:
        say(heading)
    for line in lines:
        say(f"  {line}")
