"""Find the way, among thousands, that gives every pixel of an answer."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import cv2
import numpy as np

from histlab.checking.pictures.groundwork import Groundwork
from histlab.checking.pictures.jpeg import LONGEST_SIDE, Jpeg, guessed
from histlab.checking.pictures.programs import parts
from histlab.checking.pictures.programs.parts import TILE, Maker, Part
from histlab.lesson.conventions import Options
from histlab.maths.fast.threads import Progress, each
from histlab.maths.pixels import Mask, Pixels

# A search ends at its first fit, so its length is not known. Each step takes this much of the rest.
_SHARE_A_STEP = 0.02
_STEPS_A_PASS = 6
_NOISE_MARGIN = 1.25


@dataclass(frozen=True)
class Way:
    """How a picture may have been made. All its words are clauses.

    `method` is what a course that works so does, and `conventions` are the options that say the
    same. `steps` leave the convention as it is: the grey, the saving. `slip` makes it wrong.
    A picture that is slow to make, and the same for every answer, has a `key` to keep it under.
    """

    make: Maker
    method: str = ""
    conventions: Sequence[Options] = ()
    steps: Sequence[str] = ()
    slip: str = ""
    tolerance: str = ""
    key: Hashable = None


class Likeness(NamedTuple):
    """When a picture counts as the answer: after saving as `jpeg`, it has no `misses`."""

    misses: Callable[[Pixels, Pixels], Mask]
    jpeg: Jpeg | None = None
    tolerance: str = ""


class Fit(NamedTuple):
    way: Way
    likeness: Likeness


def differing(one: Pixels, other: Pixels) -> Mask:
    """Which pixels differ, in any channel."""
    return in_any_channel(one != other)


def in_any_channel(mask: Mask) -> Mask:
    return mask if mask.ndim == 2 else np.asarray(mask[..., 0] | mask[..., 1] | mask[..., 2])


EXACT = Likeness(differing)
# The ways that are worth comparing with the answer under these likenesses.
WaysFor = Callable[[Sequence[Likeness]], Iterable[Way]]


def is_lossless(likenesses: Sequence[Likeness]) -> bool:
    return all(likeness.jpeg is None for likeness in likenesses)


class Pace:
    """Turns steps of work into a share that rises towards 1."""

    def __init__(self, progress: Progress | None) -> None:
        self._progress, self._left = progress, 1.0

    def step(self, size: float = 1) -> None:
        self._left *= (1 - _SHARE_A_STEP) ** size
        if self._progress:
            self._progress(1 - self._left)

    def of_a_pass(self) -> Progress:
        """For one pass over the picture, which reports its own share."""
        done = 0.0

        def report(share: float) -> None:
            nonlocal done
            self.step((share - done) * _STEPS_A_PASS)
            done = share

        return report


class Search:
    """`may_be_jpeg` is for an answer that came without its file."""

    def __init__(
        self,
        answer: Pixels,
        groundwork: Groundwork,
        jpeg: Jpeg | None,
        may_be_jpeg: bool,
        pace: Pace,
    ) -> None:
        self.answer, self.jpeg, self.pace = answer, jpeg, pace
        self._may_be_jpeg = may_be_jpeg and min(answer.shape[:2]) >= TILE
        self.probe, self._pictures = groundwork.probe, groundwork.pictures
        self.least_rows = 1
        # The fair way that a JPEG answer was nearest to on a probe, and how far it was.
        self._nearest: tuple[float, Maker] | None = None
        # Where ways failed that passed every probe. Their near relations mostly fail there too.
        self._traps: list[Part] = []
        self._given: dict[Part, Pixels] = {}

    @property
    def may_have_noise(self) -> bool:
        return bool(self._jpegs)

    def rounds(self) -> Iterator[list[Likeness]]:
        """Without loss first, since that rules ways out far more cheaply."""
        if self.jpeg is None:
            yield [EXACT]
        if self._jpegs:
            yield [Likeness(differing, jpeg) for jpeg in self._jpegs]

    def fits(
        self, ways: Iterable[Way], likenesses: Sequence[Likeness], probe: Part | None = None
    ) -> Iterator[Fit]:
        probe = probe or self.probe
        for way in ways:
            for likeness in likenesses:
                if self.agrees(way.make, probe, likeness) and self._gives_all(way, likeness, probe):
                    yield Fit(way, likeness)
                    break

    def first(self, ways_for: WaysFor) -> Fit | None:
        for likenesses in self.rounds():
            for fit in self.fits(ways_for(likenesses), likenesses):
                return fit
        return None

    def slips(self, ways_for: WaysFor) -> list[Fit]:
        """One fit for each slip that gives the answer."""
        found: dict[str, Fit] = {}
        nearest_fair = self._nearest
        for likenesses in self.rounds():
            ways = (way for way in ways_for(likenesses) if way.slip not in found)
            for fit in self.fits(ways, likenesses):
                found[fit.way.slip] = fit
            if found:
                break
        self._nearest = nearest_fair
        return list(found.values())

    def given(self, part: Part) -> Pixels:
        if part not in self._given:
            self._given[part] = part.of(self.answer)
        return self._given[part]

    def came_near(self) -> bool:
        """Whether a fair way was no further from the answer's JPEG than its noise would put it."""
        if self.jpeg is None or self._nearest is None:
            return False
        made = self.whole(self._nearest[1])
        return is_within_noise(made, self.jpeg.saved(made), self.answer)

    def agrees(self, make: Maker, part: Part, likeness: Likeness) -> bool:
        made, given = make(part), self.given(part)
        if likeness.jpeg is None:
            return not likeness.misses(made, given).any()
        if made.max() > 255 or _drift(made, given) > likeness.jpeg.drift:
            return False
        saved = likeness.jpeg.saved(made)
        gap = _mean_gap(saved, given)
        if self._nearest is None or gap < self._nearest[0]:
            self._nearest = gap, make
        misses = likeness.misses(saved, given)
        return not (misses if made.ndim == 2 else misses & part.away_from_seams).any()

    def whole(self, make: Maker) -> Pixels:
        strips = parts.in_strips(self.answer, self.least_rows)
        return np.concatenate(each(make, strips, self.pace.of_a_pass()))

    def _gives_all(self, way: Way, likeness: Likeness, probe: Part) -> bool:
        if probe.is_whole:
            return True
        if not all(self.agrees(way.make, trap, likeness) for trap in self._traps):
            return False
        make = partial(self.whole, way.make)
        made = make() if way.key is None else self._pictures(way.key, make)
        if likeness.jpeg:
            if made.max() > 255:
                return False
            made = likeness.jpeg.saved(made)
        misses = self.whole(lambda part: likeness.misses(part.of(made), part.of(self.answer)))
        if misses.any():
            row, column = np.unravel_index(misses.argmax(), misses.shape)
            self._traps.append(parts.around(int(row), int(column), self.answer.shape))
        return not misses.any()

    @cached_property
    def _jpegs(self) -> list[Jpeg]:
        if self.answer.dtype != np.uint8 or max(self.answer.shape) > LONGEST_SIDE:
            return []
        if self.jpeg:
            return [self.jpeg]
        return guessed(self.given(self.probe)) if self._may_be_jpeg else []


def is_within_noise(made: Pixels, saved: Pixels, given: Pixels, allowed: float = 0) -> bool:
    """Whether `given` is, on average, about as near to `made` as its JPEG, `saved`, is."""
    return _mean_gap(given, made) <= _NOISE_MARGIN * _mean_gap(saved, made) + 0.5 + allowed


def _mean_gap(one: Pixels, other: Pixels) -> float:
    return float(np.abs(one - other.astype(np.int16)).mean())


def _drift(made: Pixels, given: Pixels) -> float:
    """How far apart the means of their tiles are."""
    size = max(1, given.shape[1] // TILE), max(1, given.shape[0] // TILE)
    excess = made.astype(np.float32) - given
    return float(np.abs(cv2.resize(excess, size, interpolation=cv2.INTER_AREA)).mean())
