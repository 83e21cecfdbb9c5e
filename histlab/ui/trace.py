"""The level or pixel being followed: chosen by a click anywhere, or in a field on the board."""

import numpy as np

from histlab.lesson.blocks import Panel
from histlab.lesson.charts.levels import Span
from histlab.lesson.source import Source
from histlab.lesson.tracing import LevelTracing, PixelTracing
from histlab.maths.mapping import Mapping
from histlab.maths.ratios import Integers
from histlab.ui.live import Dock
from histlab.ui.session import put, session, within

# Every page reserves this under its controls.
_LIVE = Dock("trace")


def trace_level(source: Source, **luts: Integers) -> int | None:
    """The input level r. `luts` lead back to it from a click on another axis, such as s."""
    if (level := _picked_level(source, session().pick, luts)) is not None:
        put("level", level)
    session().tracing = LevelTracing(source.histogram, _picture_of(source), luts)
    top = source.levels - 1
    return _LIVE.optional("Trace level r", "level", 0, top, "click a pixel, bar or row")


def trace_channel(source: Source, plane: Panel, m: Mapping) -> int | None:
    """`trace_level` for one channel of a colour picture, which `m` equalizes."""
    me = session()
    if at := _picked_pixel(source, me.pick):
        me.pick = {"axis": "r", "value": int(plane.at(*at).item())}
    level = trace_level(Source(source.name, m.source), s=m.lut)
    me.tracing = LevelTracing(m.source, plane, {"s": m.lut})
    return level


def trace_range(source: Source, bins: int) -> Span | None:
    """A range of levels, or None while it is the whole range."""
    pick, L = session().pick, source.levels
    if all(within(pick.get(end), -L, 2 * L) for end in ("from", "to")):
        put(f"range.{L}", sorted(min(max(pick[end], 0), L - 1) for end in ("from", "to")))
    elif (level := _picked_level(source, pick, {})) is not None:
        in_bin = np.flatnonzero(np.arange(L) * bins // L == level * bins // L)
        put(f"range.{L}", [int(in_bin[0]), int(in_bin[-1])])
    session().tracing = LevelTracing(source.histogram, _picture_of(source))
    ends = _LIVE.span("Highlight levels", f"range.{L}", 0, L - 1, source.full_range, 1)
    return None if ends == source.full_range else ends


def trace_pixel(source: Source, default: tuple[int, int] | None = None) -> tuple[int, int]:
    """A pixel's row and column, counted from 0."""
    (height, width), pick = source.pixels.shape, session().pick
    in_order = pick.get("axis") == "pixel" and within(pick.get("value"), 0, height * width - 1)
    if at := divmod(pick["value"], width) if in_order else _picked_pixel(source, pick):
        put("row", at[0] + 1)
        put("column", at[1] + 1)
    session().tracing = PixelTracing(height, width)
    return _LIVE.pixel((height, width), default or (height // 2, width // 2))


def _picture_of(source: Source) -> Panel | None:
    return None if source.grey is None else Panel.of("", source.grey, source.full_range)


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
