"""The offline lesson's time, and a small download's wait while six offline lessons are made."""

import asyncio
import time
from contextlib import AsyncExitStack

import numpy as np

from benchmarks.kernels import photo
from benchmarks.server import running
from benchmarks.student import jpeg
from benchmarks.wire import Tab
from histlab.io import links
from histlab.io.png import encode_png
from histlab.lesson.page import File, Inputs
from histlab.lesson.pickers.uploads import FILE_KEY
from histlab.lesson.view import run_view
from histlab.render.offline import offline_lesson
from histlab.topics.catalog import TOPICS

AT_ONCE = 6


def lesson_seconds(name: str, view: str, upload: bytes = b"") -> tuple[float, float]:
    """Return the time on the clock and on the processor, for a lesson that is already on show."""
    settings: dict[str, object] = {f"{name}.view": view, "full_size": True}
    if upload:
        settings |= {"source": "upload", FILE_KEY + "upload": "photo"}
    page = run_view(TOPICS[name], Inputs(settings, {"photo": File("photo", upload)}, topics=TOPICS))
    if page.error or page.shows_upload != bool(upload):
        raise RuntimeError(f"{name} does not show its input. {page.error}")
    clock, processor = time.perf_counter(), time.process_time()
    offline_lesson(TOPICS[name], page, settings)
    return time.perf_counter() - clock, time.process_time() - processor


async def download_seconds(tab: Tab, label: str) -> float:
    start = time.perf_counter()
    await tab.download(label)
    return time.perf_counter() - start


async def waits(port: int) -> dict[str, float]:
    query = links.pack({"Matching.view": "moon"})
    async with AsyncExitStack() as stack:
        student, *others = [
            await stack.enter_async_context(Tab(port, "Matching", query))
            for _ in range(1 + AT_ONCE)
        ]
        alone = await download_seconds(student, "Table CSV")
        lessons = asyncio.gather(*(download_seconds(tab, "Offline lesson") for tab in others))
        meanwhile = []
        while not lessons.done():
            await asyncio.sleep(0.5)
            meanwhile.append(await download_seconds(student, "Table CSV"))
        return {
            "A CSV, alone": alone,
            f"A CSV during {AT_ONCE} offline lessons, median": float(np.median(meanwhile)),
            f"A CSV during {AT_ONCE} offline lessons, longest": max(meanwhile),
            f"The last of those {AT_ONCE} lessons": max(await lessons),
        }


def main() -> None:
    large = jpeg(0)
    noise = np.random.default_rng(0).integers(0, 256, (1000, 1000), np.uint16)
    deep = encode_png(photo(1000, 1000, 1, 1).astype(np.uint16) * 256 + noise, 65_536)
    print("| Offline lesson | Seconds | Processor seconds |\n|---|--:|--:|")
    for title, name, view, upload in (
        ("Equalization, the worked example", "Equalization", "steps", b""),
        ("Start", "Start", "start", b""),
        ("Matching, the dark picture", "Matching", "moon", b""),
        ("Equalization, 12 MP", "Equalization", "steps", large),
        ("Local at full size, 12 MP", "Local", "equalize", large),
        ("Statistics at full size, 12 MP", "Statistics", "enhance", large),
        ("Colour, 12 MP", "Color", "compare", large),
        ("Matching, 1 MP of 16 bits", "Matching", "steps", deep),
    ):
        clock, processor = lesson_seconds(name, view, upload)
        print(f"| {title} | {clock:.1f} | {processor:.1f} |", flush=True)

    print("\n| Download | Seconds |\n|---|--:|")
    with running() as server:
        for title, seconds in asyncio.run(waits(server.port)).items():
            print(f"| {title} | {seconds:.2f} |")


if __name__ == "__main__":
    main()
