"""What follows from a problem alone, and so is worked out once for any number of answers."""

from collections.abc import Callable, Hashable, MutableMapping
from functools import cached_property
from typing import TypeVar, cast

from cachetools import LRUCache

from histlab.checking.pictures.programs.files import Opened, Original
from histlab.checking.pictures.programs.greys import Greys
from histlab.checking.pictures.programs.parts import scattered
from histlab.checking.pictures.programs.targets import Targets
from histlab.lesson.cache import Memo
from histlab.maths.histogram import Histogram

T = TypeVar("T")

_MOST_RECENT = 32


class Groundwork:
    """For one way to open the input. `reference` is the picture that the target came from."""

    def __init__(
        self, opened: Opened, target: Histogram | None = None, reference: Original | None = None
    ) -> None:
        self.opened, self.target, self._reference = opened, target, reference
        self.probe = scattered(opened.pixels.shape[:2])
        self.pictures = Memo()
        self._kept: dict[Hashable, object] = {}
        self._recent: LRUCache[Hashable, object] = LRUCache(_MOST_RECENT)

    @cached_property
    def greys(self) -> Greys:
        return Greys(self.opened)

    @cached_property
    def targets(self) -> Targets:
        return Targets(self.target, self._reference, self.greys)

    def once(self, name: Hashable, make: Callable[[], T]) -> T:
        """`make()`, which must not depend on any answer."""
        return _found_or_made(self._kept, name, make)

    def recent(self, key: Hashable, make: Callable[[], T]) -> T:
        """`make()`, for a `key` that comes from an answer. Only the latest few are kept."""
        return _found_or_made(self._recent, key, make)


def _found_or_made(
    kept: MutableMapping[Hashable, object], key: Hashable, make: Callable[[], T]
) -> T:
    if key not in kept:
        kept[key] = make()
    return cast(T, kept[key])
