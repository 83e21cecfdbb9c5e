"""How CLAHE divides a picture into tiles, and its levels into bins."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from histlab.maths.fast.counting import count_levels
from histlab.maths.pixels import MAX_LEVELS, Pixels
from histlab.maths.ratios import Integers, counting_numbers
from histlab.maths.windows import Window, as_pair, source_indices

MAX_TILES = 32
MOST_BINS = 256


@dataclass(frozen=True, eq=False)
class TileWeights:
    """Holds, for each row (or column) of pixels, the two rows (or columns) of tiles that it blends.

    The `second` has the weight `parts`/`whole`, and the `first` has the rest.
    """

    first: Integers
    second: Integers
    parts: Integers
    whole: int

    def weights(self, at: int) -> list[tuple[int, Fraction]]:
        """Return each tile that counts at one place, with its weight."""
        first, second = int(self.first[at]), int(self.second[at])
        weight = Fraction(int(self.parts[at]), self.whole)
        if first == second or weight == 0:
            return [(first, Fraction(1))]
        return [(first, 1 - weight), (second, weight)]


class Grid:
    """Lays out `down` × `across` tiles of `height` × `width` pixels, as OpenCV does.

    Unless the tiles divide both sides, both grow, even one that they do divide.

    >>> Grid((512, 512), 8).area, Grid((512, 513), 8).area
    (4096, 4225)
    """

    def __init__(self, shape: tuple[int, ...], tiles: Window) -> None:
        self.shape = rows, columns = shape[:2]
        self.down, self.across = as_pair("The number of tiles", tiles, MAX_TILES)
        self.overhangs = bool(rows % self.down or columns % self.across)
        self.height = rows // self.down + self.overhangs
        self.width = columns // self.across + self.overhangs
        self.area = self.height * self.width

    def tile_at(self, row: int, column: int) -> tuple[int, int]:
        return row // self.height, column // self.width

    def tile(self, f: Pixels, i: int, j: int) -> Pixels:
        """Return the pixels of one tile. Past the picture's edge they are its mirror image."""
        band = _mirrored(f, i * self.height, (i + 1) * self.height, axis=0)
        return _mirrored(band, j * self.width, (j + 1) * self.width, axis=1)

    def tiles_in_row(self, f: Pixels, i: int) -> list[Pixels]:
        band = _mirrored(f, i * self.height, (i + 1) * self.height, axis=0)
        lefts = range(0, self.across * self.width, self.width)
        return [_mirrored(band, left, left + self.width, axis=1) for left in lefts]

    def nearest(self, blend: bool = True) -> tuple[TileWeights, TileWeights]:
        """Return the tiles that each row and column lies between; without `blend`, its own."""
        between = _between_centres if blend else _inside_tiles
        rows, columns = self.shape
        return between(rows, self.height, self.down), between(columns, self.width, self.across)


def _mirrored(f: Pixels, start: int, stop: int, axis: int) -> Pixels:
    """Return rows or columns of a picture mirrored at its far edge, which is not repeated."""
    length = f.shape[axis]
    if stop <= length:
        return f[start:stop] if axis == 0 else f[:, start:stop]
    return f.take(source_indices(start, stop, length, "reflect"), axis)


def _between_centres(length: int, side: int, tiles: int) -> TileWeights:
    """Return each pixel's tiles. Pixel x is at x/side − 1/2, with centres at 0, 1, 2 …"""
    before, parts = np.divmod(2 * counting_numbers(length) - side, 2 * side)
    return TileWeights(np.maximum(before, 0), np.minimum(before + 1, tiles - 1), parts, 2 * side)


def _inside_tiles(length: int, side: int, tiles: int) -> TileWeights:
    own = counting_numbers(length) // side
    return TileWeights(own, own, np.zeros_like(own), 1)


class Bins:
    """Divides the levels into `count` bins of `width` levels: one level, unless L is above 256.

    Then 256 bins reach the next power of two past the picture's largest value, or all of L if it
    is a 16-bit copy of an 8-bit picture. Of the `used[r]` levels that the picture uses in r's bin,
    `reached[r]` are at or below r.

    >>> bins = Bins(np.array([[17, 20, 30, 4000]], np.uint16), 65536)
    >>> print(bins.count, bins.width, bins.reached[20], bins.used[20])
    256 16 2 3
    """

    def __init__(self, f: Pixels, L: int) -> None:
        self.count, self.width = min(L, MOST_BINS), 1
        self.reached = self.used = np.ones(self.count, np.int64)
        if L > MOST_BINS:
            is_used = count_levels(f, MAX_LEVELS) > 0
            self.width = _bin_width(np.flatnonzero(is_used), L)
            by_bin = is_used[: self.count * self.width].reshape(self.count, self.width)
            reached = by_bin.cumsum(axis=1, dtype=np.int64)
            self.reached = reached.ravel()
            # An empty bin is never read, but must not divide by 0.
            self.used = np.maximum(reached[:, -1], 1).repeat(self.width)

    def histogram(self, pixels: Pixels) -> Integers:
        binned = pixels if self.width == 1 else (pixels // self.width).astype(np.uint8)
        return count_levels(binned, self.count)


def _bin_width(in_use: Integers, L: int) -> int:
    # A dark copy would otherwise get finer bins than its original, and so look brighter.
    is_copy_of_8_bits = L == MAX_LEVELS and not (in_use % 257).any()
    top = L - 1 if is_copy_of_8_bits else int(in_use[-1])
    return max((1 << top.bit_length()) // MOST_BINS, 1)
