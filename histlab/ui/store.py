"""Each tab's uploads and what was worked out from them: in memory, bounded in bytes and time."""

import ctypes
import gc
import secrets
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from histlab.io import limits
from histlab.lesson.cache import Cache, size_of
from histlab.lesson.page import File
from histlab.ui.jobs import DownloadJob

IDLE_SECONDS = 120
_TIDY_SECONDS = 5


@dataclass
class Workspace:
    """One tab's uploaded files by their ids, its cache, and the downloads being made for it."""

    files: dict[str, File] = field(default_factory=dict)
    cache: Cache = field(default_factory=Cache)
    downloads: dict[str, DownloadJob] = field(default_factory=dict)
    seen: float = 0
    random: str = field(default_factory=secrets.token_hex)  # For `Inputs.random`.

    def keep_files(self, ids: set[str]) -> None:
        """Let go of every other file. With the last one go its pixels too."""
        had_files = bool(self.files)
        self.files = {file_id: file for file_id, file in self.files.items() if file_id in ids}
        if had_files and not self.files:
            self.release()

    def release(self) -> None:
        """Free the cache's memory. No result changes, as all of it can be made again."""
        self.cache.entries.clear()


class Store:
    """Holds each tab's workspace under a random key that only the tab knows."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._workspaces: dict[str, Workspace] = {}
        self._clock, self._lock = clock, threading.Lock()

    def workspace(self, key: str) -> Workspace:
        with self._lock:
            workspace = self._workspaces.setdefault(key, Workspace())
            workspace.seen = self._clock()
        return workspace

    def tidy(self) -> int:
        """Apply the limits, to those idle longest first, and return the bytes that it let go."""
        with self._lock:
            tabs, now = sorted(self._workspaces.items(), key=lambda it: it[1].seen), self._clock()
            cached = {key: size_of([*tab.cache.entries.values()]) for key, tab in tabs}
            files = {
                key: sum(len(file.data) for file in [*tab.files.values()]) for key, tab in tabs
            }
            held = before = sum(cached.values()) + sum(files.values())
            most_bytes, most_seconds = limits.store_bytes(), limits.store_seconds()
            # A cache only takes time to fill again, so every one goes before anyone's file does.
            for key, tab in tabs:
                if held > most_bytes or now - tab.seen > min(IDLE_SECONDS, most_seconds):
                    tab.release()
                    held -= cached[key]
                if now - tab.seen > IDLE_SECONDS:
                    tab.downloads = {}
            for key, tab in tabs:
                if held > most_bytes or now - tab.seen > most_seconds:
                    del self._workspaces[key]
                    held -= files[key]
        return before - held

    def tidy_forever(self) -> None:
        while True:
            time.sleep(_TIDY_SECONDS)
            if self.tidy() > limits.MB:
                gc.collect()
            # glibc keeps freed pages, such as a decoder's buffers, for itself unless asked.
            if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "malloc_trim"):
                libc.malloc_trim(0)


STORE = Store()
