"""What an offline lesson holds, and what it costs in runs of a method."""

import base64
import gzip
import json
import re
import struct

import numpy as np
import pytest
from latex2mathml.converter import convert

from histlab.lesson.markup import to_mathml
from histlab.maths.pixels import Picture
from histlab.render.offline import offline_lesson
from histlab.topics.catalog import TOPICS
from histlab.topics.local import clahe, windows
from tests.topics.running import EVERY_VIEW, run


def stored_clicks(shown):
    """The place of each click that the file can answer."""
    text = offline_lesson(TOPICS[shown.name], shown.page, shown.inputs.settings)
    data = gzip.decompress(base64.b64decode(re.search(r'id="data"[^>]*>([^<]*)', text)[1]))
    stored = json.loads(data[4 : 4 + struct.unpack_from("<I", data)[0]])
    return [other["places"] for other in stored["others"] if other["places"]]


def test_a_large_picture_is_worked_out_once_and_its_saved_pixel_is_traced(monkeypatch, caplog):
    calls = []

    def counted(method):
        return lambda *given, **more: calls.append(method.__name__) or method(*given, **more)

    monkeypatch.setattr(windows, "local_equalize", counted(windows.local_equalize))
    monkeypatch.setattr(clahe, "clahe", counted(clahe.clahe))
    photo = Picture(np.random.default_rng(0).integers(0, 256, (2600, 2600), np.uint8), 256)
    settings = {"full_size": True, "window": 3, "row": 8, "column": 10}
    clicks = stored_clicks(run("Local", "equalize", settings, photo))
    assert {"row": 7, "column": 9, "pixel": 7 * 2600 + 9} in clicks
    assert calls == ["local_equalize", "clahe"]
    assert not caplog.records


@pytest.mark.parametrize(
    ("view", "setting"), [("point", {"level": 1}), ("histogram", {"range.65536": [1, 1]})]
)
def test_a_deep_picture_holds_few_levels_and_the_saved_one(view, setting):
    ramp = Picture(np.arange(1600, dtype=np.uint16).reshape(40, 40), 65_536)
    levels = [click["r"] for click in stored_clicks(run("Histograms", view, setting, ramp))]
    assert levels == [1, *range(50, 1600, 100)]


def test_formulas_are_the_same_as_when_each_is_converted_by_itself():
    steps = [step for page, view in EVERY_VIEW for step in run(page, view).lesson.steps]
    awkward = [r"\frac 12 + x^23", r"\sqrt[3]{8}", r"x^{2}_{10}", r"987650000a + 1", r"1{,}024.5"]
    for latex in {*awkward, *(it for step in steps for it in (step.formula, step.worked) if it)}:
        assert to_mathml(latex) == convert(latex)
