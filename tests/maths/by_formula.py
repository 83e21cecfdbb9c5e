"""Every rule and every inverse, one level at a time in fractions, from their definitions."""

import math
from fractions import Fraction

from tests.maths.cases import cdf, pdf
from tests.maths.literal import half_up

RULES = [
    "round",
    "floor",
    "cdf_min",
    "ceil",
    "midpoint",
    "round_minus_one",
    "cdf_min_floor",
    "matlab",
]
INVERSES = ["nearest", "ceiling", "floor", "nearest_up", "single", "group"]


def scaled(counts, rule, n, decimals=None):
    """None where the rule would divide by zero."""
    p, c = pdf(counts, decimals), cdf(counts, decimals)
    if rule in ("round", "floor"):
        return [(n - 1) * c_k for c_k in c]
    if rule in ("ceil", "round_minus_one"):
        return [n * c_k for c_k in c]
    if rule == "midpoint":
        return [n * (c_k - p_k / 2) for p_k, c_k in zip(p, c, strict=True)]
    if rule == "matlab":
        return [n * (c[k] - (p[k] / 2 if 0 < k < len(c) - 1 else 0)) for k in range(len(c))]
    c_min = next((c_k for c_k in c if c_k), 0)
    return None if c_min == 1 else [(n - 1) * (c_k - c_min) / (1 - c_min) for c_k in c]


def equalized(counts, rule="round", decimals=None, output_levels=None, output_range=None):
    L = len(counts)
    a, b = output_range or (0, (output_levels or L) - 1)
    values = scaled(counts, rule, b - a + 1, decimals)
    if values is None:
        return list(range(L))
    whole = {
        "round": half_up,
        "cdf_min": half_up,
        "floor": math.floor,
        "cdf_min_floor": math.floor,
        "ceil": lambda x: math.ceil(x) - 1,
        "midpoint": lambda x: math.ceil(x) - 1,
        "matlab": lambda x: math.ceil(x) - 1,
        "round_minus_one": lambda x: half_up(x) - 1,
    }[rule]
    j = [min(max(whole(x), 0), b - a) for x in values]
    if output_levels:
        return [half_up(Fraction(j_k * (L - 1), output_levels - 1)) for j_k in j]
    return [a + j_k for j_k in j]


def closest(values, x, among=None):
    return min(among or range(len(values)), key=lambda k: abs(values[k] - x))


def looked_up(G, s, inverse):
    if inverse == "nearest":
        return closest(G, s)
    if inverse == "nearest_up":
        return G.index(min(G, key=lambda g: (abs(g - s), -g)))
    if inverse == "ceiling":
        # Rounded probabilities can leave G short of s, which then stands for G's highest value.
        return next(z for z, g in enumerate(G) if g >= min(s, G[-1]))
    below = [g for g in G if g <= s]
    return G.index(max(below)) if below else 0


def matched(counts, target, inverse="nearest", rounded=True, decimals=None, rule="round"):
    L = len(counts)
    if inverse in ("single", "group"):
        c_r, c_z = cdf(counts, decimals), cdf(target, decimals)
        wanted = [z for z, p in enumerate(pdf(target, decimals)) if p]
        wanted = wanted or [z for z in range(L) if target[z]]
        if inverse == "single":
            return [closest(c_z, c, wanted) for c in c_r]
        ends = {z: closest(c_r, c_z[z]) for z in wanted}
        return [next((z for z in wanted if r <= ends[z]), wanted[-1]) for r in range(L)]

    def transform(weights):
        values = scaled(weights, rule, L, decimals)
        if rounded or values is None:
            return equalized(weights, rule, decimals)
        top = L if rule in ("ceil", "midpoint", "matlab", "round_minus_one") else L - 1
        return [min(max(x, 0), top) for x in values]

    G = transform(target)
    return [looked_up(G, s, inverse) for s in transform(counts)]
