"""The local mean and the local σ, as maps."""

from functools import partial

import numpy as np

from histlab.lesson.blocks import Highlight, Lesson, Panel, Pictures, Step, Text, preview_step
from histlab.lesson.common import equals
from histlab.lesson.markup import decimal, sigma
from histlab.lesson.slides import revealing
from histlab.lesson.source import Source
from histlab.lesson.window_settings import WindowSettings
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Floats
from histlab.maths.statistics import sampled_statistics
from histlab.topics.local.windows import keeping_step, sliding_step, window_of
from histlab.topics.statistics import snippets
from histlab.topics.statistics.moments import terms_table


def maps_of(
    source: Source, frame: WindowSettings, rows: slice, columns: slice
) -> tuple[Floats, Floats]:
    """The mean and σ of evenly spaced pixels or of a crop, without making the whole maps."""
    if rows.step:
        sampled = partial(sampled_statistics, source.pixels, frame.size, frame.border, rows.step)
        if source.is_preview(rows):
            mean, variance = source.memo(("maps", frame, rows.step), sampled)
        else:
            mean, variance = sampled()
        return mean, np.sqrt(variance)
    # The crop has a margin, so that the windows at its edge see their real neighbours.
    down, across = frame.size
    top, left = max(rows.start - down, 0), max(columns.start - across, 0)
    crop = source.pixels[top : rows.stop + down, left : columns.stop + across]
    kept = np.s_[rows.start - top : rows.stop - top, columns.start - left : columns.stop - left]
    mean, variance = sampled_statistics(crop, frame.size, frame.border)
    return mean[kept], np.sqrt(variance[kept])


def local_maps(source: Source, frame: WindowSettings, at: tuple[int, int]) -> Lesson:
    L = source.levels
    pixels = source.pixels

    def read_mean(rows: slice, columns: slice) -> Floats:
        mean, _ = maps_of(source, frame, rows, columns)
        return mean

    def read_sigma(rows: slice, columns: slice) -> Floats:
        _, std = maps_of(source, frame, rows, columns)
        return std

    def rounded(values: Floats) -> Pixels:
        return np.floor(values + 0.5).astype(pixels.dtype)

    spaced = np.s_[:: preview_step(pixels.shape, 3)]
    # A flat picture has σ = 0 everywhere, and still needs a scale.
    white = float(read_sigma(spaced, spaced).max()) or 1
    original = source.panel()
    mean_map = Panel("Local mean", read_mean, original.shades)
    sigma_map = Panel(f"Local σ (white is {white:,.1f})", read_sigma, (0, white))
    panels = [original, mean_map, sigma_map]
    values, window = window_of(source, frame, at)
    h = Histogram.from_pixels(values, L)
    r, steps = int(pixels[at]), window_steps(h, window)
    found = f"This window has mean **{decimal(h.mean)}** and σ **{sigma(h.variance)}**."
    if frame.keeps(pixels.shape, at):
        found = f"This window does not fit, so the mean is the pixel's own **{r}** and σ is **0**."
        steps = [keeping_step(r"m_S = r, \quad \sigma_S = 0", f"m_S = {r}", window)]
    steps = [sliding_step(frame, at, r, window), *steps]
    words = Text(f"{found} The mean map is a blur; the σ map is bright at edges and in texture.")
    downloads = {
        name: (panel.then(name, rounded, (0, L - 1)), L)
        for name, panel in (("Rounded mean", mean_map), ("Rounded σ", sigma_map))
    }
    return Lesson(
        [Pictures(panels, pixels.shape, None, Highlight(*at, *frame.size)), words],
        revealing(steps, {-2: [mean_map], -1: [sigma_map]}),
        table=terms_table(h, 2),
        downloads=downloads,
        code=partial(snippets.local_maps, source, frame),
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
            "The same sum as for the whole picture, over the window $S$ and its $n$ pixels.",
            shown,
        ),
        Step(
            "The window's σ",
            r"\sigma_S^2 = \frac{1}{n}\sum_{S} f^2 - m_S^2",
            rf"\frac{{{total_of_squares}}}{{{n}}} - \left(\frac{{{total}}}{{{n}}}"
            rf"\right)^2 {equals(h.variance, 2)}, \quad \sigma_S \approx {sigma(h.variance)}",
            r"This equals the mean of $(f - m_S)^2$. A flat window has exactly 0.",
            shown,
        ),
    ]
