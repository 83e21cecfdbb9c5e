"""The parts of a worked table that several topics share."""

from collections.abc import Iterable
from fractions import Fraction

from histlab.maths.equalization import Equalization
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Picture
from histlab.maths.ratios import Ratios, round_half_up
from histlab.teaching.practice.exercises.exercise import Stage, Working
from histlab.teaching.tables import Column, whole

HALF_UP = "Take the nearest whole number. A half goes up: 2.5 becomes 3."


def exactly(values: Iterable[int]) -> list[Fraction]:
    return [Fraction(int(value)) for value in values]


def introduction(h: Histogram, matrix: Picture | None) -> str:
    if matrix is None:
        return f"A picture of {h.total} pixels has $L = {h.levels}$ levels, with the counts $n_k$."
    return f"This picture has $L = {h.levels}$ levels."


def given_columns(h: Histogram, matrix: Picture | None, level: str = "r_k") -> list[Column]:
    counts = [] if matrix else [Column("n", "n_k", Ratios(h.p.numerators))]
    return [Column("r", level, whole(range(h.levels)), variable="r" * (level == "r_k")), *counts]


def histogram_parts(h: Histogram, matrix: Picture | None) -> list[Stage]:
    """The counts, if they are not given, and the probabilities."""
    counts, total = exactly(h.p.numerators), h.p.denominator
    n = Stage(
        "n",
        "Counts",
        "n_k",
        r"n_k = \text{pixels at level } r_k",
        f"Tally the picture row by row. The counts must add up to {total}.",
        counts,
    )
    p = Stage(
        "p",
        "Probabilities",
        "p(r_k)",
        r"p(r_k) = n_k / MN",
        f"Divide each count by the number of pixels, {total}.",
        h.pdf,
        lambda w, k: w.get("n", counts)[k] / total,
        places=2,
    )
    return [n, p] if matrix else [p]


def equalizing_parts(m: Equalization) -> list[Stage]:
    """From the probabilities to s."""
    top = m.levels - 1
    return [
        Stage(
            "c",
            "CDF",
            "c_k",
            r"c_k = p(r_0) + \cdots + p(r_k)",
            "Add each probability to the total so far. The last total is 1.",
            list(m.c),
            lambda w, k: so_far(w, "c", k) + w["p"][k],
            places=2,
        ),
        Stage(
            "scaled",
            f"CDF × {top}",
            f"{top}·c_k",
            r"(L - 1) \cdot c_k",
            f"Multiply by the top level, which is {top} and not {m.levels}.",
            list(m.scaled),
            lambda w, k: top * w["c"][k],
            places=1,
        ),
        rounding_part("s", "Equalized levels s", "s_k", "scaled", r"(L - 1) \cdot c_k", m.lut),
    ]


def rounding_part(
    name: str, title: str, symbol: str, of: str, what: str, values: Iterable[int]
) -> Stage:
    """The part that rounds the part named `of`, whose formula is `what`."""
    is_level = name == "s"
    return Stage(
        name,
        title,
        symbol,
        f"{symbol} = " * is_level + rf"\operatorname{{round}}({what})",
        HALF_UP,
        exactly(values),
        lambda w, k: round_half_up(w[of][k]),
        variable="s" * is_level,
    )


def so_far(working: Working, name: str, row: int) -> Fraction:
    """The running sum in the row above."""
    return working[name][row - 1] if row else Fraction(0)
