"""Exercises on contrast stretching.

What a seed gives depends on every draw and every test here, in order: see `draws.VERSION`.
"""

import math
from fractions import Fraction

from histlab.exercises import columns
from histlab.exercises.draws import Draws
from histlab.exercises.exercise import HAND_PLACES, Exercise, Stage, Working, rounded
from histlab.exercises.problems import ANY_TOTALS, draw_matrix
from histlab.lesson.conventions import Convention
from histlab.lesson.markup import decimal
from histlab.lesson.wording import filled, point_rounding
from histlab.maths.equalization import equalize
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Picture
from histlab.maths.ratios import round_half_up
from histlab.maths.stretching import Stretching, stretch

_L = 8
_RANGES = ((1, 7), (0, 6), (1, 6), (2, 7), (0, 5))
_CLIPS = (Fraction(5, 100), Fraction(10, 100))


def stretching_exercise(draws: Draws, difficulty: str, course: Convention) -> Exercise:
    """Draw a stretch to the whole range (easy), to another, or with clipping (hard)."""
    m, matrix = _draw(draws, difficulty)
    while not _is_suitable(m):
        m, matrix = _draw(draws, difficulty)
    h, (a, b) = m.source, m.to
    m = stretch(h, m.to, m.clip, truncate=course.truncate)
    task = f"Stretch its contrast to the range from $a = {a}$ to $b = {b}$"
    counting = []
    if m.clip:
        counting = [*columns.histogram_parts(h, matrix), columns.cdf_part(equalize(h))]
        task += (
            rf", with the share $\text{{clip}} = {decimal(m.clip)}$ clipped at each end: "
            r"$r_{lo}$ is the first level with $c_k > \text{clip}$, and $r_{hi}$ the first with "
            r"$c_k \ge 1 - \text{clip}$"
        )
    task += (
        ". Find the slope first, keep $T$ within $a$ to $b$, and count the pixels at each level "
        f"afterwards. {'Truncate: round down' if m.truncate else 'Round halves up'}."
    )
    if course.rule != "round" and not m.truncate:
        task += " Your course's rule is only for equalization and matching, and is not used here."
    return Exercise(
        f"{columns.introduction(h, matrix)} {task}",
        columns.given_columns(h, matrix),
        [*counting, *_ends(m), *_line(m), columns.counts_afterwards(m)],
        matrix,
        rounding_matters=m.truncate,
    )


def _draw(draws: Draws, difficulty: str) -> tuple[Stretching, Picture | None]:
    if difficulty == "hard":
        matrix = draw_matrix(draws, 5)
        return stretch(Histogram.from_pixels(matrix.pixels, _L), clip=draws.choice(_CLIPS)), matrix
    width = draws.choice((3, 4, 5, 6))
    start = draws.below(_L - width + 1)
    pixels = [start + r for r in draws.levels(width, draws.choice(ANY_TOTALS))]
    to = None if difficulty == "easy" else draws.choice(_RANGES)
    return stretch(Histogram.from_pixels([pixels], _L), to), None


def _is_suitable(m: Stretching) -> bool:
    """Return whether it widens the range, clips if asked to, and survives hand rounding."""
    (a, b), width, used = m.to, m.high - m.low, m.source.occupied
    if not 2 <= width < b - a or (m.clip and (m.low, m.high) == (used[0], used[-1])):
        return False
    for places in HAND_PLACES:
        slope = rounded(Fraction(b - a, width), places)
        for steps in range(width + 1):
            part = rounded(Fraction(steps, width), places)
            by_hand = {round_half_up(a + slope * steps), round_half_up(a + (b - a) * part)}
            if by_hand != {m.lut[m.low + steps]}:
                return False
    return True


def _ends(m: Stretching) -> list[Stage]:
    # The working has a CDF only where there is a clip.
    def low(w: Working, _: int) -> int:
        return next((r for r, c in enumerate(w.get("c", ())) if c > m.clip), m.low)

    def high(w: Working, _: int) -> int:
        return next((r for r, c in enumerate(w.get("c", ())) if c >= 1 - m.clip), m.high)

    tests = ["n_k > 0", "n_k > 0"]
    if m.clip:
        tests = [f"c_k > {decimal(m.clip)}", rf"c_k \ge {decimal(1 - m.clip)}"]
    return [
        Stage(
            "low",
            "Dark end",
            "r_{lo}",
            rf"r_{{lo}} = \text{{the first level with }} {tests[0]}",
            "Give the level, not its count. It will become $a$.",
            [Fraction(m.low)],
            low,
        ),
        Stage(
            "high",
            "Light end",
            "r_{hi}",
            rf"r_{{hi}} = \text{{the {'first' if m.clip else 'last'} level with }} {tests[1]}",
            "Give the level, not its count. It will become $b$.",
            [Fraction(m.high)],
            high,
        ),
    ]


def _line(m: Stretching) -> list[Stage]:
    a, b = m.to
    finish, to_whole = point_rounding(m.truncate), math.floor if m.truncate else round_half_up

    def slope(w: Working, _: int) -> Fraction:
        # Ends that meet are already marked wrong, and cannot be used.
        return Fraction(b - a) / (w["high"][0] - w["low"][0] or m.high - m.low)

    def kept(value: Fraction) -> Fraction:
        return min(max(value, Fraction(a)), Fraction(b))

    return [
        Stage(
            "slope",
            "Slope",
            "slope",
            r"\text{slope} = (b - a)/(r_{hi} - r_{lo})",
            "Divide the width of the new range by that of the old one.",
            [Fraction(b - a, m.high - m.low)],
            slope,
            places=2,
        ),
        Stage(
            "scaled",
            f"T, kept within {a} to {b}",
            "T(r_k)",
            r"T(r_k) = a + \text{slope} \cdot (r_k - r_{lo})",
            f"Write {a} for the levels below $r_{{lo}}$, and {b} for those above $r_{{hi}}$.",
            list(map(kept, m.scaled)),
            lambda w, r: kept(a + w["slope"][0] * (r - w["low"][0])),
            places=1,
        ),
        Stage(
            "s",
            "Stretched levels s",
            "s_k",
            f"s_k = {filled(finish.latex, x='T(r_k)')}",
            finish.why,
            columns.exactly(m.lut),
            lambda w, r: to_whole(w["scaled"][r]),
            variable="s",
        ),
    ]
