"""Turn the answers that were chosen for a student into a mark, feedback and reasons to review."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from histlab.checking.pictures.findings import ACCEPTED, CONVENTION, UNSURE
from histlab.checking.review import review
from histlab.checking.tables.check import ALSO_A_MISTAKE, WHAT_NEXT
from histlab.checking.tasks import TASK_KINDS, Task
from histlab.classroom.marking.answers import Answer, SortedFiles
from histlab.classroom.marking.best_files import Judgement, TaskSet, are_alike, is_named
from histlab.classroom.marking.marks import reason_of
from histlab.classroom.marking.students import MISSING, StudentMark
from histlab.io.submissions.students import Student

_MOST_NAMED = 4


@dataclass(frozen=True)
class Judged:
    """This holds all that a mark rests on. `inputs` are the `given` one, and any own photos."""

    student: Student
    tasks: Sequence[Task]
    files: SortedFiles
    choices: Mapping[str, Judgement]
    inputs: Sequence[TaskSet]
    given: TaskSet | None

    @cached_property
    def other_pictures(self) -> list[Answer]:
        """Return the pictures that answer no task, without copies of an input or an answer."""
        used = [choice.answer for choice in self.choices.values()]
        return [
            answer
            for answer in self.files.answers
            if answer.thumbnail and not any(are_alike(answer, it) for it in used)
            if not any(known.is_copy(answer) for known in self.inputs)
        ]

    def mark(self) -> StudentMark:
        cells, feedback, reasons = {}, [], []
        for task in self.tasks:
            cells[task.name], said, reason = self.cell(task)
            file = f" ({it.answer.name})" if (it := self.choices.get(task.name)) else ""
            feedback.append(f"{TASK_KINDS[task.name].title}{file}: {said}")
            reasons += [f"{task.name}: {reason}"] * bool(reason)
        if self.given:
            photos = [it.source.name for it in self.inputs[1:]]
            reasons += [f"They used {name}, not the input that was set." for name in photos]
        if not self.choices:
            names = _listed([file.name for file in self.student.files])
            reasons = [f"Nothing could be judged in {names}." if names else "There are no files."]
        is_scored = self.choices and UNSURE not in cells.values()
        credit = Fraction(sum(cell in ACCEPTED for cell in cells.values()), len(cells))
        return StudentMark(
            self.student.name,
            self.student.id,
            cells,
            credit if is_scored else None,
            " ".join(reasons),
            "\n".join(feedback),
            tuple(mistake for choice in self.choices.values() for mistake in choice.mistakes),
        )

    def cell(self, task: Task) -> tuple[str, str, str]:
        """Return a task's cell, what the student is told, and any reason to review it."""
        choice = self.choices.get(task.name)
        said = choice.message.replace(f" {WHAT_NEXT}", "") if choice else "No result was found."
        if choice and choice.standing in ACCEPTED:
            is_doubtful = choice.standing == CONVENTION and ALSO_A_MISTAKE in said
            return choice.standing, said, "A mistake gives the same answer." * is_doubtful
        if choice and choice.standing == UNSURE:
            reason = f"{choice.answer.name} is not confirmed."
            return UNSURE, said.partition(" To settle it,")[0], reason
        if unread := self.files.unread:
            name, why = next(iter(unread.items()))
            return UNSURE, f"{said} {name} cannot be read. {why}", f"{name} cannot be read."
        return (choice.standing, said, "") if choice else self._without_answer(task, said)

    def _without_answer(self, task: Task, said: str) -> tuple[str, str, str]:
        """Return the `cell` of a task that nothing answers. It is unsure if a file seems to."""
        pictures, reports = self.other_pictures, self.files.reports
        meant = [it for it in pictures if is_named(task.name, it.name) or self._is_resized(it)]
        if first := next(iter(meant or pictures * (not self.choices)), None):
            said += self._refusal(task, first)
        names = [*(it.name for it in meant), *(it for it in reports if is_named(task.name, it))]
        if names and self.choices:
            return UNSURE, said, f"{_listed(names)} cannot be judged."
        others = [it.name for it in pictures if not any(known.fits(it) for known in self.inputs)]
        names = [*others, *reports]
        return MISSING, said, f"No result, unless it is in {_listed(names)}." * bool(names)

    def _is_resized(self, answer: Answer) -> bool:
        given = answer.thumbnail
        assert given
        return not given.is_figure and any(
            known.resembles(given) and not known.fits(answer) for known in self.inputs
        )

    def _refusal(self, task: Task, answer: Answer) -> str:
        """Return the checker's advice on a picture that it cannot judge, such as a figure."""
        try:
            if self.given:
                review(task, answer.load())
        except Exception as error:
            return f" {answer.name} cannot be judged. {reason_of(error)}"
        return ""


def _listed(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + f" and {more:,} more" * (more > 0)
