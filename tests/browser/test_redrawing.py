"""The board redraws in place. What it leaves must be what a new tab draws."""

import io

import numpy as np
import pytest
from PIL import Image
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

import histlab as hl
from histlab.io import links
from histlab.lesson.examples import example
from tests.browser.driving import serve
from tests.browser.photos import jpeg

_PHOTO = {"source": "sample", "sample": "coffee"}


def listen(tab):
    """Reload, and return the growing list of the kinds of element that the tab is sent."""
    kinds = []

    def note(frame):
        kinds.extend(
            filter(None, [ForwardMsg.FromString(frame).delta.new_element.WhichOneof("type")])
        )

    tab.page.on("websocket", lambda socket: socket.on("framereceived", note))
    tab.open(tab.page.url)
    kinds.clear()
    return kinds


@pytest.mark.parametrize(
    ("name", "settings", "label"),
    [
        ("Histograms", _PHOTO | {"range.256": [60, 200]}, "Highlight levels"),
        ("Histograms", _PHOTO | {"Histograms.view": "point"}, "Gamma γ"),
        ("Histograms", {"Histograms.view": "point", "example": "textbook"}, "Gamma γ"),
        ("Histograms", {"Histograms.view": "stretch", "stretch.clip": 2}, "Clip at each end"),
        ("Histograms", {"Histograms.view": "point", "curve": "threshold"}, "Threshold t"),
        ("Equalization", _PHOTO | {"L.sample": 60}, "Levels L"),
        ("Matching", _PHOTO, "Mean μ"),
        ("Continuous", {"strip": 0.3}, "Move the shaded strip"),
        ("Local", _PHOTO, "Window size"),
        ("Local", {"Local.view": "clahe"}, "CLAHE tiles"),
        ("Statistics", {}, "Gain E"),
        ("Color", {}, "Row"),
        ("Practice", _PHOTO | {"L.sample": 10}, "Levels L"),
    ],
)
def test_a_redrawn_page_is_the_same_as_a_new_one(visit, name, settings, label):
    tab, fresh = visit(f"{name}?{links.pack(settings)}"), visit(None)
    for times in (1, 4):
        before = tab.shown
        for _ in range(times):
            tab.press(label)
        assert before != tab.shown == fresh.open(tab.page.url).shown


def test_a_slider_is_answered_with_the_board_alone(visit):
    tab = visit("Continuous", own=True)
    kinds = listen(tab)
    tab.press("Move the shaded strip")
    assert kinds == ["bidi_component"]


def test_a_change_that_needs_other_controls_gets_them(visit):
    tab = visit(f"Histograms?{links.pack({'Histograms.view': 'point'})}")
    gamma = tab.page.locator('input[aria-label="Gamma γ"]')
    assert gamma.count() == 1
    assert "Black becomes white" in tab.choose("Transform", "Negative").text
    assert gamma.count() == 0
    assert "brightens" in tab.choose("Transform", "Power law (gamma)").text
    assert gamma.count() == 1


def test_downloads_code_and_link_follow_a_redraw(visit):
    tab = visit("Equalization").set_course("Your course's rule", "Truncate (round down)")
    result = hl.read_image(tab.download("Result PNG")).pixels
    assert np.array_equal(result, np.array([1, 3, 4, 5, 6, 6, 6, 7])[example("textbook").pixels])

    # While presenting, the link stays open beside a board that the keys move.
    tab.click("Present").click("Share")
    link = tab.page.locator(".hl-share code")
    before = link.inner_text()
    tab.page.keyboard.press("PageDown")
    heading = tab.settle().page.locator(".hl-stepper h2").inner_text()
    assert link.inner_text() != before
    assert visit(link.inner_text()).page.locator(".hl-stepper h2").inner_text() == heading


def test_an_open_download_gives_the_latest_result(visit):
    tab = visit(f"Histograms?{links.pack({'Histograms.view': 'point', 'example': 'textbook'})}")
    tab.click("Download")
    # Unlike a click, this leaves the panel open. The middle of the track is γ = 1.
    slider = tab.page.locator('input[aria-label="Gamma γ"]')
    slider.evaluate("it => { it.value = it.max / 2; it.dispatchEvent(new Event('input')); }")
    tab.settle()
    assert tab.value("Gamma γ").input_value() == "1"
    assert tab.field("Your observations").is_visible()
    result = hl.read_image(tab.download("Result PNG")).pixels
    assert np.array_equal(result, example("textbook").pixels)


def test_typing_is_kept_by_a_click_on_another_lesson_and_by_going_back(visit):
    tab = visit("Equalization").click("Type")
    tab.field("Type or paste").fill("0 1 1\n2 3 3\n3 3 0")
    tab.click("Local")
    assert tab.page.get_by_role("heading", level=1).inner_text() == "Local"
    assert tab.matrix("Input") == [[0, 1, 1], [2, 3, 3], [3, 3, 0]]
    tab.page.go_back()
    assert tab.settle().page.get_by_role("heading", level=1).inner_text() == "Equalization"
    assert tab.matrix("Input") == [[0, 1, 1], [2, 3, 3], [3, 3, 0]]


def test_changes_that_cut_each_other_short_end_in_the_last_one(visit):
    tab = visit(f"Local?{links.pack(_PHOTO | {'window': 3})}")
    tab.page.locator('input[aria-label^="Window size"]').focus()
    for pause in range(0, 60, 3):
        tab.page.keyboard.press("ArrowUp")
        tab.page.wait_for_timeout(pause)
    tab.page.get_by_text("Local: 43 × 43").first.wait_for()
    assert tab.settle().shown == visit(tab.page.url).shown


def test_a_long_job_shows_progress_and_gives_way_to_a_click(visit, tmp_path):
    deep = np.random.default_rng(0).integers(0, 65_536, (3000, 4000), np.uint16)
    Image.fromarray(deep).save(tmp_path / "deep.tif")
    settings = {"source": "upload", "window": 51}
    tab = visit(f"Local?{links.pack(settings)}").upload(tmp_path / "deep.tif")
    switch = tab.page.get_by_text("Work at full size")
    switch.click()
    tab.page.get_by_text("Working:").wait_for()
    switch.click()
    tab.page.get_by_text("Working:").wait_for(state="detached")
    assert "800 × 600" in tab.settle().page.locator(".hl-readout").first.inner_text()


def test_the_app_works_under_a_path(visit, tmp_path):
    with serve(path="/course/lab") as address:
        tab = visit(f"{address}/Equalization").click("Upload")
        tab.upload(jpeg(tmp_path / "photo.jpg", width=400, height=300)).click("Matching")
        assert "/course/lab/Matching" in tab.press("Mean μ").page.url
        assert tab.page.locator(".katex").count() > 0
        assert Image.open(io.BytesIO(tab.download("Result PNG"))).size == (400, 300)
        tab.page.close()


def test_the_page_holds_still_while_the_window_grows(visit):
    tab = visit(f"Local?{links.pack(_PHOTO | {'window': 47})}")
    heading, tops = tab.page.locator(".hl-stepper h2"), set()
    # From 49 to 51 the window's picture drops from three screen pixels a cell to two.
    for _ in range(3):
        tab.press("Window size")
        tops.add(heading.evaluate("(it) => it.offsetTop"))
    assert len(tops) == 1
