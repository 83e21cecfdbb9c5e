"""Equalization: the worked steps, and the histogram, PDF and CDF before and after."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from histlab.lesson.blocks import Beside, Block, Chart, Lesson, Pictures, Step, Text
from histlab.lesson.charts import levels as plots
from histlab.lesson.charts.motion import motion
from histlab.lesson.common import (
    as_latex,
    equals,
    in_notation,
    lay_out,
    level_shown,
    listed,
    notes,
    panel_pair,
    pixels_in,
    span_of,
    used_rows,
)
from histlab.lesson.markup import decimal
from histlab.lesson.measures import measures
from histlab.lesson.slides import revealing
from histlab.lesson.source import Source
from histlab.lesson.tables import Column, Lazy, Table, fraction_of, whole
from histlab.lesson.wording import MATLAB_WEIGHT, RULE_WORDING, filled
from histlab.lesson.worked_tables import equalization_table, places_of, working_table
from histlab.maths.equalization import Equalization
from histlab.maths.rules import c_min, skips_midpoint
from histlab.topics.equalization import snippets


def steps_lesson(source: Source, m: Equalization, r: int | None, notation: str) -> Lesson:
    h, k = m.source, level_shown(m.source, r)
    before, after = plots.before_after(h, m.output, k, m.lut[k])
    curve = plots.transformation(m.lut, "The curve s = T(r)", k, plots.visible(h))
    panels = panel_pair(source, "Equalized", m)
    alt = "The histogram before equalization, the staircase T, and the histogram after."
    result = lay_out(source, panels, [before, curve, after], alt, span_of(r), motion(h, s=m.lut))
    return Lesson(
        [*result, *notes(m.notes)],
        revealing(steps(m, k, notation), {-3: [curve], -2: panels[1:], -1: [after]}),
        [measures({"Before": h, "After": m.output})],
        table=equalization_table(m, k, notation),
        downloads={"Result": (panels[1], m.levels_after)} if panels else {},
        code=partial(snippets.equalization, source, m),
        output=m.output,
    )


def pdf_lesson(source: Source, m: Equalization, r: int | None, notation: str) -> Lesson:
    k, lesson = level_shown(m.source, r), steps_lesson(source, m, r, notation)
    curve = plots.transformation(m.lut, "The curve s = T(r)", k, plots.visible(m.source))
    top: Block = Chart([curve], "The staircase T.", row_height=240)
    if panels := panel_pair(source, "Equalized", m):
        top = Beside([Pictures(panels, source.pixels.shape, span_of(r), height=192)], [top], 0.64)
    straighter = Text(
        "The PDF is the histogram divided by the number of pixels, and the CDF is its running "
        "total. After equalization the bars are still uneven, but the CDF follows the straight "
        "line of a flat histogram."
    )
    return replace(lesson, result=[top, six_plots(m, k), straighter, *notes(m.notes)], steps=())


def six_plots(m: Equalization, k: int, name: str = "") -> Chart:
    """Return the histogram, PDF and CDF of the input, above those of the output."""
    sides = [(m.source, "r", "before", span_of(k)), (m.output, "s", "after", span_of(m.lut[k]))]
    counts, pdfs = (
        plots.same_scale(
            *(
                plots.histogram(h, v, f"{name} {what} {when}".strip(), pdf=what == "PDF", lit=lit)
                for h, v, when, lit in sides
            )
        )
        for what in ("histogram" if name else "Histogram", "PDF")
    )
    cdfs = [plots.cdf(h, v, f"{name} CDF {when}".strip(), lit) for h, v, when, lit in sides]
    rows = [plot for row in zip(counts, pdfs, cdfs, strict=True) for plot in row]
    return Chart(rows, "The histogram, PDF and CDF, before and after equalization.", 3, 185)


def steps(m: Equalization, k: int, notation: str = "levels") -> list[Step]:
    shown = working_table(m, k, notation)
    found = summing_steps(m, k, shown)
    if notation == "unit":
        found.append(_unit_step(m, k, shown))
    found += _scaling(m, k, shown)
    if notation != "levels":
        s, top = int(m.lut[k]), m.levels_after - 1
        value = equals(Fraction(s, max(top, 1)), 2 if top < 50 else 4)
        written = rf", \quad \text{{written }} \frac{{{s}}}{{{top}}} {value}"
        found[-1] = replace(found[-1], worked=found[-1].worked + written)
    return [*found, _mapping(m, k, shown), _result(m, k, notation)]


def scaled_numbers(m: Equalization, k: int) -> str:
    """Return the rule's scaling, with this row's numbers in it."""
    total = m.source.total if m.decimals is None else None
    shares = {"c": m.c[k], "p": m.p[k], "first": c_min(m.c)}
    written = {name: as_latex(value, total, places_of(m)) for name, value in shares.items()}
    written["w"] = "0" if skips_midpoint(m.rule, k, m.levels) else r"\tfrac{1}{2}"
    n = m.output_levels
    return filled(RULE_WORDING[m.rule].scaling.latex, L=n, top=n - 1, **written)


def summing_steps(m: Equalization, k: int, shown: Table) -> list[Step]:
    h, places = m.source, places_of(m)
    p, total = f"p_r(r_{{{k}}})", h.total if m.decimals is None else None
    if h.counts is None:
        counted = ("", "", "Probabilities were given, so there is nothing to count.")
        divided = f"{p} {equals(h.p[k], places)}"
    else:
        counted = (
            r"n_k = \text{pixels at level } r_k, \quad MN = n_0 + n_1 + \dots",
            rf"n_{{{k}}} = {h.counts[k]}, \quad MN = {h.total}",
            "A level is a shade of grey, and 0 is black. Count the pixels that have each level. "
            f"These counts are the histogram. The steps follow level {k}, in pink.",
        )
        divided = f"{p} = {as_latex(h.p[k], h.total, places)} {equals(h.p[k], places)}"
    by_hand = f" Here it is rounded to {m.decimals} decimals, as by hand." if m.decimals else ""
    so_far = m.c[k] - m.p[k]
    added = f"{as_latex(so_far, total, places)} + {as_latex(m.p[k], total, places)}"
    return [
        Step("Count the pixels", *counted, shown, ["n_k"]),
        Step(
            "Divide to get each share (PDF)",
            r"p_r(r_k) = \frac{n_k}{MN}",
            divided,
            "A share is a part of the whole: 0.25 is a quarter of all pixels." + by_hand,
            shown,
            ["p_r(r_k)"],
        ),
        Step(
            "Add up to get the running share (CDF)",
            "c_k = c_{k-1} + p_r(r_k)",
            f"c_{{{k}}} = {added} {equals(m.c[k], places)}",
            "Add this row's share to the running share of the row above. The result is the share "
            "of pixels that have this level or a darker one. (You can also add the counts first, "
            "and then divide.)",
            shown,
            ["c_k"],
        ),
    ]


def _unit_step(m: Equalization, k: int, shown: Table) -> Step:
    return Step(
        "Leave T between 0 and 1",
        "T(r_k) = c_k",
        f"T(r_{{{k}}}) {equals(m.c[k], places_of(m))}",
        "With black as 0 and white as 1, the CDF itself is $T$, and your course's answer. The "
        "next steps find the level that a picture can hold.",
        shown,
        ["c_k"],
    )


def _scaling(m: Equalization, k: int, shown: Table) -> list[Step]:
    if m.unchanged:
        why = "With one level this rule would divide by 0, so every level stays as it is."
        return [Step("No change", "s_k = r_k", f"s_{{{k}}} = {k}", why, shown, ["s_k"])]
    rule, n = RULE_WORDING[m.rule], m.output_levels
    count = "L" if n == m.levels else "n"
    result = "j" if "j_k" in m.columns else "s"
    made_whole = filled(rule.finish.latex, x=decimal(m.scaled[k], to_round=True))
    if m.scaled[k] > n - 1 and m.c[k] > 1:
        made_whole = rf"\min\left({n - 1}, {made_whole}\right)"
    weight = f" Here {MATLAB_WEIGHT}." if m.rule == "matlab" else ""
    percent = decimal(100 * min(m.c[k], Fraction(1)), 0)
    way = f"from black (0) to white ({n - 1})" if count == "L" else f"through the {n:,} levels"
    found = [
        Step(
            "Scale it to the levels",
            rule.scaled(count),
            f"{scaled_numbers(m, k)} {equals(m.scaled[k], 2, to_round=True)}",
            f"**This is why it works.** {percent}% of the pixels have level {k} "
            f"or darker. To spread the pixels evenly, level {k} must move about {percent}% of "
            f"the way {way}.{weight}",
            shown,
            ["scaled"],
        ),
        Step(
            rule.finish.verb,
            f"{result}_k = {rule.formula(count)}",
            f"{result}_{{{k}}} = {made_whole} = {m.j[k]}",
            rule.finish.why,
            shown,
            [f"{result}_k"],
        ),
    ]
    return [*found, _output_step(m, k, shown)] if result == "j" else found


def _output_step(m: Equalization, k: int, shown: Table) -> Step:
    """Return the step from j, which counts the output's levels, to the level s."""
    if m.output_range:
        a, b = m.output_range
        numbers = f"s_{{{k}}} = {a} + {m.j[k]} = {m.lut[k]}"
        why = f"The output runs from $a$ = {a:,} to {b:,}, and $j$ counts its levels from 0."
        return Step("Add the lowest level", "s_k = a + j_k", numbers, why, shown, ["s_k"])
    spread, n = r"\operatorname{round}\left(%s \cdot \frac{%s}{%s}\right)", m.output_levels
    return Step(
        "Spread",
        "s_k = " + spread % ("j_k", "L-1", "n-1"),
        f"s_{{{k}}} = {spread % (m.j[k], m.levels - 1, n - 1)} = {m.lut[k]}",
        f"The {n:,} output levels are evenly spaced from black to white.",
        shown,
        ["s_k"],
    )


def _mapping(m: Equalization, k: int, shown: Table) -> Step:
    counts = m.source.counts
    moved = "" if counts is None else f" Level {k} has {pixels_in(counts[k])}."
    return Step(
        "Give each pixel its new level",
        r"r_k \to s_k",
        rf"r = {k} \to s = {m.lut[k]}",
        "Look up each pixel's old level in the table, and write its new level. "
        "Its position does not matter." + moved,
        shown,
    )


def _result(m: Equalization, k: int, notation: str) -> Step:
    h, s, places = m.source, int(m.lut[k]), places_of(m)
    lands, top = m.lut[h.occupied], m.levels - 1
    starts = np.searchsorted(lands, np.arange(m.levels_after + 1))

    def merged(level: int) -> list[int]:
        return list(h.occupied[starts[level] : starts[level + 1]].tolist())

    def came_from(level: int) -> str:
        written = [str(r) if notation == "levels" else fraction_of(r, top) for r in merged(level)]
        return listed(written) if written else "none"

    every_s = Column("s", "s_k", whole(np.arange(m.levels_after)), variable="s")
    counts = [] if m.output.counts is None else [Column("n", "pixels", whole(m.output.counts))]
    columns = [
        in_notation(every_s, m.levels_after - 1, notation),
        Column("from", "from the old levels", Lazy(m.levels_after, came_from), variable="r"),
        *counts,
        Column("p_s", "p_s(s_k)", m.output.p, places),
    ]
    terms = [f"p_r(r_{{{r}}})" for r in merged(s)]
    terms = terms if len(terms) <= 3 else [terms[0], r"\dots", terms[-1]]
    counted = as_latex(m.output.p[s], h.total, places) if h.total else ""
    sides = [f"p_s({s})", " + ".join(terms), counted]
    before, after = len(h.occupied), len(m.output.occupied)
    became = f"The picture used {before:,} different levels, and now it uses {after:,}."
    fullest = int(np.bincount(lands).argmax())
    if after < before:
        became = f"The old levels {listed(merged(fullest))} become {fullest}. {became}"
    return Step(
        "The new histogram",
        r"p_s(s) = \sum_{r_k \to s} p_r(r_k)",
        f"{' = '.join(filter(None, sides))} {equals(m.output.p[s], places)}",
        "**Its bars are usually not equal. That is normal.** Pixels of one level move together, so "
        f"bars can join, but a bar never splits. {became}",
        Table("The new histogram.", columns, "s", s, used_rows(m.output)),
    )
