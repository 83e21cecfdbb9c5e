"""`check_picture` on the files that real programs write, from real files."""

from itertools import product

import cv2
import matplotlib.image
import numpy as np
import pytest
from PIL import Image, ImageOps
from skimage import color, exposure
from skimage.filters import rank
from skimage.morphology import disk

import histlab as hl
from histlab.checking.pictures.programs.files import Original
from histlab.checking.pictures.programs.save_steps import by_imsave
from histlab.checking.review import review
from histlab.checking.tasks import Task
from histlab.io.typed.rows import read_rows
from histlab.lesson.conventions import Convention
from histlab.lesson.source import Source
from histlab.maths.pixels import Picture
from tests.checking import programs
from tests.checking.programs import (
    COLOR_PROGRAMS,
    FLOAT_GREYS,
    FLOAT_METHODS,
    GREYS,
    LOCAL_METHODS,
    MATCHINGS,
    METHODS,
    SAVERS,
    WRONG_COLOR_PROGRAMS,
    WRONG_METHODS,
    by_hand,
    rgb_of,
    saved,
)
from tests.exercises.by_hand import equalized, matched
from tests.support import FOUR_BY_FOUR, ROOT, TEXTBOOK_TARGET

pytestmark = pytest.mark.filterwarnings("ignore:This might be a color image")

CROPS = {
    "astronaut": ("astronaut.png", 60, 150),
    "coffee": ("coffee.png", 90, 200),
    "chelsea": ("chelsea.png", 80, 120),
    "hubble": ("hubble_deep_field.jpg", 300, 400),
}
COLOR_FILES = [f"{name}.{kind}" for name in (*CROPS, "nearly") for kind in ("png", "jpg")]
FILES = [*COLOR_FILES, "camera.png"]
COLOR_SAVERS = [name for name in SAVERS if name != "unscaled.png"]
SMALL = np.array(FOUR_BY_FOUR)


def crop(file, top, left):
    return rgb_of(ROOT / "assets" / file)[top : top + 91, left : left + 117]


@pytest.fixture(scope="module")
def photos(tmp_path_factory):
    folder = tmp_path_factory.mktemp("photos")
    pictures = {name: crop(*place) for name, place in CROPS.items()}
    pictures["camera"] = crop("camera.png", 100, 200)[..., 0]
    # Equalizing moves this one's levels by only a few.
    flat = programs.by_channel(pictures["astronaut"], by_hand)
    pictures["nearly"] = np.uint8(255 * (flat / 255) ** 1.03)
    for (name, pixels), kind in product(pictures.items(), ("png", "jpg")):
        Image.fromarray(pixels).save(folder / f"{name}.{kind}", quality=92)
    return folder


def in_turn(count, *choices):
    """So many combinations, in which each list is gone through again and again, out of step."""
    lists = [list(each) for each in choices]
    return [
        tuple(each[(k + place * (k // len(each))) % len(each)] for place, each in enumerate(lists))
        for k in range(count)
    ]


@pytest.mark.parametrize(
    ("grey", "method", "saver", "file"), in_turn(30, GREYS, METHODS, SAVERS, FILES)
)
def test_equalizing_is_accepted(photos, tmp_path, grey, method, saver, file):
    result = METHODS[method](GREYS[grey](photos / file))
    verdict = hl.check_picture(photos / file, saved(tmp_path, saver, result))
    assert verdict.accepted, verdict.message
    assert ("JPEG" in verdict.message) == saver.endswith(".jpg")
    assert verdict.first_wrong_level is None


@pytest.mark.parametrize(
    ("grey", "method", "saver", "file"), in_turn(10, FLOAT_GREYS, FLOAT_METHODS, SAVERS, FILES)
)
def test_equalizing_floats_is_accepted(photos, tmp_path, grey, method, saver, file):
    result = FLOAT_METHODS[method](FLOAT_GREYS[grey](photos / file))
    verdict = hl.check_picture(photos / file, saved(tmp_path, saver, result))
    assert verdict.accepted, verdict.message
    assert "256 bins" in verdict.message


@pytest.mark.parametrize(
    ("grey", "method", "saver", "file"),
    [
        *in_turn(8, GREYS, MATCHINGS, SAVERS, FILES[::-1]),
        ("rgb2gray", "match_histograms", "imsave.png", "hubble.jpg"),
    ],
)
def test_matching_is_accepted(photos, tmp_path, grey, method, saver, file):
    read, reference = (GREYS | FLOAT_GREYS)[grey], photos / "astronaut.jpg"
    answer = saved(tmp_path, saver, MATCHINGS[method](read(photos / file), read(reference)))
    verdict = hl.check_picture(photos / file, answer, "match", reference)
    assert verdict.accepted, verdict.message


@pytest.mark.parametrize(("grey", "saver", "file"), in_turn(12, GREYS, SAVERS, FILES))
def test_exact_equalization_is_accepted(photos, tmp_path, grey, saver, file):
    result = programs.by_sorting(GREYS[grey](photos / file))
    verdict = hl.check_picture(photos / file, saved(tmp_path, saver, result), "exact")
    assert verdict.correct, verdict.message


@pytest.mark.parametrize(
    ("grey", "method", "saver", "file"), in_turn(8, GREYS, LOCAL_METHODS, SAVERS, FILES)
)
def test_local_equalization_is_accepted(photos, tmp_path, grey, method, saver, file):
    result = LOCAL_METHODS[method](GREYS[grey](photos / file))
    verdict = hl.check_picture(photos / file, saved(tmp_path, saver, result), "local")
    assert verdict.accepted, verdict.message


@pytest.mark.parametrize(
    ("program", "saver", "file"), in_turn(14, COLOR_PROGRAMS, COLOR_SAVERS, COLOR_FILES), ids=str
)
def test_colour_is_accepted(photos, tmp_path, program, saver, file):
    answer = saved(tmp_path, saver, COLOR_PROGRAMS[program](photos / file))
    verdict = hl.check_picture(photos / file, answer, program[0])
    assert verdict.accepted, verdict.message


@pytest.mark.parametrize(
    ("task", "method", "grey", "saver", "file"),
    [
        *in_turn(5, ["equalize"], WRONG_METHODS, GREYS, SAVERS, FILES),
        *in_turn(5, ["equalize"], WRONG_METHODS, GREYS, SAVERS, ["nearly.png", "nearly.jpg"]),
        *in_turn(3, ["match", "exact", "local"], WRONG_METHODS, GREYS, SAVERS, FILES),
    ],
)
@pytest.mark.slow
def test_wrong_greys_stay_wrong(photos, tmp_path, task, method, grey, saver, file):
    answer = saved(tmp_path, saver, WRONG_METHODS[method](GREYS[grey](photos / file)))
    target = photos / "camera.png" if task == "match" else None
    verdict = hl.check_picture(photos / file, answer, task, target)
    assert (verdict.accepted, verdict.correct, verdict.conventions) == (False, False, [])
    if method in ("CLAHE", "gamma"):
        assert "cause" not in verdict.message


@pytest.mark.parametrize(
    ("program", "saver", "file"),
    in_turn(13, WRONG_COLOR_PROGRAMS, COLOR_SAVERS, COLOR_FILES[::-1]),
    ids=str,
)
@pytest.mark.slow
def test_wrong_colours_stay_wrong(photos, tmp_path, program, saver, file):
    answer = saved(tmp_path, saver, WRONG_COLOR_PROGRAMS[program](photos / file))
    verdict = hl.check_picture(photos / file, answer, program[0])
    assert not verdict.accepted
    said = {"S for V": "equalizing S", "left in HSV": "back to RGB", "swapped": "R and B swapped"}
    assert said.get(program[1], "") in verdict.message


@pytest.mark.parametrize(
    ("grey", "file", "saver", "said"),
    [
        ("imread", "coffee.png", "Pillow.png", "cv2.imread(path, 0)"),
        ("imread", "coffee.jpg", "imwrite.jpg", "JPEG of quality 95"),
        ("ubyte", "coffee.png", "imsave.png", "rgb2gray, rounded; and it is saved by Matplotlib"),
        ("mean cut", "chelsea.jpg", "Pillow.jpg", "mean of R, G and B, rounded down"),
        ("0.2989 cut", "chelsea.png", "Pillow.png", "0.2989 R + 0.587 G + 0.114 B, rounded down"),
    ],
)
def test_the_pipeline_is_named(photos, tmp_path, grey, file, saver, said):
    answer = saved(tmp_path, saver, by_hand(GREYS[grey](photos / file)))
    verdict = hl.check_picture((photos / file).read_bytes(), answer.read_bytes())
    assert said in verdict.message
    assert verdict.correct
    assert verdict.conventions[0] == {}


def test_a_wide_disk_is_named(photos):
    result = rank.equalize(GREYS["ubyte"](photos / "coffee.png"), disk(9))
    verdict = hl.check_picture(photos / "coffee.png", result, "local", window=19)
    assert verdict.accepted
    assert "the window is a disk" in verdict.message


def test_weights_that_are_added_in_any_order(photos):
    red, green, blue = cv2.split(rgb_of(photos / "hubble.png"))
    grey = np.uint8(blue * 0.11 + red * 0.3 + green * 0.59)
    verdict = hl.check_picture(photos / "hubble.png", by_hand(grey))
    assert verdict.correct
    assert "may go either way" in verdict.message


def test_a_tolerance_is_stated_and_ends_at_one_level(photos):
    result = hl.equalize_color(rgb_of(photos / "coffee.png"))
    row, column = np.argwhere((result[..., 2] > 5) & (result[..., 2] < result[..., 0]))[0]
    result[row, column, 2] -= 1
    verdict = hl.check_picture(photos / "coffee.png", result, "hsv")
    assert verdict.accepted
    assert "Tolerance: V is exact, and the other two channels are within 1" in verdict.message
    result[row, column, 2] -= 3
    assert not hl.check_picture(photos / "coffee.png", result, "hsv").accepted


def test_two_mistakes_that_give_one_picture_are_both_listed(photos, tmp_path):
    grey = GREYS["Pillow"](photos / "chelsea.png") // 2
    answer = saved(tmp_path, "imsave.png", grey)
    message = hl.check_picture(grey, answer).message
    assert "as it was" in message
    assert ("Likely cause" in message) != ("stretching" in message)


def test_a_round_trip_through_hsv_that_changes_nothing_is_not_put_down_to_stretching(photos):
    path = photos / "nearly.png"
    result = programs.by_opencv_hsv(path, WRONG_METHODS["unchanged"])
    assert "leaving the picture as it was" in hl.check_picture(path, result, "hsv").message


def test_a_blank_picture_is_given_no_cause(photos):
    message = hl.check_picture(photos / "coffee.png", np.zeros((91, 117), np.uint8)).message
    assert "Every value in your picture is 0" in message
    assert "cause" not in message


def test_an_array_from_opencv_may_be_what_is_swapped(photos):
    path = photos / "coffee.png"
    result = cv2.equalizeHist(GREYS["cvtColor"](path))
    assert "your program may be right" in hl.check_picture(programs.bgr_of(path), result).message
    result = cv2.equalizeHist(cv2.cvtColor(rgb_of(path), cv2.COLOR_BGR2GRAY))
    message = hl.check_picture(path, result).message
    assert "Likely cause: R and B swapped" in message
    assert "may be right" not in message


@pytest.mark.slow
def test_a_plain_background_does_not_make_a_wrong_jpeg_close(photos, tmp_path):
    grey = np.full((640, 640), 255, np.uint8)
    grey[30:121, 30:147] = GREYS["Pillow"](photos / "camera.png")
    answer = saved(tmp_path, "imwrite.jpg", WRONG_METHODS["gamma"](grey))
    verdict = hl.check_picture(grey, answer)
    assert (verdict.accepted, verdict.sure) == (False, True)


@pytest.mark.slow
def test_a_jpeg_that_cannot_be_made_again_is_judged_by_closeness(photos, tmp_path):
    result = by_hand(GREYS["mean cut"](photos / "coffee.png"))
    Image.fromarray(result).save(tmp_path / "first.jpg", quality=97)
    Image.open(tmp_path / "first.jpg").save(tmp_path / "second.jpg", quality=80)
    verdict = hl.check_picture(photos / "coffee.png", tmp_path / "second.jpg")
    assert verdict.accepted
    assert "closeness" in verdict.message


@pytest.mark.parametrize("orientation", [2, 3, 6, 7])
def test_an_orientation_tag_may_be_applied_or_not(photos, tmp_path, orientation):
    exif, path, answer = Image.Exif(), tmp_path / "phone.jpg", tmp_path / "answer.jpg"
    exif[0x0112] = orientation
    Image.open(photos / "coffee.png").save(path, exif=exif)

    by_opencv = cv2.equalizeHist(cv2.imread(str(path), 0))
    assert hl.check_picture(path, by_opencv).accepted
    by_pillow = ImageOps.equalize(Image.open(path).convert("L"))
    by_pillow.save(answer, exif=b"")
    assert "orientation tag is ignored" in hl.check_picture(path, answer).message
    assert hl.check_picture(Image.open(path), by_pillow).accepted
    by_pillow.save(answer, exif=exif)
    assert hl.check_picture(path, answer).accepted


def test_files_that_opencv_reads_in_its_own_way(photos, tmp_path):
    bgr = programs.bgr_of(photos / "coffee.png")
    faded = np.dstack([bgr, bgr[..., 1]])
    for name, pixels in (("alpha.png", faded), ("deep.png", bgr * np.uint16(250)), ("a.bmp", bgr)):
        cv2.imwrite(str(tmp_path / name), pixels)
        for grey in ("imread", "cvtColor"):
            result = cv2.equalizeHist(GREYS[grey](tmp_path / name))
            assert hl.check_picture(tmp_path / name, result).accepted, (name, grey)


def test_a_deep_tiff_as_pillow_reads_it(photos, tmp_path):
    path = tmp_path / "deep.tif"
    cv2.imwrite(str(path), programs.bgr_of(photos / "coffee.png") * np.uint16(250))
    assert hl.check_picture(path, by_hand(GREYS["Pillow"](path))).correct


def test_pictures_as_a_notebook_has_them(photos):
    rgb = rgb_of(photos / "chelsea.png")
    floats, grey = color.rgb2gray(rgb), GREYS["Pillow"](photos / "chelsea.png")
    reference = GREYS["Pillow"](photos / "camera.png")
    assert hl.check_picture(floats, exposure.equalize_hist(floats)).accepted
    assert hl.check_picture(rgb / 255, exposure.equalize_hist(floats)).accepted
    assert hl.check_picture(Image.fromarray(grey), Image.fromarray(by_hand(grey))).correct
    assert hl.check_picture(grey, by_hand(grey).astype(int).tolist()).correct
    assert hl.check_picture(grey, programs.by_interp(grey)).accepted
    result = exposure.match_histograms(grey, reference)
    assert hl.check_picture(grey, result, "match", reference).accepted
    assert not hl.check_picture(floats, floats).accepted


def test_a_target_in_any_form(tmp_path):
    result = np.array(matched([6, 4, 1, 0, 0, 0, 1, 4], [0, 0, 0, 15, 20, 30, 20, 15]))[SMALL]
    (tmp_path / "target.csv").write_text("0, 0, 0, 15, 20, 30, 20, 15")
    for target in (TEXTBOOK_TARGET, hl.Histogram(TEXTBOOK_TARGET), tmp_path / "target.csv"):
        assert hl.check_picture(SMALL, result, "match", target).correct
    assert hl.check_picture([[0, 0], [0, 1]], [[2, 2], [3, 3]], "exact", [0, 0, 1, 1]).correct


def test_a_matrix_may_have_another_output_range():
    counts = [6, 4, 1, 0, 0, 0, 1, 4]
    to_255 = np.array(equalized(counts + [0] * 248))[SMALL]
    verdict = hl.check_picture(SMALL, to_255, levels=8)
    assert (verdict.accepted, verdict.correct) == (True, False)
    assert verdict.conventions[0] == {"output_range": (0, 255)}
    assert hl.check_picture(SMALL, np.array(equalized(counts))[SMALL]).accepted

    by_windows = [[7, 7, 2, 7], [1, 5, 5, 4], [7, 4, 2, 6], [2, 7, 6, 4]]
    assert "8 levels" in hl.check_picture(SMALL, by_windows, "local").message
    evenly = [[7, 7, 2, 4], [2, 5, 4, 1], [6, 3, 1, 3], [0, 6, 5, 0]]
    assert hl.check_picture(SMALL, evenly, "exact").accepted

    in_eight = np.array(equalized(counts))[SMALL]
    for brightened in (in_eight * 32, in_eight * 36, in_eight * 255 // 7):
        assert hl.check_picture(SMALL, brightened, levels=8).correct

    overflowed = hl.check_picture(SMALL, np.array([3, 5, 6, 6, 6, 6, 6, 8])[SMALL], levels=8)
    assert (overflowed.accepted, overflowed.first_wrong_level) == (False, 1)


@pytest.mark.parametrize(
    ("task", "floor", "rounding"),
    [
        (
            "equalize",
            lambda path: programs.by_calchist(GREYS["imread"](path)),
            lambda path: by_hand(GREYS["imread"](path)),
        ),
        (
            "local",
            lambda path: np.uint8(LOCAL_METHODS["symmetric"](GREYS["Pillow"](path))),
            lambda path: programs.rounded(LOCAL_METHODS["zeros"](GREYS["Pillow"](path))),
        ),
        (
            "hsv",
            lambda path: programs.by_opencv_hsv(path, programs.by_calchist),
            COLOR_PROGRAMS["hsv", "OpenCV by hand"],
        ),
    ],
)
def test_the_courses_convention_is_named_first(photos, tmp_path, task, floor, rounding):
    path = photos / "coffee.jpg"
    source = Source.of("", hl.read_image(path), path.read_bytes())

    def checked(program):
        answer = Original.read(saved(tmp_path, "imwrite.jpg", program(path)), None)
        return review(Task(task, source, course=Convention("floor")), answer)

    assert checked(floor).standing == "right"
    assert checked(floor).message.startswith("Right under your course's convention (truncate)")
    other = checked(rounding)
    assert other.standing == "convention"
    assert other.message.startswith("Not right under your course's convention (truncate). Right")
    assert other.blocks[0].panels[2].title == "Your course's way"


def test_a_typed_matrix_is_judged_as_its_table_is():
    source = Source.of("", Picture(np.uint8([[0, 1], [1, 1]]), 11))
    assert review(Task("equalize", source), read_rows("3 10\n10 10")).standing == "right"
    found = review(Task("equalize", source), read_rows("4 10\n10 10"))
    assert found.message.startswith("First wrong at level 0: you have 4")


def test_progress_rises_to_one(photos):
    shares = []
    hl.check_picture(
        photos / "coffee.png", GREYS["imread"](photos / "coffee.png"), progress=shares.append
    )
    assert len(shares) > 2
    assert shares == sorted(shares)
    assert shares[-1] == 1


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ((SMALL, SMALL, "sharpen"), "task"),
        ((SMALL, SMALL, "match"), "needs a target"),
        ((SMALL, SMALL, "local", [1, 1]), "takes no target"),
        ((SMALL, SMALL, "local", None, 4), "odd"),
        ((SMALL, SMALL, "hsv"), "input is grey"),
        (("missing.png", SMALL), "The source: missing.png cannot be opened"),
        ((SMALL, b"1 2 3"), "The answer: The file is not a JPEG"),
        ((SMALL, None), "The answer"),
        ((SMALL, [1, 2, 3]), "The answer: A picture is H × W"),
        ((SMALL, SMALL * np.nan), "The answer"),
        ((SMALL, -SMALL), "negative"),
        ((SMALL, SMALL[:3]), "3 × 4 pixels"),
        ((SMALL, np.dstack([SMALL, SMALL, SMALL + 1])), 'cmap="gray"'),
        ((b"P2 1 1 7 0", [[0]], "match", [1, 1]), "8 levels but the target has 2"),
        ((SMALL, SMALL, "match", [1, -1]), "The target"),
    ],
)
def test_bad_input_is_refused_with_its_cause(arguments, said):
    with pytest.raises(hl.InputError, match=said):
        hl.check_picture(*arguments)


@pytest.mark.parametrize("low", [0, 1, 37])
def test_our_imsave_is_matplotlibs(tmp_path, low):
    for values in (np.arange(low, 256, dtype=np.uint8), np.linspace(low / 99, 1, 999)):
        matplotlib.image.imsave(tmp_path / "a.png", values[None], cmap="gray")
        theirs = rgb_of(tmp_path / "a.png")[0, :, 0]
        assert np.array_equal(by_imsave(values[0], values[-1], values), theirs)


@pytest.mark.parametrize("levels", [8, 256])
def test_a_local_program_may_subtract_the_cdf_minimum_and_round_halves_to_even(levels):
    f = np.random.default_rng(3).integers(0, levels, (40, 50), np.uint8)
    result = f.copy()
    for y, x in np.ndindex(f.shape):
        window = f[max(y - 1, 0) : y + 2, max(x - 1, 0) : x + 2]
        cdf = np.bincount(window.ravel(), minlength=levels).cumsum() / window.size
        if (first := cdf[window.min()]) < 1:
            result[y, x] = np.round((levels - 1) * (cdf[f[y, x]] - first) / (1 - first))
    verdict = hl.check_picture(f, result, task="local", levels=levels)
    assert (verdict.accepted, verdict.conventions[0]) == (True, {"rule": "cdf_min"})
