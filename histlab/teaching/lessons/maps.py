"""The local mean and the local σ, as maps."""

from collections.abc import Callable
from functools import partial

import numpy as np

from histlab.maths.histogram import Histogram
from histlab.maths.ratios import Floats
from histlab.maths.statistics import sampled_statistics
from histlab.teaching.blocks import Highlight, Lesson, Panel, Pictures, Step, Text, preview_step
from histlab.teaching.export import snippets
from histlab.teaching.lessons.common import equals
from histlab.teaching.lessons.local import sliding_step, window_of
from histlab.teaching.lessons.moments import terms_table
from histlab.teaching.markup import decimal, sigma
from histlab.teaching.source import Source
from histlab.teaching.windowed import WindowSettings


def maps_of(
    source: Source, frame: WindowSettings, rows: slice, columns: slice
) -> tuple[Floats, Floats]:
    """The mean and σ of evenly spaced pixels or of a crop, without making the whole maps."""
    if rows.step:
        sampled = partial(sampled_statistics, source.pixels, frame.size, frame.border, rows.step)
        mean, variance = (
            source.memo(("maps", frame, rows.step), sampled)
            if source.is_preview(rows)
            else sampled()
        )
        return mean, np.sqrt(variance)
    down, across = frame.size
    top, left = max(rows.start - down, 0), max(columns.start - across, 0)
    crop = source.pixels[top : rows.stop + down, left : columns.stop + across]
    kept = np.s_[rows.start - top : rows.stop - top, columns.start - left : columns.stop - left]
    mean, variance = sampled_statistics(crop, frame.size, frame.border)
    return mean[kept], np.sqrt(variance[kept])


def local_maps(source: Source, frame: WindowSettings, at: tuple[int, int]) -> Lesson:
    L, pixels = source.levels, source.pixels

    def reader(which: int) -> Callable[[slice, slice], Floats]:
        return lambda rows, columns: maps_of(source, frame, rows, columns)[which]

    step = preview_step(pixels.shape, 3)
    most = float(reader(1)(np.s_[::step], np.s_[::step]).max()) or 1
    shown = source.panel()
    panels = [
        shown,
        Panel("Local mean", reader(0), shown.shades),
        Panel(f"Local σ (white is {most:,.1f})", reader(1), (0, most)),
    ]
    values, window = window_of(source, frame, at)
    h = Histogram.from_pixels(values, L)
    words = Text(
        f"This window has mean **{decimal(h.mean)}** and σ **{sigma(h.variance)}**. "
        "The mean map is a blur; the σ map is bright at edges and in texture."
    )
    rounded = {
        name: (panel.then(name, lambda v: np.floor(v + 0.5).astype(pixels.dtype), (0, L - 1)), L)
        for name, panel in zip(("Rounded mean", "Rounded σ"), panels[1:], strict=True)
    }
    return Lesson(
        [Pictures(panels, pixels.shape, None, Highlight(*at, *frame.size)), words],
        [sliding_step(frame, at, int(pixels[at]), window), *window_steps(h, window)],
        table=terms_table(h, 2),
        downloads=rounded,
        code=partial(snippets.local_maps, source, frame),
    )


def window_steps(h: Histogram, shown: Pictures) -> list[Step]:
    n = h.p.denominator
    return [
        Step(
            "The window's mean",
            r"m_S = \frac{1}{n}\sum_{S} f",
            rf"m_S = \frac{{{h.mean * n}}}{{{n}}} {equals(h.mean, 2)}",
            "The same sum as for the whole picture, over the window $S$ and its $n$ pixels.",
            shown,
        ),
        Step(
            "The window's σ",
            r"\sigma_S^2 = \frac{1}{n}\sum_{S} f^2 - m_S^2",
            rf"\frac{{{(h.variance + h.mean**2) * n}}}{{{n}}} - \left(\frac{{{h.mean * n}}}{{{n}}}"
            rf"\right)^2 {equals(h.variance, 2)}, \quad \sigma_S \approx {sigma(h.variance)}",
            r"This equals the mean of $(f - m_S)^2$. A flat window has exactly 0.",
            shown,
        ),
    ]
