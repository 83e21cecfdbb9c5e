"""Do CLAHE as scikit-image's equalize_adapthist does, with its default tiles and bins."""

from itertools import product

import numpy as np

from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Integers

_TOP, _BINS, _BIN_WIDTH = 2**14 - 1, 256, 65


def adapthist(grey: Pixels, clip: float) -> Pixels:
    """Return floats from 0 to 1. Unlike OpenCV, it stretches the picture before and after."""
    bins = (np.rint(_stretched(grey) * _TOP) // _BIN_WIDTH).astype(np.uint8)
    height, width = tile = [max(side // 8, 1) for side in grey.shape]
    padded = np.pad(bins, [(0, -n % k) for n, k in zip(grey.shape, tile, strict=True)], "reflect")
    tiles = padded.reshape(len(padded) // height, height, -1, width).swapaxes(1, 2)
    limit = max(int(clip * (height * width)), 1)
    counts = np.array([[_clipped(it, limit) for it in row] for row in tiles])
    T = (counts.cumsum(axis=2) * (_TOP / (height * width))).clip(0, _TOP).astype(int)
    T = np.pad(T, [(1, 1), (1, 1), (0, 0)], "edge")

    neighbours = []
    for n, k in zip(grey.shape, tile, strict=True):
        first, along = np.divmod(np.arange(n) + k // 2, k)
        neighbours.append([(first, 1 - along / k), (first + 1, along / k)])
    blended = np.zeros(grey.shape, np.float32)
    for (i, down), (j, across) in product(*neighbours):
        blended += (T[i[:, np.newaxis], j, bins] * np.outer(down, across)).astype(np.float32)
    return _stretched(blended.astype(np.uint16))


def _stretched(values: Pixels) -> Pixels:
    return np.asarray((values - values.min()) / max(float(np.ptp(values)), 1e-9))


def _clipped(tile: Pixels, limit: int) -> Integers:
    """Return a tile's counts, with the excess spread over the bins that are below the limit."""
    counts = np.bincount(tile.ravel(), minlength=_BINS).clip(0, limit)
    each = (tile.size - counts.sum()) // _BINS
    counts = np.where(counts + 2 * each >= limit, limit, counts + each)
    while (excess := tile.size - counts.sum()) > 0 and (counts < limit).any():
        for start in range(_BINS):
            spaced = counts[start :: max(1, np.count_nonzero(counts < limit) // excess)]
            spaced += spaced < limit
            if (excess := tile.size - counts.sum()) <= 0:
                break
    return counts
