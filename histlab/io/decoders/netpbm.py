"""PBM, PGM and PPM. Read here because libraries rescale the values, and so lose L = maxval + 1."""

import math
import re

import numpy as np

from histlab.io.decoders.raster import Raster
from histlab.io.limits import check_pixels
from histlab.maths.errors import InputError
from histlab.maths.pixels import MAX_LEVELS, Pixels, as_pixels

_FIELD = rb"(?:\s|#[^\r\n]*+)++(\d{1,10}+)"
_END = rb"(?:#[^\r\n]*+)?\s"
# Width and height, and then the largest value unless it is a PBM.
HEADER = re.compile(rb"P(?:[14]" + 2 * _FIELD + rb"|[2356]" + 3 * _FIELD + rb")" + _END)
_CUT_SHORT = "The file ends before its last pixel, so it was probably cut short."


def netpbm(data: bytes) -> Raster:
    header = HEADER.match(data)
    if header is None:
        raise InputError("The header of the PGM or PPM file is damaged.")
    kind = int(data[1:2])
    is_text = kind in (1, 2, 3)
    is_bitmap = kind in (1, 4)
    is_color = kind in (3, 6)
    fields = [int(field) for field in header.groups() if field]
    width, height = fields[:2]
    top = 1 if is_bitmap else fields[2]
    check_pixels(width, height)
    if not 1 <= top < MAX_LEVELS:
        raise InputError(f"The file's largest value must be from 1 to 65,535, not {top:,}.")
    shape = (height, width, 3) if is_color else (height, width)
    count = math.prod(shape)
    start = header.end()
    notes: tuple[str, ...] = ()
    if is_text:
        values = _plain(data[start:], count, bits=is_bitmap)
    elif is_bitmap:
        bytes_a_row = math.ceil(width / 8)
        packed = _binary(data, start, height * bytes_a_row, "u1").reshape(height, bytes_a_row)
        values = np.unpackbits(packed, axis=1, count=width)
    else:
        values = _binary(data, start, count, "u1" if top < 256 else ">u2")
        if HEADER.match(data, start + values.nbytes):
            notes = ("The file holds several frames; the first is used.",)
    samples = as_pixels(values.reshape(shape), top + 1)
    # In a PBM, 1 is ink.
    return Raster(1 - samples if is_bitmap else samples, top + 1, notes=notes)


def _binary(data: bytes, start: int, count: int, dtype: str) -> Pixels:
    size = count * np.dtype(dtype).itemsize
    if len(data) - start < size:
        raise InputError(_CUT_SHORT)
    # A header written in text mode on Windows ends in two bytes, which would shift every pixel.
    if data[start - 1 : start + 1] == b"\r\n" and len(data) - start == size + 1:
        start += 1
    return np.frombuffer(data, dtype, count, start)


def _plain(body: bytes, count: int, *, bits: bool) -> Pixels:
    body = re.sub(rb"#[^\r\n]*", b"", body).strip(b" \t\r\n\x1a")
    not_a_value = rb"[^01\s]" if bits else rb"[^\d\s]|\d{10}"
    if stray := re.search(not_a_value, body):
        word = body[stray.start() : stray.start() + 12].split()[0].decode("ascii", "replace")
        raise InputError(f"The file has {word!r} where a pixel's value should be.")
    if bits:
        values = np.frombuffer(b"".join(body.split()), np.uint8) - ord("0")
    else:
        values = np.fromstring(body, np.uint32, sep=" ")
    if len(values) < count:
        raise InputError(_CUT_SHORT)
    if len(values) > count:
        raise InputError(f"The header promises {count:,} values, but {len(values):,} follow it.")
    return values
