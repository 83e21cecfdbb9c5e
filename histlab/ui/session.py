"""What the server knows of one browser tab. It is small, and the tab can give it all again."""

import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

import streamlit as st

from histlab.lesson.blocks import Block
from histlab.lesson.tracing import Tracing
from histlab.render.parts import Part, Screen
from histlab.ui.store import STORE, Desk

T = TypeVar("T")


@dataclass
class Session:
    # What was chosen or typed, on any page. Streamlit forgets a widget that leaves the screen.
    settings: dict[str, Any] = field(default_factory=dict)
    # The page on show, and its settings: by key for its link, and by label for its report.
    page: str = ""
    used: dict[str, Any] = field(default_factory=dict)
    described: dict[str, str] = field(default_factory=dict)
    # Keys whose value did not suit its control in this run.
    refused: set[str] = field(default_factory=set)
    # The latest click on a picture, chart or table, until a control takes it.
    pick: dict[str, Any] = field(default_factory=dict)
    # What the lesson being made has put in each dock, must say above it, and can trace.
    docked: dict[str, list[Block | Part]] = field(default_factory=dict)
    alerts: list[str] = field(default_factory=list)
    tracing: Tracing | None = None

    # The key to the tab's desk, which no address holds, and the slots that it has uploaded to.
    tab: str = field(default_factory=secrets.token_urlsafe)
    given: set[str] = field(default_factory=set)
    # A tab can outlive its session. It then restores the next one, except for what its widgets
    # still held when they were first drawn, which is newer.
    name: str = field(default_factory=secrets.token_urlsafe)
    is_restored: bool = False
    held_over: dict[str, Any] = field(default_factory=dict)

    # Counts of whole runs and of replies, and what the board said in its latest ask.
    runs: int = 0
    replies: int = 0
    answered: int = 0
    screen: Screen = field(default_factory=Screen)
    planes: set[str] = field(default_factory=set)

    @property
    def desk(self) -> Desk:
        return STORE.desk(self.tab)


_STAND_IN: ContextVar[Session | None] = ContextVar("stand-in", default=None)


@contextmanager
def standing_in(twin: Session) -> Iterator[None]:
    """Make lessons for another session in this thread, and leave the student's own as it is."""
    token = _STAND_IN.set(twin)
    try:
        yield
    finally:
        _STAND_IN.reset(token)


def session() -> Session:
    me: Session | None = _STAND_IN.get() or st.session_state.get("session")
    if me is None:
        me = st.session_state["session"] = Session()
    return me


def setting(key: str, default: T, suits: Callable[[Any], bool]) -> T:
    """The stored value if it `suits`, else the default. A link can put anything under a key.

    Keys and option names are part of the link format: add to them, but never rename one.
    """
    me = session()
    value = me.settings.get(key, default)
    if key in me.settings and not suits(value):
        me.refused.add(key)
        value = default
    me.used[key] = value
    return cast(T, value)


def flag(key: str, default: bool = False) -> bool:
    return setting(key, default, lambda stored: isinstance(stored, bool))


def put(key: str, value: object) -> None:
    """Change a setting, before its control is drawn."""
    session().settings[key] = value


def within(value: object, low: float, high: float) -> bool:
    kinds = (int, float) if isinstance(low, float) else (int,)
    return type(value) in kinds and low <= cast(float, value) <= high
