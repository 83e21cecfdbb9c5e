"""Find the pipeline, among thousands, that gives every pixel of an answer, or is nearest."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from histlab.checking.pictures import closeness
from histlab.checking.pictures.cache import InputCache
from histlab.checking.pictures.loss import LONGEST_SIDE, Jpeg, Webp, guessed
from histlab.checking.pictures.programs import patches
from histlab.checking.pictures.programs.methods import Method
from histlab.checking.pictures.programs.patches import TILE, Patch, PatchMaker
from histlab.lesson.conventions import Options
from histlab.maths.fast.threads import Progress, each
from histlab.maths.pixels import Mask, Pixels

# A search's length is not known in advance. A step adds this share of what is left.
_SHARE_A_STEP = 0.02
_STEPS_A_PASS = 6
# A later pipeline is rarer, so it is the nearest only if its gap is below this share of the last.
_CLEARLY_NEARER = 0.97


@dataclass(frozen=True)
class Pipeline:
    """A pipeline is one program that may have made the answer. `make` runs it on a patch.

    Its texts are clauses for the message. `method` describes its convention, and `conventions`
    gives that as options. `steps` are harmless choices, such as the grey. `mistake` is set if it is
    wrong. A slow result that is the same for every answer is cached under `key`.
    """

    make: PatchMaker
    method: str = ""
    conventions: Sequence[Options] = ()
    steps: Sequence[str] = ()
    mistake: str = ""
    tolerance: str = ""
    key: Hashable = None

    @classmethod
    def of(cls, make: PatchMaker, method: Method, before: str = "", after: str = "") -> "Pipeline":
        """Return the pipeline of a method, with the steps that come `before` and `after` it."""
        steps = [words for words in (before, method.detail, after) if words]
        if method.is_mistake:
            return cls(make, steps=steps, mistake=method.words)
        return cls(make, method.words, [] if method.options is None else [method.options], steps)

    @classmethod
    def giving(cls, pixels: Pixels, **texts: Any) -> "Pipeline":
        """Return the pipeline of a picture that is already made."""
        return cls(partial(Patch.of, pixels=pixels), **texts)

    def under(self, comparison: "Comparison") -> "Pipeline":
        """Return this pipeline, with the JPEG or the tolerance that it needed to fit."""
        steps = [*self.steps, *([comparison.jpeg.words] if comparison.jpeg else [])]
        return replace(self, steps=steps, tolerance=self.tolerance or comparison.tolerance)


class Comparison(NamedTuple):
    """A picture equals the answer if, once saved as `jpeg`, it has no `mismatches` with it."""

    mismatches: Callable[[Pixels, Pixels], Mask]
    jpeg: Jpeg | None = None
    tolerance: str = ""


def differing(one: Pixels, other: Pixels) -> Mask:
    """Mark the pixels that differ in any channel."""
    return in_any_channel(rounded(one) != other)


def rounded(made: Pixels) -> Pixels:
    """Return what a pipeline made in whole levels. Those that leave floats work in 8 bits."""
    return np.rint(made).astype(np.uint8) if made.dtype.kind == "f" else made


def in_any_channel(mask: Mask) -> Mask:
    return mask if mask.ndim == 2 else np.asarray(mask[..., 0] | mask[..., 1] | mask[..., 2])


EXACT = Comparison(differing)
# Under this one, a pipeline agrees with the answer if it is about the nearest so far.
CLOSE = Comparison(differing, tolerance="closeness")
Pipelines = Iterable[Pipeline]
Comparisons = Sequence[Comparison]
# Returns the pipelines that are worth trying under these comparisons.
PipelinesFor = Callable[[Comparisons], Pipelines]


def is_lossless(comparisons: Comparisons) -> bool:
    return all(it.jpeg is None and it is not CLOSE for it in comparisons)


class ProgressMeter:
    """This reports steps of work, whose number is unknown, as a share that rises towards 1."""

    def __init__(self, progress: Progress | None) -> None:
        self._progress, self._left = progress, 1.0

    def step(self, size: float = 1) -> None:
        self._left *= (1 - _SHARE_A_STEP) ** size
        if self._progress:
            self._progress(1 - self._left)

    def for_one_pass(self) -> Progress:
        """Return a progress callback for one pass over the picture."""
        done = 0.0

        def report(share: float) -> None:
            nonlocal done
            self.step((share - done) * _STEPS_A_PASS)
            done = share

        return report


class Search:
    """This compares pipelines with one answer. `may_be_jpeg` means that it came with no file.

    A pipeline is dropped at the first of these that differs from the answer:
    1. the probe, a few tiles from all over the picture;
    2. the patches where earlier pipelines failed, since similar ones mostly fail there too;
    3. the whole picture.
    """

    def __init__(
        self,
        answer: Pixels,
        cache: InputCache,
        loss: Jpeg | Webp | None,
        may_be_jpeg: bool,
        meter: ProgressMeter,
    ) -> None:
        self.answer, self.loss, self.meter = answer, loss, meter
        self._may_be_jpeg = may_be_jpeg and min(answer.shape[:2]) >= TILE
        self.probe, self._pictures = cache.probe, cache.pictures
        self.least_rows = 1
        self.tolerances: list[Comparison] = []
        self._least_gaps: dict[Patch, float] = {}
        self._failed_patches: list[Patch] = []
        self._given: dict[Patch, Pixels] = {}

    @property
    def may_have_noise(self) -> bool:
        return bool(self.loss or self._jpegs)

    @cached_property
    def detail(self) -> Patch:
        return patches.detailed(self.answer)

    def _rounds(self) -> Iterator[list[Comparison]]:
        """Yield the comparisons to try: the exact one first, as it is far cheaper; then JPEGs."""
        if not isinstance(self.loss, Jpeg):
            yield [EXACT]
        if self.loss is None and self.tolerances:
            yield self.tolerances
        if self._jpegs:
            yield [Comparison(differing, jpeg) for jpeg in self._jpegs]

    def first(self, pipelines_for: PipelinesFor) -> Pipeline | None:
        """Return the first pipeline that gives the answer."""
        fits = (self._fit(it, tried) for tried in self._rounds() for it in pipelines_for(tried))
        return next(filter(None, fits), None)

    def mistakes(self, pipelines_for: PipelinesFor) -> list[Pipeline]:
        """Return one pipeline for each mistake that gives the answer."""
        found: dict[str, Pipeline] = {}
        for comparisons in self._rounds():
            for pipeline in pipelines_for(comparisons):
                if pipeline.mistake not in found and (fit := self._fit(pipeline, comparisons)):
                    found[fit.mistake] = fit
            if found:
                break
        return list(found.values())

    def given(self, patch: Patch) -> Pixels:
        if patch not in self._given:
            self._given[patch] = patch.of(self.answer)
        return self._given[patch]

    def nearest(self, pipelines_for: PipelinesFor) -> tuple[float, Pipeline | None]:
        """Return the pipeline whose result is nearest to the answer, after its `closeness.gap`."""
        least, found = np.inf, None
        for pipeline in pipelines_for([CLOSE]):
            gap = closeness.gap(pipeline.make(self.detail), self.given(self.detail))
            if gap < _CLEARLY_NEARER * least:
                least, found = gap, pipeline
        return least, found

    def agrees(self, make: PatchMaker, patch: Patch, comparison: Comparison) -> bool:
        """Return whether `make` gives the answer on this patch."""
        made, given = make(patch), self.given(patch)
        if comparison is CLOSE:
            gap = closeness.gap(made, given)
            self._least_gaps[patch] = min(gap, self._least_gaps.get(patch, gap))
            return gap * _CLEARLY_NEARER**8 <= self._least_gaps[patch]
        if comparison.jpeg is None:
            return not comparison.mismatches(made, given).any()
        if made.max() > 255 or closeness.drift(made, given, TILE) > comparison.jpeg.drift:
            return False
        mismatches = differing(comparison.jpeg.saved(rounded(made)), given)
        return not (mismatches if made.ndim == 2 else mismatches & patch.away_from_seams).any()

    def whole(self, make: PatchMaker) -> Pixels:
        """Return the whole picture that `make` gives, working strip by strip."""
        strips = patches.in_strips(self.answer, self.least_rows)
        return np.concatenate(each(make, strips, self.meter.for_one_pass()))

    def _fit(self, pipeline: Pipeline, comparisons: Comparisons) -> Pipeline | None:
        fits = (pipeline.under(it) for it in comparisons if self._gives_answer(pipeline, it))
        return next(fits, None)

    def _gives_answer(self, pipeline: Pipeline, comparison: Comparison) -> bool:
        if not self.agrees(pipeline.make, self.probe, comparison):
            return False
        if self.probe.is_whole:
            return True
        if not all(self.agrees(pipeline.make, patch, comparison) for patch in self._failed_patches):
            return False
        make = partial(self.whole, pipeline.make)
        made = make() if pipeline.key is None else self._pictures(pipeline.key, make)
        if comparison.jpeg:
            if made.max() > 255:
                return False
            made = comparison.jpeg.saved(rounded(made))
        mismatches = self.whole(lambda at: comparison.mismatches(at.of(made), at.of(self.answer)))
        if mismatches.any():
            row, column = np.unravel_index(mismatches.argmax(), mismatches.shape)
            self._failed_patches.append(patches.around(int(row), int(column), self.answer.shape))
        return not mismatches.any()

    @cached_property
    def _jpegs(self) -> list[Jpeg]:
        if self.answer.dtype != np.uint8 or max(self.answer.shape) > LONGEST_SIDE:
            return []
        if isinstance(self.loss, Jpeg):
            return [self.loss]
        return guessed(self.given(self.probe)) if self._may_be_jpeg else []
