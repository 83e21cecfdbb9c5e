"""JPEG, GIF, BMP and WebP.

Pillow's format classes are called directly, since `Image.open` applies a size limit of its own
that can only be changed for the whole process.
"""

from dataclasses import replace
from io import BytesIO

import imagecodecs
import numpy as np
from PIL import BmpImagePlugin, GifImagePlugin, Image, JpegImagePlugin, WebPImagePlugin

from histlab.io.decoders.raster import CMYK_NOTE, Raster
from histlab.io.limits import check_pixels
from histlab.maths.errors import InputError
from histlab.maths.intake import has_alpha
from histlab.maths.pixels import Pixels, strips

_ORIENTATION = 0x0112
_MP_COUNT = 0xB001
_START_OF_SCAN = b"\xff\xda"
END_OF_IMAGE = b"\xff\xd9"
_SPACES = {"L": "GRAYSCALE", "RGB": "RGB"}
# Each scan is a pass over the whole picture, yet can be a few bytes long. Encoders write about 10.
_MAX_SCANS = 200


def jpeg(data: bytes) -> Raster:
    file = BytesIO(data)
    image = JpegImagePlugin.JpegImageFile(file)
    check_pixels(*image.size)
    start = file.tell()
    end = data.find(END_OF_IMAGE, start)
    check_scans(data, start, end)
    # Decoding straight into an array takes half the memory, but would fill a cut file with grey.
    whole = end >= 0 and image.mode != "CMYK"
    samples = imagecodecs.jpeg8_decode(data, outcolorspace=_SPACES[image.mode]) if whole else None
    return replace(from_pillow(image, samples), frames=_mpo_frames(image))


def check_scans(data: bytes, start: int, end: int) -> None:
    if data.count(_START_OF_SCAN, start, end) > _MAX_SCANS:
        raise InputError(f"The JPEG file has more than {_MAX_SCANS} scans, so it is not decoded.")


def gif(data: bytes) -> Raster:
    check_pixels(int.from_bytes(data[6:8], "little"), int.from_bytes(data[8:10], "little"))
    image = GifImagePlugin.GifImageFile(BytesIO(data))
    # Counting moves the file on, so it is done on a second reader.
    return replace(from_pillow(image), frames=GifImagePlugin.GifImageFile(BytesIO(data)).n_frames)


def bmp(data: bytes) -> Raster:
    return from_pillow(BmpImagePlugin.BmpImageFile(BytesIO(data)))


def webp(data: bytes) -> Raster:
    check_pixels(*_webp_size(data))
    image = WebPImagePlugin.WebPImageFile(BytesIO(data))
    return replace(from_pillow(image), frames=image.n_frames)


def from_pillow(image: Image.Image, samples: Pixels | None = None) -> Raster:
    """Decode an opened picture of up to 8 bits, unless its `samples` are given."""
    check_pixels(*image.size)
    return Raster(
        _samples(image) if samples is None else samples,
        levels=2 if image.mode == "1" else 256,
        orientation=orientation(image),
        has_profile=bool(image.info.get("icc_profile")),
        notes=(CMYK_NOTE,) if image.mode == "CMYK" else (),
    )


def orientation(source: Image.Image | bytes) -> object:
    """Return the orientation tag of a picture or of an EXIF block."""
    try:
        if isinstance(source, Image.Image):
            return source.getexif().get(_ORIENTATION)
        exif = Image.Exif()
        exif.load(source)
        return exif.get(_ORIENTATION)
    except Exception:  # Viewers show a picture whose metadata is damaged, and so do we.
        return None


def _samples(image: Image.Image) -> Pixels:
    """Copy the pixels in strips: converting the whole picture would hold it four times."""
    image.load()
    mode = ("L" if image.mode in ("1", "L") else "RGB") + "A" * has_alpha(image)
    samples = np.empty((image.height, image.width, len(mode)), np.uint8)
    for rows in strips(samples):
        strip = image.crop((0, rows.start, image.width, rows.stop))
        samples[rows] = np.atleast_3d(np.asarray(strip.convert(mode)))
    # Pillow gives a 1-bit picture as 0 and 255.
    return samples >> 7 if image.mode == "1" else samples


def _mpo_frames(image: JpegImagePlugin.JpegImageFile) -> int:
    """Return the count in a multi-picture index, which is laid out like EXIF."""
    try:
        index = Image.Exif()
        index.load(image.info["mp"])
        return int(index[_MP_COUNT])
    except Exception:  # Most files have no index, and a damaged one does not harm the picture.
        return 1


def _webp_size(data: bytes) -> tuple[int, int]:
    """Read here because Pillow sets aside the whole canvas as soon as it opens the file."""
    if len(data) < 30:
        return 1, 1
    if data[12:16] == b"VP8X":
        bits = int.from_bytes(data[24:30], "little")
        return (bits & 0xFFFFFF) + 1, (bits >> 24) + 1
    if data[12:16] == b"VP8L":
        bits = int.from_bytes(data[21:25], "little")
        return (bits & 0x3FFF) + 1, (bits >> 14 & 0x3FFF) + 1
    bits = int.from_bytes(data[26:30], "little")
    return bits & 0x3FFF, bits >> 16 & 0x3FFF
