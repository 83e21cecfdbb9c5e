"""CLAHE with its working kept, for the few tiles that a lesson shows."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from histlab.lesson.source import Source
from histlab.lesson.window_settings import ClaheSettings
from histlab.maths.clahe import clip_limit, level_in_tile, spread
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Integers, counting_numbers
from histlab.maths.tiles import Bins, Grid


class Tile:
    """One tile's counts: as they are, `clipped`, and `final` once the excess is `returned`."""

    def __init__(self, name: str, pixels: Pixels, bins: Bins, limit: int, L: int) -> None:
        self.name, self.pixels, self._bins, self._L = name, pixels, bins, L
        self.counts = bins.histogram(pixels)
        self.clipped = np.minimum(self.counts, limit)
        self.excess = int((self.counts - self.clipped).sum())
        self.returned = spread(np.array(self.excess, np.int64), bins.count)
        self.final = self.clipped + self.returned
        self.before = self.final.cumsum() - self.final

    def T(self, r: Integers) -> Integers:
        k, area = r // self._bins.width, self.pixels.size
        return level_in_tile(self.before[k], self.final[k], r, self._bins, area, self._L)

    @property
    def lut(self) -> Integers:
        """Return T at every level that the bins reach."""
        return self.T(counting_numbers(min(self._L, self._bins.count * self._bins.width)))


@dataclass(frozen=True)
class Term:
    """One tile's part in a pixel's blend."""

    tile: Tile
    row_weight: Fraction
    column_weight: Fraction
    level: int

    @property
    def weight(self) -> Fraction:
        return self.row_weight * self.column_weight


def blend_of(terms: list[Term]) -> Fraction:
    return sum((term.weight * term.level for term in terms), Fraction(0))


class TiledImage:
    def __init__(self, source: Source, settings: ClaheSettings) -> None:
        self.pixels, self.levels, self.settings = source.pixels, source.levels, settings
        self.grid = Grid(self.pixels.shape, settings.tiles)
        self.bins = source.memo("clahe bins", lambda: Bins(self.pixels, self.levels))
        self.limit = clip_limit(settings.clip, self.grid.area, self.bins.count)
        self.rows, self.columns = self.grid.nearest(settings.blend)
        self._tiles: dict[tuple[int, int], Tile] = {}

    def tile(self, i: int, j: int) -> Tile:
        """Return a tile, which is counted from 0 and named from 1."""
        if (i, j) not in self._tiles:
            name, pixels = f"({i + 1}, {j + 1})", self.grid.tile(self.pixels, i, j)
            self._tiles[i, j] = Tile(name, pixels, self.bins, self.limit, self.levels)
        return self._tiles[i, j]

    def own_tile(self, at: tuple[int, int]) -> Tile:
        return self.tile(*self.grid.tile_at(*at))

    def terms(self, at: tuple[int, int]) -> list[Term]:
        r = np.array(self.pixels[at], np.int64)
        return [
            Term(self.tile(i, j), a, b, int(self.tile(i, j).T(r)))
            for i, a in self.rows.weights(at[0])
            for j, b in self.columns.weights(at[1])
        ]
