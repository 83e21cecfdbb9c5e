"""A student's answer to a task, however it was given, checked and laid out beside ours."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np

from histlab.maths.errors import InputError
from histlab.maths.matching import Matching
from histlab.maths.pixels import MAX_LEVELS, Picture, Pixels, as_pixels, dtype_for, requantize
from histlab.maths.ratios import Ratios
from histlab.teaching.blocks import MOST_CELLS, Block, Highlight, Panel, Pictures, Text
from histlab.teaching.conventions import solve
from histlab.teaching.practice.answers.findings import WRONG, differing, standing_of
from histlab.teaching.practice.answers.tasks import Task
from histlab.teaching.practice.answers.typed_tables import Rows, beside_ours, typed_table
from histlab.teaching.practice.checking import check_values
from histlab.teaching.practice.exercises.marking import as_typed
from histlab.teaching.tables import Column, Table, places_for, whole



@dataclass(frozen=True)
class Review:
    standing: str
    message: str
    blocks: Sequence[Block]


def review(task: Task, answer: Rows | Picture) -> Review:
    """Typed rows are a matrix if they have the input's shape, and otherwise a look-up table."""
    if isinstance(answer, Picture):
        return _of_picture(task, _in_levels(answer, task.source.levels))
    grey = task.source.grey
    table = _of_table(task, answer) if task.has_table else None
    if grey is not None and [len(row) for row in answer] == [grey.shape[1]] * len(grey):
        # A matrix with L pixels could be a table too.
        if table and table.standing != WRONG:
            return table
        return _of_picture(task, _as_matrix(answer))
    if table:
        return table
    wanted = [f"a new level for each of the {task.source.levels:,} levels"] * task.has_table
    if grey is not None:
        wanted.append(f"a result with {grey.shape[0]:,} rows and {grey.shape[1]:,} columns")
    given = sum(map(len, answer))
    raise InputError(
        f"Your answer has {given:,} number{'s' * (given != 1)} in {len(answer):,} "
        f"row{'s' * (len(answer) != 1)}, but this problem needs {', or '.join(wanted)}."
    )


def _in_levels(picture: Picture, levels: int) -> Pixels:
    """Undo the stretch that lets a picture with few levels be seen."""
    if picture.levels > levels and picture.pixels.max() > levels:
        cut = requantize(picture.pixels, picture.levels, levels)
        if np.array_equal(requantize(cut, levels, picture.levels), picture.pixels):
            return cut
    return picture.pixels


def _as_matrix(rows: Rows) -> Pixels:
    """Values past L − 1 are let through, since they are what some slips give."""
    if any(not 0 <= value < MAX_LEVELS for row in rows for value in row):
        raise InputError(f"Pixels must be whole numbers from 0 to at most {MAX_LEVELS - 1:,}.")
    pixels = as_pixels([[float(value) for value in row] for row in rows], MAX_LEVELS)
    return pixels.astype(dtype_for(int(pixels.max()) + 1))


def _of_picture(task: Task, answer: Pixels) -> Review:
    finding, source = task.check(answer), task.source
    expected = finding.expected
    if answer.ndim > expected.ndim:
        answer = answer[..., 0]
    first = source.color_panel("Input") if expected.ndim == 3 else source.panel()
    panels, window = [first, Panel.of("Yours", answer, source.full_range)], None
    if (wrong := differing(answer, expected)).any():
        title = "One right answer" if task.name == "exact" else "The textbook's way"
        panels.append(Panel.of(title, expected, source.full_range))
        if max(answer.shape[:2]) > MOST_CELLS:
            panels.append(Panel.of("White where they differ", wrong.view(np.uint8), (0, 1)))
        elif task.name != "exact":
            window = Highlight(*map(int, np.unravel_index(wrong.argmax(), wrong.shape)))
    pictures = Pictures(panels, answer.shape, window=window, clickable=False)
    return Review(finding.standing, finding.message, [pictures])


def _of_table(task: Task, rows: Rows) -> Review | None:
    h = task.source.histogram
    typed = typed_table(h, task.target, rows, task.course)
    if typed is None:
        return None
    verdict = check_values(h, task.target, typed.levels, typed.values, task.course)
    blocks = beside_ours(h, task.target, typed, verdict, task.course)
    return Review(standing_of(verdict), verdict.message, blocks)
