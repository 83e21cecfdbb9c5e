"""Luminance, stretch, Otsu, CLAHE and matching in colour, as real libraries do them."""

import cv2
import numpy as np
import pytest
from PIL import Image
from skimage import color, exposure, filters

import histlab as hl
from histlab.checking.pictures.programs.adapthist import adapthist
from histlab.io.samples import sample
from tests.checking import programs
from tests.checking.programs import CLAHES, LUMINANCE_PROGRAMS, STRETCHES, THRESHOLDS, by_hand
from tests.exercises.by_hand import equalized, half_up, matched
from tests.support import TEXTBOOK, TEXTBOOK_TARGET

COLOR = sample("astronaut").pixels[60:124, 150:222] // 4 * 3 + 9
GREY = sample("camera").pixels[100:196, 200:312] // 2 + 30
REFERENCE = sample("coffee").pixels[90:150, 200:260]


@pytest.fixture(scope="module")
def photo(tmp_path_factory):
    path = tmp_path_factory.mktemp("photo") / "photo.png"
    Image.fromarray(COLOR).save(path)
    return path


@pytest.mark.parametrize(("k", "name"), list(enumerate(LUMINANCE_PROGRAMS)))
def test_luminance_is_accepted(photo, k, name):
    result = (programs.rounded, programs.in_bytes)[k % 2](LUMINANCE_PROGRAMS[name](photo))
    verdict = hl.check_picture(photo, result, "luminance")
    assert verdict.accepted, verdict.message


@pytest.mark.slow
def test_luminance_is_not_v_and_not_one_level_out(photo):
    verdict = hl.check_picture(photo, programs.by_opencv_hsv(photo), "luminance")
    assert verdict.mistakes == ("equalizing V alone instead of the luminance alone",)
    brighter = programs.by_opencv_lightness(photo, "YCrCb", lambda y: by_hand(y).clip(0, 254) + 1)
    assert not hl.check_picture(photo, brighter, "luminance").accepted


@pytest.mark.parametrize(
    ("task", "program", "is_correct"),
    [
        *(("stretch", STRETCHES[it], True) for it in ("normalize", "by hand")),
        *(
            ("stretch", STRETCHES[it], False)
            for it in STRETCHES
            if it not in ("normalize", "by hand")
        ),
        *(("otsu", program, name != "inverted") for name, program in THRESHOLDS.items()),
        ("otsu", lambda f: f > filters.threshold_otsu(f), True),
        ("clahe", CLAHES["2"], True),
        ("clahe", CLAHES["default"], False),
        ("clahe", CLAHES["3, 4 × 4"], False),
        ("equalize", programs.by_histeq, False),
    ],
)
def test_grey_tasks_are_accepted(task, program, is_correct):
    verdict = hl.check_picture(GREY, program(GREY), task)
    assert (verdict.accepted, verdict.correct) == (True, is_correct), verdict.message


def test_the_options_that_were_found_give_the_answer():
    result = programs.by_histeq(GREY)
    options = hl.check_picture(GREY, result).conventions[0]
    assert np.array_equal(hl.equalize(GREY, **options).result, result)
    verdict = hl.check_picture(GREY, CLAHES["3, 4 × 4"](GREY), "clahe")
    assert verdict.conventions == [{"tiles": 4, "clip": 3}]


def test_the_rule_matlab_is_histeq_where_black_and_white_are_common():
    grey = cv2.convertScaleAbs(GREY.clip(50) - 50, alpha=3)
    assert np.array_equal(hl.equalize(grey, "matlab", None, 64).result, programs.by_histeq(grey))
    assert hl.check_picture(grey, programs.by_histeq(grey)).conventions == [
        {"rule": "matlab", "output_levels": 64}
    ]


@pytest.mark.parametrize(
    ("task", "program", "said"),
    [
        ("stretch", by_hand, "equalizing instead of stretching"),
        ("stretch", lambda f: (f - f.min()) * 255 // np.ptp(f), "8-bit overflow"),
        ("otsu", lambda f: np.uint8(f > 127) * 255, "middle level"),
        ("clahe", by_hand, "whole picture's histogram"),
        pytest.param("clahe", lambda f: 255 - CLAHES["2"](f), "No common", marks=pytest.mark.slow),
    ],
)
def test_grey_tasks_name_their_mistakes(task, program, said):
    verdict = hl.check_picture(GREY, program(GREY), task)
    assert (verdict.accepted, verdict.sure) == (False, True)
    assert said in verdict.message


@pytest.mark.parametrize("clip", [0.01, 0.03, 0.3])
@pytest.mark.parametrize("grey", [GREY[:91, :101], GREY[:7, :30], sample("cell").pixels])
def test_our_adapthist_is_scikit_images(grey, clip):
    assert np.array_equal(adapthist(grey, clip), exposure.equalize_adapthist(grey, clip_limit=clip))


def test_scikit_images_clahe_is_accepted():
    result = exposure.equalize_adapthist(color.rgb2gray(COLOR), clip_limit=0.03)
    assert "equalize_adapthist" in hl.check_picture(COLOR, result, "clahe").message


@pytest.mark.slow
def test_clahe_with_unusual_tiles_is_not_called_wrong():
    verdict = hl.check_picture(GREY, cv2.createCLAHE(6, (7, 9)).apply(GREY), "clahe")
    assert (verdict.accepted, verdict.sure) == (False, False)


def test_stretch_and_clahe_in_colour(photo):
    for result in (
        programs.by_channel(COLOR, STRETCHES["normalize"]),
        STRETCHES["normalize"](COLOR),
    ):
        assert hl.check_picture(photo, result, "stretch").accepted
    assert hl.check_picture(
        photo, programs.by_opencv_lightness(photo, "Lab", CLAHES["2"]), "clahe"
    ).correct


@pytest.mark.parametrize("scale", [1, 1 / 255])
def test_each_channel_may_be_matched_to_a_colour_reference(scale):
    result = exposure.match_histograms(COLOR * scale, REFERENCE * scale, channel_axis=-1)
    assert hl.check_picture(COLOR, programs.in_bytes(result), "match", REFERENCE).accepted


def test_a_colour_result_is_not_matched_to_the_wrong_channels():
    result = exposure.match_histograms(COLOR, REFERENCE[..., ::-1], channel_axis=-1)
    assert not hl.check_picture(COLOR, result, "match", REFERENCE).accepted


def test_the_y_of_opencvs_ycrcb_is_a_fair_grey():
    rgb = sample("astronaut").pixels[:256, :256]
    y = cv2.cvtColor(rgb, cv2.COLOR_RGB2YCrCb)[..., 0]
    assert hl.check_picture(rgb, by_hand(y)).correct


def test_l_taken_as_the_number_of_levels_in_use():
    counts = [0, 3, 0, 5, 0, 0, 2, 4, 0, 1, 0, 0, 4, 0, 0, 1]
    table = [half_up(6 * running / 20) for running in np.cumsum(counts).tolist()]
    assert "taking L as the number of levels in use" in hl.check_answer(counts, table).mistakes


def test_t_applied_twice_in_matching():
    z = matched(TEXTBOOK, [0, 0, 0, 15, 20, 30, 20, 15])
    verdict = hl.check_answer(TEXTBOOK, [z[s] for s in equalized(TEXTBOOK)], TEXTBOOK_TARGET)
    assert "applying T twice" in verdict.message
