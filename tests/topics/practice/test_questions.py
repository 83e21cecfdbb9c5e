import math
from fractions import Fraction
from functools import partial
from itertools import accumulate

from histlab.exercises.marking import mark
from histlab.exercises.topics import exercise
from tests.maths.cases import cdf, pdf
from tests.maths.literal import half_up
from tests.support import TEXTBOOK
from tests.topics.claims import assert_view_says, bits_of, row

says = partial(assert_view_says, "Practice")


def test_check():
    """Each table comes from the mistake that its answer names."""
    L, bits, c = len(TEXTBOOK), bits_of("textbook"), cdf(TEXTBOOK)
    right = [half_up((L - 1) * c_k) for c_k in c]
    top = right[-1]

    by_L = [half_up(L * c_k) for c_k in c]
    not_summed = [half_up(top * p) for p in pdf(TEXTBOOK)]
    truncated = [math.floor(top * c_k) for c_k in c]
    assert not_summed != sorted(not_summed)
    says(
        "check",
        [
            f"{bits} picture and gets {row(by_L)}.",
            f"A {bits} picture has no level {by_L[-1]}.",
            f"The CDF ends at {c[-1]},",
            f"here $L = {L}$, instead of $L - {L - top} = {top}$",
        ],
        [f"gets {row(not_summed)}.", f"probabilities times {top},"],
        [f"gets {row(truncated)}.", f"Rounding ${top} c_k$ down", f"gives {row(right)}."],
    )


def test_exercises():
    problem = exercise("equalization", "medium", 1)
    first, *rest = p = next(part.values for part in problem.parts if part.name == "p")
    mistaken = [first + Fraction(1, 10), *rest]
    marks = mark(problem, {"p": mistaken, "c": list(accumulate(mistaken))})
    (carried,) = set(marks["c"])
    says(
        "exercises",
        [f"probabilities to {sum(p)},"],
        [f"gets {carried} instead of {marks['p'][0]}."],
    )
