"""Hold one mark for each student, however the work was judged, and write those as CSV."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import floor

from histlab.checking.pictures.findings import CONVENTION
from histlab.io.submissions.students import Student
from histlab.io.table_formats import to_csv

MISSING = "missing"
DEFAULT_POINTS = Fraction(100)


@dataclass(frozen=True)
class StudentMark:
    """This is one student's result. It holds no pixels, so a large class takes little memory.

    `cells` has a few words for each task, such as "right". `credit` is the share of full marks,
    from 0 to 1, or None if only the instructor can decide. `review` says why the instructor should
    look, and is otherwise empty. `feedback` is plain text for the student.
    """

    student: str
    id: str
    cells: Mapping[str, str]
    credit: Fraction | None
    review: str = ""
    feedback: str = ""
    mistakes: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        """Return the name with the id, since names repeat, and are all alike in blind marking."""
        return f"{self.student} ({self.id})" if self.id not in ("", self.student) else self.student

    def with_convention_credit(self, share: Fraction) -> "StudentMark":
        """Return this mark with only a `share` of each task that follows another convention."""
        count = list(self.cells.values()).count(CONVENTION)
        if self.credit is None or share == 1 or not count:
            return self
        said = f"Another convention earns {in_decimals(100 * share)}% of a task's points."
        credit = self.credit - (1 - share) * count / len(self.cells)
        return replace(self, credit=credit, feedback=f"{self.feedback}\n{said}")

    def score(self, points: Fraction) -> str:
        """Return the score out of `points`, or "" if there is none."""
        return "" if self.credit is None else in_decimals(self.credit * points)


# The one step that differs between a lab's pictures and any other kind of work.
Judge = Callable[[Student], StudentMark]


def in_decimals(number: Fraction) -> str:
    """Return a number rounded half up to two decimals, which is all that a course site shows.

    >>> in_decimals(Fraction(20, 3)), in_decimals(Fraction(5, 2)), in_decimals(Fraction(100))
    ('6.67', '2.5', '100')
    """
    whole, hundredths = divmod(floor(number * 100 + Fraction(1, 2)), 100)
    return f"{whole}.{hundredths:02}".rstrip("0").rstrip(".")


def task_names(marks: Sequence[StudentMark]) -> list[str]:
    return list(dict.fromkeys(name for mark in marks for name in mark.cells))


def students_csv(marks: Sequence[StudentMark], points: Fraction) -> bytes:
    tasks = task_names(marks)
    rows = []
    for mark in marks:
        cells = [mark.cells.get(task, MISSING) for task in tasks]
        review = "yes" * bool(mark.review)
        rows.append([mark.student, mark.id, *cells, mark.score(points), review, mark.feedback])
    return to_csv(["student", "id", *tasks, "score", "review", "feedback"], rows)
