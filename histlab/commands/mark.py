"""Run `histlab mark`: check a class's files, write the CSV, and print a summary."""

from argparse import Namespace
from collections.abc import Sequence

from histlab.checking.pictures.problems import WITHOUT_CONVENTIONS
from histlab.checking.tasks import TASK_KINDS, Task
from histlab.classroom.homework.assignment import Homework
from histlab.classroom.homework.marks import HomeworkJudge
from histlab.classroom.marking.assignment import Assignment
from histlab.classroom.marking.marks import Mark, mark, marks_csv
from histlab.classroom.marking.summary import commonest_mistakes, counts_in_words
from histlab.classroom.marking.task_files import TaskFile, read_task
from histlab.commands.homework import describe_homework, key_given
from histlab.commands.mark_options import convention_of
from histlab.commands.mark_students import (
    judge_students,
    open_submissions,
    report_students,
    say_list,
)
from histlab.commands.output import write_output
from histlab.commands.terminal import say, with_progress
from histlab.io.submissions.students import find_students
from histlab.lesson.conventions import Convention
from histlab.lesson.source import Source


def mark_class(options: Namespace, course: Convention) -> None:
    """Mark every submission. Bad options are refused before the first file is checked."""
    if homework := key_given(options):
        _mark_homework(options, homework)
        return
    convention = convention_of(options, course)
    tasks = [_read(name, options, convention) for name in options.task]
    if options.by == "student":
        _describe(tasks, convention, options.own_photos)
        assignment = Assignment(tasks, options.own_photos)
        report_students(options, judge_students(options, lambda _: assignment.mark))
        return
    with open_submissions(options, by_student=False) as files:
        _describe(tasks, convention)
        marks = [mark(tasks[0], file) for file in with_progress(files)]
    _report_files(options, marks)


def _mark_homework(options: Namespace, homework: Homework) -> None:
    describe_homework(homework)
    if options.by == "student":
        marks = judge_students(options, lambda students: HomeworkJudge(homework, students).mark)
        report_students(options, marks)
        return
    with open_submissions(options, by_student=False) as files:
        judge = HomeworkJudge(homework, find_students(files))
        _report_files(options, [judge.mark_file(file) for file in with_progress(files)])


def _report_files(options: Namespace, marks: Sequence[Mark]) -> None:
    write_output(options.output, marks_csv(marks), options.overwrite)

    say()
    say(counts_in_words(marks))
    say_list("Commonest mistakes:", commonest_mistakes(marks))
    say(f"The marks are in {options.output}")


def _read(name: str, options: Namespace, convention: Convention) -> Task:
    file = TaskFile(options.input, options.input_kind, *options.width)
    given = None if options.own_photos else file
    # Among several tasks, the target is for matching alone.
    owner = next((it for it in ("match", "exact") if it in options.task), name)
    has_target = options.target and name == owner
    target = TaskFile(options.target, options.target_kind) if has_target else None
    return read_task(name, given, target, options.window, options.levels, convention)


def _describe(tasks: Sequence[Task], convention: Convention, own_photos: bool = False) -> None:
    """Print the tasks as they were understood, so that a misread input shows at once."""
    for task in tasks:
        say(f"Task: {TASK_KINDS[task.name].title}")
    if own_photos:
        say("Input: each student's own photo")
    else:
        _describe_source("Input", tasks[0].source)
    for target in (task.target for task in tasks if task.target is not None):
        _describe_source("Target", Source("", target, notes=target.notes))
    for task in [task for task in tasks if task.name not in WITHOUT_CONVENTIONS][:1]:
        say(f"Convention: {task.course.summary}")
        if task.course != convention:
            say("  Decimals, output levels and notation are not used in this task.")
        elif task.target is not None and (convention.output_levels or convention.output_range):
            say("  Output levels are not used in this task.")


def _describe_source(role: str, source: Source) -> None:
    say(f"{role}: {source.summary}")
    for note in source.notes:
        say(f"  {note}")
