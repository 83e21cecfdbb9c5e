"""The numbers of an exercise, drawn until they suit hand work.

What a seed gives depends on every draw and every test here, in order: see `draws.VERSION`.
"""

from fractions import Fraction

import numpy as np

from histlab.exercises.draws import Draws
from histlab.maths.equalization import equalize
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Picture

DIFFICULTIES = {"easy": "Easy", "medium": "Medium", "hard": "Hard"}

# These totals give probabilities that end after two decimals.
ROUND_TOTALS = (20, 25, 50)
ANY_TOTALS = (40, 50, 64, 80, 100)
_TWENTIETHS = 20


def draw_matrix(draws: Draws, side: int) -> Picture:
    """Draw a 3-bit picture with at least five levels in it."""
    while len(set(values := draws.levels(8, side * side))) < 5:
        pass
    return Picture(np.array(values, np.uint8).reshape(side, side), 8)


def draw_input(
    draws: Draws, difficulty: str, *, round_totals: bool = False
) -> tuple[Histogram, Picture | None]:
    """Draw counts on 4 levels (easy), counts on 8 (medium), or a matrix to count (hard)."""
    while True:
        matrix = None
        if difficulty == "hard":
            matrix = draw_matrix(draws, 5 if round_totals else draws.choice((5, 6)))
            h = Histogram.from_pixels(matrix.pixels, matrix.levels)
        else:
            easy = difficulty == "easy"
            total = draws.choice(ROUND_TOTALS if easy or round_totals else ANY_TOTALS)
            h = _counted(draws, 4 if easy else 8, total)
        if _is_suitable(h):
            return h, matrix


def draw_target(draws: Draws, levels: int) -> Histogram:
    """Draw a target whose probabilities are multiples of 0.05."""
    while len((h := _counted(draws, levels, _TWENTIETHS)).occupied) < 3:
        pass
    return Histogram(h.pdf)


def _counted(draws: Draws, levels: int, total: int) -> Histogram:
    return Histogram.from_pixels([draws.levels(levels, total)], levels)


def _is_suitable(h: Histogram) -> bool:
    """Return whether equalizing changes `h`, in the same way however many decimals are kept."""
    lut = equalize(h).lut
    return (
        max(h.pdf) <= Fraction(3, 5)
        and len(set(lut.tolist())) >= 3
        and not np.array_equal(lut, np.arange(h.levels))
        and all(np.array_equal(equalize(h, decimals=d).lut, lut) for d in (2, 3))
    )
