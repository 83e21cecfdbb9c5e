"""A window that slides over a picture, and what it sees past the edge."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from histlab.maths.errors import InputError, one_of, whole_number
from histlab.maths.intake import any_grey
from histlab.maths.pixels import Mask, Pixels, strips
from histlab.maths.ratios import Integers, counting_numbers

BORDERS = ("shrink", "reflect", "replicate", "zero", "symmetric", "keep")
MAX_WINDOW = 1001
Window = int | tuple[int, int]


def as_pair(name: str, value: Any, high: int) -> tuple[int, int]:
    """Read n or (rows, columns) as two whole numbers from 1 to `high`."""
    listed = isinstance(value, tuple | list) or (isinstance(value, np.ndarray) and value.ndim == 1)
    pair = value if listed else (value, value)
    if len(pair) != 2:
        raise InputError(f"{name} is one number or (rows, columns), not {value}.")
    return whole_number(name, pair[0], 1, high), whole_number(name, pair[1], 1, high)


def as_window(window: Window) -> tuple[int, int]:
    """Check a window and return its (rows, columns).

    >>> as_window(3), as_window((1, 5))
    ((3, 3), (1, 5))
    """
    rows, columns = as_pair("The window's size", window, MAX_WINDOW)
    if rows % 2 == 0 or columns % 2 == 0:
        raise InputError(
            f"A window needs a centre, so both its sides must be odd, not {rows} × {columns}."
        )
    return rows, columns


def neighbourhood(
    pixels: ArrayLike, row: int, column: int, window: Window = 3, border: str = "shrink"
) -> tuple[Pixels, tuple[int, int]]:
    """Return the values that count for one pixel, and that pixel's (row, column) among them.

    Under "keep", a pixel whose window does not fit stands alone.

    >>> values, centre = neighbourhood([[1, 2, 3], [4, 5, 6]], 0, 0, 3, "reflect")
    >>> values.tolist(), centre
    ([[5, 4, 5], [2, 1, 2], [5, 4, 5]], (1, 1))
    """
    pixels = any_grey(pixels)
    row = whole_number("The row", row, 0, pixels.shape[0] - 1)
    column = whole_number("The column", column, 0, pixels.shape[1] - 1)
    rows, columns = as_window(window)
    one_of("border", border, BORDERS)
    if is_kept(pixels.shape, row, column, window, border):
        rows = columns = 1
    y = source_indices(row - rows // 2, row + rows // 2 + 1, pixels.shape[0], border)
    x = source_indices(column - columns // 2, column + columns // 2 + 1, pixels.shape[1], border)
    if border == "shrink":
        y, x = y[y >= 0], x[x >= 0]
        return pixels[np.ix_(y, x)], (row - int(y[0]), column - int(x[0]))
    return pixels[np.ix_(y, x)] * np.outer(y >= 0, x >= 0), (rows // 2, columns // 2)


def is_kept(shape: tuple[int, ...], row: int, column: int, window: Window, border: str) -> bool:
    """Return whether the pixel is left as it is, because its window does not fit.

    >>> [is_kept((3, 3), 1, column, 3, "keep") for column in range(3)]
    [True, False, True]
    """
    up, left = (side // 2 for side in as_window(window))
    fits = up <= row < shape[0] - up and left <= column < shape[1] - left
    return border == "keep" and not fits


def source_indices(start: int, stop: int, length: int, border: str) -> Integers:
    """Return the picture's row (or column) at each position, or −1 where there is none."""
    at = np.arange(start, stop, dtype=np.int64)
    # What stands past the edge under "keep" reaches no result.
    if border in ("replicate", "keep"):
        return np.clip(at, 0, length - 1)
    if border == "reflect":
        period = max(1, 2 * (length - 1))
        return np.minimum(at % period, -at % period)
    if border == "symmetric":
        return np.minimum(at % (2 * length), (-1 - at) % (2 * length))
    return np.where((at >= 0) & (at < length), at, -1)


class Sliding:
    """Slides a window over a grey picture, and gives it in strips with the border filled in.

    The window on pixel (y, x) holds `heights[y] * widths[x]` pixels that count. Under "shrink"
    the rest of it is filled with zeros, which add nothing to a sum.
    """

    def __init__(self, grey: Pixels, window: Window, border: str) -> None:
        self.grey, self.border = grey, one_of("border", border, BORDERS)
        self.rows, self.columns = as_window(window)
        if border == "shrink":
            # Any larger window sees the same pixels.
            self.rows = min(self.rows, 2 * grey.shape[0] - 1)
            self.columns = min(self.columns, 2 * grey.shape[1] - 1)
        self.area = self.rows * self.columns
        self._y, self.heights = self._axis(grey.shape[0], self.rows)
        self._x, self.widths = self._axis(grey.shape[1], self.columns)

    def _axis(self, length: int, side: int) -> tuple[Integers, Integers]:
        reach, at = side // 2, counting_numbers(length)
        inside = np.minimum(at, reach) + 1 + np.minimum(at[::-1], reach)
        counted = inside if self.border == "shrink" else np.full(length, side, np.int64)
        return source_indices(-reach, length + reach, length, self.border), counted

    def kept(self, step: int = 1) -> Mask:
        """Return where `is_kept` holds, at the pixels `[::step, ::step]`."""
        fits = []
        for length, side in zip(self.grey.shape, (self.rows, self.columns), strict=True):
            at, reach = counting_numbers(length)[::step], side // 2 if self.border == "keep" else 0
            fits.append((reach <= at) & (at < length - reach))
        return np.asarray(~np.logical_and.outer(*fits))

    def restored(self, output: Pixels) -> Pixels:
        """Return the same array, with the input put back wherever it is kept."""
        if self.border == "keep":
            np.copyto(output, self.grey, where=self.kept())
        return output

    def strips(self, size: int) -> list[slice]:
        """Return strips of about `size` pixels, each at least as tall as the window."""
        return strips(self.grey, max(size, self.rows * self.grey.shape[1]))

    def padded(self, strip: slice) -> Pixels:
        """Return a new array of every value that the windows on this strip cover."""
        y = self._y[strip.start : strip.stop + self.rows - 1]
        reach, width = self.columns // 2, self.grey.shape[1]
        padded = np.zeros((len(y), len(self._x)), self.grey.dtype)
        middle = padded[:, reach : reach + width]
        if self.border in ("shrink", "zero"):
            inside = np.flatnonzero(y >= 0)
            first, last = inside[0], inside[-1]
            middle[first : last + 1] = self.grey[y[first] : y[last] + 1]
        else:
            middle[:] = self.grey[y]
            padded[:, :reach] = middle[:, self._x[:reach]]
            padded[:, reach + width :] = middle[:, self._x[reach + width :]]
        return padded

    def outside(self, strip: slice) -> Mask:
        """Return where `padded` holds a zero that stands for no pixel."""
        y = self._y[strip.start : strip.stop + self.rows - 1]
        return np.asarray(np.logical_or.outer(y < 0, self._x < 0))

    def sizes(self, strip: slice) -> Integers:
        """Return the number of pixels in each window of a strip: one row, if all are alike."""
        return np.outer(one_if_alike(self.heights[strip]), self.widths)


def one_if_alike(values: Integers) -> Integers:
    """Cut a run of equal values to one, which broadcasting repeats for nothing."""
    return values[:1] if values.min() == values.max() else values
