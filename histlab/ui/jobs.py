"""A download that is being made, in a thread of its own so that the lesson still answers."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from histlab.lesson.heavy import Stopped
from histlab.maths.fast.threads import Progress

# A tab asks for its downloads twice a second, but a crowded server may be slow to hear it.
PATIENCE_SECONDS = 45


@dataclass
class _Watch:
    """A job's progress. A cached page may hold it, so it must not lead to the file's bytes."""

    done: float = 0
    wanted_until: float = 0

    def __call__(self, done: float) -> None:
        if time.monotonic() > self.wanted_until:
            raise Stopped
        self.done = done


class DownloadJob:
    """Makes a file's name and bytes, for as long as the tab keeps asking for them."""

    def __init__(self, make: Callable[[Progress], tuple[str, bytes]]) -> None:
        self.watch = _Watch()
        self.keep_going()
        thread = ThreadPoolExecutor(1)
        self.future = thread.submit(make, self.watch)
        thread.shutdown(wait=False)

    def keep_going(self) -> None:
        self.watch.wanted_until = time.monotonic() + PATIENCE_SECONDS

    def stop(self) -> None:
        self.watch.wanted_until = 0

    @property
    def was_stopped(self) -> bool:
        return self.future.done() and isinstance(self.future.exception(), Stopped)
