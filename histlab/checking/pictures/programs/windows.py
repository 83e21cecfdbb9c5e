"""Count the pixels in each window as a program does, for each kind of border."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import cv2
import numpy as np

from histlab.checking.pictures.programs.greys import Grey
from histlab.checking.pictures.programs.patches import Patch
from histlab.lesson.conventions import Options
from histlab.lesson.wording import BORDER_CLAUSES
from histlab.maths.fast.sliding import darkest_counts, ranks
from histlab.maths.pixels import Mask
from histlab.maths.ratios import Integers
from histlab.maths.windows import BORDERS, Sliding

Size = tuple[int, int]


@dataclass(frozen=True)
class Border:
    """A border pads with a mode of `np.pad`, or outputs `rim` × the input where no window fits."""

    name: str
    words: str
    padding: Any = None
    rim: int | None = None

    @property
    def options(self) -> Options | None:
        if self.name not in BORDERS:
            return None
        return {} if self.name == "shrink" else {"border": self.name}


SHRINK = Border("shrink", "")
FAIR_BORDERS = (
    SHRINK,
    Border("reflect", BORDER_CLAUSES["reflect"], "reflect"),
    Border("replicate", BORDER_CLAUSES["replicate"], "edge"),
    Border("zero", BORDER_CLAUSES["zero"], "constant"),
    Border("symmetric", BORDER_CLAUSES["symmetric"], "symmetric"),
    Border("keep", BORDER_CLAUSES["keep"], rim=1),
    Border("black", "pixels too near the edge are set to 0", rim=0),
)


@cache
def disk(radius: int) -> Mask:
    """Mark the pixels of a square that lie within `radius` of its centre."""
    squares = np.arange(-radius, radius + 1) ** 2
    return np.asarray(np.add.outer(squares, squares) <= radius**2)


class Windows:
    """This counts in each window of a patch; `n` is its size. A round one fits in the square."""

    def __init__(
        self, grey: Grey, patch: Patch, size: Size, padding: Any, is_round: bool = False
    ) -> None:
        self._patch, self._size, self._is_round = patch, size, is_round
        self._reach = size[0] // 2, size[1] // 2
        wide, self._within = patch.widened(max(self._reach))
        self._grey, self._padding = grey.make(wide), padding
        self.centre = self._within.of(self._grey)

    @cached_property
    def n(self) -> Integers:
        if self._is_round:
            ones, kernel = np.ones(self._grey.shape), disk(self._reach[0]).astype(float)
            return self._cut(
                np.rint(cv2.filter2D(ones, -1, kernel, borderType=cv2.BORDER_CONSTANT))
            )
        return self._cut(np.outer(self._sliding.heights, self._sliding.widths))

    @cached_property
    def at_most(self) -> Integers:
        """Count each window's pixels that are ≤ its centre."""
        if self._is_round:
            return self._at_most_in_disks()
        missing = self._sliding.area - self.n
        return np.asarray(self._cut(ranks(self._sliding, self._rows)) - missing)

    @cached_property
    def below(self) -> Integers:
        """Count each window's pixels that are < its centre."""
        at_least = self._cut(ranks(self._sliding, self._rows, from_top=True))
        return np.asarray(np.where(self.centre == 0, 0, self.n - at_least))

    @cached_property
    def darkest(self) -> Integers:
        """Count each window's pixels that have its lowest level."""
        return self._cut(darkest_counts(self._sliding, self._rows))

    @cached_property
    def is_in_rim(self) -> Mask:
        (down, across), patch = self._reach, self._patch
        rows = (patch.rows < down) | (patch.rows >= patch.shape[0] - down)
        columns = (patch.columns < across) | (patch.columns >= patch.shape[1] - across)
        return np.asarray(np.logical_or.outer(rows, columns))

    @cached_property
    def _sliding(self) -> Sliding:
        grey = self._grey
        if self._padding:
            grey = np.pad(grey, [(reach, reach) for reach in self._reach], self._padding)
        return Sliding(np.ascontiguousarray(grey), self._size, "shrink")

    @property
    def _rows(self) -> slice:
        return slice(0, len(self._sliding.grey))

    def _cut(self, counts: Integers) -> Integers:
        if self._padding:
            (down, across), (height, width) = self._reach, self._grey.shape
            counts = counts[down : down + height, across : across + width]
        return self._within.of(counts).astype(np.int32)

    def _at_most_in_disks(self) -> Integers:
        radius, (height, width) = self._reach[0], self._grey.shape
        padded, centres = np.pad(self._grey, radius), self._within.rows_of(self._grey)
        area = int(disk(radius).sum())
        counts = np.zeros(centres.shape, np.min_scalar_type(area))
        for y, is_inside in enumerate(disk(radius)):
            rows = self._within.rows_of(padded[y : y + height])
            for x in np.flatnonzero(is_inside):
                counts += (rows[:, x : x + width] <= centres).view(np.uint8)
        # The zeros that stand in for the missing pixels were all counted.
        return np.asarray(self._within.columns_of(counts).astype(np.int32) - (area - self.n))
