"""Downloads and code. Nothing here is made until it is asked for."""

import mimetypes
import time
from collections.abc import Callable
from functools import partial

import streamlit as st

from histlab.io.names import safe_stem
from histlab.io.png import encode_png
from histlab.lesson.blocks import Lesson, Panel
from histlab.render.report import report
from histlab.ui import messages
from histlab.ui.board import Made, View
from histlab.ui.controls import private_text
from histlab.ui.lesson_file import lesson_file
from histlab.ui.session import Session, session

Make = Callable[[], bytes | str]
# Each button's label, with its file's name and a way to make that.
Files = dict[str, tuple[str, Make]]
Listing = Callable[[Made, Lesson, Session], Files]

_AUTHOR = "report.author"
# Each setting that can choose an upload which a lesson then draws, with that upload's slot.
_UPLOADS = {"source": "upload", "check.given": "answer"}
_HOLDS_PHOTO = "Your uploaded photo goes into the files below. Anyone who has one can see it."


def download(label: str, file_name: str, make: Make) -> None:
    mime = mimetypes.guess_type(file_name)[0]
    st.download_button(label, make, file_name, mime, on_click="ignore", icon=":material/download:")


def offer_takeaways(made: Made) -> None:
    """Opening a panel runs the page again. With no lesson, a drag may yet bring one back."""
    lesson = made.lesson
    if lesson is None or lesson.code:
        panel = st.popover("Code", key="Code", on_change="rerun")
        if panel.open and lesson and lesson.code:
            with panel.container(gap="xsmall", width=660):
                with st.container(horizontal=True, gap="xsmall"):
                    _offer(_code_files, made, lesson)
                st.code(lesson.code().text, wrap_lines=True)
    panel = st.popover("Download", key="Download", on_change="rerun")
    if panel.open and lesson:
        with panel.container(key="downloads", gap="xsmall", width=470):
            _offer_downloads(made, lesson)


def _offer_downloads(made: Made, lesson: Lesson) -> None:
    me, page = session(), made.view.page
    with st.container(horizontal=True, gap="xsmall"):
        _offer(_result_files, made, lesson)
    private_text("Your name, for the report", _AUTHOR, autocomplete="off")
    private_text("Your observations", f"report.{page}", lines=3)
    if _shows_an_upload(me):
        messages.note(_HOLDS_PHOTO)
    with st.container(horizontal=True, gap="xsmall"):
        _offer(_web_pages, made, lesson)
    if page != "Practice":
        st.caption("The offline lesson is one web page that steps, presents and traces by itself.")


def _shows_an_upload(me: Session) -> bool:
    slots = [slot for key, slot in _UPLOADS.items() if me.used.get(key) == "upload"]
    return any(slot in me.desk.files for slot in slots)


def _offer(listing: Listing, made: Made, lesson: Lesson) -> None:
    me = session()
    for label, (file_name, _) in listing(made, lesson, me).items():
        download(label, file_name, partial(_latest, listing, label, me))


def _latest(listing: Listing, label: str, me: Session) -> bytes | str:
    """Make a file from the desk's lesson, so that it is current and no button holds pixels."""
    # A click after a long pause has the board ask for the lesson again, which takes a moment.
    for _ in range(600):
        made: Made | None = me.desk.kept("lesson")
        if made and made.lesson:
            return listing(made, made.lesson, me)[label][1]()
        time.sleep(0.1)
    raise TimeoutError("The lesson did not come back.")


def _code_files(made: Made, lesson: Lesson, me: Session) -> Files:
    files = lesson.code().files if lesson.code else {}
    return {name: (name, make) for name, make in files.items()}


def _stem(view: View) -> str:
    return (f"{safe_stem(view.source.name)}-" if view.source else "") + view.page.lower()


def _result_files(made: Made, lesson: Lesson, me: Session) -> Files:
    stem = _stem(made.view)
    files: Files = {
        f"{name} PNG": (f"{stem}-{safe_stem(name).lower()}.png", partial(_png, *picture))
        for name, picture in lesson.downloads.items()
    }
    if table := lesson.table:
        files["Table CSV"] = f"{stem}.csv", table.csv
        files["Markdown"] = f"{stem}.md", table.markdown
        files["LaTeX"] = f"{stem}.tex", table.latex
    return files


def _web_pages(made: Made, lesson: Lesson, me: Session) -> Files:
    view, stem = made.view, _stem(made.view)
    author, observed = (str(me.settings.get(key, "")) for key in (_AUTHOR, f"report.{view.page}"))

    def write() -> str:
        settings = dict(me.described)
        return report(
            view.page, lesson, view.source, settings, author=author, observations=observed
        )

    files: Files = {"Lab report": (f"{stem}-report.html", write)}
    if view.page != "Practice":  # Marking needs Python.
        files["Offline lesson"] = f"{stem}-lesson.html", partial(lesson_file, made, me)
    return files


def _png(panel: Panel, levels: int) -> bytes:
    return encode_png(panel.every(1), levels)
