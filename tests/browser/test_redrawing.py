"""A quick run redraws in place. What it leaves must be what a whole run in a new tab draws."""

import io
from contextlib import closing

import numpy as np
import pytest
from PIL import Image
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

import histlab as hl
from histlab.io import links
from histlab.teaching.examples import example
from tests.browser.driving import serve
from tests.browser.photos import jpeg

_SHOWN = """() => {
  const all = (query) => [...document.querySelectorAll(query)];
  const mark = (it) => {
    const { x, y, width, height } = it.getBoundingClientRect();
    const corner = it.closest(".hl-chart").getBoundingClientRect();
    const box = [x - corner.x, y - corner.y, width, height].map((n) => n.toFixed(1));
    return [it.getAttribute("d") ?? it.textContent, ...box, getComputedStyle(it).fill].join(" ");
  };
  return {
    text: document.querySelector('[data-testid="stMain"]').innerText.split("\\n").sort(),
    pictures: all(".hl-viewer canvas").map((canvas) => canvas.toDataURL()),
    marks: all(".hl-chart :is(path, text)").filter((it) => it.getBBox().width + it.getBBox().height)
      .map(mark).sort(),
  };
}"""
_PHOTO = {"source": "sample", "sample": "coffee"}


def press(tab, label, times=1):
    tab.page.locator(f':is(input, [role=slider])[aria-label^="{label}"]').first.focus()
    for _ in range(times):
        tab.page.keyboard.press("ArrowUp")
        tab.settle()
    return tab


def listen(tab):
    """Reload, and return the growing list of the kinds of message that the tab is sent."""
    kinds = []

    def note(frame):
        kinds.append(ForwardMsg.FromString(frame).WhichOneof("type"))

    tab.page.on("websocket", lambda socket: socket.on("framereceived", note))
    tab.open(tab.page.url)
    kinds.clear()
    return kinds


@pytest.mark.parametrize(
    ("name", "settings", "label"),
    [
        ("Histograms", _PHOTO | {"range.256": [60, 200]}, "Light up levels"),
        ("Histograms", _PHOTO | {"Histograms.view": "point"}, "γ"),
        ("Histograms", {"Histograms.view": "point", "example": "textbook"}, "γ"),
        ("Equalization", _PHOTO | {"L.sample": 60}, "Levels L"),
        ("Matching", _PHOTO, "Centre"),
        ("Continuous", {"strip": 0.3}, "Move the strip"),
        ("Local", _PHOTO, "Window size"),
        ("Statistics", {}, "Gain E"),
        ("Color", {}, "Row"),
        ("Practice", _PHOTO | {"L.sample": 10}, "Levels L"),
    ],
)
def test_a_redrawn_page_is_the_same_as_a_new_one(visit, name, settings, label):
    tab = visit(f"{name}?{links.pack(settings)}")
    for times in (1, 2, 4):
        before = tab.page.evaluate(_SHOWN)
        after = press(tab, label, times).page.evaluate(_SHOWN)
        with closing(visit(tab.page.url).page) as fresh:
            assert before != after == fresh.evaluate(_SHOWN)


def test_a_slider_is_answered_with_the_board_alone(visit):
    tab = visit("Continuous")
    kinds = listen(tab)
    # A busy machine may take so long over a run that it is sent as it comes.
    answers = []
    while ["delta", "script_finished"] not in answers and len(answers) < 15:
        press(tab, "Move the strip")
        answers.append(kinds.copy())
        kinds.clear()
    assert answers[-1] == ["delta", "script_finished"]


def test_a_change_that_needs_other_controls_gets_them(visit):
    tab = visit(f"Histograms?{links.pack({'Histograms.view': 'point'})}")
    gamma = tab.page.locator('input[aria-label="γ"]')
    assert gamma.count() == 1
    assert "Black and white change places" in tab.choose("Transform", "Negative").text
    assert gamma.count() == 0
    assert "brightens" in tab.choose("Transform", "Power law (gamma)").text
    assert gamma.count() == 1


def test_downloads_code_and_link_follow_a_redraw(visit):
    tab = visit("Equalization").choose("Your course's rule", "Truncate (round down)")
    result = hl.read_image(tab.download("Result PNG")).pixels
    assert np.array_equal(result, np.array([1, 3, 4, 5, 6, 6, 6, 7])[example("textbook").pixels])

    # While presenting, the link stays open beside a board that the keys move.
    tab.click("Present").click("Share")
    link = tab.page.get_by_test_id("stPopoverBody").locator("code")
    before = link.inner_text()
    tab.page.keyboard.press("PageDown")
    heading = tab.settle().page.locator(".hl-stepper h2").inner_text()
    assert link.inner_text() != before
    assert visit(link.inner_text()).page.locator(".hl-stepper h2").inner_text() == heading


def test_an_open_download_gives_the_latest_result(visit):
    tab = visit(f"Histograms?{links.pack({'Histograms.view': 'point', 'example': 'textbook'})}")
    tab.click("Download")
    # Unlike a click, a key press leaves the panel open.
    slider = tab.page.locator('input[aria-label="γ"]')
    for _ in range(10):
        slider.dispatch_event("keydown", {"key": "ArrowUp", "bubbles": True})
        slider.dispatch_event("keyup", {"key": "ArrowUp", "bubbles": True})
        tab.settle()
    assert slider.input_value() == "1"
    assert tab.page.get_by_test_id("stPopoverBody").is_visible()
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


def test_an_event_from_a_page_just_left_is_harmless(visit):
    tab = visit("Equalization").click("Type")
    held = []

    def hold_the_typing(socket):
        server = socket.connect_to_server()
        socket.on_message(lambda m: held.append((server, m)) if b"7 7 7" in m else server.send(m))

    tab.page.route_web_socket("**/stream", hold_the_typing)
    tab.open(tab.page.url).field("Type or paste").fill("7 7 7")
    tab.page.get_by_role("link", name="Local").click()
    tab.page.get_by_role("heading", name="Local", level=1).wait_for()
    tab.settle()
    server, message = held[0]
    server.send(message)
    tab.page.get_by_role("heading", name="Equalization", level=1).wait_for()
    assert tab.settle().matrix("Input")


def test_changes_that_cut_each_other_short_end_in_the_last_one(visit):
    tab = visit(f"Local?{links.pack(_PHOTO)}")
    tab.page.locator('input[aria-label^="Window size"]').focus()
    for pause in range(0, 60, 3):
        tab.page.keyboard.press("ArrowUp")
        tab.page.wait_for_timeout(pause)
    tab.page.get_by_text("Local, 43 × 43").first.wait_for()
    assert tab.settle().page.evaluate(_SHOWN) == visit(tab.page.url).page.evaluate(_SHOWN)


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
        assert "/course/lab/Matching" in press(tab, "Centre").page.url
        assert tab.page.locator(".katex").count() > 0
        assert Image.open(io.BytesIO(tab.download("Result PNG"))).size == (400, 300)
        tab.page.close()


def test_the_page_holds_still_while_the_window_grows(visit):
    tab = visit(f"Local?{links.pack(_PHOTO | {'window': 47})}")
    heading, tops = tab.page.locator(".hl-stepper h2"), set()
    # From 49 to 51 the window's picture drops from three screen pixels a cell to two.
    for _ in range(3):
        press(tab, "Window size")
        tops.add(heading.evaluate("(it) => it.offsetTop"))
    assert len(tops) == 1
