"""A look-up table, alone or with the histogram that it was worked out from."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from histlab.maths.fast.counting import look_up
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels, as_pixels, dtype_for
from histlab.maths.ratios import Integers, Ratios

if TYPE_CHECKING:
    import pandas as pd


class Transform:
    """s = T(r) as a look-up table."""

    def __init__(self, lut: Integers) -> None:
        self.lut: Integers = np.array(lut, dtype=np.int64)
        self.lut.flags.writeable = False
        self.levels = len(self.lut)

    def apply(self, pixels: ArrayLike) -> Pixels:
        """A new picture with every value r replaced by T(r), in each channel if it has three."""
        return look_up(as_pixels(pixels, self.levels), self.lut.astype(dtype_for(self.levels)))


class Mapping(Transform):
    """A transformation of one histogram, with its working.

    `columns` is the one exact result that tables, charts, marking and exports all read.
    """

    def __init__(self, source: Histogram, lut: Integers, notes: tuple[str, ...] = ()) -> None:
        super().__init__(lut)
        self.source = source
        self.notes = notes

    @cached_property
    def output(self) -> Histogram:
        """The histogram afterwards."""
        return self.source.moved(self.lut)

    @cached_property
    def columns(self) -> dict[str, Ratios]:
        """The worked table's exact columns, by their plain-text headers."""
        counts = {} if self.source.counts is None else {"n_k": Ratios(self.source.counts)}
        return {"r_k": Ratios(np.arange(self.levels)), **counts, **self._working()}

    def table(self) -> pd.DataFrame:
        """The worked table, with a row for each level. Fractions become floats."""
        import pandas as pd  # Takes longer to import than the rest of the package.

        return pd.DataFrame(
            {
                name: column.numerators if column.denominator == 1 else column.floats()
                for name, column in self.columns.items()
            }
        )

    def _working(self) -> dict[str, Ratios]:
        return {"p_r(r_k)": self.source.p, "s_k": Ratios(self.lut), **self._afterwards("s", "k")}

    def _afterwards(self, variable: str, index: str) -> dict[str, Ratios]:
        level = f"{variable}_{index}"
        counts = {} if self.output.counts is None else {f"n({level})": Ratios(self.output.counts)}
        return {**counts, f"p_{variable}({level})": self.output.p}
