"""The controls that choose a point transform, a slicing or a stretch."""

from histlab.io.typed.rows import read_rows
from histlab.lesson.charts.levels import visible
from histlab.lesson.page import Page
from histlab.lesson.pickers.convention import convention
from histlab.maths import point, slicing
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import MAX_LEVELS
from histlab.maths.ratios import as_fraction
from histlab.maths.stretching import Stretching, stretch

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


def pick_curve(page: Page, kind: str, h: Histogram) -> point.PointTransform:
    L, top, truncate = h.levels, h.levels - 1, convention(page).truncate
    if kind == "power":
        gamma = page.slider("Gamma γ", "gamma", 0.05, 20.0, 0.5, 0.01, stops=GAMMA_STOPS)
        return point.power(L, gamma, truncate=truncate)
    if kind == "stretch":
        low, high = int(h.occupied[0]), int(h.occupied[-1])
        inset = (high - low) // 5
        default = (low + inset, high - inset) if low < high else (0, top)
        ends = page.span("Levels to stretch", f"stretch.{L}", 0, top, default, 1)
        return point.stretch_between(L, *ends, truncate=truncate)
    if kind == "piecewise":
        corners = {0: 0, 3 * top // 8: top // 8, 5 * top // 8: 7 * top // 8, top: top}
        key, lines = f"points.{L}", "\n".join(f"{r} {s}" for r, s in corners.items())
        typed = page.text("Points: r and s on each line", key, lines, lines=4)
        page.caption(_TIP)
        t = point.piecewise(L, read_rows(typed), truncate=truncate)
        points = [{"r": r, "s": float(s), "line": f"{r} {s}"} for r, s in t.corners]
        page.show({"kind": "grips", "key": key, "points": points, "top": top})
        return t
    return _FIXED[kind](L, truncate=truncate)


def pick_slicing(page: Page, kind: str, h: Histogram) -> slicing.Slicing:
    # A slider over all of a deep picture's levels could not stop among the few that it uses.
    L, (first, last) = h.levels, visible(h)
    if kind == "threshold":
        middle = (first + last + 1) // 2
        t = page.slider("Threshold t", f"threshold.{L}", first, last + 1, middle, 1)
        return slicing.threshold(L, t)
    if kind == "slice":
        third = (last - first) // 3
        default = first + third, last - third
        low, high = page.span("Slice A to B", f"slice.{L}", first, last, default, 1)
        keep = page.switch("Keep the other levels", "slice.keep", True)
        return slicing.slice_levels(L, low, high, keep)
    highest_used = max(int(h.occupied[-1]).bit_length() - 1, 0)
    bit = page.slider("Bit i", f"bit.{L}", 0, slicing.bits_for(L) - 1, highest_used, 1)
    return slicing.bit_plane(L, bit)


def pick_stretch(page: Page, h: Histogram, *, any_range: bool) -> Stretching:
    percent = page.slider("Clip at each end, %", "stretch.clip", 0.0, 25.0, 0.0, 0.1)
    L, a, b, most = h.levels, None, None, MAX_LEVELS - 1
    if any_range:
        a = page.more.number("Lowest output a", f"stretch.a.{L}", 0, most, None, empty="0")
        b = page.more.number("Highest output b", f"stretch.b.{L}", 0, most, None, empty=str(L - 1))
    to = a or 0, L - 1 if b is None else b
    return stretch(h, to, as_fraction(percent) / 100, truncate=convention(page).truncate)
