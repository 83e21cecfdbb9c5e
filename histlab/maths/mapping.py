"""A look-up table, alone or with the histogram that it was worked out from."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from histlab.maths.display import abridged, figure_of, html_of
from histlab.maths.fast.counting import look_up
from histlab.maths.histogram import Histogram
from histlab.maths.intake import CheckedPicture, PictureLike, dimensions, take_in_values
from histlab.maths.pixels import Pixels, dtype_for
from histlab.maths.ratios import Integers, Ratios, counting_numbers

if TYPE_CHECKING:
    import pandas as pd

_COLOR_NOTE = (
    "The histogram is of the picture's grey levels, and R, G and B are each mapped by the same "
    "table. equalize_color has the methods for colour."
)


class Transform:
    """Holds s = T(r) as a look-up table. It can be called, as T is."""

    # Set once it has been made from a picture, so that it reads that picture alike again.
    _one_is_white = False

    def __init__(self, lut: Integers) -> None:
        self.lut: Integers = np.array(lut, dtype=np.int64)
        self.lut.flags.writeable = False
        self.levels = len(self.lut)

    @property
    def levels_after(self) -> int:
        """Return the result's L."""
        return self.levels

    def apply(self, pixels: PictureLike) -> Pixels:
        """Return a new picture with every value r replaced by T(r), in each channel.

        One level, or a row of levels, gives the same back. A masked array keeps its mask.
        """
        mapped = self._mapped(take_in_values(pixels, self.levels, one_is_white=self._one_is_white))
        added_axes = 2 - dimensions(pixels)
        return mapped[(0,) * added_axes] if added_axes else mapped

    def __call__(self, pixels: PictureLike) -> Pixels:
        return self.apply(pixels)

    def plot(self) -> Any:
        """Return a Plotly figure of T, between the histograms before and after if there are any."""
        return figure_of(self)

    def _mapped(self, picture: CheckedPicture) -> Pixels:
        table = self.lut.astype(dtype_for(self.levels_after))
        return picture.masked_alike(look_up(picture.pixels, table))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} on {self.levels} levels: {abridged(self.lut)}>"

    def _repr_html_(self) -> str:
        return html_of(self)


class Mapping(Transform):
    """Holds a transformation of one histogram, with its working.

    `columns` is the one exact result that tables, charts, marking and exports all read.
    `result` is the mapped picture, or None if only a histogram was given.
    """

    def __init__(
        self,
        source: Histogram,
        lut: Integers,
        notes: tuple[str, ...] = (),
        *,
        picture: CheckedPicture | None = None,
    ) -> None:
        super().__init__(lut)
        self.source = source
        self.notes = notes
        self.result: Pixels | None = None
        if picture is not None:
            self._one_is_white = True
            self.result = self._mapped(picture)
            self.notes += picture.notes
            if picture.pixels.ndim == 3:
                self.notes += (_COLOR_NOTE,)

    @cached_property
    def output(self) -> Histogram:
        """Return the histogram afterwards."""
        return self.source.moved(self.lut, self.levels_after)

    @cached_property
    def columns(self) -> dict[str, Ratios]:
        """Return the worked table's exact columns, by their plain-text headers."""
        counts = {} if self.source.counts is None else {"n_k": Ratios(self.source.counts)}
        return {"r_k": Ratios(counting_numbers(self.levels)), **counts, **self._working()}

    def table(self) -> pd.DataFrame:
        """Return the worked table, with a row for each level. Fractions become floats."""
        import pandas as pd  # Takes longer to import than the rest of the package.

        columns = self.columns.items()
        return pd.DataFrame(
            {name: c.numerators if c.denominator == 1 else c.floats() for name, c in columns}
        )

    def _working(self) -> dict[str, Ratios]:
        return {"p_r(r_k)": self.source.p, "s_k": Ratios(self.lut), **self._afterwards("s", "k")}

    def _afterwards(self, variable: str, index: str) -> dict[str, Ratios]:
        if self.levels_after > self.levels:
            return {}  # It has more rows than the table; `output` holds it.
        level = f"{variable}_{index}"
        counts = {} if self.output.counts is None else {f"n({level})": Ratios(self.output.counts)}
        return {**counts, f"p_{variable}({level})": self.output.p}
