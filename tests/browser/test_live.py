"""The lesson follows the hand: a mouse, a finger or the keys."""

import numpy as np
import pytest

import histlab as hl
from histlab.io import links
from histlab.lesson.examples import example
from tests.browser.driving import serve
from tests.browser.photos import jpeg

POINT = {"Histograms.view": "point", "example": "textbook"}
PIECEWISE = POINT | {"curve": "piecewise", "points.8": "0 0\n2 1\n7 7"}


class Mouse:
    def __init__(self, page):
        self.move, self.up, self._down = page.mouse.move, page.mouse.up, page.mouse.down

    def down(self, x, y):
        self.move(x, y)
        self._down()


class Finger:
    def __init__(self, page):
        self._session = page.context.new_cdp_session(page)

    def down(self, x, y):
        self._touch("touchStart", {"x": x, "y": y})

    def move(self, x, y):
        self._touch("touchMove", {"x": x, "y": y})

    def up(self):
        self._touch("touchEnd")

    def _touch(self, kind, *points):
        self._session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})


@pytest.fixture(params=[Mouse, Finger])
def opened(request, visit):
    def open_with_hand(name, settings):
        touch = {"has_touch": True} if request.param is Finger else {}
        tab = visit(f"{name}?{links.pack(settings)}", **touch)
        return tab, request.param(tab.page)

    return open_with_hand


def place(box, across, down=0.5):
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def levels(tab):
    return [int(cell) for cell in tab.settle().column("sk")]


def test_pictures_charts_and_table_follow_a_slider_before_it_is_let_go(opened):
    tab, hand = opened("Histograms", POINT)
    slider = tab.page.get_by_role("slider", name="Gamma γ", exact=True)
    box, before = slider.bounding_box(), tab.shown
    hand.down(*place(box, 0.39))
    for across in (0.55, 0.7, 1):
        hand.move(*place(box, across))
        gamma = float(tab.settle().value("Gamma γ").input_value())
        assert levels(tab) == [int(7 * (r / 7) ** gamma + 0.5) for r in range(8)]
        assert all(tab.shown[kind] != before[kind] for kind in ("pictures", "marks"))
        before = tab.shown
    hand.up()
    assert gamma == 20


def test_a_curves_point_is_dragged_and_nudged(opened):
    tab, hand = opened("Histograms", PIECEWISE)
    first, second, last = tab.page.locator(".hl-grips div").all()
    (x0, y0), (x7, y7) = (place(grip.bounding_box(), 0.5) for grip in (first, last))
    hand.down(*place(second.bounding_box(), 0.5))
    hand.move(x0 + (x7 - x0) * 3 / 7, y0 + (y7 - y0) * 6 / 7)
    # Through (0, 0), (3, 6) and (7, 7).
    assert levels(tab) == [0, 2, 4, 6, 6, 7, 7, 7]
    hand.up()
    second.press("ArrowLeft")
    assert levels(tab) == [0, 3, 6, 6, 6, 7, 7, 7]
    assert tab.field("Points: r and s on each line").input_value() == "0 0\n2 6\n7 7"


def test_a_drawn_target_is_matched_during_the_stroke_and_by_keys(opened):
    tab, hand = opened("Matching", {"target": "drawn", "Matching.steps.step": 1})
    pad = tab.page.locator(".hl-draw")
    hand.down(*place(pad.bounding_box(), 0.01))
    for across in (0.2, 0.99):
        hand.move(*place(pad.bounding_box(), across))
    assert set(tab.settle().column("pz(zq)", table=1)) == {"0.13"}
    hand.up()
    result = hl.read_image(tab.settle().download("Result PNG")).pixels
    # Eight shares of 0.13 give G = 1, 2, 3, 4, 5, 5, 6, 7.
    assert np.array_equal(result, np.array([0, 2, 4, 6, 6, 7, 7, 7])[example("textbook").pixels])

    for key in ("ArrowLeft", *["ArrowDown"] * 5):
        pad.press(key)
    assert tab.settle().column("pz(zq)", table=1) == ["0.14"] * 6 + ["0.00", "0.14"]


def test_on_a_phone_a_slider_is_in_view_with_what_it_moves(visit):
    tab = visit(f"Histograms?{links.pack(POINT)}", width=390, height=844)
    slider, picture = (
        tab.field("Gamma γ").bounding_box(),
        tab.page.locator("canvas").first.bounding_box(),
    )
    assert 0 < picture["y"] < picture["y"] + picture["height"] < slider["y"]
    assert slider["y"] + slider["height"] <= 844


def test_the_app_works_with_nothing_but_public_apis(visit, tmp_path):
    with serve(HISTLAB_PUBLIC_ONLY="1") as address:
        tab = visit(f"{address}/Histograms?{links.pack(POINT)}")
        assert tab.page.locator(".katex").count() == 0 < tab.page.locator(".hl-words math").count()
        assert levels(tab.press("Gamma γ", 12).click("Next")) == list(range(8))
        path = jpeg(tmp_path / "mine.jpg", width=400, height=300)
        tab.click("Upload").upload(path).open(tab.page.url)
        grey = (hl.read_image(path).pixels.astype(int) @ [299, 587, 114] + 500) // 1000
        assert np.array_equal(hl.read_image(tab.download("Result PNG")).pixels, grey)
        assert "Step 2 of 2" in tab.text

    # With no sign of the connection's state, the board goes by the lack of an answer.
    tab.field("Gamma γ").press("ArrowUp")
    tab.page.locator(".hl-waiting .hl-notice", has_text="server").wait_for()
    with serve(int(address.rpartition(":")[2]), HISTLAB_PUBLIC_ONLY="1"):
        tab.page.get_by_text("Please upload it again").wait_for(timeout=120_000)
        assert tab.settle().value("Gamma γ").input_value() == "1.05"
