"""One colour method's result on one picture, measured from every pixel."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from histlab.lesson.blocks import Panel
from histlab.lesson.cache import fingerprint
from histlab.lesson.conventions import Convention
from histlab.lesson.source import Source
from histlab.maths.color import CHANNELS, channel_histograms, channels, recolor
from histlab.maths.fast.threads import Progress
from histlab.maths.histogram import Histogram
from histlab.maths.hue import mean_hue_shift
from histlab.maths.mapping import Mapping
from histlab.maths.pixels import Pixels, strips

NAMES = {"rgb": "RGB", "hsv": "HSV", "ycrcb": "YCrCb", "lab": "Lab"}
_BAND = 2**21


@dataclass(frozen=True)
class Recoloring:
    """A method's result. `hue_shift` is the mean over the fraction of pixels `counted`."""

    space: str
    course: Convention
    mappings: Sequence[Mapping]
    panel: Panel
    rgb: Sequence[Histogram]
    hue_shift: float | None
    counted: float
    key: Hashable

    @property
    def name(self) -> str:
        return NAMES[self.space]


def histograms_of(source: Source, space: str) -> list[Histogram]:
    def count() -> list[Histogram]:
        return channel_histograms(source.color_panel().every(1), space, source.levels)

    return source.memo(("channels", space), count)


def plane_of(source: Source, space: str, index: int) -> Panel:
    """Return one channel of the input, as a grey picture."""

    def split(rgb: Pixels) -> Pixels:
        return channels(rgb, space, source.levels)[index]

    title = f"{CHANNELS[space][index]} before"
    plane = source.color_panel().then(title, split, source.full_range)
    return source.remembered((space, index), plane)


def recolored(
    source: Source,
    space: str,
    targets: Sequence[Histogram],
    course: Convention,
    progress: Progress | None = None,
) -> Recoloring:
    """Equalize the space's channels, or match each to its target."""
    before = histograms_of(source, space)
    mappings = list(map(course.match, before, targets) if targets else map(course.equalize, before))
    change = partial(recolor, space=space, transforms=mappings)
    key = ("recolored", space, course, *map(fingerprint, targets))
    what = "three channels" if space == "rgb" else "brightness"
    title = f"{NAMES[space]}: {what} {'matched' if targets else 'equalized'}"
    panel = source.remembered(key, source.color_panel().then(title, change, source.full_range))
    rgb, hue_shift, counted = source.memo(key, partial(_measure, source, change, progress))
    return Recoloring(space, course, mappings, panel, rgb, hue_shift, counted, key)


def _measure(
    source: Source, change: Callable[[Pixels], Pixels], progress: Progress | None
) -> tuple[list[Histogram], float | None, float]:
    """Return the result's histograms and hue shift, working in bands to save memory."""
    original = source.color_panel()
    L = source.levels
    bands = strips(source.pixels, _BAND)
    counts = np.zeros((3, L), np.int64)
    degrees = counted = 0.0
    for done, rows in enumerate(bands, 1):
        old = original.read(rows, slice(None))
        new = change(old)
        counts += [h.p.numerators for h in channel_histograms(new, "rgb", L)]
        mean, share = mean_hue_shift(old, new, L)
        weight = share * len(old) / len(source.pixels)
        degrees += (mean or 0) * weight
        counted += weight
        if progress:
            progress(done / len(bands))
    hue_shift = degrees / counted if counted else None
    return [Histogram(row) for row in counts], hue_shift, counted
