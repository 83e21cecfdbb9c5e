"""Local equalization and specification, beside the global method and CLAHE."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from histlab.charts import levels as plots
from histlab.maths.clahe import clahe, clahe_pixels_per_bin
from histlab.maths.equalization import Equalization, equalize
from histlab.maths.fast.threads import Progress
from histlab.maths.histogram import Histogram
from histlab.maths.local import local_equalize, local_match
from histlab.maths.mapping import Mapping
from histlab.maths.matching import Matching, match
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Ratios
from histlab.maths.windows import neighbourhood
from histlab.teaching.blocks import (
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
from histlab.teaching.export import snippets
from histlab.teaching.lessons.common import equals, only, pixels_in
from histlab.teaching.lessons.equalization import working_table
from histlab.teaching.lessons.matching import inverting_step
from histlab.teaching.memo import fingerprint
from histlab.teaching.source import Source
from histlab.teaching.tables import Column, Table, whole
from histlab.teaching.windowed import Specification, WindowSettings

_BORDERS = {
    "shrink": "At the border only the pixels inside the picture count.",
    "zero": "Past the border it sees zeros, and they count.",
    "replicate": "Past the border it sees the edge pixel repeated.",
    "reflect": "Past the border it sees a mirror image, with the edge not repeated.",
}


def window_of(
    source: Source, frame: WindowSettings, at: tuple[int, int]
) -> tuple[Pixels, Pictures]:
    """The values around a pixel, and those drawn from their darkest to their lightest."""
    values, centre = neighbourhood(source.pixels, *at, frame.size, frame.border)
    low, high = int(values.min()), int(values.max())
    panel = Panel.of("The window", values, (low, high) if low < high else source.full_range)
    marked = Highlight(*centre)
    return values, Pictures([panel], values.shape, None, marked, 150, clickable=False, steady=True)


def sliding_step(frame: WindowSettings, at: tuple[int, int], r: int, shown: Pictures) -> Step:
    return Step(
        "Centre the window",
        "",
        rf"\text{{row }} {at[0] + 1}, \text{{ column }} {at[1] + 1}: \quad r = {r}",
        f"The window is {frame.size[0]} × {frame.size[1]}, and always reads the input, never "
        f"pixels already changed. {_BORDERS[frame.border]}",
        shown,
    )


def processed(
    source: Source,
    frame: WindowSettings,
    wanted: Specification | None,
    tiling: tuple[float, int],
    at: tuple[int, int],
    progress: Progress | None = None,
) -> Lesson:
    """`tiling` is CLAHE's clip limit and its tiles a side, and `at` is the pixel to work out."""
    pixels, L = source.pixels, source.levels
    output = _output(source, frame, wanted, progress)
    tiled = source.memo(("clahe", tiling), lambda: clahe(pixels, L, *tiling))
    panels = [
        source.panel(),
        source.after("Global", _mapping(source.histogram, wanted)),
        Panel.of(f"Local, {frame.size[0]} × {frame.size[1]}", output, source.full_range),
        Panel.of("CLAHE", tiled, source.full_range),
    ]
    pictures = Pictures(panels, pixels.shape, None, Highlight(*at, *frame.size), 250)

    values, shown = window_of(source, frame, at)
    r, m = int(pixels[at]), _mapping(Histogram.from_pixels(values, L), wanted)
    low, high = int(values.min()), int(values.max())
    span = (0, L - 1) if L <= 32 else plots.around(low, high, L)
    charts = [
        plots.histogram(m.source, "r", "Its histogram", lit=only(r), span=span, growing=True),
        plots.transformation(m.lut, "Its transformation", r, span, "z" if wanted else "s"),
    ]
    centre = Text(f"The centre goes from **{r}** to **{output[at]}**.")
    chart = Chart(charts, "The window's histogram and its transformation.", 2, 190)
    result: list[Block] = [pictures, Beside([shown, centre], [chart], 0.32)]

    steps = [sliding_step(frame, at, r, shown), *_steps(m, r)]
    limit = pixels_in(clahe_pixels_per_bin(pixels.shape, L, *tiling))
    after: list[Block] = [
        Text(
            f"**CLAHE** is a different method, OpenCV's here. It equalizes {tiling[1]} × "
            f"{tiling[1]} tiles and blends them. Its clip limit of {tiling[0]:g} caps each bin "
            f"of a tile at {limit}."
        )
    ]
    table = replace(working_table(_equalization(m), r, "This window."), axis="")
    if pictures.as_numbers:
        table = _every_pixel(source, frame, wanted, at)
        after = [Text("The whole worked answer", "heading"), table, *after]
    downloads = {name: (panels[k], L) for name, k in (("Result", 2), ("Global", 1), ("CLAHE", 3))}
    code = partial(snippets.local, source, frame, wanted)
    return Lesson(result, steps, after, table, downloads, code)


def _output(
    source: Source, frame: WindowSettings, wanted: Specification | None, progress: Progress | None
) -> Pixels:
    pixels, size, border = source.pixels, frame.size, frame.border
    if wanted is None:
        equalized = partial(local_equalize, pixels, size, source.levels, border, progress=progress)
        return source.memo(("local", frame), equalized)
    rules = wanted.inverse, wanted.rounded
    matched = partial(local_match, pixels, wanted.target, size, border, *rules, progress=progress)
    return source.memo(("local", frame, fingerprint(wanted.target), rules), matched)


def _mapping(h: Histogram, wanted: Specification | None) -> Mapping:
    return match(h, wanted.target, wanted.inverse, wanted.rounded) if wanted else equalize(h)


def _equalization(m: Mapping) -> Equalization:
    first = m.T if isinstance(m, Matching) else m
    assert isinstance(first, Equalization)
    return first


def _steps(m: Mapping, r: int) -> list[Step]:
    T, top = _equalization(m), m.levels - 1
    n, rank = T.c.denominator, int(T.c.numerators[r])
    shown = replace(working_table(T, r, "This window's levels."), axis="", rows=m.source.occupied)
    rounds = not isinstance(m, Matching) or m.rounded
    value = equals(T.scaled[r], 2 if rounds else 4, to_round=rounds)
    steps = [
        Step(
            "Count within the window",
            r"c = \frac{\text{pixels at or below the centre}}{\text{pixels in the window}}",
            rf"c = \frac{{{rank}}}{{{n}}} {equals(T.c[r], 4)}",
            "This is the window's own CDF at the centre's level. The centre counts itself.",
            shown,
            ["n_k", "p_r(r_k)", "c_k"],
        ),
        Step(
            "Equalize the centre",
            r"s = \operatorname{round}\big((L-1) \cdot c\big)" if rounds else r"s = (L-1) \cdot c",
            rf"{top} \cdot \frac{{{rank}}}{{{n}}} {value}" + (rf" \to s = {T.lut[r]}" * rounds),
            "Only the centre is mapped. Then the window moves on by one pixel and starts again.",
            shown,
            ["scaled", "s_k"],
        ),
    ]
    if isinstance(m, Matching):
        step = inverting_step(m, r)
        assert isinstance(step.shows, Table)
        steps.append(replace(step, shows=replace(step.shows, axis="")))
    return steps


def _every_pixel(
    source: Source, frame: WindowSettings, wanted: Specification | None, at: tuple[int, int]
) -> Table:
    pixels, top = source.pixels, source.levels - 1
    places = list(np.ndindex(pixels.shape))
    windows = [neighbourhood(pixels, y, x, frame.size, frame.border)[0] for y, x in places]
    ranks = [int(np.count_nonzero(w <= r)) for w, r in zip(windows, pixels.flat, strict=True)]
    sizes = [w.size for w in windows]
    scaled = Ratios.of(top * Fraction(k, n) for k, n in zip(ranks, sizes, strict=True))
    columns = [
        Column("row", "row", whole([y + 1 for y, _ in places])),
        Column("column", "column", whole([x + 1 for _, x in places])),
        Column("r", "r", whole(pixels.ravel()), variable="r"),
        Column("at or below", "at or below", whole(ranks)),
        Column("in window", "in window", whole(sizes)),
        Column("scaled", f"{top}·c", scaled, 2, to_round=True),
    ]
    if wanted is None or wanted.rounded:
        s = _output(source, frame, None, None)
        columns.append(Column("s", "s", whole(s.ravel()), variable="s"))
    if wanted:
        z = _output(source, frame, wanted, None)
        columns.append(Column("z", "z", whole(z.ravel()), variable="z"))
    return Table("Every pixel, row by row.", columns, "pixel", places.index(at))
