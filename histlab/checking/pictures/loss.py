"""Cause the loss of a lossy file: save as the answer was saved, or decode in another way."""

import re
from bisect import bisect_left
from dataclasses import dataclass
from functools import cache
from io import BytesIO
from typing import Any

import cv2
import numpy as np
from PIL import Image, JpegImagePlugin

from histlab.maths.pixels import Pixels

Quantization = tuple[tuple[int, ...], ...]

LONGEST_SIDE = 65_500
_QUALITIES = range(100, 9, -1)
# Pillow's numbers for colour that is kept at a quarter of the pixels, at all, and at half.
_SAMPLINGS = (2, 0, 1)
# On the sample photos, JPEGs gave ratios up to 0.54, and other pictures gave 0.62 or more.
_JPEG_RATIO = 0.58
# JPEG; WebP with a lossy frame; AVIF and HEIC.
_LOSSY = re.compile(
    rb"\xff\xd8\xff|RIFF....WEBP(?:VP8 |VP8X.*?VP8 .{7}\x9d\x01\x2a)|....ftyp", re.S
)
_LONGEST_WEBP = 16_383
_SAMPLED_PIXELS, _ROWS_AT_ONCE = 2**19, 320


def is_lossy(file: bytes | None) -> bool:
    return bool(file and _LOSSY.match(file))


def loss_of(file: bytes | None, pixels: Pixels) -> "Jpeg | Webp | None":
    """Return what saves a picture as this file of these pixels was saved, if that loses detail."""
    if file is None or not is_lossy(file) or pixels.dtype != np.uint8:
        return None
    if file.startswith(b"\xff\xd8"):
        return _settings_of(file)
    height, width = pixels.shape[:2]
    return Webp(len(file) / (height * width)) if max(height, width) <= _LONGEST_WEBP else None


def by_another_decoder(pixels: Pixels) -> Pixels:
    """Return the pixels moved about as far as another decoder of the same file would move them.

    Decoders enlarge the half-size colour differently, and round differently where there is detail.
    """
    starts = range(0, len(pixels), _ROWS_AT_ONCE)
    return np.concatenate([_moved(pixels[start : start + _ROWS_AT_ONCE]) for start in starts])


def _moved(pixels: Pixels) -> Pixels:
    other = pixels
    if pixels.ndim == 3 and min(pixels.shape[:2]) > 1:
        ycc = cv2.cvtColor(pixels.astype(np.float32), cv2.COLOR_RGB2YCrCb)
        half = cv2.resize(ycc, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
        half = half + (half - cv2.GaussianBlur(half, (3, 3), 0)) * 0.75  # Ours blurs it.
        ycc[..., 1:] = cv2.resize(half, ycc.shape[1::-1], interpolation=cv2.INTER_NEAREST)[..., 1:]
        other = np.rint(cv2.cvtColor(ycc, cv2.COLOR_YCrCb2RGB))
    has_detail = cv2.morphologyEx(pixels, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8)) > 1
    dice = np.random.default_rng(0).integers(0, 12, pixels.shape, np.int8)
    rounding = ((dice == 0).view(np.int8) - (dice == 1)) * has_detail
    return np.asarray((other + rounding).clip(0, pixels.max()), pixels.dtype)


@dataclass(frozen=True)
class Webp:
    """This stands for any lossy format that does not state its quality, by the file's size."""

    bytes_a_pixel: float

    def saved(self, pixels: Pixels) -> Pixels:
        """Return the pixels after saving at the best quality that is no larger than the file."""
        bands = np.arange(len(pixels)) // 32
        sample = pixels[bands % (1 + pixels.size // _SAMPLED_PIXELS) == 0]
        size = self.bytes_a_pixel * sample.shape[0] * sample.shape[1]
        qualities = range(0, 101, 5)
        too_good = bisect_left(
            qualities, size, key=lambda it: len(_file(sample, "WEBP", quality=it))
        )
        file = _file(pixels, "WEBP", quality=qualities[max(too_good - 1, 0)])
        return np.asarray(Image.open(BytesIO(file)).convert("L" if pixels.ndim == 2 else "RGB"))


@dataclass(frozen=True)
class Jpeg:
    """These settings fix a JPEG's pixels, since nearly all programs use one library."""

    tables: Quantization
    sampling: int

    @property
    def words(self) -> str:
        quality = next((q for q in range(1, 101) if _tables_at(q)[0] == self.tables[0]), None)
        return "it is saved as a JPEG" + (f" of quality {quality}" if quality else "")

    def saved(self, pixels: Pixels) -> Pixels:
        tables = [list(table) for table in self.tables]
        if pixels.ndim == 2:
            file = _file(pixels, "JPEG", qtables=tables[:1])
        else:
            file = _file(pixels, "JPEG", qtables=tables, subsampling=self.sampling)
        flags = cv2.IMREAD_GRAYSCALE if pixels.ndim == 2 else cv2.IMREAD_COLOR
        decoded = np.asarray(cv2.imdecode(np.frombuffer(file, np.uint8), flags))
        return decoded if pixels.ndim == 2 else decoded[..., ::-1]

    @property
    def drift(self) -> float:
        """Return a generous limit on how far saving moves a tile's mean, for quick rejection."""
        return 4 + max(table[0] for table in self.tables) / 4


def guessed(tiles: Pixels) -> list[Jpeg]:
    """Guess the JPEG settings of pixels that came without a file. Return [] if they show none.

    Saving again with the same settings changes little, unless the blocks are first moved.
    """
    grey = tiles if tiles.ndim == 2 else cv2.cvtColor(tiles, cv2.COLOR_RGB2GRAY)
    moved = np.roll(grey, (3, 3), (0, 1))

    def change(jpeg: Jpeg, pixels: Pixels) -> float:
        return float(cv2.norm(jpeg.saved(pixels), pixels, cv2.NORM_L1)) + 1

    ratios = {}
    for quality in _QUALITIES:
        jpeg = Jpeg(_tables_at(quality), 0)
        ratios[quality] = change(jpeg, grey) / change(jpeg, moved)
    best, second = sorted(ratios, key=ratios.__getitem__)[:2]
    if ratios[best] > _JPEG_RATIO:
        return []
    qualities = [best, second] if ratios[second] < 2 * ratios[best] else [best]
    samplings = _SAMPLINGS if tiles.ndim == 3 else _SAMPLINGS[:1]
    return [Jpeg(_tables_at(q), sampling) for q in qualities for sampling in samplings]


@cache
def _tables_at(quality: int) -> Quantization:
    return _settings_of(_file(np.zeros((1, 1, 3)), "JPEG", quality=quality)).tables


def _settings_of(jpeg: bytes) -> Jpeg:
    image = JpegImagePlugin.JpegImageFile(BytesIO(jpeg))
    tables = tuple(tuple(table) for _, table in sorted(image.quantization.items()))
    return Jpeg(tables, JpegImagePlugin.get_sampling(image))


def _file(pixels: Pixels, kind: str, **options: Any) -> bytes:
    file = BytesIO()
    Image.fromarray(pixels.astype(np.uint8, copy=False)).save(file, kind, **options)
    return file.getvalue()


# Coarser than programs save by default, to allow for a picture that was saved twice.
COARSE = Jpeg(_tables_at(60), _SAMPLINGS[0])
