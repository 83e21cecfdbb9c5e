import statistics
from fractions import Fraction
from functools import partial

import numpy as np

import histlab as hl
from histlab.lesson.examples import example
from tests.maths import literal
from tests.support import FOUR_BY_FOUR
from tests.topics.claims import assert_view_says, size_of

says = partial(assert_view_says, "Statistics")


def test_enhance():
    dark_area, k1 = [2, 2, 2], 0
    picture = [[*dark_area, 200, 200, 200]]
    assert hl.enhance_by_statistics(picture, std_range=(0.02, 0.4))[0, 0] == dark_area[0]
    assert hl.enhance_by_statistics(picture, std_range=(k1, 0.4))[0, 0] > dark_area[0]

    filament, k0 = example("filament").pixels, 0.4
    mean = filament.mean()
    windows = np.lib.stride_tricks.sliding_window_view(filament, (3, 3))
    is_bright = filament[1:-1, 1:-1] > mean
    assert windows.mean(axis=(2, 3))[is_bright].min() > k0 * mean

    gain, L = 4, 256
    first = next(r for r in range(L) if gain * r >= L - 1)
    says(
        "enhance",
        [
            f"limit k₁ not simply {k1}?",
            rf"local $\sigma = {statistics.pstdev(dark_area):g}$",
            f"With $k_1 = {k1}$",
        ],
        [rf"$k_0 m_G \approx {k0} \cdot {mean:.2f} \approx {k0 * mean:.0f}$"],
        [
            f"With E = {gain} and L = {L},",
            rf"{first} and above, because ${gain} \cdot {first} = {gain * first}$",
            f"more than {L - 1}.",
        ],
    )


def test_moments():
    values, order = np.ravel(FOUR_BY_FOUR).tolist(), 3
    mean = literal.mean(values)
    squares = sum((value - mean) ** 2 for value in values)
    of_population = literal.moment(values, 2)
    of_sample = statistics.variance(map(Fraction, values))
    assert statistics.median(values) < mean
    assert max(values) - mean > mean - min(values)
    says(
        "moments",
        [f"first moment about the mean, for any picture? {literal.moment(values, 1)}."],
        [
            f"the {size_of('4x4')} example a variance of {float(of_sample):.2f}.",
            f"Why is it {float(of_population)} here?",
            f"The squares add up to {squares}.",
            f"divide by $MN = {squares / of_population}$;",
            f"the calculator divided by {squares / of_sample}.",
        ],
        [
            f"order {order} positive",
            f"the mean, {float(mean)},",
            f"the moment is {float(literal.moment(values, order))}.",
        ],
    )


def test_maps():
    smallest, side, y, x = 1, 3, 1, 1
    alone = partial(literal.each_window, FOUR_BY_FOUR, smallest, "shrink")
    assert alone(lambda _, values: literal.mean(values)) == FOUR_BY_FOUR
    (sigma,) = np.unique(alone(lambda _, values: statistics.pstdev(values)))

    window = np.array(literal.window_rows(FOUR_BY_FOUR, y, x, side, "shrink"))

    flat, edge = statistics.pstdev([255] * 9), statistics.pstdev([255] * 6 + [254] * 3)
    assert edge > flat
    says(
        "maps",
        [f"size is {smallest}?", rf"$\sigma$ is {sigma:g}."],
        [
            f"the {size_of('4x4')} example",
            f"{side} × {side} mean at row {y + 1}, column {x + 1}?",
            f"add up to {window.sum()},",
            rf"${window.sum()}/{window.size} \approx {window.mean():.2f}$",
        ],
        [f"it is {flat:g} in any flat area"],
    )
