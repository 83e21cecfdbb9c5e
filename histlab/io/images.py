"""Read picture files. The format is known by the content, and never by the name."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from histlab.io import limits
from histlab.io.decoders import netpbm
from histlab.io.decoders.raster import Raster, to_picture
from histlab.maths.errors import InputError
from histlab.maths.pixels import Picture

_DICOM = b"|".join(
    [
        rb"(?:.{128})?DICM(?:[\0-\x08]|\Z)",
        # Without a preamble, the file opens with a field of group 2 or 8, in either byte order.
        rb"[\x02\x08]\0.[\0\x01](?:[A-Z]{2}|..\0\0)",
        rb"\0\x08[\0\x01].[A-Z]{2}",
    ]
)
# Each format's opening bytes, and its decoder as module.function. AVIF shares brands with HEIC.
_FORMATS = {
    "DICOM": (_DICOM, "dicom.dicom"),  # First, as its preamble may be a TIFF's header.
    "JPEG": (rb"\xff\xd8\xff", "everyday.jpeg"),
    "PNG": (rb"\x89PNG", "png.png"),
    "GIF": (rb"GIF8[79]a", "everyday.gif"),
    "BMP": (rb"BM.{12}[\x0c\x10\x28\x34\x38\x40\x6c\x7c]\0\0\0", "everyday.bmp"),
    "WebP": (rb"RIFF....WEBP", "everyday.webp"),
    "TIFF": (rb"II[*+]\0|MM\0[*+]", "tiff.tiff"),
    "AVIF": (rb"\0...ftyp(?:....){0,8}?avi[fs]", "heif.avif"),
    "HEIC": (rb"\0...ftyp(?:....){0,8}?(?:he[iv][cxms]|m[is]f1)", "heif.heic"),
    "PGM or PPM": (netpbm.HEADER.pattern, "netpbm.netpbm"),
    ".npy": (rb"\x93NUMPY", "npy.npy"),
    ".npz": (rb"PK\x03\x04.{26}[^\0]{0,255}?\.npy", "npy.npz"),
}


def is_picture(data: bytes) -> bool:
    """Return whether the bytes begin as a picture in one of the formats that `read_image` knows.

    >>> is_picture(b"P2 2 1 7  0 7"), is_picture(b"0 7")
    (True, False)
    """
    return _format(data) is not None


def read_image(source: str | Path | bytes) -> Picture:
    """Read a picture from a path or from a file's bytes: upright, opaque and at its own depth.

    >>> picture = read_image(b"P2 2 1 7  0 7")
    >>> picture.pixels.tolist(), picture.levels
    ([[0, 7]], 8)
    """
    data = limits.load(source, limits.picture_bytes())
    name = _format(data)
    if name is None:
        raise InputError(
            "The file is not a JPEG, PNG, HEIC, AVIF, WebP, GIF, BMP, TIFF, PGM, PPM, DICOM "
            "or .npy picture."
        )
    module, function = _FORMATS[name][1].split(".")
    decode: Callable[[bytes], Raster]
    decode = getattr(import_module(f"histlab.io.decoders.{module}"), function)
    with _decoding_errors(name):
        return to_picture(decode(data))


def without_patient(data: bytes) -> bytes:
    """Anonymize a DICOM file, keeping only what its pixels need. Other files stay the same."""
    if _format(data) != "DICOM":
        return data
    from histlab.io.decoders.dicom_header import pixels_only  # pydicom is slow to import.

    with _decoding_errors("DICOM"):
        return pixels_only(data)


@contextmanager
def _decoding_errors(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, ImportError):
        raise
    except MemoryError:
        raise InputError(f"There is not enough memory to read this {name} file.") from None
    except Exception as error:  # Decoders raise nearly every type there is on damaged data.
        raise InputError(
            f"The {name} file is cut short, damaged or of a rare kind, so it cannot be read."
        ) from error


def _format(data: bytes) -> str | None:
    start = data[:65_536]
    matches = (name for name, (magic, _) in _FORMATS.items() if re.match(magic, start, re.DOTALL))
    return next(matches, None)
