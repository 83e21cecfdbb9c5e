"""The worked examples. They are read by the same code as a student's input."""

from collections.abc import Callable
from functools import cache, partial

import cv2

from histlab.io.histograms import read_histogram
from histlab.io.matrices import read_matrix
from histlab.io.samples import SAMPLES, sample
from histlab.lesson import scenes
from histlab.maths.exact import match_exact
from histlab.maths.pixels import Picture, requantize

TEXTBOOK = "790 1023 850 656 329 245 122 81"
TEXTBOOK_TARGET = "0 0 0 0.15 0.20 0.30 0.20 0.15"
FOUR_BY_FOUR = "7 7 0 1\n0 6 1 0\n7 1 0 1\n0 7 2 0"
NARROW = "3 3 4 4 5\n3 2 3 4 4\n2 3 3 4 5\n3 3 4 4 4"
# Its counts, 8 7 2 6 9 4, are those of a well-known example of Otsu's method.
TWO_CLASSES = "0 0 1 0 1 2\n0 1 0 1 3 3\n1 0 1 3 4 4\n0 1 3 4 5 4\n0 2 4 5 5 4\n3 3 4 4 5 4"


def _textbook() -> Picture:
    """Return a photograph with exactly the textbook's histogram."""
    h = read_histogram(TEXTBOOK)
    small = cv2.resize(sample("camera").pixels, (64, 64), interpolation=cv2.INTER_AREA)
    return Picture(match_exact(requantize(small, 256, h.levels), h), h.levels)


def _matrix(typed: str, levels: int) -> Picture:
    return Picture(read_matrix(typed, levels).pixels, levels)


EXAMPLES: dict[str, tuple[str, Callable[[], Picture]]] = {
    "textbook": ("Textbook: 64 × 64, 8 levels", _textbook),
    "4x4": ("Small: 4 × 4, 8 levels", partial(_matrix, FOUR_BY_FOUR, 8)),
    "narrow": ("Small: low contrast", partial(_matrix, NARROW, 8)),
    "6x6": ("Small: a dark and a light part", partial(_matrix, TWO_CLASSES, 6)),
    "faded": ("Photo with low contrast", lambda: Picture(sample("camera").pixels // 3 + 85, 256)),
    "dark": ("Dark photo (colour)", lambda: Picture(sample("coffee").pixels // 3, 256)),
    "moon": ("Dark moon (drawn)", lambda: Picture(scenes.moon(), 256)),
    "shapes": ("Hidden shapes (drawn)", lambda: Picture(scenes.hidden_shapes(), 256)),
    "filament": ("Lamp wire (drawn)", lambda: Picture(scenes.filament(), 256)),
    **{name: (title, partial(sample, name)) for name, (title, _) in SAMPLES.items()},
}


@cache
def example(name: str) -> Picture:
    picture = EXAMPLES[name][1]()
    picture.pixels.flags.writeable = False
    return picture
