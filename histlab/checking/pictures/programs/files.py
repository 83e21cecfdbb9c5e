"""Keep a picture with its file, and decode that file as each common library does."""

import os
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from io import BytesIO
from typing import Any

import cv2
import numpy as np
from PIL import Image

from histlab.checking.pictures.loss import is_lossy
from histlab.io import limits
from histlab.io.decoders.everyday import orientation as orientation_tag
from histlab.io.decoders.raster import CMYK_NOTE, TURNED_NOTE
from histlab.io.images import read_image
from histlab.io.png import SIGNATURE
from histlab.maths.errors import InputError
from histlab.maths.intake import PictureLike, take_in
from histlab.maths.pixels import FLATTENED_NOTE, MAX_LEVELS, Picture, Pixels

FileOrPicture = str | os.PathLike[str] | bytes | PictureLike

UPRIGHT = 1
_SILENCING = threading.Lock()
_TAG_IGNORED = "the file's orientation tag is ignored, as Pillow and scikit-image ignore it"
_HIGH_BYTES = "only the top 8 of each value's 16 bits are read"
# The axes that each EXIF orientation mirrors, after 5 to 8 have swapped rows and columns.
_MIRRORED = {1: (), 2: (1,), 3: (0, 1), 4: (0,), 5: (), 6: (1,), 7: (0, 1), 8: (0,)}


@dataclass(frozen=True, eq=False)
class Original:
    """This holds an upright picture, and the file or the floats that it came from."""

    picture: Picture
    file: bytes | None = None
    floats: Pixels | None = None
    orientation: int = UPRIGHT

    @property
    def is_lossy(self) -> bool:
        return is_lossy(self.file)

    @classmethod
    def of(cls, picture: Picture, file: bytes | None) -> "Original":
        """Wrap a picture that is already decoded, and read its file's orientation tag."""
        if file is None or TURNED_NOTE not in picture.notes:
            return cls(picture, file)
        try:
            with Image.open(BytesIO(file)) as image:
                return cls(picture, file, orientation=_orientation(image))
        except (OSError, Image.DecompressionBombError):  # Then no program reads it with Pillow.
            return cls(picture, file)

    @classmethod
    def read(cls, given: FileOrPicture, levels: int | None) -> "Original":
        if is_file(given):
            file = limits.load(given, limits.picture_bytes())
            return cls.of(_taken_in(read_image(file), levels), file)
        picture = _taken_in(given, levels)
        if isinstance(given, Image.Image):
            tag = _orientation(given)
            return cls(Picture(upright(picture.pixels, tag), picture.levels), orientation=tag)
        if isinstance(given, np.ndarray) and given.ndim == 2 and given.dtype.kind == "f":
            is_rounded = not np.array_equal(given, picture.pixels)
            return cls(picture, floats=np.clip(given, 0, 1) if is_rounded else None)
        return cls(picture)


@dataclass(frozen=True, eq=False)
class DecodedInput:
    """This holds the pixels that a program starts from. `steps` say how they differ from ours."""

    original: Original
    pixels: Pixels
    levels: int
    orientation: int = UPRIGHT
    steps: tuple[str, ...] = ()

    def decoders_grey(self) -> Pixels | None:
        """Return what `cv2.imread(path, 0)` gives, or None if it cannot be used."""
        grey = _by_opencv(self.original, self.orientation, cv2.IMREAD_GRAYSCALE)
        return grey if grey is not None and grey.shape == self.pixels.shape[:2] else None


def is_file(given: object) -> bool:
    return isinstance(given, str | os.PathLike | bytes | bytearray | memoryview)


def decodings(original: Original, answers_orientation: int = UPRIGHT) -> Iterator[DecodedInput]:
    """Yield each decoding of the file, ours first, turned as the answer's pixels are stored."""
    frames: dict[int, tuple[str, ...]] = {answers_orientation: ()}
    if answers_orientation == UPRIGHT:
        frames.setdefault(original.orientation, (_TAG_IGNORED,))
    picture = original.picture
    for orientation, steps in frames.items():
        pixels = as_stored(picture.pixels, orientation)
        yield DecodedInput(original, pixels, picture.levels, orientation, steps)
        if step := _what_opencv_changes(picture):
            bgr = _by_opencv(original, orientation, cv2.IMREAD_COLOR)
            if bgr is not None:
                rgb = cv2.cvtColor(bgr, cv2.COLOR_BGR2RGB)
                yield DecodedInput(original, rgb, 256, orientation, (*steps, step))
        if picture.levels == MAX_LEVELS and original.file is not None:
            high_bytes = (pixels >> 8).astype(np.uint8)
            yield DecodedInput(original, high_bytes, 256, orientation, (*steps, _HIGH_BYTES))


def upright(pixels: Pixels, orientation: int) -> Pixels:
    if orientation >= 5:
        pixels = pixels.swapaxes(0, 1)
    return np.ascontiguousarray(np.flip(pixels, _MIRRORED[orientation]))


def as_stored(pixels: Pixels, orientation: int) -> Pixels:
    """Undo `upright`."""
    pixels = np.flip(pixels, _MIRRORED[orientation])
    return np.ascontiguousarray(pixels.swapaxes(0, 1) if orientation >= 5 else pixels)


def _taken_in(given: Any, levels: int | None) -> Picture:
    taken = take_in(given, levels, one_is_white=True)
    if taken.mask is not None and taken.mask.any():
        raise InputError("Masked pixels and NaN cannot be checked. Give them a level first.")
    return Picture(taken.pixels, taken.levels, taken.notes)


def _orientation(image: Image.Image) -> int:
    tag = orientation_tag(image)
    return tag if isinstance(tag, int) and tag in _MIRRORED else UPRIGHT


def _what_opencv_changes(picture: Picture) -> str:
    if FLATTENED_NOTE in picture.notes:
        return "the file's transparency is ignored"
    if CMYK_NOTE in picture.notes:
        return "CMYK is turned to RGB by cv2.imread"
    return "" if picture.levels == 256 else "the file is read in 8 bits, as cv2.imread reads it"


def _by_opencv(original: Original, orientation: int, flags: int) -> Pixels | None:
    if original.file is None:
        return None
    if orientation == original.orientation != UPRIGHT:
        flags, orientation = flags | cv2.IMREAD_IGNORE_ORIENTATION, UPRIGHT
    with _SILENCING:  # OpenCV would print a warning for each TIFF tag that it does not know.
        level = cv2.utils.logging.setLogLevel(cv2.utils.logging.LOG_LEVEL_SILENT)
        try:
            pixels = cv2.imdecode(np.frombuffer(_without_comments(original.file), np.uint8), flags)
        except cv2.error:
            return None
        finally:
            cv2.utils.logging.setLogLevel(level)
    return None if pixels is None else as_stored(pixels, orientation)


def _without_comments(file: bytes) -> bytes:
    """Return a PNG without its compressed comments, which libpng would unpack without limit."""
    if not file.startswith(SIGNATURE):
        return file
    kept, at = bytearray(SIGNATURE), len(SIGNATURE)
    while at < len(file):
        end = at + 12 + int.from_bytes(file[at : at + 4])
        if file[at + 4 : at + 8] not in (b"zTXt", b"iTXt"):
            kept += file[at:end]
        at = end
    return bytes(kept)
