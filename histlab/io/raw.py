"""Read .raw files, which hold one byte for each value, row by row, and have no header."""

import re
from dataclasses import replace
from math import isqrt
from typing import NamedTuple

import numpy as np

from histlab.io import limits
from histlab.io.images import is_picture, read_image
from histlab.maths.errors import InputError
from histlab.maths.pixels import Picture

RAW_NOTE = "A .raw file has no header, so each byte is read as one value from 0 to 255."

_TYPED_NUMBERS = re.compile(rb"[\d\s,;]*\d[\s,;]+\d[\d\s,;]*")
_MOST_SIZES, _LONGEST_RATIO = 6, 4
_MOST_BY_HAND, _MOST_COMPARED = 256, 1_000_000


class RawSize(NamedTuple):
    """A picture's width and height. It has 1 channel, or 3 with each pixel's R, G, B together."""

    width: int
    height: int
    channels: int

    def __str__(self) -> str:
        return f"{self.width} × {self.height}, {'grey' if self.channels == 1 else 'colour'}"


def is_raw(name: str, data: bytes) -> bool:
    """Return whether a file is named .raw, and is neither typed numbers nor in a known format."""
    if not name.lower().endswith(".raw") or not data:
        return False
    if not is_picture(data):
        return not _TYPED_NUMBERS.fullmatch(data[:256])
    try:  # Its first pixels may only happen to look like a header.
        read_image(data)
    except InputError:
        return True
    return False


def likely_sizes(data: bytes) -> list[RawSize]:
    """Return the sizes that use every byte, starting with the one that gives the smoothest picture.

    A matrix that is small enough to work by hand need not be smooth, so the squarest comes first.

    >>> [str(size) for size in likely_sizes(bytes(16))]
    ['4 × 4, grey', '2 × 8, grey', '8 × 2, grey']
    """
    sizes = []
    for channels in (1, 3):
        pixels, left_over = divmod(len(data), channels)
        for short in range(isqrt(pixels), 0, -1):
            if not left_over and not pixels % short and pixels <= _LONGEST_RATIO * short**2:
                long = pixels // short
                sizes += [RawSize(short, long, channels), RawSize(long, short, channels)]
    start = max(len(data) - _MOST_COMPARED, 0) // 2
    values = np.frombuffer(data, np.uint8)[start : start + _MOST_COMPARED].astype(np.int16)

    def roughness(size: RawSize) -> float:
        steps = (size.channels, size.width * size.channels)  # To the right, and down.
        change = sum(float(np.abs(values[step:] - values[:-step]).mean()) for step in steps)
        # Pale colours also look smooth as a grey picture that is three times too wide.
        return float(change * (max(size[:2]) / min(size[:2])) ** 0.15)

    sizes = list(dict.fromkeys(sizes))
    if len(data) > _MOST_BY_HAND:
        sizes.sort(key=roughness)
    return sizes[:_MOST_SIZES] or [RawSize(len(data), 1, 1)]


def read_raw(data: bytes, width: int | None = None, channels: int = 1) -> Picture:
    """Return the picture of this width, or else that of the likeliest size.

    >>> read_raw(bytes([0, 1, 2, 3, 4, 5]), 3).pixels.tolist()
    [[0, 1, 2], [3, 4, 5]]
    """
    if width is None:
        width, _, channels = likely_sizes(data)[0]
    height, left_over = divmod(len(data), width * channels)
    if left_over:
        raise InputError(
            f"The .raw file has {len(data):,} bytes, which do not make whole rows of {width:,} "
            f"{'grey' if channels == 1 else 'colour'} pixels. Try another width."
        )
    limits.check_pixels(width, height)
    shape = (height, width) if channels == 1 else (height, width, channels)
    return Picture(np.frombuffer(data, np.uint8).reshape(shape), 256, (RAW_NOTE,))


def with_size(picture: Picture, height: int, width: int) -> Picture:
    """Return a .raw answer in the size of its input. Its length says whether it has colour."""
    count, pixels = picture.pixels.size, height * width
    if count not in (pixels, 3 * pixels):
        raise InputError(
            f"The .raw file has {count:,} bytes, but a result of {width} × {height} pixels has "
            f"{pixels:,}, or {3 * pixels:,} in colour. Save one byte for each value."
        )
    shape = (height, width) if count == pixels else (height, width, 3)
    return replace(picture, pixels=picture.pixels.reshape(shape))
