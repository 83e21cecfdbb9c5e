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
from histlab.lesson.common import equals, pixel_columns, span_of
from histlab.lesson.measures import measures_of
from histlab.lesson.slides import revealing
from histlab.lesson.source import Source
from histlab.lesson.tables import Column, Table, whole_column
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
from histlab.maths.rules import FROM_C_MIN, RULES, skips_midpoint
from histlab.maths.windows import neighbourhood
from histlab.topics.equalization.steps import scaled_numbers
from histlab.topics.local import snippets
from histlab.topics.local.clahe import clahe_output
from histlab.topics.matching import steps as matching_steps

_BORDERS = {
    "shrink": "At the border only the pixels inside the picture count.",
    "zero": "The border is padded with zeros, and they count.",
    "replicate": "The border is padded by repeating the edge pixel.",
    "reflect": "The border is padded with a mirror image, with the edge not repeated.",
    "symmetric": "The border is padded with a mirror image, with the edge repeated.",
    "keep": "A pixel whose window does not fit inside the picture is left as it is.",
}


def window_view(
    source: Source, window: WindowSettings, at: tuple[int, int]
) -> tuple[Pixels, Pictures]:
    """Return the values around a pixel, and a picture of them at full contrast."""
    values, centre = neighbourhood(source.pixels, *at, window.size, window.border)
    low, high = int(values.min()), int(values.max())
    title = "Pixel" if window.keeps(source.pixels.shape, at) else "The window"
    panel = Panel.of(title, values, (low, high) if low < high else source.full_range)
    marked = Highlight(*centre)
    return values, Pictures([panel], values.shape, None, marked, 150, clickable=False, steady=True)


def sliding_step(window: WindowSettings, at: tuple[int, int], r: int, shown: Block) -> Step:
    return Step(
        "Centre the window",
        "",
        rf"\text{{row }} {at[0] + 1}, \text{{ column }} {at[1] + 1}: \quad r = {r}",
        f"The window is {window.size[0]} × {window.size[1]}, and always reads the input, never "
        f"pixels already changed. {_BORDERS[window.border]}",
        shown,
    )


def unchanged_step(formula: str, worked: str, shown: Block) -> Step:
    why = "Its window would cross the border, so nothing is calculated for this pixel."
    return Step("Leave the pixel as it is", formula, worked, why, shown)


def lesson(
    source: Source,
    window: WindowSettings,
    method: LocalMethod,
    tiling: ClaheSettings,
    at: tuple[int, int],
    progress: Progress | None = None,
) -> Lesson:
    """Return the lesson, with the arithmetic of the pixel `at`."""
    pixels, L = source.pixels, source.levels
    output = _output(source, window, method, progress)
    panels = [
        source.panel(),
        source.after("Global", method.of(source.histogram)),
        Panel.of(f"Local, {window.size[0]} × {window.size[1]}", output, source.full_range),
        Panel.of("CLAHE", clahe_output(source, tiling), source.full_range),
    ]
    pictures = Pictures(panels, pixels.shape, None, Highlight(*at, *window.size), 210)

    values, shown = window_view(source, window, at)
    r, m = int(pixels[at]), method.of(Histogram.from_pixels(values, L))
    is_kept, to = window.keeps(pixels.shape, at), "z" if method.target else "s"
    lut = counting_numbers(L) if is_kept else m.lut
    low, high = int(values.min()), int(values.max())
    span = (0, L - 1) if L <= 32 else plots.around(low, high, L)
    charts = [
        plots.histogram(m.source, "r", "Its histogram", lit=span_of(r), span=span, growing=True),
        plots.transformation(lut, "No change" if is_kept else "Its transformation", r, span, to),
    ]
    centre = Text(f"The centre goes from **{r}** to **{output[at]}**.")
    if is_kept:
        centre = Text(f"Its window does not fit, so it stays **{r}**.")
    chart = Chart(charts, "The window's histogram and its transformation.", 2, 215)
    result: list[Block] = [pictures, Beside([shown], [chart, centre], 0.3)]

    T = m.T if isinstance(m, Matching) else m
    steps = _steps(m, T, r)
    after: list[Block] = [
        Text(
            f"**CLAHE** is a different method. It equalizes {tiling.tiles} × {tiling.tiles} tiles, "
            f"with a clip limit of {tiling.clip:g}, and blends them. It always rounds to the "
            "nearest level. The CLAHE view shows its steps."
        )
    ]
    table = replace(working_table(T, r, caption="This window."), axis="")
    if is_kept:
        levels = [whole_column(name, [r], name) for name in ("r", to)]
        table = Table("This pixel.", levels)
        steps = [unchanged_step(f"{to} = r", f"{to} = {r}", table)]
    # The window itself is in the result, so its step shows the levels that it holds.
    centring = replace(sliding_step(window, at, r, steps[0].shows or table), adds=["n_k"])
    steps = revealing([centring, *steps], {-1: [panels[2], panels[3]]})
    if pictures.as_numbers:
        table = _every_pixel(source, window, method, at)
        after = [Text("The whole worked answer", "heading"), table, *after]
    after.insert(0, measures_of(source, _key(window, method), output, method.target))
    downloads = {name: (panels[k], L) for name, k in (("Result", 2), ("Global", 1), ("CLAHE", 3))}
    code = partial(snippets.local, source, window, method)
    slide = [Beside([pictures], [shown], 0.85)]
    return Lesson(result, steps, after, table, downloads, code, slide=slide)


def _output(
    source: Source, window: WindowSettings, method: LocalMethod, progress: Progress | None
) -> Pixels:
    f, L, target, course = source.pixels, source.levels, method.target, method.course
    size, border, rule = window.size, window.border, course.rule

    def work() -> Pixels:
        if target is None:
            return local_equalize(f, size, L, border, rule=rule, progress=progress)
        inverse = course.inverse, course.rounded
        return local_match(f, target, size, border, *inverse, rule=rule, progress=progress)

    return source.memo(_key(window, method), work)


def _key(window: WindowSettings, method: LocalMethod) -> Hashable:
    return "local", window, method.course, method.target and fingerprint(method.target)


def _steps(m: Equalization | Matching, T: Equalization, r: int) -> list[Step]:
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
    """Return the step with no click on its rows, since here a click picks a pixel."""
    assert isinstance(step.shows, Table)
    return replace(step, shows=replace(step.shows, axis=""))


def _every_pixel(
    source: Source, window: WindowSettings, method: LocalMethod, at: tuple[int, int]
) -> Table:
    pixels, L, rule = source.pixels, source.levels, method.course.rule
    places = list(np.ndindex(pixels.shape))
    windows = [neighbourhood(pixels, y, x, window.size, window.border)[0] for y, x in places]
    ranks = [int(np.count_nonzero(w <= r)) for w, r in zip(windows, pixels.flat, strict=True)]
    columns = [
        *pixel_columns(pixels),
        whole_column("at or below", ranks),
        whole_column("in window", [w.size for w in windows]),
    ]
    if method.target is None or method.course.inverse not in LAWS:
        scaled = Ratios.of(map(partial(_scaled, L=L, rule=rule), windows, pixels.flat))
        header = filled(RULE_WORDING[rule].scaling.header, L=L, top=L - 1).replace("_k", "")
        columns.append(Column("scaled", header, scaled, 2, to_round=True))
    if method.has_whole_s:
        s = _output(source, window, LocalMethod(method.course), None)
        columns.append(whole_column("s", s.ravel(), "s"))
    if method.target:
        z = _output(source, window, method, None)
        columns.append(whole_column("z", z.ravel(), "z"))
    caption = "Every pixel, row by row."
    if window.border == "keep":
        kept = [window.keeps(pixels.shape, place) for place in places]
        columns[3:-1] = [_blanked(column, kept) for column in columns[3:-1]]
        caption += " Where the window does not fit, the pixel is left as it is."
    return Table(caption, columns, "pixel", places.index(at))


def _blanked(column: Column, kept: list[bool]) -> Column:
    cells = ["" if is_kept else column.cell(row) for row, is_kept in enumerate(kept)]
    return replace(column, values=cells)


def _scaled(window: Pixels, r: int, L: int, rule: str) -> Fraction:
    """Return the rule's value at the centre, from the levels in use, as L may be large."""
    used, counts = np.unique(window, return_counts=True)
    if rule == "matlab":  # It depends on the level itself, which `p` below does not hold.
        rule = "ceil" if skips_midpoint(rule, r, L) else "midpoint"
    if rule in FROM_C_MIN and len(used) == 1:
        return Fraction(int(r))
    p = Ratios(counts, window.size)
    scaled, _ = RULES[rule](p, p.cumsum(), L)
    return scaled[int(np.searchsorted(used, r))]
