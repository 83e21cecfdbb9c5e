"""The fragment that answers the board: it makes the lesson, and sends all of it."""

import json
import logging
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import streamlit as st

from histlab.lesson.blocks import Block, Lesson
from histlab.lesson.log_counts import with_log_counts
from histlab.lesson.source import Source
from histlab.lesson.tracing import Tracing
from histlab.maths.errors import InputError
from histlab.render.packing import packed
from histlab.render.parts import Part, Parts, Screen, words
from histlab.topics.questions import QUESTIONS
from histlab.ui import asks, messages
from histlab.ui.components import mount
from histlab.ui.session import flag, session, setting, within

_FAULT = "A fault in histlab stopped this lesson. Your input is kept; try another setting or view."


@dataclass(frozen=True)
class View:
    """What a page's script leaves on the desk. Streamlit must not hold it, as it holds pixels."""

    page: str
    name: str
    make: Callable[[], Lesson | None]
    source: Source | None = None


@dataclass(frozen=True)
class Made:
    """What a view gives for the present settings. Asks that change none of them share it."""

    view: View
    lesson: Lesson | None
    trouble: str
    docked: dict[str, list[Block | Part]]
    tracing: Tracing | None


def show_board(view: View) -> Made:
    work = session().desk.work
    work["view"] = None, view
    work.pop("lesson", None)
    # Apart from the replies, since Streamlit removes an element whose message was lost.
    mount("lesson", {"lesson": True})
    made: Made = _answer()
    return made


@st.fragment
def _answer() -> Made:
    desk = session().desk
    view: View | None = desk.kept("view")
    if view is None:
        st.rerun()
    # A place for a slow lesson's progress bar, which must not move the board.
    with st.container(key="progress"):
        made = desk.keep("lesson", None, lambda: made_from(view))
    mount("board", _message(made), _asked)
    return made


def _asked() -> None:
    asks.take(st.session_state.get("board", {}).get("ask"))
    # The open panel's code must follow the lesson.
    if st.session_state.get("Code") and session().desk.kept("lesson") is None:
        session().desk.work.pop("view", None)


def made_from(view: View) -> Made:
    me, lesson, trouble = session(), None, ""
    me.docked = {}
    try:
        lesson = view.make()
        if lesson and me.used.get("log"):
            lesson = with_log_counts(lesson)
    except InputError as error:
        trouble = str(error)
    except Exception:  # The board must still be answered, or it would ask for ever.
        logging.getLogger(__name__).exception("%s, %s failed.", view.page, view.name)
        trouble = _FAULT
    made = Made(view, lesson, trouble, me.docked, me.tracing)
    me.docked, me.tracing, me.pick = {}, None, {}
    return made


def reply_to(made: Made, screen: Screen) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    """The part of a `Reply`, in `web/types.d.ts`, that holds the lesson; and its planes."""
    me, view, lesson = session(), made.view, made.lesson or Lesson([])
    parts, step_key = Parts(screen), f"{view.page}.{view.name}.step"
    if view.page:
        flag("present")
    if lesson.steps:
        # The board keeps these. −1 is the first step, and a presenter's last slide is the result.
        flag("all_steps")
        setting(step_key, -1, lambda step: within(step, -1, len(lesson.steps)))
    alerts = [words(messages.error_html(each)) for each in (*me.alerts, made.trouble) if each]
    asked = QUESTIONS[view.page][view.name] if view.page and not made.trouble else ()
    questions = [parts.questions(asked)] if asked else []
    reply = {
        "page": view.page,
        "stepKey": step_key,
        "lesson": parts.lesson(lesson),
        "alerts": parts.of(alerts),
        "questions": parts.of(questions),
        "docks": {name: parts.of(blocks) for name, blocks in made.docked.items()},
        "parts": parts.made,
        "used": me.used,
    }
    return reply, parts.planes.named


def _message(made: Made) -> bytes:
    """A whole `Reply`, with the planes that the browser lacks."""
    me = session()
    reply, planes = reply_to(made, me.screen)
    # A link can hold NaN, which a browser's JSON cannot.
    settings = json.loads(json.dumps(me.settings), parse_constant=str)
    me.replies += 1
    reply |= {
        "memory": {"session": me.name, "tab": me.tab, "given": [*me.given], "settings": settings},
        "screen": {"sharp": me.screen.sharp, "katex": me.screen.katex},
        "run": f"{me.name} {me.runs}",
        "serial": me.replies,
        "answered": me.answered,
        "planes": list(planes),
    }
    new = {name: plane for name, plane in planes.items() if name not in me.planes}
    me.planes = set(planes)
    return packed(reply, new)
