import math
from fractions import Fraction
from functools import cache

import cv2
import numpy as np
import pytest

import histlab as hl
from histlab.io.samples import sample
from histlab.lesson import scenes
from histlab.maths.clahe import clahe_by_definition
from tests.maths import literal
from tests.maths.literal import half_up, picture
from tests.support import FOUR_BY_FOUR

pytestmark = pytest.mark.usefixtures("engine")


def by_hand(pixels, tiles, clip, L, blend=True):
    rows = np.asarray(pixels).tolist()
    M, N = len(rows), len(rows[0])
    down, across = (tiles, tiles) if isinstance(tiles, int) else tiles
    grow = 1 if M % down or N % across else 0
    h, w = M // down + grow, N // across + grow
    filled = np.pad(rows, [(0, h * down - M), (0, w * across - N)], "reflect")
    in_use = {r for row in rows for r in row}
    bins, width = min(L, 256), 1
    while bins * width <= max(in_use):
        width *= 2
    if L == 65536 and all(r % 257 == 0 for r in in_use):
        width = 256

    @cache
    def counts(i, j):
        n = [0] * bins
        for r in filled[i * h : (i + 1) * h, j * w : (j + 1) * w].flat:
            n[r // width] += 1
        if clip:
            limit = max(1, math.floor(Fraction(str(clip)) * h * w / bins))
            excess = sum(max(count - limit, 0) for count in n)
            n = [min(count, limit) + excess // bins for count in n]
            for turn in range(excess % bins):
                n[turn * (bins // (excess % bins))] += 1
        return n

    def T(i, j, r):
        n = counts(min(max(i, 0), down - 1), min(max(j, 0), across - 1))
        mates = [level for level in in_use if level // width == r // width]
        below = sum(n[: r // width]) + n[r // width] * literal.share_below(r, mates)
        return half_up((L - 1) * below / (h * w))

    def blended(y, x, r):
        if not blend:
            return T(y // h, x // w, r)
        i, a = divmod(Fraction(y, h) - Fraction(1, 2), 1)
        j, b = divmod(Fraction(x, w) - Fraction(1, 2), 1)
        upper = (1 - b) * T(i, j, r) + b * T(i, j + 1, r)
        lower = (1 - b) * T(i + 1, j, r) + b * T(i + 1, j + 1, r)
        return half_up((1 - a) * upper + a * lower)

    return [[blended(y, x, r) for x, r in enumerate(row)] for y, row in enumerate(rows)]


def apart(ours, theirs):
    return np.abs(np.subtract(ours, theirs, dtype=float))


@pytest.mark.parametrize("levels", [2, 7, 256, 257, 1000, 65536])
@pytest.mark.parametrize("blend", [True, False])
def test_agrees_with_the_literal_version(levels, blend):
    noise = picture((12, 13), levels)
    for pixels in (noise[:1, :1], noise[:3, :1], noise[::-1, :12], noise[:7], noise[:4] // 16):
        for tiles, clip in ((1, 0), (2, 2), ((3, 2), 0.7), (2, 40), (8, 2)):
            result = hl.clahe(pixels, tiles, clip, levels, blend=blend)
            assert result.dtype == noise.dtype
            assert result.tolist() == by_hand(pixels, tiles, clip, levels, blend)


@pytest.mark.parametrize("levels", [8, 256, 1000])
@pytest.mark.parametrize("blend", [True, False])
def test_the_plain_definition_is_the_literal_version(levels, blend):
    f = picture((7, 9), levels)
    for tiles, clip in (((2, 3), 1.5), (1, 0), (8, 2)):
        plain = clahe_by_definition(f, tiles, clip, levels, blend)
        assert plain.tolist() == by_hand(f, tiles, clip, levels, blend)


def test_a_pixel_of_the_four_by_four_example():
    # The limit is 1. At r = 0 the four tiles hold 2, 2, 2 and 2 of 4 pixels once the excess is
    # back, so each T is round(3.5).
    assert FOUR_BY_FOUR[2][2] == 0
    assert hl.clahe(FOUR_BY_FOUR, 2, 2, 8)[2, 2] == 4


@pytest.mark.parametrize("shape", [(1, 1), (3, 2), (128, 96), (128, 97), (131, 70), (512, 512)])
@pytest.mark.parametrize("clip", [0, 0.1, 2, 3.7, 40, 5000])
def test_is_within_a_level_of_opencv(shape, clip):
    pixels = sample("camera").pixels[-shape[0] :, : shape[1]][::-1]
    for tiles, grid in ((1, (1, 1)), (8, (8, 8)), ((2, 3), (3, 2))):
        theirs = cv2.createCLAHE(clip, grid).apply(pixels.copy())
        assert apart(hl.clahe(pixels, tiles, clip), theirs).max() <= 1


def test_halves_go_up_in_the_tables_and_again_in_the_blend():
    # T(1) is 42.5 on the left and 212.5 on the right. OpenCV makes those 42 and 212, and their
    # blend of 84.5 then 84: the one way in which it can end two levels from the hand's 86.
    pixels = np.array([[9, 9, 9, 1, 0, 0, 0, 0], [9, 9, 9, 0, 0, 0, 0, 9], [9] * 4 + [0, 0, 0, 9]])
    assert hl.clahe(pixels, (1, 2), 0)[0, 3] == half_up(Fraction(3 * 43 + 213, 4)) == 86


@pytest.mark.parametrize("levels", [256, 65536])
def test_strips_join_up(levels):
    # Rows that repeat give every row of tiles the same T.
    row = picture((1, 1500), levels) // 3
    result = hl.clahe(np.repeat(row, 800, axis=0), 4, 0, levels)
    assert (result == by_hand(row, (1, 4), 0, levels)).all()


@pytest.mark.parametrize("levels", [2, 7, 100, 256])
def test_without_clipping_or_blending_each_tile_is_equalized(levels):
    pixels = picture((12, 15), levels)
    result = hl.clahe(pixels, 3, 0, levels, blend=False)
    for i, j in np.ndindex(3, 3):
        tile = np.s_[4 * i : 4 * i + 4, 5 * j : 5 * j + 5]
        T = literal.equalizer(pixels[tile].ravel().tolist(), levels)
        assert result[tile].ravel().tolist() == [T(r) for r in pixels[tile].flat]


@pytest.mark.parametrize("clip", [0, 2, 40])
@pytest.mark.parametrize(("times", "levels"), [(257, 65536), (16, 65536), (16, 4096)])
def test_a_deep_copy_gets_the_same_look(times, levels, clip):
    for pixels in (sample("camera").pixels[::2, ::2], scenes.hidden_shapes()[::2, ::2]):
        deep = hl.clahe(pixels.astype(np.uint16) * times, 4, clip, levels)
        assert apart(deep / (levels - 1) * 255, hl.clahe(pixels, 4, clip)).max() <= 1.1


def test_so_does_the_copy_of_a_dark_picture():
    dark = sample("camera").pixels[::2, ::2] // 5
    deep = hl.clahe(dark.astype(np.uint16) * 257, levels=65536)
    assert apart(deep / 257, hl.clahe(dark)).max() <= 1.1


def test_the_clip_acts_on_a_picture_that_uses_every_bit():
    pixels = sample("camera").pixels
    noise = np.random.default_rng(0).integers(0, 256, pixels.shape, np.uint16)
    deep = pixels.astype(np.uint16) * 256 + noise
    gentle, strong = (hl.clahe(deep, 8, clip, 65536) / 257 for clip in (2, 8))
    assert apart(gentle, cv2.createCLAHE(2, (8, 8)).apply(pixels)).max() <= 4
    assert apart(gentle, strong).mean() > 10


def test_colour_is_read_as_grey():
    pixels = picture((5, 6, 3), 256)
    assert hl.clahe(pixels, 2).tolist() == by_hand(literal.grey_picture(pixels), 2, 2, 256)


@pytest.mark.parametrize(
    "options", [{"clip": -1}, {"clip": float("nan")}, {"clip": "2"}, {"tiles": 0}, {"tiles": 33}]
)
def test_bad_arguments(options):
    with pytest.raises(hl.InputError):
        hl.clahe([[0]], **options)
