"""What every page has: navigation, a column of controls, views, presenting and sharing."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from histlab.io import links
from histlab.maths.errors import InputError
from histlab.teaching.blocks import Lesson, compact
from histlab.teaching.course import LESSONS
from histlab.teaching.drawing import STYLE
from histlab.teaching.source import Source
from histlab.ui import messages, process
from histlab.ui.board import show_board
from histlab.ui.components import WEB
from histlab.ui.controls import choice, flag, put, setting, switch, within
from histlab.ui.outline import draw
from histlab.ui.parts import Part, Parts, questions
from histlab.ui.student import student
from histlab.ui.takeaway import show_code, show_downloads

_PAGE, _BOARD, _PRESENTING = (
    (WEB / f"{name}.css").read_text(encoding="utf-8") for name in ("page", "board", "present")
)
_PRESENT_TIP = "Large type, one step at a time. Go on with → or a clicker."
_LINK_NOTE = (
    "The link opens this view, with its typed numbers or sample, settings and step. "
    "It never holds an upload or a camera picture."
)


def page_file(name: str) -> str:
    return f"pages/{list(LESSONS).index(name) + 1}_{name}.py"


def begin(name: str = "", presenting: bool = False) -> None:
    """Set a lesson up, or the home page. Any can be the first that a new server is asked for."""
    process.prepare()
    # A Material icon would be fetched from the internet.
    st.set_page_config(f"{name} · histlab" if name else "histlab", "📊", layout="wide")
    style = f"<style>{STYLE}{_PAGE}{_BOARD}{_PRESENTING if presenting else ''}</style>"
    current = ' aria-current="page"'
    anchors = "".join(
        f'<a href="./{page}"{current * (page == name)}>{page or "<b>histlab</b>"}</a>'
        for page in ("", *LESSONS)
    )
    st.html(f'<nav class="hl-nav" aria-label="Lessons">{anchors}</nav>{style}')


class Page:
    """`controls` and `main` are the two places that a page draws in, and `view` is its tab.

    Streamlit renders each of its elements several times a run, so a page has few: the lesson, with
    its steps and questions, goes on one board at the end of `main`.
    """

    def __init__(self, name: str, views: Mapping[str, str]) -> None:
        self.name = name
        self.presenting = flag("present")
        draw(begin, name, self.presenting)
        if self.presenting:
            self.main = draw(st.container, key="main", gap="xsmall")
        else:
            frame = draw(st.container, key="frame", horizontal=True, gap="medium")
            self.controls = draw(frame.container, key="controls", gap="xsmall")
            draw(self.controls.title, name, anchor=False)
            self.main = draw(frame.container, key="main", gap="xsmall")
        self._bar = draw(self.main.container, key="bar", horizontal=True, gap="xsmall")
        with self._bar:
            if self.presenting:
                draw(st.title, name, anchor=False, width="content")
            self.view = next(iter(views))
            if len(views) > 1:
                look: dict[str, Any] = {"label_visibility": "collapsed", "wrap": True}
                self.view = choice("View", f"{name}.view", views, buttons=True, **look)
            switch("Present", "present", help=_PRESENT_TIP)
            if self.presenting:
                popover = draw(st.popover, "Controls")
                self.controls = draw(popover.container, width=300, gap="xsmall")
        self.progress, self.notices = draw(self.main.empty), draw(self.main.container, gap="xsmall")
        self._parts, self._query = Parts(), ""
        self._shown: list[Part] = []
        self._step_key = f"{name}.{self.view}.step"
        self._steps = {"first": 0, "now": 0, "last": 0, "all": False}

    def show(self, lesson: Lesson, source: Source | None = None) -> None:
        parts, result, steps = self._parts, lesson.result, []
        if lesson.steps:
            # Where a step leaves no room for all of the result, that gets a slide of its own, −1.
            short = compact(result) if self.presenting else result
            first, last = -(list(map(id, short)) != list(map(id, result))), len(lesson.steps) - 1
            now = max(setting(self._step_key, first, lambda step: within(step, -1, last)), first)
            everything = not self.presenting and flag("all_steps")
            self._steps = {"first": first, "now": now, "last": last, "all": everything}
            result = result if now < 0 else short
            if everything:
                steps = parts.all_steps(lesson.steps)
            else:
                steps = parts.one_step(lesson.steps, now, self.presenting)
        after = () if self.presenting and steps else lesson.after
        self._shown = [*parts.of(result, "result"), *steps, *parts.of(after, "after")]
        if not self.presenting:
            self._shown.append(questions(self.name))
            if lesson.code and (panel := self._popover("Code")):
                with panel:
                    show_code(lesson.code())
            if panel := self._popover("Download"):
                with panel:
                    show_downloads(self.name, lesson, source)

    def close(self) -> None:
        """The link can be made only now, when every control has said what it holds."""
        me, query, trouble = student(), "", None
        try:
            query = "?" + links.pack(me.used)
        except InputError as error:
            trouble = error
        # An untouched page keeps its plain address.
        self._query = query if me.settings else ""
        if share := self._popover("Share"):
            with share:
                if trouble:
                    messages.error(trouble)
                else:
                    draw(st.code, (st.context.url or "") + query, None, wrap_lines=True, width=420)
                draw(st.caption, _LINK_NOTE, width=420)

    def _popover(self, label: str) -> DeltaGenerator | None:
        """A button in the bar, and its panel if that is open."""
        panel = draw(self._bar.popover, label, key=label, on_change="rerun")
        return panel if st.session_state[label] else None

    def show_board(self) -> None:
        me = student()
        page = {
            "query": self._query,
            "screen": {"narrow": me.narrow, "sharp": me.sharp},
            "presenting": self.presenting,
            "steps": self._steps,
        }
        stepped = partial(_stepped, self._step_key)
        show_board("board", self._parts, self._shown, page, screen=_resized, step=stepped)


def conventions(title: str = "Rounding and other conventions") -> Any:
    return draw(st.expander, title)


def _stepped(key: str, event: Any) -> None:
    if isinstance(event, dict) and "all" in event:
        put("all_steps", event["all"])
    elif isinstance(event, dict):
        put(key, event.get("to"))


def _resized(event: Any) -> None:
    if isinstance(event, dict):
        me = student()
        me.narrow, me.sharp = (event.get(name) is True for name in ("narrow", "sharp"))
