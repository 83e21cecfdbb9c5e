"""Judge a student's work on a lab of one or more tasks, on the input or on their own photo."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from histlab.checking.pictures.programs.files import Original
from histlab.checking.tasks import Task
from histlab.classroom.marking.answers import Answer, SortedFiles, sort_files
from histlab.classroom.marking.best_files import (
    Judgement,
    TaskSet,
    expected_thumbnails,
    suits,
)
from histlab.classroom.marking.judged import Judged
from histlab.classroom.marking.marks import reason_of
from histlab.classroom.marking.students import StudentMark
from histlab.io.submissions.students import Student
from histlab.lesson.source import Source

_MOST_PHOTOS = 3
_MOST_PAIRED = 40  # Each of a student's pictures is compared with each other.
# Where an input was set, another picture is tried only if a result is about this near to its own.
_NEAR = 0.05


class Assignment:
    """An assignment is tasks on one input. With `own_photos`, each student chose that input."""

    def __init__(self, tasks: Sequence[Task], own_photos: bool = False) -> None:
        self._tasks = tasks
        self._given = None if own_photos else TaskSet(tasks)

    def mark(self, student: Student) -> StudentMark:
        return self.judge(student).mark()

    def judge(self, student: Student) -> Judged:
        files = SortedFiles()
        try:
            files = sort_files(student, self._given.plain_input if self._given else None)
            choices, inputs = self._choose(files.answers)
        except Exception as error:  # One student's files must not stop the class.
            choices, inputs, files.unread["The work"] = {}, [], reason_of(error)
        return Judged(student, self._tasks, files, choices, inputs, self._given)

    def _choose(self, answers: Sequence[Answer]) -> tuple[dict[str, Judgement], list[TaskSet]]:
        """Return the best answers, and their inputs: the one that was set, and any own photos.

        Only an answer that we can make from a picture proves that this was its input. Without that
        proof, no answer to an own photo is called wrong.
        """
        given = self._given
        inputs = [given] if given else []
        choices = given.choose(answers) if given else {}
        photos = self._likely_photos(answers)
        for _ in range(_MOST_PHOTOS):
            explained = [name for name, choice in choices.items() if choice.is_explained]
            tasks = [task for task in self._tasks if task.name not in explained]
            unrelated = (it for it in photos if not any(known.may_give(it) for known in inputs))
            if not tasks or not (photo := next(unrelated, None)):
                break
            own = _on_photo(photo, tasks)
            found = own.choose(list(_results_of(photo, answers))) if own else {}
            if own and any(choice.is_explained for choice in found.values()):
                inputs.append(own)
                choices |= found
            elif not (inputs or choices):
                reason = f"It is not what {photo.name} gives, but that may not be the photo."
                choices = {name: choice.in_doubt(reason) for name, choice in found.items()}
        return choices, inputs

    def _likely_photos(self, answers: Sequence[Answer]) -> Iterator[Answer]:
        """Yield the pictures that could be an input, by how near their results are to others."""
        pictures, distances = [it for it in answers if it.thumbnail][:_MOST_PAIRED], {}
        for photo in pictures:
            assert photo.thumbnail
            if self._given and (self._given.may_give(photo) or photo.thumbnail.is_figure):
                continue
            others = [it.thumbnail for it in _results_of(photo, pictures) if it.thumbnail]
            expected = expected_thumbnails(self._tasks, photo.thumbnail) if others else {}
            nearest = [min(map(it.distance, others)) for it in expected.values()]
            if nearest and (min(nearest) < _NEAR or not self._given):
                distances[photo] = -len(nearest), sum(nearest)
        yield from sorted(distances, key=distances.__getitem__)


def _on_photo(photo: Answer, tasks: Sequence[Task]) -> TaskSet | None:
    original = photo.load()
    assert isinstance(original, Original)
    source = Source.of(photo.name, original.picture, original.file)
    tasks = [replace(task, source=source) for task in tasks if suits(task, source)]
    return TaskSet(tasks) if tasks else None


def _results_of(photo: Answer, answers: Sequence[Answer]) -> Iterator[Answer]:
    """Yield what could have been made from this photo: numbers, and other pictures of its size."""
    ours = photo.thumbnail
    assert ours
    for answer in answers:
        given = answer.thumbnail
        if not given or (given.size == ours.size and not given.is_copy_of(ours)):
            yield answer
