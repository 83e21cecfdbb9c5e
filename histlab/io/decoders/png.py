"""PNG. libpng decodes it, since Pillow would cut 16-bit colour to 8 bits."""

import struct
from collections.abc import Iterator
from dataclasses import replace

import imagecodecs
import numpy as np

from histlab.io.decoders.raster import Raster
from histlab.io.limits import check_pixels
from histlab.io.png import LEVELS_KEY, SIGNATURE
from histlab.maths.errors import InputError
from histlab.maths.fast.counting import look_up
from histlab.maths.pixels import MAX_LEVELS, dtype_for, requantize

_NEEDED = (b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"IEND")
_NOTED = (b"eXIf", b"acTL", b"iCCP", b"cICP")
_GREY = 0


def png(data: bytes) -> Raster:
    width, height, bits, color_type = struct.unpack_from(">IIBB", data, 16)
    check_pixels(width, height)
    # libpng is given only what it needs: it would unpack every compressed comment.
    needed = bytearray(SIGNATURE)
    extras: dict[bytes, bytes] = {}
    for kind, chunk in _chunks(data):
        if kind in _NEEDED:
            needed += chunk
        elif kind in _NOTED or (kind == b"tEXt" and chunk[8 : 8 + len(LEVELS_KEY)] == LEVELS_KEY):
            extras[kind] = bytes(chunk[8:-4])
    samples = imagecodecs.png_decode(needed)
    levels = 256**samples.itemsize
    if color_type == _GREY and bits < 8:
        samples = samples >> (8 - bits)
        levels = 2**bits
    raster = Raster(
        samples,
        levels,
        orientation=_orientation(extras.get(b"eXIf")),
        frames=int.from_bytes(extras.get(b"acTL", b"")[:4]),
        has_profile=b"iCCP" in extras or b"cICP" in extras,
    )
    return _with_own_levels(raster, extras.get(b"tEXt", b"").removeprefix(LEVELS_KEY))


def _chunks(data: bytes) -> Iterator[tuple[bytes, memoryview]]:
    """Yield each chunk's kind, and the whole chunk: length, kind, body and checksum."""
    view = memoryview(data)
    at = len(SIGNATURE)
    kind = b""
    while kind != b"IEND":
        end = at + 12 + int.from_bytes(view[at : at + 4])
        if end > len(data):
            raise InputError("The PNG file ends too early, so it was probably cut short.")
        kind = data[at + 4 : at + 8]
        yield kind, view[at:end]
        at = end


def _orientation(exif: bytes | None) -> object:
    if exif is None:
        return None
    from histlab.io.decoders.everyday import orientation

    return orientation(exif)


def _with_own_levels(raster: Raster, stated: bytes) -> Raster:
    """Undo the spreading of `encode_png`, unless an editor has changed the values since."""
    levels = int(stated) if stated.isdigit() and len(stated) <= 5 else 0
    if not 2 <= levels < min(raster.levels, MAX_LEVELS):
        return raster
    dtype = dtype_for(raster.levels)
    stored = requantize(np.arange(levels, dtype=dtype)[None], levels, raster.levels)[0]
    # A value that we could not have written is looked up as `levels`, which is out of range.
    original = np.full(raster.levels, levels, dtype)
    original[stored] = np.arange(levels, dtype=np.int64)
    samples = look_up(raster.samples, original)
    if samples.max() == levels:
        return raster
    note = f"The file was saved with L = {levels:,}, so its original levels were restored."
    return replace(raster, samples=samples, levels=levels, notes=(note,))
