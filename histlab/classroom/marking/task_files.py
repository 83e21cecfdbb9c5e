"""Read the task that a class was set from the instructor's files."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from histlab.checking.pictures.programs.files import Original
from histlab.checking.tasks import TASK_KINDS, Task
from histlab.io import limits
from histlab.io.histograms import read_histogram
from histlab.io.images import is_picture
from histlab.io.kinds import HISTOGRAM, MATRIX, kind_of_numbers
from histlab.io.matrices import read_matrix
from histlab.io.raw import is_raw, likely_sizes, read_raw
from histlab.io.typed.text import as_text
from histlab.lesson.conventions import TEXTBOOK_CONVENTION, Convention
from histlab.lesson.source import Source
from histlab.maths.errors import InputError
from histlab.maths.pixels import Picture
from histlab.maths.windows import Window, as_window


@dataclass(frozen=True)
class TaskFile:
    """This names a file of a picture or of numbers. Their `kind` is detected if it is None.

    A .raw input needs its `width`, and has 3 `channels` if it is in colour.
    """

    path: Path
    kind: str | None = None
    width: int | None = None
    channels: int = 1


def read_task(
    name: str,
    given: TaskFile | None,
    target: TaskFile | None = None,
    window: Window = 3,
    levels: int | None = None,
    course: Convention = TEXTBOOK_CONVENTION,
) -> Task:
    """Read a task. Its faults are raised here, so they are never blamed on a student's file.

    With no `given` input, the task gets a stand-in, for each student's own photo to replace.
    """
    needs = TASK_KINDS[name].needs
    if name == "match" and target is None:
        raise InputError("The task match needs --target: a histogram, a matrix or a picture.")
    if name not in ("match", "exact") and target is not None:
        raise InputError(f"The task {name} takes no target. To match, give --task match.")

    source, wanted = _read("input", given, levels), None
    if target is not None:
        wanted = _read("target", target, levels)
        # A matrix only suggests its L, so it takes the other's if that is larger.
        if _is_matrix(source) and source.levels < wanted.levels:
            source = _read("input", given, wanted.levels)
        if _is_matrix(wanted) and wanted.levels < source.levels:
            wanted = _read("target", target, source.levels)
        if source.levels != wanted.levels:
            raise InputError(
                f"The input has {source.levels:,} levels but the target has {wanted.levels:,}. "
                "They must agree."
            )
    if needs == "color" and source.color is None:
        raise InputError(f"The task {name} needs a colour picture as its input.")
    if needs and source.grey is None:
        raise InputError(
            f"The task {name} needs a picture or a matrix, but the input was read as a histogram. "
            "If it is pixels, give --input-kind matrix."
        )

    histogram = wanted.histogram if wanted else None
    course = course.for_parts() if needs else course
    reference = Original.read(wanted.file, levels) if wanted and wanted.file else None
    return Task(name, source, histogram, as_window(window), course, reference)


def _is_matrix(source: Source) -> bool:
    return source.grey is not None and source.file is None


def _read(role: str, given: TaskFile | None, levels: int | None) -> Source:
    if given is None:
        return Source.of("", Picture(np.zeros((1, 1, 3), np.uint8), 256))
    name = given.path.name
    try:
        data = limits.load(given.path, limits.picture_bytes())
        if is_raw(name, data):
            if role == "input" and given.width is None:
                sizes = "; ".join(map(str, likely_sizes(data)[:3]))
                raise InputError(f"A .raw file needs --width. Its likely sizes are: {sizes}.")
            picture = read_raw(data, given.width, given.channels)
            return Source.of(name, Original.read(picture.pixels, levels).picture)
        if is_picture(data):
            return Source.of(name, Original.read(data, levels).picture, data)
        text = as_text(data)
        kind = given.kind or _kind(role, text, name)
        return Source.of(name, (read_matrix if kind == MATRIX else read_histogram)(text, levels))
    except InputError as error:
        raise InputError(f"The {role}: {error}") from None


def _kind(role: str, text: str, name: str) -> str:
    try:
        return kind_of_numbers(text, name)
    except InputError as error:
        advice = f"You can say which it is with --{role}-kind {MATRIX} or {HISTOGRAM}."
        raise InputError(f"{error} {advice}") from None
