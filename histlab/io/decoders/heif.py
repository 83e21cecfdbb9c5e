"""HEIC and AVIF, at their own 8, 10 or 12 bits."""

import re
from collections.abc import Iterator
from io import BytesIO

import numpy as np

from histlab.io.decoders.raster import TURNED_NOTE, Raster
from histlab.io.limits import check_pixels
from histlab.maths.errors import InputError

# Primaries and transfer curves that mean sRGB or "not stated", in the numbering of ITU-T H.273.
_PLAIN_PRIMARIES = (1, 2)
_PLAIN_TRANSFERS = (1, 2, 6, 13)
_TWELVE_BITS = 0x20


def heic(data: bytes) -> Raster:
    import pillow_heif

    # libheif would paint the missing tiles green.
    if any(kind == b"mdat" and box.stop > len(data) for kind, box in _boxes(data)):
        raise InputError("The HEIC file ends too early, so it was probably cut short.")
    file = pillow_heif.open_heif(BytesIO(data), convert_hdr_to_8bit=False, hdr_to_16bit=False)
    check_pixels(*file.size)
    # libheif turns the picture itself; the EXIF tag only repeats that and must not be applied.
    turned = re.search(rb"\x00\x00\x00\x09(irot[\x01-\x03]|imir)", _metadata(data))
    return Raster(
        np.asarray(file),
        levels=2 ** file.info["bit_depth"],
        frames=len(file),
        has_profile=_has_profile(data),
        premultiplied=file.premultiplied_alpha,
        notes=(TURNED_NOTE,) if turned else (),
    )


def avif(data: bytes) -> Raster:
    """Decode AVIF. Pillow reads only the header, as it would cut the pixels to 8 bits."""
    import imagecodecs
    from PIL import AvifImagePlugin

    from histlab.io.decoders.everyday import orientation

    for size in re.findall(rb"\x00\x00\x00\x14ispe\0{4}(.{8})", _metadata(data), re.DOTALL):
        check_pixels(int.from_bytes(size[:4]), int.from_bytes(size[4:]))
    image = AvifImagePlugin.AvifImageFile(BytesIO(data))
    check_pixels(*image.size)
    samples = imagecodecs.avif_decode(data, index=0)
    bits = 8
    if samples.dtype != np.uint8:
        flags = re.findall(rb"av1C\x81.(.)", _metadata(data) or data, re.DOTALL)
        bits = 12 if any(flag[0] & _TWELVE_BITS for flag in flags) else 10
    return Raster(
        samples,
        levels=2 ** max(bits, int(samples.max()).bit_length()),
        orientation=orientation(image),
        frames=image.n_frames,
        has_profile=_has_profile(data),
    )


def _metadata(data: bytes) -> bytes:
    """Return the `meta` box, so that a search for a property never meets compressed pixels."""
    return next((data[box] for kind, box in _boxes(data) if kind == b"meta"), b"")


def _boxes(data: bytes) -> Iterator[tuple[bytes, slice]]:
    at = 0
    for _ in range(64):
        size = int.from_bytes(data[at : at + 4])
        if size == 1:  # The real size follows, in 64 bits.
            size = int.from_bytes(data[at + 8 : at + 16])
        yield data[at + 4 : at + 8], slice(at, at + size)
        at += size


def _has_profile(data: bytes) -> bool:
    metadata = _metadata(data)
    if re.search(rb"colr(prof|rICC)", metadata):
        return True
    return any(
        primaries[0] not in _PLAIN_PRIMARIES or transfer[0] not in _PLAIN_TRANSFERS
        for primaries, transfer in re.findall(rb"colrnclx\0(.)\0(.)", metadata, re.DOTALL)
    )
