"""Check an answer of any kind, and lay it out beside ours."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from histlab.checking.pictures.findings import (
    ACCEPTED,
    CONVENTION,
    RIGHT,
    WRONG,
    Finding,
    standing_of,
)
from histlab.checking.pictures.problems import WITHOUT_CONVENTIONS
from histlab.checking.pictures.programs.files import Original
from histlab.checking.pictures.programs.search import differing
from histlab.checking.tables.causes import has_method_mistake
from histlab.checking.tables.check import check_values, with_remark
from histlab.checking.tables.find_convention import as_convention
from histlab.checking.tables.typed_tables import Rows, beside_ours, typed_table
from histlab.checking.tasks import Task
from histlab.io.raw import RAW_NOTE, with_size
from histlab.io.typed.rows import rows_that_fit
from histlab.lesson.blocks import MOST_CELLS, Block, Chart, Highlight, Panel, Pictures
from histlab.lesson.charts import levels as plots
from histlab.lesson.conventions import NOTATIONS, TEXTBOOK_CONVENTION, Convention, Options
from histlab.maths.errors import InputError
from histlab.maths.fast.threads import Progress
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import MAX_LEVELS, Picture, Pixels, as_pixels, dtype_for


@dataclass(frozen=True)
class Review:
    standing: str
    message: str
    blocks: Sequence[Block]
    mistakes: tuple[str, ...] = ()
    conventions: Sequence[Options] = ()


def review(
    task: Task, answer: Rows | Picture | Original, progress: Progress | None = None
) -> Review:
    """Check a picture or typed rows.

    Rows are a matrix if they have the input's shape, and otherwise a look-up table. A .raw file
    takes the input's size.
    """
    if isinstance(answer, Picture):
        answer = Original(answer)
    if isinstance(answer, Original):
        if RAW_NOTE in answer.picture.notes:
            answer = Original(with_size(answer.picture, *task.source.pixels.shape))
        return _of_finding(task, task.check(answer, progress))
    grey, h = task.source.grey, task.source.histogram
    fitting, note = rows_that_fit(answer, partial(_is_result, task), partial(_is_table, task))
    if note:
        found = review(task, fitting, progress)
        return replace(found, message=f"{found.message} {note}")
    table = _of_table(h, task.target, answer, task.course) if task.has_table else None
    if grey is not None and [len(row) for row in answer] == [grey.shape[1]] * len(grey):
        # A matrix with L pixels could be a table too.
        if table and table.standing != WRONG:
            return table
        matrix = Original(Picture(_as_matrix(answer), task.source.levels))
        # Only a program can have made a large one.
        return _of_finding(task, task.check(matrix, progress, is_typed=task.source.is_small))
    if task.has_table and not (table and _is_explained(table)):
        table = _by_another_grey(task, answer) or table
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


def convention_to_adopt(task: Task, answer: Rows | Original, found: Review) -> Convention | None:
    """Return a convention that a course can set, under which this accepted answer is right."""
    if found.standing != CONVENTION or not found.conventions or task.name in WITHOUT_CONVENTIONS:
        return None
    # Once a course has a convention of its own, every border counts as right.
    options = {name: value for name, value in found.conventions[0].items() if name != "border"}
    if not task.has_table and set(options) - {"rule"}:
        return None
    h, is_matching = task.source.histogram, task.target is not None
    for notation in NOTATIONS:
        course = as_convention(options, notation, h, is_matching, task.course)
        if course != task.course and review(replace(task, course=course), answer).standing == RIGHT:
            return course
        if isinstance(answer, Original):
            break
    return None


def _as_matrix(rows: Rows) -> Pixels:
    """Return typed rows as pixels. They may pass L − 1, since some mistakes do."""
    if any(not 0 <= value < MAX_LEVELS for row in rows for value in row):
        raise InputError(f"Pixels must be whole numbers from 0 to at most {MAX_LEVELS - 1:,}.")
    pixels = as_pixels([[float(value) for value in row] for row in rows], MAX_LEVELS)
    return pixels.astype(dtype_for(int(pixels.max()) + 1))


def _of_finding(task: Task, finding: Finding) -> Review:
    source, answer, expected = task.source, finding.answer, finding.expected
    first = source.color_panel("Input") if expected.ndim == 3 else source.panel()
    panels = [first, Panel.of("Yours", answer, _shades(answer, source.levels))]
    window = None
    if (unequal := differing(answer, expected)).any():
        panels.append(Panel.of(_title_of_ours(task), expected, _shades(expected, source.levels)))
        if max(answer.shape[:2]) > MOST_CELLS:
            # Beside a right answer, a map that is nearly all white would only alarm.
            if finding.standing == WRONG:
                panels.append(Panel.of("White where they differ", unequal.view(np.uint8), (0, 1)))
        elif task.name != "exact":
            window = Highlight(*map(int, np.unravel_index(unequal.argmax(), unequal.shape)))
    blocks: list[Block] = [Pictures(panels, answer.shape, window=window, clickable=False)]
    if finding.tables:
        named = dict(zip(("Yours", _title_of_ours(task)), finding.tables, strict=True))
        plot = plots.curves("Your T, on average, beside the right one", named)
        blocks.append(Chart([plot], "The new level of each level, in both pictures.", 2, 260))
    return Review(finding.standing, finding.message, blocks, finding.mistakes, finding.conventions)


def _shades(pixels: Pixels, levels: int) -> tuple[int, int]:
    """Return the values to draw as black and white. An answer may pass its input's range."""
    if pixels.dtype == np.uint8:
        levels = min(levels, 256)
    return 0, max(levels - 1, int(pixels.max()))


def _title_of_ours(task: Task) -> str:
    if task.name == "exact":
        return "One right answer"
    is_textbook = task.course == TEXTBOOK_CONVENTION or task.name in WITHOUT_CONVENTIONS
    return "The textbook's way" if is_textbook else "Your course's way"


def _is_explained(table: Review) -> bool:
    """Return whether a table is accepted or has a mistake of method, so needs no other grey."""
    return table.standing in ACCEPTED or has_method_mistake(table.mistakes)


def _is_result(task: Task, rows: Rows) -> bool:
    grey = task.source.grey
    has_shape = grey is not None and [len(row) for row in rows] == [grey.shape[1]] * len(grey)
    return has_shape and all(value.denominator == 1 for row in rows for value in row)


def _is_table(task: Task, rows: Rows) -> bool:
    return task.has_table and bool(typed_table(task.source.histogram, task.target, rows))


def _by_another_grey(task: Task, rows: Rows) -> Review | None:
    for words, h, target in task.grey_variants:
        found = _of_table(h, target, rows, task.course)
        if found and found.standing in ACCEPTED:
            return replace(
                found, message=with_remark(found.message, f"We get your table when {words}.")
            )
    return None


def _of_table(
    h: Histogram, target: Histogram | None, rows: Rows, course: Convention
) -> Review | None:
    typed = typed_table(h, target, rows, course)
    if typed is None:
        return None
    verdict = check_values(h, target, typed.levels, typed.values, course)
    blocks = beside_ours(h, target, typed, verdict, course)
    return Review(
        standing_of(verdict), verdict.message, blocks, verdict.mistakes, verdict.conventions
    )
