"""Point transforms, and the conditions that a T meets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import pairwise

import numpy as np

from histlab.lesson.blocks import Beside, Block, Chart, Lesson, Panel, Pictures, Snippet, Step, Text
from histlab.lesson.charts import levels as plots
from histlab.lesson.charts.curves import curve
from histlab.lesson.charts.levels import Span
from histlab.lesson.charts.motion import motion
from histlab.lesson.common import count_columns, level_shown, listed, span_of, used_rows
from histlab.lesson.markup import decimal
from histlab.lesson.measures import measures
from histlab.lesson.slides import revealing
from histlab.lesson.snippets.inputs import applied, opening
from histlab.lesson.snippets.program import program
from histlab.lesson.source import Source, shown_over
from histlab.lesson.tables import Column, Table, approximate, places_for, whole_column
from histlab.lesson.wording import filled, point_rounding
from histlab.maths.histogram import Histogram
from histlab.maths.mapping import Transform
from histlab.maths.point import PointTransform
from histlab.maths.ratios import Integers
from histlab.maths.stretching import Stretching

_CURVE_CODE = {
    "log": "(L - 1) * np.log(1 + r) / np.log(L)",
    "inverse_log": "L ** (r / (L - 1)) - 1",
    "negative": "L - 1 - r",
}


@dataclass(frozen=True)
class CurveWording:
    label: str
    formula: str
    worked: str
    why: str


_SYMBOLS = {
    r"\gamma": "gamma, the power",
    "c": "a factor that keeps white white",
    "e": "2.718…",
    **{f"{it}_1": f"${it}$ at the point on the left" for it in "rs"},
    **{f"{it}_2": f"${it}$ at the point on the right" for it in "rs"},
}
_LINE = r"s = s_1 + (s_2 - s_1)\frac{r - r_1}{r_2 - r_1}"
POINT_TRANSFORMS = {
    "power": CurveWording(
        "Power law (gamma)",
        r"s = c \cdot r^{\gamma}, \quad c = (L-1)^{1-\gamma}",
        r"<top> \left(\frac{<r>}{<top>}\right)^{<gamma>}",
        r"$\gamma < 1$ brightens and spreads the dark levels; $\gamma > 1$ does the opposite.",
    ),
    "negative": CurveWording(
        "Negative", "s = L - 1 - r", "<top> - <r>", "Black becomes white, and white black."
    ),
    "log": CurveWording(
        "Log",
        r"s = c \log(1 + r), \quad c = \frac{L-1}{\log L}",
        r"<top> \cdot \frac{\log(1 + <r>)}{\log <L>}",
        "Dark levels move apart, and light ones move together.",
    ),
    "inverse_log": CurveWording(
        "Inverse log",
        r"s = e^{r/c} - 1, \quad c = \frac{L-1}{\ln L}",
        "<L>^{<r>/<top>} - 1",
        "Light levels move apart, and dark ones move together.",
    ),
    "stretch": CurveWording(
        "Stretch chosen levels",
        _LINE,
        "T(<r>)",
        "One range of levels fills the whole scale. Levels outside it become black or white.",
    ),
    "piecewise": CurveWording(
        "Straight lines through points",
        _LINE,
        "T(<r>)",
        "Straight lines join your points. Contrast grows where they are steep.",
    ),
}


def point_lesson(source: Source, kind: str, t: PointTransform, r: int | None) -> Lesson:
    h = source.histogram
    k = level_shown(h, r)
    output = h.moved(t.lut)
    span = shared_span(h, output)
    before, after = plots.before_after(h, output, k, t.lut[k], span)
    charts = [before, curve(t, k, family=kind == "power"), after]
    text = Text("  \n".join(["Is this curve $T$ well behaved?", *conditions(h, t)]))
    alt = "The histogram before, the curve T, and the histogram after."
    chart = Chart(charts, alt, row_height=300, motion=motion(h, s=t.lut))
    blocks: list[Block] = [Beside([text], [chart], 0.25)]
    downloads, panels = {}, []
    if source.grey is not None:
        original = shown_over(source.stored_panel(), span)
        result = shown_over(source.mapped_panel("Transformed", t), span)
        panels = [original, result, *_failure_map(source, t)]
        pictures = Pictures(panels, source.pixels.shape, span_of(r), height=192)
        blocks = [Beside([pictures, text], [chart], 0.36)]
        downloads["Result"] = (result, h.levels)
    values = Column("T(r_k)", "T(r_k)", approximate(t.curve), 2, to_round=True)
    table = level_table("The look-up table.", h, k, [values, whole_column("s_k", t.lut, "s")])
    rounding = rounding_step(t, h, k, approximate(t.curve)[k], table)
    steps = [_curve_step(POINT_TRANSFORMS[kind], t, k, table), rounding]
    return Lesson(
        blocks,
        revealing(steps, {-1: [after, *panels[1:]]}),
        symbols=_SYMBOLS,
        after=[measures({"Before": h, "After": output})],
        table=table,
        downloads=downloads,
        code=partial(_code, source, kind, t),
        output=output,
    )


def shared_span(before: Histogram, after: Histogram) -> Span:
    """Return one span for both, or a deep picture would be stretched to look unchanged."""
    ends = [*plots.visible(before), *plots.visible(after)]
    return (min(ends), max(ends)) if min(ends) < max(ends) else (0, before.levels - 1)


def level_table(caption: str, h: Histogram, k: int, working: Sequence[Column]) -> Table:
    """Return the histogram, and then the columns of a method's working."""
    p = Column("p_r(r_k)", "p_r(r_k)", h.p, places_for(h.levels))
    return Table(caption, [*count_columns(h), p, *working], "r", k, used_rows(h))


def conditions(h: Histogram, t: PointTransform) -> list[str]:
    """Return a line for each of (a), (a′) and (b): that it holds, or where it fails."""

    def line(name: str, levels: Integers, how: str, effect: str) -> str:
        if not levels.size:
            return f"✓ **{name}**"
        part = Fraction(sum(h.p.numerators[levels].tolist()), h.p.denominator)
        where = listed(_runs(levels))
        return f"✗ **{name}**: {how} at {where} ({decimal(100 * part, 0)}% of pixels), {effect}."

    monotone = line("(a) Never falls (monotonic)", t.falling, "decreases", "so light and dark swap")
    if t.falling.size and not t.flat.size:
        strict = "✗ **(a′) Always rises (strictly)**: needs (a)."
    else:
        strict = line("(a′) Always rises (strictly)", t.flat, "flat", "so levels join")
    in_range = line("(b) Stays in range", t.outside, "outside", "so they become black or white")
    return [monotone, strict, in_range]


def _runs(levels: Integers) -> list[str]:
    """Gather neighbouring levels into ranges.

    >>> _runs(np.array([0, 1, 2, 5]))
    ['0–2', '5']
    """
    starts = np.flatnonzero(np.diff(levels) > 1) + 1
    return [
        f"{run[0]}–{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in np.split(levels, starts)
    ]


def _failure_map(source: Source, t: PointTransform) -> list[Panel]:
    broken = np.zeros(t.levels, np.int64)
    broken[np.concatenate([t.falling, t.flat, t.outside])] = 1
    # Where T fails everywhere, as the negative does, the map would be plain white.
    if not 0 < np.count_nonzero(broken) < t.levels - 1:
        return []
    return [
        replace(source.mapped_panel("White: where ✗ applies", Transform(broken)), shades=(0, 1))
    ]


def _substituted(wording: CurveWording, t: PointTransform, k: int) -> str:
    if wording.formula == _LINE:
        for (r1, s1), (r2, s2) in pairwise(t.corners):
            if r1 < k <= r2:
                return rf"{float(s1):g} + ({float(s2 - s1):g})\frac{{{k} - {r1}}}{{{r2} - {r1}}}"
    gamma = f"{float(t.gamma or 1):.15g}"
    return filled(wording.worked, r=k, top=t.levels - 1, L=t.levels, gamma=gamma)


def _curve_step(wording: CurveWording, t: PointTransform, k: int, table: Table) -> Step:
    shown = decimal(approximate(t.curve)[k], to_round=True)
    # The table has only nine places, in which a tiny power would pass for exactly 0.
    sign = "=" if math.isclose(t.curve[k], float(shown), rel_tol=1e-12) else r"\approx"
    numbers = f"{_substituted(wording, t, k)} {sign} {shown}"
    return Step("Apply the curve", wording.formula, numbers, wording.why, table, ["T(r_k)"])


def rounding_step(
    t: PointTransform | Stretching, h: Histogram, k: int, value: Fraction, table: Table
) -> Step:
    """Return the step that makes `value`, which is T at level k, a whole level."""
    finish = point_rounding(t.truncate)
    ends = r"a \dots b" if isinstance(t, Stretching) else r"0 \dots L-1"
    return Step(
        f"{finish.verb}, and keep it in range",
        rf"s_k = {filled(finish.latex, x='T(r_k)')}, \text{{ kept within }} {ends}",
        rf"{decimal(value, to_round=True)} \to s_{{{k}}} = {t.lut[k]}",
        f"{finish.why} So two old levels can get the same new level. Levels in use: "
        f"{len(h.occupied):,} before, and {len(np.unique(t.lut[h.occupied])):,} after.",
        table,
        ["s_k"],
    )


def _code(source: Source, kind: str, t: PointTransform) -> Snippet:
    r, s = [r for r, _ in t.corners], [float(s) for _, s in t.corners]
    curve = _CURVE_CODE.get(kind, f"np.interp(r, {r}, {s})")
    if t.gamma is not None:
        curve = f"(L - 1) * (r / (L - 1)) ** {float(t.gamma)}"
    whole = "round_down" if t.truncate else "round_half_up"
    lines = f"\nr = np.arange(L)\ns = {curve}\ntable = np.clip({whole}(s), 0, L - 1)\n"
    return program(opening(source) + lines + applied(source))
