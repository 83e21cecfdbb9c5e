"""Exercises on local equalization."""

from fractions import Fraction

from histlab.maths.local import local_equalize
from histlab.maths.windows import neighbourhood
from histlab.teaching.practice.answers.local import BORDER_WORDS
from histlab.teaching.practice.exercises import columns
from histlab.teaching.practice.exercises.draws import Draws
from histlab.teaching.practice.exercises.exercise import Exercise, Stage, Working
from histlab.teaching.practice.exercises.problems import draw_matrix
from histlab.teaching.tables import Column


def local_exercise(draws: Draws, difficulty: str) -> Exercise:
    matrix = draw_matrix(draws, 5 if difficulty == "hard" else 4)
    border = draws.choice(("zero", "replicate")) if difficulty == "hard" else "shrink"
    places = {
        "easy": [(1, 1), (1, 2), (2, 1), (2, 2)],
        "medium": [(0, 0), (0, 2), (1, 1), (2, 0), (2, 2), (3, 3)],
        "hard": [(0, 0), (0, 3), (1, 1), (2, 2), (2, 4), (3, 1), (4, 2), (4, 4)],
    }[difficulty]
    windows = [neighbourhood(matrix.pixels, *place, 3, border) for place in places]
    sizes = columns.exactly(values.size for values, _ in windows)
    ranks = columns.exactly(int((values <= values[centre]).sum()) for values, centre in windows)
    result, top = local_equalize(matrix.pixels, 3, matrix.levels, border), matrix.levels - 1

    def scaled(w: Working, k: int) -> Fraction:
        # A window of no pixels is already marked wrong, and cannot be divided by.
        return top * w["m"][k] / (w["n"][k] or sizes[k])

    edge = "" if difficulty == "easy" else f" At the border, {BORDER_WORDS[border]}."
    return Exercise(
        f"This picture has $L = {matrix.levels}$ levels. Equalize the listed pixels with a "
        rf"$3 \times 3$ window.{edge} Rows and columns count from 1. Round halves up.",
        [Column("pixel", "row, column", [f"{y + 1}, {x + 1}" for y, x in places])],
        [
            Stage(
                "n",
                "Pixels in the window",
                "pixels in window",
                r"n = \text{pixels in the window}",
                "Centre the window on the pixel, and count the pixel itself too." + edge,
                sizes,
            ),
            Stage(
                "m",
                "Pixels at or below the centre",
                "pixels ≤ centre",
                r"\text{share} = \text{(pixels at or below the centre)} / n",
                "Equal values count, so the centre always counts itself.",
                ranks,
            ),
            Stage(
                "scaled",
                f"Their share × {top}",
                f"{top} · share",
                r"(L - 1) \cdot \text{share}",
                f"The share is the window's CDF at the centre. Multiply it by {top}.",
                [scaled({"m": ranks, "n": sizes}, k) for k in range(len(places))],
                scaled,
                places=1,
            ),
            columns.rounding_part(
                "s",
                "Equalized levels s",
                "s",
                "scaled",
                r"(L - 1) \cdot \text{share}",
                (result[at] for at in places),
            ),
        ],
        matrix,
    )
