"""Downloads and code. Nothing here is made until it is asked for."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from histlab.io.names import safe_stem
from histlab.io.png import encode_png
from histlab.teaching.blocks import Lesson, Panel, Snippet
from histlab.teaching.report import report
from histlab.teaching.source import Source
from histlab.ui.outline import always_whole, draw
from histlab.ui.student import student


def download(label: str, make: Callable[[], bytes | str], file_name: str, mime: str) -> None:
    # Streamlit forgets a button's file whenever a control changes, until it is drawn again.
    always_whole()
    st.download_button(label, make, file_name, mime, on_click="ignore", icon=":material/download:")


def show_downloads(title: str, lesson: Lesson, source: Source | None) -> None:
    stem = (f"{safe_stem(source.name)}-" if source else "") + title.lower()
    with draw(st.container, gap="xsmall", width=200):
        for name, picture in lesson.downloads.items():
            file_name = f"{stem}-{safe_stem(name).lower()}.png"
            download(f"{name} PNG", partial(_png, *picture), file_name, "image/png")
        if table := lesson.table:
            download("Table CSV", table.csv, f"{stem}.csv", "text/csv")
            download("Markdown", table.markdown, f"{stem}.md", "text/markdown")
            download("LaTeX", table.latex, f"{stem}.tex", "application/x-tex")
        make = partial(report, title, lesson, source, dict(student().described))
        download("Lab report", make, f"{stem}-report.html", "text/html")


def show_code(snippet: Snippet) -> None:
    with draw(st.container, gap="xsmall", width=660):
        with draw(st.container, horizontal=True, gap="xsmall"):
            for file_name, make in snippet.files.items():
                download(file_name, make, file_name, "application/octet-stream")
        draw(st.code, snippet.text, wrap_lines=True)


def _png(panel: Panel, levels: int) -> bytes:
    return encode_png(panel.every(1), levels)
