"""A picture's problem, checked under each way in which a program could have opened the input."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from histlab.checking.pictures.color import check_color
from histlab.checking.pictures.exact import check_exact
from histlab.checking.pictures.findings import ACCEPTED, Case, Finding, one_plane
from histlab.checking.pictures.grey import check_grey
from histlab.checking.pictures.groundwork import Groundwork
from histlab.checking.pictures.jpeg import Jpeg
from histlab.checking.pictures.local import check_local
from histlab.checking.pictures.programs import parts
from histlab.checking.pictures.programs.files import UPRIGHT, Original, as_stored, openings, upright
from histlab.checking.pictures.programs.greys import distinct_whole
from histlab.checking.pictures.programs.search import Pace, Search
from histlab.lesson.conventions import TEXTBOOK_WAY, Convention
from histlab.maths.errors import InputError
from histlab.maths.fast.threads import Progress
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Picture, Pixels, requantize
from histlab.maths.windows import Window

_COLOR_TASKS = ("hsv", "rgb")
_KEEP_THE_EDGE = " If your program cuts the edge off, keep it instead, as it was or as zeros."


class Recount(NamedTuple):
    """The histograms that a program starts from, when it makes grey as its `words` say."""

    words: str
    h: Histogram
    target: Histogram | None


@dataclass(frozen=True)
class Problem:
    """It keeps its groundwork, so a second answer is checked sooner than the first."""

    task: str
    original: Original
    target: Histogram | None = None
    reference: Original | None = None
    window: Window = 3
    course: Convention = TEXTBOOK_WAY
    _by_orientation: dict[int, list[Groundwork]] = field(default_factory=dict, init=False)

    def check(
        self, answer: Original, progress: Progress | None = None, is_typed: bool = False
    ) -> Finding:
        """The first finding that accepts the answer, or else the one from the likeliest start."""
        found = []
        for case in self._cases(answer, Pace(progress), is_typed):
            found.append((case.opened.orientation, self._checked(case)))
            if found[-1][1].standing in ACCEPTED:
                break
        orientation, finding = found[-1] if found[-1][1].standing in ACCEPTED else found[0]
        if progress:
            progress(1.0)
        return replace(
            finding,
            answer=upright(finding.answer, orientation),
            expected=upright(finding.expected, orientation),
        )

    def recounts(self) -> Iterator[Recount]:
        """The problem as it is for each program that makes a colour input grey in its own way."""
        start = self._groundworks(UPRIGHT)[0]
        if start.greys.is_from_color:
            for grey in islice(distinct_whole(start.greys.fair(), start.probe), 1, None):
                _, target = next(start.targets.histograms_for(grey))
                yield Recount(grey.words, grey.histogram, target)

    def _groundworks(self, orientation: int) -> list[Groundwork]:
        if orientation not in self._by_orientation:
            self._by_orientation[orientation] = [
                Groundwork(opened, self.target, self.reference)
                for opened in openings(self.original, orientation)
            ]
        return self._by_orientation[orientation]

    def _cases(self, answer: Original, pace: Pace, is_typed: bool) -> Iterator[Case]:
        pixels = as_stored(answer.picture.pixels, answer.orientation)
        if self.task not in _COLOR_TASKS:
            pixels = one_plane(pixels)
        jpeg = Jpeg.of(answer.file) if answer.file else None
        for start in self._starts(pixels, answer.orientation):
            for given in _in_levels(Picture(pixels, answer.picture.levels), start.opened.levels):
                may_be_jpeg = answer.file is None and not is_typed
                search = Search(given, start, jpeg, may_be_jpeg, pace)
                yield Case(start, search, self.course, is_typed)

    def _starts(self, answer: Pixels, orientation: int) -> list[Groundwork]:
        """The ways to open the input that have the answer's size, the most like it first."""
        every = self._groundworks(orientation)
        fitting = [
            start
            for start in every
            if start.opened.pixels.shape[:2] == answer.shape[:2]
            and (self.target is None or self.target.levels == start.opened.levels)
        ]
        if not fitting:
            given, wanted = answer.shape, every[0].opened.pixels.shape
            raise InputError(
                f"The answer has {given[0]:,} × {given[1]:,} pixels (rows × columns) but the input "
                f"has {wanted[0]:,} × {wanted[1]:,}; give the result itself, not a figure or a "
                f"screenshot.{_KEEP_THE_EDGE if self.task == 'local' else ''}"
            )
        if len(fitting) > 1:
            fitting.sort(key=lambda start: -_likeness(start.opened.pixels, answer))
        return fitting

    def _checked(self, case: Case) -> Finding:
        if self.task in _COLOR_TASKS:
            return check_color(case, self.task)
        if self.task == "local":
            return check_local(case, self.window)
        return check_exact(case) if self.task == "exact" else check_grey(case)


def _in_levels(picture: Picture, levels: int) -> Iterator[Pixels]:
    """The answer; but first without the stretch, if it has one, that lets few levels be seen."""
    if picture.levels > levels and picture.pixels.max() > levels:
        cut = requantize(picture.pixels, picture.levels, levels)
        if np.array_equal(requantize(cut, levels, picture.levels), picture.pixels):
            yield cut
    yield picture.pixels


def _likeness(pixels: Pixels, answer: Pixels) -> float:
    """The correlation of their brightness, too roughly to tell near relations apart."""
    probe = parts.scattered(answer.shape)
    one, other = (np.atleast_3d(probe.of(each)).mean(axis=2) for each in (pixels, answer))
    one, other = one - one.mean(), other - other.mean()
    spread = np.sqrt((one**2).sum() * (other**2).sum())
    return round(float((one * other).sum() / spread), 1) if spread else 0
