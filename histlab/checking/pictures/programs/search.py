"""Find the pipeline, among thousands, that gives every pixel of an answer."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import cv2
import numpy as np

from histlab.checking.pictures.cache import InputCache
from histlab.checking.pictures.jpeg import LONGEST_SIDE, Jpeg, guessed
from histlab.checking.pictures.programs import patches
from histlab.checking.pictures.programs.methods import Method
from histlab.checking.pictures.programs.patches import TILE, Patch, PatchMaker
from histlab.lesson.conventions import Options
from histlab.maths.fast.threads import Progress, each
from histlab.maths.pixels import Mask, Pixels

# A search's length is not known in advance. A step adds this share of what is left.
_SHARE_A_STEP = 0.02
_STEPS_A_PASS = 6
_NOISE_MARGIN = 1.25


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


class Comparison(NamedTuple):
    """A picture equals the answer if, once saved as `jpeg`, it has no `mismatches` with it."""

    mismatches: Callable[[Pixels, Pixels], Mask]
    jpeg: Jpeg | None = None
    tolerance: str = ""


class Fit(NamedTuple):
    """A fit is a pipeline that gives the answer, and the comparison under which it does."""

    pipeline: Pipeline
    comparison: Comparison


def differing(one: Pixels, other: Pixels) -> Mask:
    """Mark the pixels that differ in any channel."""
    return in_any_channel(one != other)


def in_any_channel(mask: Mask) -> Mask:
    return mask if mask.ndim == 2 else np.asarray(mask[..., 0] | mask[..., 1] | mask[..., 2])


EXACT = Comparison(differing)
Pipelines = Iterable[Pipeline]
Comparisons = Sequence[Comparison]
# Returns the pipelines that are worth trying under these comparisons.
PipelinesFor = Callable[[Comparisons], Pipelines]


def is_lossless(comparisons: Comparisons) -> bool:
    return all(comparison.jpeg is None for comparison in comparisons)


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
        jpeg: Jpeg | None,
        may_be_jpeg: bool,
        meter: ProgressMeter,
    ) -> None:
        self.answer, self.jpeg, self.meter = answer, jpeg, meter
        self._may_be_jpeg = may_be_jpeg and min(answer.shape[:2]) >= TILE
        self.probe, self._pictures = cache.probe, cache.pictures
        self.least_rows = 1
        # The fair pipeline that a JPEG answer was nearest to on a probe, and how far it was.
        self._nearest: tuple[float, PatchMaker] | None = None
        self._failed_patches: list[Patch] = []
        self._given: dict[Patch, Pixels] = {}

    @property
    def may_have_noise(self) -> bool:
        return bool(self._jpegs)

    def rounds(self) -> Iterator[list[Comparison]]:
        """Yield the comparisons to try: the exact one first, as it is far cheaper; then JPEGs."""
        if self.jpeg is None:
            yield [EXACT]
        if self._jpegs:
            yield [Comparison(differing, jpeg) for jpeg in self._jpegs]

    def fits(
        self, pipelines: Pipelines, comparisons: Comparisons, probe: Patch | None = None
    ) -> Iterator[Fit]:
        probe = probe or self.probe
        for pipeline in pipelines:
            for comparison in comparisons:
                if self._gives_answer(pipeline, comparison, probe):
                    yield Fit(pipeline, comparison)
                    break

    def first(self, pipelines_for: PipelinesFor) -> Fit | None:
        for comparisons in self.rounds():
            for fit in self.fits(pipelines_for(comparisons), comparisons):
                return fit
        return None

    def mistakes(self, pipelines_for: PipelinesFor) -> list[Fit]:
        """Return one fit for each mistake that gives the answer."""
        found: dict[str, Fit] = {}
        nearest_fair = self._nearest
        for comparisons in self.rounds():
            pipelines = (it for it in pipelines_for(comparisons) if it.mistake not in found)
            for fit in self.fits(pipelines, comparisons):
                found[fit.pipeline.mistake] = fit
            if found:
                break
        self._nearest = nearest_fair
        return list(found.values())

    def given(self, patch: Patch) -> Pixels:
        if patch not in self._given:
            self._given[patch] = patch.of(self.answer)
        return self._given[patch]

    def came_near(self) -> bool:
        """Return whether a fair pipeline's result is within JPEG noise of the answer."""
        if self.jpeg is None or self._nearest is None:
            return False
        made = self.whole(self._nearest[1])
        return is_within_noise(made, self.jpeg.saved(made), self.answer)

    def agrees(self, make: PatchMaker, patch: Patch, comparison: Comparison) -> bool:
        """Return whether `make` gives the answer on this patch, and note the nearest JPEG."""
        made, given = make(patch), self.given(patch)
        if comparison.jpeg is None:
            return not comparison.mismatches(made, given).any()
        if made.max() > 255 or _drift(made, given) > comparison.jpeg.drift:
            return False
        saved = comparison.jpeg.saved(made)
        gap = _mean_gap(saved, given)
        if self._nearest is None or gap < self._nearest[0]:
            self._nearest = gap, make
        mismatches = comparison.mismatches(saved, given)
        return not (mismatches if made.ndim == 2 else mismatches & patch.away_from_seams).any()

    def whole(self, make: PatchMaker) -> Pixels:
        """Return the whole picture that `make` gives, working strip by strip."""
        strips = patches.in_strips(self.answer, self.least_rows)
        return np.concatenate(each(make, strips, self.meter.for_one_pass()))

    def _gives_answer(self, pipeline: Pipeline, comparison: Comparison, probe: Patch) -> bool:
        if not self.agrees(pipeline.make, probe, comparison):
            return False
        if probe.is_whole:
            return True
        if not all(self.agrees(pipeline.make, patch, comparison) for patch in self._failed_patches):
            return False
        make = partial(self.whole, pipeline.make)
        made = make() if pipeline.key is None else self._pictures(pipeline.key, make)
        if comparison.jpeg:
            if made.max() > 255:
                return False
            made = comparison.jpeg.saved(made)
        mismatches = self.whole(lambda at: comparison.mismatches(at.of(made), at.of(self.answer)))
        if mismatches.any():
            row, column = np.unravel_index(mismatches.argmax(), mismatches.shape)
            self._failed_patches.append(patches.around(int(row), int(column), self.answer.shape))
        return not mismatches.any()

    @cached_property
    def _jpegs(self) -> list[Jpeg]:
        if self.answer.dtype != np.uint8 or max(self.answer.shape) > LONGEST_SIDE:
            return []
        if self.jpeg:
            return [self.jpeg]
        return guessed(self.given(self.probe)) if self._may_be_jpeg else []


def is_within_noise(made: Pixels, saved: Pixels, given: Pixels, allowed: float = 0) -> bool:
    """Return whether `given` is, on average, about as near to `made` as its JPEG, `saved`, is."""
    return _mean_gap(given, made) <= _NOISE_MARGIN * _mean_gap(saved, made) + 0.5 + allowed


def _mean_gap(one: Pixels, other: Pixels) -> float:
    return float(np.abs(one - other.astype(np.int16)).mean())


def _drift(made: Pixels, given: Pixels) -> float:
    """Return the average difference between the means of two pictures' tiles."""
    size = max(1, given.shape[1] // TILE), max(1, given.shape[0] // TILE)
    excess = made.astype(np.float32) - given
    return float(np.abs(cv2.resize(excess, size, interpolation=cv2.INTER_AREA)).mean())
