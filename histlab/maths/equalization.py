"""Histogram equalization, under each rule that courses use."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from histlab.maths.errors import one_of, whole_number
from histlab.maths.histogram import Histogram, as_histogram
from histlab.maths.mapping import Mapping
from histlab.maths.pixels import spread_out
from histlab.maths.ratios import Integers, Ratios

MAX_DECIMALS = 12


def c_min(c: Ratios) -> Fraction:
    """The first value of the CDF that is not zero."""
    return c[int(np.argmax(c.numerators > 0))]


Scale = Callable[[Ratios, Ratios, int], Ratios]
ToLevel = Callable[[Ratios], Integers]

# Each rule scales the CDF c to L levels, then makes the result whole.
RULES: dict[str, tuple[Scale, ToLevel]] = {
    "round": (lambda p, c, L: (L - 1) * c, Ratios.round),
    "floor": (lambda p, c, L: (L - 1) * c, Ratios.floor),
    "cdf_min": (lambda p, c, L: (L - 1) * (c - c_min(c)) / (1 - c_min(c)), Ratios.round),
    "ceil": (lambda p, c, L: L * c, lambda scaled: scaled.ceil() - 1),
    "midpoint": (lambda p, c, L: L * (c - p / 2), lambda scaled: scaled.ceil() - 1),
}


def equalize(
    h: Histogram,
    rule: str = "round",
    decimals: int | None = None,
    output_levels: int | None = None,
) -> "Equalization":
    """s_k = round((L − 1)·c_k), or what another `rule` makes of the CDF.

    `decimals` rounds each p(r_k) before summing, as hand work does. `output_levels` equalizes to
    that many levels, spread evenly from 0 to L − 1.

    >>> equalize(Histogram([790, 1023, 850, 656, 329, 245, 122, 81])).lut.tolist()
    [1, 3, 5, 6, 6, 7, 7, 7]
    """
    return Equalization(as_histogram(h), rule, decimals, output_levels)


class Equalization(Mapping):
    """The working of `equalize`: `p`, `c`, `scaled`, `j` (before spreading) and `lut`."""

    def __init__(
        self, h: Histogram, rule: str, decimals: int | None, output_levels: int | None
    ) -> None:
        L = h.levels
        n = L if output_levels is None else whole_number("output_levels", output_levels, 2, L)
        scale, to_level = RULES[one_of("rule", rule, RULES)]
        self.rule, self.decimals, self.output_levels = rule, decimals, n

        self.p = hand_rounded(h.p, decimals)
        self.c = self.p.cumsum()
        notes = sum_note("p(r)", self.c)
        self.unchanged = rule == "cdf_min" and c_min(self.c) >= 1
        if self.unchanged:
            self.scaled = Ratios(np.arange(L))
            self.j = s = self.scaled.numerators
            one = "One level" if decimals is None else "Once rounded, one level"
            notes += (f"{one} holds everything, so this rule leaves the picture unchanged.",)
        else:
            self.scaled = scale(self.p, self.c, n)
            self.j = np.clip(to_level(self.scaled), 0, n - 1).astype(np.int64)
            s = spread_out(n, L)[self.j]
        super().__init__(h, s, notes)

    def _working(self) -> dict[str, Ratios]:
        spread = {} if self.output_levels == self.levels else {"j_k": Ratios(self.j)}
        return {
            "p_r(r_k)": self.p,
            "c_k": self.c,
            "scaled": self.scaled,
            **spread,
            "s_k": Ratios(self.lut),
            **self._afterwards("s", "k"),
        }


def hand_rounded(p: Ratios, decimals: int | None) -> Ratios:
    """The probabilities as hand work writes them down."""
    if decimals is None:
        return p
    return p.to_decimals(whole_number("decimals", decimals, 0, MAX_DECIMALS))


def sum_note(name: str, c: Ratios) -> tuple[str, ...]:
    """Say so when rounded probabilities no longer sum to 1."""
    if c[-1] == 1:
        return ()
    capped = " Levels are capped at L − 1." if c[-1] > 1 else ""
    advice = (
        " Keep more decimals, or do not round them." if abs(c[-1] - 1) > Fraction(1, 20) else ""
    )
    return (f"Once rounded, the {name} sum to {float(c[-1]):.13g}, not 1.{capped}{advice}",)
