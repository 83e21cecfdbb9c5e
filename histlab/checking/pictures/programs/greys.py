"""Make the grey pictures that programs get from one file, each only as far as it is needed."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

import numpy as np

from histlab.checking.pictures.programs import weights
from histlab.checking.pictures.programs.chain import chained
from histlab.checking.pictures.programs.files import DecodedInput
from histlab.checking.pictures.programs.patches import Patch, PatchMaker, in_strips
from histlab.checking.pictures.programs.weights import GreyFormula, IntegerFormula
from histlab.lesson.cache import fingerprint
from histlab.maths.fast.counting import count_levels, look_up
from histlab.maths.fast.threads import each
from histlab.maths.histogram import Histogram, of_counted
from histlab.maths.pixels import Mask, Pixels, as_grey
from histlab.maths.ratios import Integers

# Values, in any order and perhaps repeated, and how many pixels have each.
ValueCounts = tuple[Pixels, Integers]

# Mistakes are tried on only the first few: ours, and those of the decoder, OpenCV and Pillow.
COMMON_GREYS = 4

_EITHER_WAY = " (a value that lies exactly on a step may go either way, as it does in floats)"
_COLORS_A_ROW = 2**16
# Cached, so that an input and its reference get the same formula objects, which compare equal.
_fair_formulas = cache(lambda is_bytes: list(weights.fair_formulas(is_bytes)))


@dataclass(eq=False)
class Grey:
    """A grey is one grey version of the input: whole levels, or floats up to `float_max`.

    Greys that were converted alike have the same `formula`. One that `is_inferred` was partly read
    off an answer, so it must not be used for another.
    """

    words: str
    formula: object
    make: PatchMaker
    value_counts: Callable[[], ValueCounts]
    levels: int
    float_max: int | None = None
    is_inferred: bool = False
    _latest: tuple[Patch, Pixels] | None = None

    @classmethod
    def of(cls, words: str, plane: Pixels, levels: int) -> "Grey":
        def value_counts() -> ValueCounts:
            return np.arange(levels), count_levels(plane, levels)

        return cls(words, words, lambda patch: patch.of(plane), value_counts, levels)

    def read(self, patch: Patch) -> Pixels:
        """Return this patch of the grey. The latest is cached, since many pipelines need it."""
        latest = self._latest
        if latest is None or latest[0] is not patch:
            latest = self._latest = patch, self.make(patch)
        return latest[1]

    @cached_property
    def histogram(self) -> Histogram:
        values, counts = self.value_counts()
        return of_counted(np.bincount(values, counts, self.levels).astype(np.int64))


class Greys:
    """This lists all the greys of one decoded input. `ours` is histlab's own."""

    def __init__(self, decoded: DecodedInput) -> None:
        self._decoded, self._levels = decoded, decoded.levels
        self.is_from_color = decoded.pixels.ndim == 3
        self.plane = as_grey(decoded.pixels, decoded.levels)
        self.ours = Grey.of("", self.plane, decoded.levels)

    def fair(self) -> Iterator[Grey]:
        yield self.ours
        yield from self._from_floats()
        yield self._decoders
        yield from self._by_formula

    @cached_property
    def swapped(self) -> list[Grey]:
        formulas = weights.swapped_formulas(self._levels) if self.is_from_color else ()
        return [self._grey(formula) for formula in formulas]

    def inferred_from(self, answer: Pixels, probe: Patch) -> Iterator[Grey]:
        """Yield greys in which the level of each borderline pixel is inferred from the answer.

        A sum that should be exactly 76 is 75.999… in some orders of adding, and on some
        processors. The answer shows which level each such pixel took.
        """
        if self._levels != 256:
            return
        for formula in weights.integer_formulas():
            level, remainder = formula.level_and_remainder(self._rgb(probe))
            is_sure = remainder > 0
            if is_sure.any() and is_mapped(level[is_sure], probe.of(answer)[is_sure]):
                grey = Grey.of(formula.words + _EITHER_WAY, self._inferred(formula, answer), 256)
                yield replace(grey, is_inferred=True)

    def _inferred(self, formula: IntegerFormula, answer: Pixels) -> Pixels:
        """Return the formula's grey, with borderline pixels 1 lower where the answer shows it."""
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

    def _levels_and_doubts(self, formula: IntegerFormula) -> tuple[Pixels, Mask]:
        def of(rgb: Pixels) -> tuple[Pixels, Mask]:
            level, remainder = formula.level_and_remainder(rgb)
            return level, (remainder == 0) & (level > 0)

        if not self.is_from_color:
            level, is_doubtful = of(np.column_stack([np.arange(256, dtype=np.uint8)] * 3))
            return look_up(self.plane, level), look_up(self.plane, is_doubtful.view(np.uint8)) == 1
        strips = each(lambda patch: of(self._rgb(patch)), in_strips(self.plane))
        levels, doubts = zip(*strips, strict=True)
        return np.concatenate(levels), np.concatenate(doubts)

    @cached_property
    def _decoders(self) -> Grey:
        is_worth_decoding = self._levels == 256 and self._decoded.original.file is not None
        plane = self._decoded.decoders_grey() if is_worth_decoding else None
        return self.ours if plane is None else Grey.of(weights.DECODERS, plane, 256)

    @cached_property
    def _by_formula(self) -> list[Grey]:
        """Return a grey for each formula. Programs weight even a grey file's three channels."""
        return [self._grey(formula) for formula in _fair_formulas(self._levels == 256)]

    def _from_floats(self) -> Iterator[Grey]:
        floats = self._decoded.original.floats
        if floats is None or self._levels != 256 or floats.shape != self.plane.shape:
            return
        for formula in weights.in_every_form("the floats that were given", np.asarray, 1):
            plane = formula.convert(floats)
            value_counts = partial(np.unique_counts, plane)
            make = partial(Patch.of, pixels=plane)
            yield Grey(formula.words, formula.words, make, value_counts, 256, formula.float_max)

    def _grey(self, formula: GreyFormula) -> Grey:
        def value_counts() -> ValueCounts:
            colors, counts = self.palette
            return np.concatenate(each(formula.convert, colors), axis=1)[0], counts

        make = chained(self._rgb, formula.convert)
        return Grey(formula.words, formula, make, value_counts, self._levels, formula.float_max)

    def _rgb(self, patch: Patch) -> Pixels:
        pixels = patch.of(self._decoded.pixels)
        return pixels if self.is_from_color else np.dstack([pixels] * 3)

    @cached_property
    def palette(self) -> tuple[list[Pixels], Integers]:
        """Return the distinct colours, in rows, and their counts. They are fewer than pixels."""
        pixels = self._decoded.pixels
        if self.is_from_color:
            colors, counts = _distinct_colors(pixels)
        else:
            values, counts = self.ours.value_counts()
            colors = np.column_stack([values[counts > 0]] * 3).astype(pixels.dtype)
            counts = counts[counts > 0]
        starts = range(0, len(colors), _COLORS_A_ROW)
        return [colors[np.newaxis, start : start + _COLORS_A_ROW] for start in starts], counts


def distinct_whole(greys: Iterable[Grey], probe: Patch) -> Iterator[Grey]:
    """Yield the greys of whole levels, skipping any whose probe and histogram were seen."""
    seen = set()
    for grey in greys:
        if grey.float_max is None:
            key = grey.read(probe).tobytes(), fingerprint(grey.histogram)
            if key not in seen:
                seen.add(key)
                yield grey


def is_mapped(grey: Pixels, answer: Pixels) -> bool:
    """Return whether one table, or for floats one rising curve, turns `grey` into `answer`."""
    if grey.dtype.kind == "f":
        in_order = answer.ravel()[np.lexsort([answer.ravel(), grey.ravel()])]
        return bool((in_order[1:] >= in_order[:-1]).all())
    table = np.zeros(int(grey.max()) + 1, answer.dtype)
    table[grey] = answer
    return np.array_equal(table[grey], answer)


def _distinct_colors(rgb: Pixels) -> tuple[Pixels, Integers]:
    """Return each colour and its count. Colours are packed into integers, which sort quickly."""
    padded = np.zeros((*rgb.shape[:2], 4), rgb.dtype)
    padded[..., :3] = rgb
    packed, counts = np.unique(padded.view(f"u{4 * rgb.itemsize}"), return_counts=True)
    return np.ascontiguousarray(packed.view(rgb.dtype).reshape(-1, 4)[:, :3]), counts
