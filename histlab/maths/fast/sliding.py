"""The two things that local methods need from each window: the centre's rank, and sums.

Both take a padded strip, and use a compiled kernel when one is ready and NumPy otherwise.
"""

import numpy as np

from histlab.maths.fast import compiled
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Integers
from histlab.maths.windows import Sliding

# NumPy's rough pace, to judge whether a job is worth loading the kernels for.
_COMPARISONS_A_SECOND = 5e9
_SUMS_A_SECOND = 5e7

# Comparing costs the window's area for each pixel. Past these areas, for pixels of one byte and
# of two, running histograms win.
_COMPARE_UP_TO = {1: 15 * 15, 2: 101 * 101}


def ranks(sliding: Sliding, strip: slice) -> Integers:
    """How many values in each full window are ≤ its centre, the zeros of a border included."""
    padded, rows, columns = sliding.padded(strip), sliding.rows, sliding.columns
    shape = (strip.stop - strip.start, sliding.grey.shape[1])
    kernels = compiled.kernels(sliding.grey.size * sliding.area / _COMPARISONS_A_SECOND)
    # The narrower the counts, the more of them one instruction handles.
    if kernels is None:
        rank = np.zeros(shape, np.min_scalar_type(sliding.area))
        _rank_in_numpy(padded, rows, columns, rank)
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


def _rank_in_numpy(padded: Pixels, rows: int, columns: int, rank: Integers) -> None:
    height, width = rank.shape
    centres = padded[rows // 2 :, columns // 2 :][:height, :width]
    # Python loops over whichever are fewer: the pixels, or the places in the window.
    if rank.size < rows * columns:
        for y, x in np.ndindex(height, width):
            rank[y, x] = np.count_nonzero(padded[y : y + rows, x : x + columns] <= centres[y, x])
    else:
        for y, x in np.ndindex(rows, columns):
            rank += (padded[y : y + height, x : x + width] <= centres).view(np.uint8)


def sums(sliding: Sliding, strip: slice) -> tuple[Integers, Integers]:
    """For the n pixels of each window, Σr and n·Σr² − (Σr)²: exactly n·m and n²·σ²."""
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
    """Whether n²·σ² always fits. Its two terms may wrap round, as their difference is unharmed."""
    return sliding.area * int(np.iinfo(sliding.grey.dtype).max) < 2**32


def _box_sum(values: Integers, rows: int, columns: int) -> Integers:
    running = values.cumsum(axis=0)
    tall = running[rows - 1 :].copy()
    tall[1:] -= running[:-rows]
    running = tall.cumsum(axis=1)
    box = running[:, columns - 1 :].copy()
    box[:, 1:] -= running[:, :-columns]
    return box
