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
    Text,
)
from histlab.lesson.charts import levels as plots
from histlab.lesson.charts.motion import motion
from histlab.lesson.common import large_pictures, level_shown, span_of
from histlab.lesson.conventions import Convention
from histlab.lesson.measures import measures
from histlab.lesson.slides import revealing
from histlab.lesson.source import Source
from histlab.lesson.tables import Column, Table, whole_column
from histlab.lesson.worked_tables import equalization_table
from histlab.maths.color import CHANNELS
from histlab.maths.equalization import Equalization
from histlab.maths.histogram import Histogram
from histlab.maths.hue import hue_shift
from histlab.maths.pixels import Pixels
from histlab.topics.color import snippets
from histlab.topics.color.pixel_steps import SYMBOLS, full_steps, method_step, pixel_table
from histlab.topics.color.recoloring import Recoloring, histograms_of, plane_of, recolored
from histlab.topics.equalization import steps as equalization

_HEAT_TOP = 180
_HUE = "(The hue is the kind of colour, as an angle on a colour wheel.)"


def default_pixel(source: Source) -> tuple[int, int]:
    """Return the most colourful of nine pixels, since a grey one has no hue to follow."""
    height, width = source.pixels.shape
    places = [(height * y // 4, width * x // 4) for y in (1, 2, 3) for x in (1, 2, 3)]
    original = source.color_panel()
    return max(places, key=lambda at: int(np.ptp(original.at(*at))))


def compare_lesson(source: Source, results: Sequence[Recoloring], at: tuple[int, int]) -> Lesson:
    panels = [source.color_panel(), *(each.panel for each in results)]
    others = [plots.channels(each.rgb, f"R, G, B after {each.name}") for each in results[1:]]
    return Lesson(
        [
            large_pictures(panels, source.pixels.shape, Highlight(*at)),
            Text(" ".join([*map(_shifted, results), _HUE])),
        ],
        full_steps(source, results, at),
        [Beside([_measures(results)], [Chart(others, "The result's R, G and B.", 1)], 0.66)],
        table=_luts(results),
        downloads={each.name: (each.panel, source.levels) for each in results},
        code=partial(snippets.recolored, source, [it.space for it in results], results[0].course),
        appendix=lambda: [*_hue_section(source, results), *_channel_sections(source, results)],
        symbols=SYMBOLS,
    )


def hue_lesson(source: Source, results: Sequence[Recoloring], at: tuple[int, int]) -> Lesson:
    lesson, table = compare_lesson(source, results, at), pixel_table(source, results, at)
    pictures, key, shifts = _hue_blocks(source, results, Highlight(*at))
    steps = [
        replace(method_step(source, each, at, replace(table, lit=row)), reveals=[panel.title])
        for row, (each, panel) in enumerate(zip(results, pictures.panels[1:], strict=True), 1)
    ]
    return replace(
        lesson,
        result=[pictures, Beside([key], [shifts])],
        steps=steps,
        appendix=lambda: [*_both_methods(lesson), *_channel_sections(source, results)],
        slide=[pictures, key],
    )


def channel_lesson(
    source: Source, space: str, index: int, m: Equalization, r: int | None
) -> Lesson:
    name = CHANNELS[space][index]
    k, before = level_shown(m.source, r), plane_of(source, space, index)
    after = before.then(f"{name} after", m.apply, source.full_range)
    scale = [Text(r"$L^*$ is scaled from 0 … 100 to the levels.", "caption")] * (space == "lab")
    curve = plots.transformation(m.lut, f"The curve T for {name}", k)
    first, last = plots.before_after(m.source, m.output, k, m.lut[k])
    first.title, last.title = f"{name} histogram before", f"{name} histogram after"
    alt = "The histogram before, T, and the histogram after."
    chart = Chart([first, curve, last], alt, 3, 205, motion(m.source, s=m.lut))
    pictures = replace(large_pictures([before, after], source.pixels.shape), lit=span_of(r))
    _, pdf, cdf, _, new_pdf, new_cdf = equalization.six_plots(m, k, name).plots
    both = Chart([pdf, new_pdf, cdf, new_cdf], "The PDF and CDF, before and after.", 4, 195)
    return Lesson(
        [pictures, *scale],
        revealing(equalization.steps(m, k), {-3: [curve], -2: [after], -1: [last]}),
        [chart, both, measures({f"{name} before": m.source, f"{name} after": m.output})],
        table=equalization_table(m, k, caption=f"Equalizing {name}."),
        downloads={panel.title: (panel, source.levels) for panel in (before, after)},
        slide=[Beside([pictures], [chart], 0.36)],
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
    chart = Chart(rows, "Each channel's PDF before, and after beside the reference's.", 3, 195)
    return Lesson(
        [large_pictures(panels, source.pixels.shape, Highlight(*at)), Text(_shifted(result))],
        [method_step(source, result, at, pixel_table(source, [result], at))],
        [chart, _measures([result], targets)],
        symbols=SYMBOLS | {"T": "a matching curve. The mark $'$ means “new”"},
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
    return f"**{result.name}** changes the hues by **{result.hue_shift:.1f}°** on average."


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
        large_pictures([original, *map(turned, results)], source.pixels.shape, at),
        Text(
            f"Black is no shift, red {_HEAT_TOP // 3}°, yellow {2 * _HEAT_TOP // 3}°, and white "
            f"{_HEAT_TOP}°, the opposite hue. Grey-blue pixels are not counted: they are almost "
            "grey before or after, so their hue is mostly rounding.",
            "caption",
        ),
        Table("Measured on every pixel.", columns),
    )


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
    shown = [step.shows for step in lesson.steps if isinstance(step.shows, Chart)]
    return [Text("The two methods", "heading"), *lesson.result, *shown]


def _hue_section(source: Source, results: Sequence[Recoloring]) -> list[Block]:
    return [Text("Hue shift", "heading"), *_hue_blocks(source, results, None)]


def _channel_sections(source: Source, results: Sequence[Recoloring]) -> list[Block]:
    blocks: list[Block] = []
    for result in results:
        for index, name in enumerate(CHANNELS[result.space]):
            m = result.course.equalize(histograms_of(source, result.space)[index])
            lesson = channel_lesson(source, result.space, index, m, None)
            blocks += [Text(f"Channel {name}", "heading"), *lesson.result, *lesson.after[:2]]
    return [*blocks, Text("Tables", "heading"), _luts(results)]
