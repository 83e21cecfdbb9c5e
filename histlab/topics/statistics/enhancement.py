"""Enhancement by local statistics: the two conditions, and why a pixel was or wasn't changed."""

import math
from fractions import Fraction
from functools import partial

import numpy as np

from histlab.lesson.blocks import Chart, Highlight, Lesson, Panel, Pictures, Step, stacked
from histlab.lesson.charts.regions import region
from histlab.lesson.common import large_pictures
from histlab.lesson.heavy import in_turn_if_large
from histlab.lesson.markup import decimal, sigma
from histlab.lesson.measures import measures_of
from histlab.lesson.slides import revealing
from histlab.lesson.source import Source
from histlab.lesson.tables import Column, Table
from histlab.lesson.window_settings import EnhancementSettings, WindowSettings
from histlab.maths.enhancement import Enhancement
from histlab.maths.equalization import equalize
from histlab.maths.fast.threads import Progress
from histlab.maths.histogram import Histogram
from histlab.maths.ratios import as_fraction
from histlab.maths.windows import Sliding
from histlab.topics.local.windows import unchanged_step, window_view
from histlab.topics.statistics import snippets
from histlab.topics.statistics.maps import SYMBOLS, maps_of, window_steps
from histlab.topics.statistics.moments import mean_and_spread

_DOTS = 600


def enhanced(
    source: Source, window: WindowSettings, limits: EnhancementSettings, progress: Progress | None
) -> Enhancement:
    mean_range = (0, limits.k0)
    settings = (window.size, limits.gain, mean_range, limits.stds, source.levels, window.border)
    enhance = partial(Enhancement, source.pixels, *settings)
    make = partial(in_turn_if_large, enhance, progress, source.pixels.size)
    return source.memo(("enhanced", settings), make)


def default_pixel(e: Enhancement) -> tuple[int, int] | None:
    """Return a changed pixel in the middle row, towards the right, if there is one."""
    row = len(e.output) // 2
    columns = np.flatnonzero(e.mean_mask[row] & e.std_mask[row])
    return (row, int(columns[len(columns) * 3 // 4])) if columns.size else None


def lesson(
    source: Source,
    e: Enhancement,
    window: WindowSettings,
    limits: EnhancementSettings,
    at: tuple[int, int],
    rule: str,
) -> Lesson:
    overall, L, shape = source.histogram, source.levels, source.pixels.shape
    values, shown = window_view(source, window, at)
    local = Histogram.from_pixels(values, L)
    marked = Highlight(*at, *window.size)

    original = source.panel()
    result = Panel.of("Enhanced", e.output, original.shades)
    panels = [original, result, source.after("Equalized, to compare", equalize(overall, rule))]
    both = Panel.of("Both: these get brighter", e.mask, (0, 1))
    masks = [
        Panel.of("Dark enough", e.mean_mask, (0, 1)),
        Panel.of("The right contrast", e.std_mask, (0, 1)),
        both,
    ]
    chart = _scatter(source, window, limits, both, local)

    dark, faint = bool(e.mean_mask[at]), bool(e.std_mask[at])
    table = _conditions(overall, local, limits, dark, faint)
    r, s = int(source.pixels[at]), int(e.output[at])
    if dark and faint:
        worked = rf"s = \min(\operatorname{{round}}({limits.gain:g} \cdot {r}), {L - 1}) = {s}"
        verdict = f"This window meets both conditions, so {r} becomes **{s}**."
    else:
        worked = f"s = r = {r}"
        is_uneven = local.variance > as_fraction(limits.stds[1]) ** 2 * overall.variance
        faults = [] if dark else ["too light"]
        faults += [] if faint else ["too uneven" if is_uneven else "too flat"]
        verdict = f"This window is {' and '.join(faults)}, so it stays **{r}**."
    steps = [
        Step(
            "Measure the whole picture",
            r"m_G = \sum_i r_i\,p(r_i), \quad \sigma_G^2 = \sum_i (r_i - m_G)^2 p(r_i)",
            rf"m_G \approx {decimal(overall.mean)}, "
            rf"\quad \sigma_G \approx {sigma(overall.variance)}",
            "The mean is the average level, and says how bright the picture is. The standard "
            "deviation says how much contrast it has. Each window is compared with these two.",
            Chart([mean_and_spread(overall)], "The histogram, with its mean and spread.", 1, 200),
        ),
        *window_steps(local, shown),
        Step(
            "Test both conditions",
            r"m_S \le k_0\,m_G \quad\text{and}\quad k_1\sigma_G \le \sigma_S \le k_2\,\sigma_G",
            "",
            "The window must be dark, and have a little contrast. A value equal to a limit passes. "
            "In the three pictures, the pixels that pass are white.",
            stacked(Pictures(masks, shape, None, marked, 150), table),
            ["holds"],
        ),
        Step(
            "Multiply if both are met",
            r"s = \min\big(\operatorname{round}(E \cdot r),\, L-1\big)",
            worked,
            f"{verdict} In the chart, each dot is a window. Those in the box pass both tests.",
            chart,
        ),
    ]
    if window.keeps(shape, at):
        table = table.only("condition", "from", "to")
        steps[1:] = [unchanged_step("s = r", f"s = {r}", shown)]
    return Lesson(
        [large_pictures(panels, shape, marked)],
        revealing(steps, {-1: [result]}),
        [measures_of(source, ("enhanced", window, limits), e.output)],
        table,
        downloads={"Result": (result, L)},
        symbols=SYMBOLS,
        code=partial(snippets.enhancement, source, window, limits),
    )


def _scatter(
    source: Source,
    window: WindowSettings,
    limits: EnhancementSettings,
    mask: Panel,
    local: Histogram,
) -> Chart:
    """Plot about `_DOTS` evenly spaced pixels by their window's mean and σ."""
    spacing = math.ceil(math.sqrt(source.pixels.size / _DOTS))
    spaced = np.s_[::spacing]
    means, stds = maps_of(source, window, spaced, spaced)
    m_G, sigma_G = float(source.histogram.mean), math.sqrt(source.histogram.variance)
    k1, k2 = limits.stds
    tested = ~Sliding(source.pixels, window.size, window.border).kept(spacing)
    plot = region(
        (means[tested], stds[tested]),
        mask.read(spaced, spaced)[tested],
        (0, limits.k0 * m_G),
        (k1 * sigma_G, k2 * sigma_G),
        (float(local.mean), math.sqrt(local.variance)),
    )
    return Chart([plot], "Local mean against local σ, with the chosen region boxed.", 1, 230)


def _conditions(
    overall: Histogram, local: Histogram, limits: EnhancementSettings, dark: bool, faint: bool
) -> Table:
    k0 = as_fraction(limits.k0)
    k1, k2 = map(as_fraction, limits.stds)

    def cells(mean: Fraction, variance: Fraction) -> list[str]:
        return [decimal(mean, 3), sigma(variance, 3)]

    columns = [
        Column("condition", "condition", ["local mean", "local σ"]),
        Column("from", "least", cells(Fraction(0), k1**2 * overall.variance)),
        Column("window", "this window", cells(local.mean, local.variance)),
        Column("to", "most", cells(k0 * overall.mean, k2**2 * overall.variance)),
        Column("holds", "passes", ["yes" if holds else "no" for holds in (dark, faint)]),
    ]
    return Table("The two conditions, at the chosen pixel.", columns)
