from fractions import Fraction
from functools import partial

import cv2
import numpy as np

import histlab as hl
from histlab.lesson.examples import example
from histlab.topics.histograms.image_types import versions
from tests.maths.by_formula import equalized
from tests.maths.cases import awkward_counts, cdf, counts_after
from tests.support import TEXTBOOK
from tests.topics.claims import (
    assert_view_says,
    bits_of,
    counts_of,
    empty,
    listed,
    row,
    sent_to,
    size_of,
    stretched,
    used,
)

says = partial(assert_view_says, "Equalization")
L, SMALL = len(TEXTBOOK), counts_of("4x4")
ROUNDED, TRUNCATED = equalized(TEXTBOOK), equalized(TEXTBOOK, "floor")
AFTER = counts_after(TEXTBOOK, ROUNDED)
THE_EXAMPLE = f"the {size_of('textbook')} example"
ANY_COUNTS = list(awkward_counts(L, 200))


def test_the_answers_hold_for_a_course_that_works_to_two_decimals():
    assert equalized(TEXTBOOK, "round", 2) == ROUNDED
    assert equalized(TEXTBOOK, "floor", 2) == TRUNCATED


def test_steps():
    first, second = (s for s in range(L) if len(sent_to(ROUNDED, s)) > 1)
    for counts in ANY_COUNTS:
        once = counts_after(counts, equalized(counts))
        assert [equalized(once)[s] for s in used(once)] == used(once)
    says(
        "steps",
        [
            THE_EXAMPLE,
            f"Levels {listed(sent_to(ROUNDED, first))} merge into {first},",
            f"levels {listed(sent_to(ROUNDED, second))} into {second}.",
            f"No pixel gets {listed(empty(AFTER), 'or')}.",
        ],
        [],
        [THE_EXAMPLE, f"{row(TRUNCATED)}, where rounding gives {row(ROUNDED)}."],
    )


def test_pdf():
    k, total, top = 1, sum(TEXTBOOK), L - 1
    assert max(AFTER) == max(TEXTBOOK)
    for counts in ANY_COUNTS:
        after = counts_after(counts, equalized(counts))
        assert max(after) >= max(counts)
        assert all(abs(top * cdf(after)[s] - s) <= Fraction(1, 2) for s in used(after))
    says(
        "pdf",
        [THE_EXAMPLE, rf"level {k} has ${TEXTBOOK[k]}/{total} \approx {TEXTBOOK[k] / total:.2f}$"],
        [THE_EXAMPLE, f"has {max(AFTER)} pixels before and after"],
        [f"$s/(L-{L - top})$"],
    )


def test_contrasts():
    photo = counts_of("camera")
    luts = {name: t.lut for name, t in versions(hl.Histogram(photo)).items()}
    counts = {name: counts_after(photo, lut) for name, lut in luts.items()}
    T = {name: equalized(each) for name, each in counts.items()}
    for name, lut in luts.items():
        assert lut.tolist() == sorted(lut)
        unmerged_or_last = [r for r in range(255) if lut[r] != lut[r + 1]]
        results = [T[name][lut[r]] for r in unmerged_or_last]
        assert results == np.take(equalized(photo), unmerged_or_last).tolist()
    end, start = used(counts["Dark"])[-1], used(counts["Light"])[0]
    (below,) = set(T["Light"][:start])
    says(
        "contrasts",
        [],
        [
            f"the {bits_of('camera')} photograph",
            f"already {T['Dark'][end]} at $r = {end}$",
            f"is {below} below $r = {start}$",
        ],
    )


def test_stretch():
    photo, levels = counts_of("faded"), used(SMALL)
    assert len(set(stretched(photo, 0, 255))) == len(used(photo))
    assert stretched(SMALL, 0, L - 1) == levels
    left = used(counts_after(photo, equalized(photo)))
    says(
        "stretch",
        [f"keeps all {len(used(photo))}.", f"leaves {len(left)}."],
        [
            f"the {size_of('4x4')} example",
            f"maps level {levels[0]} to {equalized(SMALL)[levels[0]]}.",
            f"at {levels[0]} and at {levels[-1]},",
        ],
    )


def test_exact():
    pixels, r = example("4x4").pixels.ravel(), 0
    each = Fraction(pixels.size, L)

    def exact(ties):
        order = sorted(range(pixels.size), key=lambda place: (pixels[place], ties * place))
        return np.array([order.index(place) // each for place in range(pixels.size)])

    forwards, backwards = exact(1), exact(-1)
    assert forwards.tolist() != backwards.tolist()
    assert sorted(forwards) == sorted(backwards)
    says(
        "exact",
        [
            f"the {size_of('4x4')} example",
            f"{each}, because {pixels.size} pixels are divided equally among {L} levels.",
        ],
        [
            f"Trace level {r} ",
            f"its {SMALL[r]} pixels go? To levels {listed(sorted(set(forwards[pixels == r])))}.",
            f"all to {equalized(SMALL)[r]}.",
        ],
        [],
    )


def test_libraries():
    pixels = example("textbook").pixels
    result, darkest, top = cv2.equalizeHist(pixels), 0, L - 1
    (black,), (white,) = (np.unique(result[pixels == r]).tolist() for r in (darkest, top))
    assert equalized(TEXTBOOK, "cdf_min")[darkest] == black

    gaps = np.array([np.subtract(equalized(n), equalized(n, "floor")) for n in ANY_COUNTS])
    assert gaps.min() == 0
    differing = [r for r in range(L) if ROUNDED[r] != TRUNCATED[r]]
    says(
        "libraries",
        [THE_EXAMPLE, f"maps level {darkest} to {ROUNDED[darkest]}.", f"map it to {black}?"],
        [
            f"level {top} of that example to {white}?",
            "cv2",
            f"$L = {white + 1}$",
            f"only {L} levels",
        ],
        [f"at most {gaps.max()} level", THE_EXAMPLE, f"at levels {listed(differing)}."],
    )
