"""The files that a page offers, and the Code and Download panels. None is made until asked for."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers.python import PythonLexer

from histlab.io.names import safe_stem
from histlab.io.png import encode_png
from histlab.lesson import messages
from histlab.lesson.blocks import Block, Lesson, Panel, Part
from histlab.lesson.controls import Controls, download_button
from histlab.lesson.page import Download, Page
from histlab.lesson.settings import PRIVATE, Settings
from histlab.lesson.view import Topic
from histlab.maths.errors import InputError
from histlab.render.offline import offline_lesson
from histlab.render.report import report

NOTES = PRIVATE + "report."
_LAB = "**Write it yourself.** This lab has empty functions for you to write, and checks each one."
_PROGRAM = "**Read the code.** This program gives the same result as this page."
_HOLDS_PHOTO = "Your uploaded photo goes into the files below. Anyone who has one can see it."


def find_download(topic: Topic, page: Page, settings: Mapping[str, Any], label: str) -> Download:
    """Return the file that a button with this label offers."""
    offered = page.downloads | topic.lab(page)
    if lesson := page.lesson:
        offered |= _result_files(page, lesson) | _web_pages(topic, page, lesson, settings)
        if label not in offered and lesson.code:
            offered |= {name: Download(name, make) for name, make in lesson.code().files.items()}
    if label not in offered:
        raise InputError(page.error or "These settings do not give that file.")
    return offered[label]


def panels(
    topic: Topic, page: Page, settings: Mapping[str, Any], shows_code: bool
) -> list[Block | Part]:
    """Return the Code and Download panels. The code is written only while its panel is open."""
    toolbar, lesson = Controls(Settings(settings)), page.lesson
    if lesson is None:
        return []
    if lesson.code:
        panel = toolbar.group("popover", "Code")
        if shows_code:
            snippet = lesson.code()
            if lab := topic.lab(page):
                panel.caption(_LAB)
                panel.group("row").show(*map(download_button, lab))
            panel.caption(_PROGRAM + " It reads the files below." * bool(snippet.files))
            panel.group("row").show(*map(download_button, snippet.files))
            markup = highlight(snippet.text, PythonLexer(), HtmlFormatter(nowrap=True))
            panel.show({"kind": "code", "markup": markup})
    panel = toolbar.group("popover", "Download")
    panel.group("row").show(*map(download_button, _result_files(page, lesson)))
    if not topic.is_guided:
        _pick_notes(panel, page)
    if page.shows_upload:
        panel.show(messages.note(_HOLDS_PHOTO))
    panel.group("row").show(*map(download_button, _web_pages(topic, page, lesson, settings)))
    if topic.has_offline_lesson:
        panel.caption("The offline lesson is this page as one file. It works with no internet.")
    return toolbar.parts


def _pick_notes(place: Controls, page: Page) -> tuple[str, str]:
    """Add the fields for the report's author and observations, and return their text."""
    return (
        place.text("Your name, for the report", NOTES + "author"),
        place.text("Your observations", NOTES + page.name, lines=3),
    )


def _stem(page: Page) -> str:
    return (f"{safe_stem(page.source.name)}-" if page.source else "") + page.name.lower()


def _result_files(page: Page, lesson: Lesson) -> dict[str, Download]:
    stem = _stem(page)
    files = {
        f"{name} PNG": Download(f"{stem}-{safe_stem(name).lower()}.png", partial(_png, *picture))
        for name, picture in lesson.downloads.items()
    }
    if table := lesson.table:
        files["Table CSV"] = Download(f"{stem}.csv", table.csv)
        files["Markdown"] = Download(f"{stem}.md", table.markdown)
        files["LaTeX"] = Download(f"{stem}.tex", table.latex)
    return files


def _web_pages(
    topic: Topic, page: Page, lesson: Lesson, settings: Mapping[str, Any]
) -> dict[str, Download]:
    author, observed = _pick_notes(Controls(Settings(settings)), page)
    write = partial(report, topic.title, lesson, page.source, page.described)
    signed = partial(write, author=author, observations=observed)
    files = {}
    if not topic.is_guided:
        files["Lab report"] = Download(f"{_stem(page)}-report.html", signed)
    if topic.has_offline_lesson:
        make = partial(offline_lesson, topic, page, settings)
        files["Offline lesson"] = Download(f"{_stem(page)}-lesson.html", make, is_heavy=True)
    return files


def _png(panel: Panel, levels: int) -> bytes:
    return encode_png(panel.every(1), levels)
