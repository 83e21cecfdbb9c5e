"""Messages that may quote what a student typed or named, and so are never read as Markdown."""

import html

import streamlit as st

from histlab.ui.outline import draw
from histlab.ui.student import student


def error(message: object) -> None:
    say(f'<div class="hl-message error" role="alert">{html.escape(str(message))}</div>')


def note(message: str) -> None:
    say(f'<div class="hl-message note" role="status">{html.escape(message)}</div>')


def facts(headline: str, *details: str) -> None:
    """What was understood of an input."""
    lines = "".join(f'<div class="hl-caption">{html.escape(line)}</div>' for line in details)
    say(f'<div class="hl-facts"><b>{html.escape(headline)}</b>{lines}</div>')


def say(markup: str) -> None:
    """Keep a place for a message. It is written with the lesson, so a quick run can change it."""
    student().messages.append((draw(st.container), markup))
