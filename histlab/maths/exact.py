"""Exact specification: order every pixel, then assign levels by the target's counts."""

import numpy as np

from histlab.maths.errors import whole_number
from histlab.maths.fast.counting import count_levels, look_up
from histlab.maths.fast.threads import Progress, reporting
from histlab.maths.histogram import Histogram, HistogramLike, as_histogram
from histlab.maths.intake import PictureLike, take_in
from histlab.maths.pixels import Mask, Pixels, strips
from histlab.maths.ratios import Integers, counting_numbers

# The pixel itself, then the offsets that grow its neighbourhood to 5, 9, 13, 21 and 25 pixels
# (Coltuc, Bolon and Chassery, 2006). Each ring lies at one squared distance from the centre.
RINGS = [
    [(y, x) for y in range(-2, 3) for x in range(-2, 3) if y * y + x * x == distance]
    for distance in (0, 1, 2, 4, 5, 8)
]


def match_exact(
    pixels: PictureLike,
    target: HistogramLike,
    *,
    levels: int | None = None,
    progress: Progress | None = None,
) -> Pixels:
    """Return a picture with exactly the target's histogram, in which no two pixels swap order.

    Pixels of one level are ordered by the means of ever larger neighbourhoods, with the edge
    replicated, and then by position, row by row. L is the target's. `progress` hears the share
    done, and may raise to cancel the rest.

    >>> match_exact([[0, 0, 0, 3]], Histogram([1, 1, 1, 1])).tolist()
    [[0, 1, 2, 3]]
    """
    target = as_histogram(target, levels)
    grey = take_in(pixels, target.levels).whole_grey()
    counts = target_counts(target, grey.size)
    padded = np.pad(grey, 2, mode="edge")
    assigned, unsettled = _assign_tied_groups(padded, counts)
    settled = count_levels(assigned, target.levels) - count_levels(
        assigned[unsettled], target.levels
    )
    unassigned = np.repeat(np.arange(target.levels, dtype=grey.dtype), counts - settled)

    # Where the smaller neighbourhoods tie, comparing the next means is comparing the next rings.
    rings = reporting(RINGS, progress and (lambda done: progress(done / 2)))  # Sorting is the rest.
    keys = [key for ring in rings for key in _in_16_bits(_ring_sum(padded, ring)[unsettled])]
    rest = np.empty(len(keys[0]), grey.dtype)
    rest[np.lexsort(keys[::-1])] = unassigned
    assigned[unsettled] = rest
    if progress:
        progress(1.0)
    return assigned


def target_counts(target: Histogram, total: int) -> Integers:
    """Return p_z·total in whole pixels, by largest remainder.

    Levels with equal remainders take the last pixels at even spacing. Giving them to the darkest
    would turn a picture with fewer pixels than levels black.

    >>> target_counts(Histogram([1, 1, 1]), 8).tolist()
    [3, 3, 2]
    >>> target_counts(Histogram([1] * 6), 2).tolist()
    [1, 0, 0, 1, 0, 0]
    """
    total = whole_number("The number of pixels", total, 0, 2**60)
    shares = as_histogram(target).p * total
    counts = shares.floor().astype(np.int64)
    remainders = shares.numerators % shares.denominator
    if left := total - int(counts.sum()):
        least = np.sort(remainders)[-left]
        counts += remainders > least
        tied = np.flatnonzero(remainders == least)
        left = total - int(counts.sum())
        counts[tied[counting_numbers(left) * len(tied) // left]] += 1
    return counts


def _assign_tied_groups(padded: Pixels, counts: Integers) -> tuple[Pixels, Mask]:
    """Assign a level to each group of tied pixels, which saves most of the sorting.

    Returns the first level that each pixel's group reaches, and whether it reaches another.
    """
    group = padded[2:-2, 2:-2].astype(np.uint32)
    if padded.dtype == np.uint8:
        group <<= 10
        group += _ring_sum(padded, RINGS[1])
    sizes = np.zeros(int(group.max()) + 1, np.int64)
    for rows in strips(group, 2**20):
        sizes += np.bincount(group[rows].ravel(), minlength=len(sizes))
    ends, level_ends = sizes.cumsum(), counts.cumsum()
    first = np.searchsorted(level_ends, ends - sizes, side="right")
    last = np.searchsorted(level_ends, ends - 1, side="right")
    return look_up(group, first.astype(padded.dtype)), look_up(group, first != last)


def _ring_sum(padded: Pixels, ring: list[tuple[int, int]]) -> Integers:
    height, width = padded.shape[0] - 4, padded.shape[1] - 4
    total: Integers = np.zeros((height, width), np.uint16 if padded.itemsize == 1 else np.uint32)
    for y, x in ring:
        total += padded[2 + y : 2 + y + height, 2 + x : 2 + x + width]
    return total


def _in_16_bits(key: Integers) -> list[Integers]:
    """Split a wide key into its high and low halves: NumPy sorts 16 bits in linear time."""
    if key.dtype == np.uint16:
        return [key]
    return [(key >> 16).astype(np.uint16), key.astype(np.uint16)]
