"""The rules by which courses turn a CDF into levels.

Each takes the probabilities p, their running sums c and the number of levels L. It returns the
scaled CDF, which tables show, and the whole levels that it makes of that.
"""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from histlab.maths.ratios import Integers, Ratios

Scaled = tuple[Ratios, Integers]


def round_rule(p: Ratios, c: Ratios, L: int) -> Scaled:
    """Return s_k = round((L − 1)·c_k), as in the textbook."""
    scaled = (L - 1) * c
    return scaled, scaled.round()


def floor_rule(p: Ratios, c: Ratios, L: int) -> Scaled:
    """Return s_k = floor((L − 1)·c_k), as in code that truncates."""
    scaled = (L - 1) * c
    return scaled, scaled.floor()


def cdf_min_rule(p: Ratios, c: Ratios, L: int) -> Scaled:
    """Return s_k = round((L − 1)·(c_k − c_min)/(1 − c_min)), which makes the darkest black."""
    scaled = (L - 1) * _from_c_min(c)
    return scaled, scaled.round()


def cdf_min_floor_rule(p: Ratios, c: Ratios, L: int) -> Scaled:
    """Return s_k = floor((L − 1)·(c_k − c_min)/(1 − c_min))."""
    scaled = (L - 1) * _from_c_min(c)
    return scaled, scaled.floor()


def ceil_rule(p: Ratios, c: Ratios, L: int) -> Scaled:
    """Return s_k = ceil(L·c_k) − 1."""
    scaled = L * c
    return scaled, scaled.ceil() - 1


def round_minus_one_rule(p: Ratios, c: Ratios, L: int) -> Scaled:
    """Return s_k = round(L·c_k) − 1."""
    scaled = L * c
    return scaled, scaled.round() - 1


def midpoint_rule(p: Ratios, c: Ratios, L: int) -> Scaled:
    """Return s_k = ceil(L·(c_k − p_k/2)) − 1, from the middle of each step of the CDF."""
    scaled = L * (c - p / 2)
    return scaled, scaled.ceil() - 1


def matlab_rule(p: Ratios, c: Ratios, L: int) -> Scaled:
    """Return the midpoint rule's s_k, but ceil(L·c_k) − 1 at the first level and the last."""
    inner = p.numerators.copy()
    inner[[0, -1]] = 0
    return midpoint_rule(Ratios(inner, p.denominator), c, L)


RULES: dict[str, Callable[[Ratios, Ratios, int], Scaled]] = {
    "round": round_rule,
    "floor": floor_rule,
    "cdf_min": cdf_min_rule,
    "ceil": ceil_rule,
    "midpoint": midpoint_rule,
    "round_minus_one": round_minus_one_rule,
    "cdf_min_floor": cdf_min_floor_rule,
    "matlab": matlab_rule,
}
# These would divide by zero on a picture with one level.
FROM_C_MIN = ("cdf_min", "cdf_min_floor")
FROM_MIDDLE = ("midpoint", "matlab")
ROUNDING_UP = ("ceil", *FROM_MIDDLE)
TIMES_L = (*ROUNDING_UP, "round_minus_one")


def multiplier(rule: str, L: int) -> int:
    """Return what the rule scales a CDF of 1 to."""
    return L if rule in TIMES_L else L - 1


def skips_midpoint(rule: str, level: int, L: int) -> bool:
    """Return whether a rule of `FROM_MIDDLE` takes c_k itself at this level."""
    return rule == "matlab" and level in (0, L - 1)


def c_min(c: Ratios) -> Fraction:
    """Return the first value of the CDF that is not zero."""
    return c[int(np.argmax(c.numerators > 0))]


def _from_c_min(c: Ratios) -> Ratios:
    return (c - c_min(c)) / (1 - c_min(c))
