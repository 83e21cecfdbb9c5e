"""Where a lossy file is involved, an answer is judged by how near it is to a fair result."""

import base64
import io
import json

import cv2
import matplotlib.image
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image, TiffImagePlugin

import histlab as hl
from benchmarks.judging import trial
from histlab.io.samples import sample
from tests.checking.programs import by_channel, by_hand
from tests.support import SHARED, needs_shared

COLOR = sample("astronaut").pixels[60:156, 150:262] // 4 * 3
GREY = sample("camera").pixels[100:196, 200:312] // 4 * 3


def file_of(pixels, kind="PNG", **options):
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, kind, **options)
    return file.getvalue()


def decoded(file):
    return np.asarray(Image.open(io.BytesIO(file)))


def with_other_upsampling(jpeg):
    """The JPEG's pixels, with its half-size colour enlarged by Lanczos' filter."""
    full, half = Image.open(io.BytesIO(jpeg)), Image.open(io.BytesIO(jpeg))
    full.draft("YCbCr", full.size)
    half.draft("YCbCr", (full.width // 2, full.height // 2))
    chroma = half.resize(full.size, Image.Resampling.LANCZOS).split()[1:]
    return np.asarray(Image.merge("YCbCr", [full.split()[0], *chroma]).convert("RGB"))


def in_hsv(rgb):
    hsv = cv2.cvtColor(rgb, cv2.COLOR_RGB2HSV)
    hsv[..., 2] = cv2.equalizeHist(hsv[..., 2].copy())
    return cv2.cvtColor(hsv, cv2.COLOR_HSV2RGB)


PROGRAMS = {
    "equalize": lambda rgb: cv2.equalizeHist(cv2.cvtColor(rgb, cv2.COLOR_RGB2GRAY)),
    "rgb": lambda rgb: by_channel(rgb, by_hand),
    "hsv": in_hsv,
}


def patched(pixels):
    result = pixels.copy()
    result[40:46, 50:56] ^= 128
    return result


@needs_shared
@pytest.mark.parametrize("task", PROGRAMS)
def test_the_pixels_of_libjpeg_9_are_a_fair_input(task):
    case = json.loads((SHARED / "cases" / "other-decoder.json").read_text())
    jpeg, data = (base64.b64decode(case[name]) for name in ("jpeg", "pixels"))
    rgb = np.frombuffer(data, np.uint8).reshape(16, 16, 3)
    verdict = hl.check_picture(jpeg, file_of(PROGRAMS[task](rgb)), task)
    assert (verdict.accepted, verdict.sure) == (True, True), verdict.message
    assert not hl.check_picture(jpeg, file_of(PROGRAMS[task](rgb) // 8 * 7), task).accepted


@pytest.mark.parametrize("task", ["rgb", "hsv"])
@pytest.mark.slow
def test_another_decoder_excuses_a_difference_only_if_the_input_is_lossy(task):
    jpeg = file_of(COLOR, "JPEG", quality=90)
    result = PROGRAMS[task](with_other_upsampling(jpeg))
    verdict = hl.check_picture(jpeg, file_of(result), task)
    assert verdict.accepted
    assert "closeness" in verdict.message
    exact = hl.check_picture(file_of(decoded(jpeg)), file_of(result), task)
    assert (exact.accepted, exact.sure) == (False, True)
    assert not hl.check_picture(jpeg, file_of(patched(result)), task).accepted


def test_a_jpeg_input_does_not_excuse_a_table_that_is_wrong_at_one_level():
    jpeg = file_of(GREY, "JPEG")
    grey = decoded(jpeg)
    level = int(np.median(grey))
    verdict = hl.check_picture(jpeg, file_of(by_hand(grey) + np.uint8(grey == level) * 2))
    assert (verdict.accepted, verdict.sure, verdict.first_wrong_level) == (False, True, level)


@pytest.mark.parametrize("quality", [60, 90])
def test_a_grey_result_as_lossy_webp(quality):
    verdict = hl.check_picture(GREY, file_of(by_hand(GREY), "WEBP", quality=quality))
    assert verdict.accepted
    assert "lossy file" in verdict.message


def test_lossless_webp_stays_exact():
    result = by_hand(GREY)
    assert hl.check_picture(GREY, file_of(result, "WEBP", lossless=True)).correct
    result[5, 5] ^= 1
    verdict = hl.check_picture(GREY, file_of(result, "WEBP", lossless=True))
    assert (verdict.accepted, verdict.sure) == (False, True)


def test_a_patch_that_is_far_out_is_not_averaged_away():
    verdict = hl.check_picture(GREY, file_of(patched(by_hand(GREY)), "JPEG", quality=90))
    assert (verdict.accepted, verdict.sure) == (False, True)
    assert "only in rows 41 to 46 and columns 51 to 56" in verdict.message


def test_a_near_miss_is_unsure_until_it_is_saved_without_loss():
    result = by_hand(GREY).clip(0, 254) + 1
    verdict = hl.check_picture(GREY, file_of(result, "WEBP", quality=80))
    assert (verdict.accepted, verdict.correct, verdict.sure) == (False, False, False)
    assert "save your result as PNG" in verdict.message
    assert "Not confirmed" in verdict._repr_html_().replace(verdict.message, "")
    settled = hl.check_picture(GREY, file_of(result))
    assert (settled.accepted, settled.sure) == (False, True)


def test_a_mistake_is_named_through_the_loss():
    verdict = hl.check_picture(GREY, file_of(GREY, "WEBP"))
    assert verdict.mistakes == ("leaving the picture as it was",)
    assert "very nearly" in verdict.message


@pytest.mark.parametrize(
    ("where", "said"),
    [
        (np.s_[[0, -1]], "Only the border differs, 1 pixel deep"),
        (np.s_[::3, ::2, 1], "Only the G channel differs"),
        (np.s_[::3, ::2], "all over the picture"),
    ],
)
def test_it_says_where_a_picture_differs(where, said):
    rgb = COLOR[:24, :24]
    result = by_channel(rgb, by_hand)
    result[where] ^= 16
    assert said in hl.check_picture(rgb, result, "rgb").message


def test_it_puts_their_table_beside_the_right_one():
    grey = np.tile(np.arange(10, 20, dtype=np.uint8), (10, 1))
    message = hl.check_picture(grey, grey * 3).message
    # 255 × 0.1, 0.5 and 0.9
    assert "10 → 30, 14 → 42, 18 → 54. The right T maps 10 → 26, 14 → 128, 18 → 230" in message


@pytest.mark.parametrize("source", [COLOR, np.resize(COLOR, (120, 160, 3))])
def test_a_figure_is_called_one(source, tmp_path):
    figure = Figure((1.6, 1.2), 100)
    figure.add_subplot(xticks=[], yticks=[]).imshow(GREY)
    figure.savefig(tmp_path / "figure.png")
    with pytest.raises(hl.InputError, match="looks like a figure") as refusal:
        hl.check_picture(source, tmp_path / "figure.png")
    assert "colour task" not in str(refusal.value)


def test_a_deep_picture_is_not_taken_for_a_figure():
    rgb = COLOR[:8, :8].astype(np.uint16) * 200 + 300
    rgb[0, 0] = 0
    result = rgb.copy()
    result[0, 0] = 300
    assert not hl.check_picture(rgb, result, "stretch").accepted


def test_a_picture_in_matplotlibs_colours_is_told_of_cmap(tmp_path):
    matplotlib.image.imsave(tmp_path / "a.png", GREY)
    with pytest.raises(hl.InputError, match="in colour: save it in grey"):
        hl.check_picture(COLOR, tmp_path / "a.png", "stretch")


def test_opencv_says_nothing_of_a_tiffs_unknown_tags(capfd):
    tags = TiffImagePlugin.ImageFileDirectory_v2()
    tags[65000] = "a microscope's notes"
    tiff = file_of(COLOR, "TIFF", tiffinfo=tags)
    result = cv2.equalizeHist(cv2.imdecode(np.frombuffer(tiff, np.uint8), 0))
    assert "65000" in capfd.readouterr().err
    hl.check_picture(tiff, 255 - result)
    assert capfd.readouterr() == ("", "")


@pytest.mark.slow
@pytest.mark.parametrize("number", range(30))
def test_random_programs_are_never_misjudged(number, tmp_path):
    kind, _, verdict, said = trial(f"test.{number}", tmp_path, None)
    assert verdict != ("wrong" if kind == "fair" else "accepted"), said
