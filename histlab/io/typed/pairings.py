"""Score each of a table's lines as its levels, and pick the line that holds the values.

The numbers count first. Levels get a point each for being in order, for starting at 0 and for
having no gap. A heading adds to that, and a vague one, such as "value", only breaks a tie.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from histlab.io.names import excerpt
from histlab.io.typed.cumulative import has_shape_of_cdf
from histlab.io.typed.grid import CellGrid, is_numbering
from histlab.io.typed.headings import is_vague, role
from histlab.io.typed.readings import Evidence
from histlab.io.typed.series import ALL_FROM_0, RISING, Series, source_among
from histlab.io.typed.tables import Table

# The scores that are set beside those of levels, which run from RISING = 1 to ALL_FROM_0 = 3.
SLIGHT = 0.25
LAST_RESORT = 0.5
WRAPPED_LIST = 1.5
SOURCE_OF_THE_REST = 2.5
CLEAR_HEADING = 2.75
PLAIN_LIST = 3.5
AFTER_SERIAL_NUMBERS = 3.75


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
            where = "" if self.score == PLAIN_LIST else f", in {self.values}"
            return f"{len(self.values.cells):,} values{where}"
        return f"levels in {with_heading(self.levels)}, values in {with_heading(self.values)}"

    @property
    def evidence(self) -> Evidence:
        if self.levels is None and self.score == PLAIN_LIST:
            return "list"
        # A title such as "Grey image" is no pair of headings.
        heading = self.levels.heading if self.levels else ""
        is_clear = role(heading) == "level" and not is_vague(heading)
        if is_clear and (len(self.values.cells) > 3 or heading == "level"):
            return "headings"
        if (is_clear or is_vague(heading)) and _has_values([self.values]):
            return "headings"
        names = {str(self.levels or self.values), str(self.values)}
        return "numbers" if names & {"row 1", "column 1"} else "rearranged"

    def is_rival_of(self, best: "Layout") -> bool:
        """Return whether this is likely enough that the student should be told of it."""
        return self.score >= max(RISING, best.score - PLAIN_LIST + RISING)


def pairings(table: Table, grid: CellGrid) -> Iterator[Layout]:
    """Yield each line that could be the levels, or none, with each other line as the values."""
    is_headed = any(role(series.heading) for series in table) or grid.shape == "sentences"
    # Remarks have a heading and no numbers.
    numeric = [it for it in table if not it.heading or re.search(r"\d", "".join(it.cells))]
    table = numeric if len(numeric) > 1 else table
    is_worked = is_numbering(table[0].cells) and any(it.has_decimals for it in table[1:3])
    if len(table) > 2 == len(table[0].cells) and not (is_headed or is_worked):
        return  # Any two rising numbers look like levels.
    scores = [_score_as_levels(place, table, grid) for place in range(len(table))]
    for levels, score in [*zip(table, scores, strict=True), (None, _score_without_levels(table))]:
        if not score:
            continue
        rest = [series for series in table if series is not levels]
        if levels and levels is not table[0] and _has_serial_numbers(table):
            rest = rest[1:]
        inputs = inputs_among(rest)
        if len(inputs) > 1 and not is_headed:
            # Nothing says which is the input. It is only a rival to the second line as levels.
            is_rival = levels is table[0] and len(table) == 3 and scores[1] > 0
            inputs, score = inputs[:is_rival], RISING
        is_plain = len(table) == 2 and levels and role(levels.heading) == "level"
        for values in rest:
            note = "" if is_plain else taken_from(levels, values)
            yield Layout(levels, values, score if values in inputs else 0, note)


def _has_serial_numbers(table: Table) -> bool:
    """Return whether the first line may only count the entries."""
    heading = table[0].heading
    is_unnamed = not role(heading) or is_vague(heading)
    return len(table) > 2 and is_unnamed and is_numbering(table[0].cells)


def _score_as_levels(place: int, table: Table, grid: CellGrid) -> float:
    """Score one line as the levels, by its numbers, and then by its heading or its place."""
    series, later = table[place], table[place + 1 :]
    named, score = role(series.heading), series.level_score
    if named not in ("", "level") and not is_vague(series.heading):  # Its heading may be mistaken.
        return max(score - 1, 0) if place == 0 and len(table) == 2 < len(series.cells) else 0
    if place and (bonus := _bonus_after_serial_numbers(place, table)):
        return score + bonus
    if named == "level":
        if any(role(other.heading) == "level" and other.level_score for other in table[:place]):
            return 0
        is_clear = series.could_be_levels and not is_vague(series.heading)
        return score + (CLEAR_HEADING if is_clear else LAST_RESORT)
    is_prose = grid.shape == "sentences"
    if is_prose and not score and len(series.cells) > 3 and series.could_be_levels:
        return LAST_RESORT * replace(series, cells=series.cells[1:]).is_unbroken  # One came first.
    if place:  # Levels come second only if more than their order shows it.
        is_shown = is_prose or score == ALL_FROM_0 or is_vague(series.heading)
        is_only_choice = table[0].has_decimals and not series.has_decimals and len(series.cells) > 2
        return score if len(table) == 2 and (is_shown or is_only_choice) else 0
    # Counts fall far more often than levels do.
    if score and (series.levels[0] <= series.levels[-1] or series.is_unbroken or is_prose):
        return score
    # pandas's value_counts() puts the commonest level first.
    counts = later[0].readable_numbers
    is_by_count = len(table) == 2 < len(counts) and all(a >= b > 0 for a, b in pairwise(counts))
    is_beside_values = _has_values(later) and not later[0].follows_from(series)
    return LAST_RESORT if series.could_be_levels and (is_by_count or is_beside_values) else 0


def _bonus_after_serial_numbers(place: int, table: Table) -> float:
    """Return what a line gains as the levels if the first line only counts the entries."""
    series, later, first = table[place], table[place + 1 :], table[0].heading
    if not _has_serial_numbers(table) or not series.could_be_levels:
        return 0
    if any(other.follows_from(series) for other in later[:4]):
        return 0  # It holds counts.
    if role(series.heading) == "level" and (place == 1 or not role(first)):
        return AFTER_SERIAL_NUMBERS
    if place > 1 or not (series.level_score or _has_values(later)):
        return 0
    if is_vague(first) or (not first and _has_values(later)):
        return AFTER_SERIAL_NUMBERS
    return SLIGHT if series.level_score and len(series.cells) > len(table) else 0


def _has_values(lines: Table) -> bool:
    return any(role(series.heading) in ("count", "share") for series in lines)


def _score_without_levels(table: Table) -> float:
    """Score the table as counts beside what follows from them, such as their probabilities."""
    first, headings = table[0], [series.heading for series in table]
    if any(role(heading) == "level" and not is_vague(heading) for heading in headings):
        return 0
    if all(role(heading) and not is_vague(heading) for heading in headings):
        is_count = first.level_score <= RISING or source_among(table)
        return SOURCE_OF_THE_REST if is_count else LAST_RESORT
    is_marked = any(map(role, headings)) or any(series.has_decimals for series in table[:5])
    source = source_among(table) if is_marked else None
    if source is None or first.is_unbroken or role(first.heading) == "level":
        return 0
    is_small = source is first and first.level_score and max(first.numbers) < 16
    if is_small and not any(headings) and first.numbers[0] < first.numbers[-1]:
        return first.level_score
    return SOURCE_OF_THE_REST if any(headings) or len(first.cells) > 2 else 0


def inputs_among(lines: Table) -> Table:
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


def taken_from(levels: Series | None, values: Series) -> str:
    if levels is None:
        return f"The values were taken from {with_heading(values)}."
    a, b = with_heading(levels), with_heading(values)
    return f"The levels were taken from {a}, and their values from {b}."


def with_heading(series: Series) -> str:
    heading = excerpt(series.heading.rstrip("_ :="))
    return f"{series} (“{heading}”)" if heading and series.name != "the labels" else series.name
