"""Matching: T, G, the inverse of G, and how near the result comes to the target."""

from dataclasses import replace
from functools import cache, partial

import numpy as np

from histlab.charts import levels as plots
from histlab.io.histograms import read_histogram
from histlab.maths.equalization import Equalization
from histlab.maths.histogram import Histogram
from histlab.maths.inverses import invert
from histlab.maths.matching import Matching, match
from histlab.maths.ratios import Ratios
from histlab.teaching.blocks import Block, Chart, Lesson, Pictures, Step, Text
from histlab.teaching.examples import TEXTBOOK, TEXTBOOK_TARGET
from histlab.teaching.export import snippets
from histlab.teaching.lessons.common import (
    before_and_after,
    equals,
    focus,
    notes,
    only,
    result_of,
    share,
    used_rows,
)
from histlab.teaching.markup import decimal
from histlab.teaching.source import Source
from histlab.teaching.tables import Column, Table, places_for, whole

_INVERSES = {
    "nearest": (r"G(z) \text{ nearest to } s", "the nearest value of $G$"),
    "ceiling": (r"G(z) \ge s", "the first value of $G$ above it"),
    "floor": (r"\text{the largest } G(z) \le s", "the last value of $G$ below it"),
}
_CASES = {"hit": "exact hit", "tie": "tie", "gap": "gap"}


def worked(source: Source, m: Matching, r: int | None) -> Lesson:
    k = focus(m.source, r)
    before, after = plots.same_scale(
        plots.histogram(m.source, "r", "Input", pdf=True, lit=only(k)),
        plots.against_target(m.output, m.target, only(m.lut[k])),
    )
    panels = before_and_after(source, "Matched", m)
    alt = "The input's PDF, the path through T and G, and the specified and actual PDFs."
    charts = [before, plots.matching_path(m, k), after]
    return Lesson(
        [*result_of(source, panels, charts, alt, only(r)), *notes(m.notes)],
        steps(m, k),
        _slips(m),
        table(m, k),
        {"Result": (panels[1], m.levels)} if panels else {},
        partial(snippets.matching, source, m),
    )


def dark_moon(source: Source, m: Matching, r: int | None) -> Lesson:
    flat = m.T
    panels = [source.panel(), source.after("Equalized", flat), source.after("Matched", m)]
    inverse = invert(m.g, whole(np.arange(m.levels)), m.inverse)
    curves = {"T": flat.lut, "G": m.G.lut, "G⁻¹": inverse}
    histograms = [
        plots.histogram(m.source, "r", "Input", pdf=True, lit=only(r)),
        plots.histogram(flat.output, "s", "Equalized", pdf=True),
        plots.against_target(m.output, m.target),
    ]
    charts = [plots.cut_off(plot, 0.05) for plot in histograms]
    charts.append(plots.curves("T, G and G⁻¹", "level in", "level out", curves))
    darkest = m.source.occupied[0]
    mended = 2 * m.lut[darkest] < flat.lut[darkest]
    target = (
        "The target keeps a smooth dark mode, so $G$ rises early too"
        if mended
        else "This target has too little in its dark mode, so $G$ rises late"
    )
    story = (
        f"{decimal(100 * m.source.p[darkest], 0)}% of this picture is at level {darkest}, so $T$ "
        f"leaps at once to {flat.lut[darkest]} and equalization washes it out. {target}, and "
        f"$G^{{-1}}$ sends that level to {m.lut[darkest]}."
    )
    result: list[Block] = [
        Pictures(panels, source.pixels.shape, only(r)),
        Chart(charts, "The three histograms, and the curves T, G and the inverse of G.", 4, 215),
        Text(story),
    ]
    return replace(worked(source, m, r), result=result)


def table(m: Matching, k: int, caption: str = "Matching, level by level.") -> Table:
    places, top = m.decimals or places_for(m.levels), m.levels - 1
    looks = {
        "r_k": ("r_k", 0, "r"),
        "n_k": ("n_k", 0, ""),
        "p_r(r_k)": ("p_r(r_k)", places, ""),
        "T(r_k)": (f"{top}·c_k", 2, ""),
        "s_k": ("s_k", 0 if m.rounded else 4, "s"),
        "z": ("z", 0, "z"),
        "z_q": ("z_q", 0, "z"),
        "specified": ("specified p_z", places, ""),
        "G(z_q)": ("G(z_q)", 2 if m.rounded else 4, ""),
        "rounded G": ("rounded G", 0, "s"),
        "n(z_q)": ("pixels", 0, ""),
        "p_z(z_q)": ("actual p_z", places, ""),
    }
    to_round = ("T(r_k)", "G(z_q)") if m.rounded else ()
    columns = [
        Column(name, looks[name][0], values, *looks[name][1:], to_round=name in to_round)
        for name, values in m.columns.items()
    ]
    return Table(caption, columns, "r", k, used_rows(m.source, m.output, m.target))


def steps(m: Matching, k: int) -> list[Step]:
    full, z = table(m, k), int(m.lut[k])
    s, places = _shown(m, m.s, k), m.decimals or places_for(m.levels)

    def by_r(caption: str, *names: str) -> Table:
        return replace(full.only(*names), caption=caption, rows=used_rows(m.source))

    def by_z(caption: str, *names: str) -> Table:
        return replace(full.only(*names), caption=caption, axis="z", lit=z, rows=None)

    return [
        Step(
            "Equalize the input",
            r"s_k = T(r_k) = (L-1)\sum_{j=0}^{k} p_r(r_j)",
            f"s_{{{k}}} = {_scaled(m, m.T, k)}",
            "This is ordinary equalization: $s_k$ ranks the level $r_k$ within its picture.",
            by_r("T, from the input.", "r_k", "n_k", "p_r(r_k)", "T(r_k)", "s_k"),
            ["T(r_k)", "s_k"],
        ),
        Step(
            "Equalize the target",
            r"G(z_q) = (L-1)\sum_{i=0}^{q} p_z(z_i)",
            f"G(z_{{{z}}}) = {_scaled(m, m.G, z)}",
            "The same sum over the target. Both now lead to one scale, $s$, where they can meet.",
            by_z("G, from the target.", "z_q", "specified", "G(z_q)", "rounded G"),
            ["G(z_q)", "rounded G"],
        ),
        inverting_step(m, k),
        Step(
            "Map the pixels",
            "z = G^{-1}(T(r))",
            rf"r = {k} \to s = {s} \to z = {z}",
            "Go up through $T$ and back down through $G$. The two make one look-up table.",
            by_r("The look-up table.", "r_k", "n_k", "s_k", "z"),
            ["z"],
        ),
        Step(
            "Compare with the target",
            r"p_z(z_q) = \sum_{r_k \to z_q} p_r(r_k)",
            rf"p_z({z}) {equals(m.output.p[z], places)}, \quad \text{{specified }}"
            + decimal(m.target.p[z], places),
            "Levels move whole and never split, so the result can only come near the target. "
            "Exact specification splits them.",
            by_z("Specified against actual.", "z_q", "specified", "n(z_q)", "p_z(z_q)"),
            ["n(z_q)", "p_z(z_q)"],
        ),
    ]


def _shown(m: Matching, values: Ratios, k: int) -> str:
    return decimal(values[k], 0 if m.rounded else 4)


def _scaled(m: Matching, each: Equalization, k: int) -> str:
    total = each.source.total if m.decimals is None else None
    c = share(each.c[k], total, m.decimals or places_for(m.levels))
    value = equals(each.scaled[k], 2 if m.rounded else 4, to_round=m.rounded)
    line = rf"{m.levels - 1} \cdot {c} {value}"
    if each.c[k] > 1:
        return rf"{line}, \text{{ capped at }} {m.levels - 1}"
    return rf"{line}, \text{{ rounded to }} {each.lut[k]}" if m.rounded else line


def inverting_step(m: Matching, k: int) -> Step:
    """With rounding the table has a row for every s, and without it one for every r."""
    s = whole(np.arange(m.levels)) if m.rounded else m.s
    row, places = (int(m.s[k]), 0) if m.rounded else (k, 4)
    z, cases = invert(m.g, s, m.inverse), m.cases(s)
    columns = [
        Column("s", "s", s, places, "s"),
        Column("inverse", "z = G⁻¹(s)", whole(z), variable="z"),
        Column("met", "G(z)", m.g.take(z), places),
        Column("case", "case", [_CASES[case] for case in cases]),
    ]
    rows = used_rows(m.T.output if m.rounded else m.source)
    condition, nearby = _INVERSES[m.inverse]
    why = {
        "hit": "**An exact hit:** $G$ takes this very value, at just one level.",
        "tie": "**A tie:** several levels are equally good, so the smallest is taken.",
        "gap": f"**A gap:** $G$ skips this value, so take {nearby}, or its end if there is none.",
    }
    return Step(
        "Invert G",
        rf"G^{{-1}}(s) = \text{{the smallest }} z \text{{ with }} {condition}",
        rf"G^{{-1}}({_shown(m, s, row)}) = {z[row]}, \quad G({z[row]}) = {_shown(m, m.g, z[row])}",
        why[cases[row]],
        Table("G, read backwards.", columns, "s" if m.rounded else "r", row, rows),
        ["inverse", "met", "case"],
    )


@cache
def _textbook() -> tuple[Histogram, Histogram]:
    return read_histogram(TEXTBOOK), read_histogram(TEXTBOOK_TARGET)


def _slips(m: Matching) -> list[Block]:
    """Beside the textbook's example: the two errors that circulate in slides of it."""
    h, target = _textbook()
    if m.levels != h.levels or (m.source.pdf, m.target.pdf) != (h.pdf, target.pdf):
        return []
    usual, ceiling = match(h, target, decimals=2), match(h, target, "ceiling")
    rows = [
        ", ".join(
            f"**{z}**" if z != other else str(z) for z, other in zip(lut, usual.lut, strict=True)
        )
        for lut in (usual.lut, ceiling.lut)
    ]
    return [
        Text("If your slides differ", "heading"),
        Text(
            rf"Some print $s_4 = 7$, and so $4 \to 7$. But {decimal(usual.T.scaled[4])} rounds to "
            rf"{usual.s[4]}, and their own “actual” column needs $4 \to {usual.lut[4]}$."
        ),
        Text(
            rf"Some say “the smallest $z$ with $G(z) \ge s$” and print {rows[0]}. That table "
            f"comes from the nearest $G$; the rule that they state gives {rows[1]}."
        ),
    ]
