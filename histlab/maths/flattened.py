"""One row of numbers means counts. Warn when it looks like `img.ravel()` instead."""

import inspect
import warnings

import numpy as np

from histlab.maths.ratios import Integers, Number


def in_a_pictures_type(values: Integers | list[Number]) -> bool:
    """Return whether the row is long and of uint8 or uint16, as counts seldom are."""
    return len(values) > 256 and getattr(values, "dtype", None) in (np.uint8, np.uint16)


def looks_like_pixels(values: Integers | list[Number]) -> bool:
    """Return whether the row's type or values suggest pixels, and not counts."""
    row = np.asarray(values)
    if row.dtype == np.uint8:
        return True
    if len(row) <= 256 or row.dtype.kind not in "iuf" or row.min() == row.max():
        return False
    if row.dtype.kind == "f" and row.max() <= 1:
        return bool(row.sum() > 2)  # Probabilities would sum to 1.
    is_a_depth = len(row).bit_count() == 1  # A deep histogram has 2ⁿ levels.
    return bool(row.max() <= 255) and not is_a_depth


def warn_of_flattening(count: int) -> None:
    warnings.warn(
        f"These {count:,} numbers were read as a histogram, with one for each level. If they are "
        "a picture's pixels, pass the 2-D picture, or use Histogram.from_pixels.",
        stacklevel=_depth_of_caller(),
    )


def _depth_of_caller() -> int:
    """Return the `stacklevel` that makes a warning point at the user's own line."""
    here = inspect.currentframe()
    frame, depth = here and here.f_back, 1
    while frame and frame.f_globals.get("__name__", "").startswith("histlab."):
        frame, depth = frame.f_back, depth + 1
    return depth
