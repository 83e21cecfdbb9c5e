"""A simulated student, who works on their own photo and checks that each result is theirs."""

import asyncio
import random
import time
from collections.abc import Awaitable
from dataclasses import replace
from functools import cache

import cv2
import numpy as np

from benchmarks.kernels import photo
from benchmarks.lessons import PLANS
from benchmarks.wire import Tab
from histlab.io import links
from histlab.io.images import read_image
from histlab.lesson.blocks import preview_step
from histlab.lesson.source import Source
from histlab.maths.pixels import Pixels

DRAG_SECONDS = 1
FRAME_SECONDS = 1 / 30  # A fast computer's browser takes about this long to draw a reply.
_BY_TABLE = ("Histograms", "Equalization", "Matching")


@cache
def _scene() -> Pixels:
    return cv2.merge([photo(3000, 4000, 1, gamma) for gamma in (1.2, 1, 0.8)])


def jpeg(number: int, width: int = 4000, height: int = 3000) -> bytes:
    """A colour photo whose layout and histogram no other number has."""
    tones = (255 * np.linspace(0, 1, 256) ** (0.6 + number / 100)).astype(np.uint8)
    pixels = cv2.LUT(np.roll(_scene(), 29 * number, axis=0), tones)
    return cv2.imencode(".jpg", cv2.resize(pixels, (width, height)))[1].tobytes()


async def timed(action: Awaitable[None]) -> float:
    start = time.perf_counter()
    await action
    return time.perf_counter() - start


class Student:
    """Knows what the page should show, having read the same file with the library."""

    def __init__(self, number: int) -> None:
        self.number, self.file, self.plan = number, jpeg(number), PLANS[number % len(PLANS)]
        source = self._source()
        reduced = self.plan.page in ("Local", "Statistics")
        panel = (source.reduced() if reduced else source).stored_panel()
        pixels = (source.color_panel() if self.plan.page == "Color" else panel).every(1)
        # A row of two pictures has larger previews than a row of more.
        steps = {preview_step(pixels.shape, panels) for panels in (2, 3)}
        previews = [pixels[::step, ::step].copy() for step in steps]
        self._previews = {each.tobytes(): each for each in previews}
        self._bare = Source("", source.histogram)

    def sit_down(self, port: int) -> Tab:
        self.settings: dict[str, object] = {"source": "upload", **self.plan.settings}
        self.tab = Tab(port, self.plan.page, links.pack(self.settings))
        self.chance = random.Random(self.number)
        return self.tab

    async def upload(self) -> None:
        if self.plan.page != "Continuous":
            await self.tab.upload(f"photo-{self.number}.jpg", self.file)

    async def choose(self) -> list[float]:
        """Take another option from a list, and return the wait."""
        control = self.plan.chosen
        names = [name for name in control.values if name != self.tab.reply["used"][control.key]]
        name = self.settings[control.key] = self.chance.choice(names)
        return [await timed(self.tab.change({control.key: name}))]

    async def drag(self) -> list[float]:
        """Ask for a frame as soon as the last is drawn. Returns the wait for each."""
        control, waits = self.plan.dragged, []
        if control.key not in self.tab.reply["used"]:
            await self.choose()
        end = time.monotonic() + DRAG_SECONDS
        while time.monotonic() < end:
            self.settings[control.key] = value = self.chance.choice(control.values)
            waits.append(await timed(self.tab.change({control.key: value})))
            await asyncio.sleep(FRAME_SECONDS - waits[-1])
        return waits

    def sees_own_result(self) -> bool:
        used, parts = self.tab.reply["used"], self.tab.reply["parts"]
        if any(used.get(key, value) != value for key, value in self.settings.items()):
            return False
        if self.plan.result is None:
            return True
        viewer = next(part for part in parts if part["kind"] == "viewer")
        first, *others = (self._shown(*names) for names in viewer["planes"])
        if first not in self._previews or self.plan.page not in _BY_TABLE:
            return first in self._previews
        preview = replace(self._bare, grey=self._previews[first])
        return self.plan.result(preview, used).tobytes() in others

    async def downloads_own_result(self) -> bool:
        if self.plan.result is None:
            return True
        downloaded = read_image(await self.tab.download(self.plan.download)).pixels
        return np.array_equal(downloaded, self.plan.result(self._source(), self.tab.reply["used"]))

    def _shown(self, plane: str, table: str = "") -> bytes:
        return self.tab.planes[plane].translate(self.tab.planes.get(table))

    def _source(self) -> Source:
        return Source.of("", read_image(self.file))
