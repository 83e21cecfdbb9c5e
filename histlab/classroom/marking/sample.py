"""Make a small class that shows what marking gives, until a real one is uploaded."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial

from histlab.checking.tasks import Task
from histlab.io.png import encode_png
from histlab.io.submissions.files import Submission
from histlab.io.submissions.students import Student, find_students
from histlab.lesson.conventions import Convention, solve
from histlab.maths.pixels import Picture


def sample_class(task: Task) -> list[Submission]:
    """Return four files: Ana follows the course, Bo and Chi may not, and Dev's is unreadable."""
    other = replace(task.course, rule="round" if task.course.rule == "floor" else "floor")
    mistaken = task.sample_answer()
    if isinstance(mistaken, Picture):
        files = {
            "Ana/result.png": _picture(task, task.course),
            "Bo/result.png": _picture(task, other),
            "Chi/result.png": encode_png(mistaken.pixels, mistaken.levels),
        }
    else:
        files = {
            "Ana/table.txt": _table(task, task.course),
            "Bo/table.txt": _table(task, other),
            "Chi/table.txt": _typed(mistaken[0]),
        }
    files["Dev/report.pdf"] = b"%PDF"
    return [Submission(name, partial(bytes, data)) for name, data in files.items()]


def sample_students(tasks: Sequence[Task]) -> list[Student]:
    """Return the same four students, with a file for each task and a copy of any input photo."""
    files = {
        file.name.replace("/result", f"/{task.name}").replace("/table", f"/{task.name}"): file.read
        for task in tasks
        for file in sample_class(task)
    }
    if photo := tasks[0].source.file:
        files |= {f"{name}/photo": partial(bytes, photo) for name in ("Ana", "Bo", "Chi")}
    return find_students([Submission(name, read) for name, read in files.items()])


def _table(task: Task, course: Convention) -> bytes:
    h = task.source.histogram
    return _typed(solve(h, task.target, **course.options(h, task.target)).lut.tolist())


def _typed(numbers: Iterable[object]) -> bytes:
    return " ".join(map(str, numbers)).encode()


def _picture(task: Task, course: Convention) -> bytes:
    return encode_png(task.result(course).pixels, task.source.levels)
