"""Compare pictures cheaply, to choose which to check first. No thumbnail makes an answer right."""

from dataclasses import dataclass

import cv2
import numpy as np

from histlab.checking.pictures.problems import has_white_margin
from histlab.io.raw import RAW_NOTE
from histlab.maths.pixels import Picture, Pixels

_SIDE, _SAMPLED_SIDE = 32, 256
# On a scale from 0 to 1. Saving a picture again as a JPEG moves it by less.
_COPY = 1.5 / 255
_LEAST_CORRELATION = 0.5


@dataclass(frozen=True, eq=False)
class Thumbnail:
    """This holds a picture's `size`, the shorter side first, and evenly spaced pixels of it."""

    size: tuple[int, ...]
    sample: Picture
    means: Pixels
    raw_bytes: int = 0  # Of a .raw file, whose `size` is only a guess.

    @classmethod
    def of(cls, picture: Picture) -> "Thumbnail":
        height, width = picture.pixels.shape[:2]
        rows, columns = (-(-side // _SAMPLED_SIDE) for side in (height, width))
        sample = np.ascontiguousarray(picture.pixels[::rows, ::columns])
        means = cv2.resize(sample.astype(np.float32), (_SIDE, _SIDE), interpolation=cv2.INTER_AREA)
        size = tuple(sorted((height, width)))
        raw_bytes = picture.pixels.size * (RAW_NOTE in picture.notes)
        return cls(size, Picture(sample, picture.levels), means / (picture.levels - 1), raw_bytes)

    def has_size_of(self, other: "Thumbnail") -> bool:
        pixels = other.size[0] * other.size[1]
        return self.size == other.size or self.raw_bytes in (pixels, 3 * pixels)

    def distance(self, other: "Thumbnail") -> float:
        """Return the mean difference, from 0 to 1. Beside a grey picture, colour counts as grey."""
        if self.means.ndim == other.means.ndim:
            return float(np.abs(self.means - other.means).mean())
        return float(np.abs(self._grey - other._grey).mean())

    def is_copy_of(self, other: "Thumbnail") -> bool:
        return self.distance(other) < _COPY

    def resembles(self, other: "Thumbnail") -> bool:
        """Return whether both could show one scene, whatever was done to its levels."""
        one, two = (grey - grey.mean() for grey in (self._grey, other._grey))
        spread = np.sqrt((one**2).sum() * (two**2).sum())
        return bool(abs((one * two).sum()) > _LEAST_CORRELATION * spread)

    @property
    def is_blank(self) -> bool:
        return bool(self.sample.pixels.min() == self.sample.pixels.max())

    @property
    def is_figure(self) -> bool:
        return has_white_margin(self.sample.pixels) and not self.is_blank

    @property
    def _grey(self) -> Pixels:
        return self.means if self.means.ndim == 2 else cv2.cvtColor(self.means, cv2.COLOR_RGB2GRAY)
