"""A typed or pasted histogram: a list of values, a table of levels and values, or sentences."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from histlab.io.names import excerpt
from histlab.io.typed import prose
from histlab.io.typed.grid import CellGrid, grids
from histlab.io.typed.layouts import check_is_clear, layouts_of
from histlab.io.typed.notation import Shape
from histlab.io.typed.pairings import Layout
from histlab.io.typed.ranges import number_ranges
from histlab.io.typed.readings import Reading, attempt
from histlab.io.typed.restated import without_restated
from histlab.io.typed.scale import Stated
from histlab.io.typed.series import ALL_FROM_0
from histlab.io.typed.tables import tables_in
from histlab.io.typed.text import text_of
from histlab.io.typed.titles import read_titles
from histlab.io.typed.values import Result, read_layout
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import MAX_LEVELS, as_levels

_NUMBER = re.compile(r"\d[\d.]*+(?:[eE][-+]?\d++)?")


@dataclass
class _Found:
    """Holds the best result, and every layout that may be offered, with its grid, by name."""

    best: Result | InputError
    layouts: dict[str, tuple[Layout, CellGrid]]
    unread: int = 0

    @property
    def size(self) -> int:
        return len(self.best.layout.values.cells) if isinstance(self.best, Result) else 0


def read_histogram(source: str | Path | bytes, levels: int | None = None) -> Histogram:
    """Read typed text (a `str`, never a path), or a text file or workbook (a `Path` or bytes).

    L is `levels`, or what the text says ("L = 8", "3-bit"), or else the histogram's length. A
    table that leaves levels out gets the next power of two. `.notes` lists what was decided.

    >>> read_histogram("level count\\n0 5\\n3 1").counts.tolist()
    [5, 0, 0, 1]
    """
    levels = None if levels is None else as_levels(levels)
    return next(histogram_readings(text_of(source), levels)).value()


def histogram_readings(typed: str, levels: int | None) -> Iterator[Reading[Histogram]]:
    """Yield the likeliest reading, which may be an error, and then every other that works.

    1. Take off the notation, and cut the text into a grid of cells. 1,023 may give two grids.
    2. Score each place where the levels and the values could be, and read the best.
    3. If there is no table, or it leaves numbers unread, look for one in sentences.
    """
    notes: list[str] = []
    try:
        _check_length(text_of(typed))
        _check_not_decimal_commas(typed)
        text, stated = read_titles(typed, notes)
        text, ranges = number_ranges(without_restated(text, notes), notes)
    except InputError as error:
        yield Reading("", "", error)
        return
    if re.search(r"\d bins\b", text):  # "An 8-bit image in 4 bins" has four values.
        stated = Stated(set())
    stated.given, stated.ranges = levels, ranges
    found = _read_table(text, stated, notes)
    if (not found.size or found.unread > 1) and (table := attempt(prose.as_table, text, notes)):
        told = (
            _read_table(table, stated, notes, "sentences")
            if isinstance(table, str)
            else _Found(table, {})
        )
        found = told if told.size >= found.size else found

    best = found.best
    if isinstance(best, InputError):
        yield Reading("", "", best)
    else:
        yield Reading("", best.layout.words, best.histogram, best.layout.evidence)
    for name, (layout, grid) in found.layouts.items():
        switches = {"": layout.words}
        if isinstance(best, Result) and layout is best.layout:
            switches = best.switches
        for switch, words in switches.items():
            if isinstance(other := attempt(read_layout, layout, grid, stated, switch), Result):
                yield Reading(switch or name, words, other.histogram)


def _read_table(text: str, stated: Stated, notes: list[str], shape: Shape | None = None) -> _Found:
    """Read the text's grid, or the better of two if a comma or a space may be inside a number."""
    found: list[_Found] = []
    try:
        for grid in grids(text, notes):
            grid.shape = shape or grid.shape
            tables = tables_in(grid)
            layouts = layouts_of(tables, grid)
            best = attempt(check_is_clear, layouts, tables, grid) or _read_best(
                layouts, grid, stated
            )
            named = {"joined " * len(found) + layout.name: (layout, grid) for layout in layouts}
            found.append(_Found(best, named, grid.unread))
            # No column of decimals counts 0, 1, 2 or 1, 2, 3, 4, 5 by chance.
            if isinstance(best, Result) and (levels := best.layout.levels) and levels.is_unbroken:
                least = 3 if levels.level_score == ALL_FROM_0 else 5
                if len(levels.cells) >= least:
                    break
    except InputError as error:
        found.append(_Found(error, {}))
    return _choose(*found[:2]) if len(found) > 1 else found[0]


def _choose(apart: _Found, joined: _Found) -> _Found:
    """Decide whether 1,023 is two numbers or one by which of them makes a histogram."""
    two, one = apart.best, joined.best
    if isinstance(one, InputError) or (one.histogram.total is None and not one.are_shares):
        return apart
    if isinstance(two, InputError):
        return joined
    both = dict([*apart.layouts.items()][:1] + [*joined.layouts.items()][:1])
    levels = two.layout.levels
    if one.are_shares and not (levels and levels.is_unbroken):
        one.histogram.notes += (_doubt(two),) if levels else ()
        return _Found(one, both)
    doubt = (
        f"This could be the values {one.start}, or separate numbers that give {two.start}. Write "
        "no separator inside a number but a decimal point, and put tabs or semicolons between them."
    )
    return _Found(InputError(doubt), both)


def _read_best(layouts: list[Layout], grid: CellGrid, stated: Stated) -> Result | InputError:
    """Read the first layout, and note its rivals. If it does not fit L, take one that does."""
    first, *others = layouts
    best = attempt(read_layout, first, grid, stated)
    likely = (attempt(read_layout, it, grid, stated) for it in others if it.is_rival_of(first))
    rivals = [result for result in likely if isinstance(result, Result)]
    fits = len(first.values.cells) == stated.given
    if isinstance(best, InputError):
        for rival in rivals:
            if not fits and len(rival.layout.values.cells) == stated.given:
                rival.histogram.notes += (f"To fit L, this was read as {rival.layout.words}.",)
                return rival
    elif first.levels or not fits:
        doubts = [_doubt(rival) for rival in rivals if rival.histogram != best.histogram]
        best.histogram.notes += tuple(doubts[:2])
    return best


def _doubt(rival: Result) -> str:
    return f"This could also be read as {rival.layout.words} ({rival.start})."


def _check_length(text: str) -> None:
    """Refuse a text with far too many numbers, before the slow work of reading it."""
    if len(text) > 2 * MAX_LEVELS:
        counts = [len(_NUMBER.findall(line)) for line in text.split("\n")]
        # Titles may hold numbers too, and a line may give a level, a count and a share for each.
        if sum(map(bool, counts)) > MAX_LEVELS + 1000 or max(counts) > 3 * MAX_LEVELS + 1000:
            raise InputError(
                f"A histogram has at most {MAX_LEVELS:,} levels, "
                f"and this has about {sum(counts):,} numbers."
            )


def _check_not_decimal_commas(text: str) -> None:
    line = text.strip()
    if re.fullmatch(r"0,\d{1,9}+(?:,0,\d{1,9}+)++", line):
        decimals = [f"0.{digits}" for digits in line.split(",")[1::2]]
        if abs(sum(map(float, decimals)) - 1) < 0.05:
            raise InputError(
                f"This could be the probabilities {excerpt(' '.join(decimals))}, or the counts "
                f"{excerpt(line.replace(',', ' '))}. Write it as one of those."
            )
