"""Every function that takes pixels reads the same kinds of picture in the same way."""

import warnings
from fractions import Fraction

import cv2
import numpy as np
import pandas as pd
import pytest
from PIL import Image
from skimage import util

import histlab as hl
from histlab.maths.pixels import Picture
from tests.maths import by_formula, literal
from tests.maths.literal import half_up, picture
from tests.support import FOUR_BY_FOUR, TEXTBOOK

GREY, RGB = picture((9, 11), 256), picture((9, 11, 3), 256)
RAMP = hl.Histogram(range(256))

BY_LEVEL = {
    "from_pixels": lambda f: hl.Histogram.from_pixels(f).counts,
    "equalize": lambda f: hl.equalize(f).result,
    "match": lambda f: hl.match(f, RAMP).result,
    "as a target": lambda f: hl.match(RAMP, f).lut,
    "apply": lambda f: hl.power(256, 2).apply(f),
    "equalize_color": hl.equalize_color,
    "check_answer": lambda f: np.array([hl.check_answer(f, range(256)).message]),
}
BY_WINDOW = {
    "local_equalize": hl.local_equalize,
    "local_match": lambda f: hl.local_match(f, RAMP),
    "local_statistics": lambda f: np.array(hl.local_statistics(f)),
    "enhance_by_statistics": lambda f: hl.enhance_by_statistics(f, 3, 2, (0, 1), (0, 1)),
    "match_exact": lambda f: hl.match_exact(f, RAMP),
}
EVERY = BY_LEVEL | BY_WINDOW


def counts(values, levels=256):
    return np.bincount(np.ravel(values), minlength=levels).tolist()


def on_white(color, alpha):
    def blend(value, a):
        return half_up(Fraction(int(a) * int(value) + (255 - int(a)) * 255, 255))

    return np.vectorize(blend)(color, alpha).astype(np.uint8)


def kinds_of_picture():
    """Each with the plain array that it shows."""
    palette = np.array([[200, 10, 10], [0, 0, 0], [30, 250, 90], [255, 255, 0]], np.uint8)
    indexed = Image.fromarray(GREY % 4).convert("P")
    indexed.putpalette(palette.tobytes())
    see_through = indexed.copy()
    see_through.info["transparency"] = 1
    white_for_black = np.where(palette.any(axis=1, keepdims=True), palette, 255)
    inks = np.dstack([255 - RGB, 0 * GREY])
    rgba = np.dstack([RGB, GREY])
    return {
        "list": (GREY.tolist(), GREY),
        "int64": (GREY.astype(np.int64), GREY),
        "DataFrame": (pd.DataFrame(GREY), GREY),
        "one channel": (GREY[..., None], GREY),
        "floats": (util.img_as_float(GREY), GREY),
        "float32 colour": (util.img_as_float32(RGB), RGB),
        "floats that stray": (util.img_as_float(GREY) * (1 + 2e-9) - 1e-9, GREY),
        "whole floats": (GREY.astype(float), GREY),
        "RGBA array": (rgba, on_white(RGB, GREY[..., None])),
        "our own": (hl.read_matrix(str(GREY.tolist()), 256), GREY),
        "L": (Image.fromarray(GREY), GREY),
        "F": (Image.fromarray(np.float32(GREY / 255)), GREY),
        "P": (indexed, palette[GREY % 4]),
        "P, transparent": (see_through, white_for_black[GREY % 4]),
        "1": (Image.fromarray(GREY > 99), np.where(GREY > 99, 255, 0)),
        "CMYK": (Image.frombytes("CMYK", (11, 9), inks.tobytes()), RGB),
        "RGBA": (Image.fromarray(rgba), on_white(RGB, GREY[..., None])),
        "LA": (Image.fromarray(rgba[..., 2:]), on_white(RGB[..., 2], GREY)),
        "nothing masked": (np.ma.masked_array(GREY, False), GREY),
    }


KINDS = kinds_of_picture()


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_picture_is_read_as_what_it_shows(kind):
    given, shown = KINDS[kind]
    for name, function in EVERY.items():
        assert np.array_equal(function(given), function(shown)), name


@pytest.mark.parametrize("mode", ["YCbCr", "HSV", "RGBX", "PA", "RGBa", "La", "LAB"])
def test_rarer_modes_are_read_as_their_colours(mode):
    white = Image.new("RGB", (2, 2), "white")
    steps = {"RGBa": ["RGBA"], "La": ["LA"], "PA": ["P"]}.get(mode, [])
    for step in (*steps, mode):
        white = white.convert(step)
    assert hl.Histogram.from_pixels(white).occupied.tolist() in ([255], [254])


def test_a_picture_gives_its_result_and_a_histogram_none():
    m = hl.equalize(GREY)
    assert m.result.tolist() == np.take(by_formula.equalized(counts(GREY)), GREY).tolist()
    assert m.result.dtype == np.uint8
    assert hl.equalize(TEXTBOOK).result is None
    z = by_formula.matched(counts(GREY), counts(literal.grey_picture(RGB)))
    assert hl.match(GREY, RGB).result.tolist() == np.take(z, GREY).tolist()


def test_a_colour_picture_is_mapped_by_its_greys_table_and_says_so():
    m = hl.equalize(RGB)
    s = by_formula.equalized(counts(literal.grey_picture(RGB)))
    assert m.result.tolist() == np.take(s, RGB).tolist()
    assert "equalize_color" in m.notes[0]


def test_a_mapping_is_called_on_a_level_a_row_or_a_picture():
    T = hl.equalize(TEXTBOOK)
    assert (T(2), T(2).shape) == (5, ())
    assert T([0, 1]).tolist() == [1, 3]
    assert T([[0], [1]]).tolist() == T(np.array([[0], [1]])).tolist() == [[1], [3]]


def test_the_type_gives_l_unless_it_is_stated():
    deep = GREY.astype(np.uint16) * 257
    for sixteen_bit in (deep, deep.astype(">u2"), Image.fromarray(deep)):
        assert hl.equalize(sixteen_bit).source.counts.tolist() == counts(deep, 65536)
    assert hl.equalize(Image.fromarray(deep.astype(np.int32))).levels == 65536
    assert hl.equalize(FOUR_BY_FOUR).levels == 256
    assert hl.equalize(FOUR_BY_FOUR, levels=8).lut.tolist() == [3, 4, 5, 5, 5, 5, 5, 7]
    assert hl.Histogram.from_pixels(GREY.astype(np.uint16)).levels == 256
    with pytest.raises(hl.InputError, match="say so with levels="):
        hl.local_equalize(deep)


def test_our_own_picture_knows_its_l():
    small = hl.read_matrix("0 5; 2 1")
    assert hl.equalize(small).levels == hl.Histogram.from_pixels(small).levels == 8
    assert hl.local_equalize(small).max() == 7
    assert hl.local_equalize(small, levels=256).max() == 255
    assert np.asarray(small).tolist() == [[0, 5], [2, 1]]


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_floats_round_half_up_as_written(dtype):
    shares = np.array([[0.1, 0.3, 0.5, 0.7, 0.9, 0.6999]], dtype)
    assert hl.negative(256)(shares).tolist() == [[255 - r for r in (26, 77, 128, 179, 230, 178)]]


def test_floats_of_only_0_and_1_are_black_and_white_in_a_picture_but_levels_as_released():
    f = np.array([[0.0, 1.0, 1.0, 1.0]])
    m = hl.equalize(f)
    assert m.source.occupied.tolist() == [0, 255]
    assert m(f).tolist() == m.result.tolist() == [[64, 255, 255, 255]]
    assert hl.Histogram.from_pixels(f).occupied.tolist() == [0, 1]


@pytest.mark.parametrize("hidden", [0, -9999, np.nan])
def test_masked_pixels_are_not_counted_and_stay_masked(hidden):
    mask = GREY % 3 == 0
    masked = np.ma.masked_array(np.where(mask, hidden, GREY.astype(int)), mask)
    kept = counts(GREY[~mask])
    assert hl.Histogram.from_pixels(masked).counts.tolist() == kept
    assert hl.Histogram.from_pixels(masked.ravel()).counts.tolist() == kept
    s, z = by_formula.equalized(kept), by_formula.matched(kept, range(256))
    for result, lut in (
        (hl.equalize(masked).result, s),
        (hl.equalize_color(masked), s),
        (hl.match(masked, RAMP).result, z),
        (hl.negative(256)(masked), range(255, -1, -1)),
    ):
        assert result.mask.tolist() == mask.tolist()
        assert result.compressed().tolist() == np.take(lut, GREY[~mask]).tolist()
        assert result.dtype == np.uint8


def test_one_masked_channel_leaves_its_pixel_out():
    mask = np.zeros(RGB.shape, bool)
    mask[:4, :, 1] = True
    result = hl.equalize_color(np.ma.masked_array(RGB, mask), "rgb")
    assert result.mask.tolist() == mask.tolist()
    red = np.take(by_formula.equalized(counts(RGB[4:, :, 0])), RGB[..., 0])
    assert result[..., 0].tolist() == red.tolist()


@pytest.mark.parametrize("name", BY_WINDOW)
def test_a_method_that_cannot_honour_a_mask_refuses(name):
    with pytest.raises(hl.InputError, match="cannot leave masked pixels out"):
        BY_WINDOW[name](np.ma.masked_less(GREY, 9))


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: hl.equalize(np.ma.masked_all((2, 2))), "Every pixel is masked"),
        (lambda: hl.equalize(np.ma.masked_less(GREY, 9).ravel()), "cannot be masked"),
        (lambda: hl.equalize(np.zeros(70_000, np.uint8)), "from_pixels"),
        (lambda: hl.equalize(GREY * 0.7), "either all whole, or all from 0 to 1"),
        (lambda: hl.equalize(TEXTBOOK, levels=256), "histogram has 8 levels"),
        (lambda: hl.match(FOUR_BY_FOUR, TEXTBOOK), "levels="),
        (lambda: hl.equalize(Image.new("L", (0, 0))), "no pixels"),
        (lambda: hl.local_equalize("photo.png"), "read_image"),
        (lambda: hl.Histogram.from_pixels("photo.png"), "read_image"),
        (lambda: hl.equalize("photo.png"), "read_image"),
    ],
)
def test_what_is_refused(call, said):
    with pytest.raises(hl.InputError, match=said):
        call()


@pytest.mark.parametrize(
    "form", [np.uint8, np.uint16, np.int64, np.ndarray.tolist, util.img_as_float]
)
@pytest.mark.parametrize("function", [hl.equalize, lambda f: hl.match([1] * 10_000, f)])
def test_flattened_pixels_are_still_counts_but_with_a_warning(form, function):
    with pytest.warns(UserWarning, match="from_pixels") as heard:
        assert function(form(picture((100, 100), 256).ravel())).levels == 10_000
    assert [each.filename for each in heard] == [__file__]


def test_histogram_itself_doubts_only_a_pictures_type():
    flat = picture((100, 100), 256).ravel()
    with pytest.warns(UserWarning, match="from_pixels"):
        hl.Histogram(flat)
    with warnings.catch_warnings(action="error"):
        assert hl.Histogram(flat.tolist()).levels == 10_000


def test_real_counts_bring_no_warning():
    deep = picture((50, 50), 4096)
    with warnings.catch_warnings(action="error"):
        assert hl.equalize(cv2.calcHist([GREY], [0], None, [256], [0, 256])).levels == 256
        assert hl.equalize(counts(deep, 4096)).levels == 4096
        assert hl.equalize(np.full(1000, 0.001)).output.levels == 1000
        assert hl.equalize(picture((9, 9), 1000), levels=1000).output.levels == 1000
        assert hl.equalize_color(picture((9, 9, 3), 1000), levels=1000).max() == 999
        assert hl.read_histogram("1 " * 1000).levels == 1000


def test_16_bits_do_not_overflow_where_the_default_integer_has_32(monkeypatch):
    f = picture((200, 200), 65536)
    ramp = hl.Histogram(np.arange(65536))

    def results():
        return [
            hl.equalize(f, output_levels=65535).lut,
            hl.equalize(f).source.binned(65535).counts,
            hl.local_equalize(f, 199, 65536),
            hl.enhance_by_statistics(f, 199, 2, (0, 1), (0, 1), 65536),
            hl.match_exact(f, ramp),
            hl.power(65536, 2).lut,
        ]

    def narrow(make):
        def made(*arguments, **options):
            array = make(*arguments, **options)
            stated = "dtype" in options or any(isinstance(each, type) for each in arguments)
            return array.astype(np.int32) if array.dtype == np.int64 and not stated else array

        return made

    wide = results()
    for name in ("arange", "full"):
        monkeypatch.setattr(np, name, narrow(getattr(np, name)))
    assert all(map(np.array_equal, results(), wide))


@pytest.mark.parametrize("pixels", [GREY, RGB])
@pytest.mark.parametrize("form", [np.asarray, np.ndarray.tolist, lambda mask: mask * np.uint8(255)])
def test_a_mask_chooses_the_pixels_to_count(pixels, form):
    chosen, grey = (
        GREY % 2 == 0,
        np.uint8(pixels if pixels.ndim == 2 else literal.grey_picture(RGB)),
    )
    theirs = cv2.calcHist([grey], [0], np.uint8(chosen), [256], [0, 256]).ravel().tolist()
    assert hl.Histogram.from_pixels(pixels, mask=form(chosen)).counts.tolist() == theirs


@pytest.mark.parametrize(
    ("mask", "said"), [(GREY[1:] > 0, "9 × 11 pixels"), (GREY < 0, "chooses no pixel")]
)
def test_a_bad_mask(mask, said):
    with pytest.raises(hl.InputError, match=said):
        hl.Histogram.from_pixels(GREY, mask=mask)


def test_nan_is_left_out_with_a_note():
    is_nan = GREY % 5 == 0
    floats, kept = np.where(is_nan, np.nan, GREY / 255), counts(GREY[~is_nan])
    ours = Picture(np.where(is_nan, 0, GREY), 256, missing=is_nan)
    for given in (floats, ours):
        assert hl.Histogram.from_pixels(given).counts.tolist() == kept
        assert hl.equalize(given).result.mask.tolist() == is_nan.tolist()
        with pytest.raises(hl.InputError, match="nor NaN"):
            hl.local_equalize(given)
    for result in (hl.Histogram.from_pixels(floats), hl.equalize(floats)):
        assert f"{is_nan.sum()} pixels are NaN, and were left out." in result.notes


def test_a_masked_alpha_masks_its_pixel():
    rgba = np.ma.masked_array(np.full((1, 2, 4), 255), [[[0, 0, 0, 1], [0, 0, 0, 0]]])
    assert hl.Histogram.from_pixels(rgba).total == 1
