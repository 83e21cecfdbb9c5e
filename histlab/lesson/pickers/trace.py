"""The level or pixel being followed: chosen by a click anywhere, or typed in a field."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from histlab.lesson.blocks import Panel
from histlab.lesson.charts.levels import Span
from histlab.lesson.page import Page
from histlab.lesson.settings import within
from histlab.lesson.source import Source
from histlab.lesson.tracing import LevelTracing, PixelTracing
from histlab.maths.ratios import Integers

Pick = Mapping[str, int]


def trace_level(page: Page, source: Source, **luts: Integers) -> int | None:
    """Return the traced level r. `luts` lead back to it from a click on another axis, such as s."""
    return trace_plane(page, source, LevelTracing(source.histogram, _picture_of(source), luts))


def trace_plane(page: Page, source: Source, tracing: LevelTracing) -> int | None:
    """Return the traced level of any one plane of the input, such as a colour channel."""
    if (level := _picked_level(source, page.inputs.pick, tracing)) is not None:
        page.settings.update({"level": level}, source.identity)
    top, empty = source.levels - 1, "click a pixel, bar or row"
    level = page.trace.number("Trace level r", "level", 0, top, None, source.identity, empty=empty)
    page.tracing = replace(tracing, traced=level)
    return level


def trace_range(page: Page, source: Source, bins: int) -> Span | None:
    """Return the highlighted range of levels, or None while it is the whole range."""
    pick, L, owner = page.inputs.pick, source.levels, source.identity
    tracing = LevelTracing(source.histogram, _picture_of(source))
    key = f"range.{L}"
    if all(within(pick.get(end), -L, 2 * L) for end in ("from", "to")):
        dragged = sorted(min(max(pick[end], 0), L - 1) for end in ("from", "to"))
        page.settings.update({key: dragged}, owner)
    elif (level := _picked_level(source, pick, tracing)) is not None:
        in_bin = np.flatnonzero(np.arange(L) * bins // L == level * bins // L)
        page.settings.update({key: [int(in_bin[0]), int(in_bin[-1])]}, owner)
    ends = page.trace.span("Highlight levels", key, 0, L - 1, source.full_range, 1, owner)
    is_whole = ends == source.full_range
    page.tracing = replace(tracing, traced=None if is_whole else ends[0])
    return None if is_whole else ends


def trace_pixel(
    page: Page, source: Source, start: tuple[int, int] | None = None
) -> tuple[int, int]:
    """Return the traced pixel's row and column, counted from 0. The fields count from 1."""
    (height, width), pick = source.pixels.shape, page.inputs.pick
    owner = f"{source.identity} {height}"  # A reduced copy has other rows than its photo.
    in_order = pick.get("axis") == "pixel" and within(pick.get("value"), 0, height * width - 1)
    if at := divmod(pick["value"], width) if in_order else _picked_pixel(source, pick):
        page.settings.update({"row": at[0] + 1, "column": at[1] + 1}, owner)
    fields, (y, x) = page.trace.group("columns", key="pixel"), start or (height // 2, width // 2)
    row = fields.number("Row", "row", 1, height, y + 1, owner)
    column = fields.number("Column", "column", 1, width, x + 1, owner)
    for label, by in (("Previous pixel", -1), ("Next pixel", 1)):
        fields.show({"kind": "pixel", "label": label, "by": by, "shape": (height, width)})
    page.tracing = PixelTracing(height, width, (row - 1, column - 1))
    return row - 1, column - 1


def _picture_of(source: Source) -> Panel | None:
    return None if source.grey is None else Panel.of("", source.grey, source.full_range)


def _picked_pixel(source: Source, pick: Pick) -> tuple[int, int] | None:
    height, width = (0, 0) if source.grey is None else source.grey.shape
    inside = within(pick.get("row"), 0, height - 1) and within(pick.get("column"), 0, width - 1)
    return (pick["row"], pick["column"]) if inside else None


def _picked_level(source: Source, pick: Pick, tracing: LevelTracing) -> int | None:
    if tracing.picture and (at := _picked_pixel(source, pick)):
        return int(tracing.picture.at(*at).item())
    axis = str(pick.get("axis"))
    if not within(pick.get("value"), 0, source.levels - 1) or axis not in ("r", *tracing.luts):
        return None
    if axis == "r":
        return pick["value"]
    used = tracing.histogram.occupied
    return int(used[np.argmin(abs(tracing.luts[axis][used] - pick["value"]))])
