"""Share one job's strips among the processor's cores."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")
Progress = Callable[[float], None]

_CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
# These jobs are bound by memory, so more threads than this gain little.
THREADS = min(_CORES, 4)


def each(
    work: Callable[[Job], Result], parts: Sequence[Job], progress: Progress | None = None
) -> list[Result]:
    """Return `[work(part) for part in parts]`, computed on this thread and a few helper threads.

    Every call has helpers of its own, so a small job never queues behind a large one. `progress`
    hears the share done, always on the calling thread, and may raise to cancel the rest.

    >>> each(abs, [-1, 2, -3])
    [1, 2, 3]
    """
    waiting = deque(enumerate(parts))
    results: dict[int, Result] = {}
    failures: list[BaseException] = []

    def take_parts(report: Progress | None) -> None:
        try:
            while (taken := _next(waiting)) is not None:
                results[taken[0]] = work(taken[1])
                if report and (done := len(results)) < len(parts):
                    report(done / len(parts))
        except BaseException as failure:  # Raised again below, once no helper is still writing.
            waiting.clear()
            failures.append(failure)

    helpers = [
        threading.Thread(target=take_parts, args=(None,))
        for _ in range(min(THREADS, len(parts)) - 1)
    ]
    for helper in helpers:
        helper.start()
    take_parts(progress)
    for helper in helpers:
        helper.join()
    if failures:
        try:
            raise failures[0]
        finally:
            failures.clear()  # Or a reference cycle would keep a cancelled job's arrays alive.
    if progress:
        progress(1.0)
    return [results[index] for index in range(len(parts))]


def reporting(parts: Sequence[Job], progress: Progress | None) -> Iterator[Job]:
    """Yield each part, and then tell `progress` the share that is done."""
    for done, part in enumerate(parts, 1):
        yield part
        if progress:
            progress(done / len(parts))


def _next(waiting: deque[tuple[int, Job]]) -> tuple[int, Job] | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None
