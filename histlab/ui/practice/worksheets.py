"""Worksheets: a class's sheets and their key to download, and one of them to look at."""

from functools import partial
from itertools import islice

import streamlit as st

from histlab.classroom.worksheets.printing import as_html, sheet_html
from histlab.classroom.worksheets.sheets import MOST_STUDENTS, Worksheets
from histlab.classroom.worksheets.typesetting import as_latex, is_settable
from histlab.exercises.topics import TOPICS
from histlab.lesson.conventions import Convention
from histlab.render.parts import sheet
from histlab.ui import messages
from histlab.ui.controls import number, switch, text
from histlab.ui.frame import Page
from histlab.ui.live import dock
from histlab.ui.practice.exercises import pick_difficulty
from histlab.ui.takeaway import download

_USUAL_TOPICS = ("equalization", "matching")


def worksheets(page: Page) -> None:
    chosen = _pick_worksheets(page.convention())
    with page.main:
        paper = _offer(chosen)
        preview = dock("preview")
    page.show(lambda: preview.show(sheet(paper)))


def _pick_worksheets(course: Convention) -> Worksheets:
    title = text("Title", "sheets.title", "Histogram processing")
    tip = "Any word or number. The same seed always gives the same sheets, and their key."
    seed = text("Seed", "sheets.seed", "1", help=tip)
    students = number("Class size", "sheets.students", 1, MOST_STUDENTS, 30)
    difficulty = pick_difficulty()
    topics = [
        name
        for name, label in TOPICS.items()
        if switch(label, f"sheets.{name}", name in _USUAL_TOPICS)
    ]
    st.caption("Anyone with the seed, or a link to this view, can make the key. Choose your own.")
    return Worksheets(title, seed, students, topics, difficulty, course)


def _offer(worksheets: Worksheets) -> str:
    """Draw the downloads, and return the sheet to preview."""
    with st.container(horizontal=True, gap="xsmall"):
        for label, write, extension in (
            ("to print", as_html, "html"),
            ("in LaTeX", as_latex, "tex"),
        ):
            for name, key in (("Sheets", False), ("Key", True)):
                file_name = f"worksheet-{name.lower()}.{extension}"
                download(f"{name} {label}", file_name, partial(write, worksheets, key))
    st.caption("Open a downloaded file in your browser and print it. Each sheet starts a new page.")
    if not is_settable(worksheets.heading + worksheets.seed):
        messages.note(
            "LaTeX's base fonts lack some of your letters, so its files show “?” for them."
        )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        shown = number("Preview sheet", "sheets.preview", 1, worksheets.students, 1, width=150)
        key = switch("Show its key", "sheets.key")
    one = next(islice(worksheets.sheets(), shown - 1, None))
    return sheet_html(worksheets, one, key)
