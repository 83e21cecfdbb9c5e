"""The local mean and the local σ, as maps."""

from functools import partial

import numpy as np

from histlab.lesson.blocks import Highlight, Lesson, Panel, Pictures, Step, Text, preview_step
from histlab.lesson.common import equals, large_pictures
from histlab.lesson.markup import decimal, sigma
from histlab.lesson.slides import revealing
from histlab.lesson.source import Source
from histlab.lesson.window_settings import WindowSettings
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Floats
from histlab.maths.statistics import sampled_statistics
from histlab.topics.local.windows import sliding_step, unchanged_step, window_view
from histlab.topics.statistics import snippets
from histlab.topics.statistics.moments import terms_table

SYMBOLS = {
    "r_k": "",
    "r_i": "a level",
    "p": "its share of the pixels",
    "m_G": "the global mean",
    r"\sigma_G": "the global standard deviation, or spread",
    "m_S": "the mean of the window $S$",
    r"\sigma_S": "the window's standard deviation, or spread",
    "n": "the window's number of pixels",
    "f": "a pixel's level",
    "k_0": "the limit on the mean",
    "k_1": "the lower limit on the spread",
    "k_2": "the upper limit",
    "E": "the gain",
}


def maps_of(
    source: Source, window: WindowSettings, rows: slice, columns: slice
) -> tuple[Floats, Floats]:
    """Return the local mean and σ of evenly spaced pixels, or of a crop."""
    if rows.step:
        sampled = partial(sampled_statistics, source.pixels, window.size, window.border, rows.step)
        key = "maps", window, rows.step
        mean, variance = source.memo(key, sampled) if source.is_preview(rows) else sampled()
        return mean, np.sqrt(variance)
    # The crop has a margin, so that the windows at its edge see their real neighbours.
    down, across = window.size
    top, left = max(rows.start - down, 0), max(columns.start - across, 0)
    crop = source.pixels[top : rows.stop + down, left : columns.stop + across]
    kept = np.s_[rows.start - top : rows.stop - top, columns.start - left : columns.stop - left]
    mean, variance = sampled_statistics(crop, window.size, window.border)
    return mean[kept], np.sqrt(variance[kept])


def lesson(source: Source, window: WindowSettings, at: tuple[int, int]) -> Lesson:
    L, pixels, maps = source.levels, source.pixels, partial(maps_of, source, window)

    def rounded(values: Floats) -> Pixels:
        return np.floor(values + 0.5).astype(pixels.dtype)

    spaced = np.s_[:: preview_step(pixels.shape, 3)]
    # A flat picture has σ = 0 everywhere, and still needs a scale.
    white = float(maps(spaced, spaced)[1].max()) or 1
    original = source.panel()
    mean_map = Panel("Local mean", lambda y, x: maps(y, x)[0], original.shades)
    sigma_map = Panel(
        f"Local spread σ (white is {white:,.1f})", lambda y, x: maps(y, x)[1], (0, white)
    )
    panels = [original, mean_map, sigma_map]
    values, shown = window_view(source, window, at)
    h = Histogram.from_pixels(values, L)
    r, steps = int(pixels[at]), window_steps(h, shown)
    found = f"This window has mean **{decimal(h.mean)}** and spread **{sigma(h.variance)}**."
    if window.keeps(pixels.shape, at):
        found = f"This window does not fit, so the mean is the pixel's own **{r}** and σ is **0**."
        steps = [unchanged_step(r"m_S = r, \quad \sigma_S = 0", f"m_S = {r}", shown)]
    steps = [sliding_step(window, at, r, shown), *steps]
    words = Text(f"{found} The means look blurred. The spread is large at edges.")
    downloads = {
        name: (panel.then(name, rounded, (0, L - 1)), L)
        for name, panel in (("Rounded mean", mean_map), ("Rounded σ", sigma_map))
    }
    return Lesson(
        [large_pictures(panels, pixels.shape, Highlight(*at, *window.size)), words],
        revealing(steps, {-2: [mean_map], -1: [sigma_map]}),
        table=terms_table(h, 2),
        symbols=SYMBOLS,
        downloads=downloads,
        code=partial(snippets.local_maps, source, window),
    )


def window_steps(h: Histogram, shown: Pictures) -> list[Step]:
    n = h.p.denominator
    total = h.mean * n
    total_of_squares = (h.variance + h.mean**2) * n
    return [
        Step(
            "The window's mean",
            r"m_S = \frac{1}{n}\sum_{S} f",
            rf"m_S = \frac{{{total}}}{{{n}}} {equals(h.mean, 2)}",
            "The window is the square around the marked pixel. Add its levels, and divide.",
            shown,
        ),
        Step(
            "The window's spread",
            r"\sigma_S^2 = \frac{1}{n}\sum_{S} f^2 - m_S^2",
            rf"\frac{{{total_of_squares}}}{{{n}}} - \left(\frac{{{total}}}{{{n}}}"
            rf"\right)^2 {equals(h.variance, 2)}, \quad \sigma_S \approx {sigma(h.variance)}",
            "Take the mean of the squares, and subtract the square of the mean. The root of that "
            "is the spread. It is 0 if all the pixels are equal.",
            shown,
        ),
    ]
