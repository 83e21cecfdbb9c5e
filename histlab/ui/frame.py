"""What Streamlit draws on every page: the links to the others, the board and a hidden uploader."""

import gc
import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import streamlit as st
from streamlit.typing import UploadedFile

from histlab.classroom.course_folder import read_course
from histlab.classroom.worksheets.printing import PAPER
from histlab.io import limits
from histlab.lesson import messages
from histlab.lesson.course import Course
from histlab.lesson.heavy import progress_in_words
from histlab.lesson.page import File
from histlab.maths.errors import InputError
from histlab.maths.fast.compiled import warm_up
from histlab.maths.fast.threads import Progress
from histlab.render.offline import board_style
from histlab.topics.catalog import PAGES, TOPICS
from histlab.ui import internals
from histlab.ui.components import mount
from histlab.ui.requests import Inbox, answer, field
from histlab.ui.store import STORE

_STYLE = PAPER + board_style()
_QUIET_SECONDS = 0.25


def run_page(name: str) -> None:
    """Draw a page. The home page's name is empty."""
    _begin(name)
    _show_board(name)


def page_file(name: str) -> str:
    return f"pages/{[topic.name for topic in PAGES].index(name)}_{name}.py"


def served_course() -> Course:
    """Return the course in the folder that HISTLAB_COURSE names, or else an empty one."""
    folder = os.environ.get("HISTLAB_COURSE", "")
    return _read_once(folder) if folder.strip() else Course()


def _begin(name: str) -> None:
    """Set a page up, and draw the row of links."""
    _start_server()
    title = f"{TOPICS[name].title} · histlab" if name else "histlab"
    # A Material icon would be fetched from the internet.
    st.set_page_config(title, "📊", layout="wide")
    st.html(f"<style>{internals.style()}{_STYLE}</style>")
    _stop_if_course_is_faulty()
    with st.container(key="nav", horizontal=True, gap="xxsmall"):
        st.page_link("app.py", label="**histlab**")
        for topic in PAGES:
            st.page_link(page_file(topic.name), label=topic.title)
        mount("menus", {"menus": True})


def _show_board(name: str) -> None:
    """Draw the board, which holds a page's controls and lesson, and answer its latest request."""
    inbox: Inbox = st.session_state.setdefault("inbox", Inbox())
    most = limits.picture_bytes()
    uploads = {
        "mostBytes": most,
        "tooLarge": f"The file is larger than the limit of {most / limits.MB:.4g} MB.",
        "refusal": internals.upload_refusal(),
    }
    # Outside the fragment, so that a server which has never seen the tab hears it too.
    inbox.receive(mount("board", {"page": name, "uploads": uploads}))
    with st.container(key="uploader"):
        # A new key empties the widget, and tells the board that its file has arrived.
        key = f"upload-{st.session_state.get('uploads', 0)}"
        megabytes = -(-most // limits.MB)
        st.file_uploader(
            "A file", key=key, on_change=_file_arrived, args=(key,), max_upload_size=megabytes
        )
    _reply(name)


@st.fragment
def _reply(name: str) -> None:
    inbox: Inbox = st.session_state["inbox"]
    if inbox.request and field(inbox.request, "page", str) == name:
        with st.container(key="progress"), _progress_bar() as progress:
            reply = answer(inbox, served_course(), progress)
        mount(
            "reply", reply, lambda: inbox.receive(st.session_state.get("reply", {}).get("request"))
        )


@contextmanager
def _progress_bar() -> Iterator[Progress]:
    """Yield a bar that shows only once a job proves slow. Drawing it lets a click stop the job."""
    start, place = time.monotonic(), None

    def show(done: float) -> None:
        nonlocal place
        if (seconds := time.monotonic() - start) > _QUIET_SECONDS:
            place = place or st.empty()
            # The seconds tell the board that the server is alive, while the share stands still.
            place.progress(max(done, 0.0), f"{progress_in_words(done)} ({seconds:.0f} s)")

    yield show
    if place:
        place.empty()


def _file_arrived(key: str) -> None:
    if isinstance(given := st.session_state.get(key), UploadedFile):
        st.session_state["inbox"].file = File(given.name, given.getvalue())
        st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1
        internals.drop_upload(given.file_id)


# Students who arrive together wait for one reading. A mistake is not kept, so it can be mended.
@st.cache_resource(show_spinner="Reading the course…")
def _read_once(folder: str) -> Course:
    return read_course(Path(folder).expanduser())


def _stop_if_course_is_faulty() -> None:
    """Stop at a faulty course, since going on would teach another convention than its own."""
    try:
        served_course()
    except InputError as error:
        st.title("The course cannot be opened", anchor=False)
        st.html(*messages.error(error)["paragraphs"])
        st.markdown(
            "Students: please tell your instructor.  \n"
            "Instructors: correct the folder that `HISTLAB_COURSE` names, then reload this page."
        )
        st.stop()


@cache
def _start_server() -> None:
    """Do what a server does once. Any page can be the first that it is asked for."""
    # A host's mistake in any of these shows on the page.
    limits.store_bytes(), limits.store_seconds(), limits.heavy_bytes()
    internals.keep_uploads_in_memory()
    gc.freeze()  # A collection stops every student, so it should not search the libraries.
    warm_up()
    threading.Thread(target=STORE.tidy_forever, name="histlab-store", daemon=True).start()
