"""Tuned loops, compiled by Numba as this module is imported. Reach them through `compiled`.

Each has a plain NumPy twin in `sliding`, `counting` or `blending`, with its definition. They
release the GIL and share nothing, and they check no bounds: their callers pass C-ordered arrays.
Loops run over slices from 0, as the compiler vectorizes only indices that cannot be negative.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., None])


def _kernel(*signatures: str) -> Callable[[Function], Function]:
    def compile_now(function: Function) -> Function:
        jit: Any = numba.njit
        options = {"nogil": True, "error_model": "numpy"}
        try:
            return cast(Function, jit(list(signatures), cache=True, **options)(function))
        except Exception:  # No folder can be written to, or what it holds is damaged.
            return cast(Function, jit(list(signatures), **options)(function))

    return compile_now


# The caller's own pixels, which may be read-only or start at an odd address.
_WORDS = "Array(u2, 1, 'C', readonly=True, aligned=False)"


@_kernel(f"({_WORDS}, u4[::1])")
def count_words(words: Array, tally: Array) -> None:
    for word in words:
        tally[word] += 1


@_kernel(f"({_WORDS}, u2[::1], u2[::1])")
def look_up_words(words: Array, output: Array, table: Array) -> None:
    for at in range(len(words)):
        output[at] = table[words[at]]


@_kernel("(u1[:, ::1], i8, i8, u1[:, ::1])", "(u2[:, ::1], i8, i8, u2[:, ::1])")
def rank_by_comparing(padded: Array, rows: int, columns: int, rank: Array) -> None:
    """Compare a whole row of centres with each place in the window. `rank` starts at 0."""
    height, width = rank.shape
    for y in range(height):
        centres, counts = padded[y + rows // 2, columns // 2 :], rank[y]
        for down in range(0, rows - 2, 3):
            for across in range(columns):
                a = padded[y + down, across:]
                b = padded[y + down + 1, across:]
                c = padded[y + down + 2, across:]
                for x in range(width):
                    centre = centres[x]
                    counts[x] += (a[x] <= centre) + (b[x] <= centre) + (c[x] <= centre)
        for down in range(rows - rows % 3, rows):
            for across in range(columns):
                a = padded[y + down, across:]
                for x in range(width):
                    counts[x] += a[x] <= centres[x]


@_kernel("(u1[:, ::1], i8, i8, u2[:, ::1])")
def rank_by_column_cdfs(padded: Array, rows: int, columns: int, rank: Array) -> None:
    """Add up the CDFs of the window's columns at the centre's level. Sides are at most 255."""
    width, span = rank.shape[1], padded.shape[1]
    # Lengths are rounded up to whole vectors, since a loop's odd end costs as much as the rest.
    inside = np.zeros((columns + 31) // 32 * 32, np.uint8)
    inside[:columns] = 255
    room = (width + len(inside) + 127) // 128 * 128
    # The columns start full of zeros, which leave as the first rows come in.
    cdfs = np.full((256, room), rows, np.uint8)
    new, old = np.zeros(room, np.uint8), np.zeros(room, np.uint8)
    for y in range(len(padded)):
        top = y - rows + 1
        for x in range(span):
            new[x], old[x] = padded[y, x], padded[top - 1, x] if top > 0 else 0
        for r in range(256):
            level = np.uint8(r)
            for x in range(room):
                cdfs[r, x] += (new[x] <= level) - (old[x] <= level)
        if top < 0:
            continue
        centres = padded[top + rows // 2, columns // 2 :]
        for x in range(width):
            centre, count = centres[x], np.uint16(0)
            for across in range(len(inside)):
                count = np.uint16(count + (cdfs[centre, np.uint64(x + across)] & inside[across]))
            rank[top, x] = count


@_kernel("(u1[:, ::1], i8, i8, u4[:, ::1])")
def rank_by_window_cdf(padded: Array, rows: int, columns: int, rank: Array) -> None:
    """Rank each centre by the window's CDF, which gains one column's CDF and loses another's."""
    width = rank.shape[1]
    cdfs = np.zeros((padded.shape[1] + 1, 256), np.uint16)  # The first stays 0.
    steps = np.zeros((257, 256), np.uint8)  # The CDF of one pixel at each level, and of none.
    for r in range(256):
        steps[r, r:] = 1
    window = np.zeros(256, rank.dtype)
    for y in range(len(padded)):
        top = y - rows + 1
        window[:] = 0
        for x in range(width + columns - 1):
            new, old = padded[y, x], padded[top - 1, x] if top > 0 else 256
            for r in range(256):
                cdfs[x + 1, r] += steps[new, r] - steps[old, r]
            if top >= 0:
                left = max(x + 1 - columns, 0)
                for r in range(256):
                    window[r] += cdfs[x + 1, r] - cdfs[left, r]
                if x >= columns - 1:
                    rank[top, left] = window[padded[top + rows // 2, left + columns // 2]]


@_kernel("(u2[:, ::1], i8, i8, u4[:, ::1])")
def rank_by_histogram(padded: Array, rows: int, columns: int, rank: Array) -> None:
    """Slide one histogram down each column, with a coarse one beside it to shorten the sum."""
    width = rank.shape[1]
    fine, coarse = np.zeros(65536, np.uint32), np.zeros(256, np.uint32)
    for x in range(width):
        for y in range(len(padded) + rows):  # Past the end, to leave the histograms empty.
            if y >= rows:
                for r in padded[y - rows, x : x + columns]:
                    fine[r] -= 1
                    coarse[r >> 8] -= 1
            if y < len(padded):
                for r in padded[y, x : x + columns]:
                    fine[r] += 1
                    coarse[r >> 8] += 1
                if y >= rows - 1:
                    centre = padded[y - rows // 2, x + columns // 2]
                    below = coarse[: centre >> 8].sum()
                    rank[y - rows + 1, x] = below + fine[centre & 0xFF00 : centre + 1].sum()


@_kernel(*(f"({r}[:, ::1], i8[::1], i8[::1], i8[:, ::1], i8[:, ::1])" for r in ("u1", "u2")))
def window_sums(padded: Array, heights: Array, widths: Array, total: Array, spread: Array) -> None:
    """Fill in Σr and n·Σr² − (Σr)², from running sums down the columns and along the rows."""
    height, width = total.shape
    rows, span = len(padded) - height + 1, padded.shape[1]
    firsts, seconds = np.zeros(span, np.int64), np.zeros(span, np.int64)
    for y in range(len(padded)):
        new = padded[y]
        for x in range(span):
            firsts[x] += new[x]
            seconds[x] += np.int64(new[x]) * new[x]
        top = y - rows + 1
        if top < 0:
            continue
        first, second = firsts[: span - width].sum(), seconds[: span - width].sum()
        next_firsts, next_seconds = firsts[span - width :], seconds[span - width :]
        totals, spreads, tall, old = total[top], spread[top], heights[top], padded[top]
        for x in range(width):
            first += next_firsts[x]
            second += next_seconds[x]
            totals[x], spreads[x] = first, tall * widths[x] * second - first * first
            first -= firsts[x]
            second -= seconds[x]
        for x in range(span):
            firsts[x] -= old[x]
            seconds[x] -= np.int64(old[x]) * old[x]


_BYTES = "Array(u1, 2, 'C', readonly=True)"


@_kernel(f"({_BYTES}, u1[:, :, ::1], i8[:, ::1], i8[:, ::1], f8[::1], i8, u1[:, ::1])")
def blend_tables(
    f: Array, tables: Array, down: Array, runs: Array, parts: Array, across: int, g: Array
) -> None:
    """Blend two rows of tables for each row of pixels, and then two entries for each pixel.

    `down` has each row's two tiles and their weights, and `runs` each run's ends and two tiles.
    A column's second tile weighs `parts`/`across`.
    """
    L = tables.shape[2]
    at_left, slope = np.empty(L), np.empty(L)
    for y in range(len(f)):
        upper, lower, a, b = down[y, 0], down[y, 1], float(down[y, 2]), float(down[y, 3])
        # A blend is a multiple of `unit`. A quarter unit more dwarfs the floats' error, and can
        # carry none past a whole number, so the rounding is exact.
        unit = 1 / ((a + b) * across)
        half = 0.5 + unit / 4
        for run in range(len(runs)):
            start, stop, first, second = runs[run, 0], runs[run, 1], runs[run, 2], runs[run, 3]
            upper_left, upper_right = tables[upper, first], tables[upper, second]
            lower_left, lower_right = tables[lower, first], tables[lower, second]
            for r in range(L):
                left = a * upper_left[r] + b * lower_left[r]
                right = a * upper_right[r] + b * lower_right[r]
                at_left[r], slope[r] = left * across * unit + half, (right - left) * unit
            levels, weights, output = f[y, start:stop], parts[start:stop], g[y, start:stop]
            for x in range(stop - start):
                output[x] = np.int32(at_left[levels[x]] + slope[levels[x]] * weights[x])
