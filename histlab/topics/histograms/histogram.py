"""The histogram itself: counts, PDF and CDF, and what shuffling does not change."""

from dataclasses import replace
from functools import partial

import numpy as np

from histlab.lesson.blocks import Lesson, Panel, Snippet, Step, Text
from histlab.lesson.charts import levels as plots
from histlab.lesson.charts.levels import Span
from histlab.lesson.common import (
    count_columns,
    lay_out,
    level_shown,
    pixels_in,
    used_rows,
)
from histlab.lesson.markup import decimal
from histlab.lesson.slides import revealing
from histlab.lesson.snippets.inputs import counted
from histlab.lesson.snippets.program import program
from histlab.lesson.source import Source
from histlab.lesson.tables import Column, Table, places_for, whole, whole_column
from histlab.lesson.worked_tables import working_table
from histlab.maths.equalization import equalize
from histlab.maths.histogram import Histogram, bin_edges
from histlab.topics.equalization.steps import summing_steps


def histogram_lesson(source: Source, bins: int, lit: Span | None) -> Lesson:
    h = source.histogram
    k = level_shown(h, lit[1] if lit else None)
    m = equalize(h)
    charts = []
    if h.counts is not None:
        charts.append(plots.binned(h, bins, "Histogram", pdf=False, lit=lit))
    charts.append(plots.binned(h, bins, "Shares (PDF)", pdf=True, lit=lit))
    charts.append(plots.cdf(h, "r", "Running share (CDF)", lit))
    charts = [replace(chart, selectable=True) for chart in charts]
    panels = [] if source.grey is None else [source.panel()]
    result = lay_out(source, panels, charts, "The histogram, the PDF and the CDF.", lit)
    table = working_table(m, k).only("r_k", "n_k", "p_r(r_k)", "c_k")
    steps = revealing(summing_steps(m, k, table), {1: charts[-2:-1], 2: charts[-1:]})
    if bins < h.levels:
        table = _bins(h, bins, k)
        steps.append(_binning(h, bins, k, table))
    return Lesson(
        [*result, Text(_range_text(h, lit))],
        steps,
        table=table,
        symbols={"b": "the number of bins"},
        downloads={"Grey": (panels[0], h.levels)} if panels else {},
        code=partial(_code, source, bins),
    )


def shuffle_lesson(source: Source, lit: Span | None) -> Lesson:
    def shuffle() -> tuple[np.ndarray, Histogram]:
        pixels = np.random.default_rng(0).permutation(source.pixels.ravel())
        pixels = pixels.reshape(source.pixels.shape)
        return pixels, Histogram.from_pixels(pixels, source.levels)

    h = source.histogram
    pixels, again = source.memo("shuffled", shuffle)
    before = source.panel()
    after = replace(Panel.of("Shuffled", pixels, before.shades), moved=True)
    charts = [
        replace(plots.histogram(each, "r", title, lit=lit), selectable=True)
        for each, title in ((h, "Input"), (again, "Shuffled"))
    ]
    same = np.count_nonzero(h.p.numerators == again.p.numerators)
    columns = [
        *count_columns(h),
        Column("shuffled", "pixels after shuffling", whole(again.p.numerators)),
    ]
    return Lesson(
        [
            *lay_out(source, [before, after], charts, "The two histograms.", lit),
            Text(
                f"The same pixels, in a random order. The counts agree at {same:,} of "
                f"{h.levels:,} levels: a histogram counts pixels, and ignores position."
            ),
        ],
        table=Table("Pixels at each level.", columns, "r", rows=used_rows(h)),
        downloads={"Shuffled": (after, h.levels)},
    )


def _range_text(h: Histogram, lit: Span | None) -> str:
    if lit is None:
        return "Drag across a chart to see which pixels have those levels."
    low, high = lit
    part = h.c[high] - h.c[low] + h.p[low]
    which = f"Level {low:,} holds" if low == high else f"Levels {low:,} to {high:,} hold"
    count = f"{pixels_in(int(part * h.total))}, " if h.total else ""
    return f"{which} {count}**{decimal(100 * part)}%** of the picture."


def _bins(h: Histogram, bins: int, k: int) -> Table:
    binned = h.binned(bins)
    edges = bin_edges(h.levels, bins)
    columns = [
        whole_column("bin", np.arange(bins)),
        Column("from", "first level", whole(edges[:-1]), variable="r"),
        Column("to", "last level", whole(edges[1:] - 1), variable="r"),
    ]
    if binned.counts is not None:
        columns.append(whole_column("pixels", binned.counts))
    columns.append(Column("share", "share", binned.p, places_for(bins)))
    return Table(f"The histogram in {bins:,} bins.", columns, lit=k * bins // h.levels)


def _binning(h: Histogram, bins: int, k: int, table: Table) -> Step:
    return Step(
        "Put the levels in bins",
        r"\text{bin} = \left\lfloor r \cdot \frac{b}{L} \right\rfloor",
        rf"\left\lfloor {k} \cdot \frac{{{bins}}}{{{h.levels}}} \right\rfloor = {table.lit}",
        "A bin is a group of neighbouring levels, counted together. "
        "The shape gets smoother, and detail is lost.",
        table,
    )


def _code(source: Source, bins: int) -> Snippet:
    binned = f"counts = np.bincount(np.arange(L) * {bins} // L, counts.astype(float))  # in bins\n"
    shares = "pdf = counts / np.sum(counts)\nprint(counts, pdf, cdf(counts))\n"
    return program(counted(source) + (binned if bins < source.levels else "") + shares)
