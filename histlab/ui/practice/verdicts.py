"""How the Practice page says that something is right or wrong."""

import html
from pathlib import Path

import streamlit as st

from histlab.teaching.practice.answers.findings import CONVENTION, RIGHT, WRONG
from histlab.teaching.practice.worksheets.printing import PAPER
from histlab.ui.messages import say
from histlab.ui.outline import draw

_STYLE = PAPER + (Path(__file__).parent / "style.css").read_text(encoding="utf-8")
_SIGNS = {RIGHT: "✓", CONVENTION: "✓", WRONG: "✗"}


def add_style() -> None:
    draw(st.html, f"<style>{_STYLE}</style>")


def show_verdict(standing: str, message: str, heading: str = "") -> None:
    start = f"<b>{html.escape(heading)}</b><br>" if heading else ""
    said = html.escape(message).replace(" Likely cause:", "<br><b>Likely cause:</b>")
    body = f"{start}{_SIGNS[standing]} {said}"
    say(f'<div class="hl-message verdict {standing}" role="status">{body}</div>')
