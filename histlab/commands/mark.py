"""Run `histlab mark`: check a class's files, write the CSV, and print a summary."""

import os
from argparse import Namespace
from contextlib import ExitStack
from pathlib import Path

from histlab.checking.pictures.problems import WITHOUT_CONVENTIONS
from histlab.checking.tasks import TASK_KINDS, Task
from histlab.classroom.marking.marks import mark, marks_csv
from histlab.classroom.marking.summary import commonest_mistakes, counts_in_words
from histlab.classroom.marking.task_files import TaskFile, read_task
from histlab.commands.mark_options import convention_of
from histlab.commands.terminal import say, with_progress
from histlab.io.submissions.files import Submission
from histlab.io.submissions.folders import read_folder
from histlab.io.submissions.zips import read_zip
from histlab.lesson.conventions import Convention
from histlab.lesson.source import Source
from histlab.maths.errors import InputError


def mark_class(options: Namespace, course: Convention) -> None:
    """Mark every submission. Bad options are refused before the first file is checked."""
    given = TaskFile(options.input, options.input_kind)
    target = TaskFile(options.target, options.target_kind) if options.target else None
    convention = convention_of(options, course)
    task = read_task(options.task, given, target, options.window, options.levels, convention)
    _check_output(options)
    with ExitStack() as stack:
        files = _open_submissions(options, stack)
        _describe(task, convention)
        marks = [mark(task, file) for file in with_progress(files)]
    try:
        with options.output.open("wb" if options.overwrite else "xb") as file:
            file.write(marks_csv(marks))
    except OSError as error:
        raise _not_written(options.output, error) from None

    say()
    say(counts_in_words(marks))
    if mistakes := commonest_mistakes(marks):
        say("Commonest mistakes:")
        for line in mistakes:
            say(f"  {line}")
    say(f"The marks are in {options.output}")


def _check_output(options: Namespace) -> None:
    output: Path = options.output
    try:
        if output.is_dir():
            raise InputError(f"{output} is a folder. Give --output a file's name.")
        if not os.path.lexists(output):
            output.touch(exist_ok=False)  # The one sure test that it can be written.
            output.unlink()
            return
        read = filter(None, (options.input, options.target, options.submissions))
        if any(path.exists() and output.samefile(path) for path in read):
            raise InputError(f"{output} is one of the files to read. Give another --output.")
        if not options.overwrite:
            raise InputError(f"{output} exists. Give --overwrite to replace it.")
        output.open("ab").close()  # Excel locks a file that it has open.
    except OSError as error:
        raise _not_written(output, error) from None


def _not_written(output: Path, error: OSError) -> InputError:
    return InputError(f"{output} cannot be written: {error.strerror}.")


def _open_submissions(options: Namespace, stack: ExitStack) -> list[Submission]:
    path: Path = options.submissions
    try:
        if path.is_dir():
            files = read_folder(path, leave_out=options.output)
        else:
            files = stack.enter_context(read_zip(path, options.names_encoding))
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}.") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if not files:
        raise InputError(f"{path} has no files to mark.")
    return files


def _describe(task: Task, convention: Convention) -> None:
    """Print the task as it was understood, so that a misread input shows at once."""
    say(f"Task: {TASK_KINDS[task.name].title}")
    _describe_source("Input", task.source)
    if task.target is not None:
        _describe_source("Target", Source("", task.target, notes=task.target.notes))
    if task.name in WITHOUT_CONVENTIONS:
        return
    say(f"Convention: {task.course.summary}")
    if task.course != convention:
        say("  Decimals, output levels and notation are not used in this task.")
    elif task.target is not None and (convention.output_levels or convention.output_range):
        say("  Output levels are not used in this task.")


def _describe_source(role: str, source: Source) -> None:
    say(f"{role}: {source.summary}")
    for note in source.notes:
        say(f"  {note}")
