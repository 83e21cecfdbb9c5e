"""Heavy jobs take turns, say how far they are, stop when unwanted, and hold up nothing light."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np
import pytest

from histlab.lesson.heavy import WAITING, Stopped, in_turn
from histlab.lesson.view import run_view
from histlab.maths.pixels import Picture
from histlab.ui import jobs
from histlab.ui.store import STORE
from tests.topics import running
from tests.ui.test_requests import Tab

HUGE = 10**8
PHOTO = Picture(np.random.default_rng(0).integers(0, 256, (1001, 1000), np.uint8), 256)


@contextmanager
def busy(*sizes):
    """Keep a job of each size at work."""
    started, finish = threading.Semaphore(0), threading.Event()
    with ThreadPoolExecutor(len(sizes)) as callers:
        try:
            for pixels in sizes:
                callers.submit(in_turn, lambda _: started.release() or finish.wait(), None, pixels)
                assert started.acquire(timeout=60)
            yield
        finally:
            finish.set()


def give_up(done):
    raise Stopped(done)


def wanted(label):
    return {"id": label, "label": label, "page": "Equalization", "settings": {}, "received": 0}


@pytest.mark.parametrize(("ahead", "size", "other"), [((0, 0), 0, HUGE), ((HUGE,), HUGE, 0)])
def test_a_job_waits_only_in_its_own_queue_and_leaves_it_when_unwanted(ahead, size, other):
    ran = []
    with busy(*ahead):
        with pytest.raises(Stopped, match=str(WAITING)):
            in_turn(ran.append, give_up, size)
        assert in_turn(lambda _: "done", None, other) == "done"
    in_turn(lambda _: ran.append("next"), None, size)
    assert ran == ["next"]


def test_the_host_sets_which_jobs_may_run_together(monkeypatch):
    monkeypatch.setenv("HISTLAB_HEAVY_MB", "1")
    with busy(10**6), pytest.raises(Stopped):
        in_turn(lambda _: None, give_up, 10**6)


def test_a_job_at_work_is_heard_and_stops_when_unwanted():
    ended = threading.Event()

    def endless(report):
        while not ended.wait(0.01):
            report(0.5)

    try:
        with pytest.raises(Stopped):
            in_turn(endless, lambda done: done == 0.5 and give_up(done), HUGE)
        # The next in its queue has a job inside it, which must not wait for another turn.
        assert in_turn(lambda _: in_turn(lambda _: "next", None, HUGE), None, HUGE) == "next"
    finally:
        ended.set()


@pytest.mark.parametrize(
    ("page", "view", "settings"),
    [
        ("Equalization", "exact", {}),
        ("Local", "equalize", {"full_size": True}),
        ("Local", "clahe", {"full_size": True}),
        ("Statistics", "enhance", {"full_size": True}),
        ("Practice", "check", {"check.given": "typed", "check.answer": "1 2 3"}),
        ("Instructor", "mark", {"mark.by": "file"}),
        ("Instructor", "mark", {"mark.by": "student"}),
    ],
)
def test_work_on_a_large_picture_waits_and_a_lesson_does_not(page, view, settings, monkeypatch):
    def impatiently(topic, inputs, cache):
        progress = lambda done: done == WAITING and give_up(done)  # noqa: E731
        return run_view(topic, inputs, cache=cache, progress=progress)

    monkeypatch.setattr(running, "run_view", impatiently)
    with busy(0, 0, HUGE):
        with pytest.raises(Stopped):
            running.run(page, view, settings, PHOTO)
        assert running.run("Local", "equalize", {}, PHOTO).lesson


def test_a_small_download_passes_the_tabs_own_heavy_one():
    tab, both = Tab(), [wanted("Offline lesson"), wanted("Table CSV")]
    with busy(0, 0, HUGE):
        while not (tab.send(downloads=both)["download"] and tab.reply["preparing"]):
            pass
        assert tab.reply["download"]["id"] == "Table CSV"
        assert tab.reply["preparing"] == {"Offline lesson": "Waiting for its turn"}
        job = STORE.workspace(tab.key).downloads["Offline lesson"]
        tab.send()
        assert isinstance(job.future.exception(60), Stopped)


def test_a_homework_file_waits_for_its_turn():
    settings = {"Instructor.view": "homework"}
    tab, file = Tab(), wanted("Homework file") | {"page": "Instructor", "settings": settings}
    with busy(0, 0):
        while not tab.send(downloads=[file])["preparing"]:
            assert not tab.reply["download"]
        assert tab.reply["preparing"] == {"Homework file": "Waiting for its turn"}
        tab.send()


def test_a_download_stops_when_its_tab_is_silent_and_starts_again_if_it_returns(monkeypatch):
    tab, lesson = Tab(), [wanted("Offline lesson")]
    with busy(0, 0), monkeypatch.context() as patch:
        patch.setattr(jobs, "PATIENCE_SECONDS", 0)
        tab.send(downloads=lesson)
        job = STORE.workspace(tab.key).downloads["Offline lesson"]
        assert isinstance(job.future.exception(60), Stopped)
    tab.send(downloads=lesson)
    assert STORE.workspace(tab.key).downloads["Offline lesson"].future.result(60)[1]
