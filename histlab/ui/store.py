"""Each tab's uploads and what was worked out from them: in memory, bounded in bytes and time."""

import ctypes
import gc
import sys
import threading
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

from histlab.io import limits
from histlab.lesson.cache import size_of

T = TypeVar("T")

IDLE_SECONDS = 120
_TIDY_SECONDS = 5


@dataclass(frozen=True, eq=False)
class File:
    name: str
    data: bytes


@dataclass
class Desk:
    """One tab's things. All of `work` can be made again from `files` and the tab's settings."""

    files: dict[str, File] = field(default_factory=dict)
    work: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)
    seen: float = 0

    def keep(self, name: str, key: Hashable, make: Callable[[], T]) -> T:
        """`make()`, made again only when `key` changes. The old one stays if that fails."""
        found = self.work.get(name)
        if found is None or found[0] != key:
            found = self.work[name] = key, make()
        return cast(T, found[1])

    def kept(self, name: str) -> Any:
        return self.work.get(name, (None, None))[1]


class Store:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._desks: dict[str, Desk] = {}
        self._clock, self._lock = clock, threading.Lock()

    def desk(self, tab: str) -> Desk:
        with self._lock:
            desk = self._desks.setdefault(tab, Desk())
            desk.seen = self._clock()
        return desk

    def tidy(self) -> int:
        """Apply the limits, to those idle longest first. Returns the bytes that it let go."""
        with self._lock:
            desks, now = sorted(self._desks.items(), key=lambda it: it[1].seen), self._clock()
            work = {tab: size_of([made for _, made in [*d.work.values()]]) for tab, d in desks}
            files = {tab: sum(len(file.data) for file in [*d.files.values()]) for tab, d in desks}
            held = before = sum(work.values()) + sum(files.values())
            most_bytes, most_seconds = limits.store_bytes(), limits.store_seconds()
            # Work only takes time to make again, so all of it goes before anyone's file does.
            for tab, desk in desks:
                if held > most_bytes or now - desk.seen > min(IDLE_SECONDS, most_seconds):
                    desk.work.clear()
                    held -= work[tab]
            for tab, desk in desks:
                if held > most_bytes or now - desk.seen > most_seconds:
                    del self._desks[tab]
                    held -= files[tab]
        return before - held

    def tidy_for_good(self) -> None:
        while True:
            time.sleep(_TIDY_SECONDS)
            if self.tidy() > limits.MB:
                gc.collect()
                # glibc keeps freed pages for itself unless asked.
                if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "malloc_trim"):
                    libc.malloc_trim(0)


STORE = Store()
