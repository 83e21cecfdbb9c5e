import colorsys
from fractions import Fraction

import cv2
import numpy as np
import pytest
from skimage import color as sk

from histlab import Histogram, InputError, match
from histlab.maths import color, hue
from histlab.maths.mapping import Transform
from tests.maths import literal
from tests.maths.literal import half_up, picture

SPACES = ["rgb", "hsv", "ycrcb", "lab"]
LEVELS = [2, 7, 256, 1000, 65536]


def equalized(pixels, space, L):
    colors = pixels.reshape(-1, 3).tolist()
    if space == "rgb":
        Ts = [literal.equalizer(plane, L) for plane in zip(*colors, strict=True)]
        return [[T(c) for T, c in zip(Ts, rgb, strict=True)] for rgb in colors]
    brightness = max if space == "hsv" else literal.grey
    T = literal.equalizer([brightness(*rgb) for rgb in colors], L)
    through = through_hsv if space == "hsv" else through_ycrcb
    return [[min(max(half_up(c), 0), L - 1) for c in through(rgb, T)] for rgb in colors]


def through_hsv(rgb, T):
    V = max(rgb)
    return [Fraction(c * T(V), V) if V else T(0) for c in rgb]


def through_ycrcb(rgb, T):
    Y = literal.grey(*rgb)
    return [T(Y) + (c - Y) for c in rgb]


@pytest.mark.parametrize("levels", LEVELS)
@pytest.mark.parametrize("space", SPACES[:3])
def test_equalization_agrees_with_the_definition(space, levels):
    noise = picture((9, 22, 3), levels)
    for pixels in (noise[:1, :1], noise[:3, :1], noise[::-1, ::2, ::-1], np.zeros((2, 3, 3), int)):
        result = color.equalize_color(pixels, space, levels)
        assert (result.shape, result.dtype) == (pixels.shape, noise.dtype)
        assert result.reshape(-1, 3).tolist() == equalized(pixels, space, levels)


def test_every_eight_bit_scaling_of_value_is_exact():
    V, c = np.tril_indices(256)
    V, c = V[1:], c[1:]
    pixels = np.dstack([c, V, c]).astype(np.uint8)
    for new in range(256):
        result = color.recolor(pixels, "hsv", [Transform(np.full(256, new))])
        assert np.array_equal(result[0, :, 0], (2 * c * new + V) // (2 * V))


@pytest.mark.parametrize("levels", [256, 65536])
def test_hsv_agrees_with_colorsys(levels):
    pixels, lut = picture((1, 300, 3), levels), picture(levels, levels, seed=1)
    result = color.recolor(pixels, "hsv", [Transform(lut)])
    angle, saturation = hue.hue_saturation(pixels)
    for x, rgb in enumerate(pixels[0].tolist()):
        h, s, v = colorsys.rgb_to_hsv(*rgb)
        assert (angle[0, x], saturation[0, x]) == pytest.approx((360 * h, s), abs=1e-4)
        assert result[0, x] == pytest.approx(colorsys.hsv_to_rgb(h, s, int(lut[v])), abs=0.500001)


def test_ycrcb_keeps_opencvs_cr_and_cb():
    pixels = picture((20, 20, 3), 128) + 40
    result = color.recolor(pixels, "ycrcb", [Transform(np.minimum(np.arange(256) * 4 // 3, 255))])
    old, new = (cv2.cvtColor(p.astype(np.float32), cv2.COLOR_RGB2YCrCb) for p in (pixels, result))
    np.testing.assert_allclose(new[..., 1:], old[..., 1:], atol=1e-3)
    np.testing.assert_allclose(new[..., 0], old[..., 0] * 4 / 3, atol=1)


@pytest.mark.filterwarnings("ignore:Conversion from CIE-LAB")
@pytest.mark.parametrize("levels", LEVELS)
def test_lab_agrees_with_scikit_image(levels):
    # Its constants are given to five places or so, which shows at 16 bits.
    top, slack = levels - 1, 0.5 + levels * 4e-4
    pixels = picture((12, 12, 3), levels)
    lab = sk.rgb2lab(pixels / top)
    (plane,) = color.channels(pixels, "lab", levels)
    np.testing.assert_allclose(plane, lab[..., 0] * top / 100, atol=0.5 + levels * 1e-6, rtol=0)
    T = np.vectorize(literal.equalizer(plane.ravel().tolist(), levels))
    lab[..., 0] += (T(plane) - plane) * 100 / top
    # It also cuts off a negative Z before mixing, where we clip only R, G and B.
    alike = (lab[..., 0] + 16) / 116 - lab[..., 2] / 200 >= 0
    result = color.equalize_color(pixels, "lab", levels)
    np.testing.assert_allclose(result[alike], sk.lab2rgb(lab)[alike] * top, atol=slack, rtol=0)


@pytest.mark.parametrize("levels", LEVELS)
@pytest.mark.parametrize("space", SPACES)
def test_the_round_trip_loses_nothing(space, levels):
    pixels = picture((200, 400, 3), levels)
    same = [Transform(np.arange(levels))] * len(color.CHANNELS[space])
    assert np.array_equal(color.recolor(pixels, space, same), pixels)


@pytest.mark.parametrize("space", SPACES)
def test_a_large_picture_is_treated_as_its_tiles_are(space):
    tile = picture((13, 11, 3), 256)
    large = np.tile(tile, (130, 120, 1))
    planes = color.channels(tile, space, 256)
    histograms = color.channel_histograms(large, space, 256)
    for plane, h in zip(planes, histograms, strict=True):
        assert np.array_equal(h.counts, np.bincount(plane.ravel(), minlength=256) * 130 * 120)
    matched = [match(h, Histogram(np.arange(256))) for h in histograms]
    expected = np.tile(color.recolor(tile, space, matched), (130, 120, 1))
    assert np.array_equal(color.recolor(large, space, matched), expected)


@pytest.mark.parametrize("space", SPACES)
def test_a_grey_picture_is_simply_equalized(space):
    pixels = picture((5, 6), 8)
    T = np.vectorize(literal.equalizer(pixels.ravel().tolist(), 8))
    assert np.array_equal(color.equalize_color(pixels, space, 8), T(pixels))


def test_different_transforms_tint_a_grey_picture():
    transforms = [Transform(np.array(lut)) for lut in ([0, 1], [1, 0], [1, 1])]
    assert color.recolor([[0, 1]], "rgb", transforms).tolist() == [[[0, 1, 1], [1, 0, 1]]]


@pytest.mark.parametrize("levels", [2, 256, 65536])
def test_hue_shift_agrees_with_colorsys(levels):
    def turn(old, new):
        if any(20 * (max(rgb) - min(rgb)) < levels - 1 for rgb in (old, new)):
            return np.nan
        apart = 360 * abs(colorsys.rgb_to_hsv(*old)[0] - colorsys.rgb_to_hsv(*new)[0])
        return min(apart, 360 - apart)

    rows = [picture((1, 500, 3), levels, seed) for seed in (1, 2)]
    expected = np.array(list(map(turn, rows[0][0].tolist(), rows[1][0].tolist())))
    before, after = (np.repeat(row, 300, axis=0) for row in rows)
    shift = hue.hue_shift(before, after, levels)
    assert shift.dtype == np.float32
    np.testing.assert_allclose(shift, np.tile(expected, (300, 1)), atol=1e-3)
    summary = np.nanmean(expected), np.isfinite(expected).mean()
    assert hue.mean_hue_shift(before, after, levels) == pytest.approx(summary)


def test_near_grey_ends_at_a_twentieth_of_the_range():
    pixels = [[[112, 100, 100], [113, 100, 100]]]
    assert np.isnan(hue.hue_shift(pixels, pixels)).tolist() == [[True, False]]
    assert hue.mean_hue_shift([[5, 9]], pixels) == (None, 0)


@pytest.mark.parametrize(
    "call",
    [
        lambda two: color.equalize_color([[[0, 0, 0]]], "cmyk"),
        lambda two: color.equalize_color([[[0, 0, 0, 0, 0]]]),
        lambda two: color.equalize_color([[[0, 0, 8]]], levels=8),
        lambda two: color.recolor([[[0, 0, 0]]], "rgb", [two]),
        lambda two: color.recolor([[[0, 0, 0]]], "hsv", two),
        lambda two: color.recolor([[[0, 0, 0]]], "rgb", [two, two, Transform(np.arange(3))]),
        lambda two: hue.hue_shift([[0]], [[0, 0]]),
    ],
)
def test_bad_arguments(call):
    with pytest.raises(InputError):
        call(Transform(np.arange(2)))
