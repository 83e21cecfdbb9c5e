"""The store's limits, on a clock that the tests turn."""

from types import SimpleNamespace

import numpy as np
import pytest

from histlab.lesson.page import File
from histlab.ui.store import Store

MB = 2**20


@pytest.fixture
def clock():
    return SimpleNamespace(now=0)


@pytest.fixture
def store(clock):
    return Store(lambda: clock.now)


def seat(store, tab):
    """A file of 1 MB, and 3 MB made from it."""
    workspace = store.workspace(tab)
    workspace.files["upload"] = File("photo.jpg", bytes(MB))
    workspace.cache.call(np.zeros, 3 * MB, np.uint8)
    return workspace


def test_an_idle_student_costs_their_file_and_after_two_hours_nothing(store, clock):
    workspace = seat(store, "ann")
    for clock.now, has_pixels in ((119, True), (121, False), (7199, False)):
        store.tidy()
        assert bool(workspace.cache.entries) == has_pixels
    assert store.workspace("ann") is workspace
    assert len(workspace.files["upload"].data) == MB

    clock.now += 7201
    assert store.tidy() >= MB
    assert store.workspace("ann").files == {}


@pytest.mark.parametrize(
    ("limit", "pixels", "files"),
    [(13, "abc", "abc"), (10, "bc", "abc"), (7, "c", "abc"), (3, "", "abc"), (2, "", "bc")],
)
def test_a_full_store_drops_the_idlest_first_and_pixels_before_files(
    store, clock, monkeypatch, limit, pixels, files
):
    monkeypatch.setenv("HISTLAB_STORE_MB", str(limit))
    workspaces = {tab: seat(store, tab) for tab in "cba"}
    for clock.now, tab in enumerate("abc"):
        store.workspace(tab)
    store.tidy()
    assert "".join(tab for tab in "abc" if workspaces[tab].cache.entries) == pixels
    assert "".join(tab for tab in "abc" if store.workspace(tab).files) == files


def test_the_time_limit_is_the_hosts_to_set(store, clock, monkeypatch):
    monkeypatch.setenv("HISTLAB_STORE_MINUTES", "1")
    seat(store, "ann")
    clock.now = 61
    assert store.tidy() > 4 * MB
    assert store.workspace("ann").files == {}
