"""Find the answer in rows that a student typed, and lay it out beside our working."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from histlab.maths.histogram import Histogram
from histlab.maths.ratios import Integers, counting_numbers
from histlab.teaching.blocks import Block, Text
from histlab.teaching.conventions import TEXTBOOK_WAY, Convention, solve
from histlab.teaching.lessons import equalization, matching_steps
from histlab.teaching.practice.answers.candidates import candidates
from histlab.teaching.practice.answers.readings import (
    Written,
    fits_of,
    levels_meant,
    whole_levels,
)
from histlab.teaching.practice.checking import Verdict, as_table
from histlab.teaching.practice.exercises.marking import as_typed
from histlab.teaching.tables import Column

Rows = Sequence[Sequence[Fraction]]

_MATCHING_COLUMNS = ("r_k", "p_r(r_k)", "c_k", "T(r_k)", "s_k", "rounded G", "c_z(z_q)", "z")


class TypedTable(NamedTuple):
    """The student's new `values` for these `levels`, and where they were taken from."""

    levels: Integers
    values: Sequence[Fraction]
    note: str = ""


def typed_table(
    h: Histogram, target: Histogram | None, rows: Rows, course: Convention = TEXTBOOK_WAY
) -> TypedTable | None:
    """One list of numbers, or a table, either way up, that starts with the levels."""
    for kind, lines in _either_way_up(rows):
        levels = _as_levels(lines[0], h)
        if levels is None:
            continue
        place = _answer_line(h, target, levels, lines, course)
        note = f"Your answer was taken from {kind} {place + 1} of {len(lines)}."
        return TypedTable(levels, lines[place], note if len(lines) > 2 else "")
    listed = [value for row in rows for value in row]
    # Several rows that are not L numbers are more likely a matrix of the wrong size.
    values = as_table(h, target, listed) if len(rows) == 1 or len(listed) == h.levels else None
    return None if values is None else TypedTable(counting_numbers(len(values)), values)


def _either_way_up(rows: Rows) -> list[tuple[str, Rows]]:
    if len({len(row) for row in rows}) != 1:
        return []
    both: list[tuple[str, Rows]] = [("row", rows), ("column", list(zip(*rows, strict=True)))]
    return [(kind, lines) for kind, lines in both if len(lines) > 1]


def _as_levels(line: Sequence[Fraction], h: Histogram) -> Integers | None:
    """The levels that head a table, whole or as fractions. Empty ones may be left out."""
    if not all(a < b for a, b in pairwise(line)) or not 0 <= line[0] <= line[-1] < h.levels:
        return None
    levels = whole_levels(line)
    if levels is None:
        levels = levels_meant(line, h.levels)
    return levels if levels is not None and np.isin(h.occupied, levels).all() else None


def _answer_line(
    h: Histogram, target: Histogram | None, levels: Integers, lines: Rows, course: Convention
) -> int:
    """A whole worked table may be pasted, and its last line need not be the answer.

    Take the line of levels, whole or as fractions, that is most like ours. A CDF is the answer
    only where no such line follows it.
    """
    ours = solve(h, target, **course.options(h, target)).lut[levels]

    def likeness(place: int) -> tuple[bool, int]:
        line = lines[place]
        if max(map(abs, line)) > 2 * max(h.levels, int(ours[-1])):  # Counts, or their sums.
            return False, -1
        meant = whole_levels(line)
        if meant is None:
            meant = levels_meant(line, h.levels)
        if meant is not None and (np.diff(meant) >= 0).mean() > 0.7 and meant[-1] > meant[0]:
            return True, int((meant == ours).sum())
        return False, len(fits_of(h, target, levels, line, candidates)[:1])

    places = range(len(lines) - 1, 0, -1)
    return places[0] if len(places) == 1 else max(places, key=likeness)


def beside_ours(
    h: Histogram, target: Histogram | None, typed: TypedTable, verdict: Verdict, course: Convention
) -> list[Block]:
    if target is None:
        equalized = course.equalize(h)
        lut, table = equalized.lut, equalization.working_table(equalized, 0, course.notation)
    else:
        matched = course.match(h, target)
        lut, table = matched.lut, matching_steps.table(matched, 0, course.notation)
        by_name = {column.name: column for column in table.columns}
        table = replace(table, columns=[by_name[n] for n in _MATCHING_COLUMNS if n in by_name])

    written, top = Written(typed.values), h.levels - 1
    readings = [lut.astype(float)]
    if whole_levels(typed.values) is None and max(typed.values) <= Fraction(11, 10):
        readings = [lut / top, *([h.c.floats()] if target is None else [])]
    misses = min((written.misses(each[typed.levels]) for each in readings), key=np.sum)
    differs = "≠" if verdict.accepted else "✗"
    yours = [""] * h.levels
    for r, value, is_missed in zip(typed.levels.tolist(), typed.values, misses, strict=True):
        yours[r] = f"{as_typed(value)} {differs if is_missed and not verdict.correct else '✓'}"

    whose = "The textbook's working" if course == TEXTBOOK_WAY else "Your course's working"
    table = replace(
        table,
        caption=f"{whose}, with your answer beside it.",
        columns=[*table.columns, Column("yours", "yours", yours)],
        axis="",
        lit=verdict.first_wrong_level,
        rows=typed.levels,
    )
    return [table, Text(typed.note, "caption")] if typed.note else [table]
