import json
import math
import re
from fractions import Fraction
from itertools import accumulate, product

import numpy as np
import pytest

import histlab as hl
from benchmarks import excuses
from histlab.checking.tables.check import check_values
from histlab.lesson.conventions import Convention
from tests.exercises.by_hand import cdf, equalized, half_up, histograms, matched, nearest
from tests.maths import by_formula, cases
from tests.support import SHARED, TEXTBOOK, TEXTBOOK_TARGET, needs_shared


def check(counts, answer, target=None):
    return hl.check_answer(hl.Histogram(counts), answer, target and hl.Histogram(target))


def assert_explained(verdict, right, answer, cause):
    """The cause is named, and the answer is called wrong unless a convention gives it too."""
    assert not verdict.correct
    # Beside a convention, only plain mistakes are told.
    assert cause in verdict.message or verdict.accepted
    first = next(r for r, (a, b) in enumerate(zip(right, answer, strict=True)) if a != b)
    assert verdict.first_wrong_level == (None if verdict.accepted else first)


def test_the_textbook_answers_are_right():
    for verdict in (
        check(TEXTBOOK, [1, 3, 5, 6, 6, 7, 7, 7]),
        check(TEXTBOOK, np.array([1, 3, 5, 6, 6, 7, 7, 7], np.float32)),
        check(TEXTBOOK, (3, 4, 5, 6, 6, 7, 7, 7), TEXTBOOK_TARGET),
    ):
        assert (verdict.correct, verdict.conventions[0]) == (True, {})
        assert verdict.first_wrong_level is None


def test_the_mistakes_in_lecture_slides():
    verdict = check(TEXTBOOK, [3, 4, 5, 6, 7, 7, 7, 7], TEXTBOOK_TARGET)
    assert verdict.conventions[0] == {"inverse": "group"}  # By chance, so a mistake is named too.
    assert "rounding 6.23 to 7" in verdict.message
    verdict = check(TEXTBOOK, [3, 5, 5, 6, 6, 7, 7, 7], TEXTBOOK_TARGET)
    assert verdict.conventions[0] == {"inverse": "ceiling"}
    assert not verdict.correct


@pytest.mark.parametrize("levels", [8, 256])
def test_every_convention_is_recognised_and_each_one_listed_gives_the_answer(levels):
    options = [{"rule": rule} for rule in by_formula.RULES[1:]]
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
    for inverse, rounded in product(by_formula.INVERSES, (True, False)):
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


MISTAKES = [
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
@pytest.mark.parametrize(("cause", "mistake"), MISTAKES)
def test_generated_mistakes_in_equalizing(cause, mistake, levels):
    wrong = [n for n in histograms(12, levels) if mistake(n, levels) != equalized(n)]
    assert len(wrong) > 3
    for counts in wrong:
        answer = mistake(counts, levels)
        assert_explained(check(counts, answer), equalized(counts), answer, cause)


OVERFLOWS = [
    lambda n: [half_up(256 * c) % 256 for c in cdf(n)],
    lambda n: [math.floor(256 * c) % 256 for c in cdf(n)],
    lambda n: equalized([k % 256 for k in n]),
    lambda n: [half_up(255 * c) for c in cdf([k % 256 for k in n], sum(n))],
]


@pytest.mark.parametrize("mistake", OVERFLOWS)
def test_generated_overflows(mistake):
    for counts in histograms(5, 256, 700):
        assert_explained(
            check(counts, mistake(counts)), equalized(counts), mistake(counts), "8-bit overflow"
        )


@pytest.mark.parametrize(
    ("cause", "mistake"),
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
def test_generated_mistakes_in_matching(cause, mistake):
    for counts in histograms(12):
        target = [1, 1, 2, 3, 5, 9, 12, counts[0]]
        answer = mistake(equalized(counts), equalized(target), counts, target)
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
            assert verdict.accepted or "miscount" in verdict.message, (counts, answer)
            assert not (verdict.accepted and "miscount" in verdict.message)
            assert not re.search("Likely cause.*miscount", verdict.message)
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


def test_no_cause_is_named_once_a_mistake_no_longer_gives_the_whole_answer():
    for counts, (_, mistake) in product(histograms(3, 256), MISTAKES):
        answer = mistake(counts, 256)
        answer[100] += 40
        verdict = check(counts, answer)
        assert "no common mistake" in verdict.message
        assert verdict.conventions == []


def test_rounding_that_loses_the_picture_is_no_convention():
    assert check([1] * 256, [0] * 256).conventions == []


@pytest.mark.parametrize(
    ("counts", "answer", "said"),
    [
        ([5, 9, 0, 0, 0, 0, 0, 0], [2, 7, 7, 7, 7, 7, 7, 7], "halves to the even"),
        ([1, 4, 1, 6, 0, 0, 0, 0], [1, 3, 3, 7, 7, 7, 7, 7], "floating point"),
        ([5, 9, 0, 0, 0, 0, 0, 0], [3, 7, 0, 0, 0, 0, 0, 0], "Only empty levels"),
        (TEXTBOOK, [1.33, 3.08, 4.55, 5.67, 6.23, 6.65, 6.86, 7], "still become whole"),
        (TEXTBOOK, [0.19, 0.44, 0.65, 0.81, 0.89, 0.95, 0.98, 1], "as the CDF"),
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


@pytest.mark.parametrize("case", cases.courses("answers"))
def test_other_courses_answers(case):
    verdict = check(case["histogram"], case["answer"], case.get("target"))
    assert verdict.accepted == case["accepted"]
    if "first_convention" in case:
        assert verdict.conventions[0] == case["first_convention"]
        assert not re.search("miscount|probabilit", verdict.message)


@pytest.mark.parametrize("rule", by_formula.RULES)
def test_matching_under_each_rule_is_recognised(rule):
    for counts, target in zip(histograms(4), histograms(8)[4:], strict=True):
        answer = by_formula.matched(counts, target, rule=rule)
        assert ({"rule": rule} if rule != "round" else {}) in check(
            counts, answer, target
        ).conventions


@pytest.mark.parametrize(
    "written",
    [
        lambda s: f"{s}/7",
        lambda s: Fraction(s, 7),
        lambda s: s / 7,
        lambda s: np.float32(s / 7),
        lambda s: round(s / 7, 2),
        lambda s: math.floor(1000 * s / 7) / 1000,
        lambda s: f"{s / 7:.2f}".replace(".", ","),
    ],
)
def test_levels_may_be_written_as_fractions(written):
    verdict = check(TEXTBOOK, map(written, [1, 3, 4, 5, 6, 6, 6, 7]))
    assert (verdict.accepted, verdict.conventions[0]) == (True, {"rule": "floor"})
    assert "fraction of L − 1 = 7" in verdict.message
    wrong = check(TEXTBOOK, map(written, [1, 3, 5, 6, 2, 7, 7, 7]))
    assert (wrong.accepted, wrong.first_wrong_level) == (False, 4)
    assert not check(TEXTBOOK, map(written, [2, 4, 5, 6, 7, 8, 8, 8])).accepted


@pytest.mark.parametrize("levels", [8, 256])
def test_t_may_be_left_between_0_and_1(levels):
    for counts in histograms(3, levels):
        c = cdf(counts)
        for answer in (c, np.cumsum(counts) / sum(counts), [round(float(x), 3) for x in c]):
            verdict = check(counts, answer)
            assert (verdict.accepted, verdict.correct) == (True, False)
        c[3] = c[2]
        verdict = check(counts, c)
        assert (verdict.accepted, verdict.first_wrong_level) == (False, 3)
        assert "the CDF there is" in verdict.message


def test_noughts_and_ones_are_a_cdf_only_if_they_are_exactly_that():
    assert check([0, 5, 0, 0], [0, 1, 1, 1]).accepted
    assert "not multiplying" in check(TEXTBOOK, [0, 0, 1, 1, 1, 1, 1, 1]).message


@pytest.mark.parametrize(
    ("levels", "ends", "said"),
    [
        (8, (0, 255), "as if L were 256"),
        (256, (0, 7), "as if L were 8"),
        (8, (0, 6), "0 to 6, the largest value"),
        (8, (2, 6), "the smallest value to the largest"),
    ],
)
def test_another_l_and_other_output_ranges(levels, ends, said):
    counts = [0, 0, 31, 17, 9, 25, 6] + [0] * (levels - 7)
    answer = by_formula.equalized(counts, output_range=ends)
    verdict = check(counts, answer)
    assert verdict.conventions[0] == {"output_range": ends}
    assert said in verdict.message


def test_a_table_may_have_the_rows_of_another_l():
    padded = TEXTBOOK + [0] * 248
    assert check(padded, equalized(TEXTBOOK)).conventions[0] == {"output_range": (0, 7)}
    assert check(TEXTBOOK, equalized(padded)).conventions[0] == {"output_range": (0, 255)}
    with pytest.raises(hl.InputError):
        check(TEXTBOOK, [*equalized(padded)[:-1], 0])


@pytest.mark.parametrize("levels", [3, 4, 7, 8, 15, 256])
def test_overflowing_and_falling_tables_are_never_accepted(levels):
    for counts in histograms(10, levels):
        for whole in (half_up, math.floor, math.ceil):
            assert not check(counts, [whole(levels * c) for c in cdf(counts)]).accepted
        assert not check(counts, equalized(counts)[::-1]).accepted


def test_a_cause_is_put_forward_only_where_it_is_the_one_simple_thing():
    assert "Likely cause: multiplying by L" in check(TEXTBOOK, [2, 4, 5, 6, 7, 8, 8, 8]).message
    alone = check(TEXTBOOK, [2, 3, 5, 6, 6, 7, 7, 7]).message
    assert "Likely" not in alone
    assert "rounding 1.35 to 2" in alone
    several = check([2, 3, 4, 2, 2, 1, 2, 1], [1, 2, 4, 5, 6, 6, 7, 7]).message
    assert re.search("Possible causes: rounding 5.35 to 6; or .*miscount", several)
    none = check(TEXTBOOK, [0, 1, 5, 6, 6, 7, 7, 7]).message
    assert "7 × 790/4096 = 1.35, which rounds to 1. In all, 2 of 8 levels differ" in none


@pytest.mark.parametrize(
    ("course", "target", "answer", "said"),
    [
        ({"rule": "floor"}, None, "13456667", "^Right under your course's convention .truncate."),
        ({"rule": "floor"}, None, "13566777", "^Not right under your.*another.*the textbook's way"),
        (
            {"rule": "floor"},
            None,
            "13056667",
            "^Not right under your.*4.55, which rounds down to 4",
        ),
        (
            {"rule": "cdf_min"},
            None,
            "01456777",
            r"7 × \(1813/4096 − 790/4096\).* 2.17, which gives 2",
        ),
        ({"rule": "ceil", "output_range": (1, 4)}, None, "12344444", "^Right under your"),
        ({"output_range": (1, 4)}, None, "02334444", "stands for the output level 2"),
        (
            {"inverse": "group"},
            TEXTBOOK_TARGET,
            "04567777",
            "so z = 3 takes the free levels up to 0",
        ),
        ({"inverse": "single"}, TEXTBOOK_TARGET, "14566777", "its CDF is 0.1929.* z = 3 is 0.15"),
    ],
)
def test_the_courses_convention_is_spoken_of_first(course, target, answer, said):
    h, wanted, values = (
        hl.Histogram(TEXTBOOK),
        target and hl.Histogram(target),
        map(Fraction, answer),
    )
    verdict = check_values(h, wanted, np.arange(8), list(values), Convention(**course))
    assert re.search(said, verdict.message)


@pytest.mark.parametrize("matching", [False, True])
@pytest.mark.slow
def test_most_real_mistakes_are_not_excused(matching):
    ours, trying_everything = excuses.excused(matching, "medium", 60)
    assert ours <= trying_everything
    assert ours < 0.3


def test_one_decimal_is_tried_alone_and_never_with_another_option():
    for counts in histograms(6):
        answer = by_formula.equalized(counts, "floor", decimals=1)
        assert {"decimals": 1, "rule": "floor"} not in check(counts, answer).conventions


def test_rounding_that_loses_a_fifth_of_the_picture_is_no_convention():
    assert not check([1] * 8, by_formula.equalized([1] * 8, decimals=1)).accepted


def test_two_decimals_are_not_read_as_one_of_256_levels():
    counts = histograms(1, 256)[0]
    answer = [round(s / 255, 2) for s in equalized(counts)]
    assert check(counts, answer).accepted
    answer[100] = 0.91
    assert check(counts, answer).first_wrong_level == 100


def test_a_mistake_that_needs_a_second_step_is_only_a_possible_cause():
    message = check(TEXTBOOK, [math.floor(7 * n / 4096) for n in TEXTBOOK]).message
    assert "One possible cause: scaling each probability without summing" in message


def test_a_table_of_one_level_proves_no_cause():
    message = check(histograms(1, 256, 700)[0], [0] * 256).message
    assert "ossible cause" in message
    assert "Likely" not in message
