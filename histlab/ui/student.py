"""Everything kept for one browser tab. Nothing in it is shared with another student."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

T = TypeVar("T")


@dataclass
class Outline:
    """The drawing calls of a page's last whole run, each with its result; see `outline.py`."""

    calls: list[tuple[object, object]] = field(default_factory=list)
    # How many of them a quick run has checked, or None in a whole run.
    checked: int | None = None
    allows_quick_runs: bool = True
    script: str = ""
    is_sent: bool = False


@dataclass
class Student:
    # What was chosen or typed, on any page. Streamlit forgets a widget that leaves the screen.
    settings: dict[str, Any] = field(default_factory=dict)
    # The settings behind the present view: by key for its link, and by label for its report.
    used: dict[str, Any] = field(default_factory=dict)
    described: dict[str, str] = field(default_factory=dict)
    # Keys whose value did not suit its control in this run.
    refused: set[str] = field(default_factory=set)
    # The latest click on a picture, chart or table, until a control takes it.
    pick: dict[str, Any] = field(default_factory=dict)
    # Inputs and other things too large or too private for a link, one for each name.
    held: dict[str, Any] = field(default_factory=dict)
    # What this run has drawn or has still to: its calls, and messages with their places.
    outline: Outline = field(default_factory=Outline)
    messages: list[tuple[DeltaGenerator, str]] = field(default_factory=list)
    progress: DeltaGenerator | None = None
    # The screen: as narrow as a phone's, and with small pixels.
    narrow: bool = False
    sharp: bool = False
    is_new: bool = True

    def keep(self, name: str, key: Hashable, make: Callable[[], T]) -> T:
        """`make()`, made again only when `key` changes. It is kept if making it again fails."""
        if name not in self.held or self.held[name][0] != key:
            self.held[name] = key, make()
        return cast(T, self.held[name][1])

    def take_pick(self) -> dict[str, Any]:
        pick, self.pick = self.pick, {}
        return pick


def given_value(key: str, handler: Callable[[Any], None]) -> Callable[[], None]:
    """A callback for the widget under `key`, which hands its value on."""

    def callback() -> None:
        # An event can arrive just after its page has been left, and then has no value.
        if key in st.session_state:
            handler(st.session_state[key])

    return callback


def student() -> Student:
    me: Student | None = st.session_state.get("student")
    if me is None:
        me = st.session_state["student"] = Student()
    return me
