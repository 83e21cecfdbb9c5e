"""Exercises on the mean and the variance."""

from fractions import Fraction

from histlab.exercises import columns
from histlab.exercises.draws import Draws
from histlab.exercises.exercise import Exercise, Stage, Working
from histlab.exercises.problems import draw_input
from histlab.lesson.conventions import Convention
from histlab.maths.pixels import Pixels
from histlab.maths.statistics import pixel_mean, pixel_moment
from histlab.maths.windows import neighbourhood


def statistics_exercise(draws: Draws, difficulty: str, course: Convention) -> Exercise:
    """Draw an exercise on the mean and the variance. `course` changes nothing."""
    while True:
        h, matrix = draw_input(draws, difficulty, round_totals=True)
        middle = None if matrix is None else neighbourhood(matrix.pixels, 2, 2)[0]
        if middle is None or pixel_mean(middle).denominator == 1:
            break

    def weighted(w: Working, r: int) -> Fraction:
        return r * w["p"][r]

    def spread(w: Working, r: int) -> Fraction:
        return (r - w["mean"][0]) ** 2 * w["p"][r]

    exact, levels = {"p": h.pdf, "mean": [h.mean]}, range(h.levels)
    working = [
        Stage(
            "weighted",
            "Terms of the mean",
            "r_k·p(r_k)",
            r"r_k \cdot p(r_k)",
            "Weight each level by its probability.",
            [weighted(exact, r) for r in levels],
            weighted,
            places=2,
        ),
        Stage(
            "mean",
            "Mean",
            "m",
            r"m = \sum r_k \cdot p(r_k)",
            "Add up the terms. Do not divide again.",
            [h.mean],
            lambda w, _: sum(w["weighted"]),
            places=2,
        ),
        Stage(
            "spread",
            "Terms of the variance",
            "(r_k − m)²·p(r_k)",
            r"(r_k - m)^2 \cdot p(r_k)",
            "Square each level's distance from the mean, then weight it. None is negative.",
            [spread(exact, r) for r in levels],
            spread,
            places=2,
            factor=lambda w, r: w["p"][r],
        ),
        Stage(
            "variance",
            "Variance",
            "σ²",
            r"\sigma^2 = \sum (r_k - m)^2 \cdot p(r_k)",
            "Add up the terms, and take no square root.",
            [h.variance],
            lambda w, _: sum(w["spread"]),
            places=2,
        ),
    ]
    working += [] if middle is None else _of_window(middle)
    also = "" if middle is None else r", and those of the $3 \times 3$ window at its centre"
    return Exercise(
        f"{columns.introduction(h, matrix)} Find its mean and variance{also}.",
        columns.given_columns(h, matrix),
        [*columns.histogram_parts(h, matrix), *working],
        matrix,
    )


def _of_window(values: Pixels) -> list[Stage]:
    listed = columns.exactly(values.ravel())
    return [
        Stage(
            "local_mean",
            "Window's mean",
            "m_W",
            r"m_W = \frac{1}{9} \sum r",
            "Add up the nine pixels in the middle, and divide by 9.",
            [pixel_mean(values)],
            places=2,
        ),
        Stage(
            "local_variance",
            "Window's variance",
            "σ_W²",
            r"\sigma_W^2 = \frac{1}{9} \sum (r - m_W)^2",
            "Use the window's own mean, and divide by 9, not 8.",
            [pixel_moment(values, 2)],
            lambda w, _: sum((r - w["local_mean"][0]) ** 2 for r in listed) / Fraction(len(listed)),
            places=2,
        ),
    ]
