"""Plain NumPy and OpenCV that reproduces a result. The tests run every snippet and compare."""

from histlab.teaching.export.snippets.color import recolored
from histlab.teaching.export.snippets.levels import equalization, exact, histogram, matching, point
from histlab.teaching.export.snippets.tiles import clahe
from histlab.teaching.export.snippets.windows import enhancement, local, local_maps, moments

__all__ = [
    "clahe",
    "enhancement",
    "equalization",
    "exact",
    "histogram",
    "local",
    "local_maps",
    "matching",
    "moments",
    "point",
    "recolored",
]
