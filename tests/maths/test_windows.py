import numpy as np
import pytest

from histlab import InputError
from histlab.maths import windows
from tests.maths import literal


@pytest.mark.parametrize("border", literal.BORDERS)
@pytest.mark.parametrize("window", [(1, 1), (3, 3), (1, 5), (13, 11)])
@pytest.mark.parametrize(("shape", "levels"), [((1, 1), 2), ((2, 5), 256), ((4, 3), 65536)])
def test_neighbourhood(shape, levels, window, border):
    pixels = literal.picture(shape, levels)
    for y, x in np.ndindex(shape):
        values, centre = windows.neighbourhood(pixels, y, x, window, border)
        assert values.tolist() == literal.window_rows(pixels.tolist(), y, x, window, border)
        up, left = window[0] // 2, window[1] // 2
        if values.size == 1:
            up = left = 0
        assert centre == ((min(up, y), min(left, x)) if border == "shrink" else (up, left))


@pytest.mark.parametrize(
    ("border", "mode"), [("symmetric", "symmetric"), ("reflect", "reflect"), ("replicate", "edge")]
)
def test_the_borders_are_numpys(border, mode):
    pixels = literal.picture((3, 4), 256)
    values, _ = windows.neighbourhood(pixels, 0, 0, 21, border)
    assert np.array_equal(values, np.pad(pixels, 10, mode)[:21, :21])


def test_the_default_border_comes_first():
    assert list(windows.BORDERS) == literal.BORDERS


@pytest.mark.parametrize("window", [0, 2, -3, 3.0, True, "3", None, (3, 4), (3,), (3, 3, 3), 1003])
def test_bad_windows(window):
    with pytest.raises(InputError, match="window"):
        windows.neighbourhood([[1]], 0, 0, window)


@pytest.mark.parametrize("arguments", [(1, 0), (0, -1), (0.5, 0), (0, 0, 3, "wrap")])
def test_bad_places_and_borders(arguments):
    with pytest.raises(InputError):
        windows.neighbourhood([[1, 2]], *arguments)
