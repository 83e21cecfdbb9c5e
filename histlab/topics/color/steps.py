"""The colour lab: R, G and B separately against the brightness alone."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from histlab.lesson.blocks import (
    Beside,
    Block,
    Chart,
    Highlight,
    Lesson,
    Panel,
    Pictures,
    Step,
    Text,
)
from histlab.lesson.charts import levels as plots
from histlab.lesson.charts.figure import Plot
from histlab.lesson.charts.motion import motion
from histlab.lesson.common import lay_out, level_shown, span_of
from histlab.lesson.conventions import Convention
from histlab.lesson.measures import measures
from histlab.lesson.slides import revealing
from histlab.lesson.source import Source
from histlab.lesson.tables import Column, Table, whole_column
from histlab.lesson.worked_tables import equalization_table
from histlab.maths.color import CHANNELS, channels
from histlab.maths.equalization import Equalization
from histlab.maths.histogram import Histogram
from histlab.maths.hue import hue_saturation, hue_shift
from histlab.maths.pixels import Pixels
from histlab.topics.color import snippets
from histlab.topics.color.recoloring import Recoloring, histograms_of, recolored
from histlab.topics.equalization import steps as equalization

# For each space: its formula, and why it does what it does to hue.
_METHODS = {
    "rgb": (
        "R' = T_R(R), \\; G' = T_G(G), \\; B' = T_B(B)",
        "Each channel has its own curve, so their proportions change, and the hue with them.",
    ),
    "hsv": (
        r"V = \max(R, G, B), \quad R' = \operatorname{round}\left(R \cdot \frac{V'}{V}\right)",
        "G and B are scaled by the same factor. That keeps H and S, apart from rounding. "
        "Black has $V = 0$, so it becomes the grey $V'$.",
    ),
    "ycrcb": (
        r"Y = 0.299R + 0.587G + 0.114B, \quad R' = R + Y' - Y",
        "G and B move by the same amount. That keeps Cr and Cb, unless a channel is clipped.",
    ),
    "lab": (
        r"L^{*\prime} = T(L^*), \quad a^*, b^* \text{ kept}",
        "Only the lightness moves; its 0 to 100 is scaled to $0 \\dots L-1$ here. A colour that "
        "the screen cannot show is clipped.",
    ),
}
_HEAT_TOP = 180


def default_pixel(source: Source) -> tuple[int, int]:
    """Return the most colourful of nine pixels, since a grey one has no hue to follow."""
    height, width = source.pixels.shape
    places = [(height * y // 4, width * x // 4) for y in (1, 2, 3) for x in (1, 2, 3)]
    original = source.color_panel()
    return max(places, key=lambda at: int(np.ptp(original.at(*at))))


def compare_lesson(source: Source, results: Sequence[Recoloring], at: tuple[int, int]) -> Lesson:
    panels = [source.color_panel(), *(each.panel for each in results)]
    charts = [plot for each in results for plot in _before_and_after(source, each)]
    table = _pixel_table(source, results, at)
    steps = [_step(source, each, at, table) for each in results]
    others = [plots.channels(each.rgb, f"R, G, B after {each.name}") for each in results[1:]]
    return Lesson(
        [
            Pictures(panels, source.pixels.shape, None, Highlight(*at), 190),
            Chart(charts, "The histograms that each method equalizes, before and after.", 4, 215),
            Text(" ".join(map(_shifted, results))),
        ],
        revealing(steps, {k: [each.panel] for k, each in enumerate(results)}),
        [Beside([_measures(results)], [Chart(others, "The result's R, G and B.", 1)], 0.66)],
        table=_luts(results),
        downloads={each.name: (each.panel, source.levels) for each in results},
        code=partial(snippets.recolored, source, [it.space for it in results], results[0].course),
        appendix=lambda: [*_hue_section(source, results), *_channel_sections(source, results)],
    )


def _before_and_after(source: Source, result: Recoloring) -> list[Plot]:
    if result.space == "rgb":
        before = plots.channels(histograms_of(source, "rgb"), "RGB before")
        return plots.same_scale(before, plots.channels(result.rgb, "RGB after"))
    (name,), (m,) = CHANNELS[result.space], result.mappings
    before = plots.histogram(m.source, "r", f"{name} before")
    return plots.same_scale(before, plots.histogram(m.output, "s", f"{name} after"))


def hue_lesson(source: Source, results: Sequence[Recoloring], at: tuple[int, int]) -> Lesson:
    lesson = compare_lesson(source, results, at)
    pictures, key, shifts = _hue_blocks(source, results, Highlight(*at))
    maps = {k: [panel] for k, panel in enumerate(pictures.panels[1:])}
    return replace(
        lesson,
        result=[pictures, Beside([key], [shifts])],
        steps=revealing([replace(step, reveals=()) for step in lesson.steps], maps),
        appendix=lambda: [*_both_methods(lesson), *_channel_sections(source, results)],
        slide=[pictures, key],
    )


def plane_of(source: Source, space: str, index: int) -> Panel:
    def split(rgb: Pixels) -> Pixels:
        return channels(rgb, space, source.levels)[index]

    title = f"{CHANNELS[space][index]} before"
    plane = source.color_panel().then(title, split, source.full_range)
    return source.remembered((space, index), plane)


def channel_lesson(
    source: Source, space: str, index: int, m: Equalization, r: int | None
) -> Lesson:
    name = CHANNELS[space][index]
    k, before = level_shown(m.source, r), plane_of(source, space, index)
    after = before.then(f"{name} after", m.apply, source.full_range)
    scale = [Text(r"$L^*$ is scaled from 0 … 100 to the levels.", "caption")] * (space == "lab")
    curve = plots.transformation(m.lut, f"T for {name}", k)
    first, last = plots.before_after(m.source, m.output, k, m.lut[k])
    first.title, last.title = f"{name} histogram before", f"{name} histogram after"
    charts, alt = [first, curve, last], "The histogram before, T, and the histogram after."
    result = lay_out(source, [before, after], charts, alt, span_of(r), motion(m.source, s=m.lut))
    _, pdf, cdf, _, new_pdf, new_cdf = equalization.six_plots(m, k, name).plots
    both = Chart([pdf, new_pdf, cdf, new_cdf], "The PDF and CDF, before and after.", 4, 195)
    return Lesson(
        [*result, *scale],
        revealing(equalization.steps(m, k), {-3: [curve], -2: [after], -1: [last]}),
        [both, measures({f"{name} before": m.source, f"{name} after": m.output})],
        table=equalization_table(m, k, caption=f"Equalizing {name}."),
        downloads={panel.title: (panel, source.levels) for panel in (before, after)},
        code=partial(snippets.recolored, source, [space], Convention(m.rule)),
    )


def match_lesson(
    source: Source, result: Recoloring, targets: Sequence[Histogram], at: tuple[int, int]
) -> Lesson:
    charts = []
    for name, m, target in zip(CHANNELS[result.space], result.mappings, targets, strict=True):
        before = plots.histogram(m.source, "r", f"{name} before", pdf=True)
        after = replace(plots.against_target(m.output, target), title=f"{name} after")
        charts.append(plots.same_scale(before, after))
    rows = [plot for row in zip(*charts, strict=True) for plot in row]
    panels = [source.color_panel(), result.panel]
    pictures = Pictures(panels, source.pixels.shape, None, Highlight(*at), 230)
    alt = "Each channel's PDF before, and after beside the reference's."
    chart, shift = Chart(rows, alt, 3, 195), Text(_shifted(result))
    shown: list[Block] = [replace(pictures, apart=True), chart, shift]
    if len(charts) > 1:
        shown = [Beside([pictures, shift], [chart], 0.42)]
    return Lesson(
        shown,
        [_step(source, result, at, _pixel_table(source, [result], at))],
        [_measures([result], targets)],
        table=_luts([result]),
        downloads={"Result": (result.panel, source.levels)},
        code=partial(snippets.recolored, source, [result.space], result.course, targets),
    )


def _measures(results: Sequence[Recoloring], targets: Sequence[Histogram] = ()) -> Table:
    rows: dict[str, Histogram] = {}
    for result in results:
        for name, m in zip(CHANNELS[result.space], result.mappings, strict=True):
            rows |= {f"{name} before": m.source, f"{name} after": m.output}
    return measures(rows, [target for target in targets for _ in ("before", "after")] or None)


def _shifted(result: Recoloring) -> str:
    if result.hue_shift is None:
        return f"**{result.name}** leaves no pixel with a hue to compare."
    return f"**{result.name}** shifts hues by **{result.hue_shift:.1f}°** on average."


def _hue_blocks(
    source: Source, results: Sequence[Recoloring], at: Highlight | None
) -> tuple[Pictures, Text, Table]:
    original = source.color_panel()

    def turned(result: Recoloring) -> Panel:
        def read(y: slice, x: slice) -> Pixels:
            return hue_shift(original.read(y, x), result.panel.read(y, x), source.levels)

        panel = Panel(f"{result.name}: hue shift in degrees", read, (0, _HEAT_TOP), "heat")
        return source.remembered(("hue", result.key), panel)

    shifts = ["none" if each.hue_shift is None else f"{each.hue_shift:.2f}°" for each in results]
    columns = [
        Column("method", "method", [each.name for each in results]),
        Column("shift", "mean hue shift", shifts),
        Column("counted", "pixels counted", [f"{each.counted:.1%}" for each in results]),
    ]
    return (
        Pictures([original, *map(turned, results)], source.pixels.shape, None, at, 260),
        Text(
            f"Black is no shift, red {_HEAT_TOP // 3}°, yellow {2 * _HEAT_TOP // 3}°, and white "
            f"{_HEAT_TOP}°, the opposite hue. Grey-blue pixels are not counted: they are almost "
            "grey before or after, so their hue is mostly rounding.",
            "caption",
        ),
        Table("Measured on every pixel.", columns),
    )


def _pixel_table(source: Source, results: Sequence[Recoloring], at: tuple[int, int]) -> Table:
    panels = [source.color_panel(), *(each.panel for each in results)]
    colors = np.concatenate([panel.at(*at) for panel in panels])
    hues, saturations = (plane.ravel().tolist() for plane in hue_saturation(colors))
    angles = [f"{h:.1f}°" if s else "none" for h, s in zip(hues, saturations, strict=True)]
    columns = [
        Column("picture", "picture", ["Original", *(each.name for each in results)]),
        *(whole_column(name, colors[:, 0, k]) for k, name in enumerate("RGB")),
        Column("H", "hue", angles),
        Column("S", "saturation", [f"{s:.3f}" for s in saturations]),
    ]
    return Table(f"The pixel in row {at[0] + 1}, column {at[1] + 1}.", columns)


def _step(source: Source, result: Recoloring, at: tuple[int, int], table: Table) -> Step:
    old, new = source.color_panel().at(*at), result.panel.at(*at)
    names, planes = CHANNELS[result.space], channels(old, result.space, source.levels)
    moves = [
        rf"{name.replace('*', '^*')}: {plane.item()} \to {m.lut[plane.item()]}"
        for name, plane, m in zip(names, planes, result.mappings, strict=True)
    ]
    if result.space != "rgb":
        moves.append(rf"{tuple(old[0, 0].tolist())} \to {tuple(new[0, 0].tolist())}")
    formula, why = _METHODS[result.space]
    verb = "Equalize" if isinstance(result.mappings[0], Equalization) else "Match"
    what = "R, G and B separately" if result.space == "rgb" else f"{names[0]} alone"
    row = table.columns[0].cells(table.shown).index(result.name)
    return Step(f"{verb} {what}", formula, r", \quad ".join(moves), why, replace(table, lit=row))


def _luts(results: Sequence[Recoloring]) -> Table:
    levels = results[0].mappings[0].levels
    columns = [whole_column("level", np.arange(levels), "r")]
    for result in results:
        for name, m in zip(CHANNELS[result.space], result.mappings, strict=True):
            columns.append(whole_column(f"pixels in {name}", m.source.p.numerators))
            columns.append(whole_column(f"new {name}", m.lut, "s"))
    return Table("Each channel's counts and look-up table.", columns)


def with_full_report(lesson: Lesson, source: Source, course: Convention) -> Lesson:
    """Return the lesson with RGB beside HSV added to its report."""

    def appendix() -> list[Block]:
        results = [recolored(source, space, (), course) for space in ("rgb", "hsv")]
        whole = compare_lesson(source, results, default_pixel(source))
        return [*_both_methods(whole), *whole.after, *_hue_section(source, results)]

    return replace(lesson, appendix=appendix)


def _both_methods(lesson: Lesson) -> list[Block]:
    return [Text("The two methods", "heading"), *lesson.result]


def _hue_section(source: Source, results: Sequence[Recoloring]) -> list[Block]:
    return [Text("Hue shift", "heading"), *_hue_blocks(source, results, None)]


def _channel_sections(source: Source, results: Sequence[Recoloring]) -> list[Block]:
    blocks: list[Block] = []
    for result in results:
        for index, name in enumerate(CHANNELS[result.space]):
            m = result.course.equalize(histograms_of(source, result.space)[index])
            lesson = channel_lesson(source, result.space, index, m, None)
            blocks += [Text(f"Channel {name}", "heading"), *lesson.result, lesson.after[0]]
    return [*blocks, Text("Tables", "heading"), _luts(results)]
