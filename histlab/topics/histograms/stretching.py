"""Contrast stretching: its steps, and how it differs from equalization."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

from histlab.lesson.blocks import Beside, Block, Chart, Lesson, Panel, Pictures, Snippet, Step, Text
from histlab.lesson.charts import levels as plots
from histlab.lesson.charts.figure import Plot
from histlab.lesson.charts.motion import motion
from histlab.lesson.charts.splits import cut_at
from histlab.lesson.charts.traces import guide
from histlab.lesson.common import equals, in_notation, lay_out, level_shown, notes, span_of
from histlab.lesson.markup import decimal
from histlab.lesson.measures import measures
from histlab.lesson.slides import revealing
from histlab.lesson.snippets.inputs import applied, counted
from histlab.lesson.snippets.program import program
from histlab.lesson.source import Source, shown_over
from histlab.lesson.tables import Column, Table, places_for, whole_column
from histlab.lesson.wording import FLOOR, ROUND, RULE_WORDING, filled
from histlab.maths.equalization import Equalization, equalize
from histlab.maths.ratios import Ratios
from histlab.maths.stretching import Stretching
from histlab.topics.equalization.snippets import equalizing, functions_for
from histlab.topics.equalization.steps import scaled_numbers, summing_steps
from histlab.topics.histograms.point import level_table, rounding_step, shared_span

_LINE = r"a + (b - a)\,\frac{r_k - r_{lo}}{r_{hi} - r_{lo}}"
_SYMBOLS = {"r_{lo}": "the dark end", "r_{hi}": "the light end"}
_FLAT = r"s_k = r_k, \text{ kept within } a \dots b"


def stretch_lesson(source: Source, m: Stretching, r: int | None) -> Lesson:
    h, k = m.source, level_shown(m.source, r)
    before, after = plots.before_after(h, m.output, k, m.lut[k])
    cut_at(before, "the two ends", m.low, m.high)
    curve = plots.transformation(m.lut, "The curve s = T(r)", k, plots.visible(h))
    panels: list[Panel] = []
    if source.grey is not None:
        panels = [source.stored_panel(), source.mapped_panel("Stretched", m)]
        if m.levels_after == m.levels:
            panels = [shown_over(panel, shared_span(h, m.output)) for panel in panels]
    alt = "The histogram before stretching, the line T, and the histogram after."
    table = _table(m, k)
    result = lay_out(source, panels, [before, curve, after], alt, span_of(r), motion(h, s=m.lut))
    return Lesson(
        [*result, *notes(m.notes)],
        revealing(_steps(m, k, table), {-2: [curve], -1: [after, *panels[1:]]}),
        symbols=_SYMBOLS,
        after=[measures({"Before": h, "After": m.output})],
        table=table,
        downloads={"Result": (panels[1], m.levels_after)} if panels else {},
        code=partial(_code, source, m),
        output=m.output,
    )


def _table(m: Stretching, k: int) -> Table:
    columns = [
        Column("c_k", "c_k", m.source.c, places_for(m.levels)),
        Column("scaled", "T(r_k)", m.scaled, 2, to_round=True),
        whole_column("s_k", m.lut, "s"),
    ]
    return level_table("Stretching, level by level.", m.source, k, columns)


def _steps(m: Stretching, k: int, table: Table) -> list[Step]:
    if m.clip:
        found = [*summing_steps(equalize(m.source), k, table), *_clipped_ends(m, table)]
    else:
        found = [_ends(m, table)]
    if m.unchanged:
        why = "With $r_{lo} = r_{hi}$ the line would divide by 0, so nothing is stretched."
        numbers = f"s_{{{k}}} = {m.lut[k]}"
        return [*found, Step("No stretch", _FLAT, numbers, why, table, ["scaled", "s_k"])]
    (a, b), slope = m.to, Fraction(m.to[1] - m.to[0], m.high - m.low)
    return [
        *found,
        Step(
            "Scale",
            f"T(r_k) = {_LINE}",
            f"{_line_numbers(m, k)} {equals(m.scaled[k], 2, to_round=True)}",
            f"One straight line takes {m.low:,} to $a$ = {a:,}, and {m.high:,} to $b$ = {b:,}. "
            f"Its slope is ${b - a}/{m.high - m.low} {equals(slope, 2)}$.",
            table,
            ["scaled"],
        ),
        rounding_step(m, m.source, k, m.scaled[k], table),
    ]


def _line_numbers(m: Stretching, k: int) -> str:
    a, b = m.to
    return rf"{a} + ({b} - {a})\,\frac{{{k} - {m.low}}}{{{m.high} - {m.low}}}"


def _ends(m: Stretching, table: Table) -> Step:
    return Step(
        "Find the two ends",
        r"r_{lo} = \text{the darkest pixel}, \quad r_{hi} = \text{the lightest}",
        rf"r_{{lo}} = {m.low}, \quad r_{{hi}} = {m.high}",
        "Only these two levels matter, so one very dark or very light pixel can spoil the "
        "stretch. To ignore such pixels, clip (cut off) a small percentage at each end.",
        table,
    )


def _clipped_ends(m: Stretching, table: Table) -> list[Step]:
    h, places = m.source, places_for(m.levels)

    def reaches(level: int, limit: Fraction, sign: str) -> str:
        # Enough decimals to tell the CDF from the limit, or the line would look untrue.
        shown = places
        while h.c[level] != limit and decimal(h.c[level], shown) == decimal(limit, shown):
            shown += 1
        return f"c_{{{level}}} {equals(h.c[level], shown)} {sign} {float(limit):g}"

    low, high = reaches(m.low, m.clip, ">"), reaches(m.high, 1 - m.clip, r"\ge")
    below, above = h.c[m.low] - h.p[m.low], 1 - h.c[m.high]
    return [
        Step(
            "Find the dark end",
            r"r_{lo} = \text{the first } r_k \text{ with } c_k > \text{clip}",
            rf"{low} \to r_{{lo}} = {m.low}",
            f"{decimal(100 * below)}% of the pixels are darker. They all become $a$, and "
            "lose their detail. A level cannot be split, so this may be less than the clip.",
            table,
        ),
        Step(
            "Find the light end",
            r"r_{hi} = \text{the first } r_k \text{ with } c_k \ge 1 - \text{clip}",
            rf"{high} \to r_{{hi}} = {m.high}",
            f"{decimal(100 * above)}% of the pixels are lighter. They all become $b$.",
            table,
        ),
    ]


def comparison_lesson(
    source: Source, equalized: Equalization, notation: str, m: Stretching, r: int | None
) -> Lesson:
    h, k = m.source, level_shown(m.source, r)
    results: dict[str, Stretching | Equalization] = {"Stretched": m, "Equalized": equalized}
    pictures: list[Block] = []
    downloads = {}
    if source.grey is not None:
        downloads = {
            name: (source.mapped_panel(name, each), each.levels_after)
            for name, each in results.items()
        }
        panels = [source.stored_panel(), *(panel for panel, _ in downloads.values())]
        pictures = [Pictures(panels, source.pixels.shape, span_of(r), height=160)]
    histograms = plots.same_scale(
        plots.histogram(h, "r", "Input", lit=span_of(k)),
        *(
            plots.histogram(each.output, "s", name, lit=span_of(each.lut[k]))
            for name, each in results.items()
        ),
    )
    alt = "The histograms of the input, of the stretched and of the equalized picture, and both T."
    table = _both_tables(m, equalized, k, notation)
    steps = [_by_stretching(m, k, table), _by_equalizing(equalized, k, table)]
    difference = Text(
        "Stretching spreads all levels evenly, and keeps the histogram's shape. "
        "Equalizing spreads levels that have many pixels, and joins those that have few."
    )
    chart = Chart([*histograms, _both_curves(m, equalized, k)], alt, 4, 205)
    # Each picture stands over its histogram.
    shown: list[Block] = (
        [Beside(pictures, [difference], 0.75), chart] if pictures else [chart, difference]
    )
    return Lesson(
        [*shown, *notes([*m.notes, *equalized.notes])],
        revealing(steps, {1: ["Equalized"]}),
        symbols=_SYMBOLS,
        after=[measures({"Before": h} | {name: each.output for name, each in results.items()})],
        table=table,
        downloads=downloads,
        code=partial(_comparison_code, source, m, equalized),
    )


def _both_curves(m: Stretching, equalized: Equalization, k: int) -> Plot:
    plot = plots.transformation(m.lut, "The two curves", None, plots.visible(m.source))
    plot.traces += [
        plots.staircase(equalized.lut, "z", plots.visible(m.source), "dash"),
        guide([k, k, k], [0, m.lut[k], equalized.lut[k]]),
    ]
    plot.y = plots.level_axis(0, max(m.levels_after, equalized.levels_after) - 1)
    plot.key = [("stretch", "s", "solid"), ("equalize", "z", "dash")]
    return plot


def _both_tables(m: Stretching, equalized: Equalization, k: int, notation: str) -> Table:
    columns = [
        Column("stretched", "s_k", Ratios(m.lut), variable="s", words="stretched"),
        Column("c_k", "c_k", equalized.c, equalized.decimals or places_for(m.levels)),
        Column("equalized", "s_k", Ratios(equalized.lut), variable="s", words="equalized"),
    ]
    table = level_table("Both look-up tables.", m.source, k, columns)
    tops = {"stretched": m.levels_after - 1, "equalized": equalized.levels_after - 1}
    written = [
        in_notation(column, tops.get(column.name, m.levels - 1), notation)
        for column in table.columns
        if column.name != "p_r(r_k)"
    ]
    return replace(table, columns=written)


def _by_stretching(m: Stretching, k: int, table: Table) -> Step:
    formula, numbers = _FLAT, f"s_{{{k}}} = {m.lut[k]}"
    if not m.unchanged:
        formula = f"s_k = {filled(FLOOR if m.truncate else ROUND, x=_LINE)}"
        numbers = rf"{_line_numbers(m, k)} {equals(m.scaled[k], 2, to_round=True)} \to {numbers}"
    return Step(
        "Stretch",
        formula,
        numbers,
        f"Only the two ends matter: $r_{{lo}}$ = {m.low:,} and $r_{{hi}}$ = {m.high:,}. A picture "
        f"that already runs from $a$ = {m.to[0]:,} to $b$ = {m.to[1]:,} does not change.",
        table,
        ["stretched"],
    )


def _by_equalizing(m: Equalization, k: int, table: Table) -> Step:
    formula, numbers = "s_k = r_k", f"s_{{{k}}} = {m.lut[k]}"
    if not m.unchanged:
        formula = RULE_WORDING[m.rule].formula("L" if m.output_levels == m.levels else "n")
        formula = f"{'j' if 'j_k' in m.columns else 's'}_k = {formula}"
        through = rf"j_{{{k}}} = {m.j[k]} \to " if "j_k" in m.columns else ""
        scaled = f"{scaled_numbers(m, k)} {equals(m.scaled[k], 2, to_round=True)}"
        numbers = rf"{scaled} \to {through}{numbers}"
    return Step(
        "Equalize",
        formula,
        numbers,
        "Every count matters, since $T$ follows the CDF $c_k$. It is steep where there are many "
        "pixels, and flat where there are few.",
        table,
        ["c_k", "equalized"],
    )


def _code(source: Source, m: Stretching) -> Snippet:
    deeper = f"L = {m.levels_after}  # the result's\n" if m.levels_after > m.levels else ""
    return program(_table_code(source, m) + deeper + applied(source))


def _comparison_code(source: Source, m: Stretching, equalized: Equalization) -> Snippet:
    first = applied(source).replace("result", "stretched")
    second = equalizing(source, equalized).replace("result", "equalized")
    return program(_table_code(source, m) + first + "\n" + second, functions_for(equalized))


def _table_code(source: Source, m: Stretching) -> Snippet:
    rise = "(b - a) * (r - low)"
    line = f"{rise} // (high - low)" if m.truncate else f"round_half_up({rise} / (high - low))"
    lines = (
        f"\na, b = {m.to[0]}, {m.to[1]}\n"
        f"part, whole = {m.clip.numerator}, {m.clip.denominator}  # the share clipped at each end\n"
        "so_far = counts.cumsum()\n"
        "low = np.argmax(so_far * whole > so_far[-1] * part)\n"
        "high = np.argmax(so_far * whole >= so_far[-1] * (whole - part))\n"
        "r = np.arange(L)\n"
        f"table = (a + {line} if low < high else r).clip(a, b)\n"
    )
    return counted(source) + lines
