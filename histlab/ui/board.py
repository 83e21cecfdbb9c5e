"""The board: one component that shows parts, and redraws only those that have changed."""

import json
import struct
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from histlab.teaching.blocks import Block
from histlab.ui.components import mount, picked
from histlab.ui.parts import Part, Parts
from histlab.ui.student import student


def show_board(
    key: str,
    parts: Parts,
    shown: Sequence[Part],
    page: dict[str, Any] | None = None,
    **handlers: Callable[[Any], None],
) -> None:
    """`page` is for the one board that also looks after the address and a presenter's keys."""
    held, sent = student().held, f"planes of {key}"
    new = {name: plane for name, plane in parts.planes.items() if name not in held.get(sent, ())}
    header = {"key": key, "parts": shown, "page": page, "planes": list(parts.planes)}
    mount(
        "board",
        key,
        _packed(header, new),
        pick=picked,
        details=lambda wanted: held.update(details=wanted),
        # A run that was cut short may never have delivered its planes.
        lost=lambda _: held.pop(sent, None),
        **handlers,
    )
    held[sent] = set(parts.planes)


def show_blocks(blocks: Sequence[Block], key: str) -> None:
    """Blocks that are no part of a page's lesson."""
    parts = Parts()
    show_board(key, parts, parts.of(blocks, key))


def show_markup(markup: str, key: str) -> None:
    """Our own HTML, with what `st.html` would strip from it."""
    show_board(key, Parts(), [{"kind": "sheet", "key": key, "markup": markup}])


def _packed(header: dict[str, Any], planes: dict[str, np.ndarray]) -> bytes:
    """The header's length, the header, then each plane; every piece is padded to four bytes."""
    layout = [{"name": name, "shape": p.shape, "bytes": p.itemsize} for name, p in planes.items()]
    words = json.dumps(header | {"new": layout}, separators=(",", ":"), allow_nan=False).encode()
    pieces = [words, *(plane.tobytes() for plane in planes.values())]
    padded = (each for piece in pieces for each in (piece, b" " * (-len(piece) % 4)))
    return b"".join([struct.pack("<I", len(words)), *padded])
