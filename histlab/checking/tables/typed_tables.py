"""Find the answer in rows that a student typed, and lay it out beside our working."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from histlab.checking.tables.check import LARGEST_ANSWER, Verdict, as_table
from histlab.checking.tables.readings import WrittenNumbers, levels_meant, whole_levels
from histlab.lesson.blocks import Block, Text
from histlab.lesson.conventions import TEXTBOOK_CONVENTION, Convention, solve
from histlab.lesson.markup import as_typed
from histlab.lesson.tables import Column
from histlab.lesson.worked_tables import matching_table, working_table
from histlab.maths.histogram import Histogram
from histlab.maths.matching import Matching
from histlab.maths.ratios import Integers, Ratios, counting_numbers

Rows = Sequence[Sequence[Fraction]]

_MATCHING_COLUMNS = ("r_k", "p_r(r_k)", "c_k", "T(r_k)", "s_k", "rounded G", "c_z(z_q)", "z")


class TypedTable(NamedTuple):
    """This holds the student's new `values` for these `levels`. `note` says where they were."""

    levels: Integers
    values: Sequence[Fraction]
    note: str = ""


def typed_table(
    h: Histogram, target: Histogram | None, rows: Rows, course: Convention = TEXTBOOK_CONVENTION
) -> TypedTable | None:
    """Read one list of numbers, or a table whose first row or column is the levels."""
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
    """Return a table's first line as levels, or None. It may leave out empty levels."""
    if not all(a < b for a, b in pairwise(line)) or not 0 <= line[0] <= line[-1] < h.levels:
        return None
    levels = whole_levels(line)
    levels = levels_meant(line, h.levels) if levels is None else levels
    return levels if levels is not None and np.isin(h.occupied, levels).all() else None


def _answer_line(
    h: Histogram, target: Histogram | None, levels: Integers, lines: Rows, course: Convention
) -> int:
    """Return which line of a pasted table is the answer. It need not be the last.

    Lines of working are set aside. Of the rest, the line of levels most like ours is chosen.
    """
    m = solve(h, target, **course.options(h, target))
    ours, places = m.lut[levels], range(len(lines) - 1, 0, -1)
    before, aside = _working(h, target, course)

    def is_among(columns: list[Ratios], place: int) -> bool:
        written = WrittenNumbers(lines[place])
        return any(written.agrees_with(column.floats()[levels]) for column in columns)

    def similarity(place: int) -> tuple[bool, int]:
        meant = whole_levels(lines[place])
        meant = levels_meant(lines[place], h.levels) if meant is None else meant
        return (False, 0) if meant is None else (True, int((meant == ours).sum()))

    if len(places) == 1 or any(max(map(abs, line)) > LARGEST_ANSWER for line in lines):
        return places[0]
    # Ours comes first, as it may happen to equal a line of working.
    right = [place for place in places if similarity(place) == (True, len(ours))]
    unknown = [place for place in places if not is_among(before + aside, place)]
    if right or unknown:
        return max(right or unknown, key=similarity)
    return next((place for place in places if is_among(before, place)), places[0])


def _working(
    h: Histogram, target: Histogram | None, course: Convention
) -> tuple[list[Ratios], list[Ratios]]:
    """Return the columns that lead to the answer, where a student may stop; and the others."""
    before, aside = [], [Ratios(h.p.numerators), Ratios(h.c.numerators)]
    for decimals in (None, 2, 3):
        m = solve(h, target, **replace(course, decimals=decimals).options(h, target))
        T = m.T if isinstance(m, Matching) else m
        before += [T.c, T.scaled]
        aside += [T.p]
        if m.levels_after == m.levels:
            aside += [m.output.p, Ratios(m.output.p.numerators)]
        if isinstance(m, Matching):
            before += [Ratios(T.lut), Ratios(T.lut, h.levels - 1)]
            aside += [m.G.p, m.G.c, m.G.scaled, Ratios(m.G.lut)]
    return before, aside


def beside_ours(
    h: Histogram, target: Histogram | None, typed: TypedTable, verdict: Verdict, course: Convention
) -> list[Block]:
    """Return our worked table, with the student's answer marked in a last column."""
    if target is None:
        equalized = course.equalize(h)
        lut, table = equalized.lut, working_table(equalized, 0, course.notation)
    else:
        matched = course.match(h, target)
        lut, table = matched.lut, matching_table(matched, 0, course.notation)
        by_name = {column.name: column for column in table.columns}
        table = replace(table, columns=[by_name[n] for n in _MATCHING_COLUMNS if n in by_name])

    written, top = WrittenNumbers(typed.values), h.levels - 1
    readings = [lut.astype(float)]
    if whole_levels(typed.values) is None and max(typed.values) <= Fraction(11, 10):
        readings = [lut / top, *([h.c.floats()] if target is None else [])]
    mismatches = min((written.mismatches(each[typed.levels]) for each in readings), key=np.sum)
    differs = "≠" if verdict.accepted else "✗"
    yours = [""] * h.levels
    for r, value, is_missed in zip(typed.levels.tolist(), typed.values, mismatches, strict=True):
        yours[r] = f"{as_typed(value)} {differs if is_missed and not verdict.correct else '✓'}"

    whose = "The textbook's steps" if course == TEXTBOOK_CONVENTION else "Your course's steps"
    table = replace(
        table,
        caption=f"{whose}, with your answer beside them.",
        columns=[*table.columns, Column("yours", "yours", yours)],
        axis="",
        lit=verdict.first_wrong_level,
        rows=typed.levels,
    )
    return [table, Text(typed.note, "caption")] if typed.note else [table]
