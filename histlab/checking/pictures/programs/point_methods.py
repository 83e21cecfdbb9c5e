"""Stretch the contrast, and threshold by Otsu's method, as programs do."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from histlab.checking.pictures.programs import methods
from histlab.checking.pictures.programs.chain import chained
from histlab.checking.pictures.programs.greys import ValueCounts
from histlab.checking.pictures.programs.methods import Curve, Method
from histlab.checking.tables.mistakes import BYTE
from histlab.lesson.conventions import Options
from histlab.maths.histogram import Histogram, of_counted
from histlab.maths.otsu import otsu
from histlab.maths.ratios import counting_numbers
from histlab.maths.stretching import stretch

_CLIPS = (0, 0.01, 0.02, 0.05, 0.005)


def stretching(h: Histogram, target: None, own: Options) -> Iterator[Method]:
    """Yield the fair stretches of whole levels, with none or a usual share clipped at each end."""
    yield Method("", stretch(h).lut.take, {})
    for clip in _CLIPS:
        line = stretch(h, clip=clip)
        yield from _lines(line.low, line.high, clip, h.levels - 1)
    if h.counts is not None:
        yield from stretching_floats((h.occupied, h.counts[h.occupied]), 255, h.levels - 1)


def stretching_floats(value_counts: ValueCounts, _: int, top: int = 255) -> Iterator[Method]:
    """Yield the stretches between two percentiles, found as np.percentile finds them."""
    order = value_counts[0].argsort()
    values, running = value_counts[0][order], value_counts[1][order].cumsum()
    for clip in _CLIPS:
        ranks = np.array([clip, 1 - clip]) * (running[-1] - 1)
        below, above = (
            values[running.searchsorted(it(ranks), "right")] for it in (np.floor, np.ceil)
        )
        low, high = below + (above - below) * (ranks % 1)
        yield from _lines(float(low), float(high), clip, top)


def _lines(low: float, high: float, clip: float, top: int) -> Iterator[Method]:
    """Yield the line from `low` to `high` in each order of arithmetic, made whole in each way."""
    words = "the levels are stretched"
    if clip:
        words += f" with {100 * clip:g}% of the pixels clipped at each end"
    span, options = high - low, {"clip": clip} if clip else {}
    curves: list[Curve] = [
        lambda r: (r - low) / span * top,
        lambda r: (r - low) * top / span,
        lambda r: (r - low) * (top / span),
        lambda r: r * (top / span) - low * (top / span),
        lambda r: (r - low).astype(np.float32) / np.float32(span) * top,
        lambda r: (r * float(np.float32(top / span)) - np.float32(low * top / span)).astype("f"),
    ]
    for curve in curves if span else ():
        for it in methods.made_whole(words, chained(curve, lambda s: s.clip(0, top)), top, top):
            is_cut = it.words.endswith("down")
            yield it if is_cut else replace(it, options=options, detail=methods.IN_FLOATS)


def stretching_mistakes(h: Histogram, target: None) -> Iterator[Method]:
    r, top, low, high = counting_numbers(h.levels), h.levels - 1, h.occupied[0], h.occupied[-1]
    above, span = (r - low).clip(0, high - low), max(high - low, 1)
    yield methods.mistake(methods.UNCHANGED, r)
    yield from methods.equalizing_as_mistake(h, "equalizing instead of stretching")
    for words, scaled in {
        "not subtracting the darkest level": (r / span * top).clip(0, top),
        "dividing by the brightest level, not by the range": above / max(high, 1) * top,
        "8-bit overflow in (L − 1) × (r − the darkest level)": above * top % BYTE / span,
    }.items():
        yield from (methods.mistake(words, table) for table in (scaled, np.rint(scaled)))


def thresholding(h: Histogram, target: None, own: Options) -> Iterator[Method]:
    """Yield Otsu's threshold. Floats may choose any level of those that tie."""
    for k in otsu(h).best:
        yield from _thresholds(k, h.levels - 1)
    if h.counts is not None and h.levels == BYTE:
        yield from thresholding_floats((h.occupied, h.counts[h.occupied]), 255)


def thresholding_floats(value_counts: ValueCounts, _: int) -> Iterator[Method]:
    """Yield Otsu's threshold for 256 bins, at a bin's centre, as scikit-image finds it."""
    binned, edges = np.histogram(value_counts[0], BYTE, weights=value_counts[1])
    k = otsu(of_counted(binned.astype(np.int64))).threshold
    for it in _thresholds((edges[k] + edges[k + 1]) / 2, 255):
        yield replace(it, detail="the levels are put in 256 bins, as scikit-image does with floats")


def _thresholds(k: float, top: int) -> Iterator[Method]:
    yield Method("", lambda r: (r > k) * top, {})
    yield Method("", lambda r: (r > k) * 1, {}, detail="white is written as 1")
    yield Method("the dark class is made white, and the light one black", lambda r: (r <= k) * top)


def thresholding_mistakes(h: Histogram, target: None) -> Iterator[Method]:
    r, k, middle = counting_numbers(h.levels), otsu(h).threshold, h.levels // 2
    yield methods.mistake(methods.UNCHANGED, r)
    for words, first_white in [
        ("making level k itself white: the test is r > k, not r ≥ k", k),
        ("a threshold that is one level too high", k + 2),
        ("thresholding at the middle level", middle),
        ("thresholding at the middle level", middle + 1),
        ("thresholding at the mean", int(r @ h.p.floats()) + 1),
    ]:
        yield methods.mistake(words, (r >= first_white) * (h.levels - 1))
