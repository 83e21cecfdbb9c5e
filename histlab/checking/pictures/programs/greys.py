"""The grey pictures that programs make from one file. Each is worked out only as far as needed."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

import numpy as np

from histlab.checking.pictures.programs import weights
from histlab.checking.pictures.programs.files import Opened
from histlab.checking.pictures.programs.parts import Maker, Part, in_strips
from histlab.checking.pictures.programs.weights import ExactFormula, Formula
from histlab.lesson.cache import fingerprint
from histlab.maths.fast.counting import count_levels, look_up
from histlab.maths.fast.threads import each
from histlab.maths.histogram import Histogram, of_counted
from histlab.maths.pixels import Mask, Pixels
from histlab.maths.ratios import Integers

# Values, in any order and perhaps repeated, and how many pixels have each.
Tally = tuple[Pixels, Integers]

# Slips are tried on only the first few: ours, and those of the decoder, OpenCV and Pillow.
COMMON_GREYS = 4

_EITHER_WAY = " (a value that lies exactly on a step may go either way, as it does in floats)"
_COLORS_A_ROW = 2**16


@dataclass(eq=False)
class Grey:
    """It holds whole levels, unless it holds floats that run up to `white`.

    Two pictures that were made grey in the same way have the same `formula`. One that
    `is_settled` was partly read off an answer, and so is of no use for any other.
    """

    words: str
    formula: object
    make: Maker
    tally: Callable[[], Tally]
    levels: int
    white: int | None = None
    is_settled: bool = False
    _latest: tuple[Part, Pixels] | None = None

    @classmethod
    def of(cls, words: str, plane: Pixels, levels: int) -> "Grey":
        def tally() -> Tally:
            return np.arange(levels), count_levels(plane, levels)

        return cls(words, words, lambda part: part.of(plane), tally, levels)

    def read(self, part: Part) -> Pixels:
        """Many ways in turn ask for the same part."""
        latest = self._latest
        if latest is None or latest[0] is not part:
            latest = self._latest = part, self.make(part)
        return latest[1]

    @cached_property
    def histogram(self) -> Histogram:
        values, counts = self.tally()
        return of_counted(np.bincount(values, counts, self.levels).astype(np.int64))


class Greys:
    """All the greys of one opened file."""

    def __init__(self, opened: Opened) -> None:
        self._opened, self._levels = opened, opened.levels
        self.is_from_color = opened.pixels.ndim == 3
        self.plane = weights.ours(opened.levels).convert(opened.pixels)
        self.ours = Grey.of("", self.plane, opened.levels)

    def fair(self) -> Iterator[Grey]:
        yield self.ours
        yield from self._from_floats()
        yield self._decoders
        yield from self._by_formula

    @cached_property
    def swapped(self) -> list[Grey]:
        formulas = weights.swapped_formulas(self._levels) if self.is_from_color else ()
        return [self._grey(formula) for formula in formulas]

    def settled_by(self, answer: Pixels, probe: Part) -> Iterator[Grey]:
        """Greys whose doubtful pixels are read off the answer.

        A sum that should be exactly 76 is 75.999… in some orders of adding, and on some
        processors. The answer shows which level each such pixel took.
        """
        if self._levels != 256:
            return
        for formula in weights.exact_formulas():
            level, remainder = formula.level_and_remainder(self._rgb(probe))
            is_sure = remainder > 0
            if is_sure.any() and is_mapped(level[is_sure], probe.of(answer)[is_sure]):
                grey = Grey.of(formula.words + _EITHER_WAY, self._settled(formula, answer), 256)
                yield replace(grey, is_settled=True)

    def _settled(self, formula: ExactFormula, answer: Pixels) -> Pixels:
        level, is_doubtful = self._levels_and_doubts(formula)
        unseen = -1
        table = np.full(256, unseen)
        for strip in in_strips(level):
            is_sure = ~strip.of(is_doubtful)
            table[strip.of(level)[is_sure]] = strip.of(answer)[is_sure]
        upper, given = level[is_doubtful], answer[is_doubtful]
        is_not_upper = (table[upper] != unseen) & (table[upper] != given)
        level[is_doubtful] -= (table[upper - 1] == given) | is_not_upper
        return level

    def _levels_and_doubts(self, formula: ExactFormula) -> tuple[Pixels, Mask]:
        def of(rgb: Pixels) -> tuple[Pixels, Mask]:
            level, remainder = formula.level_and_remainder(rgb)
            return level, (remainder == 0) & (level > 0)

        if not self.is_from_color:
            level, is_doubtful = of(np.column_stack([np.arange(256, dtype=np.uint8)] * 3))
            return look_up(self.plane, level), look_up(self.plane, is_doubtful.view(np.uint8)) == 1
        strips = each(lambda part: of(self._rgb(part)), in_strips(self.plane))
        levels, doubts = zip(*strips, strict=True)
        return np.concatenate(levels), np.concatenate(doubts)

    @cached_property
    def _decoders(self) -> Grey:
        is_worth_decoding = self._levels == 256 and self._opened.original.file is not None
        plane = self._opened.decoders_grey() if is_worth_decoding else None
        return self.ours if plane is None else Grey.of(weights.DECODERS, plane, 256)

    @cached_property
    def _by_formula(self) -> list[Grey]:
        """Even a grey file is often read as three equal channels, and then weighted."""
        return [self._grey(formula) for formula in _fair_formulas(self._levels == 256)]

    def _from_floats(self) -> Iterator[Grey]:
        floats = self._opened.original.floats
        if floats is None or self._levels != 256 or floats.shape != self.plane.shape:
            return
        for formula in weights.of_floats("the floats that were given", 1):
            plane = formula.convert(floats)
            tally = partial(_tally_of, plane)
            make = partial(Part.of, pixels=plane)
            yield Grey(formula.words, formula.words, make, tally, 256, formula.white)

    def _grey(self, formula: Formula) -> Grey:
        def tally() -> Tally:
            colors, counts = self._palette
            return np.concatenate(each(formula.convert, colors), axis=1)[0], counts

        def make(part: Part) -> Pixels:
            return formula.convert(self._rgb(part))

        return Grey(formula.words, formula, make, tally, self._levels, formula.white)

    def _rgb(self, part: Part) -> Pixels:
        pixels = part.of(self._opened.pixels)
        return pixels if self.is_from_color else np.dstack([pixels] * 3)

    @cached_property
    def _palette(self) -> tuple[list[Pixels], Integers]:
        """Each colour once, in rows, and its count. A photo has far fewer colours than pixels."""
        pixels = self._opened.pixels
        if self.is_from_color:
            colors, counts = _distinct_colors(pixels)
        else:
            values, counts = self.ours.tally()
            colors = np.column_stack([values[counts > 0]] * 3).astype(pixels.dtype)
            counts = counts[counts > 0]
        starts = range(0, len(colors), _COLORS_A_ROW)
        return [colors[np.newaxis, start : start + _COLORS_A_ROW] for start in starts], counts


@cache
def _fair_formulas(is_bytes: bool) -> list[Formula]:
    return list(weights.fair_formulas(is_bytes))


def distinct_whole(greys: Iterable[Grey], probe: Part) -> Iterator[Grey]:
    """Those of whole levels. Two that agree on the probe and in their histograms count as one."""
    seen = set()
    for grey in greys:
        if grey.white is None:
            key = grey.read(probe).tobytes(), fingerprint(grey.histogram)
            if key not in seen:
                seen.add(key)
                yield grey


def is_mapped(grey: Pixels, answer: Pixels) -> bool:
    """Whether one table gives the answer from these levels, or one rising curve from floats."""
    if grey.dtype.kind == "f":
        in_order = answer.ravel()[np.lexsort([answer.ravel(), grey.ravel()])]
        return bool((in_order[1:] >= in_order[:-1]).all())
    table = np.zeros(int(grey.max()) + 1, answer.dtype)
    table[grey] = answer
    return np.array_equal(table[grey], answer)


def _tally_of(plane: Pixels) -> Tally:
    return np.unique(plane, return_counts=True)


def _distinct_colors(rgb: Pixels) -> tuple[Pixels, Integers]:
    """Three channels and a spare one make one long integer, which sorts quickly."""
    padded = np.zeros((*rgb.shape[:2], 4), rgb.dtype)
    padded[..., :3] = rgb
    packed, counts = np.unique(padded.view(f"u{4 * rgb.itemsize}"), return_counts=True)
    return np.ascontiguousarray(packed.view(rgb.dtype).reshape(-1, 4)[:, :3]), counts
