"""A DICOM file's first frame, as the numbers that were stored.

pydicom unpacks plain frames and finds compressed ones. imagecodecs decodes those: without further
libraries pydicom has no lossless or 12-bit JPEG and no JPEG-LS, and it trusts a frame's own size.
"""

import math
import struct
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import imagecodecs
import numpy as np
from pydicom import uid
from pydicom.encaps import get_frame
from pydicom.pixels import get_decoder  # type: ignore[attr-defined]

from histlab.io.decoders.dicom_header import PIXEL_KEYWORDS, DicomHeader
from histlab.io.decoders.everyday import END_OF_IMAGE, check_scans
from histlab.io.limits import check_pixels, check_unpacked
from histlab.maths.errors import InputError
from histlab.maths.pixels import Pixels

_JPEG_2000_START = b"\xff\x4f\xff\x51"
_SMALLEST_TILE = 14  # bytes
# JPEG's markers.
_FRAME_STARTS = {*range(0xC0, 0xD0), 0xF7} - {0xC4, 0xC8, 0xCC}
_LOSSLESS, _JPEG_LS, _JFIF, _ADOBE = 0xC3, 0xF7, 0xE0, 0xEE
_MAX_MARKERS = 1000
_DAMAGED = "The DICOM file's compressed picture is damaged or cut short."


@dataclass(frozen=True)
class PixelLayout:
    """Holds what the header says of the pixels, checked against the limits."""

    keyword: str
    shape: tuple[int, int, int]
    frames: int
    allocated: int
    stored: int
    signed: bool
    photometric: str


def layout_of(header: DicomHeader) -> PixelLayout:
    rows, columns = header.whole("Rows"), header.whole("Columns")
    check_pixels(columns, rows)
    channels = header.whole("SamplesPerPixel", 1)
    photometric = header.text("PhotometricInterpretation").upper()
    photometric = photometric or ("MONOCHROME2" if channels == 1 else "RGB")
    allowed = {
        1: ("MONOCHROME1", "MONOCHROME2", "PALETTE COLOR"),
        3: ("RGB", "YBR_FULL", "YBR_FULL_422", "YBR_ICT", "YBR_RCT"),
    }
    if photometric not in allowed.get(channels, ()):
        raise InputError("The DICOM file is not grey, RGB, full-range YBR or a palette's colours.")
    allocated = header.whole("BitsAllocated")
    stored = header.whole("BitsStored", allocated)
    if allocated not in (1, 8, 16, 32, 64) or not 1 <= stored <= allocated:
        raise InputError("The DICOM file's bit depth is damaged, or of a rare kind.")
    check_unpacked("DICOM", rows * columns * channels * allocated // 8)
    return PixelLayout(
        keyword=next(keyword for keyword in PIXEL_KEYWORDS if keyword in header.fields),
        shape=(rows, columns, channels),
        frames=max(1, int(header.decimal("NumberOfFrames", 1))),
        allocated=allocated,
        stored=stored,
        signed=header.whole("PixelRepresentation", 0) == 1 and allocated > 1,
        photometric=photometric,
    )


def first_frame(header: DicomHeader, layout: PixelLayout) -> tuple[Pixels, bool]:
    """Return the H × W × channels samples, and whether the channels are Y, Cb and Cr."""
    is_ybr = layout.photometric.startswith("YBR_FULL")
    if header.syntax in uid.UncompressedTransferSyntaxes:
        return _plain(header, layout), is_ybr
    if header.syntax in uid.RLETransferSyntaxes:
        return _run_lengths(_compressed(header, layout), layout), is_ybr
    if header.syntax in uid.JPEG2000TransferSyntaxes:
        return _jpeg_2000(_compressed(header, layout), layout, is_ybr)
    if header.syntax in (*uid.JPEGTransferSyntaxes, *uid.JPEGLSTransferSyntaxes):
        return _jpeg(_compressed(header, layout), layout, is_ybr)
    name = header.syntax.name if header.syntax.keyword else "a private or unknown method"
    raise InputError(
        f"The DICOM file's compression is not supported ({name}). Export a frame uncompressed."
    )


def _plain(header: DicomHeader, layout: PixelLayout) -> Pixels:
    rows, columns, channels = layout.shape
    field = header.fields[layout.keyword]
    # In 4:2:2, two pixels share their Cb and Cr.
    stored_channels = 2 if layout.photometric == "YBR_FULL_422" else channels
    if 8 * len(field.value) < rows * columns * stored_channels * layout.allocated:
        raise InputError("The DICOM file has too few pixels for its size, so it may be cut short.")
    options: dict[str, Any] = {
        "pixel_keyword": layout.keyword,
        "pixel_vr": field.vr.decode(),
        "rows": rows,
        "columns": columns,
        "samples_per_pixel": channels,
        "number_of_frames": 1,
        "bits_allocated": layout.allocated,
        "bits_stored": layout.stored,
        "pixel_representation": int(layout.signed),
        "photometric_interpretation": layout.photometric,
        "planar_configuration": header.whole("PlanarConfiguration", 0),
    }
    # Validation would warn of harmless padding, and `layout_of` has checked the rest.
    decoder = get_decoder(header.syntax)
    samples, _ = decoder.as_array(field.value, index=0, raw=True, validate=False, **options)
    return samples.reshape(layout.shape)


def _compressed(header: DicomHeader, layout: PixelLayout) -> bytes:
    return get_frame(bytes(header.fields[layout.keyword].value), 0, number_of_frames=layout.frames)


def _run_lengths(frame: bytes, layout: PixelLayout) -> Pixels:
    """Decode RLE. Each byte of each channel is a PackBits segment, most significant first."""
    rows, columns, channels = layout.shape
    size = layout.allocated // 8
    count, *starts = struct.unpack_from("<16I", frame)
    if not 0 < count == channels * size <= len(starts):
        raise InputError(_DAMAGED)
    planes = np.empty((rows * columns, count), np.uint8)
    room = rows * columns + 128  # Some encoders add a run as padding.
    for plane, (start, end) in enumerate(pairwise([*starts[:count], len(frame)])):
        segment = imagecodecs.packbits_decode(frame[start:end], out=room)
        if len(segment) < rows * columns:
            raise InputError(_DAMAGED)
        planes[:, plane] = np.frombuffer(segment, np.uint8, rows * columns)
    return _low_bits(planes.view(f">u{size}").astype(f"u{size}"), layout.stored, layout)


def _jpeg_2000(frame: bytes, layout: PixelLayout, is_ybr: bool) -> tuple[Pixels, bool]:
    # Some files wrap the stream in JP2's boxes, which DICOM says to ignore.
    stream = frame[frame.index(_JPEG_2000_START) :]
    right, bottom, left, top, tile_width, tile_height = struct.unpack_from(">6I", stream, 8)
    channels, depth = struct.unpack_from(">HB", stream, 40)
    _check_shape((bottom - top, right - left, channels), layout)
    bits = (depth & 0x7F) + 1  # The top bit is the sign.
    check_unpacked("DICOM", math.prod(layout.shape) * math.ceil(bits / 8))
    # The decoder sets memory aside for every tile that is claimed.
    tiles = -((left - right) // tile_width) * -((top - bottom) // tile_height)
    if tiles * _SMALLEST_TILE > len(stream) or END_OF_IMAGE not in stream:
        raise InputError(_DAMAGED)
    samples = imagecodecs.jpeg2k_decode(stream, planar=False)
    # Where the stream has a colour transform of its own, the decoder has undone it.
    has_transform = stream[stream.index(b"\xff\x52\0", 42 + 3 * channels) + 8]
    return _low_bits(samples, bits, layout), is_ybr and not has_transform


def _jpeg(frame: bytes, layout: PixelLayout, is_ybr: bool) -> tuple[Pixels, bool]:
    """Decode JPEG or JPEG-LS. The stream's own colour space overrides the header's."""
    kind, segments = _jpeg_segments(frame)
    bits, rows, columns, channels = struct.unpack_from(">BHHB", segments[kind])
    _check_shape((rows, columns, channels), layout)
    if END_OF_IMAGE not in frame:
        raise InputError(_DAMAGED)
    if kind == _JPEG_LS:
        samples = imagecodecs.jpegls_decode(frame)
        if samples.shape == (channels, rows, columns) != layout.shape:
            samples = np.moveaxis(samples, 0, -1)
        return _low_bits(samples, bits, layout), is_ybr

    check_scans(frame, 0, len(frame))
    # With the same space in and out, the decoder converts nothing.
    space = "GRAYSCALE" if channels == 1 else "RGB"
    samples = imagecodecs.jpeg8_decode(frame, colorspace=space, outcolorspace=space)
    if kind == _LOSSLESS:
        return _low_bits(samples, min(bits, layout.stored), layout), is_ybr
    if channels == 1 or segments[kind][6::3].upper() == b"RGB":
        is_ybr = False
    elif segments.get(_JFIF, b"").startswith(b"JFIF"):
        is_ybr = True
    elif segments.get(_ADOBE, b"").startswith(b"Adobe"):
        is_ybr = segments[_ADOBE][11:12] == b"\x01"
    return _low_bits(samples, bits, layout), is_ybr


def _jpeg_segments(frame: bytes) -> tuple[int, dict[int, bytes]]:
    """Return the marker that starts the frame, and what follows each marker up to that one."""
    segments, at = {}, 2
    for _ in range(_MAX_MARKERS):
        lead, marker, length = struct.unpack_from(">BBH", frame, at)
        if lead != 0xFF or marker < 0xC0 or 0xD0 <= marker <= 0xDA:
            break
        if marker == 0xFF:  # Filling
            at += 1
            continue
        segments[marker] = frame[at + 4 : at + 2 + length]
        if marker in _FRAME_STARTS:
            return marker, segments
        at += 2 + length
    raise InputError(_DAMAGED)


def _check_shape(shape: tuple[int, int, int], layout: PixelLayout) -> None:
    """Refuse a frame whose size is not the header's, which alone was held to the limits."""
    if shape != layout.shape:
        raise InputError("The DICOM file's compressed picture is not the size that it claims.")


def _low_bits(samples: Pixels, bits: int, layout: PixelLayout) -> Pixels:
    """Keep so many bits, and read them as signed if the header does, whatever the stream says."""
    samples = samples.view(f"{'i' if layout.signed else 'u'}{samples.itemsize}")
    spare = 8 * samples.itemsize - bits
    samples <<= spare
    samples >>= spare
    return samples.reshape(layout.shape)
