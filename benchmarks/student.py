"""A simulated student, who equalizes their own photo and checks that each result is theirs."""

import json
import random
import struct
from functools import cache
from typing import Any

import cv2
import numpy as np

from benchmarks.kernels import photo
from benchmarks.wire import PageError, Tab
from histlab.io import links
from histlab.io.images import read_image
from histlab.maths.equalization import equalize
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels, as_grey
from histlab.teaching.blocks import preview_step
from histlab.teaching.conventions import RULES


@cache
def _scene() -> Pixels:
    return cv2.merge([photo(3000, 4000, 1, gamma) for gamma in (1.2, 1, 0.8)])


def jpeg(number: int, width: int = 4000, height: int = 3000) -> bytes:
    """A colour photo whose layout and histogram no other number has."""
    tones = (255 * np.linspace(0, 1, 256) ** (0.6 + number / 100)).astype(np.uint8)
    pixels = cv2.LUT(np.roll(_scene(), 29 * number, axis=0), tones)
    return cv2.imencode(".jpg", cv2.resize(pixels, (width, height)))[1].tobytes()


class Student:
    """Knows what the page should show, having read the same file with the library."""

    def __init__(self, number: int) -> None:
        self.number, self.file = number, jpeg(number)
        grey = self._grey()
        step = preview_step(grey.shape)
        self._histogram, self._preview = Histogram.from_pixels(grey), grey[::step, ::step].copy()

    def sit_down(self, port: int) -> Tab:
        self.tab = Tab(port, "Equalization", links.pack({"source": "upload"}))
        self.chance = random.Random(self.number)
        self._rule, self._levels = "round", 256
        self._planes: dict[str, bytes] = {}
        return self.tab

    async def upload(self) -> None:
        await self.tab.upload(f"photo-{self.number}.jpg", self.file)
        self._board()

    async def act(self) -> None:
        """Change the rule or the number of output levels, or move a step."""
        action = self.chance.choice(["rule", "levels", "step"])
        if action == "rule":
            self._rule = self.chance.choice([rule for rule in RULES if rule != self._rule])
            await self.tab.change("selectbox", "rule", string_value=RULES[self._rule].label)
        elif action == "levels":
            self._levels = self.chance.choice([n for n in range(2, 256) if n != self._levels])
            await self.tab.change("number_input", "Output levels", double_value=self._levels)
        else:
            steps = self._board()["page"]["steps"]
            await self.tab.tell_board("step", {"to": (steps["now"] + 1) % (steps["last"] + 1)})

    def sees_own_result(self) -> bool:
        """Call it after every action, since the server sends each picture only once."""
        shown = [self._shown(*names) for names in _viewer(self._board()["parts"])["planes"]]
        return shown == [self._preview.tobytes(), self._equalized(self._preview).tobytes()]

    async def downloads_own_result(self) -> bool:
        downloaded = read_image(await self.tab.download("Result PNG")).pixels
        return np.array_equal(downloaded, self._equalized(self._grey()))

    def _shown(self, plane: str, table: str = "") -> bytes:
        return self._planes.get(plane, b"").translate(self._planes.get(table))

    def _board(self) -> dict[str, Any]:
        """Read what `histlab.ui.board` packs, and keep its planes as the browser does."""
        data = self.tab.drawn("bidi_component")[-1].bytes
        end = 4 + struct.unpack_from("<I", data)[0]
        header: dict[str, Any] = json.loads(data[4:end])
        self._planes = {name: it for name, it in self._planes.items() if name in header["planes"]}
        for plane in header["new"]:
            start = end + -end % 4
            end = start + plane["bytes"] * int(np.prod(plane["shape"]))
            self._planes[plane["name"]] = data[start:end]
        return header

    def _grey(self) -> Pixels:
        return as_grey(read_image(self.file).pixels, 256)

    def _equalized(self, grey: Pixels) -> Pixels:
        return equalize(self._histogram, self._rule, output_levels=self._levels).apply(grey)


def _viewer(parts: list[dict[str, Any]]) -> dict[str, Any]:
    for part in parts:
        if part["kind"] == "viewer":
            return part
        if part["kind"] == "beside":
            return _viewer(part["sides"][0])
    raise PageError("The page shows no picture.")
