"""What most lessons share: the row being worked, numbers in formulas, and a result's layout."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from histlab.lesson.blocks import Beside, Block, Chart, Panel, Pictures, Text
from histlab.lesson.charts.figure import Plot
from histlab.lesson.charts.levels import Span
from histlab.lesson.charts.motion import Motion
from histlab.lesson.charts.traces import MOST_STEMS
from histlab.lesson.markup import decimal
from histlab.lesson.source import Source
from histlab.lesson.tables import Column
from histlab.maths.histogram import Histogram
from histlab.maths.mapping import Transform
from histlab.maths.ratios import Integers, Ratios


def focus(h: Histogram, r: int | None) -> int:
    """The level whose arithmetic is shown: the traced one, or else the median."""
    return int(np.argmax(2 * h.c.numerators >= h.c.denominator)) if r is None else r


def only(level: int | None) -> Span | None:
    return None if level is None else (int(level), int(level))


def used_rows(*histograms: Histogram) -> Integers | None:
    """A short table is shown whole, and a long one without its empty levels."""
    levels = histograms[0].levels
    if levels <= MOST_STEMS:
        return None
    return np.flatnonzero(np.bincount(np.concatenate([h.occupied for h in histograms]))[:levels])


def equals(value: Fraction, places: int, *, to_round: bool = False) -> str:
    r"""The end of an equation, which says whether it is exact.

    >>> print(equals(Fraction(1, 4), 2), equals(Fraction(1, 3), 2))
    = 0.25 \approx 0.33
    """
    text = decimal(value, places, to_round=to_round)
    return ("= " if Fraction(text) == value else r"\approx ") + text


def share(value: Fraction, total: int | None, places: int) -> str:
    """A probability as a hand would write it: over MN where it comes from counts."""
    if total:
        return rf"\frac{{{value * total}}}{{{total}}}"
    if (value * 10**places).denominator == 1:
        return decimal(value, places)
    # A rounded decimal here would not multiply out to the result shown beside it.
    if value.denominator < 10**4:
        return rf"\frac{{{value.numerator}}}{{{value.denominator}}}"
    return decimal(value, places + 3) + r"\ldots"


def in_notation(column: Column, top: int, notation: str) -> Column:
    """A column of levels as fractions of `top`, unless the course writes them whole."""
    is_of_levels = column.variable and isinstance(column.values, Ratios) and not column.places
    return replace(column, over=top) if is_of_levels and notation != "levels" else column


def as_a_fraction(level: int, top: int) -> str:
    places = 2 if top < 50 else 4
    return rf"\frac{{{level}}}{{{top}}} {equals(Fraction(int(level), max(top, 1)), places)}"


def listed(values: Sequence[int] | Sequence[str], most: int = 4) -> str:
    """Levels as a sentence would list them.

    >>> listed([3]), listed([5, 6, 7]), listed(range(9))
    ('3', '5, 6 and 7', '0, 1, … 8')
    """
    if len(values) > most:
        return f"{values[0]}, {values[1]}, … {values[-1]}"
    return " and ".join(filter(None, (", ".join(map(str, values[:-1])), str(values[-1]))))


def pixels_in(count: int) -> str:
    return f"{count:,} pixel{'' if count == 1 else 's'}"


def notes(sentences: Sequence[str]) -> list[Block]:
    return [Text(sentence, "note") for sentence in sentences]


def before_and_after(source: Source, title: str, transform: Transform) -> list[Panel]:
    return [] if source.grey is None else [source.panel(), source.after(title, transform)]


def result_of(
    source: Source,
    panels: Sequence[Panel],
    plots: Sequence[Plot],
    alt: str,
    lit: Span | None,
    motion: Motion | None = None,
) -> list[Block]:
    """Pictures with their charts: beside them if they are small, and above them otherwise."""
    chart = Chart(plots, alt, motion=motion)
    if not panels:
        return [chart]
    shape = source.pixels.shape
    pictures = Pictures(panels, shape, lit, height=192 if source.is_small else 200)
    width = len(panels) * (32 * shape[1] + 22 if pictures.as_numbers else 150)
    if len(panels) == 1 and not source.is_small:
        return [Beside([pictures], [replace(chart, row_height=300)], 0.3)]
    if source.is_small and width <= 370:
        return [Beside([pictures], [chart], max(width, 290) / 970)]
    is_apart = len(panels) == 2 and len(plots) > 1
    return [replace(pictures, apart=is_apart), replace(chart, row_height=205)]
