"""Messages that may quote what a student typed or named, and so are never read as Markdown."""

import html

import streamlit as st

from histlab.checking.pictures.findings import UNSURE, WRONG

_MARKS = {WRONG: "✗", UNSURE: "?"}
_HEADINGS = ("Likely cause:", "One possible cause:", "Possible causes:")


def error_html(message: object) -> str:
    return f'<div class="hl-message error" role="alert">{html.escape(str(message))}</div>'


def verdict_html(standing: str, message: str, heading: str = "") -> str:
    start = f"<b>{html.escape(heading)}</b><br>" if heading else ""
    said = html.escape(message)
    for words in _HEADINGS:
        said = said.replace(f" {words}", f"<br><b>{words}</b>")
    body = f"{start}{_MARKS.get(standing, '✓')} {said}"
    return f'<div class="hl-message verdict {standing}" role="status">{body}</div>'


def error(message: object) -> None:
    st.html(error_html(message))


def note(message: str) -> None:
    st.html(f'<div class="hl-message note" role="status">{html.escape(message)}</div>')


def facts(headline: str, *details: str) -> None:
    """What was understood of an input."""
    lines = "".join(f'<div class="hl-caption">{html.escape(line)}</div>' for line in details)
    st.html(f'<div class="hl-facts"><b>{html.escape(headline)}</b>{lines}</div>')
