"""The Continuous page's questions on the idea."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from histlab.lesson.blocks import Chart, Choice, Question
from histlab.lesson.charts import densities
from histlab.lesson.charts import levels as plots
from histlab.lesson.questions import histograms

if TYPE_CHECKING:
    from histlab.maths.continuous.transformations import ContinuousMapping

_NO_STRIP = (0.0, 0.0)


@cache
def questions() -> list[Question]:
    from histlab.io.formulas.formula import read_density  # SymPy is slow to import.
    from histlab.maths.continuous.transformations import ContinuousMapping

    rising, hump = (ContinuousMapping(read_density(it, None)) for it in ("2r", "6r(1 - r)"))
    return [_steepest(rising), _output(hump), _more_levels(rising)]


def _steepest(m: ContinuousMapping) -> Question:
    dark, _, light = np.diff(m(np.linspace(0, 1, 4)))
    density = densities.density(m.source.p, 1, "r", "The density", _NO_STRIP)
    curve = densities.mapping_plot(m.source.T, None, 1, _NO_STRIP, _NO_STRIP)
    return Question(
        "steepest",
        "Most of this picture's pixels are light. Where is its equalization curve steepest?",
        [Chart([density], "A rising density.", 1, 200)],
        [
            Choice(
                "At the dark levels",
                dark > light,
                "Few pixels are dark, so the running share grows slowly there.",
            ),
            Choice(
                "At the light levels",
                light > dark,
                "The curve's slope follows the density. Crowded levels are moved furthest apart.",
            ),
            Choice(
                "It is equally steep everywhere",
                light == dark,
                "That is true only if the density is flat.",
            ),
        ],
        [Chart([density, curve], "The density and its curve.", 2, 200)],
    )


def _output(m: ContinuousMapping) -> Question:
    r = np.linspace(0, 1, 1001)
    s, middles = m(r), (r[1:] + r[:-1]) / 2
    p_s = m.source.p(middles) * np.diff(r) / np.diff(s)
    middle_over_side = p_s[len(p_s) // 2] / p_s[len(p_s) // 10]
    before = densities.density(m.source.p, 1, "r", "Before", _NO_STRIP)
    after = densities.density(
        lambda at: np.interp(np.asarray(at, float), s[1:], p_s), 1, "s", "After", _NO_STRIP
    )
    return Question(
        "output",
        "This density has a hill in the middle. What shape does it have after equalization?",
        [Chart([before], "A density with a hill.", 1, 200)],
        [
            Choice(
                "A lower hill",
                middle_over_side > 1.01,
                "With whole levels, some of the hill would stay. But real levels can be spread "
                "as far as is needed.",
            ),
            Choice(
                "A valley",
                middle_over_side < 0.99,
                "The curve spreads the hill just enough, and no more.",
            ),
            Choice(
                "A flat line",
                0.99 <= middle_over_side <= 1.01,
                "Where the density is twice as high, the curve spreads it twice as wide. So every "
                "part ends at the same height.",
            ),
        ],
        [Chart(plots.same_scale(before, after), "The density before and after.", 2, 200)],
    )


def _more_levels(m: ContinuousMapping) -> Question:
    few, many = m.sampled(4), m.sampled(64)
    inputs = {"4 levels": few.mapping.source, "64 levels": many.mapping.source}
    cdfs = [
        plots.cdf(it.mapping.output, "s", name)
        for it, name in zip((few, many), inputs, strict=True)
    ]
    return Question(
        "more levels",
        "We equalize the same picture with 4 levels, and with 64. Which result has a running "
        "share closer to a straight line?",
        [histograms(inputs)],
        [
            Choice(
                "The one with 4 levels",
                few.cdf_gap < many.cdf_gap,
                "With few levels each bar is tall, so the running share makes large jumps.",
            ),
            Choice(
                "The one with 64 levels",
                many.cdf_gap < few.cdf_gap,
                "Each bar is short, so the running share rises in small steps, near to the line.",
            ),
            Choice(
                "They are equally close",
                many.cdf_gap == few.cdf_gap,
                "A bar cannot be split, so its height limits how close the result can come.",
            ),
        ],
        [Chart(cdfs, "The running share of both results.", 2, 210)],
    )
