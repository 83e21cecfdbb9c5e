"""Mark a class: a zip of answers in, and a row for each that opens beside ours."""

import html
import time
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import partial

import streamlit as st
from streamlit.typing import UploadedFile

from histlab.checking.pictures.findings import UNSURE
from histlab.checking.review import Review
from histlab.checking.tasks import Task
from histlab.classroom.marking import overview
from histlab.classroom.marking.marks import UNREADABLE, Mark, mark, marks_csv, review_file
from histlab.classroom.marking.sample import sample_class
from histlab.classroom.marking.summary import commonest_mistakes, counts_in_words
from histlab.io import limits
from histlab.io.names import excerpt
from histlab.io.submissions.files import Submission
from histlab.io.submissions.zips import read_zip
from histlab.lesson.blocks import Lesson, Text
from histlab.maths.errors import InputError
from histlab.render.parts import words
from histlab.ui import internals, messages
from histlab.ui.frame import Page
from histlab.ui.live import Dock, dock
from histlab.ui.practice.check import key_of, pick_task, with_reference
from histlab.ui.session import Session, put, session, within
from histlab.ui.store import STORE, File
from histlab.ui.takeaway import download
from histlab.ui.working import progress_bar

_SLOT = "class"
# A link holds the open file's number, and never its name.
_OPENED = "mark.file"
_SAMPLE = "Until you upload a zip, here is a sample class."
_LOST = "The server no longer has your zip, so a sample is shown. Please upload it again."


def mark_a_class(page: Page) -> None:
    _, source, read_task = pick_task(page)
    number = dock("file")
    asking, telling = page.main.columns([2, 3])
    with asking.container(gap="xsmall"):
        archive = _upload()
        download("Marks CSV", "marks.csv", partial(_latest_csv, session()))
    with telling:
        summary = dock("summary")
    listing, opening = page.main.columns([2, 3])
    with listing:
        table = dock("marks")
    with opening:
        detail = dock("verdict")

    def lesson() -> Lesson:
        task, desk = read_task(), session().desk
        key = key_of(task), archive
        so_far: list[Mark] = desk.keep("marks so far", key, list)
        marks = desk.keep("marks", key, lambda: _mark_the_rest(task, archive, so_far))
        row = _opened(number, len(marks))
        found = desk.keep("marked file", (key, row), lambda: _reviewed(task, archive, row))
        summary.show(words(_summary_html(marks, archive.name if archive else _SAMPLE)))
        table.show(overview.marks_table(marks, row))
        standing = UNSURE if found.standing == UNREADABLE else found.standing
        verdict = messages.verdict_html(standing, found.message, marks[row].file)
        detail.show(words(verdict), *found.blocks)
        lines = [counts_in_words(marks), *commonest_mistakes(marks)]
        return Lesson([], appendix=lambda: [Text(line) for line in lines])

    page.show(lesson, source)


def _upload() -> File | None:
    """The zip goes on the desk as a photo does, and so is removed with the photos."""
    me, state = session(), st.session_state
    turn = state.get("class turn", 0)
    key = f"class-{turn}"

    def received() -> None:
        if not isinstance(given := state.get(key), UploadedFile):
            return
        file = File(excerpt(given.name, 60), given.getvalue())
        internals.drop_upload(given.file_id)
        me.desk.work.clear()
        # A new key empties the widget, so that the same file can come again.
        state["class turn"], state["class trouble"] = turn + 1, ""
        try:
            _check(file.data)
        except InputError as error:
            state["class trouble"] = f"{file.name} was not used. {error}"
            return
        me.desk.files[_SLOT] = file
        me.given.add(_SLOT)
        me.settings.pop(_OPENED, None)
        STORE.tidy()

    most = -(-limits.picture_bytes() // limits.MB)
    st.file_uploader(
        "A zip of the class's answers", key=key, on_change=received, max_upload_size=most
    )
    if trouble := state.get("class trouble"):
        messages.error(trouble)
    if _SLOT in me.given and _SLOT not in me.desk.files:
        me.alerts.append(_LOST)
    return me.desk.files.get(_SLOT)


def _check(data: bytes) -> None:
    limits.check_bytes("The file", len(data), limits.store_bytes())
    with read_zip(data) as files:
        if not files:
            raise InputError("It has no files to mark.")


def _files(task: Task, archive: File | None) -> AbstractContextManager[list[Submission]]:
    if archive:
        return read_zip(archive.data)
    return nullcontext(
        session().desk.keep("sample class", key_of(task), lambda: sample_class(task))
    )


def _mark_the_rest(task: Task, archive: File | None, marks: list[Mark]) -> list[Mark]:
    """Any click cuts a run short, so the next one goes on from the marks that are on the desk."""
    session().desk.work.pop("marks", None)  # Those of another task must not be downloaded.
    task = with_reference(task)
    with _files(task, archive) as files, progress_bar() as progress:
        for file in files[len(marks) :]:
            marks.append(mark(task, file))
            progress(len(marks) / len(files))
    return marks


def _reviewed(task: Task, archive: File | None, row: int) -> Review:
    """Checked again, since keeping every student's pixels would take too much memory."""
    with _files(task, archive) as files:
        return review_file(with_reference(task), files[row])


def _opened(field: Dock, count: int) -> int:
    """The open file, counted from 0. The field is the way to it from a keyboard."""
    me = session()
    if me.pick.get("axis") == overview.AXIS:
        before = me.settings.get(_OPENED, 1)
        rows = overview.rows_beside(before - 1 if within(before, 1, count) else 0, count)
        if within(me.pick.get("value"), 0, len(rows) - 1):
            put(_OPENED, rows[me.pick["value"]] + 1)
    return (field.optional("Open file number", _OPENED, 1, count, "or click a row") or 1) - 1


def _summary_html(marks: Sequence[Mark], title: str) -> str:
    said = f"{html.escape(title)}<br><b>{counts_in_words(marks)}</b>"
    if mistakes := commonest_mistakes(marks):
        said += "<br>Commonest mistakes:" + "".join(f"<br>• {html.escape(it)}" for it in mistakes)
    return f'<div class="hl-message note" role="status">{said}</div>'


def _latest_csv(me: Session) -> bytes:
    """From the desk, so that no button holds names after the zip is removed."""
    # A click after a long pause has the board ask for the lesson again, which marks them again.
    for _ in range(1200):
        made, marks = me.desk.kept("lesson"), me.desk.kept("marks")
        if made and made.trouble:
            raise InputError(made.trouble)
        if made and marks:
            return marks_csv(marks)
        time.sleep(0.1)
    raise TimeoutError("The marks did not come back.")
