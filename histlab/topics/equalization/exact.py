"""Exact equalization and specification, beside the ordinary kind."""

from functools import partial

import numpy as np

from histlab.lesson.blocks import Lesson, Panel, Step
from histlab.lesson.cache import fingerprint
from histlab.lesson.charts import levels as plots
from histlab.lesson.common import (
    count_columns,
    equals,
    lay_out,
    level_shown,
    notes,
    pixels_in,
    span_of,
    used_rows,
)
from histlab.lesson.heavy import in_turn_if_large
from histlab.lesson.measures import measures
from histlab.lesson.slides import revealing
from histlab.lesson.source import Source
from histlab.lesson.tables import Column, Table, places_for, whole, whole_column
from histlab.maths.exact import match_exact, target_counts
from histlab.maths.fast.threads import Progress
from histlab.maths.histogram import Histogram
from histlab.maths.mapping import Mapping
from histlab.maths.pixels import Pixels
from histlab.topics.equalization import snippets

_SPARSE = (
    "There are fewer pixels than levels to fill, so only the levels with the largest $p_z$ get "
    "one. Choose a smaller $L$ to see the target's shape."
)


def exact_lesson(
    source: Source,
    ordinary: Mapping,
    target: Histogram,
    r: int | None,
    progress: Progress | None = None,
) -> Lesson:
    def work(report: Progress | None) -> Pixels:
        return match_exact(source.pixels, target, progress=report)

    h, k, total = source.histogram, level_shown(source.histogram, r), source.pixels.size
    key, usual = ("exact", fingerprint(target)), ordinary.output
    pixels = source.memo(key, partial(in_turn_if_large, work, progress, total))
    result = source.memo((*key, "histogram"), lambda: Histogram.from_pixels(pixels, h.levels))
    exact = Panel.of("Exact", pixels, source.full_range)
    charts = plots.same_scale(
        plots.histogram(h, "r", "Input", lit=span_of(k)),
        plots.histogram(usual, "s", "Ordinary"),
        plots.histogram(result, "z", "Exact"),
    )
    panels = [source.panel(), source.after("Ordinary", ordinary), exact]

    ends, counts = h.c.numerators, target_counts(target, total)
    first, last = int(ends[k] - h.p.numerators[k]) + 1, int(ends[k])
    low, high = np.searchsorted(counts.cumsum(), [min(first, total), max(last, 1)]).tolist()
    ranks = [*count_columns(h), Column("last place", "place of its last pixel", whole(ends))]
    order = Table("The pixels, sorted from dark to light.", ranks, "r", k, used_rows(h))
    table = Table(
        "Pixels at each output level.",
        [
            whole_column("z_q", np.arange(h.levels), "z"),
            Column("specified", "p_z(z_q)", target.p, places_for(h.levels)),
            Column("share", "p_z·MN", target.p * total, 2, words="pixels wanted"),
            Column("wanted", "whole pixels", whole(counts)),
            Column("exact", "exact result", whole(result.p.numerators), variable="z"),
            Column("ordinary", "ordinary result", whole(usual.p.numerators), variable="s"),
        ],
        lit=low,
        rows=used_rows(result, usual),
    )
    empty = rf"r = {k} \text{{ has no pixels}}"
    reach = rf"z = {low}" if low == high else rf"z = {low} \text{{ to }} {high}"
    steps = [
        Step(
            "Sort the pixels",
            "",
            empty if last < first else rf"r = {k} \text{{: places }} {first} \text{{ to }} {last}",
            "Put all pixels in one line, from dark to light. Among pixels of the same level, those "
            "with darker neighbours come first: we compare the means of the 5, 9, 13, 21 and 25 "
            "nearest. Any other order among them is right too.",
            order,
        ),
        Step(
            "Find the target counts",
            r"n_q \approx p_z(z_q) \cdot MN",
            rf"p_z(z_{{{low}}}) \cdot {total} {equals(target.p[low] * total, 2)}",
            "Round each count down, and give the pixels that are left to the levels that lost "
            "most. "
            f"Level {low} gets {pixels_in(counts[low])}.",
            table,
            ["share", "wanted"],
        ),
        Step(
            "Give out the levels",
            "",
            empty if last < first else rf"r = {k} \to {reach}",
            "Go along the line, and fill level 0, then level 1, and so on. Pixels of one old level "
            "can now get different new levels, so the histogram equals the target.",
            table,
            ["exact", "ordinary"],
        ),
    ]
    sparse = [_SPARSE] if total < len(target.occupied) else []
    alt = "The histograms of the input, the ordinary result and the exact result."
    return Lesson(
        [*lay_out(source, panels, charts, alt, span_of(r)), *notes(sparse)],
        revealing(steps, {-1: [charts[-1], panels[-1]]}),
        [measures({"Before": h, "Ordinary": usual, "Exact": result}, target)],
        table=table,
        downloads={"Result": (exact, h.levels)},
        symbols={"n_k": "", "n_q": "how many pixels get that level", "p_z": "the share wanted"},
        code=partial(snippets.exact, source, target),
    )
