"""Exercises on local equalization."""

from fractions import Fraction

from histlab.exercises import columns
from histlab.exercises.draws import Draws
from histlab.exercises.exercise import Exercise, Stage, Working
from histlab.exercises.problems import draw_matrix
from histlab.lesson.conventions import Convention
from histlab.lesson.tables import Column
from histlab.lesson.wording import BORDER_CLAUSES
from histlab.maths.equalization import Equalization, equalize
from histlab.maths.rules import FROM_C_MIN, FROM_MIDDLE, TIMES_L, c_min, multiplier, skips_midpoint
from histlab.maths.windows import neighbourhood

_PLACES = {
    "easy": [(1, 1), (1, 2), (2, 1), (2, 2)],
    "medium": [(0, 0), (0, 2), (1, 1), (2, 0), (2, 2), (3, 3)],
    "hard": [(0, 0), (0, 3), (1, 1), (2, 2), (2, 4), (3, 1), (4, 2), (4, 4)],
}
# A window's equalization, and its centre's level.
Worked = list[tuple[Equalization, int]]


def local_exercise(draws: Draws, difficulty: str, course: Convention) -> Exercise:
    matrix = draw_matrix(draws, 5 if difficulty == "hard" else 4)
    border = draws.choice(("zero", "replicate")) if difficulty == "hard" else "shrink"
    places, L, rule = _PLACES[difficulty], matrix.levels, course.rule
    worked: Worked = []
    for place in places:
        values, centre = neighbourhood(matrix.pixels, *place, 3, border)
        worked.append((equalize(values.tolist(), rule, levels=L), int(values[centre])))

    edge = "" if difficulty == "easy" else f" At the border, {BORDER_CLAUSES[border]}."
    factor = "L" if rule in TIMES_L else "(L - 1)"
    levels = columns.exactly(T.lut[r] for T, r in worked)
    s = Stage("s", "Equalized levels s", "s", "", "", levels, variable="s")
    s = columns.made_whole(s, "scaled", rf"{factor} \cdot \text{{share}}", worked[0][0])
    parts = [*_counting_parts(worked, rule, edge), _scaling_part(worked, rule, factor), s]
    if course.notation != "levels":
        parts.append(columns.as_fractions(s, L - 1))
    how = columns.rule_in_words(rule)
    if rule != "round":
        how += " Take the histogram of the window, at the centre's level."
    if any(T.unchanged for T, _ in worked):
        how += " A window with one level leaves its centre as it is."
    return Exercise(
        f"This picture has $L = {L}$ levels. Equalize the listed pixels with a "
        rf"$3 \times 3$ window.{edge} Rows and columns count from 1. {how}",
        [Column("pixel", "row, column", [f"{y + 1}, {x + 1}" for y, x in places])],
        parts,
        matrix,
        rounding_matters=rule != "round",
    )


def _counting_parts(worked: Worked, rule: str, edge: str) -> list[Stage]:
    share = r"\text{share} = \text{(pixels at or below the centre)} / n"
    extra = []
    if rule in FROM_C_MIN:
        share = r"\text{share} = (\text{pixels at or below the centre} - d) / (n - d)"
        extra = [
            Stage(
                "d",
                "Pixels at the window's lowest level",
                "pixels at lowest",
                r"d = \text{pixels at the lowest level}",
                "Your course's rule subtracts these from both counts.",
                [c_min(T.c) * T.c.denominator for T, _ in worked],
            )
        ]
    elif rule in FROM_MIDDLE:
        L = worked[0][0].levels
        unless = f", or 0 if it is 0 or {L - 1}" if rule == "matlab" else ""
        share = r"\text{share} = (\text{pixels at or below the centre} - e/2) / n"
        extra = [
            Stage(
                "e",
                "Pixels equal to the centre",
                "pixels = centre",
                rf"e = \text{{pixels equal to the centre{unless}}}",
                "The centre counts itself. Your course's rule subtracts half of these.",
                columns.exactly(
                    0 if skips_midpoint(rule, r, L) else T.p.numerators[r] for T, r in worked
                ),
            )
        ]
    sizes = Stage(
        "n",
        "Pixels in the window",
        "pixels in window",
        r"n = \text{pixels in the window}",
        "Centre the window on the pixel, and count the pixel itself too." + edge,
        columns.exactly(T.c.denominator for T, _ in worked),
    )
    ranks = Stage(
        "m",
        "Pixels at or below the centre",
        "pixels ≤ centre",
        share,
        "Equal values count, so the centre always counts itself.",
        columns.exactly(T.c.numerators[r] for T, r in worked),
    )
    return [sizes, ranks, *extra]


def _scaling_part(worked: Worked, rule: str, symbol: str) -> Stage:
    factor = multiplier(rule, worked[0][0].levels)
    values = [T.scaled[r] for T, r in worked]

    def follow(w: Working, k: int) -> Fraction:
        darkest = w["d"][k] if "d" in w else 0
        half_of_equal = w["e"][k] / 2 if "e" in w else 0
        # A window of no pixels is already marked wrong, and cannot be divided by.
        n = (w["n"][k] or worked[k][0].c.denominator) - darkest
        return factor * (w["m"][k] - darkest - half_of_equal) / n if n else values[k]

    return Stage(
        "scaled",
        f"Their share × {factor}",
        f"{factor} · share",
        rf"{symbol} \cdot \text{{share}}",
        f"The share is the window's CDF at the centre, as the rule takes it. Multiply by {factor}.",
        values,
        follow,
        places=1,
        factor=lambda *_: factor,
    )
