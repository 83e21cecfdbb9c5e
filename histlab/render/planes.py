"""Pictures as named planes of levels.

The browser gets the levels themselves and not a picture file: `st.image` re-encodes, and a canvas
read back can differ from what was drawn.
"""

import hashlib
from dataclasses import asdict
from typing import Any

import numpy as np

from histlab.lesson.blocks import Panel, Pictures

MOST_DETAIL = 2400
_FULL_SCREEN_SIDE = 1200
Area = tuple[slice, slice]


class Planes:
    """Gathers the planes that one lesson's pictures show.

    A plane is named by its content, so that one which the browser holds is not sent again.
    """

    def __init__(self) -> None:
        self.named: dict[str, np.ndarray] = {}
        self._names: dict[tuple[Panel, str], list[str]] = {}

    def viewer(
        self, pictures: Pictures, sharp: bool, wanted: object, is_large: bool = False
    ) -> dict[str, Any]:
        """Return what the viewer needs. `wanted` is the tile that it asked for at full size.

        One that `is_large` fills the screen, and gets a finer preview.
        """
        step = pictures.step(sharp)
        if is_large:
            step = max(max(pictures.shape[:2]) // _FULL_SCREEN_SIDE, 1)
        areas: list[Area] = [np.s_[::step, ::step]]
        if tile := _tile(wanted, pictures.shape) if step > 1 else None:
            top, left, height, width = tile
            areas.append(np.s_[top : top + height, left : left + width])
        panels = pictures.panels
        return {
            "planes": [self.read(panel, area) for area in areas for panel in panels],
            "shape": pictures.shape[:2],
            "step": step,
            "tile": tile,
            "panels": [
                {"title": p.title, "shades": p.shades, "palette": p.palette, "moved": p.moved}
                for p in panels
            ],
            "tileSizes": [p.tile_size for p in panels],
            "lit": pictures.lit,
            "region": panels[0].region,
            "window": pictures.window and asdict(pictures.window),
            "height": pictures.height,
            "steady": pictures.steady,
            "apart": pictures.apart,
            "large": pictures.large,
            "clickable": pictures.clickable,
        }

    def read(self, panel: Panel, area: Area) -> list[str]:
        """Return the names of a plane and of any look-up table, which can be resent alone."""
        key = panel, str(area)
        if key not in self._names:
            if panel.made_by is None:
                self._names[key] = [self._add(panel.read(*area))]
            else:
                before, lut = panel.made_by
                self._names[key] = [self._add(before.read(*area)), self._add(lut[np.newaxis])]
        return self._names[key]

    def _add(self, plane: np.ndarray) -> str:
        plane = np.ascontiguousarray(plane, np.float32 if plane.dtype.kind == "f" else None)
        name = f"{hashlib.sha1(plane.data, usedforsecurity=False).hexdigest()} {plane.shape}"
        self.named[name] = plane
        return name


def _tile(wanted: object, shape: tuple[int, ...]) -> list[int] | None:
    """Return top, left, height and width, if the browser asked for a valid tile."""
    if not (isinstance(wanted, list) and [type(n) for n in wanted] == [int] * 4):
        return None
    top, left, height, width = wanted
    starts_inside = 0 <= top < shape[0] and 0 <= left < shape[1]
    is_small = 0 < height <= MOST_DETAIL and 0 < width <= MOST_DETAIL
    return wanted if starts_inside and is_small else None
