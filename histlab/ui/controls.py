"""Streamlit's widgets, with values that follow the student from page to page and go in links."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar, cast

import streamlit as st

from histlab.ui.session import flag, put, session, setting, within

T = TypeVar("T")

UNLABELLED: dict[str, Any] = {"label_visibility": "collapsed", "width": "stretch"}


def choice(
    label: str,
    key: str,
    options: Mapping[T, str],
    default: T | None = None,
    *,
    buttons: bool = False,
    then: Callable[[], None] | None = None,
    turn: int = 0,
    **look: Any,
) -> T:
    """One of the `options`, which map a lasting name to its text. `then` follows a change.

    Each `turn` has a new widget.
    """
    names = list(options)
    value = setting(
        key,
        names[0] if default is None else default,
        lambda stored: any(type(stored) is type(name) and stored == name for name in names),
    )
    look |= {"options": names, "format_func": options.__getitem__, "key": _name(key, default, turn)}
    if buttons:
        look |= {"default": value, "required": True}
    else:
        look |= {"index": names.index(value), "filter_mode": None}
    widget: Any = st.segmented_control if buttons else st.selectbox
    return _draw(widget, label, key, value, options.__getitem__, look, then)


def number(label: str, key: str, low: int, high: int, default: int, **look: Any) -> int:
    value = setting(key, default, lambda stored: within(stored, low, high))
    look |= {"min_value": low, "max_value": high, "value": value, "step": 1}
    return _draw(st.number_input, label, key, value, str, look)


def optional(label: str, key: str, low: int, high: int, empty: str, **look: Any) -> int | None:
    """A number that may be left out; `empty` says what that means."""
    value: int | None = setting(key, None, lambda it: it is None or within(it, low, high))
    # Streamlit lets a field be emptied only if its own default is None.
    look |= {"min_value": low, "max_value": high, "value": None, "step": 1, "placeholder": empty}
    # On another page, or with other limits, it is a new widget, and must be given its value again.
    look["key"] = f"w.{key}.{session().page}.{low}.{high}"
    return _draw(st.number_input, label, key, value, lambda n: str(n or "not set"), look)


def switch(label: str, key: str, default: bool = False, **look: Any) -> bool:
    value = flag(key, default)
    look |= {"value": value, "key": _name(key, default)}
    return _draw(st.toggle, label, key, value, lambda on: "yes" if on else "no", look)


def text(
    label: str,
    key: str,
    default: str = "",
    *,
    lines: int = 1,
    then: Callable[[], None] | None = None,
    turn: int = 0,
    **look: Any,
) -> str:
    value = setting(key, default, lambda stored: isinstance(stored, str))
    look |= {"value": value, "key": _name(key, None, turn)}
    look |= {"height": 46 + 23 * lines} if lines > 1 else {}
    return _draw(st.text_area if lines > 1 else st.text_input, label, key, value, str, look, then)


def private_text(label: str, key: str, **look: Any) -> None:
    """Text that stays in the tab's settings, but is in no link and no list of settings."""
    text(label, key, **look)
    del session().used[key], session().described[label]


def on_change(
    name: str, key: str, read: Callable[[Any], object], then: Callable[[], None] | None = None
) -> Callable[[], None]:
    """A callback that stores what `read` makes of the widget under `name`."""

    def changed() -> None:
        # An event can arrive just after its page has been left, and then has no value.
        if name in st.session_state:
            put(key, read(st.session_state[name]))
            if then:
                then()
            # If its own request was lost, the change comes with the board's.
            session().desk.work.pop("view", None)

    return changed


def _name(key: str, default: object, turn: int = 0) -> str:
    """A widget whose default has changed with the input is a new widget.

    An upload runs the page twice, and the old one would send its old default again as a choice.
    """
    return " ".join(map(str, filter(None, (f"w.{key}", default, turn))))


def _draw(
    widget: Callable[..., Any],
    label: str,
    key: str,
    value: T,
    in_words: Callable[[T], str],
    look: dict[str, Any],
    then: Callable[[], None] | None = None,
) -> T:
    me, name = session(), look.pop("key", f"w.{key}")
    # Writing an unchanged value would undo typing that is still under way.
    if st.session_state.get(name, look.get("value", value)) != value:
        st.session_state[name] = value
    store = on_change(name, key, lambda new: new, then)

    def changed() -> None:
        # A widget that has just left the page can send its default, which nobody chose.
        if key in me.settings or st.session_state.get(name) != value:
            store()

    shown = widget(label, key=name, on_change=changed, **look)
    if shown != value:
        me.settings[key] = me.used[key] = me.held_over[key] = shown
    me.described[label] = in_words(shown)
    return cast(T, shown)
