"""The level or pixel being followed: chosen by a click anywhere, or in a number field."""

import numpy as np
import streamlit as st

from histlab.charts.levels import Span
from histlab.maths.mapping import Mapping
from histlab.maths.ratios import Integers
from histlab.teaching.blocks import Panel
from histlab.teaching.source import Source
from histlab.ui.controls import number, optional, put, span, within
from histlab.ui.outline import draw
from histlab.ui.student import student


def trace_level(source: Source, **luts: Integers) -> int | None:
    """The input level r. `luts` lead back to it from a click on another axis, such as s."""
    if (level := _picked_level(source, student().take_pick(), luts)) is not None:
        put("level", level)
    return optional("Trace level r", "level", 0, source.levels - 1, "click a pixel, bar or row")


def trace_channel(source: Source, plane: Panel, m: Mapping) -> int | None:
    """`trace_level` for one channel of a colour picture, which `m` equalizes."""
    me = student()
    if at := _picked_pixel(source, me.pick):
        me.pick = {"axis": "r", "value": int(plane.at(*at).item())}
    return trace_level(Source(source.name, m.source), s=m.lut)


def trace_range(source: Source, bins: int) -> Span | None:
    """A range of levels, or None while it is the whole range."""
    pick, L = student().take_pick(), source.levels
    if all(within(pick.get(end), -L, 2 * L) for end in ("from", "to")):
        put(f"range.{L}", sorted(min(max(pick[end], 0), L - 1) for end in ("from", "to")))
    elif (level := _picked_level(source, pick, {})) is not None:
        in_bin = np.flatnonzero(np.arange(L) * bins // L == level * bins // L)
        put(f"range.{L}", [int(in_bin[0]), int(in_bin[-1])])
    tip = "Or drag across the histogram, or click a pixel, bar or row."
    ends = span("Light up levels", f"range.{L}", 0, L - 1, source.full_range, 1, help=tip)
    return None if ends == source.full_range else ends


def trace_pixel(source: Source, default: tuple[int, int] | None = None) -> tuple[int, int]:
    """A pixel's row and column, counted from 0. The fields count from 1, as hand work does."""
    height, width = source.pixels.shape
    default, pick = default or (height // 2, width // 2), student().take_pick()
    if pick.get("axis") == "pixel" and within(pick.get("value"), 0, height * width - 1):
        _go_to(pick["value"], width)
    elif at := _picked_pixel(source, pick):
        _go_to(at[0] * width + at[1], width)
    with draw(st.container, horizontal=True, gap="xsmall", wrap=False):
        row = number("Row", "row", 1, height, default[0] + 1) - 1
        column = number("Column", "column", 1, width, default[1] + 1) - 1
    with draw(st.container, horizontal=True, gap="xsmall"):
        for label, move in (("Previous pixel", -1), ("Next pixel", 1)):
            draw(st.button, label, on_click=_move, args=(move, height, width), width="stretch")
    return row, column


def _move(by: int, height: int, width: int) -> None:
    used = student().used
    _go_to(((used["row"] - 1) * width + used["column"] - 1 + by) % (height * width), width)


def _go_to(index: int, width: int) -> None:
    put("row", index // width + 1)
    put("column", index % width + 1)


def _picked_pixel(source: Source, pick: dict[str, int]) -> tuple[int, int] | None:
    height, width = (0, 0) if source.grey is None else source.grey.shape
    inside = within(pick.get("row"), 0, height - 1) and within(pick.get("column"), 0, width - 1)
    return (pick["row"], pick["column"]) if inside else None


def _picked_level(source: Source, pick: dict[str, int], luts: dict[str, Integers]) -> int | None:
    if at := _picked_pixel(source, pick):
        return int(source.pixels[at])
    axis = str(pick.get("axis"))
    if not within(pick.get("value"), 0, source.levels - 1) or axis not in ("r", *luts):
        return None
    if axis == "r":
        return pick["value"]
    used = source.histogram.occupied
    return int(used[np.argmin(abs(luts[axis][used] - pick["value"]))])
