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
from histlab.lesson.common import equals, large_pictures, pixel_columns, span_of
from histlab.lesson.heavy import in_turn_if_large
from histlab.lesson.measures import measures_of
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
    "zero": "Outside the picture, it counts zeros.",
    "replicate": "Outside the picture, it repeats the edge pixel.",
    "reflect": "Outside the picture, it sees a mirror image without the edge pixel.",
    "symmetric": "Outside the picture, it sees a mirror image with the edge pixel.",
    "keep": "A pixel whose window does not fit inside the picture is left as it is.",
}


SYMBOLS = {"c_k": "the window's running share", "r": "the pixel's old level", "s": "its new level"}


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
        "Put a window around the pixel",
        "",
        rf"\text{{row }} {at[0] + 1}, \text{{ column }} {at[1] + 1}: \quad r = {r}",
        f"The window is the {window.size[0]} × {window.size[1]} pixels around the marked one. "
        f"Always take them from the input, not from the result. {_BORDERS[window.border]}",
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
        source.after("Global: one curve for all", method.of(source.histogram)),
        Panel.of(f"Local: {window.size[0]} × {window.size[1]} windows", output, source.full_range),
        Panel.of("CLAHE", clahe_output(source, tiling, progress), source.full_range),
    ]
    pictures = large_pictures(panels[:3], pixels.shape, Highlight(*at, *window.size))

    values, shown = window_view(source, window, at)
    r, m = int(pixels[at]), method.of(Histogram.from_pixels(values, L))
    is_kept, to = window.keeps(pixels.shape, at), "z" if method.target else "s"
    lut = counting_numbers(L) if is_kept else m.lut
    low, high = int(values.min()), int(values.max())
    span = (0, L - 1) if L <= 32 else plots.around(low, high, L)
    histogram = plots.histogram(
        m.source, "r", "The window's histogram", lit=span_of(r), span=span, growing=True
    )
    curve = plots.transformation(lut, "No change" if is_kept else "The window's curve", r, span, to)
    counted, mapped = (Chart([plot], plot.title, 1, 190) for plot in (histogram, curve))

    T = m.T if isinstance(m, Matching) else m
    *steps, last = _steps(m, T, r)
    table = replace(working_table(T, r, caption="This window."), axis="")
    if is_kept:
        table = Table("This pixel.", [whole_column(name, [r], name) for name in ("r", to)])
        steps, last = [], unchanged_step(f"{to} = r", f"{to} = {r}", table)
    steps = [
        sliding_step(window, at, r, Beside([shown], [counted], 0.35)),
        *steps,
        replace(
            last, shows=Beside([last.shows or table], [mapped], 0.6), reveals=[panels[2].title]
        ),
        _comparing_step(panels[2:], pixels.shape, tiling),
    ]
    after: list[Block] = []
    if pictures.as_numbers:
        table = _every_pixel(source, window, method, at)
        after = [Text("The whole worked answer", "heading"), table]
    after.insert(0, measures_of(source, _key(window, method), output, method.target))
    downloads = {name: (panels[k], L) for name, k in (("Result", 2), ("Global", 1), ("CLAHE", 3))}
    code = partial(snippets.local, source, window, method)
    return Lesson([pictures], steps, after, table, downloads, code, symbols=SYMBOLS)


def _comparing_step(panels: list[Panel], shape: tuple[int, ...], tiling: ClaheSettings) -> Step:
    why = (
        "CLAHE (contrast-limited adaptive histogram equalization) is a different method, with a "
        f"view of its own. It equalizes {tiling.tiles} × {tiling.tiles} large tiles and limits the "
        f"contrast, here with a clip limit of {tiling.clip:g}. It makes less noise, but can miss "
        "faint detail. It always rounds to the nearest level."
    )
    return Step("Compare with CLAHE", "", "", why, Pictures(panels, shape, height=220))


def _output(
    source: Source, window: WindowSettings, method: LocalMethod, progress: Progress | None
) -> Pixels:
    f, L, target, course = source.pixels, source.levels, method.target, method.course
    size, border, rule = window.size, window.border, course.rule

    def work(report: Progress | None) -> Pixels:
        if target is None:
            return local_equalize(f, size, L, border, rule=rule, progress=report)
        inverse = course.inverse, course.rounded
        return local_match(f, target, size, border, *inverse, rule=rule, progress=report)

    return source.memo(_key(window, method), partial(in_turn_if_large, work, progress, f.size))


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
        "Count the pixels that are as dark as the centre or darker. Count the centre too.",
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
        "Only the centre gets a new level. Then the window moves on by one pixel. Even a tiny "
        "difference inside a window becomes a large one, so faint shapes appear, and noise too.",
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
        columns.append(Column("scaled", header, scaled, 2, to_round=True, words="scaled"))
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
