"""Otsu's method: every split of the histogram is tried, and the best one taken."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from histlab.lesson.blocks import Lesson, Snippet, Step, Text
from histlab.lesson.charts import levels as plots
from histlab.lesson.charts.splits import between_class_variance, cut_at
from histlab.lesson.common import (
    as_latex,
    equals,
    frac,
    lay_out,
    level_shown,
    notes,
    span_of,
    used_rows,
)
from histlab.lesson.markup import decimal
from histlab.lesson.measures import measures
from histlab.lesson.slides import revealing
from histlab.lesson.snippets.inputs import applied, counted
from histlab.lesson.snippets.program import program
from histlab.lesson.source import Source
from histlab.lesson.tables import Table, places_for
from histlab.lesson.worked_tables import PLACES, otsu_columns
from histlab.maths.equalization import equalize
from histlab.maths.otsu import Otsu
from histlab.topics.equalization.steps import summing_steps
from histlab.topics.histograms.slicing import amount_at

_CODE = """
r = np.arange(L).astype(object)  # Python's own integers cannot overflow
count, total = counts.astype(object).cumsum(), (r * counts).cumsum()


def variance(k):  # in fractions, so that a tie is a tie
    P = Fraction(count[k], count[-1])
    if P == 1:
        return 0
    m0 = Fraction(total[k], count[k])
    m1 = Fraction(total[-1] - total[k], count[-1] - count[k])
    return P * (1 - P) * (m0 - m1) ** 2


k = max(np.flatnonzero(counts), key=variance)  # the first of the largest
print("k =", k, "and the first white level is", k + 1)
table = np.where(np.arange(L) > k, L - 1, 0)
"""

_MEAN_PLACES = 7
_SYMBOLS = {
    "k": "the last level of the dark class",
    "P": "the dark class's share of the pixels",
    "m": "the running sum of level × share",
    "m_0": "the dark class's mean (average) level",
    "m_1": "the light class's mean level",
    "m_G": "the whole picture's mean level",
    r"\sigma_B": "how far apart the classes are. Its square is the between-class variance",
}


def otsu_lesson(source: Source, m: Otsu, r: int | None) -> Lesson:
    """Return the lesson, with the arithmetic of the split at `r`, or of the median."""
    h, best = m.source, m.threshold
    k = level_shown(h, r)
    histogram = cut_at(
        plots.histogram(h, "r", "Histogram", lit=span_of(r)), "threshold", best + 0.5
    )
    panels = [] if source.grey is None else [source.panel(), source.mapped_panel("Thresholded", m)]
    charts = [histogram, between_class_variance(m, r)]
    alt = "The histogram with its threshold, and the between-class variance at every k."
    table = Table("Otsu's method, for each k.", otsu_columns(m), "r", k, used_rows(h))
    counting, dividing, _ = summing_steps(equalize(h), k, table)
    answer = Text(
        f"**The threshold is $k$ = {best:,}**: levels above it become white. Some courses give the "
        f"first white level instead, **$k + 1$ = {best + 1:,}**."
    )
    steps = [counting, dividing, *_class_steps(m, k, table)]
    steps += [_variance(m, k, table), _choice(m, replace(table, lit=best))]
    return Lesson(
        [*lay_out(source, panels, charts, alt, span_of(r)), answer, *notes(m.notes)],
        revealing(steps, {-2: charts[1:], -1: [*panels[1:], "threshold"]}),
        symbols=_SYMBOLS,
        after=[measures({"Before": h, "After": m.output})],
        table=table,
        downloads={"Result": (panels[1], h.levels)} if panels else {},
        code=partial(_code, source),
        output=m.output,
    )


def _probability(m: Otsu, value: Fraction) -> str:
    return as_latex(value, m.source.total, places_for(m.levels))


def _class_steps(m: Otsu, k: int, table: Table) -> list[Step]:
    h, written = m.source, partial(_probability, m)
    p, P, running = h.p[k], h.c[k], m.columns["m(k)"][k]
    rest = rf"\left({written(h.mean)} - {written(running)}\right)"

    def mean(name: str, summed: Fraction, part: Fraction, above: str) -> str:
        if not part:
            return rf"\text{{no }} {name}"
        return rf"{name} = {above} \div {written(part)} {equals(summed / part, PLACES)}"

    return [
        Step(
            "Find the dark class's share",
            "P(k) = P(k-1) + p_r(r_k)",
            f"P({k}) = {written(P - p)} + {written(p)} {equals(P, places_for(m.levels))}",
            "Each row tries one split. Levels up to $k$ are the dark class, and the rest are the "
            "light class.",
            table,
            ["P(k)"],
        ),
        Step(
            "Add up level × share",
            r"m(k) = m(k-1) + k \cdot p_r(r_k)",
            rf"m({k}) = {written(running - k * p)} + {k} \cdot {written(p)} "
            + equals(running, PLACES),
            "Multiply each level by its share, and add. The last row is the picture's mean, "
            f"$m_G {equals(h.mean, PLACES)}$.",
            table,
            ["m(k)"],
        ),
        Step(
            "Find the dark class's mean",
            r"m_0 = \frac{m(k)}{P(k)}",
            mean("m_0", running, P, written(running)),
            r"This is the mean level of the pixels with $r \le k$. An empty class has no mean.",
            table,
            ["m_0"],
        ),
        Step(
            "Find the light class's mean",
            r"m_1 = \frac{m_G - m(k)}{1 - P(k)}",
            mean("m_1", h.mean - running, 1 - P, rest),
            "This is the mean level of the rest, with $r > k$. $m_G$ is the last $m(k)$.",
            table,
            ["m_1"],
        ),
    ]


def _variance(m: Otsu, k: int, table: Table) -> Step:
    P, numbers = m.source.c[k], "0"
    why = "One class is empty here, so nothing is split, and the variance is 0."
    if 0 < P < 1:
        m0, m1 = map(_mean_latex, m.classes.means(k))
        numbers = rf"{_probability(m, P)} \cdot {_probability(m, 1 - P)} \cdot "
        numbers += rf"\left({m0} - {m1}\right)^2 {equals(m.classes.variance(k), PLACES)}"
        why = "It is large where both classes hold many pixels, and their means are far apart."
    return Step(
        "Find the between-class variance",
        r"\sigma_B^2(k) = P(k) \cdot (1 - P(k)) \cdot (m_0 - m_1)^2",
        rf"\sigma_B^2({k}) = {numbers}",
        why,
        table,
        ["variance"],
    )


def _mean_latex(mean: Fraction) -> str:
    """Return a mean with enough digits to multiply out to the variance."""
    if mean.denominator < 100:
        return frac(mean)
    cut = Fraction(math.floor(mean * 10**_MEAN_PLACES), 10**_MEAN_PLACES)
    return decimal(cut, _MEAN_PLACES) + ("" if cut == mean else r"\ldots")


def _choice(m: Otsu, table: Table) -> Step:
    h, best = m.source, m.threshold
    white = amount_at(h, slice(best + 1, None))
    why = f"This $k$ is the threshold. Levels above it become white: {white}."
    above = h.occupied[np.searchsorted(h.occupied, best, side="right") :]
    if above.size and above[0] > best + 1:
        why += (
            f" No pixel lies between {best:,} and {above[0]:,}, so every $k$ up to "
            f"{above[0] - 1:,} gives the same variance and the same picture."
        )
    return Step(
        "Take the split with the largest variance",
        r"s = L - 1 \text{ if } r > k, \text{ else } 0",
        rf"\max \sigma_B^2 = \sigma_B^2({best}) {equals(m.classes.variance(best), PLACES)} "
        rf"\to k = {best}, \quad k + 1 = {best + 1}",
        why,
        table,
        ["s_k"],
    )


def _code(source: Source) -> Snippet:
    return program(counted(source) + _CODE + applied(source))
