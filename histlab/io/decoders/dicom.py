"""DICOM: the first frame's stored values, in their order and at their depth."""

import numpy as np
from pydicom.pixels.processing import convert_color_space

from histlab.io.decoders.dicom_frames import PixelLayout, first_frame, layout_of
from histlab.io.decoders.dicom_header import DicomHeader, read_header
from histlab.io.decoders.dicom_palette import through_palette
from histlab.io.decoders.raster import Raster
from histlab.io.decoders.values import WHITE_AS_ZERO_NOTE, from_floats, from_integers
from histlab.maths.errors import InputError
from histlab.maths.pixels import Mask, Pixels, strips


def dicom(data: bytes) -> Raster:
    header = read_header(data)
    layout = layout_of(header)
    samples, is_ybr = first_frame(header, layout)
    notes: list[str] = []
    if is_ybr:
        samples = _from_ybr(samples)
        notes.append("The file's YBR colours were converted to RGB.")
    padding, missing = _padding(samples, header, layout), None

    if layout.photometric == "PALETTE COLOR":
        pixels, levels = through_palette(samples[..., 0], header)
        notes.append("The file's palette gave each value its colour.")
    elif samples.dtype.kind == "f":
        if padding is not None:
            samples = np.where(padding[..., np.newaxis], np.nan, samples)
            notes.append("The value that the file marks as padding is taken as NaN.")
        pixels, levels, missing = from_floats(samples, notes)
    else:
        pixels, levels = from_integers(samples, _depth(samples, layout, notes), notes)
        if layout.signed and samples.min() >= 0:
            notes.append("The values are signed, but none is negative, so nothing was added.")

    if layout.photometric.startswith("MONOCHROME"):
        if _is_reversed(header, layout, notes):
            pixels = levels - 1 - pixels
        if padding is not None and samples.dtype.kind != "f":
            notes.append(_padding_note(pixels[padding]))
        if header.text("WindowWidth"):
            notes.append("The file's display window is not applied, so all of its values are kept.")
    return Raster(
        pixels,
        levels,
        frames=layout.frames,
        has_profile="ICCProfile" in header.fields,
        missing=missing,
        notes=tuple(notes),
    )


def _from_ybr(samples: Pixels) -> Pixels:
    if samples.dtype != np.uint8:
        raise InputError("The DICOM file's YBR colours are not of 8 bits. Export it as RGB.")
    rgb = np.empty(samples.shape, np.uint8)
    for rows in strips(samples):
        rgb[rows] = convert_color_space(samples[rows], "YBR_FULL", "RGB")
    return rgb


def _depth(samples: Pixels, layout: PixelLayout, notes: list[str]) -> int:
    """Return the header's bit depth, or more if a compressed frame's values need it."""
    largest = max(int(samples.max()), -1 - int(samples.min()))
    needed = largest.bit_length() + (samples.dtype.kind == "i")
    if needed > layout.stored:
        notes.append(f"The file states {layout.stored} bits, but its values need {needed}.")
    return max(needed, layout.stored)


def _is_reversed(header: DicomHeader, layout: PixelLayout, notes: list[str]) -> bool:
    """Return whether larger values are darker. A negative slope and MONOCHROME1 cancel out."""
    slope, intercept = header.decimal("RescaleSlope", 1), header.decimal("RescaleIntercept", 0)
    if (slope, intercept) != (1, 0):
        line = f"{slope:g} × stored value {'−' if intercept < 0 else '+'} {abs(intercept):g}"
        notes.append(f"The file's rescale to its own units, {line}, is not applied.")
    if slope < 0:
        notes.append("The rescale's slope is negative, so the values were reversed to match it.")
    white_is_zero = layout.photometric == "MONOCHROME1"
    if white_is_zero:
        notes.append(WHITE_AS_ZERO_NOTE.replace("as 0", "as 0 (MONOCHROME1)"))
    return white_is_zero != (slope < 0)


def _padding(samples: Pixels, header: DicomHeader, layout: PixelLayout) -> Mask | None:
    """Return a mask of the padding around the scan, or None if there is none."""
    prefix = layout.keyword.removesuffix("PixelData")
    code = {"Float": "f", "DoubleFloat": "d"}.get(prefix, "h" if layout.signed else "H")
    value = header.numbers(f"{prefix}PixelPaddingValue", code)[:1]
    if not value or not layout.photometric.startswith("MONOCHROME"):
        return None
    ends = value + header.numbers(f"{prefix}PixelPaddingRangeLimit", code)[:1]
    padding = (samples[..., 0] >= min(ends)) & (samples[..., 0] <= max(ends))
    return padding if padding.any() else None


def _padding_note(padded: Pixels) -> str:
    low, high = int(padded.min()), int(padded.max())
    where = f"level {low:,}" if low == high else f"levels {low:,} to {high:,}"
    return (
        f"The file marks {where} as padding around the scan. "
        f"It is counted like any other, with {padded.size:,} of the pixels."
    )
