"""Image histogram processing in exact arithmetic, with the working shown."""

import importlib
import typing

from histlab.maths.clahe import clahe
from histlab.maths.color import equalize_color
from histlab.maths.display import load_drawings_from as _load_drawings_from
from histlab.maths.enhancement import enhance_by_statistics
from histlab.maths.equalization import equalize
from histlab.maths.errors import InputError
from histlab.maths.exact import match_exact
from histlab.maths.histogram import Histogram
from histlab.maths.local import local_equalize, local_match
from histlab.maths.mapping import Mapping
from histlab.maths.matching import match
from histlab.maths.otsu import otsu
from histlab.maths.point import inverse_log, log, negative, piecewise, power
from histlab.maths.slicing import bit_plane, slice_levels, threshold
from histlab.maths.statistics import local_statistics
from histlab.maths.stretching import stretch

__version__ = "0.2.0"

__all__ = [
    "Histogram",
    "InputError",
    "Mapping",
    "bit_plane",
    "check_answer",
    "check_picture",
    "clahe",
    "enhance_by_statistics",
    "equalize",
    "equalize_color",
    "inverse_log",
    "local_equalize",
    "local_match",
    "local_statistics",
    "log",
    "match",
    "match_exact",
    "negative",
    "otsu",
    "piecewise",
    "power",
    "read_histogram",
    "read_image",
    "read_matrix",
    "slice_levels",
    "stretch",
    "threshold",
]

# The readers, the checkers and the drawings are slow to import, so each is loaded on first use.
_LAZY = {
    "check_picture": "histlab.checking.pictures.check",
    "check_answer": "histlab.checking.tables.check",
    "read_histogram": "histlab.io.histograms",
    "read_image": "histlab.io.images",
    "read_matrix": "histlab.io.matrices",
}
_load_drawings_from("histlab.render.notebook")

if typing.TYPE_CHECKING:
    from histlab.checking.pictures.check import check_picture
    from histlab.checking.tables.check import check_answer
    from histlab.io.histograms import read_histogram
    from histlab.io.images import read_image
    from histlab.io.matrices import read_matrix
else:  # Hidden from type checkers, which would otherwise accept any misspelt name.

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(_LAZY[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
