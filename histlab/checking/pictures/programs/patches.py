"""Choose patches of a picture. Comparing a small one rules out most pipelines quickly."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from histlab.maths.pixels import Mask, Pixels, strips
from histlab.maths.ratios import Integers, counting_numbers

# JPEG's largest block. A tile on its grid compresses the same alone as in the whole picture.
TILE = 16
_TILES_A_SIDE, _DETAILED_A_SIDE = 5, 8
_STRIP = 2**17


@dataclass(frozen=True, eq=False)
class Patch:
    """A patch is the pixels where these rows and columns cross, in a picture of this `shape`."""

    rows: Integers
    columns: Integers
    shape: tuple[int, ...]

    def of(self, pixels: Pixels) -> Pixels:
        return self.columns_of(self.rows_of(pixels))

    def rows_of(self, pixels: Pixels) -> Pixels:
        first, last = self.rows[0], self.rows[-1]
        is_one_run = last - first + 1 == len(self.rows)
        return pixels[first : last + 1] if is_one_run else pixels[self.rows]

    def columns_of(self, rows: Pixels) -> Pixels:
        return rows if len(self.columns) == self.shape[1] else rows.take(self.columns, axis=1)

    @property
    def is_whole(self) -> bool:
        return (len(self.rows), len(self.columns)) == self.shape[:2]

    def widened(self, reach: int) -> tuple["Patch", "Patch"]:
        """Return this patch grown by `reach` pixels, and where it lies within the grown one."""
        rows = _widened(self.rows, reach, self.shape[0])
        columns = _widened(self.columns, reach, self.shape[1])
        places = np.searchsorted(rows, self.rows), np.searchsorted(columns, self.columns)
        return Patch(rows, columns, self.shape), Patch(*places, (len(rows), len(columns)))

    @cached_property
    def away_from_seams(self) -> Mask:
        """Mark the pixels away from where distant tiles meet, as JPEG blends colour there."""
        rows = _away_from_gaps(self.rows, self.shape[0])
        return np.outer(rows, _away_from_gaps(self.columns, self.shape[1]))


# Makes just that patch of a picture.
PatchMaker = Callable[[Patch], Pixels]


def probe_cached(make: PatchMaker, probe: Patch) -> PatchMaker:
    """Return `make` with its result for the `probe` cached, since every answer needs that."""
    on_probe = cache(lambda: make(probe))
    return lambda patch: on_probe() if patch is probe else make(patch)


def in_strips(pixels: Pixels, least_rows: int = 1) -> list[Patch]:
    height, width = pixels.shape[:2]
    rows, columns = counting_numbers(height), counting_numbers(width)
    size = max(_STRIP, least_rows * width)
    return [Patch(rows[strip], columns, pixels.shape) for strip in strips(pixels, size)]


def scattered(shape: tuple[int, ...]) -> Patch:
    """Return a patch of tiles from all over the picture, its edges and corners included."""

    def spread(length: int) -> Integers:
        tiles = np.linspace(0, (length - 1) // TILE, _TILES_A_SIDE).round().astype(int)
        return _in_tiles(tiles, length)

    return Patch(spread(shape[0]), spread(shape[1]), shape)


def inner_tiles(shape: tuple[int, ...], margin: int) -> Patch | None:
    """Return a few tiles that lie at least `margin` from every edge, or None if none does."""
    sides = []
    for length in shape[:2]:
        tiles = range(-(-margin // TILE), (length - margin) // TILE)
        if not tiles:
            return None
        sides.append(_in_tiles([tiles[len(tiles) // 4], tiles[3 * len(tiles) // 4]], length))
    return Patch(sides[0], sides[1], shape)


def detailed(pixels: Pixels) -> Patch:
    """Return a patch of tiles from where the picture has detail, and from its edges."""
    plane = np.atleast_3d(pixels)[..., -1].astype(np.int16)

    def spread(lines: Pixels) -> Integers:
        running = (np.abs(np.diff(lines[:, ::2])).sum(axis=1) + 1).cumsum()
        places = running.searchsorted(np.linspace(0, running[-1], _DETAILED_A_SIDE))
        return _in_tiles(places // TILE, len(lines))

    return Patch(spread(plane), spread(plane.T), pixels.shape)


def around(row: int, column: int, shape: tuple[int, ...]) -> Patch:
    """Return a patch of this pixel's tile and the tiles next to it."""
    steps = np.array([-1, 0, 1])
    rows = _in_tiles(row // TILE + steps, shape[0])
    return Patch(rows, _in_tiles(column // TILE + steps, shape[1]), shape)


def _in_tiles(tiles: Iterable[int], length: int) -> Integers:
    return np.flatnonzero(np.isin(counting_numbers(length) // TILE, list(tiles)))


def _widened(places: Integers, reach: int, length: int) -> Integers:
    near = np.add.outer(places, np.arange(-reach, reach + 1))
    return np.unique(near.clip(0, length - 1))


def _away_from_gaps(places: Integers, length: int) -> Mask:
    near = np.add.outer(places, [-2, 2]).clip(0, length - 1)
    return np.asarray(np.isin(near, places).all(axis=1))
