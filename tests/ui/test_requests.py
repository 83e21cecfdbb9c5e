"""Requests as the board sends them, answered with no Streamlit and no browser."""

import json
import secrets
import struct

import numpy as np
import pytest

import histlab as hl
from histlab.io import links
from histlab.io.png import encode_png
from histlab.lesson.course import Course
from histlab.lesson.page import File
from histlab.ui.requests import Inbox, answer
from histlab.ui.store import STORE

PIXELS = np.random.default_rng(1).integers(0, 200, (1500, 1600), np.uint8)


class Tab:
    def __init__(self):
        self.key, self.inbox, self.settings = secrets.token_hex(24), Inbox(), {}

    def send(self, **more):
        request = {"number": 1, "key": self.key, "page": "Equalization", "settings": self.settings}
        self.inbox.receive(request | more)
        data = answer(self.inbox, Course())
        end = 4 + struct.unpack_from("<I", data)[0]
        self.reply, self.planes = json.loads(data[4:end]), {}
        for plane in self.reply["new"]:
            start = end + -end % 4
            end = start + plane["bytes"] * np.prod(plane["shape"])
            self.planes[plane["name"]] = data[start:end]
        return self.reply

    def upload(self, data, slot="upload"):
        self.inbox.file = File(file_id := secrets.token_hex(8), data)
        self.sent = {"id": file_id, "slot": slot, "name": "mine.png"}
        return self.send(upload=self.sent)

    def download(self, label, settings, received=0):
        """Every piece that comes, as its description and its bytes."""
        wanted = {"id": secrets.token_hex(8), "label": label, "page": "Equalization"}
        while True:
            piece = self.send(downloads=[wanted | {"settings": settings, "received": received}])
            if piece := piece["download"]:
                data = self.planes.get(piece.get("plane"), b"")
                yield piece, data
                if (received := received + len(data)) >= piece.get("size", 0):
                    return

    @property
    def alerts(self):
        return str([self.reply["parts"][k] for k in self.reply["places"]["alerts"]])


@pytest.fixture
def tab():
    return Tab()


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("?v=1&s=eJyrVk", "damaged"),
        ("?v=2&s=", "newer"),
        (links.pack({"rule": float("nan"), "level": [[]]}), "not valid"),
    ],
)
def test_a_bad_link_opens_the_example_and_says_why(tab, query, cause):
    assert tab.send(link=query)["used"]["rule"] == "round"
    assert cause in tab.alerts


def test_a_link_gives_way_to_the_users_changes_and_sets_nothing_private(tab):
    tab.settings = {"rule": "ceil"}
    linked = {"rule": "floor", "log": True, "private.report.author": "Someone"}
    assert tab.send(link=links.pack(linked))["updates"] == {"log": True}
    assert tab.reply["used"]["rule"] == "ceil"


def test_an_overtaken_request_is_dropped(tab):
    tab.send(number=5, settings={"rule": "floor"})
    assert tab.send(number=4, settings={"rule": "ceil"})["used"]["rule"] == "floor"


def test_an_upload_is_kept_for_as_long_as_the_tab_names_it(tab):
    updates = tab.upload(encode_png(PIXELS[:9, :9], 256))["updates"]
    assert tab.send(upload=tab.sent)["updates"] == updates  # The first reply was lost.
    tab.settings |= updates
    assert "mine.png" in str(tab.send()["parts"])

    stranger = Tab()
    stranger.send(settings=tab.settings)
    assert "upload it again" in stranger.alerts

    tab.settings = {"source": "upload"}
    assert "mine.png" not in str(tab.send()["parts"])
    workspace = STORE.workspace(tab.key)
    assert not workspace.files
    assert "mine.png" not in str(workspace.cache.entries) + str(tab.inbox)


def test_a_file_that_never_arrived_is_said_to_be_missing(tab):
    assert tab.send(upload={"id": "a", "slot": "drop", "name": "b"})["upload"]["kind"] == "missing"


def test_a_download_comes_in_pieces_and_from_the_settings_at_its_click(tab):
    tab.settings |= tab.upload(encode_png(PIXELS, 256))["updates"]
    pieces = [data for _, data in tab.download("Result PNG", tab.settings | {"rule": "floor"})]
    assert len(pieces) > 1
    darker = np.bincount(PIXELS.ravel()).cumsum()
    expected = (255 * darker // PIXELS.size)[PIXELS]
    assert np.array_equal(hl.read_image(b"".join(pieces)).pixels, expected)


@pytest.mark.parametrize(
    ("label", "received", "cause"),
    [("Result PNG", 0, "do not give that file"), ("Table CSV", 9, "try again")],
)
def test_a_download_that_cannot_be_made_says_why(tab, label, received, cause):
    histogram = {"source": "typed", "typed.kind": "histogram"}
    [(piece, _)] = tab.download(label, histogram, received)
    assert cause in piece["error"]


def test_the_code_is_sent_only_while_its_panel_is_open(tab):
    assert "bincount" not in str(tab.send()["parts"])
    assert "bincount" in str(tab.send(details={"Code": True})["parts"])
