"""Which of a picture's pixels are counted, and which a transformation may change."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from histlab.maths.errors import InputError
from histlab.maths.fast.counting import count_levels
from histlab.maths.histogram import Histogram, of_counted
from histlab.maths.pixels import Mask, Pixels


class Region(NamedTuple):
    """A rectangle's first and last rows and columns, counted from 0."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def area(self) -> tuple[slice, slice]:
        return np.s_[self.top : self.bottom + 1, self.left : self.right + 1]


@dataclass(frozen=True)
class Selection:
    """Says which pixels count. T changes only the `region`, unless `applied_to_all`.

    Pixels at the level `left_out`, and missing ones, are never counted or changed.
    """

    region: Region | None = None
    applied_to_all: bool = False
    left_out: int | None = None

    def counted(self, h: Histogram, grey: Pixels | None, missing: Mask | None) -> Histogram:
        """Return the histogram of the chosen pixels, where `h` is that of them all."""
        weights = h.p.numerators.copy()
        if grey is not None:
            area = self.region.area if self.region else np.s_[:, :]
            if self.region:
                weights = count_levels(grey[area], h.levels)
            if missing is not None:
                weights[0] -= np.count_nonzero(missing[area])  # They hold 0.
        if self.left_out is not None:
            weights[self.left_out] = 0
        if not weights.any():
            raise InputError("No pixel is left to count. Choose another region or level.")
        return Histogram.from_weights(weights) if h.counts is None else of_counted(weights)

    def changed(self, grey: Pixels, missing: Mask | None, rows: slice, columns: slice) -> Mask:
        """Return where T applies, in this part of the picture."""
        part = grey[rows, columns]
        changed = np.ones(part.shape, bool) if self.left_out is None else part != self.left_out
        if missing is not None:
            changed &= ~missing[rows, columns]
        if self.region and not self.applied_to_all:
            top, left, bottom, right = self.region
            y, x = np.arange(grey.shape[0])[rows], np.arange(grey.shape[1])[columns]
            changed &= np.outer((top <= y) & (y <= bottom), (left <= x) & (x <= right))
        return changed
