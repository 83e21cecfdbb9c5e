"""What local methods need from each window: the centre's rank, and sums.

Each takes a padded strip, and uses a compiled kernel when one is ready and NumPy otherwise.
"""

import cv2
import numpy as np

from histlab.maths.fast import compiled
from histlab.maths.pixels import MAX_LEVELS, Pixels
from histlab.maths.ratios import Integers
from histlab.maths.windows import Sliding

# NumPy's rough pace, to judge whether a job is worth loading the kernels for.
_COMPARISONS_A_SECOND = 5e9
_SUMS_A_SECOND = 5e7
_COMPARISONS_A_BOX_SUM = 30

# Comparing costs the window's area for each pixel. Past these areas, for pixels of one byte and
# of two, running histograms win.
_COMPARE_UP_TO = {1: 15 * 15, 2: 101 * 101}


def ranks(sliding: Sliding, strip: slice, from_top: bool = False) -> Integers:
    """Count the values in each full window that are ≤ its centre, a border's zeros included.

    `from_top` counts those that are ≥ it instead.
    """
    padded, rows, columns = sliding.padded(strip), sliding.rows, sliding.columns
    if from_top:
        padded = ~padded
    shape = (strip.stop - strip.start, sliding.grey.shape[1])
    kernels = compiled.kernels(sliding.grey.size * sliding.area / _COMPARISONS_A_SECOND)
    # The narrower the counts, the more of them one instruction handles.
    if kernels is None:
        rank = np.zeros(shape, np.min_scalar_type(sliding.area))
        _count_at_most(_middle(padded, rows, columns), padded, rank)
    elif sliding.area <= _COMPARE_UP_TO[padded.itemsize]:
        rank = np.zeros(shape, padded.dtype)
        kernels.rank_by_comparing(padded, rows, columns, rank)
    elif padded.dtype == np.uint8 and max(rows, columns) < 2**8:
        rank = np.empty(shape, np.uint16)
        kernels.rank_by_column_cdfs(padded, rows, columns, rank)
    elif padded.dtype == np.uint8:
        rank = np.empty(shape, np.uint32)
        kernels.rank_by_window_cdf(padded, rows, columns, rank)
    else:
        rank = np.empty(shape, np.uint32)
        kernels.rank_by_histogram(padded, rows, columns, rank)
    return rank


def darkest_counts(sliding: Sliding, strip: slice) -> Integers:
    """Return how many of the pixels that count in each window lie at its lowest level."""
    padded, rows, columns = sliding.padded(strip).astype(np.int32), sliding.rows, sliding.columns
    if sliding.border == "shrink":
        padded[sliding.outside(strip)] = MAX_LEVELS  # Never the lowest, nor equal to it.
    eroded = cv2.erode(padded.astype(np.float32), np.ones((rows, columns), np.uint8))
    lowest = _middle(eroded, rows, columns).astype(np.int32)
    counts = np.zeros(lowest.shape, np.min_scalar_type(sliding.area))
    # A wide window has few different lowest levels, and one box sum for each is then quicker.
    levels = np.unique(lowest)
    if _COMPARISONS_A_BOX_SUM * len(levels) > sliding.area:
        _count_at_most(lowest, padded, counts)
        return counts.astype(np.int64)
    for level in levels:
        at_level = _box_sum((padded == level).astype(np.int64), rows, columns)
        counts[lowest == level] = at_level[lowest == level]
    return counts.astype(np.int64)


def _middle(padded: Pixels, rows: int, columns: int) -> Pixels:
    height, width = padded.shape
    return padded[rows // 2 : height - rows // 2, columns // 2 : width - columns // 2]


def _count_at_most(limits: Pixels, padded: Pixels, counts: Integers) -> None:
    height, width = counts.shape
    rows, columns = len(padded) - height + 1, padded.shape[1] - width + 1
    # Python loops over whichever are fewer: the pixels, or the places in the window.
    if counts.size < rows * columns:
        for y, x in np.ndindex(height, width):
            counts[y, x] = np.count_nonzero(padded[y : y + rows, x : x + columns] <= limits[y, x])
    else:
        for y, x in np.ndindex(rows, columns):
            counts += (padded[y : y + height, x : x + width] <= limits).view(np.uint8)


def sums(sliding: Sliding, strip: slice) -> tuple[Integers, Integers]:
    """Return Σr and n·Σr² − (Σr)² over each window's n pixels: exactly n·m and n²·σ²."""
    padded, rows, columns = sliding.padded(strip), sliding.rows, sliding.columns
    kernels = compiled.kernels(sliding.grey.size / _SUMS_A_SECOND)
    if kernels and fits_int64(sliding):
        shape = (strip.stop - strip.start, sliding.grey.shape[1])
        total, spread = np.empty(shape, np.int64), np.empty(shape, np.int64)
        kernels.window_sums(padded, sliding.heights[strip], sliding.widths, total, spread)
        return total, spread
    r = padded.astype(np.int64)
    total, squares = _box_sum(r, rows, columns), _box_sum(r * r, rows, columns)
    if fits_int64(sliding):
        return total, sliding.sizes(strip) * squares - total * total
    return total, sliding.sizes(strip) * squares.astype(object) - total.astype(object) ** 2


def fits_int64(sliding: Sliding) -> bool:
    """Return whether n²·σ² always fits. Its two terms may overflow, which cancels out."""
    return sliding.area * int(np.iinfo(sliding.grey.dtype).max) < 2**32


def _box_sum(values: Integers, rows: int, columns: int) -> Integers:
    running = values.cumsum(axis=0)
    tall = running[rows - 1 :].copy()
    tall[1:] -= running[:-rows]
    running = tall.cumsum(axis=1)
    box = running[:, columns - 1 :].copy()
    box[:, 1:] -= running[:, :-columns]
    return box
