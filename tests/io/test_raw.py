"""Headerless .raw files: as the input, and as an answer."""

import csv

import numpy as np
import pytest

import histlab as hl
from histlab.__main__ import main
from histlab.io.png import encode_png
from histlab.io.raw import is_raw, likely_sizes
from histlab.io.samples import SAMPLES, sample
from histlab.lesson.cache import Cache
from histlab.lesson.page import File
from histlab.lesson.pickers.source import DROPPED_INPUT
from tests.topics.running import run

GREY, COLOR = sample("camera").pixels[100:190, 200:320], sample("coffee").pixels[::5, ::5]


def uploaded(pixels, settings=None, page="Equalization", view=None, **others):
    files = {"upload": pixels, **others}
    files = {slot: File(f"{slot}.RAW", it.tobytes()) for slot, it in files.items()}
    return run(page, view, {"source": "upload"} | (settings or {}), files=files)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_photos_true_size_comes_first(name):
    for pixels in (whole := sample(name).pixels, whole[:240, :180], whole[:96, :288]):
        height, width, *channels = pixels.shape
        assert likely_sizes(pixels.tobytes())[0] == (width, height, *(channels or [1]))


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (b"\0\1\2\3", True),
        (b"2222", True),
        (b"\xff\xd8\xff\xfe", True),  # Bright pixels, though a JPEG starts so too.
        (encode_png(GREY, 256), False),
        (b"0 1 2\n3 4 5", False),
        (b"", False),
    ],
    ids=range(6),
)
def test_a_file_that_another_reader_knows_is_not_raw(data, expected):
    assert is_raw("a.raw", data) == expected
    assert not is_raw("a.bin", data)


def test_an_upload_opens_at_its_likeliest_size_and_offers_others():
    file = File("a.raw", GREY.tobytes())
    assert DROPPED_INPUT.accept("id", file, {}, Cache())[0] is file
    shown = uploaded(GREY)
    assert np.array_equal(shown.source.grey, GREY)
    assert np.array_equal(uploaded(COLOR).source.color.pixels, COLOR)
    other = shown.control("Width × height")["options"][1]["value"]
    assert other.startswith(uploaded(GREY, {"raw.size": other}).source.size)


def test_any_width_can_be_typed_and_holds_for_that_file_alone():
    shown = uploaded(GREY, {"raw.size": "other", "raw.width": 10})
    assert np.array_equal(shown.source.grey, GREY.reshape(-1, 10))
    assert uploaded(255 - GREY, shown.next_settings).source.size == "120 × 90"
    assert "whole rows of 7 grey" in uploaded(GREY, {"raw.size": "other", "raw.width": 7}).error


def test_an_answer_takes_the_inputs_size():
    noise = np.random.default_rng(0).integers(0, 99, (2, 50), np.uint8)  # No guess finds this size.
    settings = {"check.given": "upload", "raw.size": "other", "raw.width": 50}
    right = hl.equalize(noise).result
    assert "✓ Right" in uploaded(noise, settings, "Practice", "check", answer=right).messages
    said = uploaded(noise, settings, "Practice", "check", answer=right[:1]).messages
    assert "has 50 bytes, but a result of 50 × 2 pixels has 100" in said


@pytest.mark.parametrize("by", ["file", "student"])
@pytest.mark.parametrize(
    ("pixels", "task", "width"),
    [(GREY, "equalize", "120"), (GREY.reshape(-1, 10), "equalize", "10"), (COLOR, "rgb", "120x3")],
    ids=range(3),
)
def test_a_class_is_marked(pixels, task, width, by, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    pixels.tofile("input.raw")
    for name, answer in (("Ana", hl.equalize_color(pixels, "rgb")), ("Bo", pixels // 2)):
        (folder := tmp_path / "class" / name).mkdir(parents=True)
        answer.tofile(folder / "out.raw")
    command = ["mark", "input.raw", "class", "--task", task, "--by", by]
    with pytest.raises(SystemExit):
        main(command)
    assert "needs --width. Its likely sizes are: 120 × " in capsys.readouterr().err
    main([*command, "--width", width])
    rows = csv.DictReader((tmp_path / "marks.csv").read_text("utf-8-sig").splitlines())
    ana, bo = (row.get("verdict") or row[task] for row in rows)
    assert ana == "right" and bo in ("wrong", "unsure")
