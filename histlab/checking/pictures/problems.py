"""Check an answer against each decoding of the input that a program may have used."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np

from histlab.checking.pictures.cache import InputCache
from histlab.checking.pictures.color import check_color
from histlab.checking.pictures.exact import check_exact
from histlab.checking.pictures.findings import ACCEPTED, Case, Finding, one_plane
from histlab.checking.pictures.grey import check_grey
from histlab.checking.pictures.jpeg import Jpeg
from histlab.checking.pictures.local import check_local
from histlab.checking.pictures.programs import files, patches
from histlab.checking.pictures.programs.files import UPRIGHT, Original, as_stored, upright
from histlab.checking.pictures.programs.greys import distinct_whole
from histlab.checking.pictures.programs.search import ProgressMeter, Search
from histlab.lesson.conventions import TEXTBOOK_WAY, Convention
from histlab.maths.errors import InputError
from histlab.maths.fast.threads import Progress
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Picture, Pixels, requantize
from histlab.maths.windows import Window

_COLOR_TASKS = ("hsv", "rgb")
_KEEP_THE_EDGE = " If your program cuts the edge off, keep it instead, as it was or as zeros."


@dataclass(frozen=True)
class Problem:
    """A problem is a task on one input. It caches its work, so later answers are quicker."""

    task: str
    original: Original
    target: Histogram | None = None
    reference: Original | None = None
    window: Window = 3
    course: Convention = TEXTBOOK_WAY
    _by_orientation: dict[int, list[InputCache]] = field(default_factory=dict, init=False)

    def check(
        self, answer: Original, progress: Progress | None = None, is_typed: bool = False
    ) -> Finding:
        """Return the first finding that accepts the answer, else that of the likeliest case."""
        found = []
        for case in self._cases(answer, ProgressMeter(progress), is_typed):
            found.append((case.decoded.orientation, self._checked(case)))
            if found[-1][1].standing in ACCEPTED:
                break
        orientation, finding = found[-1] if found[-1][1].standing in ACCEPTED else found[0]
        if progress:
            progress(1.0)
        yours, ours = (upright(it, orientation) for it in (finding.answer, finding.expected))
        return replace(finding, answer=yours, expected=ours)

    def grey_variants(self) -> Iterator[tuple[str, Histogram, Histogram | None]]:
        """Yield the description, histogram and target of each other grey of a colour input."""
        cache = self._caches(UPRIGHT)[0]
        if cache.greys.is_from_color:
            for grey in islice(distinct_whole(cache.greys.fair(), cache.probe), 1, None):
                _, target = next(cache.target_histograms(grey))
                yield grey.words, grey.histogram, target

    def _caches(self, orientation: int) -> list[InputCache]:
        if orientation not in self._by_orientation:
            self._by_orientation[orientation] = [
                InputCache(decoded, self.target, self.reference)
                for decoded in files.decodings(self.original, orientation)
            ]
        return self._by_orientation[orientation]

    def _cases(self, answer: Original, meter: ProgressMeter, is_typed: bool) -> Iterator[Case]:
        pixels = as_stored(answer.picture.pixels, answer.orientation)
        if self.task not in _COLOR_TASKS:
            pixels = one_plane(pixels)
        jpeg = Jpeg.of(answer.file) if answer.file else None
        for cache in self._caches_of_same_size(pixels, answer.orientation):
            for given in _in_levels(Picture(pixels, answer.picture.levels), cache.decoded.levels):
                may_be_jpeg = answer.file is None and not is_typed
                search = Search(given, cache, jpeg, may_be_jpeg, meter)
                yield Case(cache, search, self.course, is_typed)

    def _caches_of_same_size(self, answer: Pixels, orientation: int) -> list[InputCache]:
        """Return the decodings that have the answer's size, the most similar to it first."""
        every = self._caches(orientation)
        fitting = [
            cache
            for cache in every
            if cache.decoded.pixels.shape[:2] == answer.shape[:2]
            and (self.target is None or self.target.levels == cache.decoded.levels)
        ]
        if not fitting:
            given, wanted = answer.shape, every[0].decoded.pixels.shape
            raise InputError(
                f"The answer has {given[0]:,} × {given[1]:,} pixels (rows × columns) but the input "
                f"has {wanted[0]:,} × {wanted[1]:,}; give the result itself, not a figure or a "
                f"screenshot.{_KEEP_THE_EDGE if self.task == 'local' else ''}"
            )
        if len(fitting) > 1:
            fitting.sort(key=lambda cache: -_correlation(cache.decoded.pixels, answer))
        return fitting

    def _checked(self, case: Case) -> Finding:
        if self.task in _COLOR_TASKS:
            return check_color(case, self.task)
        if self.task == "local":
            return check_local(case, self.window)
        return check_exact(case) if self.task == "exact" else check_grey(case)


def _in_levels(picture: Picture, levels: int) -> Iterator[Pixels]:
    """Yield the answer scaled back to L levels, if it was brightened to be seen; then as it is."""
    if picture.levels > levels and picture.pixels.max() > levels:
        cut = requantize(picture.pixels, picture.levels, levels)
        if np.array_equal(requantize(cut, levels, picture.levels), picture.pixels):
            yield cut
    yield picture.pixels


def _correlation(pixels: Pixels, answer: Pixels) -> float:
    """Return the correlation of two pictures' brightness, rounded so that near ties are ties."""
    probe = patches.scattered(answer.shape)
    one, other = (np.atleast_3d(probe.of(each)).mean(axis=2) for each in (pixels, answer))
    one, other = one - one.mean(), other - other.mean()
    spread = np.sqrt((one**2).sum() * (other**2).sum())
    return round(float((one * other).sum() / spread), 1) if spread else 0
