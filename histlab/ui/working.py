"""Methods that visit every pixel: the size that they work at, and their progress."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from histlab.lesson.source import Source
from histlab.maths.fast.threads import Progress
from histlab.ui.controls import switch
from histlab.ui.session import session

_QUIET_SECONDS = 0.25
_MOST_SORTED = 25_000_000


def working_size(source: Source, *, exact: bool = False) -> Source:
    """A large photo at a size that follows a slider, unless the student asks for all of it.

    The `exact` methods are about the whole picture's histogram, so they start at full size.
    """
    if not source.is_large:
        return source
    key, default = (
        ("exact.full_size", source.pixels.size <= _MOST_SORTED) if exact else ("full_size", False)
    )
    if switch("Work at full size", key, default):
        return source
    reduced = session().desk.keep("reduced", source, source.reduced)
    session().described["Working size"] = reduced.size
    st.caption(f"Results and downloads are at {reduced.size}, from evenly spaced pixels.")
    return reduced


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar that shows only once a job proves slow. Drawing it lets a new click cancel the job."""
    start, bar = time.monotonic(), None

    def show(done: float) -> None:
        nonlocal bar
        if time.monotonic() - start > _QUIET_SECONDS:
            bar = (bar or st).progress(done, f"Working: {done:.0%}")

    yield show
    if bar:
        bar.empty()
