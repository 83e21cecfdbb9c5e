"""The right result of each lab function, as a class whose steps a mistake can replace."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from histlab.lesson.conventions import Convention
from histlab.lesson.snippets.windows import PAD_MODES
from histlab.maths.color import recolor
from histlab.maths.equalization import equalize
from histlab.maths.histogram import Histogram
from histlab.maths.mapping import Transform

Array = NDArray[Any]
BYTE = 256


@dataclass(frozen=True)
class Program:
    """A student's program under one convention and border. A wrong one says its `cause`.

    Where floats could tip a level to either side, a program that `falls_short` takes the lower.
    """

    course: Convention
    border: str = "shrink"
    falls_short: bool = False
    cause = ""

    def histogram(self, image: Array, L: int) -> Array:
        return np.bincount(image.ravel(), minlength=L)

    def cdf(self, counts: Array) -> Array:
        return equalize(Histogram(counts), decimals=self.course.decimals).c.floats()

    def equalization_table(self, counts: Array) -> Array:
        return _tables(self.course, tuple(counts.tolist()))[self.falls_short]

    def equalize(self, image: Array, L: int) -> Array:
        return np.asarray(self.equalization_table(self.histogram(image, L))[image])

    def matching_table(self, counts: Array, target_counts: Array) -> Array:
        return self.course.match(Histogram(counts), Histogram(target_counts)).lut

    def match(self, image: Array, target_counts: Array) -> Array:
        counts = self.histogram(image, len(target_counts))
        return np.asarray(self.matching_table(counts, target_counts)[image])

    def reach(self, size: int) -> tuple[int, int]:
        """Return how far a window goes before its pixel, and how far after."""
        return size // 2, size // 2

    def window(self, image: Array, y: int, x: int, size: int) -> Array | None:
        """Return a window's pixels, or None if this border leaves its pixel out."""
        before, after = self.reach(size)
        padded = _padded(image.astype(int).tobytes(), image.shape, before, after, self.border)
        window = padded[y : y + before + after + 1, x : x + before + after + 1]
        if self.border in ("keep", "black") and window.min() < 0:
            return None
        return window[window >= 0]

    def left_out(self, image: Array) -> Array:
        """Return the values of the pixels that have no window."""
        return image * (self.border != "black")

    def read_from(self, image: Array, result: Array) -> Array:
        """Return the picture that the windows are cut from."""
        return image

    def new_centre(self, window: Array, r: int, size: int, L: int) -> Any:
        return self.equalization_table(self.histogram(window, L))[r]

    def local_equalize(self, image: Array, size: int, L: int) -> Array:
        result = image.astype(float)
        for y, x in np.ndindex(image.shape):
            window = self.window(self.read_from(image, result), y, x, size)
            if window is None:
                result[y, x] = self.left_out(image)[y, x]
            else:
                result[y, x] = self.new_centre(window, int(image[y, x]), size, L)
        return result

    def moments(self, values: Array) -> tuple[float, float]:
        return values.mean(), values.var()

    def mean_and_variance(self, counts: Array) -> Array:
        return np.array(self.moments(np.repeat(np.arange(len(counts)), counts)))

    def local_mean_and_variance(self, image: Array, size: int) -> Array:
        maps = np.array([self.left_out(image), np.zeros(image.shape)])
        for y, x in np.ndindex(image.shape):
            if (window := self.window(image, y, x, size)) is not None:
                maps[:, y, x] = self.moments(window)
        return maps

    def chosen(self, dark: Array, ratio: Array, k1: float, k2: float) -> Array:
        """Return which pixels are brightened. `ratio` is the local σ over the global σ."""
        return np.asarray(dark & (k1 <= ratio) & (ratio <= k2))

    def brighter(self, image: Array, E: int, L: int) -> Array:
        return np.asarray(np.minimum(E * image, L - 1))

    def enhance(
        self, image: Array, size: int, E: int, k0: float, k1: float, k2: float, L: int
    ) -> Array:
        mean, variance = self.local_mean_and_variance(image, size)
        chosen = self.chosen(mean <= k0 * image.mean(), np.sqrt(variance / image.var()), k1, k2)
        return np.where(chosen, self.brighter(image, E, L), image)

    def equalize_rgb(self, image: Array) -> Array:
        return np.dstack([self.equalize(image[..., k], BYTE) for k in range(3)])

    def equalize_hsv(self, image: Array) -> Array:
        table = self.equalization_table(self.histogram(image.max(axis=2), BYTE))
        return recolor(image, "hsv", [Transform(table.clip(0, BYTE - 1).astype(int))])


@lru_cache(maxsize=1024)
def _tables(course: Convention, counts: tuple[int, ...]) -> tuple[Array, Array]:
    """Return the look-up table, and the same with one less where a value is on a boundary."""
    m = course.equalize(Histogram(counts))
    boundary = 0 if "floor" in m.rule else 0.5 if m.rule.startswith(("round", "cdf")) else None
    return m.lut, np.maximum(m.lut - (m.scaled.floats() % 1 == boundary), 0)


@lru_cache(maxsize=64)
def _padded(pixels: bytes, shape: tuple[int, ...], before: int, after: int, border: str) -> Array:
    """Return a picture with its padding, in which −1 stands for no pixel."""
    image = np.frombuffer(pixels, int).reshape(shape)
    mode: Any = PAD_MODES.get(border)
    if mode is None:
        return np.pad(image, (before, after), constant_values=-1)
    return np.asarray(np.pad(image, (before, after), mode))
