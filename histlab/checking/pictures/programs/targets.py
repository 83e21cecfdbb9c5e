"""The targets that a program may have counted from a reference picture."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice

import numpy as np

from histlab.checking.pictures.programs.files import Original, openings
from histlab.checking.pictures.programs.greys import Grey, Greys, Tally
from histlab.maths.histogram import Histogram


class Targets:
    """A program makes its reference grey as it does its input, unless one of them is grey."""

    def __init__(self, target: Histogram | None, reference: Original | None, greys: Greys) -> None:
        self._target, self._reference, self._greys = target, reference, greys

    def histograms_for(self, grey: Grey) -> Iterator[tuple[list[str], Histogram | None]]:
        """Each with the steps that it adds to those of the input's `grey`."""
        for other in self._alike(grey):
            yield [], other.histogram
        yield [], self._target
        if grey is self._greys.ours and not self._greys.is_from_color:
            for other in islice(self._references, 1, None):
                if other.white is None:
                    yield [f"the reference's {other.words}"], other.histogram

    def floats_for(self, grey: Grey) -> Iterator[tuple[Tally, int]]:
        """Each with its white."""
        for other in self._alike(grey):
            yield other.tally(), other.white or 255
        if (target := self._target) is not None:
            weights = target.p.floats() if target.counts is None else target.counts
            used = target.occupied
            yield (used.astype(np.float64), weights[used]), 255
            yield (used * (1 / 255), weights[used]), 1

    def _alike(self, grey: Grey) -> list[Grey]:
        if grey is self._greys.ours:
            return []
        return [other for other in self._references if other.formula == grey.formula]

    @cached_property
    def _references(self) -> list[Grey]:
        reference, levels = self._reference, self._greys.ours.levels
        if reference is None or reference.picture.levels != levels:
            return []
        return list(Greys(next(openings(reference))).fair())
