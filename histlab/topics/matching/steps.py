"""Matching's worked table and its steps, through T and G or by one of the two mapping laws."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_DOWN, Context

import numpy as np

from histlab.lesson.blocks import Beside, Panel, Step
from histlab.lesson.common import as_latex, equals, in_notation, used_rows
from histlab.lesson.markup import decimal
from histlab.lesson.slides import revealing
from histlab.lesson.tables import Column, Table, whole
from histlab.lesson.target_formulas import in_numbers, in_symbols
from histlab.lesson.wording import RULE_WORDING
from histlab.lesson.worked_tables import is_in_unit, matching_table, places_of
from histlab.maths.equalization import Equalization
from histlab.maths.formula_targets import FormulaTarget
from histlab.maths.inverses import LAWS, invert
from histlab.maths.matching import Matching, wanted_levels
from histlab.maths.ratios import Ratios
from histlab.topics.equalization.steps import scaled_numbers

# What G(z) must be, and what is taken in a gap.
_CONDITIONS = {
    "nearest": (r"G(z) \text{ nearest to } s", "the nearest value of $G$"),
    "nearest_up": (
        r"G(z) \text{ nearest to } s \text{, the higher on a tie}",
        "the nearest value of $G$",
    ),
    "ceiling": (r"G(z) \ge s", "the first value of $G$ above it"),
    "floor": (r"\text{the largest } G(z) \le s", "the last value of $G$ below it"),
}
_CASES = {"hit": "equal", "tie": "tie", "gap": "gap"}


def steps(m: Matching, k: int, notation: str, results: Sequence[Panel]) -> list[Step]:
    """Return the steps, which all fill in one pair of tables: by r, and by z."""
    full, z, is_law = matching_table(m, k, notation), int(m.lut[k]), m.inverse in LAWS
    by_r = _by_r(m, full, "The input.", "n_k", "p_r(r_k)", "c_k", "T(r_k)", "s_k", "z")
    target = "specified", "c_z(z_q)", "I(z_q)", "rounded G"
    # The target's own steps work a row of their own, or they would give the answer's away.
    q = int(np.argmax(4 * m.target.c.numerators >= m.target.c.denominator))
    preparing, finding = (
        Beside([by_r], [_by_z(m, full, row, "The target.", *target, "G(z_q)")], 0.52)
        for row in (q, z)
    )
    outcome = _by_z(m, full, z, "The target and the result.", *target, "n(z_q)", "p_z(z_q)")
    mapping = Beside([by_r], [outcome], 0.45)

    of_input, of_target = _summing_both(m, k, q) if is_law else _equalizing_both(m, k, q, notation)
    sampling = [_sampling(m, m.target, q)] if isinstance(m.target, FormulaTarget) else []
    if is_law:
        looking_up = law_steps(m, k, full)
    else:
        looking_up = [replace(inverting_step(m, k, notation), adds=["z"])]
    mapped = [_mapping(m, k, notation), _comparing(m, z)]
    return revealing(
        [replace(step, shows=preparing) for step in (of_input, *sampling, of_target)]
        + [replace(step, shows=finding) for step in looking_up]
        + [replace(step, shows=mapping) for step in mapped],
        {1 + len(sampling): ["G"], -3: ["path"], -2: results, -1: ["actual"]},
    )


def _mapping(m: Matching, k: int, notation: str) -> Step:
    r, z = (_written(m, whole([level]), 0, notation, True) for level in (k, m.lut[k]))
    formula, through = r"r_k \to z_q", ""
    if m.inverse not in LAWS:
        formula, through = "z = G^{-1}(T(r))", rf" \to s = {_written(m, m.s, k, notation)}"
    why = "Every pixel gets the $z$ in its old level's row. Levels with the same $z$ join."
    return Step(
        "Give each pixel its new level",
        formula,
        rf"r = {r}{through} \to z = {z}",
        why,
        adds=["n(z_q)"],
    )


def _comparing(m: Matching, z: int) -> Step:
    return Step(
        "Compare with the target",
        r"p_z(z_q) = \sum_{r_k \to z_q} p_r(r_k)",
        rf"p_z({z}) {equals(m.output.p[z], places_of(m))}, \quad \text{{target }}"
        + decimal(m.target.p[z], places_of(m)),
        "A bar cannot be split, so the result can only come near the target. "
        "“Exact specification”, under More, does split bars.",
        adds=["p_z(z_q)"],
    )


def _sampling(m: Matching, target: FormulaTarget, z: int) -> Step:
    f, total = (_scientific(x, cut=True) for x in (target.samples[z], target.samples.sum()))
    return Step(
        "Sample the target's formula",
        f"f(z) = {in_symbols(target)}",
        rf"f({z}) = {in_numbers(target, z)} \approx {_scientific(target.samples[z])}",
        "Do this for every level, and divide by the sum: "
        rf"$p_z({z}) \approx {f} \,/\, ({total}) \approx {decimal(target.p[z], places_of(m))}$.",
        adds=["specified"],
    )


def _scientific(value: float, cut: bool = False) -> str:
    """Return five digits: rounded, or `cut` off with dots where they are used in a division."""
    first = Context(5, ROUND_DOWN).create_decimal(float(value))
    digits, _, power = f"{first if cut else value:.5g}".partition("e")
    digits += r"\ldots" * (cut and first != float(value))
    return rf"{digits} \cdot 10^{{{int(power)}}}" if power else digits


def _by_r(m: Matching, full: Table, caption: str, *names: str) -> Table:
    """Return these columns of the table by r, with the look-up headed plain z_q."""
    columns = [
        replace(column, symbol="z_q") if column.name == "z" else column
        for column in full.only("r_k", *names).columns
    ]
    return replace(full, columns=columns, caption=caption, rows=used_rows(m.source))


def _by_z(m: Matching, full: Table, z: int, caption: str, *names: str) -> Table:
    rows = used_rows(m.target, m.output)
    return replace(full.only("z_q", *names), caption=caption, axis="z", lit=z, rows=rows)


def _equalizing_both(m: Matching, k: int, z: int, notation: str) -> list[Step]:
    if m.rule in ("round", "floor"):
        factor = "" if is_in_unit(m, notation) else "(L-1)"
        T = rf"s_k = T(r_k) = {factor}\sum_{{j=0}}^{{k}} p_r(r_j)"
        G = rf"G(z_q) = {factor}\sum_{{i=0}}^{{q}} p_z(z_i)"
    else:
        rule = RULE_WORDING[m.rule]
        formula = rule.formula("L") if m.rounded else rule.scaled("L")
        T, G = f"s_k = T(r_k) = {formula}", f"G(z_q) = {formula.replace('_k', '_q')}"
    return [
        Step(
            "Equalize the input",
            T,
            f"s_{{{k}}} = {_scaled(m, m.T, k, notation)}",
            "This is ordinary equalization.",
            adds=["T(r_k)", "s_k"],
        ),
        Step(
            "Equalize the target",
            G,
            f"G(z_{{{z}}}) = {_scaled(m, m.G, z, notation)}",
            "Do the same for the target. Then an $r$ and a $z$ with the same $s$ belong together.",
            adds=["G(z_q)", "rounded G"],
        ),
    ]


def _written(m: Matching, values: Ratios, k: int, notation: str, is_level: bool = False) -> str:
    """Return a level, or a value of s or G, as the tables have it."""
    if is_level or m.rounded:
        return (
            str(values[k]) if notation == "levels" else rf"\tfrac{{{values[k]}}}{{{m.levels - 1}}}"
        )
    return decimal(values[k] / (m.levels - 1) if is_in_unit(m, notation) else values[k], 4)


def _scaled(m: Matching, each: Equalization, k: int, notation: str) -> str:
    if each.unchanged:
        return rf"{k}, \text{{ as one level holds everything}}"
    if is_in_unit(m, notation):
        line = _cdf(m, each, k)
    else:
        value = equals(each.scaled[k], 2 if m.rounded else 4, to_round=m.rounded)
        line = f"{scaled_numbers(each, k)} {value}"
    if not m.rounded:
        used = (m.s if each is m.T else m.g)[k]
        kept = _written(m, m.s if each is m.T else m.g, k, notation)
        return line if used == each.scaled[k] else rf"{line}, \text{{ kept at }} {kept}"
    verb = {"round": "rounded to", "floor": "truncated to"}.get(m.rule, "which gives")
    level = _written(m, Ratios(each.lut), k, notation)
    return rf"{line}, \text{{ {'capped at' if each.c[k] > 1 else verb} }} {level}"


def _cdf(m: Matching, each: Equalization, k: int) -> str:
    total = each.source.total if m.decimals is None else None
    written, value = as_latex(each.c[k], total, places_of(m)), equals(each.c[k], places_of(m))
    return written if value == f"= {written}" else f"{written} {value}"


def inverting_step(m: Matching, k: int, notation: str = "levels") -> Step:
    """Return the step. Its table has a row for each s, or for each r if s is not rounded."""
    s = whole(np.arange(m.levels)) if m.rounded else m.s
    row, places = (int(m.s[k]), 0) if m.rounded else (k, 4)
    z, cases = invert(m.g, s, m.inverse), m.cases(s)
    scale = m.levels - 1 if is_in_unit(m, notation) and not m.rounded else 1
    columns = [
        Column("s", "s", s / scale, places, "s", words="equalized"),
        Column("inverse", "z = G⁻¹(s)", whole(z), variable="z", words="matched"),
        Column("met", "G(z)", m.g.take(z) / scale, places, "s", words="value of G"),
        Column("case", "case", [_CASES[case] for case in cases]),
    ]
    columns = [in_notation(column, m.levels - 1, notation) for column in columns]
    rows = used_rows(m.T.output if m.rounded else m.source)
    condition, nearby = _CONDITIONS[m.inverse]
    goes_up = m.inverse == "nearest_up" and m.g[z[row]] != s[row]
    why = {
        "hit": "**Equal:** $G$ has this value at exactly one level.",
        "tie": "**A tie:** two values of $G$ are equally near, so the higher is taken."
        if goes_up
        else "**A tie:** several levels are equally good, so the smallest is taken.",
        "gap": f"**A gap:** $G$ skips this value, so take {nearby}, or its end if there is none.",
    }
    found = _written(m, whole(z), row, notation, is_level=True)
    sought, met = _written(m, s, row, notation), _written(m, m.g, z[row], notation)
    return Step(
        "Find the z with that s",
        rf"G^{{-1}}(s) = \text{{the smallest }} z \text{{ with }} {condition}",
        rf"G^{{-1}}({sought}) = {found}, \quad G({found}) = {met}",
        why[cases[row]],
        Table("The inverse of G.", columns, "s" if m.rounded else "r", row, rows),
        ["inverse", "met", "case"],
    )


def _summing_both(m: Matching, k: int, z: int) -> list[Step]:
    return [
        Step(
            "Add up the input's CDF",
            r"c_k = \sum_{j=0}^{k} p_r(r_j)",
            f"c_{{{k}}} = {_cdf(m, m.T, k)}",
            "The mapping laws compare the two CDFs themselves, so nothing is scaled or rounded.",
            adds=["c_k"],
        ),
        Step(
            "Add up the target's CDF",
            r"c_z(z_q) = \sum_{i=0}^{q} p_z(z_i)",
            f"c_z(z_{{{z}}}) = {_cdf(m, m.G, z)}",
            "Only the wanted levels, whose $p_z$ is not 0, can be given pixels.",
            adds=["c_z(z_q)"],
        ),
    ]


def law_steps(m: Matching, k: int, full: Table) -> list[Step]:
    """Return a mapping law's steps, from the two CDFs to z."""
    z, places = int(m.lut[k]), places_of(m)
    if m.inverse == "single":
        shown = _by_r(m, full, "Each r with its closest z.", "c_k", "z")
        met = Column("met", "c_z(z)", m.g.take(m.lut), places, "s", words="target's CDF")
        return [
            Step(
                "Give each r the closest z",
                r"z = \text{the wanted } z \text{ with the least } |c_k - c_z(z)|",
                rf"{_distance(m, k, z)}, \quad r = {k} \to z = {z}",
                "**The single mapping law:** each $r$ is mapped separately, and a tie goes to the "
                "smaller $z$. So a wanted level may still get no pixels.",
                replace(shown, columns=[*shown.columns, met]),
                ["z", "met"],
            )
        ]
    end = int(m.columns["I(z_q)"][z])
    ends = _by_z(m, full, z, "The wanted levels, and where their groups end.", "c_z(z_q)", "I(z_q)")
    reach = (
        rf"r = {k} \le I({z}) = {end}" if k <= end else rf"r = {k} \text{{ is past every }} I(z)"
    )
    return [
        Step(
            "Find where each group ends",
            r"I(z) = \text{the smallest } r_k \text{ with the least } |c_k - c_z(z)|",
            rf"{_distance(m, end, z)}, \quad I({z}) = {end}",
            "**The group mapping law:** each wanted level looks for the input's closest CDF.",
            replace(ends, rows=wanted_levels(m.G)),
            ["I(z_q)"],
        ),
        Step(
            "Map each group",
            r"z = \text{the first wanted } z \text{ with } r \le I(z)",
            rf"{reach}, \quad r = {k} \to z = {z}",
            "Each wanted level takes the levels up to its $I(z)$ that are still free. The last "
            "takes any that are left.",
            _by_r(m, full, "The look-up table.", "n_k", "c_k", "z"),
            ["z"],
        ),
    ]


def _distance(m: Matching, k: int, z: int) -> str:
    places = places_of(m)
    a, b = (as_latex(value, None, places) for value in (m.s[k], m.g[z]))
    return f"|c_{{{k}}} - c_z({z})| = |{a} - {b}| {equals(abs(m.s[k] - m.g[z]), places)}"
