"""Write PNG files that hold the pixels and nothing about where they came from."""

import zlib

import cv2
from numpy.typing import ArrayLike

from histlab.maths.errors import InputError
from histlab.maths.pixels import MAX_LEVELS, as_pixels, requantize

SIGNATURE = b"\x89PNG\r\n\x1a\n"
LEVELS_KEY = b"histlab levels\0"
_AFTER_HEADER = 33
_MAX_SIDE = 1_000_000  # libpng's, so few viewers could open more.


def encode_png(pixels: ArrayLike, levels: int) -> bytes:
    """Return a full-size PNG, from which `read_image` gets back the same pixels and L.

    Viewers take 255 or 65,535 for white, so any other L is spread over that range and recorded
    in a text chunk.
    """
    array = as_pixels(pixels, levels)
    if max(array.shape) > _MAX_SIDE:
        raise InputError(f"A PNG file can be at most {_MAX_SIDE:,} pixels wide or high.")
    full = 256 if levels <= 256 else MAX_LEVELS
    stored = requantize(array, levels, full)
    if stored.ndim == 3:
        stored = cv2.cvtColor(stored, cv2.COLOR_RGB2BGR)
    # OpenCV's default settings are the ones tuned for speed.
    data = cv2.imencode(".png", stored)[1].tobytes()
    if levels == full:
        return data
    text = _chunk(b"tEXt", LEVELS_KEY + b"%d" % levels)
    return data[:_AFTER_HEADER] + text + data[_AFTER_HEADER:]


def _chunk(kind: bytes, body: bytes) -> bytes:
    return len(body).to_bytes(4) + kind + body + zlib.crc32(kind + body).to_bytes(4)
