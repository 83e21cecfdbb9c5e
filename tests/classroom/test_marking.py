"""A class's marks are what the checker says of each file alone."""

import gc
import tracemalloc
from functools import partial

import cv2
import numpy as np
import pytest
from PIL import Image, ImageOps
from skimage import color, exposure

import histlab as hl
from histlab.checking.pictures import case
from histlab.checking.tasks import TASK_KINDS, Task
from histlab.classroom.marking import marks
from histlab.classroom.marking.marks import mark, marks_csv
from histlab.classroom.marking.sample import sample_class
from histlab.classroom.marking.summary import commonest_mistakes
from histlab.classroom.marking.task_files import TaskFile, read_task
from histlab.io.samples import sample
from histlab.io.submissions.files import Submission
from histlab.lesson.examples import example
from histlab.lesson.source import Source
from tests.support import TEXTBOOK, TEXTBOOK_TARGET

RGB = np.ascontiguousarray(sample("astronaut").pixels[:400:4, :448:4])
REFERENCE = np.ascontiguousarray(sample("coffee").pixels[::5, ::5])


def encoded(pixels, kind="png"):
    bgr = pixels[..., ::-1] if pixels.ndim == 3 else pixels
    return cv2.imencode(f".{kind}", bgr.astype(np.uint8))[1].tobytes()


def marked(task, data):
    return mark(task, Submission("file", partial(bytes, data)))


def as_marked(verdict):
    word = "right" if verdict.correct else "convention" if verdict.accepted else "wrong"
    return word, verdict.message


def greys_of(rgb):
    by_hand = (rgb @ [0.299, 0.587, 0.114]).astype(np.uint8)
    return [cv2.cvtColor(rgb, cv2.COLOR_RGB2GRAY), by_hand]


def results(task):
    """Right ones, those of other conventions and wrong ones, from more than one grey."""
    if task in ("hsv", "rgb"):
        right = hl.equalize_color(RGB, task)
        by_opencv = cv2.merge([cv2.equalizeHist(plane) for plane in cv2.split(RGB)])
        return [right, hl.equalize_color(RGB, task, rule="floor"), by_opencv, right[..., ::-1]]
    if task == "luminance":
        return [hl.equalize_color(RGB, "ycrcb"), hl.equalize_color(RGB, "lab", rule="floor"), RGB]
    made = []
    for grey, reference in zip(greys_of(RGB), greys_of(REFERENCE), strict=True):
        made += {
            "equalize": [
                hl.equalize(grey).result,
                np.asarray(ImageOps.equalize(Image.fromarray(grey))),
                exposure.equalize_hist(color.rgb2gray(RGB)) * 255,
            ],
            "match": [hl.match(grey, reference).result, exposure.match_histograms(grey, reference)],
            "exact": [hl.match_exact(grey, hl.Histogram([1] * 256))],
            "local": [hl.local_equalize(grey, 3), hl.local_equalize(grey, 3, border="zero")],
            "stretch": [hl.stretch(grey).result, hl.stretch(grey, clip=0.02).result, 255 - grey],
            "otsu": [hl.otsu(grey).result, 255 - hl.otsu(grey).result],
            "clahe": [hl.clahe(grey), hl.clahe(grey, 4, 3)],
        }[task]
    return [*made, grey]


@pytest.mark.slow
@pytest.mark.parametrize("name", TASK_KINDS)
def test_each_picture_gets_what_the_checker_says_of_it_alone(name, tmp_path):
    source, target = tmp_path / "in.png", tmp_path / "target.png" if name == "match" else None
    source.write_bytes(encoded(RGB))
    (tmp_path / "target.png").write_bytes(encoded(REFERENCE))
    made = results(name)
    files = [*map(encoded, made), encoded(made[0], "jpg")]
    alone = [as_marked(hl.check_picture(source, file, name, target)) for file in files]
    assert {"right", "wrong"} <= {word for word, _ in alone}

    task = read_task(name, TaskFile(source), target and TaskFile(target))
    # The second time, each follows all the others.
    in_class = [marked(task, file) for file in files + files[::-1]]
    assert [(it.verdict, it.message) for it in in_class] == alone + alone[::-1]


@pytest.mark.parametrize("target", [None, TEXTBOOK_TARGET])
def test_each_table_gets_what_the_checker_says_of_it_alone(target):
    task = Task(
        "match" if target else "equalize",
        Source.of("", hl.Histogram(TEXTBOOK)),
        target and hl.Histogram(target),
    )
    tables = ["1 3 5 6 6 7 7 7", "1 3 4 5 6 6 6 7", "2 4 5 6 7 8 8 8", "3 4 5 6 6 7 7 7"]
    for table in [*tables, "3 5 5 6 6 7 7 7", "1/7 3/7 5/7 6/7 6/7 1 1 1"]:
        found = marked(task, table.encode())
        alone = hl.check_answer(TEXTBOOK, table.split(), target)
        assert (found.verdict, found.message) == as_marked(alone)


def test_a_large_matrix_may_come_from_a_programs_grey():
    task = Task("equalize", Source.of("", hl.read_image(encoded(RGB))))
    result = hl.equalize(greys_of(RGB)[1]).result
    text = "\n".join(",".join(map(str, row)) for row in result.tolist())
    assert marked(task, text.encode()).verdict == "right"


def cdf_of(grey):
    return np.bincount(grey.ravel(), minlength=256).cumsum() / grey.size


@pytest.mark.parametrize(
    "grey",
    [
        cv2.imdecode(np.frombuffer(encoded(RGB), np.uint8), 0),
        greys_of(RGB)[1],
        RGB.sum(axis=2) // 3,
    ],
    ids=["imread", "by hand", "mean"],
)
def test_a_table_may_come_from_a_programs_grey(grey, tmp_path):
    (tmp_path / "in.png").write_bytes(encoded(RGB))
    task, c = read_task("equalize", TaskFile(tmp_path / "in.png")), cdf_of(grey)
    rounded = np.floor(255 * c + 0.5)
    found = [
        marked(task, " ".join(f"{s:g}" for s in table).encode())
        for table in (rounded, np.floor(255 * c), np.floor(256 * c + 0.5), rounded[::-1])
    ]
    assert [it.verdict for it in found] == ["right", "convention", "wrong", "wrong"]
    assert "We get your table when grey is" in found[0].message


def test_a_programs_table_matches_to_a_reference_in_the_same_grey(tmp_path):
    for name, rgb in (("in.png", RGB), ("target.png", REFERENCE)):
        (tmp_path / name).write_bytes(encoded(rgb))
    task = read_task("match", TaskFile(tmp_path / "in.png"), TaskFile(tmp_path / "target.png"))
    T, G = (np.floor(255 * cdf_of(rgb.sum(axis=2) // 3) + 0.5) for rgb in (RGB, REFERENCE))
    nearest = abs(T[:, np.newaxis] - G).argmin(axis=1)
    assert marked(task, " ".join(map(str, nearest)).encode()).verdict == "right"


def test_mistakes_are_counted_without_their_details():
    task = Task("equalize", Source.of("", hl.Histogram(TEXTBOOK)))
    # 8 × CDF rounded; the same, capped at 7, which is also 7 × CDF rounded up;
    # and a table that follows from nothing.
    tables = [b"2 4 5 6 7 8 8 8", b"2 4 5 6 7 7 7 7", b"7 0 7 0 7 0 7 0", b"1 3 5 6 6 7 7 7"]
    assert commonest_mistakes([marked(task, table) for table in tables]) == [
        "2 files: multiplying by L instead of L − 1",
        "1 file: always rounding up",
        "1 file: wrong, but by no common mistake",
    ]


def test_a_jpeg_that_is_not_confirmed_is_wrong_and_pointed_out():
    grey = greys_of(RGB)[0]
    once = cv2.imencode(".jpg", hl.equalize(grey).result, [cv2.IMWRITE_JPEG_QUALITY, 70])[1]
    twice = cv2.imencode(".jpg", cv2.imdecode(once, 0), [cv2.IMWRITE_JPEG_QUALITY, 98])[1]
    found = marked(Task("equalize", Source.of("", hl.read_image(encoded(grey)))), twice.tobytes())
    assert (found.verdict, found.message[:13]) == ("wrong", "Not confirmed")
    assert "may be right" in commonest_mistakes([found])[0]
    assert marks_csv([found]).endswith(b",yes\r\n")


def test_a_fault_of_ours_becomes_that_files_row(monkeypatch):
    monkeypatch.setattr(marks, "review", lambda *_: 1 / 0)
    found = marked(Task("equalize", Source.of("", hl.Histogram(TEXTBOOK))), b"1 2")
    assert found.verdict == "unreadable"
    assert "ZeroDivisionError" in found.message


def test_the_reference_is_worked_out_once(monkeypatch):
    calls = []

    def counted(*arguments, **options):
        calls.append(arguments)
        return hl.local_equalize(*arguments, **options)

    monkeypatch.setattr(case, "local_equalize", counted)
    grey = greys_of(RGB)[0]
    task = Task("local", Source.of("", hl.read_image(encoded(grey))))
    answer = encoded(hl.local_equalize(grey, 3))
    assert [marked(task, answer).verdict for _ in range(3)] == ["right"] * 3
    assert len(calls) == 1


def test_no_answers_pixels_are_kept():
    grey = sample("camera").pixels
    task = Task("equalize", Source.of("", sample("camera")))
    files = [encoded(255 * (grey / 255) ** (0.3 + k / 50)) for k in range(5)]
    marked(task, files[0])
    gc.disable()  # Nor may they wait for the collector.
    tracemalloc.start()
    try:
        verdicts = [marked(task, file).verdict for file in files[1:]]
        kept = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
        gc.enable()
    assert verdicts == ["wrong"] * 4
    assert kept < 2 * grey.nbytes


@pytest.mark.parametrize("name", TASK_KINDS)
def test_the_sample_class_shows_several_verdicts(name):
    source = Source.of("", example(TASK_KINDS[name].example))
    source = Source.of("", hl.read_image(encoded(RGB))) if source.color else source
    task = Task(name, source, hl.Histogram(TEXTBOOK_TARGET) if name == "match" else None)
    ana, _, chi, dev = (mark(task, file).verdict for file in sample_class(task))
    assert (ana, dev) == ("right", "unreadable")
    assert chi in ("wrong", "convention")
