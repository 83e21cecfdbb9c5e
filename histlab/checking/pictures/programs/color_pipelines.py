"""List the pipelines, fair and mistaken, by which programs equalize a colour picture."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import product

import cv2
import numpy as np

from histlab.checking.pictures.cache import InputCache
from histlab.checking.pictures.programs import hsv, methods
from histlab.checking.pictures.programs.hsv import RoundTrip
from histlab.checking.pictures.programs.methods import Method
from histlab.checking.pictures.programs.patches import Patch, PatchMaker
from histlab.checking.pictures.programs.search import Pipeline, Search
from histlab.checking.tables.mistakes import BYTE
from histlab.lesson.conventions import Options
from histlab.lesson.references import MATCHED_SPACES as SPACES
from histlab.maths.color import channel_histograms, recolor
from histlab.maths.fast.counting import count_levels, look_up
from histlab.maths.histogram import Histogram, of_counted
from histlab.maths.mapping import Transform
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import counting_numbers

# A method, and its table for each of some channels.
Tables = tuple[Method, list[Pixels]]
Finish = Callable[[Pixels], Pixels]

SWAPPED = "R and B swapped (OpenCV keeps colour in BGR order)"
_LEFT_IN_HSV = "saving H, S and V as if they were colours, without going back to RGB"
_POOLED = "using one histogram of all three channels together"
_WRONG_CHANNELS = {(0,): "H", (1,): "S", (1, 2): "S as well as V", (0, 1, 2): "all of H, S and V"}
_OTHER_SPACES = {"Y of YCrCb": "YCrCb", "Y of YUV": "YUV", "L of Lab": "Lab"}
_FINISHES: dict[str, Finish] = {
    "rounded": lambda shares: np.rint(shares * 255).astype(np.uint8),
    "rounded down": lambda shares: (shares * 255).astype(np.uint8),
}
_V = 2
# More than the coarsest JPEG moves V, on average.
_JPEG_GAP = 24


class ColorPipelines:
    """This lists the pipelines for one colour input. `own` holds the course's rule."""

    def __init__(self, cache: InputCache, own: Options, search: Search) -> None:
        self._rgb, self._levels = cache.decoded.pixels, cache.decoded.levels
        self._cached, self._own, self._search = cache.get, own, search
        # Many pipelines in turn ask for the same patch.
        self._forward = lru_cache(len(hsv.IN_BYTES))(partial(_converted, self._rgb))

    def fair(self, space: str) -> Iterator[Pipeline]:
        """Yield the fair pipelines for this colour space, the course's first."""
        tables = self._tables_of(space)
        yield from self._exactly(space, tables)
        if space == "hsv" and self._levels == BYTE:
            yield from self._through_hsv(tables, hsv.IN_BYTES, hsv.IN_FLOATS)
            # Some of scikit-image's floats fall just short of their level.
            after_cutting = self._near_the_answer(self._cached("cut", self._tables_after_cutting))
            yield from self._in_floats(hsv.SCIKIT_IMAGE, after_cutting)

    def mistakes(self, space: str) -> Iterator[Pipeline]:
        yield Pipeline(partial(Patch.of, pixels=self._rgb), mistake=methods.UNCHANGED)
        for pipeline in self.fair(space):
            yield Pipeline(_swapped(pipeline.make), mistake=SWAPPED)
        other = "rgb" if space == "hsv" else "hsv"
        for pipeline in self.fair(other):
            yield Pipeline(pipeline.make, mistake=_wrong_space(SPACES[other], space))

        histograms = channel_histograms(self._rgb, space, self._levels)
        tables = _tables(histograms, partial(methods.mistakes, target=None))
        yield from self._exactly(space, tables)
        if self._levels != BYTE:
            return
        if space == "hsv":
            yield from self._through_hsv(tables, [hsv.OPENCV], [hsv.SCIKIT_IMAGE])
            yield from self._left_in_hsv()
        yield from self._pooled(space)
        yield from self._wrong_channels(space)
        yield from self._other_spaces(space)

    def _tables_of(self, space: str) -> list[Tables]:
        count = partial(channel_histograms, self._rgb, space, self._levels)
        return self._cached(("tables", space), lambda: self._fair_tables(count()))

    def _fair_tables(self, histograms: Sequence[Histogram]) -> list[Tables]:
        return _tables(histograms, partial(methods.for_levels, target=None, own=self._own))

    def _usual_tables(self, histograms: Sequence[Histogram]) -> list[Tables]:
        """Return the tables that follow a named rule, in exact or float arithmetic."""
        return [it for it in _in_levels(self._fair_tables(histograms)) if it[0].options is not None]

    def _tables_after_cutting(self) -> list[Tables]:
        """Return the tables for a V that was scaled to floats and then truncated to levels."""
        cut = (counting_numbers(BYTE) * (1 / 255) * 255).astype(np.int64)
        h = channel_histograms(self._rgb, "hsv")[0].moved(cut, BYTE)
        detail = "V is truncated to whole levels"
        tables = self._usual_tables([h])
        return [(replace(method, detail=detail), [luts[0][cut]]) for method, luts in tables]

    def _exactly(self, space: str, tables: Iterable[Tables]) -> Iterator[Pipeline]:
        """Yield pipelines that apply the tables as histlab does, with no round trip."""

        def make(luts: list[Pixels], patch: Patch) -> Pixels:
            transforms = [Transform(lut.clip(0, self._levels - 1)) for lut in luts]
            return recolor(patch.of(self._rgb), space, transforms)

        for method, luts in _in_levels(tables):
            yield Pipeline.of(partial(make, luts), method)

    def _through_hsv(
        self, tables: list[Tables], in_bytes: Sequence[RoundTrip], in_floats: Sequence[RoundTrip]
    ) -> Iterator[Pipeline]:
        tables = self._near_the_answer(tables)
        for round_trip, (method, luts) in product(in_bytes, _in_levels(tables)):
            make = partial(self._in_bytes, round_trip, {_V: luts[0]})
            yield Pipeline.of(make, method, after=round_trip.words)
        for round_trip in in_floats:
            self._search.meter.step()
            yield from self._in_floats(round_trip, tables)

    def _near_the_answer(self, tables: list[Tables]) -> list[Tables]:
        """Return the tables whose V is near the answer's. No round trip changes V much."""
        search, probe = self._search, self._search.probe
        before, after = probe.of(self._rgb).max(axis=2), search.given(probe).max(axis=2)
        near = []
        for method, luts in tables:
            gaps = np.abs(luts[0][before] * (255 / (method.float_max or 255)) - after)
            if gaps.max() < 2 or (search.may_have_noise and gaps.mean() <= _JPEG_GAP):
                near.append((method, luts))
        return near

    def _in_bytes(self, round_trip: RoundTrip, luts: dict[int, Pixels], patch: Patch) -> Pixels:
        planes = list(cv2.split(self._forward(round_trip, patch)))
        for channel, lut in luts.items():
            planes[channel] = look_up(planes[channel], lut.astype(np.uint8))
        return patch.columns_of(round_trip.back(cv2.merge(planes)))

    def _in_floats(self, round_trip: RoundTrip, tables: Iterable[Tables]) -> Iterator[Pipeline]:
        def make(shares: Pixels, finish: Finish, patch: Patch) -> Pixels:
            planes = self._forward(round_trip, patch).copy()
            planes[..., _V] = shares[np.rint(planes[..., _V] * 255).astype(np.uint8)]
            return finish(round_trip.back(planes))

        for method, (table,) in tables:
            for shares, (name, finish) in product(_as_shares(method, table), _FINISHES.items()):
                step = f"{round_trip.words}, and are then {name}"
                yield Pipeline.of(partial(make, shares, finish), method, after=step)

    def _left_in_hsv(self) -> Iterator[Pipeline]:
        def in_floats(shares: Pixels, finish: Finish, patch: Patch) -> Pixels:
            planes = self._forward(hsv.SCIKIT_IMAGE, patch).copy()
            planes[..., _V] = shares[patch.of(self._rgb).max(axis=2)]
            return finish(planes)

        staying = replace(hsv.OPENCV, back=np.asarray)
        for method, (table,) in self._tables_of("hsv"):
            makers = [
                partial(in_floats, _as_shares(method, table)[0], finish)
                for finish in _FINISHES.values()
            ]
            if method.float_max is None:
                makers.append(partial(self._in_bytes, staying, {_V: table}))
            for make in makers:
                yield from (Pipeline(it, mistake=_LEFT_IN_HSV) for it in (make, _swapped(make)))

    def _pooled(self, space: str) -> Iterator[Pipeline]:
        mistake = _POOLED if space == "rgb" else f"{_POOLED}, instead of V's"
        tables = self._fair_tables([of_counted(count_levels(self._rgb, BYTE))])
        for pipeline in self._exactly("rgb", [(method, luts * 3) for method, luts in tables]):
            yield Pipeline(pipeline.make, mistake=mistake)

    def _wrong_channels(self, space: str) -> Iterator[Pipeline]:
        histograms = channel_histograms(hsv.OPENCV.forward(self._rgb), "rgb")
        for _, luts in self._usual_tables(histograms):
            for chosen, name in _WRONG_CHANNELS.items():
                make = partial(self._in_bytes, hsv.OPENCV, {k: luts[k] for k in chosen})
                mistake = "the wrong HSV channel: " * (space == "hsv") + _wrong_space(name, space)
                yield Pipeline(make, mistake=mistake)

    def _other_spaces(self, space: str) -> Iterator[Pipeline]:
        for name, code in _OTHER_SPACES.items():
            codes = getattr(cv2, f"COLOR_RGB2{code}"), getattr(cv2, f"COLOR_{code}2RGB")
            round_trip = hsv.by_opencv("", *codes)
            lightness = np.ascontiguousarray(round_trip.forward(self._rgb)[..., 0])
            for _, luts in self._usual_tables([Histogram.from_pixels(lightness)]):
                make = partial(self._in_bytes, round_trip, {0: luts[0]})
                yield Pipeline(make, mistake=_wrong_space(name, space))


def _converted(rgb: Pixels, round_trip: RoundTrip, patch: Patch) -> Pixels:
    return round_trip.forward(patch.of(rgb) if round_trip in hsv.IN_FLOATS else patch.rows_of(rgb))


def _tables(
    histograms: Sequence[Histogram], methods_for: Callable[[Histogram], Iterable[Method]]
) -> list[Tables]:
    """Return each method with its table for every channel, leaving out repeated sets."""
    levels = counting_numbers(histograms[0].levels)
    by_channel = [list(methods_for(h)) for h in histograms]
    found: dict[tuple[bytes, str], Tables] = {}
    # A channel of one level has only the rules, which come first.
    for alike in zip(*by_channel, strict=False):
        luts = [method.apply(levels) for method in alike]
        used = b"".join(lut[h.occupied].tobytes() for lut, h in zip(luts, histograms, strict=True))
        found.setdefault((used, alike[0].words if alike[0].is_mistake else ""), (alike[0], luts))
    return list(found.values())


def _in_levels(tables: Iterable[Tables]) -> list[Tables]:
    return [each for each in tables if each[0].float_max is None]


def _as_shares(method: Method, table: Pixels) -> list[Pixels]:
    if method.float_max is None:
        return [table / 255, table * (1 / 255)]
    return [table / method.float_max]


def _swapped(make: PatchMaker) -> PatchMaker:
    return lambda patch: make(patch)[..., ::-1]


def _wrong_space(done: str, wanted: str) -> str:
    return f"equalizing {done} instead of {SPACES[wanted]}"
