"""What most lessons share: the row being worked, numbers in formulas, and a result's layout."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from histlab.lesson.blocks import Beside, Block, Chart, Highlight, Panel, Pictures, Text
from histlab.lesson.charts.figure import Plot
from histlab.lesson.charts.levels import Span
from histlab.lesson.charts.motion import Motion
from histlab.lesson.charts.traces import MOST_STEMS
from histlab.lesson.markup import decimal
from histlab.lesson.source import Source
from histlab.lesson.tables import Column, whole_column
from histlab.maths.histogram import Histogram
from histlab.maths.mapping import Transform
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Integers, Ratios


def level_shown(h: Histogram, r: int | None) -> int:
    """Return the level whose arithmetic is shown: the traced one, or else the median."""
    return int(np.argmax(2 * h.c.numerators >= h.c.denominator)) if r is None else r


def span_of(level: int | None) -> Span | None:
    return None if level is None else (int(level), int(level))


def used_rows(*histograms: Histogram) -> Integers | None:
    """Return a long table's rows that are not empty, or None to show a short one whole."""
    levels = histograms[0].levels
    if levels <= MOST_STEMS:
        return None
    return np.flatnonzero(np.bincount(np.concatenate([h.occupied for h in histograms]))[:levels])


def count_columns(h: Histogram) -> list[Column]:
    """Return the column r_k, and n_k too if the histogram has counts."""
    counts = [] if h.counts is None else [whole_column("n_k", h.counts)]
    return [whole_column("r_k", np.arange(h.levels), "r"), *counts]


def equals(value: Fraction, places: int, *, to_round: bool = False) -> str:
    r"""Return "= value" if that is exact to so many places, and otherwise "≈ value".

    >>> print(equals(Fraction(1, 4), 2), equals(Fraction(1, 3), 2))
    = 0.25 \approx 0.33
    """
    text = decimal(value, places, to_round=to_round)
    return ("= " if Fraction(text) == value else r"\approx ") + text


def as_latex(value: Fraction, total: int | None, places: int) -> str:
    """Return LaTeX for a probability or a mean, over `total` if it comes from counts."""
    if total:
        return rf"\frac{{{value * total}}}{{{total}}}"
    if (value * 10**places).denominator == 1:
        return decimal(value, places)
    # A rounded decimal here would not multiply out to the result shown beside it.
    return frac(value) if value.denominator < 10**4 else decimal(value, places + 3) + r"\ldots"


def frac(value: Fraction) -> str:
    """Return LaTeX for a fraction, or for a whole number if it is one."""
    top, bottom = value.as_integer_ratio()
    return str(top) if bottom == 1 else rf"\frac{{{top}}}{{{bottom}}}"


def in_notation(column: Column, top: int, notation: str) -> Column:
    """Return a column of levels as fractions of `top`, unless the course writes them whole."""
    is_of_levels = column.variable and isinstance(column.values, Ratios) and not column.places
    return replace(column, over=top) if is_of_levels and notation != "levels" else column


def listed(values: Sequence[int] | Sequence[str], most: int = 4) -> str:
    """Return the values as a sentence would list them.

    >>> listed([3]), listed([5, 6, 7]), listed(range(9))
    ('3', '5, 6 and 7', '0, 1, … 8')
    """
    if len(values) > most:
        return f"{values[0]}, {values[1]}, … {values[-1]}"
    return " and ".join(filter(None, (", ".join(map(str, values[:-1])), str(values[-1]))))


def pixel_columns(pixels: Pixels) -> list[Column]:
    """Return each pixel's row and column, counted from 1, and its level."""
    y, x = np.indices(pixels.shape).reshape(2, -1) + 1
    return [
        whole_column("row", y),
        whole_column("column", x),
        whole_column("r", pixels.ravel(), "r"),
    ]


def pixels_in(count: int) -> str:
    return f"{count:,} pixel{'' if count == 1 else 's'}"


def notes(sentences: Sequence[str]) -> list[Block]:
    return [Text(sentence, "note") for sentence in sentences]


def panel_pair(source: Source, title: str, transform: Transform) -> list[Panel]:
    return [] if source.grey is None else [source.panel(), source.after(title, transform)]


def large_pictures(
    panels: Sequence[Panel], shape: Sequence[int], at: Highlight | None = None
) -> Pictures:
    """Return the pictures that a view is about. Even a tall photo gets a useful width."""
    height = min(max(300, 290 * shape[0] // shape[1]), 520)
    return Pictures(panels, (shape[0], shape[1]), None, at, height, large=True)


def lay_out(
    source: Source,
    panels: Sequence[Panel],
    plots: Sequence[Plot],
    alt: str,
    lit: Span | None,
    motion: Motion | None = None,
) -> list[Block]:
    """Return the pictures beside their chart if they are small, and otherwise above it."""
    chart = Chart(plots, alt, motion=motion)
    if not panels:
        return [chart]
    shape = source.pixels.shape
    pictures = Pictures(panels, shape, lit, height=192 if source.is_small else 200)
    width = len(panels) * (32 * shape[1] + 22 if pictures.as_numbers else 150)
    if len(panels) == 1 and not source.is_small:
        return [Beside([pictures], [replace(chart, row_height=300)], 0.3)]
    if source.is_small and width + 200 * len(plots) <= 970:
        return [Beside([pictures], [chart], max(width, 290) / 970)]
    is_apart = len(panels) == 2 and len(plots) > 1
    return [replace(pictures, apart=is_apart), replace(chart, row_height=205)]
