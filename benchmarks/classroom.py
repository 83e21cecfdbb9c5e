"""A class on real servers, over loopback: `python -m benchmarks.classroom`.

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
from contextlib import AsyncExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from websockets.exceptions import WebSocketException

from benchmarks.lessons import PLANS
from benchmarks.server import NGINX, Server, free_port, nginx, running
from benchmarks.student import Student, jpeg, timed
from benchmarks.wire import PageError, Tab
from histlab.io import links
from histlab.lesson.pickers.uploads import FILE_KEY
from histlab.ui.store import IDLE_SECONDS

PAUSE = 10  # Seconds for each action of a student in a class.
DRAG_EVERY = 5
ACTIONS_ALONE = 20
ARRIVAL = 0.5  # Seconds between one student's upload and the next's.
SETTLING = 6  # Seconds in which a server gives back the memory that its warm-up has freed.
# Room for every student at work, so that the figures are not those of a server short of memory.
STORE = {"HISTLAB_STORE_MB": "16000"}


@dataclass
class Results:
    """Times are in seconds, and memory is the resident megabytes of all the `servers`."""

    name: str
    students: int
    servers: Sequence[Server]
    choices: list[float] = field(default_factory=list)
    frames: list[float] = field(default_factory=list)
    uploads: list[float] = field(default_factory=list)
    errors: int = 0
    mixed_up: int = 0
    cores: float = 0
    memory: dict[str, float] = field(default_factory=dict)
    ended: float = 0
    large_jobs: list[float] = field(default_factory=list)
    progress_updates: int = 0

    def megabytes(self) -> float:
        return sum(server.megabytes() for server in self.servers)

    def cpu_seconds(self) -> float:
        return sum(server.cpu_seconds() for server in self.servers)

    def highs(self) -> list[float]:
        """Return the 95th percentile of all waits, of the choices, and of the frames."""
        kinds = (self.choices + self.frames, self.choices, self.frames)
        return [percentile(waits, 0.95) for waits in kinds]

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


async def work_alone(port: int, students: Sequence[Student], results: Results) -> None:
    """Each has the server to themselves, in turn."""
    for student in students:
        async with student.sit_down(port):
            results.uploads.append(await timed(student.upload()))
            for turn in range(ACTIONS_ALONE):
                await act(student, turn, results)
                await asyncio.sleep(0.1)


async def hold_class(
    port: int,
    students: Sequence[Student],
    seconds: int,
    results: Results,
    large: bytes,
    tabs: AsyncExitStack,
) -> None:
    """Everyone uploads and works for `seconds`. Then the last to come to each lesson downloads."""
    present: list[Student] = []

    async def arrive(student: Student, delay: float) -> None:
        await asyncio.sleep(delay)
        with results.counting_errors():
            await tabs.enter_async_context(student.sit_down(port))
            results.uploads.append(await timed(student.upload()))
            results.mixed_up += not student.sees_own_result()
            present.append(student)

    async def work(student: Student) -> None:
        first = student.chance.randrange(DRAG_EVERY)
        for turn in range(seconds // PAUSE):
            # At any moment of each turn, so that actions collide as they do in a room.
            await asyncio.sleep(start + PAUSE * (turn + student.chance.random()) - time.monotonic())
            await act(student, first + turn, results)

    await asyncio.gather(*(arrive(each, k * ARRIVAL) for k, each in enumerate(students)))
    start, used = time.monotonic(), results.cpu_seconds()
    jobs = [run_large_jobs(port, large, start + seconds, results)] if large else []
    await asyncio.gather(*map(work, present), *jobs)
    results.cores = (results.cpu_seconds() - used) / (time.monotonic() - start)
    results.memory["at work"] = results.megabytes()
    for student in present[-len(PLANS) :]:
        with results.counting_errors():
            results.mixed_up += not await student.downloads_own_result()


async def run_large_jobs(port: int, file: bytes, until: float, results: Results) -> None:
    """Upload 120 MP, and keep equalizing it locally at full size for as long as the others work."""
    query = links.pack({"source": "upload", "full_size": True, "window": 31})
    with results.counting_errors():
        async with Tab(port, "Local", query) as tab:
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
    room: AsyncExitStack,
    name: str,
    students: Sequence[Student],
    seconds: int,
    processes: int = 1,
    large: bytes = b"",
) -> Results:
    """Run a class on new servers, which stay up, with its tabs, until the `room` is closed.

    With no `seconds`, the students work alone.
    """
    servers = [
        room.enter_context(running(environment=os.environ | STORE)) for _ in range(processes)
    ]
    ports = [server.port for server in servers]
    if processes > 1:
        ports.insert(0, free_port())
        room.enter_context(nginx(ports, Path(room.enter_context(TemporaryDirectory()))))
    port = ports[0]
    results = Results(name, len(students), servers)
    for server in servers:
        await warm_up(server, students[: len(PLANS)])
    await asyncio.sleep(SETTLING)
    results.memory["before"] = results.megabytes()

    async def watch_memory() -> None:
        while True:
            results.memory["peak"] = max(results.memory.get("peak", 0), results.megabytes())
            await asyncio.sleep(0.1)

    watcher = asyncio.create_task(watch_memory())
    if seconds:
        await hold_class(port, students, seconds, results, large, room)
    else:
        await work_alone(port, students, results)
    watcher.cancel()
    results.ended = time.monotonic()
    return results


def percentile(values: Sequence[float], share: float) -> float:
    """The least value that `share` of them do not exceed."""
    return sorted(values)[math.ceil(share * len(values)) - 1] if values else math.nan


def row(results: Results, alone: Results) -> dict[str, object]:
    """Return a class's figures, by their headings."""
    waits, memory = results.choices + results.frames, results.memory
    ratios = [f"{a / b:.1f}×" for a, b in zip(results.highs(), alone.highs(), strict=True)]
    added = (memory.get("at work", 0) - memory["before"]) / results.students
    return {
        "Class": results.name,
        "Choices": len(results.choices),
        "Frames": len(results.frames),
        "Median": f"{1000 * percentile(waits, 0.5):.0f} ms",
        "95th percentile": f"{1000 * percentile(waits, 0.95):.0f} ms",
        **dict(zip(("Against one alone", "Choices only", "Frames only"), ratios, strict=True)),
        "Longest": f"{1000 * percentile(waits, 1):.0f} ms",
        "Upload, 95th": f"{percentile(results.uploads, 0.95):.1f} s",
        "Cores busy": f"{results.cores:.2f}" if results.cores else "",
        "Memory before": f"{memory['before']:,.0f} MB",
        "Peak": f"{memory['peak']:,.0f} MB",
        "A student at work": f"{added:.0f} MB" if "at work" in memory else "",
        "Errors": results.errors,
        "Mixed up": results.mixed_up,
    }


async def main(sizes: Sequence[int], seconds: int, has_large_job: bool) -> None:
    """Print a Markdown table row by row, and fail if there was any error or mixed-up result."""
    if NGINX is None:
        raise SystemExit("This needs nginx. Run `apt install nginx-light`.")
    students = [Student(number) for number in range(max(*sizes, len(PLANS)))]
    print(f"A photo's file has {len(students[0].file) / 1e6:.1f} MB.\n")
    classes: list[Results] = []

    def report(results: Results) -> None:
        classes.append(results)
        cells = row(results, classes[0])
        if len(classes) == 1:
            print("|", " | ".join(cells), "|\n|---" + "|--:" * (len(cells) - 1) + "|")
        print("|", " | ".join(map(str, cells.values())), "|", flush=True)

    async with AsyncExitStack() as room:
        report(await measure(room, "One student alone", students[: len(PLANS)], 0))
    later = [(f"{n} students", n, 1, b"") for n in sizes[1:]]
    later.append((f"{sizes[-1]} students, two processes", sizes[-1], 2, b""))
    if has_large_job:
        large = jpeg(0, 12_000, 10_000)
        later.append((f"{sizes[0]} students beside a 120 MP job", sizes[0], 1, large))
    # The first class sits idle while the later ones work, which saves two minutes.
    async with AsyncExitStack() as idle_room:
        report(
            idle := await measure(idle_room, f"{sizes[0]} students", students[: sizes[0]], seconds)
        )
        for name, size, processes, large in later:
            async with AsyncExitStack() as room:
                report(await measure(room, name, students[:size], seconds, processes, large))
        await asyncio.sleep(idle.ended + IDLE_SECONDS + 10 - time.monotonic())
        each = (idle.megabytes() - idle.memory["before"]) / idle.students
        print(f"\nOnce idle, each of {idle.name} holds {each:.1f} MB.")
    if jobs := classes[-1].large_jobs:
        times = ", ".join(f"{job:.1f} s" for job in jobs)
        print(
            f"\nLocal equalization of 120 MP took {times} (the first with its upload), "
            f"and sent {classes[-1].progress_updates} progress updates."
        )
    if any(results.errors or results.mixed_up for results in classes):
        raise SystemExit("Some students met an error, or got a result that was not theirs.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, nargs="+", default=[40, 100], help="class sizes")
    parser.add_argument("--seconds", type=int, default=60, help="how long each class works")
    parser.add_argument("--large", action="store_true", help="add a class beside a 120 MP job")
    arguments = parser.parse_args()
    asyncio.run(main(arguments.students, arguments.seconds, arguments.large))
