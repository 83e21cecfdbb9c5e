"""A class on one real server, over loopback: `python -m benchmarks.classroom`.

A wait runs from sending an action to receiving the end of the redrawn page. It leaves out the
browser's drawing, which `benchmarks.redraw` measures.
"""

import argparse
import asyncio
import itertools
import math
import sys
import time
from collections.abc import Awaitable, Iterator, Sequence
from contextlib import AsyncExitStack, contextmanager, suppress
from dataclasses import dataclass, field

from websockets.exceptions import WebSocketException

from benchmarks.server import APP, Server, running
from benchmarks.student import Student, jpeg
from benchmarks.wire import PageError, Tab
from histlab.io import links

PAUSE = 10  # Seconds for each action of a student in a class.
PAUSE_ALONE = 1  # Shorter, to give a percentile enough actions; they still never overlap.
ARRIVAL = 0.5  # Seconds between one student's upload and the next's.
# Streamlit keeps a closed tab for two minutes in case it comes back. This only saves that wait.
GRACE = 5
AFTER_LEAVING = 30


@dataclass
class Results:
    """Times are in seconds, and memory is the server's resident megabytes."""

    name: str
    students: int
    waits: list[float] = field(default_factory=list)
    uploads: list[float] = field(default_factory=list)
    errors: int = 0
    mixed_up: int = 0
    cores: float = 0
    memory: dict[str, float] = field(default_factory=dict)
    large_jobs: list[float] = field(default_factory=list)
    progress_updates: int = 0

    @contextmanager
    def counting_errors(self) -> Iterator[None]:
        try:
            yield
        except (PageError, WebSocketException, OSError) as error:
            self.errors += 1
            print(f"{self.name}: {error!r}", file=sys.stderr)


async def timed(action: Awaitable[None]) -> float:
    start = time.perf_counter()
    await action
    return time.perf_counter() - start


async def hold_class(
    server: Server, students: Sequence[Student], seconds: int, results: Results, large: bytes
) -> None:
    """Everyone uploads, works for `seconds`, downloads and leaves."""
    present: list[Student] = []

    async def arrive(student: Student, delay: float) -> None:
        await asyncio.sleep(delay)
        with results.counting_errors():
            await tabs.enter_async_context(student.sit_down(server.port))
            results.uploads.append(await timed(student.upload()))
            results.mixed_up += not student.sees_own_result()
            present.append(student)

    async def work(student: Student) -> None:
        pause = PAUSE if len(students) > 1 else PAUSE_ALONE
        for turn in range(0, seconds, pause):
            # At any moment of each turn, so that actions collide as they do in a room.
            await asyncio.sleep(start + turn + pause * student.chance.random() - time.monotonic())
            with results.counting_errors():
                results.waits.append(await timed(student.act()))
                results.mixed_up += not student.sees_own_result()

    async with AsyncExitStack() as tabs:
        await asyncio.gather(*(arrive(each, k * ARRIVAL) for k, each in enumerate(students)))
        start, used = time.monotonic(), server.cpu_seconds()
        jobs = [run_large_jobs(server, large, start + seconds, results)] if large else []
        await asyncio.gather(*map(work, present), *jobs)
        results.cores = (server.cpu_seconds() - used) / (time.monotonic() - start)
        for student in present:
            with results.counting_errors():
                results.mixed_up += not await student.downloads_own_result()
        results.memory["class"] = server.megabytes()


async def run_large_jobs(server: Server, file: bytes, until: float, results: Results) -> None:
    """Upload 120 MP, and keep equalizing it locally at full size for as long as the others work."""
    query = links.pack({"source": "upload", "full_size": True, "window": 31})
    with results.counting_errors():
        async with Tab(server.port, "Local", query) as tab:
            job = tab.upload("large.jpg", file)
            for window in itertools.cycle(range(33, 100, 2)):
                results.large_jobs.append(await timed(job))
                results.progress_updates = tab.progress_updates
                if time.monotonic() > until:
                    break
                job = tab.change("slider", "Window size", double_array_value={"data": [window]})


async def warm_up(server: Server, student: Student) -> None:
    """Imports and compiling happen once in a server's life, so they are kept out of the figures."""
    async with student.sit_down(server.port):
        await student.upload()
        for _ in range(10):
            await student.act()
    for _ in range(120):
        used = server.cpu_seconds()
        await asyncio.sleep(1)
        if server.cpu_seconds() - used < 0.05:
            break


async def measure(
    name: str, students: Sequence[Student], seconds: int, large: bytes = b""
) -> Results:
    """Each class gets a new server, so that it inherits no memory from the one before."""
    results = Results(name, len(students))

    async def watch_memory() -> None:
        while True:
            results.memory["peak"] = max(results.memory.get("peak", 0), server.megabytes())
            await asyncio.sleep(0.1)

    with running([*APP, f"--server.disconnectedSessionTTL={GRACE}"]) as server:
        await warm_up(server, students[0])
        results.memory["before"] = server.megabytes()
        watcher = asyncio.create_task(watch_memory())
        await hold_class(server, students, seconds, results, large)
        await asyncio.sleep(AFTER_LEAVING)
        results.memory["after"] = server.megabytes()
        watcher.cancel()
        with suppress(asyncio.CancelledError):
            await watcher
    return results


def percentile(values: Sequence[float], share: float) -> float:
    """The least value that `share` of them do not exceed."""
    return sorted(values)[math.ceil(share * len(values)) - 1] if values else math.nan


def print_tables(classes: Sequence[Results]) -> None:
    alone = percentile(classes[0].waits, 0.95)
    print(
        "| Class | Actions | Median | 95th percentile | Against one alone | Longest "
        "| Upload, 95th | Cores busy | Errors | Mixed up |"
    )
    print("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|")
    for each in classes:
        median, high, longest = (percentile(each.waits, share) for share in (0.5, 0.95, 1))
        print(
            f"| {each.name} | {len(each.waits)} | {1000 * median:.0f} ms | {1000 * high:.0f} ms "
            f"| {high / alone:.1f}× | {1000 * longest:.0f} ms "
            f"| {percentile(each.uploads, 0.95):.1f} s | {each.cores:.2f} "
            f"| {each.errors} | {each.mixed_up} |"
        )
    print("\n| Server's memory | Before | With the class | A student | Peak | After they leave |")
    print("|---|--:|--:|--:|--:|--:|")
    for each in classes[1:]:
        before, during, peak, after = (each.memory[k] for k in ("before", "class", "peak", "after"))
        a_student = "" if each.large_jobs else f"{(during - before) / each.students:.0f} MB"
        print(
            f"| {each.name} | {before:,.0f} MB | {during:,.0f} MB | {a_student} "
            f"| {peak:,.0f} MB | {after:,.0f} MB |"
        )
    if jobs := classes[-1].large_jobs:
        times = ", ".join(f"{job:.1f} s" for job in jobs)
        print(
            f"\nLocal equalization of 120 MP took {times} (the first with its upload), "
            f"and sent {classes[-1].progress_updates} progress updates."
        )


def main(sizes: Sequence[int] = (40, 100), seconds: int = 60) -> None:
    """Print Markdown tables, and fail if there was any error or mixed-up result."""
    students = [Student(number) for number in range(max(sizes))]
    plans = [("One student alone", 1, b""), *((f"{n} students", n, b"") for n in sizes)]
    plans.append((f"{sizes[0]} students beside a 120 MP job", sizes[0], jpeg(0, 12_000, 10_000)))
    classes = [asyncio.run(measure(name, students[:n], seconds, large)) for name, n, large in plans]
    print_tables(classes)
    if any(each.errors or each.mixed_up for each in classes):
        raise SystemExit("Some students met an error, or got a result that was not theirs.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, nargs="+", default=[40, 100], help="class sizes")
    parser.add_argument("--seconds", type=int, default=60, help="how long each class works")
    arguments = parser.parse_args()
    main(arguments.students, arguments.seconds)
