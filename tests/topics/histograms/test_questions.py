from fractions import Fraction
from functools import partial

import numpy as np

import histlab as hl
from histlab.lesson.examples import example
from histlab.topics.histograms.image_types import versions
from tests.maths import literal
from tests.maths.cases import cdf, counts_after
from tests.topics.claims import (
    WORDS,
    assert_view_says,
    bits_of,
    counted,
    counts_of,
    empty,
    listed,
    size_of,
    stretched,
    used,
)

says = partial(assert_view_says, "Histograms")
SMALL = counts_of("4x4")


def test_histogram():
    k, bins = 1, 2
    c, half = cdf(SMALL), len(SMALL) // bins
    flat = [r for r in range(1, len(c)) if c[r] == c[r - 1]]
    assert flat == empty(SMALL)
    says(
        "histogram",
        [
            f"the {size_of('4x4')} example",
            f"at level {k} or darker",
            f"Level {k - 1} has {SMALL[k - 1]} pixels and level {k} has {SMALL[k]},",
            f"$c_{k} = {sum(SMALL[: k + 1])}/{sum(SMALL)} = {float(c[k])}$",
        ],
        [f"flat at levels {listed(flat)}?"],
        [f"Bins to {bins} ", f"hold {sum(SMALL[:half])} and {sum(SMALL[half:])} pixels"],
    )


def test_shuffle():
    pixels = example("4x4").pixels.ravel().tolist()
    shuffled = np.random.default_rng(0).permutation(pixels).tolist()
    assert shuffled != pixels
    h = hl.Histogram(SMALL)
    assert counted(shuffled, h.levels) == SMALL
    assert (literal.mean(shuffled), literal.moment(shuffled, 2)) == (h.mean, h.variance)
    says("shuffle", [], [], [])


def test_looks():
    photo = counts_of("camera")
    counts = {name: counts_after(photo, t.lut) for name, t in versions(hl.Histogram(photo)).items()}
    dark, light, low, high = map(used, counts.values())
    assert dark[-1] - dark[0] == light[-1] - light[0]
    assert min(counts, key=lambda name: max(counts[name])) == "High contrast"
    says(
        "looks",
        [
            f"the {bits_of('camera')} photograph",
            f"levels {dark[0]} to {dark[-1]}, and the other {light[0]} to {light[-1]}.",
        ],
        [f"the {bits_of('camera')} photograph it uses {len(high)} levels", f"only {len(low)}."],
    )


def test_point():
    L, first, last = 256, 0, 64

    def power_law(gamma):
        low, high = (literal.half_up((L - 1) * (r / (L - 1)) ** gamma) for r in (first, last))
        return rf"to {low}–{high} if $\gamma = {gamma}$"

    assert hl.negative(L).lut.tolist() == list(reversed(range(L)))
    most = max(len(set(hl.threshold(L, t).lut.tolist())) for t in range(L))
    says(
        "point",
        [f"$L = {L}$", f"levels {first}–{last} {power_law(0.5)}, but {power_law(2)}."],
        [f"at most {WORDS[most]} levels"],
        [],
    )


def test_stretch():
    photo, percent = counts_of("faded"), 5
    before, after = used(photo), stretched(photo, 0, 255)
    assert len(set(after)) == len(before)
    (apart,) = set(np.diff(after).tolist())

    clip, c = Fraction(percent, 100), cdf(photo)
    low = next(r for r in before if c[r] > clip)
    high = next(r for r in before if c[r] >= 1 - clip)

    assert stretched(SMALL, 0, len(SMALL) - 1) == used(SMALL)
    says(
        "stretch",
        [f"uses {len(before)} levels before and after", f"now {apart} apart"],
        [f"Clip {percent}% at", f"from {before[0]} and {before[-1]} to {low} and {high},"],
        [f"the {size_of('4x4')} example", f"at {used(SMALL)[0]} and at {used(SMALL)[-1]},"],
    )


def between_class_variances(name):
    pixels = example(name).pixels.ravel().tolist()

    def variance(k):
        dark, light = [r for r in pixels if r <= k], [r for r in pixels if r > k]
        if not light:
            return 0
        P = Fraction(len(dark), len(pixels))
        return P * (1 - P) * (literal.mean(dark) - literal.mean(light)) ** 2

    return [variance(k) for k in range(example(name).levels)]


def test_otsu():
    variances, k = between_class_variances("6x6"), 1
    best = variances.index(max(variances))
    P = cdf(counts_of("6x6"))[-1]

    small = between_class_variances("4x4")
    tied = [k for k, variance in enumerate(small) if variance == max(small)]
    says(
        "otsu",
        [
            f"with {len(variances)} levels, trace level {k}.",
            f"variance is {float(variances[k]):.4f}.",
            f"At $k = {best}$ it is larger: {float(variances[best]):.4f}.",
        ],
        [f"variance {variances[-1]} in the last row", f"$1 - P(k) = {1 - P}$"],
        [
            f"the {size_of('4x4')} example",
            f"k = {listed(tied)} ",
            f"Levels {listed(empty(SMALL))} ",
        ],
    )
