"""The colours that a DICOM file's palette gives to its values."""

import numpy as np

from histlab.io.decoders.dicom_header import PALETTE_KEYWORDS, DicomHeader
from histlab.io.decoders.values import from_palette
from histlab.maths.errors import InputError
from histlab.maths.pixels import Pixels

_DESCRIPTOR = "RedPaletteColorLookupTableDescriptor"
_LIST, _RAMP = 0, 1
_DAMAGED = "The DICOM file's palette is missing, damaged or of a rare kind."


def through_palette(values: Pixels, header: DicomHeader) -> tuple[Pixels, int]:
    """Return the values' RGB colours, and L. A value beyond the palette takes its nearer end."""
    descriptor = header.numbers(_DESCRIPTOR, "H")
    if len(descriptor) != 3 or values.dtype.kind == "f":
        raise InputError(_DAMAGED)
    count, first, bits = map(int, descriptor)
    count = count or 2**16
    if values.dtype.kind == "i":
        first = int(header.numbers(_DESCRIPTOR, "h")[1])
    channels = [_channel(header, keyword, count, bits) for keyword in PALETTE_KEYWORDS]
    indices = values.astype(np.int32)
    indices -= first
    return from_palette(indices.clip(0, count - 1, out=indices), np.stack(channels, axis=1))


def _channel(header: DicomHeader, keyword: str, count: int, bits: int) -> Pixels:
    is_segmented = keyword not in header.fields
    field = header.fields.get(f"Segmented{keyword}" if is_segmented else keyword)
    if field is None:
        raise InputError(_DAMAGED)
    entries = np.frombuffer(field.value, f"{header.order}u2")
    # Entries of 8 bits are stored two to a word, or else one.
    if bits == 8 and (is_segmented or len(entries) < count):
        entries = entries.astype("<u2").view(np.uint8)
    if is_segmented:
        entries = _expanded(entries[: 3 * count].tolist(), count)
    if len(entries) < count:
        raise InputError(_DAMAGED)
    return entries[:count].astype(np.uint16)


def _expanded(codes: list[int], count: int) -> Pixels:
    """Expand a palette's segments: each is a kind, a length, and entries or a ramp's end."""
    entries: list[int] = []
    at = 0
    while len(entries) < count and at + 2 < len(codes):
        kind, length = codes[at : at + 2]
        if kind == _LIST:
            entries += codes[at + 2 : at + 2 + length]
            at += 2 + length
        elif kind == _RAMP and entries:
            start, rise = entries[-1], codes[at + 2] - entries[-1]
            steps = range(1, length + 1)
            entries += [start + (2 * rise * step + length) // (2 * length) for step in steps]
            at += 3
        else:
            raise InputError(_DAMAGED)
    return np.array(entries)
