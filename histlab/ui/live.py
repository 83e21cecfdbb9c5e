"""What the board draws among Streamlit's widgets: above all, the controls that follow the hand."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar

from histlab.lesson.blocks import Block
from histlab.render.parts import Part
from histlab.ui.components import mount
from histlab.ui.session import session, setting, within

N = TypeVar("N", int, float)


@dataclass(frozen=True)
class Dock:
    """A place on the page. A page's script reserves it, and its lesson fills it on every frame."""

    name: str

    def show(self, *blocks: Block | Part) -> None:
        session().docked.setdefault(self.name, []).extend(blocks)

    def slider(self, label: str, key: str, low: N, high: N, default: N, step: N) -> N:
        """A drag goes by `step`. Where that is a float, any value between can be typed."""

        def suits(stored: Any) -> bool:
            # A slider of whole numbers stops only on its steps, as a window's size must be odd.
            return within(stored, low, high) and (type(step) is float or (stored - low) % step == 0)

        value = type(low)(setting(key, default, suits))
        self._add_slider(label, key, [value], low=low, high=high, step=step)
        return value

    def slider_over(self, label: str, key: str, stops: Sequence[float], default: float) -> float:
        """A drag goes by `stops`, evenly spaced on the track. Any value between can be typed."""
        low, high = stops[0], stops[-1]
        value = float(setting(key, default, lambda stored: within(stored, low, high)))
        self._add_slider(label, key, [value], low=low, high=high, stops=stops)
        return value

    def span(
        self, label: str, key: str, low: N, high: N, default: tuple[N, N], step: N
    ) -> tuple[N, N]:
        def suits(stored: Any) -> bool:
            return are_within(stored, 2, low, high) and stored[0] <= stored[1]

        start, end = map(type(low), setting(key, default, suits))
        self._add_slider(label, key, [start, end], low=low, high=high, step=step)
        return start, end

    def optional(self, label: str, key: str, low: int, high: int, empty: str) -> int | None:
        """A whole number that may be left out; `empty` says how else to give it."""
        value: int | None = setting(key, None, lambda it: it is None or within(it, low, high))
        shown = "not set" if value is None else str(value)
        self._add("field", label, key, shown, low=low, high=high, empty=empty)
        return value

    def pixel(self, shape: tuple[int, ...], default: tuple[int, int]) -> tuple[int, int]:
        """A row and a column, counted from 0. The fields count from 1, as hand work does."""
        row = setting("row", default[0] + 1, lambda stored: within(stored, 1, shape[0]))
        column = setting("column", default[1] + 1, lambda stored: within(stored, 1, shape[1]))
        session().described |= {"Row": str(row), "Column": str(column)}
        self.show({"kind": "pixel", "shape": shape})
        return row - 1, column - 1

    def bars(self, label: str, key: str, default: list[int]) -> list[int]:
        """Bars from 0 to 100, drawn by hand."""
        bars = setting(key, default, lambda stored: are_within(stored, len(default), 0, 100))
        self._add("bars", label, key, " ".join(map(str, bars)))
        return bars

    def text(self, label: str, key: str, default: str) -> str:
        value = setting(key, default, lambda stored: isinstance(stored, str))
        self._add("text", label, key, value)
        return value

    def offer(self, label: str, key: str, value: object) -> None:
        """A button that changes a setting."""
        self.show({"kind": "offer", "label": label, "key": key, "value": value})

    def grips(self, key: str, points: Sequence[tuple[int, Fraction]], top: int) -> None:
        """Let the chart's curve be dragged by its points, which the text under `key` lists."""
        listed = [{"r": r, "s": float(s), "line": f"{r} {s}"} for r, s in points]
        self.show({"kind": "grips", "key": key, "points": listed, "top": top})

    def _add_slider(self, label: str, key: str, ends: Sequence[float], **scale: Any) -> None:
        """`scale` is `Scale` in `web/scale.js`."""
        shown = " to ".join(f"{end:.15g}" for end in ends)
        self._add("slider", label, key, shown, whole=isinstance(ends[0], int), **scale)

    def _add(self, kind: str, label: str, key: str, shown: str, **more: Any) -> None:
        """The board finds the control's value among the settings that the lesson used."""
        session().described[label] = shown
        self.show({"kind": kind, "label": label, "key": key, **more})


def dock(name: str) -> Dock:
    """Reserve a dock here."""
    mount(f"dock-{name}", {"dock": name})
    return Dock(name)


def are_within(values: object, count: int, low: float, high: float) -> bool:
    if not isinstance(values, list | tuple):
        return False
    return len(values) == count and all(within(value, low, high) for value in values)
