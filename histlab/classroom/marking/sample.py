"""Make a small class that shows what marking gives, until a real one is uploaded."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from histlab.checking.tasks import Task
from histlab.io.png import encode_png
from histlab.io.submissions.files import Submission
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


def _table(task: Task, course: Convention) -> bytes:
    h = task.source.histogram
    return _typed(solve(h, task.target, **course.options(h, task.target)).lut.tolist())


def _typed(numbers: Iterable[object]) -> bytes:
    return " ".join(map(str, numbers)).encode()


def _picture(task: Task, course: Convention) -> bytes:
    return encode_png(task.result(course).pixels, task.source.levels)
