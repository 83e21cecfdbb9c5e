"""A picture's problem, checked under each way in which a program could have opened the input."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from histlab.maths.errors import InputError
from histlab.maths.fast.threads import Progress
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Picture, Pixels, requantize
from histlab.maths.windows import Window
from histlab.teaching.conventions import TEXTBOOK_WAY, Convention
from histlab.teaching.practice.answers.color import check_color
from histlab.teaching.practice.answers.exact import check_exact
from histlab.teaching.practice.answers.findings import ACCEPTED, Case, Finding, one_plane
from histlab.teaching.practice.answers.grey import check_grey
from histlab.teaching.practice.answers.jpeg import Jpeg
from histlab.teaching.practice.answers.local import check_local
from histlab.teaching.practice.answers.programs import parts
from histlab.teaching.practice.answers.programs.files import (
    Opened,
    Original,
    as_stored,
    openings,
    upright,
)
from histlab.teaching.practice.answers.programs.search import Pace, Search

_COLOR_TASKS = ("hsv", "rgb")
_KEEP_THE_EDGE = " If your program cuts the edge off, keep it instead, as it was or as zeros."


@dataclass(frozen=True)
class Problem:
    task: str
    original: Original
    target: Histogram | None = None
    reference: Original | None = None
    window: Window = 3
    course: Convention = TEXTBOOK_WAY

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

    def _cases(self, answer: Original, pace: Pace, is_typed: bool) -> Iterator[Case]:
        pixels = as_stored(answer.picture.pixels, answer.orientation)
        if self.task not in _COLOR_TASKS:
            pixels = one_plane(pixels)
        jpeg = Jpeg.of(answer.file) if answer.file else None
        for opened in self._openings(pixels, answer.orientation):
            for given in _in_levels(Picture(pixels, answer.picture.levels), opened.levels):
                may_be_jpeg = answer.file is None and not is_typed
                search = Search(given, jpeg, may_be_jpeg, pace)
                yield Case(opened, search, self.course, self.target, self.reference, is_typed)

    def _openings(self, answer: Pixels, orientation: int) -> list[Opened]:
        """Those that have the answer's size, the most like it first."""
        every = list(openings(self.original, orientation))
        fitting = [
            opened
            for opened in every
            if opened.pixels.shape[:2] == answer.shape[:2]
            and (self.target is None or self.target.levels == opened.levels)
        ]
        if not fitting:
            given, wanted = answer.shape, every[0].pixels.shape
            raise InputError(
                f"The answer has {given[0]:,} × {given[1]:,} pixels (rows × columns) but the input "
                f"has {wanted[0]:,} × {wanted[1]:,}; give the result itself, not a figure or a "
                f"screenshot.{_KEEP_THE_EDGE if self.task == 'local' else ''}"
            )
        return sorted(fitting, key=lambda opened: -_likeness(opened.pixels, answer))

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
