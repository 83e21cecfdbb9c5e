"""The colour lab's steps, which follow one pixel through each method."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from histlab.lesson.blocks import Beside, Block, Chart, Highlight, Panel, Pictures, Step, stacked
from histlab.lesson.charts import levels as plots
from histlab.lesson.charts.traces import guide
from histlab.lesson.common import equals
from histlab.lesson.source import Source
from histlab.lesson.tables import Column, Table, whole
from histlab.maths.color import CHANNELS, channels
from histlab.maths.equalization import Equalization
from histlab.maths.hue import hue_saturation
from histlab.maths.pixels import Pixels
from histlab.topics.color.recoloring import Recoloring, plane_of

SYMBOLS = {
    "R": "red",
    "G": "green",
    "B": "blue",
    "T": "an equalization curve. The mark $'$ means “new”",
    "V": "value, or brightness",
    "S": "saturation",
    "Y": "brightness, as the eye sees it",
    "L": "lightness",
    "a": "green to red",
    "b": "blue to yellow",
    "RGB": "red, green, blue",
    "HSV": "hue, saturation, value",
}
# For each space: its formula, and why it does what it does to hue.
_METHODS = {
    "rgb": (
        "R' = T_R(R), \\; G' = T_G(G), \\; B' = T_B(B)",
        "Each channel has its own histogram, so it gets its own curve. Three different curves "
        "change the mix of red, green and blue.",
    ),
    "hsv": (
        r"V = \max(R, G, B), \quad V' = T(V)",
        "There is one histogram and one curve. Then $R$, $G$ and $B$ are all multiplied by "
        "$V'/V$, and rounded.",
    ),
    "ycrcb": (
        r"Y = 0.299R + 0.587G + 0.114B, \quad R' = R + Y' - Y",
        "YCrCb splits a colour into its brightness and two colour differences, Cr and Cb. All "
        "three channels move by the same amount. That keeps Cr and Cb, unless a channel would "
        "pass black or white.",
    ),
    "lab": (
        r"L^{*\prime} = T(L^*), \quad a^*, b^* \text{ kept}",
        "Lab splits a colour into its lightness and two colour numbers. Only the lightness moves. "
        "Its 0 to 100 is scaled to the levels here. A colour that the screen cannot show is "
        "replaced by a near one.",
    ),
}
_PLANE_HEIGHT = 170


def full_steps(source: Source, results: Sequence[Recoloring], at: tuple[int, int]) -> list[Step]:
    """Return the steps that teach both methods. `results` are those of RGB and of another space."""
    (rgb, other), table = results, pixel_table(source, results, at)
    steps = [
        _three_channels(source, at),
        method_step(source, rgb, at, _with_curves(source, rgb, at)),
        _three_factors(source, rgb, at),
    ]
    if other.space != "hsv":
        return [*steps, method_step(source, other, at, stacked(table, _histograms(source, other)))]
    return [
        *steps,
        _hue_saturation_value(source, at),
        method_step(source, other, at, _with_curves(source, other, at)),
        _one_factor(source, results, at),
    ]


def method_step(source: Source, result: Recoloring, at: tuple[int, int], shows: Block) -> Step:
    """Return the step in which a method's curves give the pixel's channels their new levels."""
    names = CHANNELS[result.space]
    moves = [
        rf"{name.replace('*', '^*')}: {level} \to {m.lut[level]}"
        for name, level, m in zip(names, _levels(source, result, at), result.mappings, strict=True)
    ]
    if result.space != "rgb":
        moves.append(rf"{_color(source.color_panel(), at)} \to {_color(result.panel, at)}")
    formula, why = _METHODS[result.space]
    verb = "Equalize" if isinstance(result.mappings[0], Equalization) else "Match"
    what = "R, G and B separately" if result.space == "rgb" else f"{names[0]} alone"
    worked = r", \quad ".join(moves)
    return Step(f"{verb} {what}", formula, worked, why, shows, reveals=[result.panel.title])


def pixel_table(source: Source, results: Sequence[Recoloring], at: tuple[int, int]) -> Table:
    panels = [source.color_panel(), *(each.panel for each in results)]
    colors = np.concatenate([panel.at(*at) for panel in panels])
    hues, saturations = (plane.ravel().tolist() for plane in hue_saturation(colors))
    angles = [f"{h:.1f}°" if s else "none" for h, s in zip(hues, saturations, strict=True)]
    columns = [
        Column("picture", "picture", ["Original", *(each.name for each in results)]),
        *(Column(it, it, whole(colors[:, 0, k]), words=SYMBOLS[it]) for k, it in enumerate("RGB")),
        Column("H", "H", angles, words="hue"),
        Column("S", "S", [f"{s:.3f}" for s in saturations], words="saturation"),
    ]
    caption = f"The pixel in row {at[0] + 1}, column {at[1] + 1}."
    return Table(caption, columns, lit=len(results))


def _color(panel: Panel, at: tuple[int, int]) -> tuple[int, ...]:
    return tuple(panel.at(*at)[0, 0].tolist())


def _levels(source: Source, result: Recoloring, at: tuple[int, int]) -> list[int]:
    planes = channels(source.color_panel().at(*at), result.space, source.levels)
    return [plane.item() for plane in planes]


def _planes(source: Source, panels: Sequence[Panel], at: tuple[int, int]) -> Pictures:
    return Pictures(panels, source.pixels.shape, None, Highlight(*at), _PLANE_HEIGHT)


def _three_channels(source: Source, at: tuple[int, int]) -> Step:
    panels = [
        replace(plane_of(source, "rgb", k), title=f"{name}: {SYMBOLS[name]}")
        for k, name in enumerate("RGB")
    ]
    return Step(
        "A colour is three numbers",
        "",
        f"(R, G, B) = {_color(source.color_panel(), at)}",
        "These are the marked pixel's numbers. They say how much red, green and blue light it has. "
        "So a colour photo is three grey pictures, called channels. White means “a lot”.",
        _planes(source, panels, at),
    )


def _histograms(source: Source, result: Recoloring) -> Chart:
    before, after = [m.source for m in result.mappings], [m.output for m in result.mappings]
    old, new = (f"{''.join(CHANNELS[result.space])} {when}" for when in ("before", "after"))
    if result.space == "rgb":
        drawn = plots.channels(before, old), plots.channels(after, new)
    else:
        drawn = plots.histogram(before[0], "r", old), plots.histogram(after[0], "s", new)
    return Chart(plots.same_scale(*drawn), "The histograms, before and after.", 2, 200)


def _with_curves(source: Source, result: Recoloring, at: tuple[int, int]) -> Chart:
    """Return the histograms before and after, with the method's curves between them."""
    luts = {it: m.lut for it, m in zip(CHANNELS[result.space], result.mappings, strict=True)}
    curves = plots.curves("Three curves" if len(luts) > 1 else "One curve", luts)
    for level, lut in zip(_levels(source, result, at), luts.values(), strict=True):
        curves.traces.append(guide([level, level, 0], [0, lut[level], lut[level]]))
    before, after = _histograms(source, result).plots
    return Chart(
        [before, curves, after], "The histograms before and after, and the curves.", 3, 210
    )


def _swatches(source: Source, results: Sequence[Recoloring], at: tuple[int, int]) -> Block:
    """Return the pixel's colour under each method, beside its numbers."""
    named = {"Original": source.color_panel()} | {each.name: each.panel for each in results}
    panels = [Panel.of(name, panel.at(*at), source.full_range) for name, panel in named.items()]
    swatches = Pictures(panels, (1, 1), height=100, clickable=False)
    return Beside([swatches], [pixel_table(source, results, at)], 0.45)


def _factor(new: int, old: int) -> str:
    return rf"\frac{{{new}}}{{{old}}} {equals(Fraction(new, old), 2)}" if old else r"\text{none}"


def _three_factors(source: Source, rgb: Recoloring, at: tuple[int, int]) -> Step:
    old, new = _color(source.color_panel(), at), _color(rgb.panel, at)
    return Step(
        "See why the colour changes",
        r"\text{factor} = \frac{\text{new level}}{\text{old level}}",
        r", \quad ".join(f"{it}: {_factor(new[k], old[k])}" for k, it in enumerate("RGB")),
        "The kind of colour, such as orange or blue, is called its **hue**. It depends on the mix "
        "of the channels. If one channel grows by a larger factor than another, the mix changes, "
        "and so can the hue.",
        _swatches(source, [rgb], at),
    )


def _hue_saturation_value(source: Source, at: tuple[int, int]) -> Step:
    def hue(rgb: Pixels) -> Pixels:
        degrees, saturation = hue_saturation(rgb)
        return np.where(saturation > 0, degrees, np.nan)

    original, color = source.color_panel(), _color(source.color_panel(), at)
    hues = replace(original.then("H: hue", hue, (0, 360)), palette="hue")
    saturations = original.then("S: saturation", lambda rgb: hue_saturation(rgb)[1], (0, 1))
    panels = [
        source.remembered("hue", hues),
        source.remembered("saturation", saturations),
        replace(plane_of(source, "hsv", 0), title="V: value"),
    ]
    V, least = max(color), min(color)
    S = rf"\frac{{{V} - {least}}}{{{V}}} {equals(Fraction(V - least, V), 3)}" if V else "= 0"
    return Step(
        "Describe the colour as H, S and V",
        r"V = \max(R, G, B), \quad S = \frac{V - \min(R, G, B)}{V}",
        rf"V = \max{color} = {V}, \quad S {'= ' * bool(V)}{S}",
        "**H**, the hue, is an angle: 0° is red, 120° green and 240° blue. **S** says how strong "
        "the colour is, from 0 (grey) to 1. **V** says how bright it is. A dark photo only needs "
        "a better V.",
        _planes(source, panels, at),
    )


def _one_factor(source: Source, results: Sequence[Recoloring], at: tuple[int, int]) -> Step:
    old, new = _color(source.color_panel(), at), _color(results[-1].panel, at)
    V, new_V = max(old), max(new)
    green = rf"G' = \operatorname{{round}}\left({old[1]} \cdot \tfrac{{{new_V}}}{{{V}}}\right)"
    worked = rf"{green} = {new[1]}, \quad {old} \to {new}"
    return Step(
        "See why one factor keeps the colour",
        r"G' = \operatorname{round}\left(G \cdot \tfrac{V'}{V}\right)",
        worked if V else rf"\text{{Black becomes the grey }} {new}",
        "$R$ and $B$ get the same factor as $G$, so the mix stays the same. The hue and the "
        "saturation cannot change, apart from rounding.",
        _swatches(source, results, at),
    )
