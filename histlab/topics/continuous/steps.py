"""The continuous case: equal areas, the derivation, and how the discrete method approaches it."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from histlab.lesson.blocks import Block, Chart, Formula, Lesson, Step, Text
from histlab.lesson.charts import densities
from histlab.lesson.charts import levels as plots
from histlab.lesson.common import notes
from histlab.lesson.slides import revealing
from histlab.lesson.tables import Column, Table, approximate, whole
from histlab.maths.ratios import Floats
from histlab.topics.continuous.snippets import continuous

if TYPE_CHECKING:
    from histlab.maths.continuous.transformations import ContinuousMapping, Sampled

# What each choice types. They are worked by the same code as a student's own formula.
DENSITIES = {
    "rising": ("Rising ramp", "2x/(L-1)^2"),
    "square": ("Rising square", "3x^2/(L-1)^3"),
    "falling": ("Falling ramp", "2(L-1-x)/(L-1)^2"),
    "hump": ("Parabola", "6x(L-1-x)/(L-1)^3"),
    "triangle": ("Triangle", "4x/(L-1)^2 for 0 <= x < (L-1)/2; 4(L-1-x)/(L-1)^2 otherwise"),
}
UNIT_DENSITIES = {
    "rising": "2x",
    "square": "3x^2",
    "falling": "2 - 2x",
    "hump": "6x(1 - x)",
    "triangle": "4x for 0 <= x < 1/2; 4 - 4x otherwise",
}
SAMPLED_LEVELS = (4, 8, 16, 64, 256, 1024)
_STRIP = 0.1

_WHY = {
    "area_r": ("Make the area 1", "All pixels together have the share 1, so divide by this area."),
    "p_r": (
        "The input's density",
        "A density is a smooth histogram. Its area over a range is the share of pixels there.",
    ),
    "integral_r": ("Integrate it", "This is the CDF: the share of pixels at $r$ or darker."),
    "T": ("Scale to get T", "The CDF is scaled to the range of levels. It never decreases."),
    "slope": (
        "Differentiate T",
        "Differentiating undoes the integral. $T$ is steep where the density is high.",
    ),
    "p_s": (
        "The output is flat (uniform)",
        "The density cancels out, whatever it was: $T$ spreads a taller strip more widely.",
    ),
    "area_z": ("Make the target's area 1", "It must have area 1 too."),
    "p_z": ("The target's density", "This is the shape that the output should have."),
    "integral_z": ("Integrate the target", "The target's share of pixels at $z$ or darker."),
    "G": ("Scale to get G", "$G$ would equalize the target, so $G(z)$ and $T(r)$ share one scale."),
    "inverse": ("Invert G", "Solve $G(z) = s$ for $z$."),
    "z": ("Substitute s = T(r)", "Equalize, then undo the target's equalization."),
}
_SYMBOLS = {
    "p_r": "the input's density",
    "p_s": "the output's density",
    "p_z": "the target's density",
    "w": "a level from 0 up to $r$",
    "t": "a level from 0 up to $z$",
}
_EQUAL_AREAS = Step(
    "Equal areas",
    r"p_s(s)\,ds = p_r(r)\,dr",
    r"p_s(s) = p_r(r)\left|\frac{dr}{ds}\right|",
    "$dr$ and $ds$ are the widths of two thin strips. They hold the same pixels, so their areas "
    "are equal.",
)


def typed_for(name: str, variable: str, on_unit: bool) -> str:
    return (UNIT_DENSITIES[name] if on_unit else DENSITIES[name][1]).replace("x", variable)


def derivation_lesson(m: ContinuousMapping, position: float) -> Lesson:
    """Return the derivation. The strip starts at the fraction `position` of the range."""
    source, target = m.source, m.target
    top = source.top
    r = position * top, (position + _STRIP) * top
    low, high = m(r).tolist()
    variable = "z" if target else "s"

    def flat(s: ArrayLike) -> Floats:
        return np.full(np.shape(s), 1 / top)

    before, after = plots.same_scale(
        densities.density(source.p, top, "r", "Input", r),
        densities.density(target.p if target else flat, top, variable, "Output", (low, high)),
    )
    middle = densities.mapping_plot(source.T, target.T if target else None, top, r, (low, high))
    area = float(np.diff(source.T(r))[0]) / top
    words = (
        f"The strip from $r = {r[0]:.5g}$ to ${r[1]:.5g}$ maps to ${variable} = {low:.2f}$ to "
        f"${high:.2f}$. Both have the area **{area:.4f}**."
    )
    table = _values(m)
    answer = m.lines["z" if target else "T"]
    result: list[Block] = [
        Chart([before, middle, after], "The input density, the curve, and the output.", 3, 260),
        Text(words),
        Formula(answer),
    ]
    steps = _steps(m)
    found = [step.worked for step in steps].index(answer)
    return Lesson(
        [*result, *notes(m.notes)],
        revealing(steps, {found: [middle], -1: [after]}),
        [Text("In numbers", "heading"), table],
        table,
        code=partial(continuous, m),
        symbols=_SYMBOLS,
    )


def _steps(m: ContinuousMapping) -> list[Step]:
    steps = []
    for name, latex in m.lines.items():
        if name == "slope":
            steps.append(_EQUAL_AREAS)
        title, why = _WHY[name]
        steps.append(Step(title, "", latex, why))
    return steps


def _values(m: ContinuousMapping) -> Table:
    r = np.linspace(0, m.source.top, 11)
    columns = [
        Column("r", "r", approximate(r), 1, "r"),
        Column("p_r(r)", "p_r(r)", approximate(m.source.p(r)), 6, words="density"),
        Column("s", "s = T(r)", approximate(m.source.T(r)), 4, "s", words="new level"),
    ]
    if m.target:
        columns.append(Column("z", "z = G⁻¹(s)", approximate(m(r)), 4, "z", words="matched level"))
    return Table("The formulas at eleven points.", columns)


def sampled_lesson(m: ContinuousMapping, runs: dict[int, Sampled], levels: int) -> Lesson:
    run = runs[levels]
    variable = "z" if m.target else "s"
    charts = [
        plots.histogram(run.mapping.source, "r", "The input, in whole levels", pdf=True),
        densities.convergence(run.mapping.lut, run.continuous, variable),
        plots.cdf(run.mapping.output, variable, "The output's CDF"),
    ]
    gaps = np.array([each.gap for each in runs.values()])
    cdf_gaps = np.array([each.cdf_gap for each in runs.values()])
    columns = [
        Column("L", "L", whole(list(runs)), words="levels"),
        Column("mapping", "largest error in the curve, %", approximate(100 * gaps), 2),
        Column("CDF", "largest error in the CDF, %", approximate(100 * cdf_gaps), 2),
    ]
    caption = "How far the result in whole levels is from the theory, in % of the range."
    table = Table(caption, columns, lit=list(runs).index(levels))
    words = (
        "Each level gets the area of its slice of the density. With more levels the staircase "
        "approaches the curve, and the CDF approaches the ideal one. The bars stay uneven."
    )
    chart = Chart(charts, "The sampled PDF, its mapping, and the output's CDF.", 3, 250)
    return Lesson([chart, Text(words), table, *notes(m.notes)], table=table)
