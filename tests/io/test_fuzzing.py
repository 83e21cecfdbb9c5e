"""Seeded damage to good input: the result is a valid one, or an `InputError`."""

import os
import random
from fractions import Fraction

import pytest

from histlab.io.histograms import read_histogram
from histlab.io.images import read_image
from histlab.io.matrices import read_matrix
from histlab.io.png import encode_png
from histlab.io.typed.rows import read_rows
from histlab.maths.errors import InputError
from tests.io.test_dicom import CODECS, GREY, compressed, dicom, sample
from tests.io.test_histograms import COUNTS
from tests.io.test_images import DEEP, RGB, saved, tiff
from tests.io.test_limits import heic
from tests.io.test_matrices import FORMS
from tests.io.test_npy import npy
from tests.io.test_pastes import CUMULATIVE, PASTED
from tests.io.test_text import edited, workbook

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))
PIECES = [
    *"0179 \t\n,;.:=/%-+e|&\\\"'[](){}#_x²٣૩½→\xa0\0\ud800",
    *("Total ", "level ", "count ", "L = ", "r_0", "p ", "1e308", "1e-324", "9" * 40, "9" * 5000),
    *("1,023", "1.023", "...", "NaN", "\\\\", "\t\t", "\n\n", " / ", "Column 1\n", "2024-01-02"),
    *("• ", "- ", "1) ", "3-bit ", "CDF ", "0-63 ", "1/3 = 0,33", " and ", " has ", "(25%)", "₁"),
]


def is_valid_picture(picture):
    pixels = picture.pixels
    return pixels.dtype.kind == "u" and pixels.size and pixels.max() < picture.levels <= 65_536


CHECKS = {
    read_matrix: is_valid_picture,
    read_image: is_valid_picture,
    read_histogram: lambda h: h.c[h.levels - 1] == 1 and h.p.numerators.min() >= 0,
    read_rows: lambda rows: all(isinstance(n, Fraction) for row in rows for n in row),
}


def check(read, source):
    try:
        result = read(source)
    except InputError as error:
        assert 10 < len(str(error).encode()) < 800, source
    else:
        assert CHECKS[read](result), source


def damaged(data, rng, piece):
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(min(len(data), rng.choice([200, 10**6])) + 1)
        new = piece()
        data = data[:at] + new + data[at + rng.choice([0, len(new), len(new), 5, 40]) :]
    return data


@pytest.mark.slow
@pytest.mark.parametrize("read", [read_matrix, read_histogram, read_rows])
def test_text(read):
    rng = random.Random(1)
    seeds = [*FORMS.values(), *COUNTS.values(), *CUMULATIVE]
    seeds += [text for texts in PASTED.values() for text in texts]
    for _ in range(1000 * ROUNDS):
        check(read, damaged(rng.choice(seeds), rng, lambda: rng.choice(PIECES)))
        check(
            read, "".join(rng.choices(PIECES + ["1", "2", "0", " ", "\n"] * 4, k=rng.randrange(14)))
        )


@pytest.mark.slow
def test_text_files_and_workbooks():
    rng = random.Random(2)
    book = workbook([["level", "count"], [0, 5], [1, 7.5]])
    seeds = [book, *("é;n\n0;5\n1;7".encode(code) for code in ("utf-8", "utf-16", "cp1252"))]
    for _ in range(40 * ROUNDS):
        for seed in seeds:
            check(read_histogram, damaged(seed, rng, lambda: rng.randbytes(2)))
        part = rng.choice([b'r="B2"', b't="n"', b"<v>5</v>", b'r="3"', b'sheetId="1"'])
        check(
            read_histogram,
            edited(book, part, damaged(part, rng, lambda: b"%d" % rng.randrange(99))),
        )


PICTURES = {
    **{kind: saved(RGB, kind) for kind in ("JPEG", "GIF", "BMP", "TIFF", "WEBP", "AVIF", "PPM")},
    "HEIC": heic(RGB),
    "PNG": encode_png(RGB // 32, 8),
    "deep TIFF": tiff(DEEP, compression="zlib"),
    "float TIFF": tiff(DEEP[..., 0] / 7),
    ".npy": npy(DEEP[:4, :4] / 7),
    "DICOM": dicom(GREY, RescaleSlope=2, PixelPaddingValue=0),
    "deflated DICOM": sample("image_dfl.dcm"),
    "RLE DICOM": sample("SC_rgb_rle_2frame.dcm"),
    **{f"{codec} DICOM": compressed(GREY, codec) for codec in CODECS},
    "plain PGM": b"P2\n# remark\n3 2\n15\n0 1 2\n13 14 15\n",
}


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("kind", PICTURES)
def test_pictures(kind, monkeypatch):
    monkeypatch.setenv("HISTLAB_MAX_MEGAPIXELS", "1")
    rng = random.Random(3)
    for _ in range(100 * ROUNDS):
        check(read_image, damaged(PICTURES[kind], rng, lambda: rng.randbytes(1)))
