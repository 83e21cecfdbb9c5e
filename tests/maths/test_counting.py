import numpy as np
import pytest

from histlab.maths.fast.counting import count_levels, look_up
from histlab.maths.pixels import as_grey
from tests.maths.literal import grey_picture, picture

pytestmark = pytest.mark.usefixtures("engine")


def layouts(levels):
    large = picture((1031, 1027), levels)
    odd_address = large.ravel()[1:].reshape(1, -1)
    small = [large[:1, :1], large[:64, :64], large[5:90:2, ::-3], picture((9, 7, 3), levels)]
    return [large, large[1:], large.T, large[::-1], odd_address, *small]


@pytest.mark.parametrize("levels", [2, 7, 256, 257, 65536])
def test_counts_and_look_ups_agree_with_numpy(levels):
    lut = picture(levels, levels, seed=1)
    for pixels in layouts(levels):
        counts = np.bincount(pixels.ravel(), minlength=levels)
        assert np.array_equal(count_levels(pixels, levels), counts)
        mapped = look_up(pixels, lut)
        assert mapped.dtype == lut.dtype
        assert np.array_equal(mapped, lut[pixels])


@pytest.mark.parametrize(("levels", "new_levels"), [(256, 1000), (1000, 256)])
def test_a_look_up_can_change_the_type(levels, new_levels):
    lut = picture(levels, new_levels)
    for pixels in layouts(levels):
        assert np.array_equal(look_up(pixels, lut), lut[pixels])


def test_one_level_may_hold_more_than_float32_can_count():
    pixels = np.full((4099, 4099), 3, np.uint8)
    assert count_levels(pixels, 4).tolist() == [0, 0, 0, 4099**2]


@pytest.mark.parametrize("levels", [2, 256, 65536])
def test_grey_is_the_rounded_weighted_sum(levels):
    tile = picture((20, 30, 3), levels)[::-1, :, ::-1]
    assert as_grey(tile, levels).tolist() == grey_picture(tile)
    many_strips = np.tile(tile, (30, 20, 1))
    assert np.array_equal(as_grey(many_strips, levels), np.tile(grey_picture(tile), (30, 20)))
