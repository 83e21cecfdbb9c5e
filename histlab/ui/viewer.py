"""Pictures side by side, with linked zoom and a read-out.

The browser gets the levels themselves and not a picture file: `st.image` re-encodes, and a canvas
read back can differ from what was drawn.
"""

import hashlib
from dataclasses import asdict
from itertools import chain
from typing import Any

import numpy as np

from histlab.teaching.blocks import Panel, Pictures
from histlab.ui.controls import within
from histlab.ui.student import student

MOST_DETAIL = 1400


def described(pictures: Pictures, key: str, planes: dict[str, np.ndarray]) -> dict[str, Any]:
    """What `web/viewer.js` needs. It names its planes of levels, which are added to `planes`."""
    me = student()
    step, details = pictures.step(me.sharp), me.held.get("details")
    wanted = details.get(key) if isinstance(details, dict) and step > 1 else None
    areas = [(slice(None, None, step), slice(None, None, step))]
    if tile := _tile(wanted, pictures.shape):
        top, left, height, width = tile
        areas.append((slice(top, top + height), slice(left, left + width)))
    named = [list(map(_named, _read(panel, *area))) for area in areas for panel in pictures.panels]
    planes.update(chain.from_iterable(named))
    return {
        "planes": [[name for name, _ in pieces] for pieces in named],
        "shape": pictures.shape[:2],
        "step": step,
        "tile": tile,
        "panels": [
            {"title": p.title, "shades": p.shades, "palette": p.palette} for p in pictures.panels
        ],
        "lit": pictures.lit,
        "window": pictures.window and asdict(pictures.window),
        "height": pictures.height,
        "steady": pictures.steady,
        "clickable": pictures.clickable,
    }


def _read(panel: Panel, rows: slice, columns: slice) -> list[np.ndarray]:
    """A plane; or a plane and a table to look it up in, so that only the table is sent again."""
    if panel.made_by is None:
        return [panel.read(rows, columns)]
    before, lut = panel.made_by
    return [before.read(rows, columns), lut[np.newaxis]]


def _tile(wanted: Any, shape: tuple[int, ...]) -> list[int] | None:
    """The part that the browser asked to see pixel for pixel: top, left, height and width."""
    limits = (0, shape[0] - 1), (0, shape[1] - 1), (1, MOST_DETAIL), (1, MOST_DETAIL)
    if isinstance(wanted, list) and len(wanted) == len(limits):
        return wanted if all(map(lambda n, ends: within(n, *ends), wanted, limits)) else None
    return None


def _named(plane: np.ndarray) -> tuple[str, np.ndarray]:
    """A plane is named by its content, so that one which the browser holds is not sent again."""
    plane = np.ascontiguousarray(plane, np.float32 if plane.dtype.kind == "f" else None)
    digest = hashlib.sha1(plane.data, usedforsecurity=False).hexdigest()
    return f"{digest} {plane.shape}", plane
