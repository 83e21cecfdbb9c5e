"""What a large colour photo holds in memory."""

import numpy as np

from histlab.io.png import encode_png
from histlab.lesson.cache import size_of
from histlab.lesson.source import Source


def test_a_large_photos_colours_are_held_only_once_they_are_read():
    rgb = np.random.default_rng(0).integers(0, 256, (1000, 1001, 3), np.uint8)
    source = Source.read("photo", encode_png(rgb, 256))
    assert source.has_color
    assert size_of(source) < rgb.nbytes / 2

    assert np.array_equal(source.color_panel().every(1), rgb)
    assert np.array_equal(source.cut(8).color_panel().every(1), rgb // 32)
    assert size_of(source) > rgb.nbytes
