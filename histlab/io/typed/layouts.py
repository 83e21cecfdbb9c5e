"""List the places where a histogram's levels and values could be, with a score for each.

The numbers count first. Levels get a point each for being in order, for starting at 0 and for
having no gap. A heading adds to that, and a vague one, such as "value", only breaks a tie.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import dropwhile, pairwise

from histlab.io.names import excerpt
from histlab.io.typed.cumulative import has_shape_of_cdf
from histlab.io.typed.grid import CellGrid, is_numbering
from histlab.io.typed.headings import is_vague, role
from histlab.io.typed.numerals import parse_numbers
from histlab.io.typed.readings import Evidence
from histlab.io.typed.series import ALL_FROM_0, RISING, Series, source_among
from histlab.io.typed.tables import Table, joined_blocks
from histlab.maths.errors import InputError

# The scores that are set beside those of levels, which run from RISING = 1 to ALL_FROM_0 = 3.
_LAST_RESORT = 0.5
_WRAPPED_LIST = 1.5
_SOURCE_OF_THE_REST = 2.5
_CLEAR_HEADING = 2.75
_PLAIN_LIST = 3.5
_AFTER_SERIAL_NUMBERS = 3.75
_ADD_HEADERS = "Head them “level” and “count”, or give only the counts, on one line."
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")
_MOST_UNHEADED = 16  # More lines than this, with no headings, are a picture's.


@dataclass(frozen=True)
class Layout:
    """Says where the levels and the values are. With a `score` of 0 it is offered, never chosen."""

    levels: Series | None
    values: Series
    score: float
    note: str = ""

    @property
    def name(self) -> str:
        return f"{self.levels or ''}/{self.values}"

    @property
    def words(self) -> str:
        if self.levels is None:
            where = "" if self.score == _PLAIN_LIST else f", in {self.values}"
            return f"{len(self.values.cells):,} values{where}"
        return f"levels in {_named(self.levels)}, values in {_named(self.values)}"

    @property
    def evidence(self) -> Evidence:
        if self.levels and (role(self.levels.heading) or role(self.values.heading)):
            return "headings"
        names = {str(self.levels or self.values), str(self.values)}
        return "numbers" if names & {"row 1", "column 1"} else "rearranged"

    def is_rival_of(self, best: "Layout") -> bool:
        """Return whether this is likely enough that the student should be told of it."""
        return self.score >= max(RISING, best.score - 2.5)


def layouts_of(tables: list[Table], grid: CellGrid) -> list[Layout]:
    """Return every layout of these tables, the likeliest first."""
    found = list(_as_one_list(tables, grid))
    for table in tables:
        is_headed = any(series.heading for series in table)
        for joined in joined_blocks(table):
            if is_headed:
                table = joined
                break
            if joined[0].level_score and len(table[0].cells) > 1:
                found += [
                    replace(it, score=it.score - 0.5) for it in _pairings(joined, grid) if it.score
                ]
        if (is_headed or len(table) <= _MOST_UNHEADED) and (
            table not in tables or _is_complete(table, grid)
        ):
            found += _pairings(table, grid)
    return sorted(found, key=lambda layout: -layout.score)


def check_is_clear(layouts: list[Layout], tables: list[Table], grid: CellGrid) -> None:
    """Raise an error unless the first layout is possible, and likelier than the next."""
    if not layouts or layouts[0].score <= 0:
        grid.check_rectangular()
        raise _why_none(tables)
    best, *others = layouts
    for other in others[:1]:
        is_tie = best.score == other.score
        if is_tie and best.levels is other.levels:
            a, b = (_named(layout.values) for layout in (best, other))
            raise InputError(f"The counts could be {a} or {b}. Keep only one of them.")
        # Any two rising numbers look like levels.
        is_square = [len(table) for table in tables] == [2, 2] and other.levels and best.levels
        if RISING <= other.score <= best.score < ALL_FROM_0 and (is_tie or is_square):
            if best.levels and other.levels:
                doubt = f"The levels could be {_named(best.levels)} or {_named(other.levels)}"
            else:
                doubt = f"The numbers in {best.levels or other.levels} could be levels, or the "
                doubt += "counts that give the probabilities"
            raise InputError(f"{doubt}. {_ADD_HEADERS}")


def _as_one_list(tables: list[Table], grid: CellGrid) -> Iterator[Layout]:
    """Yield the cells as one list of values, and as each table that a list may have come from."""
    is_line = len(tables[0]) == 1
    cells = [cell for row in grid.rows for cell in row.cells if cell]
    whole = tables[0][0] if is_line else Series(grid.rows[0].label, cells, "one list")
    score = _PLAIN_LIST if is_line else _score_as_list(tables, grid)
    if is_line or len(tables) == 2 or score:
        note = "The lines were read as one list." if 0 < score < _PLAIN_LIST else ""
        yield Layout(None, whole, score, note)
    if not is_line:
        return
    if grid.margin:
        padded = Series(whole.heading, [""] * grid.margin + cells, "the row, with blanks as 0")
        is_usual_size = len(padded.cells).bit_count() == 1
        yield Layout(None, padded, _PLAIN_LIST + (0.25 if is_usual_size else -0.25))
    if len(grid.rows) > 2 and cells[0] == "0" and not grid.headers and not grid.has_brackets:
        # pandas saves a series with no name under the heading 0.
        yield Layout(None, Series("", cells[1:], "the lines below the first 0"), RISING)
    yield from _folded(cells, grid)


def _folded(cells: list[str], grid: CellGrid) -> Iterator[Layout]:
    """Yield the tables that give this list if they are copied by rows, or by columns."""
    above = [" ".join(line) for line in grid.headers[-6:]]
    headings = list(dropwhile(lambda heading: role(heading) != "level", above))
    is_headed = len(headings) > 1 and all(map(role, headings))
    headings = headings if is_headed else ["", ""]
    size, length = len(headings), len(cells) // len(headings)
    if len(cells) % size or length < 2:
        return
    by_rows, by_columns = [], []
    for k, (heading, nth) in enumerate(zip(headings, _ORDINALS, strict=False)):
        part = cells[k * length : (k + 1) * length]
        by_rows.append(Series(heading, part, f"the {nth} {'half' if size == 2 else 'part'}"))
        name = f"the {nth} of each {'pair' if size == 2 else 'group'}"
        by_columns.append(Series(heading, cells[k::size], name))
    for levels, *rest in (by_rows, by_columns):
        if is_headed:
            score = levels.level_score + (
                _CLEAR_HEADING if levels.is_unbroken else RISING if length > 2 else -RISING
            )
        else:
            is_likely = is_numbering(levels.cells) or (levels.level_score > RISING and length > 3)
            score = RISING if is_likely else 0
        for values in _inputs_among(rest)[: bool(levels.level_score)]:
            yield Layout(levels, values, score, _taken_from(levels, values))


def _score_as_list(tables: list[Table], grid: CellGrid) -> float:
    """Score several lines as one list that ran over the end of a line."""
    *full, last = (sum(map(bool, row.cells)) for row in grid.rows)
    first_row, first_column = tables[-1][0], tables[0][0]
    if grid.shape == "one list":
        is_table = len(grid.rows) == 2 and first_row.is_unbroken
        return RISING if is_table else 2 * _PLAIN_LIST if grid.has_brackets else _PLAIN_LIST
    if len(tables) == 1 or any(row.label for row in grid.rows[1:]):
        return 0
    if grid.shape == "open lines" and (full[0] > 2 or len(full) == 1):
        return _WRAPPED_LIST + (0 if first_row.is_unbroken or first_column.is_unbroken else 1)
    is_filled = len(set(full)) == 1 and last < full[0] > 3
    has_levels = first_row.level_score or (len(full) > 1 and first_column.level_score)
    return _LAST_RESORT if is_filled and not has_levels else 0


def _is_complete(table: Table, grid: CellGrid) -> bool:
    """Return whether no row is short, except for a level alone on its line, which is empty."""
    if len({len(row.cells) for row in grid.rows}) == 1:
        return len(table) > 1
    if len(grid.rows) <= 2 or len(table) != 2 or table[0].name != "column 1":
        return False
    return table[0].level_score >= (RISING if role(table[0].heading) == "level" else ALL_FROM_0)


def _pairings(table: Table, grid: CellGrid) -> Iterator[Layout]:
    """Yield each line that could be the levels, or none, with each other line as the values."""
    is_headed = any(role(series.heading) for series in table) or grid.shape == "sentences"
    if len(table) > 2 == len(table[0].cells) and not is_headed:
        return
    for levels in (*table, None):
        score = _score_of_levels(levels, table, grid) if levels else _score_without_levels(table)
        rest = [series for series in table if series is not levels]
        if not score:
            continue
        if len(rest) > 1 and levels and rest[0] is table[0] and _has_serial_numbers(table):
            rest = rest[1:]
        inputs = _inputs_among(rest)
        if len(inputs) > 1 and not is_headed:
            # Still a rival to taking the first line for serial numbers.
            is_rival = (
                levels is table[0] and len(table) == 3 and _score_of_levels(rest[0], table, grid)
            )
            inputs, score = inputs[: bool(is_rival)], RISING
        for values in rest:
            is_plain = len(table) == 2 and levels and role(levels.heading) == "level"
            note = "" if is_plain else _taken_from(levels, values)
            yield Layout(levels, values, score if values in inputs else 0, note)


def _has_serial_numbers(table: Table) -> bool:
    """Return whether the first line may only count the entries."""
    heading = table[0].heading
    is_unnamed = not role(heading) or is_vague(heading)
    return len(table) > 2 and is_unnamed and is_numbering(table[0].cells)


def _score_of_levels(series: Series, table: Table, grid: CellGrid) -> float:
    place, named, score = table.index(series), role(series.heading), series.level_score
    if named not in ("", "level") and not is_vague(series.heading):
        return score - 1 if place == 0 and len(table) == 2 < len(series.cells) and score else 0
    later = table[place + 1 :]
    has_values = any(role(other.heading) in ("count", "share") for other in later)
    is_source = any(other.follows_from(series) for other in later[:4]) if place else False
    if place and _has_serial_numbers(table) and series.could_be_levels and not is_source:
        is_index = not table[0].heading or is_vague(table[0].heading)
        if named == "level" and (place == 1 or not role(table[0].heading)):
            return score + _AFTER_SERIAL_NUMBERS
        if place == 1 and has_values and is_index:
            return score + _AFTER_SERIAL_NUMBERS
        if place == 1 and score and len(series.cells) > len(table):
            return score + 0.25
    if named == "level":
        if any(role(other.heading) == "level" and other.level_score for other in table[:place]):
            return 0
        is_clear = series.could_be_levels and not is_vague(series.heading)
        return score + (_CLEAR_HEADING if is_clear else _LAST_RESORT)
    if place == 0:
        if (
            score
            and series.levels[0] > series.levels[-1]
            and not series.is_unbroken
            and grid.shape != "sentences"
        ):
            score = 0  # Counts fall far more often than levels do.
        # pandas's value_counts() puts the commonest level first.
        counts = later[0].readable_numbers
        is_by_count = len(table) == 2 < len(counts) and all(a >= b > 0 for a, b in pairwise(counts))
        return score or _LAST_RESORT * (series.could_be_levels and (has_values or is_by_count))
    is_second = place == 1 and (grid.shape == "sentences" or score == ALL_FROM_0)
    return score if is_second and len(table) == 2 else 0


def _score_without_levels(table: Table) -> float:
    """Score the table as counts beside what follows from them, such as their probabilities."""
    first, headings = table[0], [series.heading for series in table]
    if any(role(heading) == "level" and not is_vague(heading) for heading in headings):
        return 0
    if all(role(heading) and not is_vague(heading) for heading in headings):
        is_count = first.level_score <= RISING or source_among(table)
        return _SOURCE_OF_THE_REST if is_count else _LAST_RESORT
    is_marked = any(map(role, headings)) or any(series.has_decimals for series in table[:5])
    source = source_among(table) if is_marked else None
    if source is None or first.is_unbroken or role(first.heading) == "level":
        return 0
    is_small = source is first and first.level_score and max(first.numbers) < 16
    if is_small and not any(headings) and first.numbers[0] < first.numbers[-1]:
        return first.level_score
    return _SOURCE_OF_THE_REST if any(headings) or len(first.cells) > 2 else 0


def _inputs_among(lines: Table) -> Table:
    """Return the likeliest inputs: counts, else probabilities (often rounded), else a CDF."""

    def headed(among: Table, *roles: str) -> Table:
        return [series for series in among if role(series.heading) in roles]

    # What follows a derived series, such as the counts after equalizing, is seldom the input.
    derived = headed(lines, "cumulative", "other")
    leading = lines[: lines.index(derived[0])] if derived else lines
    unknown, cumulative = headed(lines, "", "level"), headed(lines, "cumulative")
    for among in (leading, lines):
        if counts := headed(among, "count"):
            return _sources(counts)
        if shares := headed(among, "share"):
            unrounded = [*lines[: lines.index(shares[0])], *unknown]
            return [next(filter(shares[0].follows_from, unrounded), shares[0])]
    if unknown and (leading or not cumulative):
        source = source_among(lines)
        return [source] if source else _sources(headed(leading, "", "level") or unknown)
    if cumulative or has_shape_of_cdf(derived[0].readable_numbers):
        running = (cumulative or derived)[0]
        return [next(filter(running.follows_from, unknown), running)]
    return []


def _sources(lines: Table) -> Table:
    """Return the line that the others were worked out from, or all of them if none is."""
    if source := source_among(lines) or source_among(lines[:2]):
        return [source]
    # Slides have slips, so probabilities need not agree with the counts before them.
    return lines[:1] if len(lines) > 1 and lines[1].has_decimals else lines


def _named(series: Series) -> str:
    heading = excerpt(series.heading.rstrip("_ :="))
    return f"{series} (“{heading}”)" if heading and series.name != "the labels" else series.name


def _taken_from(levels: Series | None, values: Series) -> str:
    if levels is None:
        return f"The values were taken from {_named(values)}."
    return f"The levels were taken from {_named(levels)}, and their values from {_named(values)}."


def _why_none(tables: list[Table]) -> InputError:
    """Return the error for a table in which no levels and values were found."""
    roles = {role(series.heading) for series in tables[0]}
    if "other" in roles and roles <= {"level", "other"}:
        return InputError(
            "There are no counts or probabilities here, only values worked out from them."
        )
    if len(tables) == 1:
        return InputError(f"It is not clear which numbers are the levels. {_ADD_HEADERS}")
    columns, rows = tables
    for row in rows:  # A cell that is no number is the likelier fault.
        parse_numbers([cell or "0" for cell in row.cells], row.place, [])
    for series in [table[0] for table in tables if len(table) == 2][:1]:
        for k, (before, level) in enumerate(pairwise([Fraction(-1), *series.numbers])):
            if level <= before or level % 1:
                return InputError(
                    f"If {series} holds the levels, {excerpt(series.cells[k])} in "
                    f"{series.place(k)} is wrong: they must be whole numbers that rise from 0 or "
                    "more. If these are all counts, put them on one line; if pixels, read them "
                    "as a matrix."
                )
    return InputError(
        f"These {len(rows):,} rows of {len(columns):,} numbers could be a picture's pixels, "
        "or one list of counts. Read them as a matrix, or put the counts on one line."
    )
