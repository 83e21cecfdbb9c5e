"""Exercises on matching."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate

import numpy as np

from histlab.exercises import columns
from histlab.exercises.draws import Draws
from histlab.exercises.exercise import Exercise, Follow, Stage, Working
from histlab.exercises.problems import draw_input, draw_target
from histlab.lesson.conventions import Convention
from histlab.lesson.tables import Column
from histlab.lesson.wording import INVERSE_WORDING, RULE_WORDING
from histlab.maths.histogram import Histogram
from histlab.maths.inverses import LAWS, group_ends, invert, single_law
from histlab.maths.matching import Matching, match, wanted_levels
from histlab.maths.pixels import Picture
from histlab.maths.ratios import Ratios
from histlab.maths.rules import FROM_C_MIN, FROM_MIDDLE, multiplier


def matching_exercise(draws: Draws, difficulty: str, course: Convention) -> Exercise:
    h, matrix, target = _draw_problem(draws, difficulty)
    m = course.match(h, target)
    if m.T.unchanged or m.G.unchanged:  # Rounding has left one level for the rule to work on.
        m = replace(course, decimals=None).match(h, target)
    parts = [*columns.histogram_parts(h, matrix, m.decimals), columns.cdf_part(m.T)]
    parts += _by_law(m) if m.inverse in LAWS else _through_G(m)
    if course.notation != "levels":
        parts.append(columns.as_fractions(parts[-1], m.levels - 1))
    sentences = [columns.introduction(h, matrix), "Match it to the target $p_z$."]
    if m.inverse not in LAWS:
        sentences.append(_rounding_in_words(m))
    sentences.append(INVERSE_WORDING[m.inverse].task)
    return Exercise(
        " ".join(sentences) + columns.decimals_in_words(m.decimals),
        [*columns.given_columns(h, matrix, "level"), Column("target", "p_z(z_q)", target.p, 2)],
        parts,
        matrix,
        rounding_matters=bool(course.matching()),
    )


def _draw_problem(draws: Draws, difficulty: str) -> tuple[Histogram, Picture | None, Histogram]:
    """Draw an input and a target. The course has no say, so a seed gives one problem."""
    while True:
        h, matrix = draw_input(draws, difficulty)
        target = draw_target(draws, h.levels)
        m = match(h, target)
        changes_nothing = np.array_equal(m.lut, np.arange(h.levels))
        only_equalizes = np.array_equal(m.lut, m.T.lut)
        # A note means that pixels land where the target wants none, which only confuses here.
        if not (changes_nothing or only_equalizes or m.notes):
            return h, matrix, target


def _rounding_in_words(m: Matching) -> str:
    if not m.rounded:
        scaled = RULE_WORDING[m.rule].scaled("L")
        return f"Take $s$ and $G$ as ${scaled}$, and do not round them."
    if m.rule == "round":
        return "Round $s$ and $G$ with halves going up."
    return f"{columns.rule_in_words(m.rule)} It holds for both $s$ and $G$."


def _through_G(m: Matching) -> list[Stage]:
    factor = multiplier(m.rule, m.levels)
    symbol = "L" if factor == m.levels else "(L - 1)"
    G = Stage(
        "G",
        f"G: the target's CDF × {factor}",
        "G(z_q)",
        rf"G(z_q) = {symbol} \cdot (p_z(z_0) + \cdots + p_z(z_q))",
        f"Treat the target as you did the picture: a running sum, times {factor}.",
        list(m.G.scaled),
        lambda w, q: columns.so_far(w, "G", q) + factor * m.G.p[q],
        places=1,
    )
    if m.rule in (*FROM_C_MIN, *FROM_MIDDLE):  # Not a running sum, so each row stands alone.
        formula = "G(z_q) = " + RULE_WORDING[m.rule].scaled("L").replace("_k", "_q")
        hint = "Treat the target as you did the picture: sum it, and scale it by the same rule."
        G = replace(G, title="G: the target's scaled CDF", formula=formula, hint=hint)
        G = replace(G, follow=None, factor=lambda *_: factor)
    scaled = columns.scaling_part(m.T)
    if not m.rounded:
        hint = "Look for each scaled value in G, and write down that row's level."
        return [scaled, G, _levels(m, r"z = G^{-1}(s_k)", hint, _look_up(m, "G", "scaled"))]
    header = RULE_WORDING[m.rule].whole_g
    whole_G = Stage("g", f"G, {header.split()[0]}", header, "", "", columns.exactly(m.G.lut))
    hint = f"Look for each $s_k$ in the {header}, and write down the level of the closest row."
    if m.inverse != "nearest":
        hint = INVERSE_WORDING[m.inverse].task
    return [
        scaled,
        *columns.level_parts(m.T),
        G,
        columns.made_whole(whole_G, "G", "G(z_q)", m.G),
        _levels(m, r"z = G^{-1}(s_k)", hint, _look_up(m, "g", "s")),
    ]


def _look_up(m: Matching, G: str, s: str) -> Follow:
    """Return a function that inverts a student's G, which is sorted first, as it may fall."""

    def follow(w: Working, k: int) -> int:
        top = Fraction(multiplier(m.rule, m.levels))
        values = [*w[G], w[s][k]]
        *g, sought = values if m.rounded else [min(max(x, Fraction(0)), top) for x in values]
        order = sorted(range(len(g)), key=g.__getitem__)
        return order[int(invert(Ratios.of(sorted(g)), Ratios.of([sought]), m.inverse)[0])]

    return follow


def _by_law(m: Matching) -> list[Stage]:
    wanted, hint = wanted_levels(m.G), INVERSE_WORDING[m.inverse].task
    c_z = Stage(
        "cz",
        "The target's CDF",
        "c_z(z_q)",
        r"c_z(z_q) = p_z(z_0) + \cdots + p_z(z_q)",
        "Add each of the target's probabilities to the total so far.",
        list(m.g),
        lambda w, q: columns.so_far(w, "cz", q) + m.G.p[q],
        places=2,
    )
    if m.inverse == "single":

        def closest(w: Working, k: int) -> int:
            return int(single_law(Ratios.of([w["c"][k]]), _rising(w["cz"]), wanted)[0])

        formula = r"z = \text{the wanted } z \text{ with the least } |c_k - c_z(z)|"
        return [c_z, _levels(m, formula, hint, closest)]

    ends = Stage(
        "I",
        "I(z): the r with the closest CDF",
        "I(z_q)",
        r"I(z) = \text{the smallest } r \text{ with the least } |c_r - c_z(z)|",
        "Fill in every row. Only those whose $p_z$ is not 0 are used afterwards.",
        columns.exactly(group_ends(m.s, m.g)),
        lambda w, q: int(group_ends(_rising(w["c"]), Ratios.of([w["cz"][q]]))[0]),
    )

    def first_to_reach(w: Working, k: int) -> int:
        return int(next((z for z in wanted if k <= w["I"][z]), wanted[-1]))

    formula = r"z = \text{the first wanted } z \text{ with } r \le I(z)"
    return [c_z, ends, _levels(m, formula, hint, first_to_reach)]


def _rising(cdf: Sequence[Fraction]) -> Ratios:
    """Return the running maximum of a student's CDF, so that it never falls."""
    return Ratios.of(accumulate(cdf, max))


def _levels(m: Matching, formula: str, hint: str, follow: Follow) -> Stage:
    values = columns.exactly(m.lut)
    return Stage("z", "Matched levels z", "z", formula, hint, values, follow, variable="z")
