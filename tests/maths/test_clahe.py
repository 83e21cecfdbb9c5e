import cv2
import numpy as np
import pytest

from histlab import InputError
from histlab.maths.clahe import clahe, clahe_pixels_per_bin
from tests.maths import literal
from tests.maths.literal import picture


@pytest.mark.parametrize("levels", [256, 65536])
@pytest.mark.parametrize("shape", [(1, 1), (3, 2), (128, 96), (128, 97), (131, 70)])
@pytest.mark.parametrize("clip", [0, 0.1, 2, 3.7, 40, 5000])
def test_is_opencv(levels, shape, clip):
    pixels = picture(shape, levels)[::-1]
    for tiles, grid in ((1, (1, 1)), (4, (4, 4)), ((2, 3), (3, 2))):
        theirs = cv2.createCLAHE(clip, grid).apply(pixels.copy())
        assert np.array_equal(clahe(pixels, levels, clip, tiles), theirs)


@pytest.mark.parametrize(
    ("shape", "area"), [((32, 32), 16 * 16), ((32, 33), 17 * 17), ((31, 21), 16 * 11)]
)
@pytest.mark.parametrize("clip", [0.5, 9, 25.5])
def test_the_limit_is_the_one_that_opencv_applies(shape, area, clip):
    # In a black tile, level 0 keeps the limit, and gets its part of the excess back.
    limit = clahe_pixels_per_bin(shape, 256, clip, 2)
    kept = limit + -(-(area - limit) // 256)
    theirs = cv2.createCLAHE(clip, (2, 2)).apply(np.zeros(shape, np.uint8))
    assert limit == max(1, int(clip * area / 256))
    assert theirs[0, 0] == round(255 * kept / area)


@pytest.mark.parametrize("levels", [2, 7, 100, 1000, 4096])
def test_one_unclipped_tile_is_global_equalization_at_any_level_count(levels):
    pixels = picture((12, 15), levels)
    T = literal.equalizer(pixels.ravel().tolist(), levels)
    result = clahe(pixels, levels, clip=0, tiles=1)
    assert result.max() == levels - 1
    assert np.abs(result - np.vectorize(T)(pixels)).max() <= 1


def test_the_limit_is_a_multiple_of_an_even_share():
    assert clahe_pixels_per_bin((64, 64), 8, clip=2, tiles=2) == 2 * 1024 // 8
    assert clahe_pixels_per_bin((64, 64), 65536, clip=2, tiles=2) == 1
    assert clahe_pixels_per_bin((64, 64, 3), 256, clip=0, tiles=2) == 1024


@pytest.mark.parametrize(
    "options", [{"clip": -1}, {"clip": float("nan")}, {"clip": "2"}, {"tiles": 0}, {"tiles": 33}]
)
def test_bad_arguments(options):
    with pytest.raises(InputError):
        clahe([[0]], **options)
