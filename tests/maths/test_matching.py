from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from skimage import exposure

from histlab import Histogram, InputError, match
from histlab.maths.inverses import invert
from histlab.maths.ratios import Ratios
from tests.maths import cases
from tests.maths.by_formula import INVERSES, RULES, equalized, matched, scaled
from tests.maths.literal import inverse_of, picture
from tests.pairs import pairs
from tests.support import TEXTBOOK, TEXTBOOK_TARGET

EVERY_S = Ratios(np.arange(8))


def textbook(**options):
    return match(Histogram(TEXTBOOK), Histogram(TEXTBOOK_TARGET), **options)


@pytest.mark.parametrize("decimals", [None, 2])
def test_the_textbook_example(decimals):
    m = textbook(decimals=decimals)
    assert list(m.columns["s_k"]) == [1, 3, 5, 6, 6, 7, 7, 7]
    assert m.table()["G(z_q)"].tolist() == [0, 0, 0, 1.05, 2.45, 4.55, 5.95, 7]
    assert list(m.columns["rounded G"]) == [0, 0, 0, 1, 2, 5, 6, 7]
    assert invert(m.g, EVERY_S, "nearest").tolist() == [0, 3, 4, 4, 5, 5, 6, 7]
    assert m.lut.tolist() == m.table()["z"].tolist() == [3, 4, 5, 6, 6, 7, 7, 7]
    assert m.table()["specified"].tolist() == TEXTBOOK_TARGET
    assert cases.printed(m.output.pdf) == "0.00 0.00 0.00 0.19 0.25 0.21 0.24 0.11"
    assert m.output.counts.tolist() == [0, 0, 0, 790, 1023, 850, 985, 448]
    assert m.notes == ()


def test_the_ceiling_rule_does_not_give_the_printed_table():
    assert textbook(inverse="ceiling").lut.tolist() == [3, 5, 5, 6, 6, 7, 7, 7]


def test_hits_ties_and_gaps():
    # G is 0, 0, 0, 1, 2, 5, 6, 7: three levels share 0, and none has 3 or 4.
    assert " ".join(textbook().cases(EVERY_S)) == "tie hit hit gap gap hit hit hit"


@pytest.mark.parametrize(
    ("inverse", "z", "case"), [("nearest", 0, "tie"), ("ceiling", 2, "gap"), ("floor", 0, "gap")]
)
def test_halfway_between_two_values_of_g(inverse, z, case):
    # G is 1, 1, 3, 3, and s_0 = 2.
    m = match(Histogram([2, 0, 0, 1]), Histogram([1, 0, 2, 0]), inverse)
    assert (m.lut[0], m.cases(m.s)[0]) == (z, case)


@pytest.mark.parametrize("entry", cases.exercises(matching=True))
def test_published_exercises(entry):
    def histogram(counts, matrix):
        if counts in entry:
            return Histogram(entry[counts])
        return Histogram.from_pixels(entry[matrix], entry["levels"])

    h, target = histogram("histogram", "matrix"), histogram("target", "target_matrix")
    m = match(h, target, **entry["options"])
    if "lut" in entry:
        assert m.lut.tolist() == entry["lut"]
    else:
        assert m.apply(entry["matrix"]).tolist() == entry["result"]


@pytest.mark.parametrize(
    ("rounded", "inverse", "levels"), pairs([True, False], INVERSES, [2, 3, 5, 8, 21])
)
def test_agrees_with_the_definition(levels, inverse, rounded):
    problems = zip(
        cases.awkward_counts(levels, 50), cases.awkward_counts(levels, 50, 1), strict=True
    )
    for counts, target in problems:
        for decimals in (None, 0, 1, 2):
            m = match(Histogram(counts), Histogram(target), inverse, rounded, decimals)
            lut = m.lut.tolist()
            assert lut == matched(counts, target, inverse, rounded, decimals), (counts, target)
            assert lut == sorted(lut)
            assert 0 <= lut[0] <= lut[-1] < levels
            assert m.output.counts.tolist() == cases.counts_after(counts, lut)
            unwanted = any(n and not target[z] for n, z in zip(counts, lut, strict=True))
            assert any("asks for none" in note for note in m.notes) == unwanted


@pytest.mark.slow
@pytest.mark.parametrize("rounded", [True, False])
def test_sixteen_bits(rounded):
    # Totals near 2⁴⁷ put the common denominator of s and G far past 64 bits.
    counts, target = np.random.default_rng(2).integers(0, 2**32, (2, 65536)).tolist()
    T, G = (equalized(n) if rounded else scaled(n, "round", 65536) for n in (counts, target))
    for inverse in ("nearest", "ceiling", "floor"):
        lut = match(Histogram(counts), Histogram(target), inverse, rounded).lut
        assert (np.diff(lut) >= 0).all()
        for r in (0, 40_000, 65535):
            assert lut[r] == inverse_of(G, T[r], inverse)


@pytest.mark.parametrize("inverse", INVERSES)
def test_unrounded_matching_to_itself_moves_no_pixel(inverse):
    pixels = picture((9, 11), 256)
    h = Histogram.from_pixels(pixels)
    assert np.array_equal(match(h, h, inverse, rounded=False).apply(pixels), pixels)


def test_decimals_round_the_target_too():
    m = match(Histogram([1, 1, 2]), Histogram([1, 1, 1]), rounded=False, decimals=1)
    assert list(m.columns["p_r(r_k)"]) == [Fraction(3, 10), Fraction(3, 10), Fraction(5, 10)]
    assert list(m.columns["specified"]) == [Fraction(3, 10)] * 3
    assert "sum to 1.1" in m.notes[0]
    assert "target's p(z) sum to 0.9" in m.notes[1]


@pytest.mark.parametrize("inverse", INVERSES)
def test_a_reference_of_another_depth_gives_its_own_levels(inverse):
    shallow = np.array([[10, 20], [30, 40]], np.uint8)
    deep = np.array([[1000, 2000], [40_000, 65_535]], np.uint16)
    for f, reference in ((shallow, deep), (deep, shallow)):
        L = 256**reference.itemsize
        for target, rounded in ((reference, True), (Histogram.from_pixels(reference, L), False)):
            m = match(f, target, inverse, rounded)
            assert (m.result.tolist(), m.result.dtype) == (reference.tolist(), reference.dtype)
            assert m.output == Histogram.from_pixels(reference, L)


def test_the_working_is_shown_for_a_reference_of_another_depth():
    m = match([[0, 1], [1, 1]], np.array([[5, 900], [900, 900]], np.uint16))
    assert m.table()[["s_k", "z"]][:2].to_numpy().tolist() == [[16_384, 5], [65_535, 900]]
    assert "<td>900</td>" in m._repr_html_()
    assert m.plot().data


def test_scikit_image_interpolates_between_floor_and_ceiling():
    pixels, reference = picture((40, 50), 256), picture((60, 70), 256, seed=1)
    h, target = Histogram.from_pixels(pixels), Histogram.from_pixels(reference)
    low, high = (match(h, target, way, rounded=False).apply(pixels) for way in ("floor", "ceiling"))
    theirs = exposure.match_histograms(pixels, reference)
    assert ((low - 1e-6 <= theirs) & (theirs <= high + 1e-6)).all()


@pytest.mark.parametrize(
    ("target", "options", "message"),
    [
        ([1, 1], {}, "target has 2 levels but the input has 8"),
        ([0] * 8, {}, "nothing to count"),
        (None, {}, "list of numbers"),
        (TEXTBOOK, {"inverse": "ceil"}, "one of nearest, ceiling, floor, .*, not 'ceil'"),
        (TEXTBOOK, {"decimals": 13}, "from 0 to 12"),
    ],
)
def test_bad_input(target, options, message):
    with pytest.raises(InputError, match=message):
        match(Histogram(TEXTBOOK), target, **options)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("inverse", INVERSES)
def test_every_rule_with_every_inverse(rule, inverse):
    problems = zip(cases.awkward_counts(6, 25), cases.awkward_counts(6, 25, seed=1), strict=True)
    for (counts, target), rounded, decimals in product(problems, (True, False), (None, 1)):
        m = match(counts, target, inverse, rounded, decimals, rule=rule)
        assert m.lut.tolist() == matched(counts, target, inverse, rounded, decimals, rule)


def test_landing_on_an_empty_level_offers_the_single_law():
    assert "z = 0, where the target asks for none" in match([1, 3], [0, 1]).notes[0]
    assert "“single”" in match([1, 3], [0, 1]).notes[0]
    assert match([1, 3], [0, 1], "single").notes == ()


@pytest.mark.parametrize("entry", cases.courses("methods", call="match"))
def test_other_courses(entry):
    m = match(entry["histogram"], entry["target"], **entry["options"])
    assert m.lut.tolist() == entry["lut"]


def test_a_tie_that_goes_up_is_called_a_tie():
    # G is 1, 1, 3, 3, and s_0 = 2.
    m = match([2, 0, 0, 1], [1, 0, 2, 0], "nearest_up")
    assert (m.lut[0], m.cases(m.s)[0]) == (2, "tie")
