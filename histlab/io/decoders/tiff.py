"""TIFF, at any depth, with whole or floating-point samples."""

import math
from dataclasses import replace
from io import BytesIO

import numpy as np
import tifffile
from tifffile import COMPRESSION, EXTRASAMPLE, PHOTOMETRIC

from histlab.io.decoders.raster import CMYK_NOTE, TURNED_NOTE, Raster
from histlab.io.decoders.values import (
    WHITE_AS_ZERO_NOTE,
    from_floats,
    from_integers,
    from_palette,
    spread,
)
from histlab.io.limits import check_pixels, check_unpacked
from histlab.maths.errors import InputError
from histlab.maths.pixels import Pixels, strips

_CHANNELS: dict[int, int] = {
    PHOTOMETRIC.MINISWHITE: 1,
    PHOTOMETRIC.MINISBLACK: 1,
    PHOTOMETRIC.PALETTE: 1,
    PHOTOMETRIC.RGB: 3,
    PHOTOMETRIC.YCBCR: 3,
    PHOTOMETRIC.SEPARATED: 4,
}
# These unpack into a buffer of the size that the header gave. An embedded picture format brings
# a size of its own, which libtiff checks and tifffile does not.
_PLAIN = {
    COMPRESSION.NONE,
    COMPRESSION.LZW,
    COMPRESSION.PACKBITS,
    COMPRESSION.DEFLATE,
    COMPRESSION.ADOBE_DEFLATE,
    COMPRESSION.LZMA,
    COMPRESSION.ZSTD,
}
_ALPHAS = (EXTRASAMPLE.ASSOCALPHA, EXTRASAMPLE.UNASSALPHA)


def tiff(data: bytes) -> Raster:
    with tifffile.TiffFile(BytesIO(data), is_lsm=False, is_ndpi=False, is_scanimage=False) as file:
        page = file.pages.first
        _check(page, data)
        if page.compression in _PLAIN and page.photometric != PHOTOMETRIC.YCBCR:
            raster = _decode(page)
        else:
            raster = _with_libtiff(page, data)
        return replace(raster, frames=len(file.pages), has_profile="InterColorProfile" in page.tags)


def _check(page: tifffile.TiffPage, data: bytes) -> None:
    check_pixels(page.imagewidth, page.imagelength)
    # Canon's mark follows the header, where an ordinary file may have its first pixels.
    is_canon = data[8:11] == b"CR\2" and 8 not in page.dataoffsets
    # The first page of a camera's raw file is only a preview.
    if page.is_dng or (page.is_reduced and page.subifds) or is_canon:
        raise InputError("This is a camera's raw file; export it as TIFF, PNG or JPEG first.")
    if page.photometric not in _CHANNELS:
        raise InputError("The TIFF file is not grey, RGB or CMYK; save it as one of those.")
    if page.dtype is None or page.dtype.kind not in "buif":
        raise InputError("The samples of the TIFF file are not whole or real numbers.")
    check_unpacked("TIFF", max(page.size, math.prod(page.chunks)) * page.dtype.itemsize)
    segments = list(zip(page.dataoffsets, page.databytecounts, strict=True))
    in_file = all(start > 0 and 0 < size <= len(data) - start for start, size in segments)
    # tifffile would fill what is missing with black.
    if len(segments) < math.prod(page.chunked) or not in_file:
        raise InputError("Part of the TIFF file is missing, so it was probably cut short.")


def _with_libtiff(page: tifffile.TiffPage, data: bytes) -> Raster:
    """Decode fax or JPEG compression with Pillow, which also turns the picture upright."""
    from PIL import TiffImagePlugin

    from histlab.io.decoders.everyday import from_pillow

    if page.bitspersample not in (1, 8):
        raise InputError("The TIFF file's compression is not supported; save it with LZW or none.")
    raster = from_pillow(TiffImagePlugin.TiffImageFile(BytesIO(data)))
    if page.tags.valueof("Orientation", 1) in range(2, 9):
        raster = replace(raster, notes=(*raster.notes, TURNED_NOTE))
    return replace(raster, orientation=1)


def _decode(page: tifffile.TiffPage) -> Raster:
    planes = page.asarray(squeeze=False, maxworkers=1)[:, 0]  # plane, row, column, sample
    samples = planes[0] if len(planes) == 1 else np.moveaxis(planes[..., 0], 0, -1)
    channels = _CHANNELS[page.photometric]
    if samples.shape[2] < channels:
        raise InputError("The TIFF file has fewer channels than its colours need.")
    extra = page.extrasamples[0] if page.extrasamples else None
    has_alpha = samples.shape[2] > channels and extra in _ALPHAS
    notes = []
    used = channels + 1 if has_alpha else channels
    if samples.shape[2] > used:
        notes.append(f"Only the first {channels} of the {samples.shape[2]} channels are used.")
    if page.imagedepth > 1:
        notes.append(f"The file holds {page.imagedepth:,} layers; the first is used.")

    color, missing = samples[..., :channels], None
    if page.photometric == PHOTOMETRIC.PALETTE:
        if page.colormap is None:
            raise InputError("The TIFF file's palette is missing.")
        color, levels = from_palette(samples[..., 0], page.colormap.T)
    elif samples.dtype.kind == "f":
        color, levels, missing = from_floats(color, notes)
    else:
        # RGB 5-6-5 has a depth for each channel, and tifffile widens them.
        is_mixed = isinstance(page.bitspersample, tuple)
        bits = 8 * samples.itemsize if is_mixed else page.bitspersample
        color, levels = from_integers(color, bits, notes)
    if page.photometric == PHOTOMETRIC.MINISWHITE:
        color = levels - 1 - color
        notes.append(WHITE_AS_ZERO_NOTE)
    elif page.photometric == PHOTOMETRIC.SEPARATED:
        color = _from_cmyk(color, levels - 1)
        notes.append(CMYK_NOTE)
    if has_alpha:
        opaque = 1 if samples.dtype.kind == "f" else 2**page.bitspersample - 1
        alpha = spread(samples[..., channels], 0, opaque, levels - 1)
        color = np.dstack([color, alpha.astype(color.dtype)])
    return Raster(
        color,
        levels,
        orientation=page.tags.valueof("Orientation", 1),
        premultiplied=extra == EXTRASAMPLE.ASSOCALPHA,
        missing=missing,
        notes=tuple(notes),
    )


def _from_cmyk(cmyk: Pixels, top: int) -> Pixels:
    """Convert CMYK to RGB: R = (1 − C)(1 − K), and likewise G and B."""
    rgb = np.empty((*cmyk.shape[:2], 3), cmyk.dtype)
    for rows in strips(cmyk):
        paper = top - cmyk[rows].astype(np.uint32)
        rgb[rows] = (paper[..., :3] * paper[..., 3:] + top // 2) // top
    return rgb
