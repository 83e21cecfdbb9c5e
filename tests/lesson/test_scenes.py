import numpy as np
import pytest
from scipy import ndimage

from histlab import Histogram, equalize
from histlab.lesson import scenes
from histlab.maths.enhancement import enhance_by_statistics
from histlab.maths.local import local_equalize


def equalized(pixels):
    return equalize(Histogram.from_pixels(pixels)).apply(pixels)


@pytest.mark.parametrize("scene", [scenes.moon, scenes.hidden_shapes, scenes.filament])
def test_a_scene_is_the_same_every_time(scene):
    pixels = scene()
    assert (pixels.shape, pixels.dtype) == ((512, 512), np.uint8)
    assert np.array_equal(pixels, scene())


def test_the_moon_washes_out():
    moon = scenes.moon()
    result, lit = equalized(moon), moon > 20
    assert (moon < 8).mean() > 0.6
    assert result.min() > 128
    assert result[lit].std() < moon[lit].std() / 3


def test_only_local_equalization_shows_the_shapes():
    scene = scenes.hidden_shapes()
    versions = scene, equalized(scene), local_equalize(scene, 3)
    for (top, left), shape in zip(scenes.SQUARES, scenes.shape_masks(), strict=True):
        squares = (v[top:, left:][: len(shape), : len(shape)] for v in versions)
        original, globally, locally = (ndimage.uniform_filter(s / 1, 5) for s in squares)
        for hidden in (original, globally):
            assert abs(hidden[shape].mean() - hidden[~shape].mean()) < 2
        assert locally[~shape].mean() - locally[shape].mean() > 50
        assert ((locally < 210) == shape).mean() > 0.95


def test_the_textbooks_parameters_reveal_the_second_filament():
    scene = scenes.filament()
    result = enhance_by_statistics(scene, 3, 4, (0, 0.4), (0.02, 0.4))
    dark, bright = np.s_[:, 385:], np.s_[:, :280]
    coil = ndimage.uniform_filter(scene[dark] / 1, 5) > 14
    void = ~ndimage.binary_dilation(coil, iterations=3)
    assert 0.25 < coil.mean() < 0.6
    before, after = (p[dark][coil].mean() - p[dark][void].mean() for p in (scene, result))
    assert before < 12
    assert after > 60
    assert np.array_equal(result[bright], scene[bright])
