"""Give each student one mark, write the marks, and print a summary. Any `Judge` will do."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from histlab.classroom.marking.students import DEFAULT_POINTS, Judge, StudentMark, students_csv
from histlab.classroom.marking.summary import mistakes_by_student, students_in_words
from histlab.commands.output import check_output, write_output
from histlab.commands.terminal import say, with_progress
from histlab.io.submissions.files import Submission
from histlab.io.submissions.folders import read_folder
from histlab.io.submissions.students import find_students
from histlab.io.submissions.zips import read_zip
from histlab.maths.errors import InputError


@contextmanager
def open_submissions(options: Namespace, by_student: bool) -> Iterator[list[Submission]]:
    """Check that the output can be written, and give the files of the folder or zip."""
    path: Path = options.submissions
    ours = [it for it in (options.input, options.target) if it]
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


def judge_students(options: Namespace, judge: Judge) -> list[StudentMark]:
    with open_submissions(options, by_student=True) as files:
        return [judge(student) for student in with_progress(find_students(files))]


def report_students(options: Namespace, marks: Sequence[StudentMark]) -> None:
    """Write the output, and print the summary and the students to review."""
    write_output(
        options.output, students_csv(marks, options.points or DEFAULT_POINTS), options.overwrite
    )
    say()
    say(students_in_words(marks))
    say_list("Commonest mistakes:", mistakes_by_student(marks))
    say_list("To review:", [f"{mark.student}: {mark.review}" for mark in marks if mark.review])
    say(f"The marks are in {options.output}")


def say_list(heading: str, lines: Sequence[str]) -> None:
    if lines:
        say(heading)
    for line in lines:
        say(f"  {line}")
