"""Histogram matching (specification): z = G⁻¹(T(r))."""

import math
from dataclasses import InitVar, dataclass

import numpy as np

from histlab.maths.equalization import Equalization, equalize, sum_note
from histlab.maths.errors import InputError, one_of
from histlab.maths.histogram import Histogram, HistogramLike, histogram_and_picture
from histlab.maths.intake import CheckedPicture
from histlab.maths.inverses import INVERSES, LAWS, group_ends, invert, neighbours
from histlab.maths.mapping import Mapping
from histlab.maths.ratios import Integers, Ratios, counting_numbers
from histlab.maths.rules import multiplier


def match(
    h: HistogramLike,
    target: HistogramLike,
    inverse: str = "nearest",
    rounded: bool = True,
    decimals: int | None = None,
    *,
    rule: str = "round",
    levels: int | None = None,
) -> "Matching":
    """Give a picture the histogram of a target, as nearly as whole levels can: z = G⁻¹(T(r)).

    Parameters
    ----------
    h, target
        Each a histogram, its counts, or a picture. Two pictures may differ in L, as may 8 and 16
        bits in any form, and the result then has the target's levels.
    inverse
        How z is found where no G(z) equals s: "nearest", "nearest_up", "ceiling" or "floor";
        or by the mapping law "single" or "group". Each is a function in `inverses.py`.
    rounded
        Whether s and G are made whole before they are compared.
    decimals
        Round both histograms' probabilities to so many places before summing.
    rule
        The rule of `equalize`, for both T and G.
    levels
        The pictures' L, if it is not 256, or 65,536 for uint16.

    Returns
    -------
    A `Mapping`: the look-up table `lut`, the working `table()`, and a picture's `result`.

    References
    ----------
    Gonzalez and Woods, Digital Image Processing, section 3.3.

    Examples
    --------
    >>> match([790, 1023, 850, 656, 329, 245, 122, 81], [0, 0, 0, 0.15, 0.20, 0.30, 0.20, 0.15])
    <Matching on 8 levels: [3, 4, 5, 6, 6, 7, 7, 7]>
    """
    h, picture = histogram_and_picture(h, levels)
    target, reference = histogram_and_picture(target, levels)
    is_other_depth = target.levels != h.levels
    # Counts of another length more often mean a level left out, or a forgotten `levels`.
    if is_other_depth and not (picture and reference) and {h.levels, target.levels} != {256, 2**16}:
        raise InputError(
            f"The target has {target.levels} levels but the input has {h.levels}; "
            "give both the same L. In Python, levels= gives a picture its L."
        )
    ends = (0, target.levels - 1) if is_other_depth else None

    T = equalize(h, rule, decimals, output_range=ends)  # 1. s_k = T(r_k), on the target's scale
    G = equalize(target, rule, decimals)  # 2. G(z_q), from the target in the same way

    if one_of("inverse", inverse, INVERSES) in LAWS:  # 3. z = G⁻¹(s)
        s, g = T.c, G.c
        z = LAWS[inverse](s, g, wanted_levels(G))
    else:
        s, g = values_of(T, rounded), values_of(G, rounded)
        z = invert(g, s, inverse)

    return Matching(h, target, inverse, rounded, decimals, rule, T, G, s, g, z, picture)


def values_of(T: Equalization, rounded: bool) -> Ratios:
    """Return T's whole levels, or the exact values that they were made from."""
    if rounded:
        return Ratios(T.lut)
    return T.scaled.at_least_zero().capped(multiplier(T.rule, T.output_levels))


def wanted_levels(G: Equalization) -> Integers:
    """Return the z whose p_z is not 0: after rounding, unless that has left none."""
    written = np.flatnonzero(G.p.numerators)
    return written if written.size else G.source.occupied


@dataclass(eq=False, repr=False)
class Matching(Mapping):
    """Holds the working of `match`: equalizations `T` and `G`, and the `s` and `g` compared."""

    source: Histogram
    target: Histogram
    inverse: str
    rounded: bool
    decimals: int | None
    rule: str
    T: Equalization
    G: Equalization
    s: Ratios
    g: Ratios
    lut: Integers
    picture: InitVar[CheckedPicture | None]

    def __post_init__(self, picture: CheckedPicture | None) -> None:
        notes = self.T.notes + sum_note("target's p(z)", self.G.c) + self._unwanted_note()
        super().__init__(self.source, self.lut, notes, picture=picture)

    @property
    def levels_after(self) -> int:
        return self.target.levels

    def cases(self, s: Ratios) -> list[str]:
        """Return how each s meets G: "hit", "tie" (several z are equally good) or "gap"."""
        G = self.g.take(wanted_levels(self.G)) if self.inverse in LAWS else self.g
        common = math.lcm(G.denominator, s.denominator)
        g, sought = G.over(common), s.over(common)
        hits = np.searchsorted(g, sought, side="right") - np.searchsorted(g, sought, side="left")
        z = neighbours(G, s)
        halfway = (z.gap_below == z.gap_above) & (self.inverse not in ("ceiling", "floor"))
        tie = (hits > 1) | (halfway & (hits == 0))
        return list(np.select([tie, hits == 1], ["tie", "hit"], "gap").tolist())

    def _working(self) -> dict[str, Ratios]:
        if self.inverse in LAWS:
            of_r, of_z = {"c_k": self.s}, {"c_z(z_q)": self.g}
        else:
            of_r, of_z = {"T(r_k)": self.T.scaled, "s_k": self.s}, {"G(z_q)": self.G.scaled}
            if self.rounded:
                of_z["rounded G"] = self.g
        if self.inverse == "group":
            of_z["I(z_q)"] = Ratios(group_ends(self.s, self.g))
        of_r = {"p_r(r_k)": self.T.p, **of_r, "z": Ratios(self.lut)}
        if self.levels_after != self.levels:
            return of_r  # The target's columns have another length; `G` holds them.
        of_z = {"z_q": Ratios(counting_numbers(self.levels)), "specified": self.G.p, **of_z}
        return of_r | of_z | self._afterwards("z", "q")

    def _unwanted_note(self) -> tuple[str, ...]:
        unwanted = unwanted_levels(self).tolist()
        if not unwanted:
            return ()
        listed = ", ".join(map(str, unwanted[:6])) + (" …" if len(unwanted) > 6 else "")
        return (
            f"Pixels map to z = {listed}, where the target asks for none: this way of inverting "
            "G looks only at its values. The single mapping law (inverse “single”) uses only the "
            "levels that are wanted.",
        )


def unwanted_levels(m: Matching) -> Integers:
    """Return the levels that pixels land on, though the target leaves them empty."""
    is_unwanted = np.zeros(m.target.levels, bool)
    is_unwanted[m.lut[m.source.occupied]] = True
    is_unwanted[m.target.occupied] = False
    return np.flatnonzero(is_unwanted)
