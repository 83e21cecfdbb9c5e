"""The controls that choose a point transform, a slicing or a stretch."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from histlab.io.typed.rows import read_rows
from histlab.lesson.blocks import Lesson, Text
from histlab.lesson.charts.levels import visible
from histlab.lesson.source import Source
from histlab.maths import point, slicing
from histlab.maths.histogram import Histogram
from histlab.maths.mapping import Transform
from histlab.maths.pixels import MAX_LEVELS
from histlab.maths.ratios import as_fraction
from histlab.maths.stretching import Stretching, stretch
from histlab.topics.histograms.point import POINT_TRANSFORMS
from histlab.topics.histograms.slicing import SLICINGS
from histlab.ui.controls import choice, switch
from histlab.ui.live import Dock, dock
from histlab.ui.trace import trace_level

T = TypeVar("T", bound=Transform)

_FIXED = {"negative": point.negative, "log": point.log, "inverse_log": point.inverse_log}
_TIP = "Or drag them on the chart. Try a point lower than the one before, or type one past L − 1."

# Renard's preferred numbers: 100·10^(k/40), each rounded to a tidy value.
_DECADE = (
    *(100, 105, 110, 120, 125, 130, 140, 150, 160, 170, 180, 190, 200, 210, 220, 240, 250, 260),
    *(280, 300, 320, 340, 360, 380, 400, 420, 450, 480, 500, 530, 560, 600, 630, 670, 710, 750),
    *(800, 850, 900, 950),
)
# A log scale from 1/20 to 20, so that γ and 1/γ lie equally far from 1 in the middle.
GAMMA_STOPS = [
    n / scale for scale in (10_000, 1000, 100, 10) for n in _DECADE if 0.05 <= n / scale <= 20
]


def pick_transform() -> str:
    curves = {name: entry.label for name, entry in POINT_TRANSFORMS.items()}
    return choice("Transform", "curve", curves | SLICINGS)


def pick_curve(kind: str, h: Histogram) -> Callable[[], point.PointTransform]:
    return partial(_curve, dock("curve"), kind, h)


def pick_slicing(kind: str, h: Histogram) -> Callable[[], slicing.Slicing]:
    live = dock("curve")
    keep = kind == "slice" and switch("Keep the other levels", "slice.keep", True)
    return partial(_slicing, live, kind, h, keep)


def pick_stretch(h: Histogram, *, any_range: bool) -> Callable[[], Stretching]:
    return partial(_stretch, dock("stretch"), dock("ends") if any_range else None, h)


def traced(
    source: Source, read: Callable[[], T], lesson: Callable[[T, int | None], Lesson]
) -> Callable[[], Lesson]:
    """For each frame: `read` a transformation from its controls, and give its lesson at a level."""

    def make() -> Lesson:
        t = read()
        return lesson(t, trace_level(source, s=t.lut))

    return make


def _curve(live: Dock, kind: str, h: Histogram) -> point.PointTransform:
    L, top = h.levels, h.levels - 1
    if kind == "power":
        return point.power(L, live.slider_over("γ", "gamma", GAMMA_STOPS, 0.5))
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


def _slicing(live: Dock, kind: str, h: Histogram, keep: bool) -> slicing.Slicing:
    # A slider over all of a deep picture's levels could not stop among the few that it uses.
    L, (first, last) = h.levels, visible(h)
    if kind == "threshold":
        middle = (first + last + 1) // 2
        t = live.slider("Threshold t", f"threshold.{L}", first, last + 1, middle, 1)
        return slicing.threshold(L, t)
    if kind == "slice":
        third = (last - first) // 3
        default = first + third, last - third
        low, high = live.span("Slice A to B", f"slice.{L}", first, last, default, 1)
        return slicing.slice_levels(L, low, high, keep)
    highest_used = max(int(h.occupied[-1]).bit_length() - 1, 0)
    bit = live.slider("Bit i", f"bit.{L}", 0, slicing.bits_for(L) - 1, highest_used, 1)
    return slicing.bit_plane(L, bit)


def _stretch(live: Dock, ends: Dock | None, h: Histogram) -> Stretching:
    percent = live.slider("Clip at each end, %", "stretch.clip", 0.0, 25.0, 0.0, 0.1)
    L, a, b = h.levels, None, None
    if ends:
        a = ends.optional("Lowest output a", f"stretch.a.{L}", 0, MAX_LEVELS - 1, "0")
        b = ends.optional("Highest output b", f"stretch.b.{L}", 0, MAX_LEVELS - 1, str(L - 1))
    return stretch(h, (a or 0, L - 1 if b is None else b), as_fraction(percent) / 100)
