"""The Matching page's lessons: how near the result comes to the target, and the dark moon."""

from dataclasses import replace
from functools import cache, partial

import numpy as np

from histlab.io.histograms import read_histogram
from histlab.lesson.blocks import Beside, Block, Chart, Lesson, Pictures, Text
from histlab.lesson.charts import levels as plots
from histlab.lesson.charts.motion import Motion, motion
from histlab.lesson.common import lay_out, level_shown, notes, panel_pair, span_of
from histlab.lesson.examples import TEXTBOOK, TEXTBOOK_TARGET
from histlab.lesson.markup import decimal
from histlab.lesson.measures import measures
from histlab.lesson.slides import revealing
from histlab.lesson.source import Source
from histlab.lesson.tables import whole
from histlab.lesson.worked_tables import matching_table
from histlab.maths.histogram import Histogram
from histlab.maths.inverses import LAWS, invert
from histlab.maths.matching import Matching, match
from histlab.topics.matching import snippets
from histlab.topics.matching.steps import inverting_step, steps

# The tables' headers have the words for r_k, s_k and z_q, and the step has no room to repeat them.
_SYMBOLS = dict.fromkeys(("r_k", "s_k", "z_q", "r", "s", "z"), "") | {
    "k": "the order of the Erlang curve",
    "e": "2.718…",
    "w": "a weight",
}


def steps_lesson(source: Source, m: Matching, r: int | None, notation: str) -> Lesson:
    k = level_shown(m.source, r)
    before, after = plots.same_scale(
        plots.histogram(m.source, "r", "Input", pdf=True, lit=span_of(k)),
        plots.against_target(m.output, m.target, span_of(m.lut[k])),
    )
    panels = panel_pair(source, "Matched", m)
    alt = "The input's PDF, the path through T and G, and the target beside the result."
    charts = [before, plots.matching_path(m, k), after]
    return Lesson(
        [*lay_out(source, panels, charts, alt, span_of(r), _motion(m)), *notes(m.notes)],
        steps(m, k, notation, panels[1:]),
        [
            measures({"Before": m.source, "After": m.output}, m.target),
            *_inverse(m, k, notation),
            *_errata(m),
        ],
        matching_table(m, k, notation),
        {"Result": (panels[1], m.levels)} if panels else {},
        partial(snippets.matching, source, m),
        output=m.output,
        fills_in=True,
        symbols=_SYMBOLS,
    )


def _motion(m: Matching) -> Motion | None:
    through = {} if m.inverse in LAWS else {"s": m.s.floats()}  # The laws go straight to z.
    return motion(m.source, **through, z=m.lut)


def _inverse(m: Matching, k: int, notation: str) -> list[Block]:
    """Return the table of G⁻¹, or nothing for a mapping law."""
    shown = None if m.inverse in LAWS else inverting_step(m, k, notation).shows
    return [Text("The inverse of $G$, for every $s$", "heading"), shown] if shown else []


def moon_lesson(source: Source, m: Matching, r: int | None, notation: str) -> Lesson:
    flat, lesson = m.T, steps_lesson(source, m, r, notation)
    panels = [source.panel(), source.after("Equalized", flat), source.after("Matched", m)]
    curves = {"T": flat.lut, "G": m.G.lut}
    if m.inverse in LAWS:  # They go straight from r to z.
        curves["r → z"] = m.lut
    else:
        curves["G⁻¹"] = invert(m.g, whole(np.arange(m.levels)), m.inverse)
    histograms = [
        plots.histogram(m.source, "r", "Input", pdf=True, lit=span_of(r)),
        plots.histogram(flat.output, "s", "Equalized", pdf=True),
        plots.against_target(m.output, m.target),
    ]
    charts = [plots.cut_off(plot, 0.05) for plot in histograms]
    charts.append(plots.curves("The three curves", curves))
    darkest = m.source.occupied[0]
    mended = 2 * m.lut[darkest] < flat.lut[darkest]
    target = (
        "The target has a smooth dark peak, so $G$ rises early too"
        if mended
        else "This target has too small a dark peak, so $G$ rises late"
    )
    story = (
        f"{decimal(100 * m.source.p[darkest], 0)}% of this picture is at level {darkest}, so $T$ "
        f"maps that level to {flat.lut[darkest]}, which is too light. {target}, and "
        f"$G^{{-1}}$ maps it to {m.lut[darkest]}."
    )
    alt = "The three histograms, and the curves T, G and the inverse of G."
    result: list[Block] = [
        Beside(
            [Pictures(panels, source.pixels.shape, span_of(r), height=190)], [Text(story)], 0.66
        ),
        Chart(charts, alt, 4, 205, _motion(m)),
    ]
    compared = measures(
        {"Before": m.source, "Equalized": flat.output, "Matched": m.output}, m.target
    )
    # Its charts are not those that the steps draw bit by bit.
    uncovered = revealing([replace(step, reveals=()) for step in lesson.steps], {-2: panels[2:]})
    return replace(lesson, result=result, steps=uncovered, after=[compared])


@cache
def _textbook_example() -> tuple[Histogram, Histogram]:
    return read_histogram(TEXTBOOK), read_histogram(TEXTBOOK_TARGET)


def _errata(m: Matching) -> list[Block]:
    """Return notes on two errors in lecture slides, if this is the textbook's example."""
    h, target = _textbook_example()
    if m.levels != h.levels or (m.source.pdf, m.target.pdf) != (h.pdf, target.pdf):
        return []
    usual, ceiling = match(h, target, decimals=2), match(h, target, "ceiling")
    rows = [
        ", ".join(
            f"**{z}**" if z != other else str(z) for z, other in zip(lut, usual.lut, strict=True)
        )
        for lut in (usual.lut, ceiling.lut)
    ]
    return [
        Text("If your slides differ", "heading"),
        Text(
            rf"Some print $s_4 = 7$, and so $4 \to 7$. But {decimal(usual.T.scaled[4])} rounds to "
            rf"{usual.s[4]}, and their own “actual” column needs $4 \to {usual.lut[4]}$. "
            rf"The group mapping law does give $4 \to {match(h, target, 'group').lut[4]}$."
        ),
        Text(
            rf"Some say “the smallest $z$ with $G(z) \ge s$” and print {rows[0]}. That table "
            f"comes from the nearest $G$; the rule that they state gives {rows[1]}."
        ),
    ]
