"""Run `histlab mark`: check a class's files, write the CSV, and print a summary."""

from argparse import Namespace

from histlab.checking.pictures.problems import WITHOUT_CONVENTIONS
from histlab.checking.tasks import TASK_KINDS, Task
from histlab.classroom.marking.marks import mark, marks_csv
from histlab.classroom.marking.summary import commonest_mistakes, counts_in_words
from histlab.classroom.marking.task_files import TaskFile, read_task
from histlab.commands.mark_options import convention_of
from histlab.commands.mark_students import open_submissions, say_list
from histlab.commands.output import write_output
from histlab.commands.terminal import say, with_progress
from histlab.lesson.conventions import Convention
from histlab.lesson.source import Source


def mark_class(options: Namespace, course: Convention) -> None:
    """Mark every submission. Bad options are refused before the first file is checked."""
    given = TaskFile(options.input, options.input_kind)
    target = TaskFile(options.target, options.target_kind) if options.target else None
    convention = convention_of(options, course)
    task = read_task(options.task, given, target, options.window, options.levels, convention)
    with open_submissions(options, by_student=False) as files:
        _describe(task, convention)
        marks = [mark(task, file) for file in with_progress(files)]
    write_output(options.output, marks_csv(marks), options.overwrite)

    say()
    say(counts_in_words(marks))
    say_list("Commonest mistakes:", commonest_mistakes(marks))
    say(f"The marks are in {options.output}")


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
