"""Reproduce a JPEG answer's noise, by saving a picture with the answer's own settings."""

from dataclasses import dataclass
from functools import cache
from io import BytesIO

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


@dataclass(frozen=True)
class Jpeg:
    """These settings fix a JPEG's pixels, since nearly all programs use one library."""

    tables: Quantization
    sampling: int

    @classmethod
    def of(cls, file: bytes) -> "Jpeg | None":
        if not file.startswith(b"\xff\xd8\xff"):
            return None
        image = JpegImagePlugin.JpegImageFile(BytesIO(file))
        return cls(_tables_of(image), JpegImagePlugin.get_sampling(image))

    @property
    def words(self) -> str:
        quality = next((q for q in range(1, 101) if _tables_at(q)[0] == self.tables[0]), None)
        return "it is saved as a JPEG" + (f" of quality {quality}" if quality else "")

    def saved(self, pixels: Pixels) -> Pixels:
        file, tables = BytesIO(), [list(table) for table in self.tables]
        image = Image.fromarray(pixels.astype(np.uint8, copy=False))
        if pixels.ndim == 2:
            image.save(file, "JPEG", qtables=tables[:1])
        else:
            image.save(file, "JPEG", qtables=tables, subsampling=self.sampling)
        flags = cv2.IMREAD_GRAYSCALE if pixels.ndim == 2 else cv2.IMREAD_COLOR
        decoded = np.asarray(cv2.imdecode(np.frombuffer(file.getvalue(), np.uint8), flags))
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
    file = BytesIO()
    Image.new("RGB", (1, 1)).save(file, "JPEG", quality=quality)
    file.seek(0)
    return _tables_of(JpegImagePlugin.JpegImageFile(file))


def _tables_of(image: JpegImagePlugin.JpegImageFile) -> Quantization:
    return tuple(tuple(table) for _, table in sorted(image.quantization.items()))
