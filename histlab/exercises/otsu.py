"""Exercises on Otsu's method.

What a seed gives depends on every draw and every test here, in order: see `draws.VERSION`.
"""

from fractions import Fraction

import numpy as np

from histlab.exercises import columns
from histlab.exercises.draws import Draws
from histlab.exercises.exercise import HAND_PLACES, Exercise, Stage, Working
from histlab.exercises.problems import ROUND_TOTALS
from histlab.lesson.conventions import Convention
from histlab.maths.histogram import Histogram
from histlab.maths.otsu import Otsu, otsu
from histlab.maths.pixels import Picture

_LEVELS = {"easy": 4, "medium": 6, "hard": 8}
_SIDE = 5
# How far the largest variance must be ahead of the next, to be plain at two decimals.
_LEAD = Fraction(1, 20)
_TASK = (
    r"Find Otsu's threshold: the $k$ with the largest between-class variance $\sigma_B^2$, where "
    r"the levels $r \le k$ are the dark class, with mean $m_0$, and the rest the light class, with "
    r"mean $m_1$. $P(k)$ and $m(k)$ are the running sums of $p(r_k)$ and of $k \cdot p(r_k)$. "
    "Give $k$, and not $k + 1$."
)


def otsu_exercise(draws: Draws, difficulty: str, course: Convention) -> Exercise:
    """Draw an exercise on 4 counts, 6 counts or a matrix. `course` changes nothing."""
    while True:
        h, matrix = _draw(draws, difficulty)
        if not _has_a_clear_winner(m := otsu(h)):
            continue
        problem = Exercise(
            f"{columns.introduction(h, matrix)} {_TASK}",
            columns.given_columns(h, matrix, "k"),
            [*columns.histogram_parts(h, matrix), *_sums(m), *_means(m), *_variances(m)],
            matrix,
        )
        if all(problem.by_hand(d)["threshold"][0] == m.threshold for d in HAND_PLACES):
            return problem


def _draw(draws: Draws, difficulty: str) -> tuple[Histogram, Picture | None]:
    """Draw a histogram with two peaks, whose probabilities end after two decimals."""
    L, is_matrix = _LEVELS[difficulty], difficulty == "hard"
    total = _SIDE**2 if is_matrix else draws.choice(ROUND_TOTALS)
    pixels = draws.levels(L, total // 2) + draws.levels(L, total - total // 2)
    matrix = Picture(np.array(pixels, np.uint8).reshape(_SIDE, _SIDE), L) if is_matrix else None
    return Histogram.from_pixels([pixels], L), matrix


def _has_a_clear_winner(m: Otsu) -> bool:
    """Return whether one split is clearly best, and every split has two means."""
    if m.source.occupied[[0, -1]].tolist() != [0, m.levels - 1]:
        return False
    *_, second, first = sorted(map(m.classes.variance, range(m.levels)))
    return first - second >= _LEAD


def _sums(m: Otsu) -> list[Stage]:
    return [
        Stage(
            "P",
            "Probability of the dark class",
            "P(k)",
            r"P(k) = p(r_0) + \cdots + p(r_k)",
            "Add each probability to the total so far. The last total is 1.",
            m.source.cdf,
            lambda w, k: columns.so_far(w, "P", k) + w["p"][k],
            places=2,
        ),
        Stage(
            "running",
            "Running sum m(k)",
            "m(k)",
            r"m(k) = 0 \cdot p(r_0) + \cdots + k \cdot p(r_k)",
            "Add each level times its probability. The last total is the picture's mean, $m_G$.",
            list(m.columns["m(k)"]),
            lambda w, k: columns.so_far(w, "running", k) + k * w["p"][k],
            places=2,
        ),
    ]


def _means(m: Otsu) -> list[Stage]:
    m0, m1 = zip(*map(m.classes.means, range(m.levels - 1)), strict=True)

    # A share of 0 or 1 is already marked wrong, and cannot be divided by.
    def dark(w: Working, k: int) -> Fraction:
        return w["running"][k] / (w["P"][k] or m.source.c[k])

    def light(w: Working, k: int) -> Fraction:
        return (w["running"][-1] - w["running"][k]) / (1 - w["P"][k] or 1 - m.source.c[k])

    return [
        Stage(
            "m0",
            "Mean of the dark class",
            "m_0",
            "m_0 = m(k)/P(k)",
            "It lies between 0 and $k$.",
            m0,
            dark,
            places=2,
        ),
        Stage(
            "m1",
            "Mean of the light class",
            "m_1",
            "m_1 = (m_G - m(k))/(1 - P(k))",
            "$m_G$ is the last $m(k)$. The result lies between $k + 1$ and $L - 1$.",
            m1,
            light,
            places=2,
        ),
    ]


def _variances(m: Otsu) -> list[Stage]:
    splits = range(m.levels - 1)
    return [
        Stage(
            "shares",
            "Product of the probabilities",
            "P(1 − P)",
            r"P(k) \cdot (1 - P(k))",
            "Multiply the two classes' probabilities. The product is at most 0.25.",
            [P * (1 - P) for P in m.source.cdf[:-1]],
            lambda w, k: w["P"][k] * (1 - w["P"][k]),
            places=2,
        ),
        Stage(
            "gap",
            "Squared difference of the means",
            "(m_0 − m_1)²",
            "(m_0 - m_1)^2",
            "Subtract one mean from the other, and square.",
            [(m0 - m1) ** 2 for m0, m1 in map(m.classes.means, splits)],
            lambda w, k: (w["m0"][k] - w["m1"][k]) ** 2,
            places=2,
        ),
        Stage(
            "between",
            "Between-class variance",
            "σ_B²",
            r"\sigma_B^2 = P(k) \cdot (1 - P(k)) \cdot (m_0 - m_1)^2",
            "Multiply the last two columns.",
            list(map(m.classes.variance, splits)),
            lambda w, k: w["shares"][k] * w["gap"][k],
            places=2,
        ),
        Stage(
            "threshold",
            "Threshold k",
            "k",
            r"k = \text{the first row with the largest } \sigma_B^2",
            "This is the last level that becomes black. Some courses give $k + 1$, but give $k$.",
            [Fraction(m.threshold)],
            lambda w, _: w["between"].index(max(w["between"])),
        ),
    ]
