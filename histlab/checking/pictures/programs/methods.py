"""Equalize and match as programs do: by the exact rules, and in libraries' floats."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from histlab.checking.pictures.programs.chain import chained
from histlab.checking.pictures.programs.greys import ValueCounts
from histlab.checking.tables.candidates import MATLAB_HISTEQ, candidates
from histlab.checking.tables.mistakes import BYTE, L_FOR_TOP, THEN_OVERFLOW, method_mistakes
from histlab.lesson.conventions import Options, in_words, solve, without_defaults
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Integers, counting_numbers
from histlab.maths.rules import RULES

Curve = Callable[[Pixels], Pixels]

IN_FLOATS = "the sums are done in floats, which can just miss a half or a whole number"
TO_EVEN = "halves are rounded to the even level, as np.round does"
UNCHANGED = "leaving the picture as it was"
OVERFLOWED = f"{L_FOR_TOP}, {THEN_OVERFLOW}"
_STRETCHED = "stretching the levels evenly from the darkest to the brightest, without the CDF"
_CDF_MIN = in_words({"rule": "cdf_min"})
_BY_CENTRES = (
    "the CDF has 256 bins and is read between their centres, as scikit-image's equalize_hist "
    "does with floats"
)
_BY_EDGES = "the CDF has 256 bins and is read between their edges, with np.interp"
_BETWEEN = "z is read between the target's levels, as np.interp and match_histograms do"


@dataclass(frozen=True, eq=False)
class Method:
    """A method maps grey values to whole levels, or to floats up to `float_max`.

    `words` describe it, and `options` name its convention, if it has one. `detail` describes a
    small difference, such as float arithmetic, that leaves the convention the same.
    """

    words: str
    apply: Callable[[Any], Pixels]
    options: Options | None = None
    float_max: int | None = None
    detail: str = ""
    is_mistake: bool = False


def for_levels(h: Histogram, target: Histogram | None, own: Options) -> Iterator[Method]:
    """Yield the fair methods for a grey of whole levels. The course's `own` comes first."""
    usual = [without_defaults(rule=rule) for rule in RULES]
    usual += [MATLAB_HISTEQ] * (h.levels >= BYTE)
    if target is not None:  # Only hand work rounds its probabilities.
        usual = [each for each in candidates(h, target, None) if "decimals" not in each]
    for options in [own, *(each for each in usual if each != own)]:
        yield Method(in_words(options, h), solve(h, target, **options).lut.take, options)

    counts = h.counts
    if counts is None or len(h.occupied) == 1:
        return
    if target is not None:
        yield from _matching_in_floats(counts, target)
        return
    if h.levels == BYTE:
        yield _by_opencv(counts)
    yield from _rules_in_floats(counts)
    if h.levels == BYTE:
        for scale, float_max in _AS_FLOATS:
            for method in for_floats((scale(h.occupied), counts[h.occupied]), float_max):
                yield replace(method, apply=chained(scale, method.apply))
        yield from _by_pillow(counts)


def for_floats(value_counts: ValueCounts, float_max: int) -> Iterator[Method]:
    """Yield the fair methods that equalize floats, which must first be put in bins."""
    values, counts = value_counts
    if values.min() == values.max():
        return
    binned, edges = np.histogram(values, BYTE, weights=counts)
    cdf = (binned.cumsum() / binned.sum()).astype(values.dtype)
    centres = (edges[:-1] + edges[1:]) / 2
    yield from made_whole(_BY_CENTRES, partial(_between, centres, cdf, values.dtype), 1)

    ranges = [None, (0, 1)] if float_max == 1 else [None, (0, 255), (0, 256)]
    for ends in ranges:
        if ends is not None:
            binned, edges = np.histogram(values, BYTE, ends, weights=counts)
        density = binned / np.diff(edges).astype(np.float64) / binned.sum()
        for running in (binned.cumsum(), density.cumsum()):
            scaled = 255 * running / running[-1]
            yield from made_whole(_BY_EDGES, partial(_between, edges[:-1], scaled, float), 255)


def for_matching_floats(
    source: ValueCounts, target: ValueCounts, float_max: int
) -> Iterator[Method]:
    """Yield methods that take each distinct float as a level, as match_histograms does."""
    values, cdf = _distinct_with_cdf(source)
    wanted, wanted_cdf = _distinct_with_cdf(target)
    matched = np.interp(cdf, wanted_cdf, wanted)
    yield from made_whole(_BETWEEN, partial(_between, values, matched, float), float_max)


def mistakes(h: Histogram, target: Histogram | None) -> Iterator[Method]:
    """Yield the mistakes that can still be recognised after a picture was saved with loss."""
    if target is None and h.levels == BYTE:
        by_L = h.c * BYTE
        yield mistake(OVERFLOWED, by_L.round() % BYTE)
        yield mistake(OVERFLOWED, by_L.floor() % BYTE)
    yield from without_a_cdf(h)
    for it in method_mistakes(h, target) if h.levels <= BYTE else ():
        if 0 < it.lut.max() < h.levels and THEN_OVERFLOW not in it.detail:
            yield mistake(it.name, it.lut)


def equalizing_as_mistake(
    h: Histogram, words: str, target: Histogram | None = None
) -> Iterator[Method]:
    """Yield the ordinary method under the usual rules, for a task that asks for another."""
    for rule in ("round", "floor", "cdf_min"):
        yield mistake(words, solve(h, target, rule=rule).lut)


def without_a_cdf(h: Histogram) -> Iterator[Method]:
    """Yield two mistakes: doing nothing, and stretching. Matplotlib makes them look alike."""
    levels, top = counting_numbers(h.levels), h.levels - 1
    yield mistake(UNCHANGED, levels)
    darkest, brightest = h.occupied[0], h.occupied[-1]
    if darkest < brightest:
        above, span = (levels - darkest).clip(0, brightest - darkest), brightest - darkest
        for table in (np.rint(above / span * top), above / span * top, above * top // span):
            yield mistake(_STRETCHED, table)


def mistake(words: str, table: Pixels) -> Method:
    return Method(words, _whole(table).take, is_mistake=True)


def made_whole(words: str, curve: Curve, float_max: int, top: int = 255) -> Iterator[Method]:
    """Yield a curve of floats as methods: rounded, rounded down, and left as floats."""
    scaled = curve if float_max == top else chained(curve, lambda values: values * top)
    yield Method(f"{words}, then rounded", chained(scaled, np.rint, _whole))
    yield Method(f"{words}, then rounded down", chained(scaled, _whole))
    yield Method(f"{words}, then rounded", lambda values: _whole(scaled(values) + 0.5))
    yield Method(words, curve, float_max=float_max)


def opencv_scale(pixels_above_darkest: Integers | int) -> Pixels:
    """Return the 32-bit factor by which OpenCV's equalizeHist multiplies the running sum."""
    return np.asarray(np.float32(255) / np.float32(pixels_above_darkest))


def _rules_in_floats(counts: Integers) -> Iterator[Method]:
    top = len(counts) - 1
    for kind in (np.float64, np.float32):  # cv2.calcHist counts in 32 bits.
        n = counts.astype(kind)
        total, running, c = n.sum(), n.cumsum(), (n / n.sum()).cumsum()
        yield Method(in_words({}), (running / total).take, {}, float_max=1)
        plain = [
            running / total * top,
            running * top / total,
            running * (top / total),
            c * top,
            c * top / c[-1],
            (n / total * top).cumsum(),
        ]
        for scaled in plain:
            yield from _rounded_and_cut(scaled, top, "round", "floor")
        for cdf in (running, running / total, c):
            above = (cdf - cdf[counts > 0][0]).clip(0)
            for scaled in (above / above[-1] * top, above * top / above[-1]):
                yield from _rounded_and_cut(scaled, top, "cdf_min", "cdf_min_floor")


def _rounded_and_cut(scaled: Pixels, top: int, rounding: str, cutting: str) -> Iterator[Method]:
    rounds, cuts = without_defaults(rule=rounding), {"rule": cutting}
    half_up, to_even = _whole(scaled + 0.5), _whole(np.rint(scaled))
    yield Method(in_words(rounds), half_up.take, rounds, detail=IN_FLOATS)
    yield Method(in_words(cuts), _whole(scaled).take, cuts, detail=IN_FLOATS)
    if rounds:
        yield Method(in_words(rounds), to_even.take, rounds, detail=TO_EVEN)
    else:
        yield Method(TO_EVEN, to_even.take)
    yield Method(in_words(rounds), scaled.take, rounds, float_max=top)


def _by_opencv(counts: Integers) -> Method:
    above = (counts.cumsum() - counts[counts > 0][0]).clip(0)
    table = _whole(np.rint(above.astype(np.float32) * opencv_scale(above[-1])))
    detail = "the rounding is that of OpenCV's equalizeHist"
    return Method(_CDF_MIN, table.take, {"rule": "cdf_min"}, detail=detail)


def _by_pillow(counts: Integers) -> Iterator[Method]:
    """Yield Pillow's method, unless the picture is so small that Pillow would not change it."""
    if step := counts[counts > 0][:-1].sum() // 255:
        table = np.minimum((counts.cumsum() - counts + step // 2) // step, 255)
        yield Method("the table is that of Pillow's ImageOps.equalize", table.take)


def _matching_in_floats(counts: Integers, target: Histogram) -> Iterator[Method]:
    top, p = target.levels - 1, target.p.floats()
    weights = p if target.counts is None else target.counts
    cdf, wanted = counts.cumsum() / counts.sum(), weights.cumsum() / weights.cumsum()[-1]
    summed = (counts / counts.sum()).cumsum(), p.cumsum()
    for c, g in ((cdf, wanted), summed):
        for z in (target.occupied, counting_numbers(top + 1)):
            yield from made_whole(_BETWEEN, np.interp(c, g[z], z).take, top, top)
        first = {"inverse": "ceiling", "rounded": False}
        at_or_above = np.searchsorted(g, c).clip(0, top)
        yield Method(in_words(first), at_or_above.take, first, detail=IN_FLOATS)
        if target.levels <= BYTE:
            closest, nearest = np.abs(np.subtract.outer(c, g)).argmin(axis=1), {"rounded": False}
            yield Method(in_words(nearest), closest.take, nearest, detail=IN_FLOATS)


# How whole levels become floats, and the float that is then white.
_AS_FLOATS: list[tuple[Curve, int]] = [
    (lambda levels: levels * (1 / 255), 1),
    (lambda levels: levels / 255, 1),
    (lambda levels: levels.astype(np.float32) / 255, 1),
    (lambda levels: levels.astype(np.float64), 255),
]


def _between(x: Pixels, y: Pixels, kind: type | np.dtype[np.floating], values: Pixels) -> Pixels:
    return np.asarray(np.interp(values, x, y), kind)


def _distinct_with_cdf(value_counts: ValueCounts) -> tuple[Pixels, Pixels]:
    values, places = np.unique(value_counts[0], return_inverse=True)
    running = np.bincount(places, value_counts[1]).cumsum()
    return values, running / running[-1]


def _whole(values: Pixels) -> Integers:
    return values.astype(np.int64)
