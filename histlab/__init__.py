"""Image histogram processing in exact arithmetic, with the working shown."""

from histlab.checking.pictures.check import check_picture
from histlab.checking.tables.check import check_answer
from histlab.io.histograms import read_histogram
from histlab.io.images import read_image
from histlab.io.matrices import read_matrix
from histlab.maths.clahe import clahe
from histlab.maths.color import equalize_color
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
from histlab.render import notebook as _notebook  # noqa: F401  Registers how results are drawn.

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
