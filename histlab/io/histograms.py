"""A typed or pasted histogram: a list of values, a table of levels and values, or sentences."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from histlab.io.names import excerpt
from histlab.io.typed import prose
from histlab.io.typed.bullets import without_bullets
from histlab.io.typed.cumulative import undo_running_sum
from histlab.io.typed.grid import LOOSE_NUMBER, CellGrid, grids, is_numbering
from histlab.io.typed.headings import role, says_share
from histlab.io.typed.layouts import Layout, check_is_clear, layouts_of
from histlab.io.typed.notation import Shape, plain_text
from histlab.io.typed.numerals import shown
from histlab.io.typed.ranges import number_ranges
from histlab.io.typed.readings import Reading, attempt
from histlab.io.typed.restated import without_restated
from histlab.io.typed.scale import counts_from_1, default_levels, levels_in
from histlab.io.typed.series import ALL_FROM_0, Series
from histlab.io.typed.tables import tables_in
from histlab.io.typed.text import text_of
from histlab.io.typed.titles import Stated, read_titles
from histlab.io.typed.totals import note_on_total
from histlab.io.typed.values import exact_sum, values_in
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import MAX_LEVELS, as_levels


@dataclass(frozen=True)
class _Known:
    """Holds what is known of L before the table is read."""

    levels: int | None
    stated: Stated
    ranges: int


@dataclass(frozen=True)
class _Result:
    """Holds one layout's histogram. `switches` name the decisions that could go the other way."""

    layout: Layout
    histogram: Histogram
    start: str  # Its first values, for a message
    are_shares: bool
    switches: dict[str, str]


# The best result, and the layouts to offer, each with a prefix to its name and with its grid.
_Found = tuple[_Result | InputError, list[tuple[str, CellGrid, Layout]]]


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
    3. If no table can be read, look for one in sentences.
    """
    notes: list[str] = []
    try:
        text = plain_text(text_of(typed))
        _check_length(text)
        _check_not_decimal_commas(typed)
        text, stated = read_titles(without_bullets(text, notes), notes)
        text, ranges = number_ranges(without_restated(text, notes), notes)
        # "An 8-bit image in 4 bins" has four values, whatever its depth.
        known = _Known(levels, Stated() if re.search(r"\d bins\b", text) else stated, ranges)
        best, choices = _read_table_or_prose(text, known, notes)
    except InputError as error:
        yield Reading("", "", error)
        return
    if isinstance(best, InputError):
        yield Reading("", "", best)
    else:
        yield Reading("", best.layout.words, best.histogram, best.layout.evidence)
    for prefix, grid, layout in choices:
        is_best = not isinstance(best, InputError) and layout is best.layout
        switches = best.switches if is_best and isinstance(best, _Result) else {"": layout.words}
        for switch, words in switches.items():
            if isinstance(other := attempt(_read, layout, grid, known, switch), _Result):
                yield Reading(switch or prefix + layout.name, words, other.histogram)


def _read_table_or_prose(text: str, known: _Known, notes: list[str]) -> _Found:
    """Read the table. Sentences are tried if there is none, or if it leaves numbers unread."""
    table = attempt(_read_grids, text, known, notes)
    best, choices = (table, []) if isinstance(table, InputError) else table
    if isinstance(best, InputError):
        sentences = prose.as_table(text, notes)
        return _read_grids(sentences, known, notes, "sentences") if sentences else (best, choices)
    with suppress(InputError):
        if choices[0][1].unread > 1 and (sentences := prose.as_table(text, notes)):
            told, others = _read_grids(sentences, known, notes, "sentences")
            if isinstance(told, _Result) and len(told.layout.values.cells) >= len(
                best.layout.values.cells
            ):
                return told, others
    return best, choices


def _read_grids(text: str, known: _Known, notes: list[str], shape: Shape | None = None) -> _Found:
    """Read the text's grid, or the better of two if a comma or a space may be inside a number."""
    found: list[_Found] = []
    for k, grid in enumerate(grids(text, notes)):
        grid.shape = shape or grid.shape
        tables = tables_in(grid)
        layouts = layouts_of(tables, grid)
        result = attempt(check_is_clear, layouts, tables, grid) or _read_best(layouts, grid, known)
        found.append((result, [("joined " * k, grid, layout) for layout in layouts]))
        levels = result.layout.levels if isinstance(result, _Result) else None
        if (
            levels
            and levels.is_unbroken
            and len(levels.cells) > (2 if levels.level_score == ALL_FROM_0 else 4)
        ):
            break  # No column of decimals counts 0, 1, 2 … by chance.
    (apart, _), (joined, _) = found[0], found[-1]
    # Decide whether 1,023 is two numbers or one by which of them makes a histogram.
    if apart is joined or isinstance(joined, InputError):
        return found[0]
    if joined.histogram.total is None and not joined.are_shares:
        return found[0]
    if isinstance(apart, InputError):
        return found[-1]
    if joined.are_shares and not (apart.layout.levels and apart.layout.levels.is_unbroken):
        if apart.layout.levels:
            joined.histogram.notes += (_also(apart),)
        return joined, [*found[-1][1], *found[0][1][:1]]
    doubt = InputError(
        f"This could be the values {joined.start}, or separate numbers that give {apart.start}. "
        "Write no separator inside a number but a decimal point, and put tabs or semicolons "
        "between numbers."
    )
    return doubt, [*found[0][1][:1], *found[-1][1][:1]]


def _read_best(layouts: list[Layout], grid: CellGrid, known: _Known) -> _Result | InputError:
    """Read the first layout, and note its rivals. If it is too long for L, take one that fits."""
    best = attempt(_read, layouts[0], grid, known)
    likely = [layout for layout in layouts[1:] if layout.is_rival_of(layouts[0])]
    rivals = [
        it for layout in likely if isinstance(it := attempt(_read, layout, grid, known), _Result)
    ]
    if isinstance(best, InputError):
        fitting = (it for it in rivals if len(it.layout.values.cells) == known.levels)
        if (
            len(layouts[0].values.cells) == known.levels
            or not (best := next(fitting, best)) in rivals
        ):
            return best
        best.histogram.notes += (f"To fit L, this was read as {best.layout.words}.",)
    elif len(best.layout.values.cells) != known.levels or best.layout.levels:
        for rival in [it for it in rivals if it.histogram != best.histogram][:2]:
            best.histogram.notes += (_also(rival),)
    return best


def _also(rival: _Result) -> str:
    return f"This could also be read as {rival.layout.words} ({rival.start})."


def _check_length(text: str) -> None:
    """Refuse a text with far too many numbers, before the slow work of reading it."""
    if len(text) > 2 * MAX_LEVELS:
        counts = [
            len(re.findall(r"\d[\d.]*+(?:[eE][-+]?\d++)?", line)) for line in text.split("\n")
        ]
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


def _read(layout: Layout, grid: CellGrid, known: _Known, switch: str = "") -> _Result:
    """Read the histogram in one layout, with the decision that `switch` names reversed."""
    named, series, switches = layout.levels, layout.values, {}
    notes = [*grid.notes, *filter(None, [layout.note])]
    if len(series.cells) > MAX_LEVELS:
        raise InputError(
            f"A histogram has at most {MAX_LEVELS:,} levels, not {len(series.cells):,}."
        )
    given = levels_in(named, notes) if named else list(range(len(series.cells)))
    has_dashes = role(series.heading) in ("count", "share") and "-" in series.cells[1:]
    written = values_in(series, notes, allow_blanks=bool(named or grid.margin or has_dashes))
    total = exact_sum(written)
    if named is None:
        _check_bare_list(series, written, total, grid, notes)

    values = written
    if switch != "not cumulative":
        titles = ["CDF"] if switch == "cumulative" else _titles(grid)
        values = undo_running_sum(written, given, series, titles, notes) or written
    if values is not written:
        total, switches["not cumulative"] = max(written), "the values as written, not cumulative"
    elif any(note.startswith("The values never fall") for note in notes):
        switches["cumulative"] = "cumulative values"
    if grid.total:
        notes.append(note_on_total(grid.total, total))

    # Whole numbers are counts, unless they are written or headed as probabilities.
    is_share = says_share(series.heading)
    has_decimals = any(value.denominator > 1 for value in values)
    in_percent = abs(total - 100) <= 2 and (is_share or has_decimals)
    weights: list[int] | list[Fraction] = values
    if in_percent:
        notes.append("The values were read as percentages.")
        weights = [value / 100 for value in values]
    elif not is_share and all(cell.isdigit() for cell in series.cells if cell):
        weights = [value.numerator for value in values]

    levels, top = _stated_levels(known, grid, given, notes), max(given)
    if min(given) == 1 and len(given) == top > 1:
        if counts_from_1(top, levels) != (switch == "first level"):
            given, switches["first level"] = [r - 1 for r in given], "levels as written, from 1"
            notes.append(
                f"The levels 1 to {top:,} were taken as counted from 1, and read as 0 to "
                f"{top - 1:,}. If level 0 is only empty, add it."
            )
        else:
            switches["first level"] = f"1 to {top:,} as the levels 0 to {top - 1:,}"
            notes.append(
                f"Level 0 was taken to be empty. If 1 is your first level, write L = {top}."
            )
    histogram = Histogram(_spread(weights, given, levels or default_levels(given), series, notes))
    histogram.notes = (*notes, *histogram.notes)
    start = excerpt(", ".join(map(shown, written[:4]))) + ", …" * (len(written) > 4)
    are_shares = in_percent or max(values) < 1 or abs(total - 1) <= Fraction(1, 20)
    return _Result(layout, histogram, start, are_shares, switches)


def _titles(grid: CellGrid) -> list[str]:
    """Return the titles that may describe the values. A wide table's may not, so it has none."""
    if min(len(grid.rows), len(grid.rows[0].cells)) > 2:
        return []
    titles = [" ".join(line) for line in grid.headers]
    labels = {re.sub(r"[\d_]", " ", row.label) for row in grid.rows}  # As in CDF(0), CDF(1)
    if len(labels) == 1:
        titles += labels
    return titles


def _stated_levels(known: _Known, grid: CellGrid, given: list[int], notes: list[str]) -> int | None:
    if count := known.ranges:  # An L or a depth in the text is then that of the picture.
        if count != len(given):
            raise InputError(f"There are {count:,} ranges, but {len(given):,} values.")
        if known.levels not in (None, count):
            raise InputError(
                f"The {count:,} ranges make L = {count:,}, not {known.levels:,}. "
                "Leave L unset, or give a count for each level."
            )
        return count
    if known.levels is None and grid.levels is not None:
        return as_levels(grid.levels)
    return known.levels or known.stated.levels(max(given), notes)


def _spread(
    weights: list[int] | list[Fraction],
    at: list[int],
    levels: int,
    series: Series,
    notes: list[str],
) -> list[int | Fraction]:
    """Return a value for each of the L levels, with 0 for those not given."""
    full: list[int | Fraction] = [0] * levels
    for k, level in enumerate(at):
        if level < levels:
            full[level] = weights[k]
        elif weights[k]:
            raise InputError(
                f"Level {level:,}, with the value {excerpt(series.cells[k])} in {series.place(k)}, "
                f"is past the top level, L − 1 = {levels - 1:,}."
            )
    if missing := levels - sum(level < levels for level in at):
        notes.append(f"Of the L = {levels:,} levels, the {missing:,} not given are empty.")
    return full


def _check_bare_list(
    series: Series, values: list[Fraction], total: Fraction, grid: CellGrid, notes: list[str]
) -> None:
    """Refuse a list that is only levels, and note whatever may have been meant as a value."""
    headings = [series.heading, *(grid.headers[-1] if grid.headers else [])]
    is_scale = is_numbering(series.cells) or (series.level_score and series.runs_from_0_to_1)
    if is_scale and "level" in map(role, headings):
        raise InputError(
            f"The numbers in {series} are headed as levels, and have no counts beside them. "
            "Add the counts, or remove the heading if these are the counts."
        )
    label = grid.rows[0].label if len(grid.rows) == 1 else ""
    if not (role(label) or label[-1:] in ":=") or LOOSE_NUMBER.search(label):
        notes.append(f"“{excerpt(label)}” was taken for a label.")
    if grid.has_gaps and series.name == "column 1":
        notes.append("Blank lines were skipped. Write 0 for a level that is empty.")
    if not grid.total and sum(map(bool, values)) > 3 and 2 * values[-1] == total:
        notes.append(
            f"The last value, {shown(values[-1])}, is the sum of the others. "
            "It was read as a level; remove it if it is a total."
        )
