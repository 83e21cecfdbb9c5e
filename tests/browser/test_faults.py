"""Whatever the network or the server does, the page never passes old numbers off as new."""

import time
from contextlib import contextmanager

import numpy as np
import pytest
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

import histlab as hl
from benchmarks.server import free_port
from histlab.io import links
from tests.browser.driving import serve
from tests.browser.photos import jpeg

POINT = {"Histograms.view": "point", "source": "upload"}
LOST = "Please upload it again"


class Line:
    """Stands between a tab and its server, and keeps back the messages that it is told to."""

    def __init__(self, tab):
        self.is_holding_replies, self.requests_to_lose = False, 0
        self.held, self.is_cut, self._page = [], False, tab.page
        tab.page.route_web_socket("**/stream", self._connect)

    @contextmanager
    def holding_replies(self):
        """All of them, since a board that hears nothing soon asks again."""
        self.is_holding_replies, self.held = True, []
        yield
        # On a busy machine, the wait shows before the reply is made.
        give_up = time.monotonic() + 40
        while not self.held:
            assert time.monotonic() < give_up, "no reply came"
            self._page.wait_for_timeout(20)
        self.is_holding_replies = False

    def cut(self):
        self.is_cut = True
        self._page.context.set_offline(True)
        self.server.close()
        self.browser.close()

    def mend(self):
        self.is_cut = False
        self._page.context.set_offline(False)

    def _connect(self, socket):
        if self.is_cut:
            socket.close()
            return
        self.browser, self.server = socket, socket.connect_to_server()
        self.browser.on_message(self._request)
        self.server.on_message(self._answer)

    def _request(self, message):
        if self.requests_to_lose:
            self.requests_to_lose -= 1
        else:
            self.server.send(message)

    def _answer(self, message):
        is_reply = ForwardMsg.FromString(message).delta.new_element.bidi_component.bytes
        if is_reply and self.is_holding_replies:
            self.held.append(message)
        else:
            self.browser.send(message)


@pytest.fixture
def photo(tmp_path):
    return jpeg(tmp_path / "mine.jpg", width=400, height=300)


def is_waiting(tab):
    tab.page.locator(".hl-waiting .hl-notice", has_text="server").wait_for()
    lesson = tab.page.locator(".hl-board > .hl-column > *").first
    return float(lesson.evaluate("it => getComputedStyle(it).opacity")) < 0.5


def test_a_late_lost_or_overtaken_message_ends_as_a_new_tab_does(visit, server):
    tab, fresh = visit(None, own=True), visit(None)
    line = Line(tab)
    windows = {"window": 3, "window.rows": 3, "window.columns": 5}
    settings = {"source": "sample", "sample": "coffee"} | windows
    tab.open(f"{server}/Local?{links.pack(settings)}")

    def check(window):
        assert f"Local: {window} × {window}" in tab.settle().text
        assert tab.page.locator(".hl-notice").inner_text() == ""
        assert tab.shown == fresh.open(tab.page.url).shown

    # Late, and the hand has moved on. The reply holds a picture, so later ones depend on it.
    with line.holding_replies():
        tab.field("Window size").press("ArrowUp")
        assert is_waiting(tab)
    tab.field("Window size").press("ArrowUp")
    line.browser.send(line.held.pop())
    check(7)

    # Lost; and then found, after a newer one.
    with line.holding_replies():
        tab.field("Window size").press("ArrowUp")
        assert is_waiting(tab)
    check(9)
    tab.press("Window size")
    line.browser.send(line.held.pop())
    check(11)

    line.requests_to_lose = 1
    tab.field("Window size").press("ArrowUp")
    assert is_waiting(tab)
    check(13)

    # The same two losses, for a switch.
    with line.holding_replies():
        tab.page.get_by_text("Rectangular window").click()
        assert is_waiting(tab)
    assert "Local: 3 × 5" in tab.settle().text
    line.requests_to_lose = 1
    tab.page.get_by_text("Rectangular window").click()
    tab.page.get_by_text("Local: 13 × 13").wait_for()
    check(13)


def test_steps_work_while_the_server_is_away_and_all_else_once_it_restarts(visit, photo):
    port = free_port()
    with serve(port) as address:
        tab = visit(f"{address}/Histograms?{links.pack(POINT)}").upload(photo).press("Gamma γ", 12)
    tab.page.get_by_text("The server is not answering").wait_for()
    heading = tab.page.locator(".hl-stepper h2")
    for control, expected in (
        ("Next", "Step 2 of 2"),
        ("Show all", "All 2 steps"),
        ("Present", "Step 2 of 2"),
        ("Back", "Step 1 of 2"),
        ("Present", "All 2 steps"),
    ):
        tab.page.get_by_text(control, exact=True).click()
        assert heading.inner_text().startswith(expected)
    tab.field("Gamma γ").press("ArrowUp")
    assert is_waiting(tab)

    with serve(port):
        tab.page.get_by_text(LOST).wait_for()
        assert "All 2 steps" in tab.settle().text
        assert tab.value("Gamma γ").input_value() == "1.05"
        assert tab.page.locator(".hl-notice").inner_text() == ""
        assert LOST in tab.open(tab.page.url).text
        assert LOST not in tab.upload(photo).text
        # At γ = 1 the result is the input.
        tab.field("Gamma γ").press("ArrowDown")
        grey = (hl.read_image(photo).pixels.astype(int) @ [299, 587, 114] + 500) // 1000
        assert np.array_equal(hl.read_image(tab.settle().download("Result PNG")).pixels, grey)


def test_a_photo_outlasts_its_session_and_its_pixels(visit, tmp_path):
    """What an hour offline does, sooner: Streamlit drops the session, and the store the pixels."""
    photo = jpeg(tmp_path / "mine.jpg", width=1000, height=750)
    with serve(flags=["--server.disconnectedSessionTTL=1"], HISTLAB_STORE_MB="1") as address:
        tab = visit(None, own=True)
        line = Line(tab)
        tab.open(f"{address}/Histograms?{links.pack(POINT)}").upload(photo)
        before = tab.press("Gamma γ", 3).click("Equalization").click("Next").shown
        line.cut()
        tab.page.get_by_text("The server is not answering").wait_for()
        tab.page.wait_for_timeout(2000)
        line.mend()
        tab.page.get_by_text("The server is not answering").wait_for(state="detached")
        assert tab.settle().shown == before
        assert "1000 × 750" in tab.click("Histograms").text
        assert tab.value("Gamma γ").input_value() == "0.6"
        assert hl.read_image(tab.download("Result PNG")).pixels.shape == (750, 1000)


def test_a_reload_keeps_the_photo_another_tab_never_gets_it_and_it_can_be_removed(visit, photo):
    tab = (
        visit(f"Histograms?{links.pack(POINT)}", own=True)
        .upload(photo)
        .press("Gamma γ")
        .click("Next")
    )
    before = tab.shown
    assert "mine.jpg" in tab.text
    for _ in range(2):
        tab.page.reload()
        assert tab.settle().shown == before

    # A tab that is opened from this one starts with a copy of its storage.
    with tab.page.expect_popup() as popup:
        tab.page.evaluate("void open(location.href)")
    other = type(tab)(popup.value).settle()
    assert "Step 2 of 2" in other.text
    assert other.value("Gamma γ").input_value() == "0.53"
    assert "links never hold an upload" in other.text
    assert "mine.jpg" not in other.text
    other.page.close()

    assert "mine.jpg" not in tab.click("Remove my photo").text
    tab.page.reload()
    assert not {"mine.jpg", "Remove my photo"} & set(tab.settle().text.splitlines())
    assert LOST not in tab.text
