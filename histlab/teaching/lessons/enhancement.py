"""Enhancement by local statistics: the two conditions, and why a pixel was or wasn't changed."""

import math
from functools import partial

import numpy as np

from histlab.charts.regions import region
from histlab.maths.equalization import equalize
from histlab.maths.fast.threads import Progress
from histlab.maths.histogram import Histogram
from histlab.maths.ratios import as_fraction
from histlab.maths.statistics import Enhancement
from histlab.teaching.blocks import Beside, Chart, Highlight, Lesson, Panel, Pictures, Step, Text
from histlab.teaching.export import snippets
from histlab.teaching.lessons.local import window_of
from histlab.teaching.lessons.maps import maps_of, window_steps
from histlab.teaching.markup import decimal, sigma
from histlab.teaching.source import Source
from histlab.teaching.tables import Column, Table
from histlab.teaching.windowed import EnhancementSettings, WindowSettings

_DOTS = 600


def enhanced(
    source: Source,
    frame: WindowSettings,
    limits: EnhancementSettings,
    progress: Progress | None = None,
) -> Enhancement:
    settings = (frame.size, limits.gain, (0, limits.k0), limits.stds, source.levels, frame.border)
    return source.memo(
        ("enhanced", settings), partial(Enhancement, source.pixels, *settings, progress)
    )


def telling_pixel(e: Enhancement) -> tuple[int, int] | None:
    """One that was changed, from the middle of the picture's right half if there is one."""
    row = len(e.output) // 2
    columns = np.flatnonzero(e.mean_mask[row] & e.std_mask[row])
    return (row, int(columns[len(columns) * 3 // 4])) if columns.size else None


def explained(
    source: Source,
    e: Enhancement,
    frame: WindowSettings,
    limits: EnhancementSettings,
    at: tuple[int, int],
) -> Lesson:
    G, L, shape = source.histogram, source.levels, source.pixels.shape
    values, window = window_of(source, frame, at)
    h, marked = Histogram.from_pixels(values, L), Highlight(*at, *frame.size)
    shown = source.panel()
    panels = [
        shown,
        Panel.of("Enhanced", e.output, shown.shades),
        source.after("Global equalization", equalize(G)),
    ]
    masks = [
        Panel.of("Mean in range", e.mean_mask, (0, 1)),
        Panel.of("σ in range", e.std_mask, (0, 1)),
        Panel.of("Both: enhanced", e.mask, (0, 1)),
    ]
    every = np.s_[:: math.ceil(math.sqrt(source.pixels.size / _DOTS))]
    means, stds = maps_of(source, frame, every, every)
    m_G, sigma_G = float(G.mean), math.sqrt(G.variance)
    plot = region(
        (means.ravel(), stds.ravel()),
        masks[2].read(every, every).ravel(),
        (0, limits.k0 * m_G),
        (limits.stds[0] * sigma_G, limits.stds[1] * sigma_G),
        (float(h.mean), math.sqrt(h.variance)),
    )
    dark, faint = bool(e.mean_mask[at]), bool(e.std_mask[at])
    table = _conditions(G, h, limits, (dark, faint))
    r, s = int(source.pixels[at]), int(e.output[at])
    verdict = _verdict(G, h, limits, (dark, faint), r, s)
    chart = Chart([plot], "Local mean against local σ, with the chosen region boxed.", 1, 250)
    where = f"**Row {at[0] + 1}, column {at[1] + 1}:** "
    return Lesson(
        [
            Pictures(panels, shape, None, marked, 250),
            Beside(
                [Pictures(masks, shape, None, marked, 150), Text(where + verdict)], [chart], 0.6
            ),
        ],
        [
            Step(
                "The whole picture",
                r"m_G = \sum_i r_i\,p(r_i), \quad \sigma_G^2 = \sum_i (r_i - m_G)^2 p(r_i)",
                rf"m_G \approx {decimal(G.mean)}, \quad \sigma_G \approx {sigma(G.variance)}",
                "These set the scale: “dark” and “low contrast” are judged against them.",
                window,
            ),
            *window_steps(h, window),
            Step(
                "Test both conditions",
                r"m_S \le k_0\,m_G \quad\text{and}\quad k_1\sigma_G \le \sigma_S \le k_2\,\sigma_G",
                "",
                "The window must be dark and of low contrast, but not quite flat. "
                "A value right on a limit counts as inside.",
                table,
                ["holds"],
            ),
            Step(
                "Multiply, or leave alone",
                r"s = \min\big(\operatorname{round}(E \cdot r),\, L-1\big)",
                rf"s = \min(\operatorname{{round}}({limits.gain:g} \cdot {r}), {L - 1}) = {s}"
                if dark and faint
                else f"s = r = {r}",
                verdict,
                table,
            ),
        ],
        table=table,
        downloads={"Result": (panels[1], L)},
        code=partial(snippets.enhancement, source, frame, limits),
    )


def _conditions(
    G: Histogram, h: Histogram, limits: EnhancementSettings, holds: tuple[bool, bool]
) -> Table:
    def ends(which: int) -> list[str]:
        k, k_sigma = as_fraction((0, limits.k0)[which]), as_fraction(limits.stds[which])
        return [decimal(k * G.mean, 3), sigma(k_sigma**2 * G.variance, 3)]

    columns = [
        Column("condition", "condition", ["local mean", "local σ"]),
        Column("from", "from", ends(0)),
        Column("window", "this window", [decimal(h.mean, 3), sigma(h.variance, 3)]),
        Column("to", "to", ends(1)),
        Column("holds", "holds", ["yes" if each else "no" for each in holds]),
    ]
    return Table("The two conditions, at the chosen pixel.", columns)


def _verdict(
    G: Histogram,
    h: Histogram,
    limits: EnhancementSettings,
    holds: tuple[bool, bool],
    r: int,
    s: int,
) -> str:
    if all(holds):
        return f"Its window meets both conditions, so {r} becomes **{s}**."
    too_busy = h.variance > as_fraction(limits.stds[1]) ** 2 * G.variance
    faults = ("too light", "too contrasty" if too_busy else "too flat")
    reasons = " and ".join(fault for fault, held in zip(faults, holds, strict=True) if not held)
    return f"Its window is {reasons}, so it stays **{r}**."
