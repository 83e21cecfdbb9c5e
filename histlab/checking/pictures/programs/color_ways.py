"""The ways, fair and faulty, in which programs equalize a colour picture."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import product

import cv2
import numpy as np

from histlab.checking.pictures.groundwork import Groundwork
from histlab.checking.pictures.programs import hsv, methods
from histlab.checking.pictures.programs.hsv import Trip
from histlab.checking.pictures.programs.methods import Method
from histlab.checking.pictures.programs.parts import Maker, Part
from histlab.checking.pictures.programs.search import Search, Way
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


class ColorWays:
    """`own` are the options of the course's rule."""

    def __init__(self, groundwork: Groundwork, own: Options, search: Search) -> None:
        self._rgb, self._levels = groundwork.opened.pixels, groundwork.opened.levels
        self._once, self._own, self._search = groundwork.once, own, search
        # Many ways in turn ask for the same part.
        self._there = lru_cache(len(hsv.IN_BYTES))(partial(_converted, self._rgb))

    def fair(self, space: str) -> Iterator[Way]:
        """The course's way comes first."""
        tables = self._tables_of(space)
        yield from self._exactly(space, tables)
        if space == "hsv" and self._levels == BYTE:
            yield from self._through_hsv(tables, hsv.IN_BYTES, hsv.IN_FLOATS)
            # Some of scikit-image's floats fall just short of their level.
            after_cutting = self._near_the_answer(self._once("cut", self._tables_after_cutting))
            yield from self._in_floats(hsv.SCIKIT_IMAGE, after_cutting)

    def slips(self, space: str) -> Iterator[Way]:
        yield Way(partial(Part.of, pixels=self._rgb), slip=methods.UNCHANGED)
        for way in self.fair(space):
            yield _slip(SWAPPED, _swapped(way))
        other = "rgb" if space == "hsv" else "hsv"
        for way in self.fair(other):
            yield _slip(_instead(SPACES[other], space), way)

        histograms = channel_histograms(self._rgb, space, self._levels)
        tables = _tables(histograms, partial(methods.slips, target=None))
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
        def make() -> list[Tables]:
            return self._fair_tables(channel_histograms(self._rgb, space, self._levels))

        return self._once(("tables", space), make)

    def _fair_tables(self, histograms: Sequence[Histogram]) -> list[Tables]:
        return _tables(histograms, partial(methods.for_levels, target=None, own=self._own))

    def _usual_tables(self, histograms: Sequence[Histogram]) -> list[Tables]:
        """Those of the rules, in any arithmetic."""
        tables = _in_levels(self._fair_tables(histograms))
        return [each for each in tables if each[0].options is not None]

    def _tables_after_cutting(self) -> list[Tables]:
        cut = (counting_numbers(BYTE) * (1 / 255) * 255).astype(np.int64)
        h = channel_histograms(self._rgb, "hsv")[0].moved(cut, BYTE)
        detail = "V is truncated to whole levels"
        tables = self._usual_tables([h])
        return [(replace(method, detail=detail), [luts[0][cut]]) for method, luts in tables]

    def _exactly(self, space: str, tables: Iterable[Tables]) -> Iterator[Way]:
        def make(luts: list[Pixels], part: Part) -> Pixels:
            transforms = [Transform(lut.clip(0, self._levels - 1)) for lut in luts]
            return recolor(part.of(self._rgb), space, transforms)

        for method, luts in _in_levels(tables):
            yield _way(partial(make, luts), method)

    def _through_hsv(
        self, tables: list[Tables], in_bytes: Sequence[Trip], in_floats: Sequence[Trip]
    ) -> Iterator[Way]:
        tables = self._near_the_answer(tables)
        for trip, (method, luts) in product(in_bytes, _in_levels(tables)):
            yield _way(partial(self._in_bytes, trip, {_V: luts[0]}), method, trip.words)
        for trip in in_floats:
            self._search.pace.step()
            yield from self._in_floats(trip, tables)

    def _near_the_answer(self, tables: list[Tables]) -> list[Tables]:
        """Every trip keeps V, so most tables can be ruled out without making it."""
        search = self._search
        before, after = (
            search.probe.of(self._rgb).max(axis=2),
            search.given(search.probe).max(axis=2),
        )
        near = []
        for method, luts in tables:
            gaps = np.abs(luts[0][before] * (255 / (method.white or 255)) - after)
            if gaps.max() < 2 or (search.may_have_noise and gaps.mean() <= _JPEG_GAP):
                near.append((method, luts))
        return near

    def _in_bytes(self, trip: Trip, luts: dict[int, Pixels], part: Part) -> Pixels:
        planes = list(cv2.split(self._there(trip, part)))
        for channel, lut in luts.items():
            planes[channel] = look_up(planes[channel], lut.astype(np.uint8))
        return part.columns_of(trip.back(cv2.merge(planes)))

    def _in_floats(self, trip: Trip, tables: Iterable[Tables]) -> Iterator[Way]:
        def make(shares: Pixels, finish: Finish, part: Part) -> Pixels:
            planes = self._there(trip, part).copy()
            planes[..., _V] = shares[np.rint(planes[..., _V] * 255).astype(np.uint8)]
            return finish(trip.back(planes))

        for method, (table,) in tables:
            for shares, (name, finish) in product(_as_shares(method, table), _FINISHES.items()):
                step = f"{trip.words}, and are then {name}"
                yield _way(partial(make, shares, finish), method, step)

    def _left_in_hsv(self) -> Iterator[Way]:
        def in_floats(shares: Pixels, finish: Finish, part: Part) -> Pixels:
            planes = self._there(hsv.SCIKIT_IMAGE, part).copy()
            planes[..., _V] = shares[part.of(self._rgb).max(axis=2)]
            return finish(planes)

        staying = replace(hsv.OPENCV, back=np.asarray)
        for method, (table,) in self._tables_of("hsv"):
            makers = [
                partial(in_floats, _as_shares(method, table)[0], finish)
                for finish in _FINISHES.values()
            ]
            if method.white is None:
                makers.append(partial(self._in_bytes, staying, {_V: table}))
            for make in makers:
                way = Way(make, slip=_LEFT_IN_HSV)
                yield from (way, _swapped(way))

    def _pooled(self, space: str) -> Iterator[Way]:
        tables = self._fair_tables([of_counted(count_levels(self._rgb, BYTE))])
        for way in self._exactly("rgb", [(method, luts * 3) for method, luts in tables]):
            yield _slip(_POOLED if space == "rgb" else f"{_POOLED}, instead of V's", way)

    def _wrong_channels(self, space: str) -> Iterator[Way]:
        histograms = channel_histograms(hsv.OPENCV.there(self._rgb), "rgb")
        for method, luts in self._usual_tables(histograms):
            for chosen, name in _WRONG_CHANNELS.items():
                make = partial(self._in_bytes, hsv.OPENCV, {k: luts[k] for k in chosen})
                slip = "the wrong HSV channel: " * (space == "hsv") + _instead(name, space)
                yield _slip(slip, _way(make, method, hsv.OPENCV.words))

    def _other_spaces(self, space: str) -> Iterator[Way]:
        for name, code in _OTHER_SPACES.items():
            there, back = getattr(cv2, f"COLOR_RGB2{code}"), getattr(cv2, f"COLOR_{code}2RGB")
            trip = Trip("", partial(cv2.cvtColor, code=there), partial(cv2.cvtColor, code=back))
            lightness = np.ascontiguousarray(trip.there(self._rgb)[..., 0])
            for method, luts in self._usual_tables([Histogram.from_pixels(lightness)]):
                make = partial(self._in_bytes, trip, {0: luts[0]})
                yield _slip(_instead(name, space), _way(make, method))


def _converted(rgb: Pixels, trip: Trip, part: Part) -> Pixels:
    return trip.there(part.of(rgb) if trip in hsv.IN_FLOATS else part.rows_of(rgb))


def _tables(
    histograms: Sequence[Histogram], methods_for: Callable[[Histogram], Iterable[Method]]
) -> list[Tables]:
    """One method for all the channels. Each set of tables comes once."""
    levels = counting_numbers(histograms[0].levels)
    by_channel = [list(methods_for(h)) for h in histograms]
    found: dict[tuple[bytes, str], Tables] = {}
    # A channel of one level has only the rules, which come first.
    for alike in zip(*by_channel, strict=False):
        luts = [method.apply(levels) for method in alike]
        used = b"".join(lut[h.occupied].tobytes() for lut, h in zip(luts, histograms, strict=True))
        found.setdefault((used, alike[0].words if alike[0].is_slip else ""), (alike[0], luts))
    return list(found.values())


def _in_levels(tables: Iterable[Tables]) -> list[Tables]:
    return [each for each in tables if each[0].white is None]


def _as_shares(method: Method, table: Pixels) -> list[Pixels]:
    if method.white is None:
        return [table / 255, table * (1 / 255)]
    return [table / method.white]


def _way(make: Maker, method: Method, step: str = "") -> Way:
    steps = [words for words in (method.detail, step) if words]
    if method.is_slip:
        return Way(make, steps=steps, slip=method.words)
    return Way(make, method.words, [] if method.options is None else [method.options], steps)


def _slip(slip: str, way: Way) -> Way:
    return Way(way.make, slip=slip)


def _swapped(way: Way) -> Way:
    return replace(way, make=lambda part: way.make(part)[..., ::-1])


def _instead(done: str, wanted: str) -> str:
    return f"equalizing {done} instead of {SPACES[wanted]}"
