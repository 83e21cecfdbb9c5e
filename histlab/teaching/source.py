"""A lesson's input, read once: its histogram, and its pixels if it has any."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field, replace

import numpy as np

from histlab.charts.levels import Span, visible
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.maths.mapping import Transform
from histlab.maths.pixels import Picture, Pixels, as_grey, dtype_for, requantize
from histlab.teaching.blocks import MOST_CELLS, Panel
from histlab.teaching.memo import Memo

WORKING_PIXELS = 1_000_000
WORKING_SIDE = 800


@dataclass(frozen=True, eq=False)
class Source:
    """`name` may be a student's own text. `color` keeps the levels that its file had."""

    name: str
    histogram: Histogram
    grey: Pixels | None = None
    color: Picture | None = None
    notes: tuple[str, ...] = ()
    memo: Memo = field(default_factory=Memo)

    @classmethod
    def of(cls, name: str, data: Picture | Histogram) -> Source:
        if isinstance(data, Histogram):
            return cls(name, data, notes=data.notes)
        grey = as_grey(data.pixels, data.levels)
        color = data if data.pixels.ndim == 3 else None
        return cls(name, Histogram.from_pixels(grey, data.levels), grey, color, tuple(data.notes))

    @property
    def levels(self) -> int:
        return self.histogram.levels

    @property
    def pixels(self) -> Pixels:
        if self.grey is None:
            raise InputError("This needs a picture or a matrix: a histogram has no positions.")
        return self.grey

    @property
    def is_small(self) -> bool:
        """Whether it can be followed by hand, and so needs no room for a photograph."""
        return self.grey is None or max(self.grey.shape) <= 64

    @property
    def is_large(self) -> bool:
        return self.grey is not None and self.grey.size > WORKING_PIXELS

    @property
    def size(self) -> str:
        height, width = self.pixels.shape
        if max(height, width) <= MOST_CELLS:
            return f"{height} row{'s' * (height > 1)} × {width} column{'s' * (width > 1)}"
        return f"{width} × {height}"

    @property
    def summary(self) -> str:
        """What was understood: size, L and total."""
        total = self.histogram.total
        what = "Histogram" if self.grey is None else self.size
        held = "probabilities" if total is None else f"{total:,} pixel{'s' * (total > 1)}"
        return f"{what} · L = {self.levels:,} · {held}"

    def cut(self, levels: int) -> Source:
        """The same input in fewer levels."""
        grey = None if self.grey is None else requantize(self.grey, self.levels, levels)
        notes = (*self.notes, f"Cut from {self.levels:,} levels to {levels:,}, in equal bins.")
        return Source(self.name, self.histogram.binned(levels), grey, self.color, notes)

    def reduced(self) -> Source:
        """Evenly spaced pixels of a large picture. None is averaged, so noise stays as it is."""
        step = -(-max(self.pixels.shape) // WORKING_SIDE)
        picture = Picture(np.ascontiguousarray(self.pixels[::step, ::step]), self.levels)
        return Source.of(self.name, picture)

    @property
    def full_range(self) -> Span:
        return 0, self.levels - 1

    def is_preview(self, rows: slice) -> bool:
        """Whether these rows span the picture, and are few enough to be worth keeping."""
        return rows.step is not None and self.pixels.size <= WORKING_PIXELS * rows.step**2

    def remembered(self, key: Hashable, panel: Panel) -> Panel:
        """The same panel, with its preview made only once."""

        def read(rows: slice, columns: slice) -> Pixels:
            if not self.is_preview(rows):
                return panel.read(rows, columns)
            return self.memo((key, rows.step), lambda: np.ascontiguousarray(panel.every(rows.step)))

        return replace(panel, read=read)

    def stored_panel(self, title: str = "Input") -> Panel:
        return self.remembered("grey", Panel.of(title, self.pixels, self.full_range))

    def panel(self, title: str = "Input") -> Panel:
        return shown_over(self.stored_panel(title), visible(self.histogram))

    def mapped_panel(self, title: str, transform: Transform) -> Panel:
        stored, lut = self.stored_panel(), transform.lut.astype(dtype_for(transform.levels_after))
        shades = (0, transform.levels_after - 1)
        return replace(stored.then(title, transform.apply, shades), made_by=(stored, lut))

    def after(self, title: str, transform: Transform) -> Panel:
        mapped = self.mapped_panel(title, transform)
        return shown_over(
            mapped, visible(self.histogram.moved(transform.lut, transform.levels_after))
        )

    def color_panel(self, title: str = "Original") -> Panel:
        color, levels = self.color, self.levels
        if color is None:
            raise InputError("This needs a colour picture.")
        stored = self.remembered("color", Panel.of(title, color.pixels, self.full_range))
        return stored.then(
            title, lambda rgb: requantize(rgb, color.levels, levels), self.full_range
        )


def shown_over(panel: Panel, span: Span) -> Panel:
    """Stretch the display of a deep picture that would otherwise look plain black, and say so."""
    low, high = span
    if span == panel.shades or low == high:
        return panel
    return replace(panel, title=f"{panel.title} (shown from {low:,} to {high:,})", shades=span)
