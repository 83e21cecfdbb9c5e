"""A class on one real server, over loopback: `python -m benchmarks.classroom`.

A wait runs from sending a choice, or a frame of a drag, to receiving the end of its answer. It
leaves out the browser's drawing, which `benchmarks.redraw` measures.
"""

import argparse
import asyncio
import itertools
import math
import os
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import AsyncExitStack, contextmanager, suppress
from dataclasses import dataclass, field

from websockets.exceptions import WebSocketException

from benchmarks.lessons import PLANS
from benchmarks.server import Server, running
from benchmarks.student import Student, jpeg, timed
from benchmarks.wire import PageError, Tab
from histlab.io import links
from histlab.lesson.pickers.uploads import FILE_KEY
from histlab.ui.store import IDLE_SECONDS

PAUSE = 10  # Seconds for each action of a student in a class.
DRAG_EVERY = 5
ACTIONS_ALONE = 25
ARRIVAL = 0.5  # Seconds between one student's upload and the next's.
# Room for every student at work, so that the figures are not those of a server short of memory.
STORE = {"HISTLAB_STORE_MB": "16000"}


@dataclass
class Results:
    """Times are in seconds, and memory is the server's resident megabytes."""

    name: str
    students: int
    choices: list[float] = field(default_factory=list)
    frames: list[float] = field(default_factory=list)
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


async def act(student: Student, turn: int, results: Results) -> None:
    with results.counting_errors():
        if turn % DRAG_EVERY:
            results.choices.extend(await student.choose())
        else:
            results.frames.extend(await student.drag())
        results.mixed_up += not student.sees_own_result()


async def work_alone(server: Server, students: Sequence[Student], results: Results) -> None:
    """Each has the server to themselves, in turn."""
    for student in students:
        async with student.sit_down(server.port):
            results.uploads.append(await timed(student.upload()))
            for turn in range(ACTIONS_ALONE):
                await act(student, turn, results)
                await asyncio.sleep(0.1)


async def hold_class(
    server: Server, students: Sequence[Student], seconds: int, results: Results, large: bytes
) -> None:
    """Everyone uploads, works for `seconds`, downloads, and then sits idle."""
    present: list[Student] = []

    async def arrive(student: Student, delay: float) -> None:
        await asyncio.sleep(delay)
        with results.counting_errors():
            await tabs.enter_async_context(student.sit_down(server.port))
            results.uploads.append(await timed(student.upload()))
            results.mixed_up += not student.sees_own_result()
            present.append(student)

    async def work(student: Student) -> None:
        first = student.chance.randrange(DRAG_EVERY)
        for turn in range(seconds // PAUSE):
            # At any moment of each turn, so that actions collide as they do in a room.
            await asyncio.sleep(start + PAUSE * (turn + student.chance.random()) - time.monotonic())
            await act(student, first + turn, results)

    async with AsyncExitStack() as tabs:
        await asyncio.gather(*(arrive(each, k * ARRIVAL) for k, each in enumerate(students)))
        start, used = time.monotonic(), server.cpu_seconds()
        jobs = [run_large_jobs(server, large, start + seconds, results)] if large else []
        await asyncio.gather(*map(work, present), *jobs)
        results.cores = (server.cpu_seconds() - used) / (time.monotonic() - start)
        results.memory["at work"] = server.megabytes()
        for student in present:
            with results.counting_errors():
                results.mixed_up += not await student.downloads_own_result()
        if not large:
            await asyncio.sleep(IDLE_SECONDS + 10)
            results.memory["idle"] = server.megabytes()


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
                job = tab.change({"window": window})


async def warm_up(server: Server, students: Sequence[Student]) -> None:
    """Imports and compiling happen once in a server's life, so they are kept out of the figures."""
    for student in students:
        async with student.sit_down(server.port):
            await student.upload()
            await student.drag()
            await student.choose()
            await student.tab.change({FILE_KEY + "upload": None})  # Remove my photo.
    for _ in range(120):
        used = server.cpu_seconds()
        await asyncio.sleep(1)
        if server.cpu_seconds() - used < 0.05:
            break


async def measure(
    name: str, students: Sequence[Student], seconds: int, large: bytes = b""
) -> Results:
    """Each class gets a new server, so that it inherits no memory. With no `seconds`, no class."""
    results = Results(name, len(students))

    async def watch_memory() -> None:
        while True:
            results.memory["peak"] = max(results.memory.get("peak", 0), server.megabytes())
            await asyncio.sleep(0.1)

    with running(environment=os.environ | STORE) as server:
        await warm_up(server, students[: len(PLANS)])
        results.memory["before"] = server.megabytes()
        watcher = asyncio.create_task(watch_memory())
        if seconds:
            await hold_class(server, students, seconds, results, large)
        else:
            await work_alone(server, students, results)
        watcher.cancel()
        with suppress(asyncio.CancelledError):
            await watcher
    return results


def percentile(values: Sequence[float], share: float) -> float:
    """The least value that `share` of them do not exceed."""
    return sorted(values)[math.ceil(share * len(values)) - 1] if values else math.nan


def print_tables(classes: Sequence[Results]) -> None:
    print(
        "| Class | Choices | Frames | Median | 95th percentile | Against one alone | Choices only "
        "| Frames only | Longest | Upload, 95th | Cores busy | Errors | Mixed up |"
    )
    print("|---" + "|--:" * 12 + "|")
    highs = [
        [
            percentile(waits, 0.95)
            for waits in (each.choices + each.frames, each.choices, each.frames)
        ]
        for each in classes
    ]
    for each, high in zip(classes, highs, strict=True):
        median, longest = (percentile(each.choices + each.frames, share) for share in (0.5, 1))
        cores = f"{each.cores:.2f}" if each.cores else ""
        ratios = (f"{ours / alone:.1f}×" for ours, alone in zip(high, highs[0], strict=True))
        print(
            f"| {each.name} | {len(each.choices)} | {len(each.frames)} | {1000 * median:.0f} ms "
            f"| {1000 * high[0]:.0f} ms | {' | '.join(ratios)} | {1000 * longest:.0f} ms "
            f"| {percentile(each.uploads, 0.95):.1f} s | {cores} "
            f"| {each.errors} | {each.mixed_up} |"
        )
    print("\n| Server's memory | Before | At work | A student | Peak | Idle | An idle student |")
    print("|---" + "|--:" * 6 + "|")
    for each in (each for each in classes if "idle" in each.memory):
        before, work, peak, idle = (each.memory[k] for k in ("before", "at work", "peak", "idle"))
        print(
            f"| {each.name} | {before:,.0f} MB | {work:,.0f} MB "
            f"| {(work - before) / each.students:.0f} MB | {peak:,.0f} MB | {idle:,.0f} MB "
            f"| {(idle - before) / each.students:.1f} MB |"
        )
    if jobs := classes[-1].large_jobs:
        times = ", ".join(f"{job:.1f} s" for job in jobs)
        print(
            f"\nLocal equalization of 120 MP took {times} (the first with its upload), "
            f"and sent {classes[-1].progress_updates} progress updates."
        )


def main(sizes: Sequence[int] = (40, 100), seconds: int = 60) -> None:
    """Print Markdown tables, and fail if there was any error or mixed-up result."""
    students = [Student(number) for number in range(max(*sizes, len(PLANS)))]
    classes = [asyncio.run(measure("One student alone", students[: len(PLANS)], 0))]
    classes += [asyncio.run(measure(f"{n} students", students[:n], seconds)) for n in sizes]
    name, large = f"{sizes[0]} students beside a 120 MP job", jpeg(0, 12_000, 10_000)
    classes.append(asyncio.run(measure(name, students[: sizes[0]], seconds, large)))
    print(f"A photo's file has {len(students[0].file) / 1e6:.1f} MB.\n")
    print_tables(classes)
    if any(each.errors or each.mixed_up for each in classes):
        raise SystemExit("Some students met an error, or got a result that was not theirs.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, nargs="+", default=[40, 100], help="class sizes")
    parser.add_argument("--seconds", type=int, default=60, help="how long each class works")
    arguments = parser.parse_args()
    main(arguments.students, arguments.seconds)
