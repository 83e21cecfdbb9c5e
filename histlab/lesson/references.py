"""A picture that is only matched to, and so is kept without its pixels."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from histlab.io.images import read_image
from histlab.io.png import encode_png
from histlab.maths.color import channel_histograms
from histlab.maths.histogram import Histogram
from histlab.maths.shapes import with_levels

_THUMBNAIL = 160
MATCHED_SPACES = {"rgb": "R, G and B separately", "hsv": "V alone"}


@dataclass(frozen=True)
class Reference:
    """A picture to match to. `spaces` has its histograms as "grey" and in `MATCHED_SPACES`."""

    summary: str
    notes: tuple[str, ...]
    thumbnail: bytes
    spaces: dict[str, list[Histogram]]
    file: bytes = field(repr=False)

    @classmethod
    def read(cls, name: str, file: bytes) -> Reference:
        picture = read_image(file)
        pixels, L = picture.pixels, picture.levels
        spaces = {space: channel_histograms(pixels, space, L) for space in MATCHED_SPACES}
        spaces["grey"] = [Histogram.from_pixels(pixels, L)]
        step = math.ceil(max(pixels.shape) / _THUMBNAIL)
        summary = f"{pixels.shape[1]} × {pixels.shape[0]} · L = {L:,}"
        thumbnail = encode_png(pixels[::step, ::step], L)
        return cls(summary, (name, *picture.notes), thumbnail, spaces, file)

    def histograms(self, space: str, levels: int) -> list[Histogram]:
        return [with_levels(h, levels) for h in self.spaces[space]]
