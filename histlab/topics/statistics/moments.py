"""The mean, the variance and any moment: from the histogram and from the pixels."""

import math
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial

import numpy as np

from histlab.lesson.blocks import Beside, Block, Chart, Lesson, Step
from histlab.lesson.charts import levels as plots
from histlab.lesson.charts.figure import Plot
from histlab.lesson.charts.levels import Span
from histlab.lesson.charts.traces import band, vline
from histlab.lesson.common import (
    as_latex,
    count_columns,
    equals,
    large_pictures,
    level_shown,
    span_of,
    used_rows,
)
from histlab.lesson.markup import decimal, sigma, superscript
from histlab.lesson.slides import revealing
from histlab.lesson.source import Source
from histlab.lesson.tables import Column, Table, places_for
from histlab.maths.histogram import Histogram
from histlab.maths.ratios import Ratios
from histlab.maths.statistics import pixel_mean, pixel_moment
from histlab.topics.statistics import snippets

MAX_ORDER = 12
_SYMBOLS = {
    "m": "the mean, or average level",
    "r_i": "a level",
    "p": "its share of the pixels",
    "f": "the level of the pixel at $x, y$",
    "x": "",
    "y": "",
    r"\sigma": "the standard deviation. Its square is the variance",
    r"\mu": "a moment, with its order written small",
}


def lesson(source: Source, order: int, r: int | None) -> Lesson:
    h = source.histogram
    k = level_shown(h, r)
    plot = mean_and_spread(h, span_of(k))
    chart = Chart([plot], "The PDF with its mean and standard deviation marked.", 1, 230)
    top: Block = chart
    if source.grey is not None:
        picture = replace(large_pictures([source.panel()], source.pixels.shape), lit=span_of(r))
        top = Beside([picture], [chart], 0.36)
    table = source.memo(("terms", order), partial(terms_table, h, order))
    table = replace(table, lit=k)
    return Lesson(
        [top],
        revealing(_steps(h, order, k, table), {1: ["σ"]}),
        [_summary(source, order)],
        table=table,
        symbols=_SYMBOLS,
        code=partial(snippets.moments, source, order),
    )


def mean_and_spread(h: Histogram, lit: Span | None = None) -> Plot:
    """Plot the PDF, with a line at its mean and a band one σ to either side."""
    plot = plots.histogram(h, "r", "Mean and spread", pdf=True, lit=lit)
    m, spread = float(h.mean), math.sqrt(h.variance)
    # A band reaches half a level past the ends that it is given.
    plot.shapes += [band(m - spread + 0.5, m + spread - 0.5, "plain") | {"name": "σ"}, vline(m)]
    plot.key = [("mean", "plain", "│"), ("one standard deviation each way", "plain", "▭")]
    return plot


def _summary(source: Source, order: int) -> Table:
    h = source.histogram
    from_histogram = [h.mean, h.variance, h.moment(order)]
    columns = [
        Column("statistic", "statistic", ["mean", "variance", f"moment of order {order}"]),
        Column("histogram", "from the histogram", [_short(value) for value in from_histogram]),
    ]
    if source.grey is not None:
        from_pixels = [source.memo("mean", partial(pixel_mean, source.pixels))] + [
            source.memo(("moment", n), partial(pixel_moment, source.pixels, n)) for n in (2, order)
        ]
        pairs = zip(from_histogram, from_pixels, strict=True)
        columns += [
            Column("pixels", "from the pixels", [_short(value) for value in from_pixels]),
            Column("equal", "exactly equal", ["yes" if a == b else "no" for a, b in pairs]),
        ]
    return Table(f"The standard deviation σ is {sigma(h.variance, 4)}.", columns)


def _short(value: Fraction) -> str:
    if abs(value) < 10**11:
        return decimal(value, 4)
    digits, power = f"{Decimal(value.numerator) / value.denominator:.6e}".split("e+")
    return f"{digits} × 10{superscript(int(power))}"


def terms_table(h: Histogram, order: int) -> Table:
    # Python's own integers, since high powers overflow 64 bits.
    r = np.arange(h.levels, dtype=np.int64).astype(object)
    weights = h.p.numerators.astype(object)
    columns = [
        *count_columns(h),
        Column("p_r(r_k)", "p(r_k)", h.p, places_for(h.levels)),
        Column("mean term", "r_k·p", Ratios(r * weights, h.p.denominator), 4, words="for the mean"),
    ]
    # r − m, over the mean's own denominator.
    gaps = r * h.mean.denominator - h.mean.numerator
    for n in [2] if order == 2 else [2, order]:
        terms = Ratios(gaps**n * weights, h.mean.denominator**n * h.p.denominator)
        symbol, words = f"(r_k − m){superscript(n)}·p", "variance" if n == 2 else "moment"
        columns.append(Column(f"order {n} term", symbol, terms, 4, words=f"for the {words}"))
    return Table("Each level's part of the sums.", columns, "r", rows=used_rows(h))


def _steps(h: Histogram, order: int, k: int, table: Table) -> list[Step]:
    p = as_latex(h.p[k], h.total, 4)

    def over_pixels(value: Fraction) -> str:
        if h.total is None:
            return ""
        return f" Over the pixels that is {_short(value * h.total)} ÷ {h.total:,}."

    def moment(title: str, symbol: str, n: int, why: str) -> Step:
        term = (k - h.mean) ** n * h.p[k]
        return Step(
            title,
            rf"{symbol} = \sum_i (r_i - m)^{{{n}}} p(r_i) = \frac{{1}}{{MN}}\sum_{{x,y}} "
            rf"(f - m)^{{{n}}}",
            rf"({k} - {as_latex(h.mean, None, 4)})^{{{n}}} \cdot {p} {equals(term, 4)}",
            f"{why} The column adds up to {_short(h.moment(n))}.{over_pixels(h.moment(n))}",
            table,
            [f"order {n} term"],
        )

    steps = [
        Step(
            "The mean",
            r"m = \sum_i r_i\,p(r_i) = \frac{1}{MN}\sum_{x,y} f(x,y)",
            rf"{k} \cdot {p} {equals(k * h.p[k], 4)}",
            "The two sums are equal: the histogram only groups equal pixels first. "
            f"The column adds up to {decimal(h.mean, 4)}.{over_pixels(h.mean)}",
            table,
            ["mean term"],
        ),
        moment(
            "The variance", r"\sigma^2", 2, "This measures contrast. Divide by $MN$, not $MN-1$."
        ),
    ]
    if order != 2:
        if order % 2 == 1:
            why = "An odd moment is positive if the histogram reaches further on its light side."
        else:
            why = "The higher an even moment's order, the more the far levels count."
        steps.append(moment(f"The moment of order {order}", rf"\mu_{{{order}}}", order, why))
    return steps
