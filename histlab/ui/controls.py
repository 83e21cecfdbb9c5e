"""Widgets whose values follow the student from page to page, and travel in links.

A link can put anything under a key, so each control checks the stored value before using it.
Keys and option names are part of the link format: add to them, but never rename one.
"""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar, cast

import streamlit as st

from histlab.ui.outline import depends_on, draw, run_quickly, run_whole
from histlab.ui.student import given_value, student

T = TypeVar("T")
N = TypeVar("N", int, float)


def setting(key: str, default: T, suits: Callable[[Any], bool]) -> T:
    """The stored value if it `suits`, else the default."""
    me = student()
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
    student().settings[key] = value


def within(value: object, low: float, high: float) -> bool:
    kinds = (int, float) if isinstance(low, float) else (int,)
    return type(value) in kinds and low <= cast(float, value) <= high


def choice(
    label: str,
    key: str,
    options: Mapping[T, str],
    default: T | None = None,
    *,
    buttons: bool = False,
    **look: Any,
) -> T:
    """One of the `options`, which map a lasting name to the text shown."""
    names = list(options)
    value = setting(
        key,
        names[0] if default is None else default,
        lambda stored: any(type(stored) is type(name) and stored == name for name in names),
    )
    depends_on(dict(options))
    look |= {"options": names, "format_func": options.__getitem__}
    if buttons:
        look |= {"default": value, "required": True}
    else:
        look |= {"index": names.index(value), "filter_mode": None}
    widget: Any = st.segmented_control if buttons else st.selectbox
    _draw(widget, label, key, value, options[value], look)
    return value


def slider(label: str, key: str, low: N, high: N, default: N, step: N, **look: Any) -> N:
    value = type(low)(
        setting(key, default, lambda stored: within(stored, low, high) and _on(stored, low, step))
    )
    look |= {"min_value": low, "max_value": high, "value": value, "step": step}
    _draw(st.slider, label, key, value, f"{value:g}", look)
    return value


def span(
    label: str, key: str, low: N, high: N, default: tuple[N, N], step: N, **look: Any
) -> tuple[N, N]:
    def suits(stored: Any) -> bool:
        is_pair = isinstance(stored, list | tuple) and len(stored) == 2
        return is_pair and all(within(end, low, high) for end in stored) and stored[0] <= stored[1]

    start, end = map(type(low), setting(key, default, suits))
    look |= {"min_value": low, "max_value": high, "value": (start, end), "step": step}
    _draw(st.slider, label, key, (start, end), f"{start:g} to {end:g}", look)
    return start, end


def number(label: str, key: str, low: int, high: int, default: int, **look: Any) -> int:
    value = setting(key, default, lambda stored: within(stored, low, high))
    look |= {"min_value": low, "max_value": high, "value": value, "step": 1}
    _draw(st.number_input, label, key, value, str(value), look)
    return value


def optional(label: str, key: str, low: int, high: int, empty: str, **look: Any) -> int | None:
    """A number that may be left out; `empty` says what that means."""
    value: int | None = setting(key, None, lambda it: it is None or within(it, low, high))
    # Streamlit lets a field be emptied only if its own default is None.
    look |= {"min_value": low, "max_value": high, "value": None, "step": 1, "placeholder": empty}
    _draw(st.number_input, label, key, value, "not set" if value is None else str(value), look)
    return value


def switch(label: str, key: str, default: bool = False, **look: Any) -> bool:
    value = flag(key, default)
    _draw(st.toggle, label, key, value, "yes" if value else "no", look | {"value": value})
    return value


def text(label: str, key: str, default: str = "", *, lines: int = 1, **look: Any) -> str:
    value = setting(key, default, lambda stored: isinstance(stored, str))
    look |= {"value": value} | ({"height": 46 + 23 * lines} if lines > 1 else {})
    _draw(st.text_area if lines > 1 else st.text_input, label, key, value, value, look)
    return value


def _on(value: float, low: float, step: float) -> bool:
    """Whether a whole-number slider can stop here, as a window's size must be odd."""
    return isinstance(step, float) or (value - low) % step == 0


def _draw(
    widget: Callable[..., Any],
    label: str,
    key: str,
    value: object,
    shown: str,
    look: dict[str, Any],
) -> None:
    me, name = student(), f"w.{key}"
    me.described[label] = shown
    # Writing an unchanged value would undo a drag or typing that is still under way.
    if name not in st.session_state or st.session_state[name] != value:
        run_whole()
        st.session_state[name] = value

    def changed(new: object) -> None:
        put(key, new)
        # A row of buttons chooses a view or a kind of input, which has other controls.
        if widget != st.segmented_control:
            run_quickly()

    draw(widget, label, key=name, on_change=given_value(name, changed), **look)
