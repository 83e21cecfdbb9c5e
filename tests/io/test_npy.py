import io
import tracemalloc

import numpy as np
import pytest

from histlab.io.images import is_picture, read_image
from histlab.maths.errors import InputError
from tests.io.test_images import DEEP, RGB, tiff

GREY = RGB[..., 0]


def npy(array, version=None):
    np.lib.format.write_array(file := io.BytesIO(), np.asarray(array), version)
    return file.getvalue()


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("ends", "<>")
@pytest.mark.parametrize("kind", ["u1", "i2", "i4", "u4", "i8", "u8", "f2", "f4", "f8", "g"])
def test_8_bit_levels_in_any_type(kind, ends, order):
    for pixels in (GREY, RGB):
        picture = read_image(npy(pixels.astype(ends + kind, order=order)))
        assert np.array_equal(picture.pixels, pixels)
        assert (picture.levels, picture.pixels.dtype, picture.missing) == (256, np.uint8, None)


@pytest.mark.parametrize("version", [(1, 0), (2, 0), (3, 0)])
@pytest.mark.parametrize("dtype", ["<u2", ">u2", "i4", "u8", "f4"])
def test_16_bit_levels(dtype, version):
    picture = read_image(npy(DEEP.astype(dtype), version))
    assert np.array_equal(picture.pixels, DEEP)
    assert picture.levels == 65_536


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8"])
def test_a_picture_divided_by_255_comes_back(dtype):
    dull = RGB // 2 + 60
    picture = read_image(npy((dull / 255).astype(dtype)))
    assert np.array_equal(picture.pixels, dull)
    assert picture.levels == 256


@pytest.mark.parametrize(
    ("array", "pixels", "levels"),
    [
        ([[True, False]], [[1, 0]], 2),
        ([[1.0, 0.0]], [[255, 0]], 256),
        ([[0.25, 0.5]], [[16_384, 32_768]], 65_536),
        ([[-1e-9, 1 + 1e-9]], [[0, 255]], 256),
        ([[1e-9, 2e-9]], [[0, 65_535]], 65_536),
        ([[[3], [4]]], [[3, 4]], 256),
        (np.array([[3, 4]], np.uint16), [[3, 4]], 65_536),
        (np.array([[-128, 127]], np.int8), [[0, 255]], 256),
        (np.array([[-1000, 5]], ">i2"), [[31_768, 32_773]], 65_536),
        ([[-(2**63), 2**63 - 1]], [[0, 65_535]], 65_536),
    ],
)
def test_levels(array, pixels, levels):
    picture = read_image(npy(array))
    assert (picture.pixels.tolist(), picture.levels) == (pixels, levels)


def test_other_floats_read_as_in_a_tiff():
    values = np.where(GREY < 9, np.nan, GREY / 7 - 3)
    ours, theirs = read_image(npy(values)), read_image(tiff(values))
    assert np.array_equal(ours.pixels, theirs.pixels)
    assert np.array_equal(ours.missing, GREY < 9)
    assert ours.notes == theirs.notes


@pytest.mark.parametrize("divisor", [1, 255])
def test_nan_does_not_change_how_the_rest_reads(divisor):
    picture = read_image(npy(np.where(GREY < 9, np.nan, GREY / divisor)))
    assert np.array_equal(picture.pixels, np.where(GREY < 9, 0, GREY))
    assert np.array_equal(picture.missing, GREY < 9)
    assert f"{(GREY < 9).sum()} pixels have no value" in picture.notes[1]


@pytest.mark.parametrize("divisor", [None, 1, 255, [1, 1, 1, 255]])
def test_transparency_is_flattened_onto_white(divisor):
    rgba = np.array([[[10, 20, 30, 255], [10, 20, 30, 0], [0, 100, 255, 51]]])
    picture = read_image(npy(rgba / divisor if divisor else rgba))
    assert picture.pixels.tolist() == [[[10, 20, 30], [255, 255, 255], [204, 224, 255]]]


@pytest.mark.parametrize(
    ("array", "cause"),
    [
        (np.arange(256), "one row or column of 256 numbers"),
        (np.ones((256, 1)), "one row or column of 256 numbers"),
        (7, "a single number"),
        (np.ones((0, 4)), "no pixels"),
        (np.ones((3, 8, 8)), "3 × 8 × 8.*moveaxis"),
        (np.ones((9, 8, 8)), r"save one, such as array\[0\]"),
        (np.ones((1, 8, 8, 3)), r"save one, such as array\[0\]"),
        (np.ones((2, 2), complex), "complex numbers"),
        (np.ones((2, 2), "i4,f4"), "named fields"),
        ([["a", "b"]], "text or dates"),
        (np.full((2, 2), np.nan), "Every pixel is NaN"),
    ],
)
def test_what_is_no_picture_gets_its_cause(array, cause):
    with pytest.raises(InputError, match=cause):
        read_image(npy(array))


def test_nothing_is_unpickled(capsys):
    class Noisy:
        def __reduce__(self):
            return print, ("unpickled",)

    with pytest.raises(InputError, match="Python objects, which are never loaded"):
        read_image(npy([[Noisy(), Noisy()]]))
    assert not capsys.readouterr().out


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_an_archive_gets_advice(save):
    save(file := io.BytesIO(), image=RGB)
    assert is_picture(file.getvalue())
    with pytest.raises(InputError, match=r"\.npz archive.*np\.save"):
        read_image(file.getvalue())


@pytest.mark.parametrize("kept", [7, 40, 128, -1])
def test_a_file_cut_short(kept):
    with pytest.raises(InputError, match="cut short"):
        read_image(npy(RGB)[:kept])


@pytest.mark.parametrize(("side", "cause"), [(16_000, "128 megapixels"), (11_000, "cut short")])
def test_a_huge_shape_sets_no_memory_aside(side, cause):
    header = {"descr": "<f8", "fortran_order": False, "shape": (side, side)}
    np.lib.format.write_array_header_1_0(file := io.BytesIO(), header)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=cause):
            read_image(file.getvalue())
        assert tracemalloc.get_traced_memory()[1] < 2**22
    finally:
        tracemalloc.stop()
