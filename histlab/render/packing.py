"""Replies as bytes, and the differences between them. `web/planes.js` and `stored.js` read both."""

import json
import struct
from collections.abc import Mapping
from typing import Any

import numpy as np


def packed(header: dict[str, Any], planes: Mapping[str, np.ndarray]) -> bytes:
    """Return the header's length, the header and each plane, all padded to four bytes."""
    layout = [{"name": name, "shape": p.shape, "bytes": p.itemsize} for name, p in planes.items()]
    text = json.dumps(header | {"new": layout}, separators=(",", ":"), allow_nan=False).encode()
    pieces = [text, *(plane.tobytes() for plane in planes.values())]
    padded = (each for piece in pieces for each in (piece, b" " * (-len(piece) % 4)))
    return b"".join([struct.pack("<I", len(text)), *padded])


def difference(old: Any, new: Any) -> Any:
    """Return what turns one piece of JSON into another: changes by key, or a new value in a list.

    >>> difference({"rows": [1, 2], "lit": 1, "name": "T"}, {"rows": [1, 5], "lit": 2, "name": "T"})
    {'rows': {1: [5]}, 'lit': [2]}
    """
    if isinstance(old, dict) and isinstance(new, dict) and old.keys() == new.keys():
        return {key: difference(old[key], new[key]) for key in new if old[key] != new[key]}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        changed = [k for k in range(len(new)) if old[k] != new[k]]
        if 2 * len(changed) <= len(new) or isinstance(new[0], dict | list):
            return {k: difference(old[k], new[k]) for k in changed}
    return [new]
