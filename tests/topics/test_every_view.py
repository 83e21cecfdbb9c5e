"""Every view, on the kinds of input that break other tools."""

import numpy as np
import plotly.graph_objects as go
import pytest

from histlab import Histogram, read_image
from histlab.io.images import is_picture
from histlab.lesson.blocks import Chart
from histlab.lesson.charts.figure import figure
from histlab.maths.pixels import Picture
from histlab.render.report import report
from tests.support import SHARED, needs_shared
from tests.topics.running import EVERY_VIEW, blocks_of, follow, run

random = np.random.default_rng(5)
INPUTS = {
    "one pixel": Picture(np.array([[3]], np.uint8), 8),
    "one level": Picture(np.zeros((5, 20), np.uint8), 256),
    "one colour": Picture(np.full((3, 3, 3), (9, 0, 0), np.uint8), 256),
    "two levels": Picture(random.integers(0, 2, (6, 7, 3), np.uint8), 2),
    "ten levels": Picture(random.integers(0, 10, (1, 70), np.uint8), 10),
    "narrow 16-bit": Picture(random.integers(291, 695, (40, 30), np.uint16), 65_536),
    "16-bit colour": Picture(random.integers(0, 65_536, (30, 40, 3), np.uint16), 65_536),
    "probabilities": Histogram([0, 0.33, 0.33, 0.33, 0]),
    "huge counts": Histogram([10**30, 1, 3 * 10**29]),
}


@pytest.mark.parametrize(("page", "view"), EVERY_VIEW)
def test_a_view_opens_on_a_result_that_can_be_taken_away(page, view):
    shown = run(page, view)
    assert "error" not in shown.messages
    for chart in (block for block in blocks_of(shown.lesson) if isinstance(block, Chart)):
        # The app skips Plotly's validation, so it is done here.
        assert go.Figure(figure(chart.plots, chart.columns, 200, 900).to_dict()).data
        assert chart.alt
    table = shown.lesson.table
    assert len(table.csv().splitlines()) == len(table.columns[0].values) + 1
    assert "<h2>Result</h2>" in report(page, shown.lesson, shown.source, shown.described)


@pytest.mark.parametrize("name", INPUTS)
@pytest.mark.parametrize(("page", "view"), [pair for pair in EVERY_VIEW if pair[0] != "Continuous"])
def test_a_view_works_on_an_awkward_input(page, view, name):
    shown = run(page, view, {"all_steps": True}, INPUTS[name])
    assert "error" not in shown.messages
    assert shown.lesson.table.csv()
    for panel, levels in shown.lesson.downloads.values():
        assert panel.every(1).shape[:2] == shown.source.pixels.shape
        assert panel.every(1).max() < levels


def one_of_each_kind():
    """A public file for each depth, with and without colour."""
    kinds = {}
    for path in sorted((SHARED / "images").rglob("*.*")):
        if is_picture(path.read_bytes()):
            picture = read_image(path)
            kinds.setdefault((picture.levels, picture.pixels.ndim), picture)
    return kinds.values()


@pytest.mark.slow
@needs_shared
def test_every_lesson_works_on_each_kind_of_public_file():
    for picture in one_of_each_kind():
        for page in ("Histograms", "Equalization", "Matching", "Local", "Statistics", "Color"):
            shown = run(page, upload=picture)
            assert "error" not in shown.messages
            assert shown.source.name == "mine.png" or (page, picture.pixels.ndim) == ("Color", 2)


@pytest.mark.parametrize(("page", "view"), EVERY_VIEW)
def test_a_link_full_of_wrong_values_opens_on_the_defaults(page, view):
    plain = run(page, view).link
    for wrong in (None, -(10**30), float("nan"), [[]], {"a": 1}):
        shown = follow(page, dict.fromkeys(plain, wrong), view)
        assert shown.link == plain
        assert shown.settings.refused or wrong is None  # None means that a key is not set.
