"""The ways in which courses find z = G⁻¹(s), when G is a staircase with gaps and flat runs.

Where several z share one value of G, each takes the smallest of them.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from histlab.maths.errors import one_of
from histlab.maths.ratios import Integers, Ratios, counting_numbers


class Neighbours(NamedTuple):
    """Holds, for each s, the z on either side, and how far its G is from s.

    Past either end of G, both sides are that end.
    """

    below: Integers
    above: Integers
    gap_below: Integers
    gap_above: Integers


def neighbours(G: Ratios, s: Ratios) -> Neighbours:
    common = math.lcm(G.denominator, s.denominator)
    g, sought = G.over(common), s.over(common)
    lower = g[np.maximum(np.searchsorted(g, sought, side="right") - 1, 0)]
    upper = g[np.minimum(np.searchsorted(g, sought, side="left"), len(g) - 1)]
    below, above = np.searchsorted(g, lower), np.searchsorted(g, upper)
    return Neighbours(below, above, sought - lower, upper - sought)


def nearest_inverse(G: Ratios, s: Ratios) -> Integers:
    """Return the z whose G(z) is closest to s; the lower on a tie."""
    z = neighbours(G, s)
    return np.where(z.gap_below <= z.gap_above, z.below, z.above)


def nearest_up_inverse(G: Ratios, s: Ratios) -> Integers:
    """Return the z whose G(z) is closest to s; the higher on a tie."""
    z = neighbours(G, s)
    return np.where(z.gap_below < z.gap_above, z.below, z.above)


def ceiling_inverse(G: Ratios, s: Ratios) -> Integers:
    """Return the smallest z with G(z) ≥ s."""
    return neighbours(G, s).above


def floor_inverse(G: Ratios, s: Ratios) -> Integers:
    """Return the z with the largest G(z) ≤ s, or 0 if there is none."""
    return neighbours(G, s).below


def single_law(c_r: Ratios, c_z: Ratios, wanted: Integers) -> Integers:
    """Apply the single mapping law: each r picks the wanted z with the closest CDF."""
    return wanted[nearest_inverse(c_z.take(wanted), c_r)]


def group_law(c_r: Ratios, c_z: Ratios, wanted: Integers) -> Integers:
    """Apply the group mapping law: each wanted z takes the free levels up to I(z)."""
    first_to_reach = np.searchsorted(group_ends(c_r, c_z.take(wanted)), counting_numbers(len(c_r)))
    return wanted[np.minimum(first_to_reach, len(wanted) - 1)]


def group_ends(c_r: Ratios, c_z: Ratios) -> Integers:
    """Return I(z): the smallest r whose CDF is closest to the target's at z."""
    return nearest_inverse(c_r, c_z)


LOOK_UPS: dict[str, Callable[[Ratios, Ratios], Integers]] = {
    "nearest": nearest_inverse,
    "ceiling": ceiling_inverse,
    "floor": floor_inverse,
    "nearest_up": nearest_up_inverse,
}
# These compare the two CDFs themselves, and use only the levels that the target wants.
LAWS: dict[str, Callable[[Ratios, Ratios, Integers], Integers]] = {
    "single": single_law,
    "group": group_law,
}
INVERSES = (*LOOK_UPS, *LAWS)


def invert(G: Ratios, s: Ratios, inverse: str) -> Integers:
    """Return z = G⁻¹(s) for each s."""
    return LOOK_UPS[one_of("inverse", inverse, LOOK_UPS)](G, s)
