"""Histogram equalization, under each rule that courses use."""

from dataclasses import InitVar, dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from histlab.maths.errors import InputError, one_of, whole_number
from histlab.maths.histogram import Histogram, HistogramLike, histogram_and_picture
from histlab.maths.intake import CheckedPicture
from histlab.maths.mapping import Mapping
from histlab.maths.pixels import MAX_LEVELS, spread_out
from histlab.maths.ratios import Integers, Ratios, counting_numbers
from histlab.maths.rules import FROM_C_MIN, RULES, c_min

MAX_DECIMALS = 12


def equalize(
    h: HistogramLike,
    rule: str = "round",
    decimals: int | None = None,
    output_levels: int | None = None,
    *,
    output_range: tuple[int, int] | None = None,
    levels: int | None = None,
) -> "Equalization":
    """Spread a picture's levels by its own CDF: s_k = round((L − 1)·(p(r_0) + … + p(r_k))).

    Parameters
    ----------
    h
        A histogram, its counts, or a picture.
    rule
        How the CDF becomes a level: "round", "floor", "cdf_min", "cdf_min_floor", "ceil",
        "round_minus_one", "midpoint" or "matlab". Each is a function in `rules.py`.
    decimals
        Round each p(r_k) to so many places before summing, as hand work does.
    output_levels
        Equalize to so many levels, spread evenly from 0 to L − 1.
    output_range
        Equalize to the levels from a to b, given as (a, b). b may pass L − 1.
    levels
        A picture's L, if it is not 256, or 65,536 for uint16.

    Returns
    -------
    A `Mapping`: the look-up table `lut`, the working `table()`, and a picture's `result`.

    References
    ----------
    Gonzalez and Woods, Digital Image Processing, section 3.3.

    Examples
    --------
    >>> equalize([790, 1023, 850, 656, 329, 245, 122, 81])
    <Equalization on 8 levels: [1, 3, 5, 6, 6, 7, 7, 7]>
    >>> equalize([[0, 0], [1, 2]], levels=8).result.tolist()
    [[4, 4], [5, 7]]
    """
    h, picture = histogram_and_picture(h, levels)
    L = h.levels
    to_levels = RULES[one_of("rule", rule, RULES)]
    output_range = _as_output_range(output_range, output_levels)
    outputs = _outputs(L, output_levels, output_range)  # By default, 0 … L − 1.
    n = len(outputs)

    p = hand_rounded(h.p, decimals)  # p(r_k) = n_k / MN
    c = p.cumsum()  # c_k = p(r_0) + … + p(r_k)

    unchanged = rule in FROM_C_MIN and c_min(c) >= 1
    if unchanged:  # One level holds everything, and the rule would divide by zero.
        s = j = counting_numbers(L)
        scaled = Ratios(s)
    else:
        scaled, j = to_levels(p, c, n)  # By default, round((L − 1)·c_k).
        j = np.clip(j, 0, n - 1).astype(np.int64)
        s = outputs[j]

    return Equalization(h, rule, decimals, n, output_range, p, c, scaled, j, unchanged, s, picture)


@dataclass(eq=False, repr=False)
class Equalization(Mapping):
    """Holds the working of `equalize`. `j` counts the output's levels from 0, and `lut` is s."""

    source: Histogram
    rule: str
    decimals: int | None
    output_levels: int
    output_range: tuple[int, int] | None
    p: Ratios
    c: Ratios
    scaled: Ratios
    j: Integers
    unchanged: bool
    lut: Integers
    picture: InitVar[CheckedPicture | None]

    def __post_init__(self, picture: CheckedPicture | None) -> None:
        notes = sum_note("p(r)", self.c)
        if self.unchanged:
            one = "One level" if self.decimals is None else "Once rounded, one level"
            notes += (f"{one} holds everything, so this rule leaves the picture unchanged.",)
        super().__init__(self.source, self.lut, notes, picture=picture)

    @property
    def levels_after(self) -> int:
        return max(self.levels, self.output_range[1] + 1) if self.output_range else self.levels

    def _working(self) -> dict[str, Ratios]:
        is_moved = self.output_range[0] if self.output_range else self.output_levels < self.levels
        return {
            "p_r(r_k)": self.p,
            "c_k": self.c,
            "scaled": self.scaled,
            **({"j_k": Ratios(self.j)} if is_moved else {}),
            "s_k": Ratios(self.lut),
            **self._afterwards("s", "k"),
        }


def _as_output_range(ends: Any, output_levels: int | None) -> tuple[int, int] | None:
    if ends is None:
        return None
    if output_levels is not None:
        raise InputError("Give output_levels or output_range, not both.")
    if isinstance(ends, str | set | dict) or not np.iterable(ends) or len(pair := tuple(ends)) != 2:
        raise InputError(f"output_range must be two levels, (lowest, highest), not {ends!r}.")
    a = whole_number("The start of output_range", pair[0], 0, MAX_LEVELS - 1)
    return a, whole_number("The end of output_range", pair[1], a, MAX_LEVELS - 1)


def _outputs(L: int, output_levels: int | None, output_range: tuple[int, int] | None) -> Integers:
    """Return the levels that the result may use."""
    if output_range is not None:
        a, b = output_range
        return a + counting_numbers(b - a + 1)
    if output_levels is not None:
        return spread_out(whole_number("output_levels", output_levels, 2, L), L)
    return counting_numbers(L)


def hand_rounded(p: Ratios, decimals: int | None) -> Ratios:
    """Return the probabilities as hand work writes them down."""
    if decimals is None:
        return p
    return p.to_decimals(whole_number("decimals", decimals, 0, MAX_DECIMALS))


def sum_note(name: str, c: Ratios) -> tuple[str, ...]:
    """Say so when rounded probabilities no longer sum to 1."""
    if c[-1] == 1:
        return ()
    note = f"Once rounded, the {name} sum to {float(c[-1]):.13g}, not 1."
    if c[-1] > 1:
        note += " Levels are capped at L − 1."
    if abs(c[-1] - 1) > Fraction(1, 20):
        note += " Keep more decimals, or do not round them."
    return (note,)
