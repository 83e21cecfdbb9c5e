"""The practice page's questions: each table comes from the slip that its answer names."""

import math
from fractions import Fraction
from itertools import accumulate

from tests.maths.literal import half_up
from tests.support import TEXTBOOK
from tests.teaching.claims import assert_page_says, row


def test_every_number_in_the_text_is_worked_out():
    L = len(TEXTBOOK)
    bits = int(math.log2(L))
    pdf = [Fraction(n, sum(TEXTBOOK)) for n in TEXTBOOK]
    cdf = list(accumulate(pdf))
    right = [half_up((L - 1) * c) for c in cdf]
    top = right[-1]

    by_L = [half_up(L * c) for c in cdf]
    not_summed = [half_up(top * p) for p in pdf]
    truncated = [math.floor(top * c) for c in cdf]
    assert not_summed != sorted(not_summed)

    assert_page_says(
        "Practice",
        [
            [
                f"{bits}-bit picture and gets {row(by_L)}.",
                f"A {bits}-bit picture has no level {by_L[-1]}.",
                f"The CDF ends at {cdf[-1]},",
                f"here $L = {L}$, in place of $L - {L - top} = {top}$",
            ],
            [f"gets {row(not_summed)}.", f"probabilities times {top},"],
            [f"gets {row(truncated)}.", f"Rounding ${top} c_k$ down", f"gives {row(right)}."],
        ],
    )
