"""The controls that a view can declare. Each call adds one, and returns its setting's value."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from histlab.io import links
from histlab.lesson.blocks import Block, Part, Text
from histlab.lesson.settings import Settings, are_within, within

T = TypeVar("T")
N = TypeVar("N", int, float)


class Controls:
    """A column of controls and words, as the parts that `ui/web/controls.js` draws.

    `described` collects each control's label and value in words, for the report. Any control takes
    `help`, a sentence behind a question mark, and `unlabelled`, which hides its label.
    """

    def __init__(self, settings: Settings, described: dict[str, str] | None = None) -> None:
        self.settings = settings
        self.described = {} if described is None else described
        self.parts: list[Block | Part] = []

    def show(self, *blocks: Block | Part) -> None:
        self.parts.extend(blocks)

    def caption(self, prose: str) -> None:
        self.show(Text(prose, "caption"))

    def group(self, look: str, label: str = "", key: str = "") -> Controls:
        """Add and return a "row", "column", "columns", "card", "cards", "expander" or "popover"."""
        inner = Controls(self.settings, self.described)
        kind = look if look in ("expander", "popover") else "group"
        part = {"kind": kind, "look": look, "label": label, "parts": inner.parts}
        self.show(part | {"key": key or label or None})
        return inner

    def choice(
        self,
        label: str,
        key: str,
        options: Mapping[T, str],
        default: T | None = None,
        *,
        buttons: bool = False,
        also: Callable[[T], Mapping[str, object]] = lambda _: {},
        owner: str = "",
        **look: Any,
    ) -> T:
        """Add a menu or a row of buttons. `options` map each lasting name to its text.

        `also` gives the other settings that change with an option.
        """
        names = list(options)
        value = self.settings.read(
            key,
            names[0] if default is None else default,
            lambda stored: any(type(stored) is type(name) and stored == name for name in names),
            owner,
        )
        listed = [{"value": name, "text": options[name], "also": also(name)} for name in names]
        kind = look.pop("kind", "radios" if buttons else "select")
        self.add(kind, label, key, value, options[value], options=listed, **look)
        return value

    def switch(self, label: str, key: str, default: bool = False, **look: Any) -> bool:
        value = self.settings.flag(key, default)
        self.add("switch", label, key, value, "yes" if value else "no", **look)
        return value

    def text(self, label: str, key: str, default: str = "", *, lines: int = 1, **look: Any) -> str:
        value = self.settings.read(key, default, lambda stored: isinstance(stored, str))
        self.add("text", label, key, value, value, lines=lines, **look)
        return value

    def number(
        self, label: str, key: str, low: int, high: int, default: T, owner: str = "", **look: Any
    ) -> int | T:
        """Add a field for a whole number. With a default of None, `empty` says what that means."""
        value = self.settings.read(key, default, lambda stored: within(stored, low, high), owner)
        # What was typed and is no such number stays in the field, beside an error.
        typed = self.settings.values.get(key)
        shown = typed if key in self.settings.refused and isinstance(typed, str) else value
        in_words = "not set" if value is None else str(value)
        self.add("number", label, key, shown, in_words, low=low, high=high, usual=default, **look)
        return value

    def slider(self, label: str, key: str, low: N, high: N, default: N, step: N, **more: Any) -> N:
        """Add a slider that moves by `step`, or over `stops`. Any float between can be typed."""

        def suits(stored: Any) -> bool:
            # A slider of whole numbers stops only on its steps, as a window's size must be odd.
            return within(stored, low, high) and (type(step) is float or (stored - low) % step == 0)

        value = type(low)(self.settings.read(key, default, suits, more.pop("owner", "")))
        scale = {"low": low, "high": high, "step": step, "whole": type(low) is int}
        self.add("slider", label, key, value, f"{value:.15g}", **scale, **more)
        return value

    def span(
        self, label: str, key: str, low: N, high: N, default: tuple[N, N], step: N, owner: str = ""
    ) -> tuple[N, N]:
        """Add a slider with two thumbs, for a range."""

        def suits(stored: Any) -> bool:
            return are_within(stored, 2, low, high) and stored[0] <= stored[1]

        start, end = map(type(low), self.settings.read(key, default, suits, owner))
        scale = {"low": low, "high": high, "step": step, "whole": type(low) is int}
        self.add("slider", label, key, [start, end], f"{start:.15g} to {end:.15g}", **scale)
        return start, end

    def button(self, label: str, changes: Mapping[str, object], **look: Any) -> None:
        """Add a button that changes settings."""
        self.show({"kind": "button", "label": label, "changes": changes, **look})

    def link(
        self, label: str, page: str, changes: Mapping[str, object] | None = None, **look: Any
    ) -> None:
        """Add a link to a page, which makes these `changes` to the settings on the way."""
        query = f"?{links.pack(changes)}" if changes else ""
        part = {"kind": "link", "key": label, "label": label, "page": page, "query": query}
        self.show(part | {"changes": changes or {}, **look})

    def add(self, kind: str, label: str, key: str, value: object, words: str, **more: Any) -> None:
        """Add a control of any `kind` that `ui/web/column.js` lists."""
        self.described[label] = words
        self.show({"kind": kind, "label": label, "key": key, "value": value, **more})


def download_button(label: str) -> Part:
    """Return a button that asks for the file with this label, from the settings at its click."""
    return {"kind": "download", "label": label, "key": label}
