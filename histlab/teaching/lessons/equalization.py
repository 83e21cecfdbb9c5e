"""Equalization: the worked steps, and the histogram, PDF and CDF before and after."""

from dataclasses import replace
from functools import partial

import numpy as np

from histlab.charts import levels as plots
from histlab.maths.equalization import Equalization
from histlab.maths.rules import c_min
from histlab.teaching.blocks import Beside, Block, Chart, Lesson, Pictures, Step
from histlab.teaching.conventions import RULE_WORDING, filled
from histlab.teaching.export import snippets
from histlab.teaching.lessons.common import (
    before_and_after,
    equals,
    focus,
    listed,
    notes,
    only,
    pixels_in,
    result_of,
    share,
    used_rows,
)
from histlab.teaching.markup import decimal
from histlab.teaching.source import Source
from histlab.teaching.tables import Column, Lazy, Table, places_for, whole

_AFTERWARDS = ("n(s_k)", "p_s(s_k)")


def worked(source: Source, m: Equalization, r: int | None) -> Lesson:
    h, k = m.source, focus(m.source, r)
    before, after = plots.same_scale(
        plots.histogram(h, "r", "Before", lit=only(k)),
        plots.histogram(m.output, "s", "After", lit=only(m.lut[k])),
    )
    curve = plots.transformation(m.lut, "s = T(r)", k, plots.visible(h))
    panels = before_and_after(source, "Equalized", m)
    alt = "The histogram before equalization, the staircase T, and the histogram after."
    return Lesson(
        [*result_of(source, panels, [before, curve, after], alt, only(r)), *notes(m.notes)],
        steps(m, k),
        table=table(m, k),
        downloads={"Result": (panels[1], m.levels)} if panels else {},
        code=partial(snippets.equalization, source, m),
    )


def side_by_side(source: Source, m: Equalization, r: int | None) -> Lesson:
    k, lesson = focus(m.source, r), worked(source, m, r)
    curve = plots.transformation(m.lut, "s = T(r)", k, plots.visible(m.source))
    top: Block = Chart([curve], "The staircase T.", row_height=240)
    if panels := before_and_after(source, "Equalized", m):
        top = Beside([Pictures(panels, source.pixels.shape, only(r), height=192)], [top], 0.64)
    return replace(lesson, result=[top, six_plots(m, k), *notes(m.notes)], steps=())


def six_plots(m: Equalization, k: int, name: str = "") -> Chart:
    """The histogram, PDF and CDF of the input, above those of the output."""
    sides = [(m.source, "r", "before", only(k)), (m.output, "s", "after", only(m.lut[k]))]
    counts, pdfs = (
        plots.same_scale(
            *(
                plots.histogram(h, v, f"{name} {what} {when}".strip(), pdf=what == "PDF", lit=lit)
                for h, v, when, lit in sides
            )
        )
        for what in ("histogram" if name else "Histogram", "PDF")
    )
    cdfs = [plots.cdf(h, v, f"{name} CDF {when}".strip(), lit) for h, v, when, lit in sides]
    rows = [plot for row in zip(counts, pdfs, cdfs, strict=True) for plot in row]
    return Chart(rows, "The histogram, PDF and CDF, before and after equalization.", 3, 185)


def table(m: Equalization, k: int, caption: str = "Equalization, level by level.") -> Table:
    n, places = m.output_levels, _places(m)
    looks = {
        "r_k": ("r_k", 0, "r"),
        "n_k": ("n_k", 0, ""),
        "p_r(r_k)": ("p_r(r_k)", places, ""),
        "c_k": ("c_k", places, ""),
        "scaled": (
            "r_k" if m.unchanged else filled(RULE_WORDING[m.rule].header, L=n, top=n - 1),
            2,
            "",
        ),
        "j_k": ("j_k", 0, ""),
        "s_k": ("s_k", 0, "s"),
        "n(s_k)": ("new n at k", 0, ""),
        "p_s(s_k)": ("new p at k", places, ""),
    }
    columns = [
        Column(name, looks[name][0], values, *looks[name][1:], to_round=name == "scaled")
        for name, values in m.columns.items()
    ]
    return Table(caption, columns, "r", k, used_rows(m.source, m.output))


def working_table(m: Equalization, k: int, caption: str = "The working, level by level.") -> Table:
    """The columns that lead to s_k."""
    full = table(m, k, caption)
    columns = [column for column in full.columns if column.name not in _AFTERWARDS]
    return replace(full, columns=columns, rows=used_rows(m.source))


def steps(m: Equalization, k: int) -> list[Step]:
    shown = working_table(m, k)
    return [
        *summing_steps(m, k, shown),
        *_scaling(m, k, shown),
        _mapping(m, k, shown),
        _result(m, k),
    ]


def _places(m: Equalization) -> int:
    return m.decimals or places_for(m.levels)


def summing_steps(m: Equalization, k: int, shown: Table) -> list[Step]:
    h, places = m.source, _places(m)
    p, total = f"p_r(r_{{{k}}})", h.total if m.decimals is None else None
    if h.counts is None:
        counted = ("", "", "Probabilities were given, so there is nothing to count.")
        divided = f"{p} {equals(h.p[k], places)}"
    else:
        counted = (
            r"MN = n_0 + n_1 + \dots + n_{L-1}",
            rf"n_{{{k}}} = {h.counts[k]}, \quad MN = {h.total}",
            "$n_k$ is how many pixels have the level $r_k$. Where they lie does not matter.",
        )
        divided = f"{p} = {share(h.p[k], h.total, places)} {equals(h.p[k], places)}"
    by_hand = f" Here it is rounded to {m.decimals} decimals, as by hand." if m.decimals else ""
    so_far = m.c[k] - m.p[k]
    added = f"{share(so_far, total, places)} + {share(m.p[k], total, places)}"
    return [
        Step("Count the pixels", *counted, shown, ["n_k"]),
        Step(
            "Divide to get the PDF",
            r"p_r(r_k) = \frac{n_k}{MN}",
            divided,
            "This is the share of the picture that has the level $r_k$." + by_hand,
            shown,
            ["p_r(r_k)"],
        ),
        Step(
            "Add up to get the CDF",
            "c_k = c_{k-1} + p_r(r_k)",
            f"c_{{{k}}} = {added} {equals(m.c[k], places)}",
            "This is the share at $r_k$ or darker. It never falls.",
            shown,
            ["c_k"],
        ),
    ]


def _scaling(m: Equalization, k: int, shown: Table) -> list[Step]:
    if m.unchanged:
        why = "With one level this rule would divide by 0, so every level stays as it is."
        return [Step("Leave it alone", "s_k = r_k", f"s_{{{k}}} = {k}", why, shown, ["s_k"])]
    rule, n, places = RULE_WORDING[m.rule], m.output_levels, _places(m)
    total = m.source.total if m.decimals is None else None
    count, result = ("L", "s") if n == m.levels else ("n", "j")
    shares = {"c": m.c[k], "p": m.p[k], "first": c_min(m.c)}
    numbers = filled(
        rule.scale,
        L=n,
        top=n - 1,
        **{name: share(value, total, places) for name, value in shares.items()},
    )
    made_whole = filled(rule.finish, x=decimal(m.scaled[k], to_round=True))
    if m.scaled[k] > n - 1 and m.c[k] > 1:
        made_whole = rf"\min\left({n - 1}, {made_whole}\right)"
    found = [
        Step(
            "Scale",
            rule.scaled(count),
            f"{numbers} {equals(m.scaled[k], 2, to_round=True)}",
            f"The CDF runs up to 1, and the output has {n:,} levels. Stretch one to the other. "
            "Since the CDF never falls, a darker pixel never ends up brighter than a lighter one.",
            shown,
            ["scaled"],
        ),
        Step(
            rule.verb,
            f"{result}_k = {rule.formula(count)}",
            f"{result}_{{{k}}} = {made_whole} = {m.j[k]}",
            rule.why,
            shown,
            [f"{result}_k"],
        ),
    ]
    if n == m.levels:
        return found
    spread = r"\operatorname{round}\left(%s \cdot \frac{%s}{%s}\right)"
    return [
        *found,
        Step(
            "Spread",
            "s_k = " + spread % ("j_k", "L-1", "n-1"),
            f"s_{{{k}}} = {spread % (m.j[k], m.levels - 1, n - 1)} = {m.lut[k]}",
            f"The {n:,} output levels are set evenly from black to white.",
            shown,
            ["s_k"],
        ),
    ]


def _mapping(m: Equalization, k: int, shown: Table) -> Step:
    counts = m.source.counts
    moved = "" if counts is None else f" Level {k} has {pixels_in(counts[k])}."
    return Step(
        "Map the pixels",
        r"r_k \to s_k",
        rf"r = {k} \to s = {m.lut[k]}",
        "The table is now a look-up table. Every pixel at $r_k$ gets $s_k$, wherever it lies."
        + moved,
        shown,
    )


def _result(m: Equalization, k: int) -> Step:
    h, s, places = m.source, int(m.lut[k]), _places(m)
    lands = m.lut[h.occupied]

    def merged(level: int) -> list[int]:
        ends = np.searchsorted(lands, [level, level + 1])
        return list(h.occupied[ends[0] : ends[1]].tolist())

    def came_from(level: int) -> str:
        return listed(merged(level)) if merged(level) else "none"

    counts = [] if m.output.counts is None else [Column("n", "pixels", whole(m.output.counts))]
    columns = [
        Column("s", "s_k", m.columns["r_k"], variable="s"),
        Column("from", "from r", Lazy(m.levels, came_from), variable="r"),
        *counts,
        Column("p_s", "p_s(s_k)", m.output.p, places),
    ]
    terms = [f"p_r(r_{{{r}}})" for r in merged(s)]
    terms = terms if len(terms) <= 3 else [terms[0], r"\dots", terms[-1]]
    counted = share(m.output.p[s], h.total, places) if h.total else ""
    sides = [f"p_s({s})", " + ".join(terms), counted]
    before, after = len(h.occupied), len(m.output.occupied)
    became = f"{before:,} levels in use became {after:,}" if after < before else "no levels merged"
    return Step(
        "The new histogram",
        r"p_s(s) = \sum_{T(r_k) = s} p_r(r_k)",
        f"{' = '.join(filter(None, sides))} {equals(m.output.p[s], places)}",
        "**It need not be flat, and that is no error.** Pixels of one level move together, so "
        f"levels can merge but never split. Here {became}.",
        Table("The histogram afterwards.", columns, "s", s, used_rows(m.output)),
    )
