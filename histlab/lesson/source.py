"""A lesson's input, read once: its histogram, and its pixels if it has any."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from histlab.io.images import read_image
from histlab.lesson.blocks import MOST_CELLS, Panel
from histlab.lesson.cache import Memo, fingerprint
from histlab.lesson.charts.levels import Span, visible
from histlab.lesson.selection import Selection
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.maths.mapping import Transform
from histlab.maths.pixels import Mask, Picture, Pixels, as_grey, dtype_for, requantize

WORKING_PIXELS = 1_000_000
WORKING_SIDE = 800


@dataclass(frozen=True, eq=False)
class LazyPicture:
    """A picture that is decoded from its `file` when it is first needed."""

    file: bytes = field(repr=False)

    @cached_property
    def picture(self) -> Picture:
        return read_image(self.file)


@dataclass(frozen=True, eq=False)
class Source:
    """A histogram, with its grey and colour pixels if it has any.

    `name` may be a student's own text, and `color` keeps the levels that its file had. `file` is
    the picture's file, from which a student's program may get other pixels than ours. `missing`
    pixels hold 0, and count as black until a `selection` is made. `identity` tells one input from
    another, and stays the same for a selection or a reduced copy.
    """

    name: str
    histogram: Histogram
    grey: Pixels | None = None
    _color: Picture | LazyPicture | None = None
    notes: tuple[str, ...] = ()
    file: bytes | None = field(default=None, repr=False)
    memo: Memo = field(default_factory=Memo)
    missing: Mask | None = None
    selection: Selection | None = None
    identity: str = ""

    @classmethod
    def of(cls, name: str, data: Picture | Histogram, file: bytes | None = None) -> Source:
        if isinstance(data, Histogram):
            return cls(name, data, notes=data.notes, identity=_identity(data))
        grey = as_grey(data.pixels, data.levels)
        color = data if data.pixels.ndim == 3 else None
        h = Histogram.from_pixels(grey, data.levels)
        notes = tuple(data.notes)
        return cls(name, h, grey, color, notes, file, missing=data.missing, identity=_identity(h))

    @classmethod
    def read(cls, name: str, file: bytes) -> Source:
        """Return the input in a picture's file. A large one's colours are not kept until needed.

        They are three quarters of its memory, and most views need only its grey.
        """
        source = cls.of(name, read_image(file), file)
        if source.has_color and source.is_large:
            return replace(source, _color=LazyPicture(file))
        return source

    @property
    def levels(self) -> int:
        return self.histogram.levels

    @property
    def pixels(self) -> Pixels:
        if self.grey is None:
            raise InputError("This needs a picture or a matrix: a histogram has no positions.")
        return self.grey

    @property
    def has_color(self) -> bool:
        return self._color is not None

    @property
    def color(self) -> Picture | None:
        """Return the colour pixels, which may decode the file again. `has_color` never does."""
        return self._color.picture if isinstance(self._color, LazyPicture) else self._color

    @property
    def is_small(self) -> bool:
        """Return whether it is small enough to follow by hand."""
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
        """Return its size, L and total, in one line."""
        total = self.histogram.total
        what = "Histogram" if self.grey is None else self.size
        held = "probabilities" if total is None else f"{total:,} pixel{'s' * (total > 1)}"
        held += " counted" if self.selection and total else ""
        return f"{what} · L = {self.levels:,} · {held}"

    def cut(self, levels: int) -> Source:
        """Return the same input in fewer levels."""
        grey = None if self.grey is None else requantize(self.grey, self.levels, levels)
        notes = (*self.notes, f"Reduced from {self.levels:,} levels to {levels:,}, in equal bins.")
        h = self.histogram.binned(levels)
        return replace(
            self, histogram=h, grey=grey, notes=notes, file=None, memo=Memo(), identity=_identity(h)
        )

    def selected(self, selection: Selection) -> Source:
        """Return the same input, with the histogram of the chosen pixels alone."""
        h = selection.counted(self.histogram, self.grey, self.missing)
        return replace(self, histogram=h, selection=selection, memo=Memo())

    def reduced(self) -> Source:
        """Return evenly spaced pixels of a large picture. None is averaged, so noise stays."""
        step = -(-max(self.pixels.shape) // WORKING_SIDE)
        picture = Picture(np.ascontiguousarray(self.pixels[::step, ::step]), self.levels)
        note = f"This is a smaller copy. The picture itself is {self.size}."
        return replace(Source.of(self.name, picture), identity=self.identity, notes=(note,))

    @property
    def full_range(self) -> Span:
        return 0, self.levels - 1

    def is_preview(self, rows: slice) -> bool:
        """Return whether these rows span the picture, and are few enough to be worth keeping."""
        return rows.step is not None and self.pixels.size <= WORKING_PIXELS * rows.step**2

    def remembered(self, key: Hashable, panel: Panel) -> Panel:
        """Return the same panel, with its preview cached under `key`."""

        def read(rows: slice, columns: slice) -> Pixels:
            if not self.is_preview(rows):
                return panel.read(rows, columns)
            return self.memo((key, rows.step), lambda: np.ascontiguousarray(panel.every(rows.step)))

        return replace(panel, read=read)

    def stored_panel(self, title: str = "Input") -> Panel:
        panel = self.remembered("grey", Panel.of(title, self.pixels, self.full_range))
        return replace(panel, region=self.selection.region) if self.selection else panel

    def panel(self, title: str = "Input") -> Panel:
        return shown_over(self.stored_panel(title), visible(self.histogram))

    def mapped_panel(self, title: str, transform: Transform) -> Panel:
        stored, lut = self.stored_panel(), transform.lut.astype(dtype_for(transform.levels_after))
        shades = (0, transform.levels_after - 1)
        mapped = stored.then(title, transform.apply, shades)
        if (selection := self.selection) is None:
            return replace(mapped, made_by=(stored, lut))

        def read(rows: slice, columns: slice) -> Pixels:
            changed = selection.changed(self.pixels, self.missing, rows, columns)
            return np.where(changed, mapped.read(rows, columns), stored.read(rows, columns))

        return Panel(title, read, shades)

    def after(self, title: str, transform: Transform) -> Panel:
        output = self.histogram.moved(transform.lut, transform.levels_after)
        return shown_over(self.mapped_panel(title, transform), visible(output))

    def color_panel(self, title: str = "Original") -> Panel:
        color, L = self.color, self.levels
        if color is None:
            raise InputError("This needs a colour picture.")
        stored = self.remembered("color", Panel.of(title, color.pixels, self.full_range))
        return stored.then(title, lambda rgb: requantize(rgb, color.levels, L), self.full_range)


def _identity(h: Histogram) -> str:
    return fingerprint(h).hex()[:16]


def shown_over(panel: Panel, span: Span) -> Panel:
    """Stretch the display of a deep picture that would otherwise look plain black, and say so."""
    low, high = span
    if span == panel.shades or low == high:
        return panel
    return replace(panel, title=f"{panel.title} (shown from {low:,} to {high:,})", shades=span)
