"""List the pipelines, fair and mistaken, by which programs map a colour picture's channels."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import count

import numpy as np

from histlab.checking.pictures.case import SPACES, Case
from histlab.checking.pictures.programs import methods, round_trips
from histlab.checking.pictures.programs.chain import chained
from histlab.checking.pictures.programs.grey_pipelines import METHODS
from histlab.checking.pictures.programs.methods import Curve, Method
from histlab.checking.pictures.programs.patches import Patch, PatchMaker
from histlab.checking.pictures.programs.round_trips import IN_BYTES, IN_FLOATS, RoundTrip, by_opencv
from histlab.checking.pictures.programs.search import Comparisons, Pipeline
from histlab.checking.pictures.programs.weights import SWAPPED_FOR_GREY
from histlab.checking.tables.mistakes import BYTE
from histlab.maths.color import channel_histograms, recolor
from histlab.maths.fast.counting import count_levels
from histlab.maths.histogram import Histogram, of_counted
from histlab.maths.mapping import Transform
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import counting_numbers

# A method, and its curve for each channel that is mapped.
Curves = tuple[Method, list[Curve]]

SWAPPED = "R and B swapped (OpenCV keeps colour in BGR order)"
_LEFT_IN = "saving {} as if they were colours, without going back to RGB"
_POOLED = "using one histogram of all three channels together"
_WRONG_CHANNELS = {(0,): "H", (1,): "S", (1, 2): "S as well as V", (0, 1, 2): "all of H, S and V"}
_WANTED = {"rgb": round_trips.EACH, "hsv": round_trips.V_ALONE, "luminance": "the luminance alone"}
# What is added to a float before it is rounded. A whole number must not be rounded down.
_FINISHES = {"rounded": 0, "rounded down": 1e-6 - 0.5}


class ColorPipelines:
    """This lists the pipelines for one colour input. The search rounds those in floats."""

    def __init__(self, case: Case) -> None:
        self._case, self._task, self._methods = case, case.task, METHODS[case.task]
        self._rgb, self._levels = case.decoded.pixels, case.decoded.levels
        # Many pipelines in turn ask for the same patch. Naming `self` would keep the answer alive.
        rgb = self._rgb
        self._split = lru_cache(4)(lambda trip, patch: trip.split(_part(rgb, trip, patch)))

    def fair(self, _: Comparisons) -> Iterator[Pipeline]:
        """Yield the task's fair pipelines, the course's first."""
        for space in SPACES[self._task]:
            yield from self._exactly(space)
        for trip in self._trips(SPACES[self._task]):
            yield from self._through(trip)
        if self._task == "stretch":
            for it in self._pooled():
                yield replace(it, method="one line stretches all three channels", conventions=[])

    def mistakes(self, comparisons: Comparisons) -> Iterator[Pipeline]:
        task, space = self._task, SPACES[self._task][0]
        yield Pipeline.giving(self._rgb, mistake=methods.UNCHANGED)
        for pipeline in self.fair(comparisons):
            yield Pipeline(_swapped(pipeline.make), mistake=SWAPPED)
        yield from self._exactly(space, mistaken=True)
        for trips in (IN_BYTES, IN_FLOATS) if self._levels == BYTE and space != "rgb" else ():
            yield from self._through(trips[space][0], mistaken=True)
        if task in _WANTED:
            for mistake, pipelines in self._wrong_spaces():
                yield from (Pipeline(it.make, mistake=mistake) for it in pipelines)

    def _wrong_spaces(self) -> Iterator[tuple[str, Iterable[Pipeline]]]:
        """Yield each mistake of equalizing the wrong channels, with the pipelines that make it."""
        task = self._task

        def instead(name: str) -> str:
            return f"equalizing {name} instead of {_WANTED[task]}"

        others = [space for space in IN_BYTES if space not in SPACES[task]]
        for space in others:
            yield instead(IN_BYTES[space][0].name), self._exactly(space)
        if self._levels != BYTE:
            return
        for trip in self._trips(others):
            if not trip.in_floats or trip.name == round_trips.V_ALONE:
                yield instead(trip.name), self._through(trip)
        yield _POOLED + ", instead of V's" * (task == "hsv"), self._pooled()
        for channels, name in _WRONG_CHANNELS.items():
            trip = by_opencv(name, "HSV", channels)
            yield "the wrong HSV channel: " * (task == "hsv") + instead(name), self._through(trip)
        left_in = [("H, S and V", trip) for trip in round_trips.LEFT_IN_HSV if task == "hsv"]
        for space in ("YCrCb", "YUV", "Lab") if task == "luminance" else ():
            yield SWAPPED_FOR_GREY, self._through(by_opencv("swapped", space, [0], "BGR"))
            left_in += [(f"the channels of {space}", by_opencv("", space, [0], goes_back=False))]
        for name, trip in left_in:
            found = list(self._through(trip))
            yield _LEFT_IN.format(name), found + [Pipeline(_swapped(it.make)) for it in found]

    def _trips(self, spaces: Iterable[str]) -> list[RoundTrip]:
        """Return the round trips through these spaces. R, G and B in bytes need none."""
        every = [trip for trips in (IN_BYTES, IN_FLOATS) for it in spaces for trip in trips[it]]
        return [trip for trip in every if trip.words and self._levels == BYTE]

    def _exactly(self, space: str, mistaken: bool = False) -> Iterator[Pipeline]:
        """Yield pipelines that apply whole tables as histlab does, with no round trip."""
        return self._recolored(space, self._in_space(space, mistaken))

    def _in_space(self, space: str, mistaken: bool) -> list[Curves]:
        histograms = partial(channel_histograms, self._rgb, space, self._levels)
        return self._case.cache.get((space, mistaken), lambda: self._tables(histograms(), mistaken))

    def _pooled(self) -> Iterator[Pipeline]:
        tables = self._tables([of_counted(count_levels(self._rgb, self._levels))])
        return self._recolored("rgb", [(method, curves * 3) for method, curves in tables])

    def _recolored(self, space: str, tables: list[Curves]) -> Iterator[Pipeline]:
        def make(curves: list[Curve], patch: Patch) -> Pixels:
            luts = [it(counting_numbers(self._levels)).clip(0, self._levels - 1) for it in curves]
            return recolor(patch.of(self._rgb), space, list(map(Transform, luts)))

        for method, curves in tables:
            if method.float_max is None:
                yield Pipeline.of(partial(make, curves), method)

    def _through(self, trip: RoundTrip, mistaken: bool = False) -> Iterator[Pipeline]:
        @lru_cache(1)
        def joined(curves: tuple[Curve, ...], scale: float, patch: Patch) -> Pixels:
            planes = zip(curves, self._split(trip, patch), strict=True)
            return trip.join(_part(self._rgb, trip, patch), [T(it) * scale for T, it in planes])

        def finished(make: PatchMaker, added: float, patch: Patch) -> Pixels:
            made = make(patch)
            return (made + added).clip(0, 255) if trip.in_floats else patch.columns_of(made)

        self._case.search.meter.step()
        key = trip.name, trip.words, mistaken
        for method, curves in self._case.cache.get(key, partial(self._curves, trip, mistaken)):
            make = partial(joined, tuple(curves), 255 / method.float_max if method.float_max else 1)
            for name, added in _FINISHES.items() if trip.in_floats else ():
                step = f"{trip.words}, and are then {name}"
                yield Pipeline.of(partial(finished, make, added), method, after=step)
            if not trip.in_floats and method.float_max is None:
                yield Pipeline.of(partial(finished, make, 0), method, after=trip.words)

    def _curves(self, trip: RoundTrip, mistaken: bool) -> list[Curves]:
        """Return the methods for a trip's channels. Floats may be rounded, truncated or kept."""
        if trip.name == round_trips.EACH:
            return self._in_space("rgb", mistaken)
        if trip.name == round_trips.V_ALONE and not trip.in_floats:
            return self._in_space("hsv", mistaken)
        if not trip.in_floats:
            planes = trip.split(self._rgb)
            return self._tables([of_counted(count_levels(it, BYTE)) for it in planes], mistaken)
        rows, counts = self._case.greys.palette
        values = np.concatenate([trip.split(row)[0] for row in rows], axis=1)[0]
        found: list[Curves] = []
        for whole in (chained(np.rint, np.uint8), chained(np.uint8)):
            h = of_counted(np.bincount(whole(values), counts, BYTE).astype(np.int64))
            for method, (curve,) in self._tables([h], mistaken):
                found.append((method, [chained(whole, curve)]))
        if not mistaken and trip.name != round_trips.V_ALONE:
            found += [(it, [it.apply]) for it in self._methods.for_floats((values, counts), 255)]
        return found

    def _tables(self, histograms: Sequence[Histogram], mistaken: bool = False) -> list[Curves]:
        """Return each method with its table for every channel, leaving out repeated sets."""
        by_channel = []
        for h, target in zip(histograms, self._case.cache.channel_targets, strict=False):
            fair = self._methods.for_levels(h, target, self._case.course.options(h, target))
            by_channel.append(_numbered(self._methods.mistakes(h, target) if mistaken else fair))
        levels = counting_numbers(self._levels)
        found: dict[object, Curves] = {}
        for name, method in by_channel[0].items():
            if all(name in each for each in by_channel):
                luts = [each[name].apply(levels) for each in by_channel]
                used = [lut[h.occupied].tobytes() for lut, h in zip(luts, histograms, strict=True)]
                key = *used, method.words if mistaken else ""
                found.setdefault(key, (method, [lut.take for lut in luts]))
        return list(found.values())


def _numbered(listed: Iterable[Method]) -> dict[tuple[str, int], Method]:
    """Key methods by their words and a count, since some do not apply to every channel."""
    counters: defaultdict[str, Iterator[int]] = defaultdict(count)
    return {(method.words, next(counters[method.words])): method for method in listed}


def _part(rgb: Pixels, trip: RoundTrip, patch: Patch) -> Pixels:
    return patch.of(rgb) if trip.in_floats else patch.rows_of(rgb)


def _swapped(make: PatchMaker) -> PatchMaker:
    return lambda patch: make(patch)[..., ::-1]
