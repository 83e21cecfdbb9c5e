"""The two passes over every pixel: counting levels, and reading a look-up table.

The compiled kernels work on 16-bit words, so they take 8-bit pixels two at a time.
"""

from types import ModuleType
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from histlab.maths.fast import compiled
from histlab.maths.fast.threads import THREADS, each

# cv2.calcHist counts in float32, which is exact only up to 2²⁴.
_CHUNK = 2**24
# It shares rows among its threads, so it is given many.
_ROW = 2**12
# Below this many pixels, tables of 65,536 words and extra threads cost more than they save.
_LARGE = 2**20


def count_levels(pixels: NDArray[Any], levels: int) -> NDArray[np.int64]:
    """Return how many of the checked uint8 or uint16 values lie at each level.

    >>> count_levels(np.array([[0, 2, 2]], np.uint8), 4).tolist()
    [1, 0, 2, 0]
    """
    flat = pixels.ravel()
    if flat.size >= _LARGE and (kernels := compiled.kernels()):
        return _count_words(kernels, flat, levels)
    whole = flat.size - flat.size % _ROW
    counts = np.bincount(flat[whole:], minlength=levels).astype(np.int64, copy=False)
    for start in range(0, whole, _CHUNK):
        chunk = flat[start : min(start + _CHUNK, whole)].reshape(-1, _ROW)
        counts += cv2.calcHist([chunk], [0], None, [levels], [0, levels]).ravel().astype(np.int64)
    return counts


def look_up(pixels: NDArray[Any], lut: NDArray[Any]) -> NDArray[Any]:
    """Return `lut[pixels]` for checked pixels, in the table's type.

    >>> look_up(np.array([[0, 2, 2]], np.uint8), np.array([5, 6, 7], np.uint8)).tolist()
    [[5, 7, 7]]
    """
    if pixels.dtype == lut.dtype and lut.dtype in (np.uint8, np.uint16):
        if pixels.size >= _LARGE and (kernels := compiled.kernels()):
            return _look_up_words(kernels, pixels.ravel(), _full_table(lut)).reshape(pixels.shape)
        if lut.dtype == np.uint8:
            return cv2.LUT(pixels, _full_table(lut)).reshape(pixels.shape)
    # `take` is quicker, but first copies the pixels into 64-bit indices.
    return np.asarray(lut.take(pixels) if pixels.size < _LARGE else lut[pixels])


def _count_words(kernels: ModuleType, flat: NDArray[Any], levels: int) -> NDArray[np.int64]:
    def count(words: NDArray[np.uint16]) -> NDArray[np.int64]:
        tally = np.zeros(2**16, np.uint32)
        kernels.count_words(words, tally)
        if flat.dtype == np.uint16:
            return tally.astype(np.int64)
        pairs = tally.reshape(256, 256)
        return np.asarray(pairs.sum(0, np.int64) + pairs.sum(1, np.int64))

    counts = np.zeros(max(levels, 256**flat.itemsize), np.int64)
    for part in each(count, _words(flat)):
        counts[: len(part)] += part
    if flat.nbytes % 2:
        counts[flat[-1]] += 1
    return counts[:levels]


def _look_up_words(kernels: ModuleType, flat: NDArray[Any], lut: NDArray[Any]) -> NDArray[Any]:
    table = lut
    if lut.dtype == np.uint8:
        table = (256 * lut.astype(np.uint16)[:, None] + lut).ravel()
    output = np.empty_like(flat)
    parts = list(zip(_words(flat), _words(output), strict=True))
    each(lambda part: kernels.look_up_words(*part, table), parts)
    output[-1] = lut[flat[-1]]  # An odd pixel out belongs to no word.
    return output


def _words(flat: NDArray[Any]) -> list[NDArray[np.uint16]]:
    """Split into a run of 16-bit words for each thread, each short enough to count in 32 bits."""
    words = (flat[:-1] if flat.nbytes % 2 else flat).view(np.uint16)
    return np.array_split(words, THREADS + words.size // 2**32)


def _full_table(lut: NDArray[Any]) -> NDArray[Any]:
    """Return the table with an entry for every value of its type."""
    table = np.zeros(256**lut.itemsize, lut.dtype)
    table[: len(lut)] = lut[: len(table)]
    return table
