"""Heavy jobs take turns, so that together they need a bounded share of memory and processor.

Two jobs run at once if each fits in half of HISTLAB_HEAVY_MB. Larger ones run one at a time, in a
queue of their own. Lessons and small downloads join neither queue.
"""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from histlab.io import limits
from histlab.lesson.source import WORKING_PIXELS
from histlab.maths.fast.threads import Progress

T = TypeVar("T")

WAITING = -1.0  # What `progress` hears until the job's turn comes.
_AT_ONCE = 2
_BYTES_A_PIXEL = 56  # The peak of the hungriest job, which is checking a colour picture.
_POLL_SECONDS = 0.1
_NAME = "histlab-heavy"
_USUAL, _LARGE = ThreadPoolExecutor(_AT_ONCE, _NAME), ThreadPoolExecutor(1, _NAME)


class Stopped(BaseException):
    """Ends a job that nobody waits for. It is no fault, so `except Exception` must let it pass."""


def in_turn(work: Callable[[Progress], T], progress: Progress | None, pixels: int = 0) -> T:
    """Return `work(report)` once its turn has come. `pixels` is the size of its picture.

    `progress` is called on this thread, several times a second. If it raises, the job leaves the
    queue, or stops at its next report.
    """
    done, is_wanted = WAITING, True

    def report(share: float) -> None:
        nonlocal done
        if not is_wanted:
            raise Stopped
        done = share

    def start() -> T:
        report(0.0)
        return work(report)

    if threading.current_thread().name.startswith(_NAME):  # It is part of a job that has its turn.
        return work(progress or report)
    fits = pixels * _BYTES_A_PIXEL * _AT_ONCE <= limits.heavy_bytes()
    job = (_USUAL if fits else _LARGE).submit(start)
    try:
        while wait([job], _POLL_SECONDS).not_done:
            if progress:
                progress(done)
        return job.result()
    finally:
        is_wanted = False
        job.cancel()


def in_turn_if_large(
    work: Callable[[Progress | None], T], progress: Progress | None, pixels: int
) -> T:
    """Return `work(report)`: at once for a picture of the working size, and otherwise in turn."""
    return in_turn(work, progress, pixels) if pixels > WORKING_PIXELS else work(progress)


def progress_in_words(done: float) -> str:
    """Return what a user is told about a job.

    >>> progress_in_words(0.4), progress_in_words(WAITING)
    ('Working: 40%', 'Waiting for its turn')
    """
    return "Waiting for its turn" if done == WAITING else f"Working: {done:.0%}"
