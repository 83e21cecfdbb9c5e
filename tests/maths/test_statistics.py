from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest
from scipy import ndimage

from histlab import InputError
from histlab.maths.enhancement import Enhancement, enhance_by_statistics
from histlab.maths.statistics import local_statistics, pixel_mean, pixel_moment, sampled_statistics
from tests.maths import literal
from tests.maths.literal import BORDERS, picture

pytestmark = pytest.mark.usefixtures("engine")
WINDOWS = (1, 3, (1, 5), (7, 3), (15, 19))


def exact_maps(pixels, window, border):
    both = literal.each_window(
        pixels, window, border, lambda r, values: (literal.mean(values), literal.moment(values, 2))
    )
    return np.moveaxis(np.array(both), 2, 0)


def check_enhancement(pixels, window, gain, mean_range, std_range, levels, border):
    values = np.ravel(pixels).tolist()
    m, variance = literal.mean(values), literal.moment(values, 2)
    means, variances = exact_maps(pixels, window, border)
    E, a, b, c, d = (Fraction(str(number)) for number in (gain, *mean_range, *std_range))
    fits = ~literal.kept(pixels, window, border)
    dark = fits & (a * m <= means) & (means <= b * m)
    faint = fits & (c * c * variance <= variances) & (variances <= d * d * variance)
    brighter = [min(literal.half_up(E * r), levels - 1) for r in values]
    output = np.where(dark & faint, np.reshape(brighter, dark.shape), pixels)

    result = Enhancement(pixels, window, gain, mean_range, std_range, levels, border)
    assert np.array_equal(result.mean_mask, dark)
    assert np.array_equal(result.std_mask, faint)
    assert np.array_equal(result.mask, dark & faint)
    assert np.array_equal(result.output, output)
    assert np.array_equal(result.histogram.counts, np.bincount(output.ravel(), minlength=levels))
    return result


@pytest.mark.parametrize("levels", [2, 7, 256, 65536])
def test_moments_over_the_pixels(levels):
    noise = picture((9, 14), levels)
    for pixels in (noise, noise[:1, :1], noise.T[::2], np.zeros((2, 2), int)):
        values = pixels.ravel().tolist()
        assert pixel_mean(pixels) == literal.mean(values)
        for n in (0, 1, 2, 3, 4, 7, 8, 41):
            assert pixel_moment(pixels, n) == literal.moment(values, n)


@pytest.mark.parametrize("top", [255, 65535])
def test_moments_do_not_overflow(top):
    pixels = np.full((400, 500), top, np.min_scalar_type(top))
    pixels[:100] = 0
    m = Fraction(3 * top, 4)
    assert pixel_mean(pixels) == m
    assert pixel_moment(pixels, 8) == (m**8 + 3 * (top - m) ** 8) / 4


@pytest.mark.parametrize("border", BORDERS)
@pytest.mark.parametrize("levels", [2, 7, 256, 65536])
def test_local_maps_are_the_nearest_floats(levels, border):
    noise = picture((7, 16), levels)
    for pixels in (noise[:1, :1], noise[:1], noise[:, :1], noise[::-1, ::2]):
        for window in WINDOWS:
            expected = exact_maps(pixels, window, border).astype(float)
            assert np.array_equal(local_statistics(pixels, window, border), expected)


@pytest.mark.parametrize("step", [2, 3])
def test_sampled_maps_keep_the_same_pixels(step):
    pixels = picture((11, 16), 256)
    expected = exact_maps(pixels, (5, 7), "keep").astype(float)[:, ::step, ::step]
    assert np.array_equal(sampled_statistics(pixels, (5, 7), "keep", step), expected)


@pytest.mark.parametrize("window", [255, 401])
def test_windows_whose_sums_outgrow_64_bits(window):
    pixels = np.array([[65535, 0], [65534, 65535]], np.uint16)
    expected = exact_maps(pixels[:1], window, "reflect").astype(float)
    assert np.allclose(local_statistics(pixels[:1], window, "reflect"), expected, 1e-15, 0)
    check_enhancement(pixels[:1], window, 2, (0, 1), (0.5, 1), 65536, "reflect")


@pytest.mark.parametrize("window", [3, 101, 401])
def test_a_flat_window_has_no_variance(window):
    mean, variance = local_statistics(np.full((9, 9), 65533), window, "replicate")
    assert (mean == 65533).all()
    assert (variance == 0).all()


@pytest.mark.parametrize(
    ("border", "mode"),
    [
        ("reflect", "mirror"),
        ("symmetric", "reflect"),
        ("replicate", "nearest"),
        ("zero", "constant"),
        ("shrink", "constant"),
    ],
)
def test_many_strips_agree_with_scipy(border, mode):
    pixels, window = picture((301, 1000), 256), (15, 7)
    inside, mean, square = (
        ndimage.uniform_filter(pixels.astype(float) ** k, window, mode=mode) for k in range(3)
    )
    if border == "shrink":
        mean, square = mean / inside, square / inside
    variance = square - mean**2
    for step in (1, 2, 7, 300, 5000):
        ours = sampled_statistics(pixels, window, border, step)
        np.testing.assert_allclose(ours, [mean[::step, ::step], variance[::step, ::step]])

    result = Enhancement(pixels, window, 2, (0.9, 1), (0.95, 1), 256, border)
    m, sigma = pixels.mean(), pixels.std()
    assert np.array_equal(result.mean_mask, (0.9 * m <= mean) & (mean <= m))
    assert np.array_equal(result.std_mask, (0.95 * sigma <= variance**0.5) & (variance <= sigma**2))


@pytest.mark.parametrize("border", BORDERS)
@pytest.mark.parametrize("levels", [2, 7, 256, 65536])
def test_enhancement_agrees_with_the_definition(levels, border):
    noise = picture((6, 14), levels)
    for pixels in (noise[:1, :1], noise[::-1, ::2], np.ones((2, 3), int)):
        for window in WINDOWS:
            check_enhancement(pixels, window, 2.5, (0.3, 1), (0.02, 1), levels, border)
    check_enhancement(noise, 3, 1 / 3, (1e-30, 1e30), (0, 1e30), levels, border)


def test_both_ends_of_both_ranges_are_included():
    # The first window holds 0 and 6, so its mean and its σ are both 3.
    pixels = [[0, 6, 2, 8, 14, 30]]
    assert (np.mean(pixels), np.var(pixels)) == (10, 100)
    for k, inside in ((0.3, True), (0.30000000000000004, False), (0.2999999999999999, False)):
        result = check_enhancement(pixels, 3, 4, (k, k), (k, k), 256, "shrink")
        assert result.mean_mask[0, 0] == result.std_mask[0, 0] == inside


def test_the_defaults_are_the_textbooks():
    pixels = picture((12, 12), 256) // np.repeat([1, 12], 6).astype(np.uint8)
    result = check_enhancement(pixels, 3, 4, (0, 0.4), (0.02, 0.4), 256, "shrink")
    assert result.mask.any()
    assert np.array_equal(enhance_by_statistics(pixels), result.output)


def test_colour_is_read_as_grey():
    pixels = picture((4, 5, 3), 256)
    grey = literal.grey_picture(pixels)
    assert pixel_mean(pixels) == literal.mean(np.ravel(grey).tolist())
    assert np.array_equal(local_statistics(pixels), exact_maps(grey, 3, "shrink").astype(float))


def test_concurrent_calls_do_not_mix():
    rows = [picture((1, 400), 256, seed) for seed in range(6)]
    with ThreadPoolExecutor(6) as pool:
        results = pool.map(lambda row: local_statistics(np.repeat(row, 700, axis=0), 5), rows)
        for row, result in zip(rows, results, strict=True):
            assert (result == exact_maps(row, (1, 5), "shrink").astype(float)).all()


@pytest.mark.parametrize(
    "call",
    [
        lambda: enhance_by_statistics([[0]], gain=-1),
        lambda: enhance_by_statistics([[0]], gain=float("inf")),
        lambda: enhance_by_statistics([[0]], mean_range=0.4),
        lambda: enhance_by_statistics([[0]], mean_range=(0.5, 0.4)),
        lambda: enhance_by_statistics([[0]], std_range=(-1, 0.4)),
        lambda: enhance_by_statistics([[0]], std_range=(0, 1, 2)),
        lambda: enhance_by_statistics([[8]], levels=8),
        lambda: local_statistics([[1.5]]),
        lambda: sampled_statistics([[0]], step=0),
        lambda: pixel_moment([[0]], -1),
    ],
)
def test_bad_arguments(call):
    with pytest.raises(InputError):
        call()
