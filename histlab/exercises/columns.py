"""The parts of a worked table that several topics share."""

import math
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from histlab.exercises.exercise import Stage, Working
from histlab.lesson.conventions import places_in_words
from histlab.lesson.tables import Column, whole
from histlab.lesson.wording import MATLAB_WEIGHT, RULE_WORDING, filled
from histlab.maths.equalization import Equalization, hand_rounded
from histlab.maths.histogram import Histogram
from histlab.maths.mapping import Mapping
from histlab.maths.pixels import Picture
from histlab.maths.ratios import Ratios, round_half_up
from histlab.maths.rules import (
    FROM_C_MIN,
    FROM_MIDDLE,
    ROUNDING_UP,
    RULES,
    TIMES_L,
    c_min,
    multiplier,
)


def exactly(values: Iterable[int]) -> list[Fraction]:
    return [Fraction(int(value)) for value in values]


def introduction(h: Histogram, matrix: Picture | None) -> str:
    if matrix is None:
        return f"A picture of {h.total} pixels has $L = {h.levels}$ levels, with the counts $n_k$."
    return f"This picture has $L = {h.levels}$ levels."


def given_columns(h: Histogram, matrix: Picture | None, level: str = "r_k") -> list[Column]:
    counts = [] if matrix else [Column("n", "n_k", Ratios(h.p.numerators))]
    return [Column("r", level, whole(range(h.levels)), variable="r" * (level == "r_k")), *counts]


def histogram_parts(
    h: Histogram, matrix: Picture | None, decimals: int | None = None
) -> list[Stage]:
    """Return the parts that ask for the counts, unless given, and the probabilities."""
    counts, total = exactly(h.p.numerators), h.p.denominator
    n = Stage(
        "n",
        "Counts",
        "n_k",
        r"n_k = \text{pixels at level } r_k",
        f"Count the pixels row by row. The counts must add up to {total}.",
        counts,
    )
    p = Stage(
        "p",
        "Share (probability)",
        "p(r_k)",
        r"p(r_k) = n_k / MN",
        f"Divide each count by the number of pixels, {total}.",
        list(hand_rounded(h.p, decimals)),
        lambda w, k: hand_rounded(Ratios.of([w.get("n", counts)[k] / total]), decimals)[0],
        places=min(decimals or 2, 2),
    )
    return [n, p] if matrix else [p]


def cdf_part(m: Equalization) -> Stage:
    ending = " The last total is 1." if m.c[-1] == 1 else ""
    return Stage(
        "c",
        "Running share (CDF)",
        "c_k",
        r"c_k = p(r_0) + \cdots + p(r_k)",
        f"Add each probability to the total so far.{ending}",
        list(m.c),
        lambda w, k: so_far(w, "c", k) + w["p"][k],
        places=2,
    )


def scaling_part(m: Equalization) -> Stage:
    rule, n = RULE_WORDING[m.rule], m.output_levels
    count, factor = "L" if n == m.levels else "n", multiplier(m.rule, n)

    def follow(w: Working, k: int) -> Fraction:
        p, c = Ratios.of(w["p"]), Ratios.of(w["c"])
        if m.rule in FROM_C_MIN and c_min(c) == 1:  # Already marked wrong, and cannot be used.
            return m.scaled[k]
        return RULES[m.rule](p, c, n)[0][k]

    hint = f"Multiply by the top level, which is {n - 1} and not {n}."
    if m.rule in TIMES_L:
        hint = f"This rule multiplies by the number of levels, {n}."
    elif count == "n":
        hint = f"The output has $n = {n}$ levels, so multiply by {n - 1}."
    return Stage(
        "scaled",
        f"Running share × {multiplier(m.rule, n)}"
        if m.rule not in (*FROM_C_MIN, *FROM_MIDDLE)
        else "Scaled CDF",
        filled(rule.scaling.header, L=n, top=n - 1),
        rule.scaled(count),
        hint,
        list(m.scaled),
        follow,
        places=1,
        factor=None if list(m.scaled) == list(factor * m.c) else lambda *_: factor,
    )


def level_parts(m: Equalization) -> list[Stage]:
    """Return the parts from the scaled CDF to s, with j if s is not simply 0, 1, 2 …"""
    n = m.output_levels
    scaled = RULE_WORDING[m.rule].scaled("L" if n == m.levels else "n")
    s = Stage("s", "Equalized levels s", "s_k", "", "", exactly(m.lut), variable="s")
    if "j_k" not in m.columns:
        return [made_whole(s, "scaled", scaled, m)]
    j = Stage("j", "Output levels j, counted from 0", "j_k", "", "", exactly(m.j))
    if m.output_range:
        a = m.output_range[0]
        hint = f"The output starts at {a}."
        s = replace(s, formula=f"s_k = {a} + j_k", hint=hint, follow=lambda w, k: a + w["j"][k])
    else:
        step = Fraction(m.levels - 1, n - 1)
        s = replace(
            s,
            formula=r"s_k = \operatorname{round}(j_k \cdot (L - 1)/(n - 1))",
            hint=f"Spread the {n} levels evenly from 0 to {m.levels - 1}.",
            follow=lambda w, k: round_half_up(w["j"][k] * step),
        )
    return [made_whole(j, "scaled", scaled, m), s]


def made_whole(part: Stage, of: str, what: str, m: Equalization) -> Stage:
    """Return `part`, set to round the part named `of`, whose formula is `what`, to levels."""
    rule, levels, is_capped = m.rule, m.output_levels, m.c[-1] > 1
    finish = RULE_WORDING[rule].finish
    equation = f"{part.symbol} = " if part.name in ("s", "j") else ""

    def follow(w: Working, k: int) -> int:
        level = max(_whole(w[of][k], rule), 0)
        # Rounded probabilities may pass 1 a little, and are capped. A slip is carried forward.
        return min(level, levels - 1) if is_capped else level

    return replace(
        part, formula=equation + filled(finish.latex, x=what), hint=finish.why, follow=follow
    )


def _whole(scaled: Fraction, rule: str) -> int:
    if rule in ("floor", "cdf_min_floor"):
        return math.floor(scaled)
    if rule in ROUNDING_UP:
        return math.ceil(scaled) - 1
    return round_half_up(scaled) - 1 if rule == "round_minus_one" else round_half_up(scaled)


def counts_afterwards(m: Mapping) -> Stage:
    counts = exactly(m.source.p.numerators)
    return Stage(
        "after",
        "Pixels that end at this level",
        "n(s_k)",
        r"\text{at level } j \text{, the sum of the } n_k \text{ whose } s_k = j",
        "Go through the levels from 0, and add up the counts mapped to each. Some get none.",
        exactly(m.output.p.numerators),
        lambda w, j: sum(n for n, s in zip(w.get("n", counts), w["s"], strict=True) if s == j),
    )


def as_fractions(levels: Stage, top: int) -> Stage:
    """Return a part that asks for the same levels as fractions of L − 1."""
    return Stage(
        f"{levels.name}_fraction",
        f"{levels.variable} as a fraction of {top}",
        f"{levels.symbol}/{top}",
        f"{levels.symbol}/{top}",
        f"Divide each level by {top}. Write it as 1/{top}, or to two decimals.",
        [value / top for value in levels.values],
        lambda w, k: w[levels.name][k] / top,
        places=2,
        variable=levels.variable,
        over=top,
    )


def rule_in_words(rule: str, count: str = "L") -> str:
    if rule == "round":
        return "Round halves up."
    halves = ", with halves going up" if rule in ("cdf_min", "round_minus_one") else ""
    first = r", where $c_{\min}$ is the first $c_k$ that is not 0" if rule in FROM_C_MIN else ""
    weight = f", where {MATLAB_WEIGHT}" if rule == "matlab" else ""
    return f"Use the rule ${RULE_WORDING[rule].formula(count)}${first}{weight}{halves}."


def decimals_in_words(decimals: int | None) -> str:
    return f" First round each probability to {places_in_words(decimals)}." if decimals else ""


def so_far(working: Working, name: str, row: int) -> Fraction:
    """Return the running sum in the row above."""
    return working[name][row - 1] if row else Fraction(0)
