import json
import math
import re
from fractions import Fraction
from itertools import accumulate, product

import numpy as np
import pytest

import histlab as hl
from tests.maths import by_formula
from tests.support import SHARED, TEXTBOOK, TEXTBOOK_TARGET, needs_shared
from tests.teaching.practice.by_hand import cdf, equalized, half_up, histograms, matched, nearest


def check(counts, answer, target=None):
    return hl.check_answer(hl.Histogram(counts), answer, target and hl.Histogram(target))


def assert_explained(verdict, right, answer, cause):
    """The cause is named, and the answer is called wrong unless a convention gives it too."""
    assert not verdict.correct
    assert cause in verdict.message
    first = next(r for r, (a, b) in enumerate(zip(right, answer, strict=True)) if a != b)
    assert verdict.first_wrong_level == (None if verdict.conventions else first)


def test_the_textbook_answers_are_right():
    for verdict in (
        check(TEXTBOOK, [1, 3, 5, 6, 6, 7, 7, 7]),
        check(TEXTBOOK, np.array([1, 3, 5, 6, 6, 7, 7, 7], np.float32)),
        check(TEXTBOOK, (3, 4, 5, 6, 6, 7, 7, 7), TEXTBOOK_TARGET),
    ):
        assert (verdict.correct, verdict.conventions[0]) == (True, {})
        assert verdict.first_wrong_level is None


def test_the_slips_in_lecture_slides():
    verdict = check(TEXTBOOK, [3, 4, 5, 6, 7, 7, 7, 7], TEXTBOOK_TARGET)
    assert verdict.first_wrong_level == 4
    assert "rounding 6.23 to 7" in verdict.message
    verdict = check(TEXTBOOK, [3, 5, 5, 6, 6, 7, 7, 7], TEXTBOOK_TARGET)
    assert verdict.conventions[0] == {"inverse": "ceiling"}
    assert not verdict.correct


@pytest.mark.parametrize("levels", [8, 256])
def test_every_convention_is_recognised_and_each_one_listed_gives_the_answer(levels):
    options = [{"rule": rule} for rule in ("floor", "cdf_min", "ceil", "midpoint")]
    options += [{"decimals": 3}, {"rule": "floor", "decimals": 3}, {"output_levels": 4}]
    options += [{"output_levels": levels // 4}, {"output_levels": 3}]
    for counts, wanted in product(histograms(3, levels), options):
        h = hl.Histogram(counts)
        answer = by_formula.equalized(counts, **wanted)
        verdict = hl.check_answer(h, answer)
        assert wanted in verdict.conventions
        assert verdict.correct == (answer == equalized(counts))
        assert all(by_formula.equalized(counts, **each) == answer for each in verdict.conventions)


def test_every_way_of_inverting_is_recognised():
    counts, target = histograms(2)
    for inverse, rounded in product(("nearest", "ceiling", "floor"), (True, False)):
        answer = by_formula.matched(counts, target, inverse, rounded)
        found = check(counts, answer, target).conventions
        assert found
        assert all(by_formula.matched(counts, target, **each) == answer for each in found)


@needs_shared
def test_published_answers_are_right_under_their_own_conventions():
    cases = json.loads((SHARED / "cases" / "exercises.json").read_text(encoding="utf-8"))
    tables = [case for case in cases if "histogram" in case and "lut" in case]
    assert tables
    for case in tables:
        verdict = check(case["histogram"], case["lut"], case.get("target"))
        assert case["options"] in verdict.conventions, case["name"]


def in_place(counts):
    pixels = np.arange(len(counts))
    for r, s in enumerate(equalized(counts)):
        pixels[pixels == r] = s
    return pixels.tolist()


SLIPS = [
    ("L instead of L − 1", lambda n, L: [half_up(L * c) for c in cdf(n)]),
    ("L instead of L − 1", lambda n, L: [min(L - 1, half_up(L * c)) for c in cdf(n)]),
    ("L instead of L − 1", lambda n, L: [math.floor(L * c) for c in cdf(n)]),
    ("without summing", lambda n, L: [half_up(Fraction((L - 1) * k, sum(n))) for k in n]),
    ("own pixels out", lambda n, L: [0, *equalized(n)[:-1]]),
    ("not dividing", lambda n, L: [(L - 1) * k for k in accumulate(n)]),
    ("always rounding up", lambda n, L: [math.ceil((L - 1) * c) for c in cdf(n)]),
    ("in place", lambda n, L: in_place(n)),
]


@pytest.mark.parametrize("levels", [8, 256])
@pytest.mark.parametrize(("cause", "slip"), SLIPS)
def test_generated_slips_in_equalizing(cause, slip, levels):
    wrong = [n for n in histograms(12, levels) if slip(n, levels) != equalized(n)]
    assert len(wrong) > 3
    for counts in wrong:
        answer = slip(counts, levels)
        assert_explained(check(counts, answer), equalized(counts), answer, cause)


OVERFLOWS = [
    lambda n: [half_up(256 * c) % 256 for c in cdf(n)],
    lambda n: [math.floor(256 * c) % 256 for c in cdf(n)],
    lambda n: equalized([k % 256 for k in n]),
    lambda n: [half_up(255 * c) for c in cdf([k % 256 for k in n], sum(n))],
]


@pytest.mark.parametrize("slip", OVERFLOWS)
def test_generated_overflows(slip):
    for counts in histograms(5, 256, 700):
        assert_explained(
            check(counts, slip(counts)), equalized(counts), slip(counts), "8-bit overflow"
        )


@pytest.mark.parametrize(
    ("cause", "slip"),
    [
        ("G instead of G⁻¹", lambda T, G, n, t: [G[s] for s in T]),
        ("without applying G⁻¹", lambda T, G, n, t: T),
        ("swapping", lambda T, G, n, t: matched(t, n)),
        (
            "L instead of L − 1",
            lambda T, G, n, t: nearest(*([half_up(8 * c) for c in cdf(x)] for x in (t, n))),
        ),
        (
            "without summing",
            lambda T, G, n, t: nearest(G, [half_up(Fraction(7 * k, sum(n))) for k in n]),
        ),
    ],
)
def test_generated_slips_in_matching(cause, slip):
    for counts in histograms(12):
        target = [1, 1, 2, 3, 5, 9, 12, counts[0]]
        answer = slip(equalized(counts), equalized(target), counts, target)
        if answer != matched(counts, target):
            assert_explained(check(counts, answer, target), matched(counts, target), answer, cause)


def miscounted(counts):
    """Every way to put one pixel in the wrong bin, miss it, or count it twice."""
    for lost, gained in product([*range(len(counts)), None], repeat=2):
        seen = [n - (r == lost) + (r == gained) for r, n in enumerate(counts)]
        for total in {sum(seen), sum(counts)}:
            yield [half_up(7 * min(c, 1)) for c in cdf(seen, total)]


def test_generated_miscounts_are_named_and_the_one_named_gives_the_answer():
    named = 0
    for counts in histograms(8, most=4):
        for answer in set(map(tuple, miscounted(counts))):
            verdict = check(counts, answer)
            assert verdict.correct or re.search("Likely cause|same comes from", verdict.message), (
                counts,
                answer,
            )
            if claims := re.findall(r"(\d+) at level (\d+) \(", verdict.message):
                seen = [{int(r): int(n) for n, r in claims}.get(r, n) for r, n in enumerate(counts)]
                totals = sum(seen), sum(counts)
                tables = [tuple(half_up(7 * min(c, 1)) for c in cdf(seen, t)) for t in totals]
                assert answer in tables
                named += 1
    assert named > 20


def test_a_miscount_in_matching():
    counts, seen, target = [5, 4, 3, 1, 1, 1, 1, 0], [3, 4, 5, 1, 1, 1, 1, 0], [2] * 8
    assert (
        "3 at level 0 (there are 5) and 5 at level 2"
        in check(counts, matched(seen, target), target).message
    )


def test_no_cause_is_named_once_a_slip_no_longer_gives_the_whole_answer():
    for counts, (_, slip) in product(histograms(3, 256), SLIPS):
        answer = slip(counts, 256)
        answer[100] += 40
        verdict = check(counts, answer)
        assert "no common slip" in verdict.message
        assert verdict.conventions == []


def test_rounding_that_loses_the_picture_is_no_convention():
    assert check([1] * 256, [0] * 256).conventions == []


@pytest.mark.parametrize(
    ("counts", "answer", "said"),
    [
        ([5, 9, 0, 0, 0, 0, 0, 0], [2, 7, 7, 7, 7, 7, 7, 7], "halves to the even"),
        ([1, 4, 1, 6, 0, 0, 0, 0], [1, 3, 3, 7, 7, 7, 7, 7], "floating point"),
        ([5, 9, 0, 0, 0, 0, 0, 0], [3, 7, 0, 0, 0, 0, 0, 0], "Only empty levels"),
        (TEXTBOOK, [1.33, 3.08, 4.55, 5.67, 6.23, 6.65, 6.86, 7], "still to be rounded"),
        (TEXTBOOK, [0.19, 0.44, 0.65, 0.81, 0.89, 0.95, 0.98, 1], "are the CDF"),
        (TEXTBOOK, [1, 3, 5, 6, 6.5, 7, 7, 7], "level 4: you have 6.5"),
        (TEXTBOOK, [0, 790, 0, 1023, 0, 850, 985, 448], "counts afterwards"),
        (TEXTBOOK, [-1, 3, 5, 6, 6, 7, 7, 7], "7 × 790/4096 = 1.35, which rounds to 1"),
        ([0.25, 0.75], [1, 0], "1 × 0.25 = 0.25"),
        ([10**30, 10**30, 1], [2, 0, 2], "level 0"),
    ],
)
def test_what_is_said(counts, answer, said):
    assert said in check(counts, answer).message


@pytest.mark.parametrize(
    "answer", [[1, 2], "13566777", 7, [[1] * 8], [math.nan] * 8, [10**400] * 8, [None] * 8]
)
def test_what_is_not_a_table_is_refused(answer):
    with pytest.raises(hl.InputError):
        check(TEXTBOOK, answer)
