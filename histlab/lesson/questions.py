"""The small pictures and charts that questions bring as their examples."""

import re
from collections.abc import Mapping
from dataclasses import replace

import cv2

from histlab.lesson.blocks import Chart, Panel, Pictures
from histlab.lesson.charts import levels as plots
from histlab.lesson.charts.figure import Plot
from histlab.lesson.examples import example
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels, as_grey

_LETTER = re.compile(r" [rsz]\b")


def photo(name: str, width: int = 240, *, color: bool = False) -> Pixels:
    """Return a small copy of an example photo, in grey unless its `color` is wanted."""
    pixels = example(name).pixels if color else as_grey(example(name).pixels, 256)
    height = width * pixels.shape[0] // pixels.shape[1]
    return cv2.resize(pixels, (width, height), interpolation=cv2.INTER_AREA)


def pictures(named: Mapping[str, Pixels], levels: int = 256, height: int = 170) -> Pictures:
    """Return pictures of one size, by their titles, to be looked at and not traced."""
    panels = [Panel.of(title, pixels, (0, levels - 1)) for title, pixels in named.items()]
    shape = next(iter(named.values())).shape[:2]
    return Pictures(panels, shape, height=height, clickable=False, zoomable=False)


def histograms(named: Mapping[str, Histogram], variables: str = "rrr") -> Chart:
    """Return histograms on one scale, by their titles. `variables` has each one's r, s or z."""
    drawn = in_words(*map(plots.histogram, named.values(), variables, named))
    return Chart(plots.same_scale(*drawn), f"Histograms: {', '.join(named)}.", 3, 190)


def in_words(*drawn: Plot) -> list[Plot]:
    """Return the plots without the letters r, s and z on their axes, for a reader new to them."""
    return [
        replace(it, x_label=_LETTER.sub("", it.x_label), y_label=_LETTER.sub("", it.y_label))
        for it in drawn
    ]


def counted(pixels: Pixels, levels: int = 256) -> Histogram:
    return Histogram.from_pixels(pixels, levels)
