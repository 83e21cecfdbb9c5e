import io
import struct
import tracemalloc
import zlib

import numpy as np
import openpyxl
import pillow_heif
import pytest

from histlab.io import limits
from histlab.io.histograms import read_histogram
from histlab.io.images import read_image
from histlab.io.matrices import read_matrix
from histlab.maths.errors import InputError
from tests.io.test_images import RGB, saved
from tests.io.test_text import edited, workbook

MB = 2**20


def test_the_defaults():
    assert limits.picture_bytes() == 100 * MB
    assert limits.picture_pixels() == 128_000_000
    assert limits.text_bytes() == MB


@pytest.mark.parametrize("setting", ["lots", "0", "-1", "inf", "nan"])
def test_a_bad_setting_names_its_variable(setting, monkeypatch):
    monkeypatch.setenv("HISTLAB_MAX_TEXT_MB", setting)
    with pytest.raises(InputError, match="HISTLAB_MAX_TEXT_MB must be a positive number"):
        read_matrix("1 2")


def heic(pixels):
    pillow_heif.encode("RGB", pixels.shape[1::-1], pixels.tobytes(), file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "kind", ["PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP", "AVIF", "HEIC", "PPM"]
)
def test_every_format_obeys_the_pixel_limit(kind, monkeypatch):
    data = heic(RGB) if kind == "HEIC" else saved(RGB, kind)
    monkeypatch.setenv("HISTLAB_MAX_MEGAPIXELS", "0.000960")
    assert read_image(data).pixels.shape == (24, 40, 3)
    monkeypatch.setenv("HISTLAB_MAX_MEGAPIXELS", "0.000959")
    with pytest.raises(InputError, match="40 × 24 pixels, more than the limit"):
        read_image(data)


def claiming_to_be_huge(kind):
    data = bytearray(saved(RGB, kind))
    if kind == "PNG":
        data[16:24] = struct.pack(">II", 16_000, 16_000)
        data[29:33] = zlib.crc32(data[12:29]).to_bytes(4)
    elif kind == "JPEG":
        struct.pack_into(">HH", data, data.index(b"\xff\xc0") + 5, 16_000, 16_000)
    elif kind == "AVIF":
        struct.pack_into(">II", data, data.index(b"ispe") + 8, 16_000, 16_000)
    else:
        layout, at = {"GIF": ("<HH", 6), "BMP": ("<II", 18), "WEBP": ("<HH", 26)}[kind]
        struct.pack_into(layout, data, at, 16_000, 16_000)
    return bytes(data)


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "GIF", "BMP", "WEBP", "AVIF"])
def test_a_huge_picture_is_refused_from_its_header(kind):
    with pytest.raises(InputError, match=r"16,000 × 16,000 pixels.*128 megapixels"):
        read_image(claiming_to_be_huge(kind))


def test_a_huge_file_is_refused_unread(tmp_path):
    with (path := tmp_path / "huge.png").open("wb") as file:
        file.truncate(100 * MB + 1)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="limit of 100 MB"):
            read_image(path)
        assert tracemalloc.get_traced_memory()[1] < MB
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "text",
    ["1" + " " * MB, "1" + "\u2003" * (MB // 2), b"1" + b" " * MB],
    ids=["typed", "counted in bytes", "file"],
)
def test_too_much_text(text):
    with pytest.raises(InputError, match="limit of 1 MB"):
        read_matrix(text)


def test_a_matrix_near_the_text_limit():
    pixels = np.random.default_rng(0).integers(0, 256, (512, 512))
    text = "\n".join(",".join(map(str, row)) for row in pixels.tolist())
    assert np.array_equal(read_matrix(text).pixels, pixels)


def test_the_longest_histogram():
    assert read_histogram("1 " * 65_536).total == 65_536
    with pytest.raises(InputError, match="at most 65,536 levels"):
        read_histogram("1 " * 65_537)


@pytest.mark.parametrize("item", ["1 ", "1,", "1, ", "1;", "1\t", "1\n", "0,5 ", "[1] ", "1: 1, "])
def test_a_far_longer_histogram_is_refused_before_it_is_read(item):
    with pytest.raises(InputError, match="at most 65,536 levels, and this has about"):
        read_histogram(item * (MB // len(item)))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 " + "9" * 41, "limit of 40 digits"),
        ("1 0." + "0" * 100_000 + "1", "limit of 40 digits"),
        ("1 1e999999999", "exponent past the limit of 324"),
        ("1 1e-325", "exponent past the limit of 324"),
        ("1 1e" + "9" * 5000, "limit of 40 digits"),
        (" ".join(f"1/{n}" for n in range(2, 5000)), "common denominator"),
    ],
    ids=range(6),
)
def test_numbers_too_long_to_work_with(text, message):
    with pytest.raises(InputError, match=message):
        read_histogram(text)


def test_the_digit_limit_can_be_raised(monkeypatch):
    monkeypatch.setenv("HISTLAB_MAX_DIGITS", "50")
    assert read_histogram("1 " + "9" * 50).total == 10**50


def test_a_workbook_that_unpacks_too_far():
    data = edited(workbook([[1, 2]]), b"<sheetData>", b"<sheetData>" + b" " * 16 * MB)
    with pytest.raises(InputError, match="Unpacked, the workbook is larger than the limit of 16"):
        read_matrix(data)


def test_a_small_workbook_with_far_off_cells():
    book = openpyxl.Workbook()
    for row in range(1, 100):
        book.active.cell(row, 16_384, 1)
    book.save(file := io.BytesIO())
    with pytest.raises(InputError, match="limit of 1 MB"):
        read_matrix(file.getvalue())
