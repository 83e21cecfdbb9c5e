"""Quick runs, which redraw the lesson and leave the rest of the page alone.

Streamlit spends more on sending and rendering a page's widgets than we do on a lesson. So a whole
run notes each call that it draws with, and a changed control starts a quick run, which goes through
the same code but only checks its calls against that outline. At the first difference it gives way
to a whole run.
"""

from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

import streamlit as st

from histlab.ui.delivery import is_on_screen
from histlab.ui.student import student

P = ParamSpec("P")
T = TypeVar("T")

FRAGMENT = "lesson"
# A widget keeps its own value, which `controls` checks apart.
_VALUES = ("value", "index", "default")


class Outdated(BaseException):
    """Ends a quick run. Like Streamlit's own signals, it must pass any `except Exception`."""


def draw(command: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T:
    """Call a command that draws. A quick run gets what it gave in the last whole run.

    Callbacks are not compared, so they must look up whatever a quick run can change.
    """
    outline = student().outline
    looks = {name: it for name, it in kwargs.items() if not callable(it) and name not in _VALUES}
    call = command, args, looks
    if outline.checked is None:
        result = command(*args, **kwargs)
        outline.calls.append((call, result))
        return result
    if outline.checked == len(outline.calls) or outline.calls[outline.checked][0] != call:
        raise Outdated
    outline.checked += 1
    return cast(T, outline.calls[outline.checked - 1][1])


def depends_on(*values: object) -> None:
    """Ask for a whole run whenever these change, though no drawing call shows it."""
    draw(_nothing, *values)


def run_whole() -> None:
    """Give way to a whole run, unless this is one."""
    if student().outline.checked is not None:
        raise Outdated


def always_whole() -> None:
    """For anything that draws with Streamlit directly."""
    run_whole()
    student().outline.allows_quick_runs = False


def run_quickly() -> None:
    """From a widget's callback, start a quick run if the page on screen allows one."""
    if is_on_screen(student().outline):
        st.rerun(FRAGMENT)


def _nothing(*_: object) -> None:
    pass
