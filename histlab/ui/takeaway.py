"""Downloads and code. Nothing here is made until it is asked for."""

import mimetypes
import time
from collections.abc import Callable
from functools import partial

import streamlit as st

from histlab.io.names import safe_stem
from histlab.io.png import encode_png
from histlab.teaching.blocks import Lesson, Panel
from histlab.teaching.export.report import report
from histlab.ui.board import Made, View
from histlab.ui.session import Session, session

Make = Callable[[], bytes | str]
# Each button's label, with its file's name and a way to make that.
Files = dict[str, tuple[str, Make]]
Listing = Callable[[View, Lesson, Session], Files]


def download(label: str, file_name: str, make: Make) -> None:
    mime = mimetypes.guess_type(file_name)[0]
    st.download_button(label, make, file_name, mime, on_click="ignore", icon=":material/download:")


def offer_takeaways(view: View, lesson: Lesson | None) -> None:
    """Opening a panel runs the page again. With no lesson, a drag may yet bring one back."""
    if lesson is None or lesson.code:
        panel = st.popover("Code", key="Code", on_change="rerun")
        if panel.open and lesson and lesson.code:
            with panel.container(gap="xsmall", width=660):
                with st.container(horizontal=True, gap="xsmall"):
                    _offer(_code_files, view, lesson)
                st.code(lesson.code().text, wrap_lines=True)
    panel = st.popover("Download", key="Download", on_change="rerun")
    if panel.open and lesson:
        with panel.container(gap="xsmall", width=200):
            _offer(_lesson_files, view, lesson)


def _offer(listing: Listing, view: View, lesson: Lesson) -> None:
    me = session()
    for label, (file_name, _) in listing(view, lesson, me).items():
        download(label, file_name, partial(_latest, listing, label, me))


def _latest(listing: Listing, label: str, me: Session) -> bytes | str:
    """Make a file from the desk's lesson, so that it is current and no button holds pixels."""
    # A click after a long pause has the board ask for the lesson again, which takes a moment.
    for _ in range(600):
        made: Made | None = me.desk.kept("lesson")
        if made and made.lesson:
            return listing(made.view, made.lesson, me)[label][1]()
        time.sleep(0.1)
    raise TimeoutError("The lesson did not come back.")


def _code_files(view: View, lesson: Lesson, me: Session) -> Files:
    files = lesson.code().files if lesson.code else {}
    return {name: (name, make) for name, make in files.items()}


def _lesson_files(view: View, lesson: Lesson, me: Session) -> Files:
    stem = (f"{safe_stem(view.source.name)}-" if view.source else "") + view.page.lower()
    files: Files = {
        f"{name} PNG": (f"{stem}-{safe_stem(name).lower()}.png", partial(_png, *picture))
        for name, picture in lesson.downloads.items()
    }
    if table := lesson.table:
        files["Table CSV"] = f"{stem}.csv", table.csv
        files["Markdown"] = f"{stem}.md", table.markdown
        files["LaTeX"] = f"{stem}.tex", table.latex
    make = partial(report, view.page, lesson, view.source, dict(me.described))
    return files | {"Lab report": (f"{stem}-report.html", make)}


def _png(panel: Panel, levels: int) -> bytes:
    return encode_png(panel.every(1), levels)
