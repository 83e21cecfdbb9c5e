"""Dropping or pasting a photo, γ's log scale, and typing a slider's value."""

import io
import math
from itertools import pairwise
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from PIL import Image

import histlab as hl
from histlab.io import links
from histlab.lesson.examples import example
from histlab.topics.histograms.pickers import GAMMA_STOPS
from tests.browser.driving import serve
from tests.browser.photos import jpeg
from tests.browser.test_input import grey_of

POINT = {"Histograms.view": "point", "example": "textbook"}
_COPY = """async (kinds) => {
  const blob = ([type, bytes]) => [type, new Blob([Uint8Array.from(bytes)], { type })];
  const blobs = Object.fromEntries(Object.entries(kinds).map(blob));
  await navigator.clipboard.write([new ClipboardItem(blobs)]);
}"""


class Drag:
    """Files or a link dragged in from outside the browser, over an element or the page's middle."""

    def __init__(self, tab, *paths, over=None, link=None):
        if over:
            over.scroll_into_view_if_needed()
        box = over.bounding_box() if over else {"x": 0, "y": 0, **tab.page.viewport_size}
        items = [{"mimeType": "text/uri-list", "data": link}] if link else []
        self._session = tab.page.context.new_cdp_session(tab.page)
        self._event = {
            "x": box["x"] + box["width"] / 2,
            "y": box["y"] + box["height"] / 2,
            "data": {"items": items, "files": list(map(str, paths)), "dragOperationsMask": 1},
        }
        self.send("dragEnter")
        self.send("dragOver")

    def send(self, kind):
        self._session.send("Input.dispatchDragEvent", self._event | {"type": kind})


def said(tab):
    """The message on what became of a file, which must lie within the window."""
    message = tab.page.locator(".hl-toast .hl-message:not(.busy)")
    text, box = message.locator("span").inner_text(), message.bounding_box()
    assert 0 <= box["y"] < box["y"] + box["height"] < tab.page.viewport_size["height"]
    assert 0 <= box["x"] < box["x"] + box["width"] < tab.page.viewport_size["width"]
    tab.settle()
    return text


def drop(tab, *paths, **where):
    tab.page.keyboard.press("Escape")
    Drag(tab, *paths, **where).send("drop")
    return said(tab)


def paste(tab, kinds):
    tab.page.evaluate(_COPY, {kind: list(data) for kind, data in kinds.items()})
    tab.page.keyboard.press("ControlOrMeta+V")


def facts(tab):
    return tab.page.locator(".hl-facts").first.text_content()


def violations(tab):
    found = Axe().run(tab.page, ".hl-toast, .hl-drop, .hl-control").response["violations"]
    return [rule["id"] for rule in found]


def enter(tab, label, text):
    tab.value(label).clear()
    tab.value(label).press_sequentially(text)
    tab.value(label).press("Enter")
    return tab.settle()


def error(tab):
    return "".join(tab.page.locator(".hl-control [role=alert]").all_text_contents())


def powers(top, gamma):
    return [math.floor(top * (r / top) ** gamma + 0.5) for r in range(top + 1)]


@pytest.fixture
def photo(tmp_path):
    return jpeg(tmp_path / "<b>*mine*.jpg", width=400, height=300)


def test_a_dropped_photo_replaces_any_kind_of_input(visit, tmp_path):
    tab = visit("Equalization")
    for width, kind in enumerate(("Example", "Type", "Upload"), 300):
        path = jpeg(tmp_path / "<b>*mine*.jpg", width=width, height=200)
        assert drop(tab.click(kind), path) == "<b>*mine*.jpg is now your input."
        assert f"{width} × 200" in facts(tab)
        assert tab.page.get_by_role("radio", name="Upload").is_checked()
    result = hl.read_image(tab.download("Result PNG")).pixels
    assert np.array_equal(result, hl.equalize(grey_of(path)).result)
    assert "mine" not in tab.click("Remove my photo").text


def test_an_overlay_shows_for_as_long_as_a_file_is_over_the_page(visit, photo):
    tab = visit("Equalization")
    overlay, before = tab.page.get_by_text("Drop your photo"), facts(tab)
    drag = Drag(tab, photo)
    overlay.wait_for()
    drag.send("dragCancel")
    overlay.wait_for(state="hidden")
    assert facts(tab.settle()) == before


@pytest.mark.parametrize(("width", "theme"), [(1366, "light"), (390, "dark")])
def test_a_bad_drop_is_named_and_the_input_stays_while_presenting(visit, photo, width, theme):
    folder = photo.parent
    (folder / "cut.jpg").write_bytes(photo.read_bytes()[:3000])
    (folder / "notes.pdf").write_bytes(b"%PDF-1.7\n\0\1\2")
    (folder / "notes.txt").write_text("Bring a pencil.")
    (folder / "empty.png").touch()
    with (folder / "huge.tif").open("wb") as huge:
        huge.truncate(100 * 2**20 + 1)
    link = links.pack({"source": "typed", "typed": "0 1\n2 3", "present": True})
    tab = visit(f"Equalization?{link}", width=width, color_scheme=theme)
    before = tab.shown
    for names, cause in (
        (["cut.jpg"], "cut short"),
        (["notes.pdf"], "not a picture"),
        (["notes.txt"], "not a picture"),
        (["empty.png"], "empty"),
        (["huge.tif"], "limit of 100 MB"),
        (["cut.jpg", photo.name], "one file at a time"),
        ([""], "folder"),
    ):
        assert cause in drop(tab, *(folder / name for name in names)).partition("not used")[2]
        assert tab.shown == before
    assert "a link" in drop(tab, link=f"{tab.page.url}#photo")
    assert violations(tab) == []
    assert "now your input" in drop(tab, photo)
    assert "400 × 300" in facts(tab)


def test_a_failed_upload_is_reported_and_can_be_tried_again(visit, photo):
    tab = visit("Equalization", own=True)
    tab.page.route("**/upload_file/**", lambda route: route.fulfill(status=413), times=1)
    assert "413" in drop(tab, photo).partition("not used")[2]
    assert "now your input" in drop(tab, photo)


def test_a_request_from_before_a_drop_does_not_undo_it(visit, server, photo):
    tab, sent = visit(None, own=True), []

    def listen(socket):
        line = socket.connect_to_server()
        socket.on_message(lambda message: (sent.append((line, message)), line.send(message)))

    tab.page.route_web_socket("**/stream", listen)
    tab.open(f"{server}/Histograms?{links.pack(POINT)}").choose("Example", "Brick wall").press(
        "Gamma γ"
    )
    line, message = sent[-1]
    drop(tab, photo)
    line.send(message)
    tab.press("Gamma γ")
    assert "400 × 300" in facts(tab.settle())


def test_the_later_of_two_drops_is_the_input(visit, photo, tmp_path):
    tab = visit("Equalization")
    Drag(tab, jpeg(tmp_path / "first.jpg")).send("drop")
    Drag(tab, photo).send("drop")
    tab.page.get_by_text(f"{photo.name} is now your input").wait_for()
    tab.settle()
    assert "400 × 300" in facts(tab)


def test_a_hosts_limit_holds_with_nothing_but_public_apis(visit, photo, tmp_path):
    with serve(HISTLAB_PUBLIC_ONLY="1", HISTLAB_MAX_PICTURE_MB="0.25") as address:
        tab = visit(f"{address}/Equalization")
        assert "limit of 0.25 MB" in drop(tab, jpeg(tmp_path / "large.jpg"))
        assert "now your input" in drop(tab, photo)
        tab.page.close()


@pytest.mark.parametrize(
    ("name", "view"),
    [("", ""), ("Continuous", "equalize"), ("Matching", "moon"), ("Practice", "exercises")],
)
def test_with_no_picker_a_photo_is_kept_for_the_other_lessons(visit, photo, name, view):
    tab = visit(f"{name}?{links.pack({f'{name}.view': view})}" if name else "")
    assert "not used here" in drop(tab, photo)
    assert "400 × 300" in facts(tab.click("Histograms"))


def test_dropped_numbers_are_typed_in_and_a_view_says_what_they_lack(visit, tmp_path):
    (tmp_path / "pixels.csv").write_text("0,1,1\n2,3,3\n3,3,0\n")
    tab = visit("Color")
    assert "no colour" in drop(tab, tmp_path / "pixels.csv")
    assert tab.click("Equalization").matrix("Input") == [[0, 1, 1], [2, 3, 3], [3, 3, 0]]


def test_a_file_dropped_on_another_uploader_goes_there(visit, photo):
    tab = visit("Matching").choose("Target", "A second picture")
    before = facts(tab.choose("Reference picture", "Upload my own"))
    drag = Drag(tab, photo, over=tab.page.get_by_text("The picture to match to"))
    tab.page.get_by_text("Drop here: The picture to match to").wait_for()
    drag.send("drop")
    tab.page.get_by_text("Remove my photo").wait_for()
    assert photo.name in tab.settle().text
    assert facts(tab) == before


def test_a_pasted_picture_is_the_input_but_pasted_cells_stay_text(visit):
    tab = visit("Equalization", permissions=["clipboard-read", "clipboard-write"]).click("Type")
    picture = io.BytesIO()
    Image.fromarray(np.array([[10, 20, 30], [40, 50, 60]], np.uint8)).save(picture, "PNG")
    copied = {"image/png": picture.getvalue(), "text/html": b'<img alt="Six pixels">'}
    cells = copied | {"text/plain": b"0\t1\n2\t3", "text/html": b"<table><td>0<td>1</table>"}

    paste(tab, cells)
    assert "choose Type" in said(tab)
    tab.field("Type or paste").click()
    tab.field("Type or paste").select_text()
    paste(tab, cells)
    tab.field("Type or paste").blur()
    assert tab.settle().matrix("Input") == [[0, 1], [2, 3]]

    paste(tab, copied)
    assert "now your input" in said(tab)
    assert tab.matrix("Input") == [[10, 20, 30], [40, 50, 60]]


def test_the_stops_of_gamma_are_tidy_and_on_a_log_scale():
    assert {0.05, 0.4, 0.5, 1, 2, 2.2, 2.5, 10} <= set(GAMMA_STOPS)
    assert all(a < b for a, b in pairwise(GAMMA_STOPS))
    for k, gamma in enumerate(GAMMA_STOPS):
        assert gamma == pytest.approx(20 ** (2 * k / (len(GAMMA_STOPS) - 1) - 1), rel=0.03)
        assert gamma == float(f"{gamma:.3g}")


def test_gamma_has_1_in_the_middle_and_every_arrow_changes_what_is_heard(visit):
    tab = visit(f"Histograms?{links.pack(POINT)}")
    slider = tab.page.get_by_role("slider", name="Gamma γ", exact=True)
    slider.click()
    assert tab.settle().column("sk") == list("01234567")
    heard = []
    for key in ("Home", *["ArrowRight"] * (len(GAMMA_STOPS) - 1)):
        tab.page.keyboard.press(key)
        heard.append(float(slider.get_attribute("aria-valuetext")))
    assert heard == GAMMA_STOPS


@pytest.mark.parametrize(
    ("gamma", "key", "then"),
    [(0.051, "ArrowLeft", "0.05"), (2.35, "ArrowUp", "2.4"), (9.95, "ArrowDown", "9.5")],
)
def test_a_link_opens_between_stops_and_an_arrow_goes_to_the_next(visit, gamma, key, then):
    tab = visit(f"Histograms?{links.pack(POINT | {'gamma': gamma})}")
    assert tab.value("Gamma γ").input_value() == str(gamma)
    assert list(map(int, tab.column("sk"))) == powers(7, gamma)
    tab.field("Gamma γ").press(key)
    assert tab.settle().value("Gamma γ").input_value() == then


@pytest.mark.parametrize("levels", [2, 3, 256, 65_536])
def test_both_ends_of_gamma_work_at_any_depth(visit, levels):
    top = levels - 1
    row = sorted({0, 1, top // 2, top * 9 // 10, top - 1, top})
    typed = {"source": "typed", "typed": " ".join(map(str, row)), "L.matrix": levels}
    tab = visit(f"Histograms?{links.pack(POINT | typed)}")
    for key, gamma in (("Home", 0.05), ("End", 20)):
        tab.field("Gamma γ").press(key)
        result = hl.read_image(tab.settle().download("Result PNG")).pixels
        assert result.tolist() == [np.take(powers(top, gamma), row).tolist()]


def test_a_typed_value_is_used_exactly_and_goes_in_the_link(visit):
    tab = visit(f"Histograms?{links.pack({'Histograms.view': 'point'})}")
    result = hl.read_image(enter(tab, "Gamma γ", "2,22").download("Result PNG")).pixels
    assert np.array_equal(result, np.take(powers(255, 2.22), example("camera").pixels))
    assert tab.field("Gamma γ").get_attribute("aria-valuetext") == "2.22"
    assert visit(tab.share()).value("Gamma γ").input_value() == "2.22"


def test_a_bad_value_is_named_keeps_its_text_and_changes_nothing(visit):
    tab = visit("Local")
    before = tab.shown["pictures"]
    for text in ("4", "3.5", "103", "-1", "", "five", "0x5", "1,001"):
        assert error(enter(tab, "Window size", text)) == "Use an odd number from 1 to 101."
        assert tab.value("Window size").input_value() == text
    assert tab.click("Next").click("Back").shown["pictures"] == before
    assert tab.value("Window size").input_value() == "1,001"
    assert tab.value("Window size").get_attribute("aria-invalid") == "true"
    assert violations(tab) == []
    assert "Local: 3 × 3" in tab.text
    assert "Local: 7 × 7" in enter(tab, "Window size", " 7 ").text


def test_each_end_of_a_range_is_typed_and_outlasts_a_move_of_the_other(visit):
    tab, label = visit("Statistics"), "k₁ and k₂: its least and most contrast"
    assert "15 digits" in error(enter(tab, "Gain E", "4.2500000000000000001"))
    enter(tab, "Gain E", "4.25")
    assert "not be above" in error(enter(tab, f"{label}: from", "0.505"))
    assert error(enter(tab, f"{label}: to", "0.7")) == ""
    tab.field(f"{label}: to").press("ArrowUp")
    settings = links.unpack(dict(parse_qsl(urlsplit(tab.settle().share()).query)))
    assert (settings["gain"], settings["k1k2"]) == (4.25, [0.505, 0.71])


def test_a_slider_with_its_field_is_low_on_a_phone(visit):
    tab = visit(f"Histograms?{links.pack(POINT)}", width=390, height=844, has_touch=True)
    assert tab.page.locator(".hl-control", has=tab.value("Gamma γ")).bounding_box()["height"] <= 54
