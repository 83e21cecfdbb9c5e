"""Each answer here is made as a student's program would make it."""

import io
from fractions import Fraction
from functools import partial

import cv2
import numpy as np
import pytest
from PIL import Image, ImageOps

import histlab as hl
from histlab.checking.review import review
from histlab.checking.tasks import TASK_KINDS, Task
from histlab.io.samples import sample
from histlab.io.typed.rows import read_rows
from histlab.lesson.examples import example
from histlab.lesson.source import Source
from histlab.maths.pixels import Picture
from tests.exercises.by_hand import equalized, half_up, matched
from tests.support import FOUR_BY_FOUR, TEXTBOOK, TEXTBOOK_TARGET

# Larger than the checker's probe of 80 × 80 pixels, and not a whole number of JPEG blocks.
GREY = sample("camera").pixels[100:201, 150:249]
COLOR = sample("coffee").pixels[60:161, 200:299] // 2
SMALL = np.array(FOUR_BY_FOUR, np.uint8)


def verdict(task, pixels, answer, levels=256, **options):
    given = read_rows(answer) if isinstance(answer, str) else Picture(np.array(answer), 256)
    found = review(Task(task, Source.of("", Picture(pixels, levels)), **options), given)
    return f"{found.standing} | {found.message}"


def counts(pixels):
    return np.bincount(pixels.ravel(), minlength=256).tolist()


def equalize(pixels):
    return np.array(equalized(counts(pixels)), np.uint8)[pixels]


def scaled_cdf(pixels, factor):
    return (factor * np.cumsum(counts(pixels)) // pixels.size).astype(np.uint8)[pixels]


def in_hsv(rgb, channels, method=cv2.equalizeHist):
    planes = cv2.split(cv2.cvtColor(rgb, cv2.COLOR_RGB2HSV))
    changed = [method(plane) if k in channels else plane for k, plane in enumerate(planes)]
    return cv2.cvtColor(cv2.merge(changed), cv2.COLOR_HSV2RGB)


def in_float_hsv(rgb):
    hsv = cv2.cvtColor(np.float32(rgb / 255), cv2.COLOR_RGB2HSV)
    hsv[..., 2] = equalize(rgb.max(axis=2)) / 255
    return (cv2.cvtColor(hsv, cv2.COLOR_HSV2RGB) * 255).astype(np.uint8)


def per_channel(rgb, method=equalize):
    return cv2.merge([method(plane) for plane in cv2.split(rgb)])


def dealt_evenly(pixels):
    place_in_order = pixels.argsort(axis=None, kind="stable").argsort()
    return (place_in_order * 256 // pixels.size).astype(np.uint8).reshape(pixels.shape)


def jpeg(pixels, **options):
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, "JPEG", **options)
    return hl.read_image(file.getvalue()).pixels


@pytest.mark.parametrize(
    ("program", "standing", "said"),
    [
        (equalize, "right", "Right"),
        (lambda f: cv2.merge([equalize(f)] * 3), "right", "Right"),
        (partial(scaled_cdf, factor=255), "convention", "rounded down"),
        (lambda f: ImageOps.equalize(Image.fromarray(f)), "convention", "Pillow"),
        (dealt_evenly, "convention", "exact"),
        (partial(scaled_cdf, factor=256), "wrong", "8-bit overflow"),
        (lambda f: f, "wrong", "as it was"),
        (lambda f: jpeg(equalize(f)), "right", "JPEG of quality 75"),
        (lambda f: jpeg(equalize(f), quality=100), "right", "quality 100"),
        (lambda f: jpeg(cv2.merge([equalize(f)] * 3), quality=42), "right", "quality 42"),
        (lambda f: jpeg(scaled_cdf(f, 255), quality=95), "convention", "rounded down"),
        (lambda f: cv2.blur(equalize(f), (2, 2)), "wrong", "No common mistake"),
        (lambda f: jpeg(equalize(f)) ^ np.eye(*f.shape, dtype=np.uint8), "unsure", "as PNG"),
    ],
)
def test_grey_pictures(program, standing, said):
    found = verdict("equalize", GREY, program(GREY))
    assert found.startswith(standing)
    assert said in found


def test_opencv_is_recognised_even_where_its_floats_leave_the_rule():
    pixels = np.repeat(np.uint8([0, 1, 2, 3]), [1, 1, 2, 3]).reshape(1, -1)
    assert cv2.equalizeHist(pixels)[0, 1] == 42  # 42.5, to even
    assert "equalizeHist" in verdict("equalize", pixels, cv2.equalizeHist(pixels))


def test_a_matched_picture():
    target = counts(sample("cell").pixels)
    check = partial(verdict, "match", GREY, target=hl.Histogram(target))
    assert check(np.uint8(matched(counts(GREY), target))[GREY]).startswith("right")
    assert "G instead of G⁻¹" in check(np.uint8(equalized(target))[equalize(GREY)])


def test_grey_made_from_colour_by_opencv():
    for code, said in ((cv2.COLOR_RGB2GRAY, "Right"), (cv2.COLOR_BGR2GRAY, "R and B swapped")):
        assert said in verdict("equalize", COLOR, cv2.equalizeHist(cv2.cvtColor(COLOR, code)))


@pytest.mark.parametrize(
    "rgb",
    [COLOR, pytest.param(sample("astronaut").pixels[::5, ::3].copy(), marks=pytest.mark.slow)],
)
@pytest.mark.parametrize(
    ("task", "program", "standing", "said"),
    [
        ("hsv", in_float_hsv, "right", "within 1 level"),
        ("hsv", lambda f: in_hsv(f, [2], equalize), "right", "8-bit HSV"),
        ("hsv", lambda f: in_hsv(f, [2])[..., ::-1], "wrong", "R and B swapped"),
        ("hsv", lambda f: in_float_hsv(f)[..., ::-1], "wrong", "R and B swapped"),
        ("hsv", lambda f: in_hsv(f, [0]), "wrong", "wrong HSV channel: equalizing H"),
        ("hsv", lambda f: in_hsv(f, [1], equalize), "wrong", "wrong HSV channel: equalizing S"),
        ("hsv", lambda f: in_hsv(f, [0, 1, 2]), "wrong", "all of H, S and V"),
        ("hsv", per_channel, "wrong", "R, G and B separately instead"),
        (
            "hsv",
            lambda f: jpeg(in_hsv(f, [2], equalize), quality=95),
            "right",
            "JPEG of quality 95",
        ),
        ("hsv", lambda f: in_hsv(f, [1], lambda s: s // 2), "wrong", "V is as it was"),
        ("rgb", per_channel, "right", "Right"),
        ("rgb", lambda f: per_channel(f, cv2.equalizeHist), "convention", "OpenCV"),
        ("rgb", lambda f: per_channel(f, partial(scaled_cdf, factor=256)), "wrong", "overflow"),
        ("rgb", lambda f: per_channel(f[..., ::-1]), "wrong", "R and B swapped"),
        ("rgb", lambda f: jpeg(per_channel(f), subsampling=0), "right", "JPEG of quality 75"),
        ("rgb", lambda f: per_channel(f)[..., [1, 2, 0]], "wrong", "No common mistake"),
    ],
)
def test_colour_pictures(rgb, task, program, standing, said):
    found = verdict(task, rgb, program(rgb))
    assert found.startswith(standing)
    assert said in found


def windowed(pixels, rule, side=3, mode=None):
    padded = np.pad(pixels.astype(int), side // 2, **mode or {"constant_values": -1})
    result = np.zeros(pixels.shape, np.uint8)
    for y, x in np.ndindex(pixels.shape):
        window = padded[y : y + side, x : x + side]
        result[y, x] = rule(window[window >= 0].tolist(), int(pixels[y, x])) % 256
    return result


def share(window, centre):
    return Fraction(sum(value <= centre for value in window), len(window))


def usual(window, centre):
    return half_up(255 * share(window, centre))


@pytest.mark.parametrize(
    ("program", "standing", "said"),
    [
        (partial(windowed, rule=usual), "right", "Right"),
        (partial(windowed, rule=usual, mode={"mode": "constant"}), "convention", "zeros"),
        (partial(windowed, rule=usual, mode={"mode": "edge"}), "convention", "repeated"),
        (partial(windowed, rule=lambda w, c: int(255 * share(w, c))), "convention", "down"),
        (lambda f: np.pad(windowed(f, usual)[1:-1, 1:-1], 1), "convention", "set to 0"),
        (partial(windowed, rule=usual, side=5), "wrong", "5 × 5"),
        (partial(windowed, rule=lambda w, c: usual(w, c - 1)), "wrong", "not those equal"),
        (partial(windowed, rule=lambda w, c: half_up(256 * share(w, c))), "wrong", "overflow"),
        (equalize, "wrong", "whole picture"),
        (lambda f: jpeg(windowed(f, usual)), "right", "JPEG"),
        (lambda f: windowed(f, usual) // 2, "wrong", "No common mistake"),
    ],
)
def test_local_equalization(program, standing, said):
    pixels = GREY[:90, 40:60]
    found = verdict("local", pixels, program(pixels))
    assert found.startswith(standing)
    assert said in found


def test_a_local_mistake_is_placed_and_worked():
    found = verdict("local", SMALL, "7 7 2 7\n1 5 3 4\n7 4 2 6\n2 7 6 4", 8)
    assert "row 2, column 3: you have 3, but it should be 5" in found
    assert "7 of the window's 9 pixels are ≤ 1" in found


def test_exact_equalization_accepts_an_answer_if_and_only_if_it_is_valid():
    assert verdict("exact", SMALL, "7 7 2 4\n2 5 4 1\n6 3 1 3\n0 6 5 0", 8).startswith("right")
    draw, seen = np.random.default_rng(0), set()
    for _ in range(200):
        r, s = SMALL.ravel().tolist(), np.empty(16, np.uint8)
        s[np.lexsort([draw.random(16), r])] = np.arange(16) // 2
        a, b = draw.integers(16, size=2)
        s[[a, b]] = s[[b, a]]
        valid = all(s[i] <= s[j] for i, j in np.ndindex(16, 16) if r[i] < r[j])
        assert verdict("exact", SMALL, s.reshape(4, 4), 8).startswith("right") == valid
        seen.add(valid)
    assert seen == {True, False}


def test_spare_pixels_may_go_to_any_level():
    row = np.uint8([[0, 0, 0, 0, 0]])
    assert verdict("exact", row, "0 1 2 3 3", 4).startswith("right")
    assert "level 0: it has 0 pixels, but should have 1 or 2" in verdict(
        "exact", row, "1 1 2 3 3", 4
    )
    assert "past the top level" in verdict("exact", row, "0 1 2 3 4", 4)


@pytest.mark.parametrize(
    "typed",
    [
        "3 4 5 5 5 5 5 7",
        "[3 4 5 5\n 5 5 5 7]",
        "r: 0 1 2 6 7\ns: 3 4 5 5 7",
        "r n s after\n0 6 3 0\n1 4 4 0\n2 1 5 0\n6 1 5 0\n7 4 7 4",
        "7 7 3 4\n3 5 4 3\n7 4 3 4\n3 7 5 3",
    ],
)
def test_the_ways_of_typing_an_answer(typed):
    assert verdict("equalize", SMALL, typed, 8).startswith("right")


def test_a_picture_of_few_levels_may_be_stretched_to_be_seen():
    result = np.array([3, 4, 5, 5, 5, 5, 5, 7])[SMALL]
    assert verdict("equalize", SMALL, np.uint8(result * 255 / 7 + 0.5), 8).startswith("right")


def test_a_level_that_is_split_is_pointed_out():
    found = verdict("equalize", SMALL, "7 7 3 4\n3 5 4 3\n7 4 2 4\n3 7 5 3", 8)
    assert "Level 0 becomes 3 at row 1, column 3 but 2 at row 3, column 3" in found


@pytest.mark.parametrize(
    ("task", "pixels", "answer", "said"),
    [
        ("equalize", SMALL, "1 2 3", "3 numbers in 1 row"),
        ("local", SMALL, "1 2 3 4\n" * 3 + "1 2 3 4.5", "4.5 in row 4, column 4"),
        ("local", SMALL, "1 2 3 4\n" * 3 + "1 2 3 -4", "whole numbers from 0"),
        ("equalize", GREY, GREY[1:], "100 × 99"),
        ("equalize", COLOR, COLOR, "in colour"),
        ("hsv", COLOR, GREY, "is grey"),
    ],
)
def test_an_answer_that_cannot_be_compared_is_refused(task, pixels, answer, said):
    with pytest.raises(hl.InputError, match=said):
        verdict(task, pixels, answer)


@pytest.mark.slow
def test_each_task_explains_its_own_sample():
    said = ["L instead", "G instead", "ordinary method", "zeros", "R and B", "R and B"]
    said += ["R and B", "equalizing instead", "level k itself", "whole picture"]
    for (name, kind), cause in zip(TASK_KINDS.items(), said, strict=True):
        target = hl.Histogram(TEXTBOOK_TARGET) if name == "match" else None
        task = Task(name, Source.of("", example(kind.example)), target)
        assert cause in review(task, task.sample_answer()).message


def test_a_histogram_takes_only_a_table():
    task = Task("equalize", Source.of("", hl.Histogram(TEXTBOOK)))
    assert review(task, read_rows("1 3 5 6 6 7 7 7")).standing == "right"
    with pytest.raises(hl.InputError, match="no positions"):
        review(task, Picture(SMALL, 8))
