"""Hold one answer with all that it is checked against, and work out our own result."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from histlab.checking.pictures.cache import InputCache
from histlab.checking.pictures.programs.files import DecodedInput
from histlab.checking.pictures.programs.greys import Grey, Greys, distinct_whole, is_mapped
from histlab.checking.pictures.programs.search import Comparisons, Pipeline, Search, is_lossless
from histlab.lesson.conventions import Convention, Options, solve
from histlab.maths.clahe import clahe
from histlab.maths.color import channel_histograms, recolor
from histlab.maths.exact import match_exact
from histlab.maths.fast.threads import Progress
from histlab.maths.histogram import Histogram
from histlab.maths.local import local_equalize
from histlab.maths.mapping import Mapping
from histlab.maths.otsu import otsu
from histlab.maths.pixels import Pixels, as_grey
from histlab.maths.shapes import uniform
from histlab.maths.stretching import stretch
from histlab.maths.windows import Window

# The colour spaces in which a task may be done, ours first.
SPACES = {
    "hsv": ["hsv"],
    "rgb": ["rgb"],
    "luminance": ["ycrcb", "lab"],
    "match": ["rgb"],
    "stretch": ["rgb"],
    "clahe": ["ycrcb", "lab", "hsv", "rgb"],
}


@dataclass(frozen=True, eq=False)
class Case:
    """A case is one answer, with one decoding of the input to check it against.

    If it `is_typed`, it was worked by hand, so a library's arithmetic is not accepted.
    """

    task: str
    cache: InputCache
    search: Search
    course: Convention
    is_typed: bool
    window: Window = 3

    @property
    def decoded(self) -> DecodedInput:
        return self.cache.decoded

    @property
    def target(self) -> Histogram | None:
        return self.cache.target

    @property
    def answer(self) -> Pixels:
        return self.search.answer

    @property
    def greys(self) -> Greys:
        return self.cache.greys

    def worth_trying(self, greys: Iterable[Grey], comparisons: Comparisons) -> Iterator[Grey]:
        """Yield the greys that a table could turn into the answer; with a loss, all of them."""
        probe, is_lossy = self.search.probe, not is_lossless(comparisons)
        for grey in greys:
            if is_lossy or is_mapped(grey.read(probe), self.search.given(probe)):
                self.search.meter.step()
                yield grey

    def whole_greys(self) -> Iterator[Grey]:
        """Yield the distinct fair greys of whole levels. Work by hand starts from ours."""
        greys = [self.greys.ours] if self.is_typed else self.greys.fair()
        for grey in distinct_whole(greys, self.search.probe):
            self.search.meter.step()
            yield grey

    @property
    def other_levels(self) -> int | None:
        """Return another L that the answer seems to use, judged by its brightest pixel."""
        L = int(self.answer.max()) + 1
        has_room = L == 256 or int(self.decoded.pixels.max()) < L
        is_another = L.bit_count() == 1 and L > 2 and self.decoded.levels != L
        return L if self.target is None and is_another and has_room else None

    @cached_property
    def expected(self) -> Pixels:
        key = "expected", self.answer.ndim
        return self.cache.get(key, lambda: self.result_of(self.decoded.pixels))

    def result_of(self, pixels: Pixels) -> Pixels:
        """Return our result for these pixels: grey if the answer is."""
        L, targets = self.decoded.levels, self.cache.channel_targets
        if self.answer.ndim == 2:
            pixels, targets = as_grey(pixels, L), [self.target]
        progress = self.search.meter.for_one_pass()
        return our_result(self.task, pixels, L, self.course, self.window, targets, progress)

    def is_right(self, pipeline: Pipeline) -> bool:
        """Return whether a fair pipeline follows the course's convention."""
        return not pipeline.method or any(map(self._is_own, pipeline.conventions))

    def _is_own(self, options: Options) -> bool:
        """Return whether these are the course's options. A named range may vary with the grey."""
        own = self.course.options(self.greys.ours.histogram, self.target)
        if isinstance(self.course.output_range, str) and "output_range" in options:
            return options | {"output_range": None} == own | {"output_range": None}
        return options == own


def our_result(
    task: str,
    pixels: Pixels,
    L: int,
    course: Convention,
    window: Window = 3,
    targets: Sequence[Histogram | None] = (None, None, None),
    progress: Progress | None = None,
) -> Pixels:
    """Do a task as histlab does. `targets` holds one target for each channel that is mapped."""

    def mapping(h: Histogram, target: Histogram | None) -> Mapping:
        if task in ("stretch", "otsu"):
            return stretch(h) if task == "stretch" else otsu(h)
        return solve(h, target, **course.options(h, target))

    if task == "exact":
        return match_exact(pixels, targets[0] or uniform(L))
    if task == "local":
        return local_equalize(pixels, window, L, rule=course.rule, progress=progress)
    if task == "clahe":
        grey = as_grey(pixels, L)
        shift = clahe(grey, levels=L, progress=progress).astype(np.int32) - grey
        shifted = pixels + (shift if pixels.ndim == 2 else shift[..., np.newaxis])
        return np.asarray(shifted.clip(0, L - 1), pixels.dtype)
    if pixels.ndim == 2:
        return mapping(Histogram.from_pixels(pixels, L), targets[0]).apply(pixels)
    space = SPACES[task][0]
    return recolor(pixels, space, list(map(mapping, channel_histograms(pixels, space, L), targets)))
