"""Choose a student's best file for each task that is set on one input."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from histlab.checking.pictures.findings import ACCEPTED, RIGHT, UNSURE, WRONG
from histlab.checking.pictures.programs.files import Original
from histlab.checking.pictures.programs.methods import UNCHANGED
from histlab.checking.review import review
from histlab.checking.tasks import TASK_KINDS, Task
from histlab.classroom.marking.answers import Answer
from histlab.classroom.marking.marks import reason_of
from histlab.classroom.marking.thumbnails import Thumbnail
from histlab.lesson.source import Source
from histlab.maths.errors import InputError
from histlab.maths.pixels import Picture

# How students name a result, where that is not just the task's name.
_NAMED = {"equalize": "equali|histeq", "luminance": "lumin|ycrcb|ycbcr|yuv", "otsu": "otsu|thresh"}
# Two tasks can have one result, as on a nearly grey photo. Thumbnails then differ by less.
_SAME_RESULT = 0.02


@dataclass(frozen=True)
class Judgement:
    """This holds an answer to a task, and what the checker says of it, without the pixels."""

    task: Task
    answer: Answer
    standing: str
    message: str
    mistakes: tuple[str, ...] = ()

    @property
    def is_explained(self) -> bool:
        """Return whether we can make this very answer, rightly or by a mistake."""
        return self.standing in ACCEPTED or bool(self.mistakes)

    def in_doubt(self, reason: str) -> "Judgement":
        """Return this choice as unsure, if it is wrong."""
        if self.standing != WRONG:
            return self
        return replace(self, standing=UNSURE, message=f"Not confirmed. {reason}", mistakes=())


class TaskSet:
    """This holds tasks that share one input. It caches their work, so later students are quick."""

    def __init__(self, tasks: Sequence[Task]) -> None:
        self.tasks, self.source = tasks, tasks[0].source

    @cached_property
    def thumbnail(self) -> Thumbnail | None:
        source = self.source
        if source.grey is None:
            return None
        return Thumbnail.of(source.color or Picture(source.grey, source.levels))

    @cached_property
    def _expected(self) -> dict[str, Thumbnail]:
        return expected_thumbnails(self.tasks, self.thumbnail) if self.thumbnail else {}

    @cached_property
    def _references(self) -> list[Thumbnail]:
        return [Thumbnail.of(task.reference.picture) for task in self.tasks if task.reference]

    @cached_property
    def plain_input(self) -> bytes | None:
        """Return the input's file, if a copy of it plainly answers no task."""
        return self.source.file if self.thumbnail and self._is_copy(self.thumbnail) else None

    def choose(self, answers: Sequence[Answer]) -> dict[str, Judgement]:
        """Return the best answer for each task that has one.

        1. Leave out copies of the input and the target.
        2. Give each task an answer that is accepted. The nearest are checked first, so most right
           work costs one check for each task.
        3. Share the other answers among the other tasks: unsure before wrong, and then by their
           names and their nearness. So one task's answer is never wrong for another.
        """
        answers = [answer for answer in answers if self.fits(answer) and not self.is_copy(answer)]
        pairs = sorted(product(self.tasks, answers), key=lambda pair: self._order(*pair))
        chosen: dict[str, Judgement] = {}

        def is_free(task: Task, answer: Answer) -> bool:
            """Return False for another task's answer, and for a copy that is not named for this."""
            taken = [it.answer for name, it in chosen.items() if name != task.name]
            is_copy = any(are_alike(answer, other) for other in taken)
            return answer not in taken and (not is_copy or self._named_task(answer) == task.name)

        rejected = []
        for task, answer in pairs:
            best = chosen.get(task.name)
            may_answer_both = not answer.thumbnail or self._distance(task, answer) < _SAME_RESULT
            if (best and best.standing == RIGHT) or not (may_answer_both or is_free(task, answer)):
                continue
            found = self._check(task, answer)
            if found and found.standing in ([RIGHT] if best else ACCEPTED):
                chosen[task.name] = found
            elif found and not best:
                rejected.append(found)

        for found in sorted(rejected, key=self._merit):
            name = found.task.name
            is_for_it = self._named_task(found.answer) in (name, "") or found.standing == UNSURE
            if name not in chosen and is_for_it and is_free(found.task, found.answer):
                chosen[name] = self._doubted(found)
        return chosen

    def is_copy(self, answer: Answer) -> bool:
        """Return whether this is plainly the input or the target, and so no answer."""
        return self._is_copy(answer.thumbnail) if answer.thumbnail else self._is_typed_copy(answer)

    def _is_copy(self, given: Thumbnail) -> bool:
        # Where the method changes little, only the checker can tell the input from the result.
        originals = [it for it in (self.thumbnail, *self._references) if it]
        return any(map(given.is_copy_of, originals)) and all(
            given.distance(it) > 4 * min(map(given.distance, originals)) + 1 / 255
            for it in self._expected.values()
        )

    def _is_typed_copy(self, answer: Answer) -> bool:
        rows, grey = answer.load(), self.source.grey
        assert not isinstance(rows, Original)
        if grey is not None and len(rows) == len(grey) and rows == grey.tolist():
            return all(self._expected_differs(task) for task in self.tasks)
        readings = [[value for row in rows for value in row], [row[-1] for row in rows if row]]
        histograms = [self.source.histogram, *(task.target for task in self.tasks if task.target)]
        return any(
            len(values) == h.levels
            and (total := sum(values)) > 0
            and all(value / total == h.p[k] for k, value in enumerate(values))
            for h in histograms
            for values in (*readings, *rows[-1:])
        )

    def _expected_differs(self, task: Task) -> bool:
        return not np.array_equal(task.result(task.course).pixels, self.source.pixels)

    def _named_task(self, answer: Answer) -> str:
        """Return the one task that the file's name or folder says it is for, or ""."""
        for part in reversed(answer.name.split("/")):
            if named := [task.name for task in self.tasks if is_named(task.name, part)]:
                return named[0] if len(named) == 1 else ""
        return ""

    def _distance(self, task: Task, answer: Answer) -> float:
        given, expected = answer.thumbnail, self._expected.get(task.name)
        return given.distance(expected) if given and expected else 1

    def _order(self, task: Task, answer: Answer) -> tuple[bool, bool, float]:
        is_for_another = self._named_task(answer) not in (task.name, "")
        return answer.is_extract, is_for_another, self._distance(task, answer)

    def _merit(self, choice: Judgement) -> tuple[bool, bool, bool, bool]:
        is_named = self._named_task(choice.answer) == choice.task.name
        return (
            choice.answer.is_extract,
            choice.standing == WRONG,
            not is_named,
            not choice.answer.thumbnail,
        )

    def fits(self, answer: Answer) -> bool:
        """Return whether this is numbers, or a picture of the input's size."""
        given, ours = answer.thumbnail, self.thumbnail
        return given is None or (ours is not None and given.has_size_of(ours))

    def _check(self, task: Task, answer: Answer) -> Judgement | None:
        """Check an answer. Return None if it is no answer to this task."""
        try:
            found = review(task, answer.load())
        except InputError:
            return None
        except Exception as error:
            return Judgement(task, answer, UNSURE, reason_of(error))
        choice = Judgement(task, answer, found.standing, found.message, found.mistakes)
        given, ours = answer.thumbnail, self.thumbnail
        is_figure = given and ours and given.is_figure and not ours.is_figure
        is_aside = UNCHANGED in found.mistakes or (is_figure and not choice.is_explained)
        return None if is_aside else choice

    def resembles(self, given: Thumbnail) -> bool:
        """Return whether a picture shows the input's scene."""
        return any(map(given.resembles, filter(None, (self.thumbnail, *self._expected.values()))))

    def may_give(self, answer: Answer) -> bool:
        """Return whether this is a picture of the input's size and scene."""
        return bool(answer.thumbnail and self.fits(answer) and self.resembles(answer.thumbnail))

    def _doubted(self, choice: Judgement) -> Judgement:
        given = choice.answer.thumbnail
        if choice.answer.is_extract:
            return choice.in_doubt("It is not right, but it may not be meant as the answer.")
        if not (given or choice.is_explained or self.source.is_small):
            return choice.in_doubt("These numbers may be something else, such as a histogram.")
        if given and not (choice.is_explained or given.is_blank or self.resembles(given)):
            return choice.in_doubt("It may have been made from another picture.")
        return choice


def expected_thumbnails(tasks: Sequence[Task], given: Thumbnail) -> dict[str, Thumbnail]:
    """Return roughly what each task makes of a picture, worked out from its sample alone."""
    source, found = Source.of("", given.sample), {}
    for task in tasks:
        if suits(task, source):
            found[task.name] = Thumbnail.of(replace(task, source=source).result(task.course))
    return found


def suits(task: Task, source: Source) -> bool:
    has_color = source.color is not None or TASK_KINDS[task.name].needs != "color"
    return has_color and (task.target is None or task.target.levels == source.levels)


def is_named(task: str, file_name: str) -> bool:
    """Return whether a file's name says that it is for this task."""
    return bool(re.search(_NAMED.get(task, task), file_name.lower()))


def are_alike(one: Answer, other: Answer) -> bool:
    if one.thumbnail and other.thumbnail:
        return one.thumbnail.is_copy_of(other.thumbnail)
    return one.name == other.name and not one.is_extract
