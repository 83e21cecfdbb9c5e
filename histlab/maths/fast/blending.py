"""CLAHE's two passes over every pixel: counting each tile, and blending the tiles' T."""

from collections.abc import Callable
from functools import partial

import numpy as np

from histlab.maths.fast import compiled
from histlab.maths.fast.threads import Progress, each
from histlab.maths.pixels import Pixels, strips
from histlab.maths.ratios import Integers
from histlab.maths.tiles import Bins, Grid

# T of the tile in row i and column j at level r, for arrays that broadcast together.
TileRule = Callable[[Integers, Integers, Integers], Integers]

# NumPy's rough pace, to judge whether a job is worth loading the kernels for.
_BLENDS_A_SECOND = 3e7
_NUMPY_STRIP, _KERNEL_STRIP = 2**15, 2**19


def tile_histograms(f: Pixels, grid: Grid, bins: Bins) -> Integers:
    """Return the counts by row of tiles, column of tiles and bin."""

    def count_row(i: int) -> list[Integers]:
        return [bins.histogram(tile) for tile in grid.tiles_in_row(f, i)]

    return np.array(each(count_row, range(grid.down)), np.int64)


def blend_tiles(
    f: Pixels, L: int, T: TileRule, grid: Grid, blend: bool, progress: Progress | None
) -> Pixels:
    """Return round(Σ weight·T(r)) at every pixel."""
    rows, columns = grid.nearest(blend)
    whole = rows.whole * columns.whole
    g = np.empty(f.shape, f.dtype)

    def in_numpy(T: TileRule, strip: slice) -> None:
        r, a, b = f[strip].astype(np.int64), rows.parts[strip, np.newaxis], columns.parts
        upper, lower = (
            (columns.whole - b) * T(i, columns.first, r) + b * T(i, columns.second, r)
            for i in (rows.first[strip, np.newaxis], rows.second[strip, np.newaxis])
        )
        g[strip] = ((rows.whole - a) * upper + a * lower + whole // 2) // whole

    # Deep tables for every tile could hold more entries than the picture has pixels.
    if f.dtype != np.uint8:
        each(partial(in_numpy, T), strips(f, _NUMPY_STRIP), progress)
        return g
    i, j, r = np.ogrid[: grid.down, : grid.across, :L]
    tables = T(i, j, r).astype(np.uint8)
    kernels = compiled.kernels(f.size / _BLENDS_A_SECOND)
    if kernels is None:
        each(partial(in_numpy, lambda i, j, r: tables[i, j, r]), strips(f, _NUMPY_STRIP), progress)
        return g
    down = np.column_stack([rows.first, rows.second, rows.whole - rows.parts, rows.parts])
    # Columns come in runs that lie between the same two tiles.
    starts = np.flatnonzero(np.diff(columns.first + columns.second, prepend=-1))
    stops = np.append(starts[1:], f.shape[1])
    runs = np.column_stack([starts, stops, columns.first[starts], columns.second[starts]])
    parts = columns.parts.astype(np.float64)

    def in_kernel(strip: slice) -> None:
        part = np.ascontiguousarray(f[strip])
        kernels.blend_tables(part, tables, down[strip], runs, parts, columns.whole, g[strip])

    each(in_kernel, strips(f, _KERNEL_STRIP), progress)
    return g
