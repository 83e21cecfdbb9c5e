"""The controls that choose a point transform."""

from collections.abc import Callable
from functools import partial

from histlab.io.typed.rows import read_rows
from histlab.maths import point
from histlab.maths.histogram import Histogram
from histlab.teaching.blocks import Text
from histlab.teaching.lessons.point import POINT_TRANSFORMS
from histlab.ui.controls import choice
from histlab.ui.live import Dock, dock

_FIXED = {"negative": point.negative, "log": point.log, "inverse_log": point.inverse_log}
_TIP = "Or drag them on the chart. Try a point lower than the one before, or type one past L − 1."


def pick_curve(h: Histogram) -> tuple[str, Callable[[], point.PointTransform]]:
    kind = choice(
        "Transform", "curve", {name: entry.label for name, entry in POINT_TRANSFORMS.items()}
    )
    return kind, partial(_curve, dock("curve"), kind, h)


def _curve(live: Dock, kind: str, h: Histogram) -> point.PointTransform:
    L, top = h.levels, h.levels - 1
    if kind == "power":
        return point.power(L, live.slider("γ", "gamma", 0.05, 10.0, 0.5, 0.05))
    if kind == "stretch":
        low, high = int(h.occupied[0]), int(h.occupied[-1])
        inset = (high - low) // 5
        default = (low + inset, high - inset) if low < high else (0, top)
        ends = live.span("Levels to stretch", f"stretch.{L}", 0, top, default, 1)
        return point.stretch_between(L, *ends)
    if kind == "piecewise":
        corners = {0: 0, 3 * top // 8: top // 8, 5 * top // 8: 7 * top // 8, top: top}
        lines = "\n".join(f"{r} {s}" for r, s in corners.items())
        typed = live.text("Points: r and s on each line", f"points.{L}", lines)
        live.show(Text(_TIP, "caption"))
        t = point.piecewise(L, read_rows(typed))
        live.grips(f"points.{L}", t.corners, top)
        return t
    return _FIXED[kind](L)
