"""Local equalization and specification, beside the global method and CLAHE."""

from collections.abc import Hashable
from dataclasses import replace
from fractions import Fraction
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
from histlab.lesson.cache import fingerprint
from histlab.lesson.charts import levels as plots
from histlab.lesson.common import equals, only
from histlab.lesson.measures import measures
from histlab.lesson.slides import revealing
from histlab.lesson.source import Source
from histlab.lesson.tables import Column, Table, whole
from histlab.lesson.window_settings import ClaheSettings, LocalMethod, WindowSettings
from histlab.lesson.wording import RULE_WORDING, filled
from histlab.lesson.worked_tables import matching_table, working_table
from histlab.maths.equalization import Equalization
from histlab.maths.fast.threads import Progress
from histlab.maths.histogram import Histogram
from histlab.maths.inverses import LAWS
from histlab.maths.local import local_equalize, local_match
from histlab.maths.matching import Matching
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Ratios, counting_numbers
from histlab.maths.rules import FROM_C_MIN, RULES
from histlab.maths.windows import neighbourhood
from histlab.topics.equalization.steps import scaled_numbers
from histlab.topics.local import snippets
from histlab.topics.local.clahe import tiled
from histlab.topics.matching import steps as matching_steps

_BORDERS = {
    "shrink": "At the border only the pixels inside the picture count.",
    "zero": "The border is padded with zeros, and they count.",
    "replicate": "The border is padded by repeating the edge pixel.",
    "reflect": "The border is padded with a mirror image, with the edge not repeated.",
    "symmetric": "The border is padded with a mirror image, with the edge repeated.",
    "keep": "A pixel whose window does not fit inside the picture is left as it is.",
}


def window_of(
    source: Source, frame: WindowSettings, at: tuple[int, int]
) -> tuple[Pixels, Pictures]:
    """The values around a pixel, and those drawn from their darkest to their lightest."""
    values, centre = neighbourhood(source.pixels, *at, frame.size, frame.border)
    low, high = int(values.min()), int(values.max())
    title = "Pixel" if frame.keeps(source.pixels.shape, at) else "The window"
    panel = Panel.of(title, values, (low, high) if low < high else source.full_range)
    marked = Highlight(*centre)
    return values, Pictures([panel], values.shape, None, marked, 150, clickable=False, steady=True)


def sliding_step(frame: WindowSettings, at: tuple[int, int], r: int, shown: Block) -> Step:
    return Step(
        "Centre the window",
        "",
        rf"\text{{row }} {at[0] + 1}, \text{{ column }} {at[1] + 1}: \quad r = {r}",
        f"The window is {frame.size[0]} × {frame.size[1]}, and always reads the input, never "
        f"pixels already changed. {_BORDERS[frame.border]}",
        shown,
    )


def keeping_step(formula: str, worked: str, shown: Block) -> Step:
    why = "Its window would cross the border, so nothing is calculated for this pixel."
    return Step("Leave the pixel as it is", formula, worked, why, shown)


def processed(
    source: Source,
    frame: WindowSettings,
    method: LocalMethod,
    tiling: ClaheSettings,
    at: tuple[int, int],
    progress: Progress | None = None,
) -> Lesson:
    """`at` is the pixel to work out."""
    pixels, L = source.pixels, source.levels
    output = _output(source, frame, method, progress)
    panels = [
        source.panel(),
        source.after("Global", method.of(source.histogram)),
        Panel.of(f"Local, {frame.size[0]} × {frame.size[1]}", output, source.full_range),
        Panel.of("CLAHE", tiled(source, tiling), source.full_range),
    ]
    pictures = Pictures(panels, pixels.shape, None, Highlight(*at, *frame.size), 210)

    values, shown = window_of(source, frame, at)
    r, m = int(pixels[at]), method.of(Histogram.from_pixels(values, L))
    is_kept, to = frame.keeps(pixels.shape, at), "z" if method.target else "s"
    lut = counting_numbers(L) if is_kept else m.lut
    low, high = int(values.min()), int(values.max())
    span = (0, L - 1) if L <= 32 else plots.around(low, high, L)
    charts = [
        plots.histogram(m.source, "r", "Its histogram", lit=only(r), span=span, growing=True),
        plots.transformation(lut, "No change" if is_kept else "Its transformation", r, span, to),
    ]
    centre = Text(f"The centre goes from **{r}** to **{output[at]}**.")
    if is_kept:
        centre = Text(f"Its window does not fit, so it stays **{r}**.")
    chart = Chart(charts, "The window's histogram and its transformation.", 2, 215)
    result: list[Block] = [pictures, Beside([shown], [chart, centre], 0.3)]

    steps = _steps(m, r)
    after: list[Block] = [
        Text(
            f"**CLAHE** is a different method. It equalizes {tiling.tiles} × {tiling.tiles} tiles, "
            f"with a clip limit of {tiling.clip:g}, and blends them. It always rounds to the "
            "nearest level. The CLAHE view shows its steps."
        )
    ]
    table = replace(working_table(_equalization(m), r, caption="This window."), axis="")
    if is_kept:
        levels = [Column(name, name, whole([r]), variable=name) for name in ("r", to)]
        table = Table("This pixel.", levels)
        steps = [keeping_step(f"{to} = r", f"{to} = {r}", table)]
    # The window itself is in the result, so its step shows the levels that it holds.
    centring = replace(sliding_step(frame, at, r, steps[0].shows or table), adds=["n_k"])
    steps = revealing([centring, *steps], {-1: [panels[2], panels[3]]})
    if pictures.as_numbers:
        table = _every_pixel(source, frame, method, at)
        after = [Text("The whole worked answer", "heading"), table, *after]

    def measured() -> Table:
        both = {"Before": source.histogram, "After": Histogram.from_pixels(output, L)}
        return measures(both, method.target)

    after = [source.memo(("measures", _key(frame, method)), measured), *after]
    downloads = {name: (panels[k], L) for name, k in (("Result", 2), ("Global", 1), ("CLAHE", 3))}
    code = partial(snippets.local, source, frame, method)
    slide = [Beside([pictures], [shown], 0.85)]
    return Lesson(result, steps, after, table, downloads, code, slide=slide)


def _output(
    source: Source, frame: WindowSettings, method: LocalMethod, progress: Progress | None
) -> Pixels:
    f, size, border, course = source.pixels, frame.size, frame.border, method.course

    def work() -> Pixels:
        if method.target is None:
            return local_equalize(
                f, size, source.levels, border, rule=course.rule, progress=progress
            )
        way = course.inverse, course.rounded
        return local_match(
            f, method.target, size, border, *way, rule=course.rule, progress=progress
        )

    return source.memo(_key(frame, method), work)


def _key(frame: WindowSettings, method: LocalMethod) -> Hashable:
    return "local", frame, method.course, method.target and fingerprint(method.target)


def _equalization(m: Equalization | Matching) -> Equalization:
    return m.T if isinstance(m, Matching) else m


def _steps(m: Equalization | Matching, r: int) -> list[Step]:
    T = _equalization(m)
    n, rank = T.c.denominator, int(T.c.numerators[r])
    shown = working_table(T, r, caption="This window's levels.")
    shown = replace(shown, axis="", rows=m.source.occupied)
    counting = Step(
        "Count within the window",
        r"c_k = \frac{\text{pixels at or below the centre}}{\text{pixels in the window}}",
        rf"c_{{{r}}} = \frac{{{rank}}}{{{n}}} {equals(T.c[r], 4)}",
        "This is the window's own CDF at the centre's level. The centre counts itself.",
        shown,
        ["p_r(r_k)", "c_k"],
    )
    if not isinstance(m, Matching):
        return [counting, _equalizing_step(T, r, shown, rounds=True)]
    if m.inverse in LAWS:
        matching = matching_steps.law_steps(m, r, matching_table(m, r))
        return [counting, *map(_unclickable, matching)]
    inverting = _unclickable(matching_steps.inverting_step(m, r))
    return [counting, _equalizing_step(T, r, shown, m.rounded), inverting]


def _equalizing_step(T: Equalization, r: int, shown: Table, rounds: bool) -> Step:
    rule = RULE_WORDING[T.rule]
    numbers = f"{scaled_numbers(T, r)} {equals(T.scaled[r], 2 if rounds else 4, to_round=rounds)}"
    if T.unchanged:
        numbers = rf"\text{{The window has one level, so it stays: }} s = {r}"
    elif rounds:
        numbers += rf" \to s = {T.lut[r]}"
    return Step(
        "Equalize the centre",
        f"s = {rule.formula('L') if rounds else rule.scaled('L')}",
        numbers,
        "Only the centre is mapped. Then the window moves on by one pixel and starts again.",
        shown,
        ["scaled", "s_k"],
    )


def _unclickable(step: Step) -> Step:
    """Here a click picks a pixel, not a level."""
    assert isinstance(step.shows, Table)
    return replace(step, shows=replace(step.shows, axis=""))


def _every_pixel(
    source: Source, frame: WindowSettings, method: LocalMethod, at: tuple[int, int]
) -> Table:
    pixels, L, rule = source.pixels, source.levels, method.course.rule
    places = list(np.ndindex(pixels.shape))
    windows = [neighbourhood(pixels, y, x, frame.size, frame.border)[0] for y, x in places]
    ranks = [int(np.count_nonzero(w <= r)) for w, r in zip(windows, pixels.flat, strict=True)]
    columns = [
        Column("row", "row", whole([y + 1 for y, _ in places])),
        Column("column", "column", whole([x + 1 for _, x in places])),
        Column("r", "r", whole(pixels.ravel()), variable="r"),
        Column("at or below", "at or below", whole(ranks)),
        Column("in window", "in window", whole([w.size for w in windows])),
    ]
    if method.target is None or method.course.inverse not in LAWS:
        scaled = Ratios.of(
            _scaled(w, r, L, rule) for w, r in zip(windows, pixels.flat, strict=True)
        )
        header = filled(RULE_WORDING[rule].scaling.header, L=L, top=L - 1).replace("_k", "")
        columns.append(Column("scaled", header, scaled, 2, to_round=True))
    if method.has_whole_s:
        s = _output(source, frame, LocalMethod(method.course), None)
        columns.append(Column("s", "s", whole(s.ravel()), variable="s"))
    if method.target:
        z = _output(source, frame, method, None)
        columns.append(Column("z", "z", whole(z.ravel()), variable="z"))
    caption = "Every pixel, row by row."
    if frame.border == "keep":
        kept = [frame.keeps(pixels.shape, place) for place in places]
        columns[3:-1] = [_blanked(column, kept) for column in columns[3:-1]]
        caption += " Where the window does not fit, the pixel is left as it is."
    return Table(caption, columns, "pixel", places.index(at))


def _blanked(column: Column, kept: list[bool]) -> Column:
    cells = ["" if is_kept else column.cell(row) for row, is_kept in enumerate(kept)]
    return replace(column, values=cells)


def _scaled(window: Pixels, r: int, L: int, rule: str) -> Fraction:
    """The rule's value at the centre. Only the levels in use are counted, as L may be 65,536."""
    used, counts = np.unique(window, return_counts=True)
    if rule in FROM_C_MIN and len(used) == 1:
        return Fraction(int(r))
    p = Ratios(counts, window.size)
    scaled, _ = RULES[rule](p, p.cumsum(), L)
    return scaled[int(np.searchsorted(used, r))]
