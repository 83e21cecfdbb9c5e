"""Cache what depends only on the problem, so that a class's answers can share it."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TypeVar, cast

import numpy as np
from cachetools import LRUCache

from histlab.checking.pictures.programs.files import DecodedInput, Original, decodings
from histlab.checking.pictures.programs.greys import Grey, Greys, ValueCounts
from histlab.checking.pictures.programs.patches import scattered
from histlab.lesson.cache import Memo
from histlab.maths.color import channel_histograms
from histlab.maths.histogram import Histogram

T = TypeVar("T")

_MOST_RECENT = 32


class InputCache:
    """This caches work on one decoded input. `reference` is the target's picture, if any."""

    def __init__(
        self,
        decoded: DecodedInput,
        target: Histogram | None = None,
        reference: Original | None = None,
    ) -> None:
        self.decoded, self.target, self._reference = decoded, target, reference
        self.probe = scattered(decoded.pixels.shape[:2])
        self.pictures = Memo()
        self._cached: dict[Hashable, object] = {}
        self._recent: LRUCache[Hashable, object] = LRUCache(_MOST_RECENT)

    @cached_property
    def greys(self) -> Greys:
        return Greys(self.decoded)

    @property
    def is_lossy(self) -> bool:
        """Return whether a program may have read other pixels from the input or the reference."""
        return any(it and it.is_lossy for it in (self.decoded.original, self._reference))

    @cached_property
    def channel_targets(self) -> Sequence[Histogram | None]:
        """Return the targets of R, G and B: a colour reference's own, or else the one target."""
        picture = self._reference.picture if self._reference else None
        if picture is None or picture.levels != self.decoded.levels:
            return [self.target] * 3
        return channel_histograms(picture.pixels, "rgb", picture.levels)

    def get(self, key: Hashable, make: Callable[[], T], from_answer: bool = False) -> T:
        """Return `make()`, cached under `key`. Only the latest keys `from_answer` are kept."""
        cache = self._recent if from_answer else self._cached
        if key not in cache:
            cache[key] = make()
        return cast(T, cache[key])

    def target_histograms(self, grey: Grey) -> Iterator[tuple[list[str], Histogram | None]]:
        """Yield each target that may go with this grey, and the extra steps that describe it.

        A program makes its reference grey as it does its input, unless one of them is grey already.
        """
        for other in self._same_formula(grey):
            yield [], other.histogram
        yield [], self.target
        if grey is self.greys.ours and not self.greys.is_from_color:
            for other in islice(self._references, 1, None):
                if other.float_max is None:
                    yield [f"the reference's {other.words}"], other.histogram

    def target_floats(self, grey: Grey) -> Iterator[tuple[ValueCounts, int]]:
        """Yield each target that may go with this grey of floats, and its `float_max`."""
        for other in self._same_formula(grey):
            yield other.value_counts(), other.float_max or 255
        if (target := self.target) is not None:
            weights = target.p.floats() if target.counts is None else target.counts
            used = target.occupied
            yield (used.astype(np.float64), weights[used]), 255
            yield (used * (1 / 255), weights[used]), 1

    def _same_formula(self, grey: Grey) -> list[Grey]:
        if grey is self.greys.ours:
            return []
        return [other for other in self._references if other.formula == grey.formula]

    @cached_property
    def _references(self) -> list[Grey]:
        reference, levels = self._reference, self.greys.ours.levels
        if reference is None or reference.picture.levels != levels:
            return []
        return list(Greys(next(decodings(reference))).fair())
