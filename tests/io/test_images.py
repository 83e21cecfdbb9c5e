import io
import json
import struct

import cv2
import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image, ImageOps

from histlab import negative
from histlab.io.images import read_image
from histlab.maths.errors import InputError
from tests.support import SHARED, needs_shared

IMAGES = SHARED / "images"
EXPECTED = json.loads((IMAGES / "expected.json").read_text()) if IMAGES.is_dir() else []
RGB = np.random.default_rng(0).integers(0, 256, (24, 40, 3), np.uint8)
DEEP = np.random.default_rng(0).integers(0, 65_536, (24, 40, 3), np.uint16)


def saved(image, kind, **options):
    image = image if isinstance(image, Image.Image) else Image.fromarray(image)
    image.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def tiff(pixels, **options):
    tifffile.imwrite(file := io.BytesIO(), pixels, **options)
    return file.getvalue()


@needs_shared
def test_all_the_public_files_are_listed():
    assert len(EXPECTED) == 210


@needs_shared
@pytest.mark.parametrize("expected", EXPECTED, ids=lambda entry: entry["path"])
def test_public_file(expected):
    picture = read_image(IMAGES / expected["path"])
    pixels, levels = picture.pixels, picture.levels
    assert pixels.shape[:2] == (expected["height"], expected["width"])
    assert pixels.shape[2:] in ((), (3,))
    assert pixels.max() < levels == expected.get("levels", levels) >= expected["min_levels"]
    assert ("first is used" in " ".join(picture.notes)) == (expected["frames"] > 1)
    parts = len(expected["thirds"])  # Fewer than 3 for the tiniest files
    thirds = [
        [block.mean() / (levels - 1) for block in np.array_split(band, parts, axis=1)]
        for band in np.array_split(pixels, parts)
    ]
    np.testing.assert_allclose(thirds, expected["thirds"], atol=0.02)


@needs_shared
@pytest.mark.parametrize(
    "path", [entry["path"] for entry in EXPECTED if entry["path"].startswith("formats/")]
)
def test_a_public_file_cut_short_is_refused_or_still_whole(path):
    data = (IMAGES / path).read_bytes()
    whole = read_image(data).pixels
    for share in (0.01, 0.3, 0.6, 0.9):
        try:
            pixels = read_image(data[: int(len(data) * share)]).pixels
        except InputError:
            continue
        assert np.array_equal(pixels, whole), "only later frames or metadata may be lost"


def bmp_with_alpha(alpha, header=124):
    """Return RGB as a 32-bit BMP whose header says that it has alpha."""
    rows, columns, _ = RGB.shape
    masks = 0xFF0000, 0xFF00, 0xFF, 0xFF000000
    info = struct.pack("<IiiHHI20x4I", header, columns, rows, 1, 32, 3, *masks).ljust(header, b"\0")
    pixels = np.dstack([RGB[::-1, :, ::-1], np.broadcast_to(np.uint8(alpha), (rows, columns))])
    start = 14 + header
    return struct.pack("<2sI4xI", b"BM", start + pixels.size, start) + info + pixels.tobytes()


@pytest.mark.parametrize("header", [56, 108, 124])
def test_a_bmp_whose_alpha_is_all_0_shows_its_colours(header):
    data = bmp_with_alpha(0, header)
    assert np.array_equal(read_image(data).pixels, RGB)
    assert np.array_equal(negative(256)(Image.open(io.BytesIO(data))), 255 - RGB)


def test_real_transparency_is_still_flattened():
    pixels = read_image(bmp_with_alpha([255] + [0] * 39)).pixels
    assert np.array_equal(pixels[:, 0], RGB[:, 0])
    assert pixels[:, 1:].min() == 255
    assert read_image(saved(np.dstack([RGB, RGB[..., 0] * 0]), "PNG")).pixels.min() == 255


@pytest.mark.parametrize("first", [b"CR\x01\x01", b"CR\x02\0"])
def test_a_tiff_whose_first_pixels_spell_canons_mark_is_read(first):
    pixels = np.frombuffer(first * 4, np.uint8).reshape(4, 4)
    data = cv2.imencode(".tif", pixels, [cv2.IMWRITE_TIFF_COMPRESSION, 1])[1].tobytes()
    assert data[8:12] == first
    assert np.array_equal(read_image(data).pixels, pixels)


def test_a_canon_raw_file_is_refused():
    tags = {256: 1, 257: 1, 258: 8, 262: 1, 273: 94, 279: 1}
    fields = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items())
    preview = b"II*\0\x10\0\0\0%b\0\0\0\0\x06\0" + fields + b"\0\0\0\0\x07"
    assert read_image(preview.replace(b"%b", b"CRop")).pixels.tolist() == [[7]]
    with pytest.raises(InputError, match="camera's raw file"):
        read_image(preview.replace(b"%b", b"CR\x02\0"))


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP", "AVIF", "PPM"])
def test_half_a_file_is_refused(kind):
    data = saved(RGB, kind)
    with pytest.raises(InputError, match="cut short"):
        read_image(data[: len(data) * 2 // 3])


@pytest.mark.parametrize("kind", ["PNG", "BMP", "TIFF", "WEBP", "PPM"])
def test_lossless_formats_are_exact_whatever_the_name(kind, tmp_path):
    (path := tmp_path / "wrong.jpg").write_bytes(saved(RGB, kind, lossless=True))
    picture = read_image(path)
    assert np.array_equal(picture.pixels, RGB)
    assert (picture.levels, picture.notes) == (256, ())


@pytest.mark.parametrize("options", [{}, {"progressive": True}, {"keep_rgb": True}])
def test_jpeg_agrees_with_pillow(options):
    data = saved(RGB, "JPEG", **options)
    assert np.array_equal(read_image(data).pixels, Image.open(io.BytesIO(data)))


@pytest.mark.parametrize("encode", [imagecodecs.png_encode, tiff])
@pytest.mark.parametrize("pixels", [DEEP, DEEP[..., 0].copy()], ids=["colour", "grey"])
def test_16_bits_are_kept(encode, pixels):
    picture = read_image(encode(pixels))
    assert np.array_equal(picture.pixels, pixels)
    assert picture.levels == 65_536


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "TIFF", "WEBP"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_orientation_agrees_with_pillow(kind, orientation):
    exif = Image.Exif()
    exif[0x0112] = orientation
    data = saved(RGB, kind, exif=exif, lossless=True)
    picture = read_image(data)
    assert np.array_equal(picture.pixels, ImageOps.exif_transpose(Image.open(io.BytesIO(data))))
    assert bool(picture.notes) == (orientation > 1)


def test_transparency_is_flattened_onto_white():
    rgba = np.array([[[10, 20, 30, 255], [10, 20, 30, 0], [0, 100, 255, 51]]], np.uint8)
    picture = read_image(saved(rgba, "PNG"))
    assert picture.pixels.tolist() == [[[10, 20, 30], [255, 255, 255], [204, 224, 255]]]
    assert "flattened onto white" in picture.notes[0]


def test_equal_channels_are_grey():
    picture = read_image(saved(RGB[..., [0, 0, 0]], "PNG"))
    assert np.array_equal(picture.pixels, RGB[..., 0])
    assert "read as grey" in picture.notes[0]


def test_a_profile_is_noted_and_not_applied():
    picture = read_image(saved(RGB, "PNG", icc_profile=b"any profile"))
    assert np.array_equal(picture.pixels, RGB)
    assert "as stored" in picture.notes[0]


def test_floats_are_spread_over_their_own_range():
    picture = read_image(tiff(np.array([[-1, 0], [4, np.nan]], np.float32)))
    assert picture.pixels.tolist() == [[0, 65_535 // 5], [65_535, 0]]
    assert "from -1 to 4" in picture.notes[0]
    assert picture.missing.tolist() == [[False, False], [False, True]]
    assert picture.notes[1:] == ("1 pixel has no value (NaN), and is left out.",)


def test_infinities_are_values_but_do_not_set_the_range():
    picture = read_image(tiff(np.array([[-np.inf, 0.2], [0.4, np.inf]])))
    assert picture.pixels.tolist() == [[0, 0], [65_535, 65_535]]
    assert picture.missing is None
    assert "Infinite values" in picture.notes[1]


@pytest.mark.parametrize("orientation", range(1, 9))
def test_missing_pixels_turn_with_the_picture_and_hold_0(orientation):
    holes = RGB[..., 1] < 40
    tags = [(0x0112, "H", 1, orientation)]
    values = np.where(holes, np.nan, RGB[..., 0])
    picture = read_image(tiff(values, photometric="miniswhite", extratags=tags))
    turned = Image.open(io.BytesIO(tiff(holes.astype(np.uint8), extratags=tags)))
    assert picture.missing.dtype == bool
    assert np.array_equal(picture.missing, ImageOps.exif_transpose(turned))
    assert not picture.pixels[picture.missing].any()
    assert f"{holes.sum()} pixels have no value" in picture.notes[1]


def test_nan_in_one_channel_keeps_the_whole_pixel_out_of_the_range():
    picture = read_image(tiff(np.array([[[0, 1, 5], [np.nan, 900, -900]]]), photometric="rgb"))
    assert picture.pixels.tolist() == [[[0, 65_535 // 5, 65_535], [0, 0, 0]]]
    assert picture.missing.tolist() == [[False, True]]


@pytest.mark.parametrize(("value", "cause"), [(np.nan, "Every pixel is NaN"), (np.inf, "finite")])
def test_a_picture_without_values_is_refused(value, cause):
    with pytest.raises(InputError, match=cause):
        read_image(tiff(np.full((2, 2), value)))


@pytest.mark.parametrize(
    ("data", "pixels", "levels"),
    [
        (b"P2\n# remark\n2 1\n9\n0 9\n", [[0, 9]], 10),
        (b"P5 2 1 1000\n\x00\x01\x03\xe8", [[1, 1000]], 1001),
        (b"P5 2 1 255\n\n ", [[10, 32]], 256),
        (b"P3 1 1 7 1 2 3", [[[1, 2, 3]]], 8),
        (b"P1 2 1 10", [[0, 1]], 2),
    ],
)
def test_netpbm_keeps_its_own_levels(data, pixels, levels):
    picture = read_image(data)
    assert (picture.pixels.tolist(), picture.levels) == (pixels, levels)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "not a JPEG, PNG"),
        (b"<svg></svg>", "not a JPEG, PNG"),
        (b"BMI of the class, by year", "not a JPEG, PNG"),
        (b"P2 2 1 7 0 8", "8 in row 1, column 2 is past"),
        (b"P2 1 1 7 ", "cut short"),
        ("absent.png", "cannot be opened"),
        (None, "Give a path"),
    ],
)
def test_foreign_files(source, message):
    with pytest.raises(InputError, match=message):
        read_image(source)
