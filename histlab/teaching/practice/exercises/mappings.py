"""Exercises on equalization and matching."""

import numpy as np

from histlab.maths.equalization import equalize
from histlab.maths.inverses import invert
from histlab.maths.matching import match
from histlab.maths.ratios import Ratios
from histlab.teaching.practice.exercises import columns
from histlab.teaching.practice.exercises.draws import Draws
from histlab.teaching.practice.exercises.exercise import Exercise, Stage, Working
from histlab.teaching.practice.exercises.problems import draw_input, draw_target
from histlab.teaching.tables import Column


def equalization_exercise(draws: Draws, difficulty: str) -> Exercise:
    h, matrix = draw_input(draws, difficulty)
    m, counts = equalize(h), columns.exactly(h.p.numerators)
    after = Stage(
        "after",
        "Counts afterwards",
        "n after",
        r"\text{at level } j \text{, the sum of the } n_k \text{ whose } s_k = j",
        "Go through the levels from 0, and add up the counts that arrive at each. Some get none.",
        columns.exactly(m.output.p.numerators),
        lambda w, j: sum(n for n, s in zip(w.get("n", counts), w["s"], strict=True) if s == j),
    )
    return Exercise(
        f"{columns.introduction(h, matrix)} Equalize it, and count the pixels at each level "
        "afterwards. Round halves up.",
        columns.given_columns(h, matrix),
        [*columns.histogram_parts(h, matrix), *columns.equalizing_parts(m), after],
        matrix,
    )


def matching_exercise(draws: Draws, difficulty: str) -> Exercise:
    while True:
        h, matrix = draw_input(draws, difficulty)
        target = draw_target(draws, h.levels)
        m = match(h, target)
        moves = not np.array_equal(m.lut, np.arange(h.levels)) and not np.array_equal(
            m.lut, m.T.lut
        )
        # A note means that pixels land where the target wants none, which only confuses here.
        if moves and not m.notes:
            break
    top = h.levels - 1
    G = Stage(
        "G",
        f"G: the target's CDF × {top}",
        "G(z_q)",
        r"G(z_q) = (L - 1) \cdot (p_z(z_0) + \cdots + p_z(z_q))",
        f"Treat the target as you did the picture: a running sum, times {top}.",
        list(m.G.scaled),
        lambda w, q: columns.so_far(w, "G", q) + top * target.pdf[q],
        places=1,
    )
    z = Stage(
        "z",
        "Matched levels z",
        "z",
        r"z = G^{-1}(s_k)",
        "Look for each $s_k$ in the rounded G, and write down the level of the closest row.",
        columns.exactly(m.lut),
        _nearest,
        variable="z",
    )
    return Exercise(
        f"{columns.introduction(h, matrix)} Match it to the target $p_z$. Round $s$ and $G$ with "
        "halves going up. Each $s$ goes to the $z$ whose $G$ is closest; on a tie, the smallest.",
        [*columns.given_columns(h, matrix, "level"), Column("target", "p_z(z_q)", target.p, 2)],
        [
            *columns.histogram_parts(h, matrix),
            *columns.equalizing_parts(m.T),
            G,
            columns.rounding_part("g", "G, rounded", "rounded G", "G", "G(z_q)", m.G.lut),
            z,
        ],
        matrix,
    )


def _nearest(working: Working, k: int) -> int:
    """G⁻¹ of a student's G, which may fall in places and so is sorted first."""
    order = sorted(range(len(working["g"])), key=working["g"].__getitem__)
    g = Ratios.of(working["g"][q] for q in order)
    return order[int(invert(g, Ratios.of([working["s"][k]]), "nearest")[0])]
