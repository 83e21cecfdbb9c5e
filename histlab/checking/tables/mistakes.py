"""Common mistakes, each made on purpose so that its table can be compared with a student's."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from histlab.maths.equalization import equalize
from histlab.maths.histogram import Histogram
from histlab.maths.inverses import invert
from histlab.maths.matching import match
from histlab.maths.ratios import Integers, Ratios, counting_numbers

L_FOR_TOP = "multiplying by L instead of L − 1"
BYTE = 256
_JUST_MISSES = ", which just misses "


class Slip(NamedTuple):
    """What was done, as a clause, the table that it gives, and what else it took to get there."""

    cause: str
    lut: Integers
    detail: str = ""

    @property
    def name(self) -> str:
        """The cause, as a clause that stands without its detail."""
        return self.cause.removesuffix(_JUST_MISSES)


def slips_giving(
    h: Histogram, target: Histogram | None, rows: Integers, answer: Integers
) -> list[Slip]:
    """Every slip that gives `answer` at the levels `rows`: the simplest first, and each once."""
    slips = _equalizing(h) if target is None else _matching(h, target)
    fitting = [slip for slip in slips if np.array_equal(slip.lut[rows], answer)]
    by_cause: dict[str, Slip] = {}
    for slip in sorted(fitting, key=lambda slip: len(slip.detail)):
        by_cause.setdefault(slip.cause, slip)
    return list(by_cause.values())


def _equalizing(h: Histogram) -> Iterator[Slip]:
    yield from _wrong_transforms(h)
    m = equalize(h)
    yield Slip("leaving every level as it was", counting_numbers(h.levels))
    yield Slip(
        "replacing one level after another in place, so that pixels move again", _chained(m.lut)
    )
    if m.output.counts is not None:
        yield Slip("giving the counts afterwards instead of the new levels", m.output.counts)


def _matching(h: Histogram, target: Histogram) -> Iterator[Slip]:
    m, every = match(h, target), Ratios(counting_numbers(h.levels))
    yield Slip("using G instead of G⁻¹", m.G.lut[m.T.lut])
    yield Slip("stopping at s, without applying G⁻¹", m.T.lut)
    yield Slip("giving G itself instead of G⁻¹(T(r))", m.G.lut)
    yield Slip("applying G⁻¹ to r, without equalizing first", invert(m.g, every, "nearest"))
    yield Slip("swapping the input and the target", match(target, h).lut)
    from_top = invert(Ratios(-m.G.lut[::-1]), Ratios(-m.T.lut), "nearest")
    yield Slip("taking the largest z, not the smallest, where several tie", h.levels - 1 - from_top)

    # A habit shows in T and G alike, but only a G that never falls can be inverted.
    habits = {
        (slip.cause, slip.detail): Ratios(slip.lut)
        for slip in _wrong_transforms(target)
        if (np.diff(slip.lut) >= 0).all()
    }
    for cause, lut, detail in _wrong_transforms(h):
        if (cause, detail) in habits:
            yield from _inverted(cause, detail, Ratios(lut), habits[cause, detail])
        yield from _inverted(cause, f"{detail} (for s, not G)", Ratios(lut), m.g)


def _inverted(cause: str, detail: str, s: Ratios, g: Ratios) -> Iterator[Slip]:
    yield Slip(cause, invert(g, s, "nearest"), detail)
    yield Slip(cause, invert(g, s, "ceiling"), f"{detail}, then taking the first z with G(z) ≥ s")


def _wrong_transforms(h: Histogram) -> Iterator[Slip]:
    """Ways to get T wrong. Programs often truncate, so most come rounded both ways."""
    L, m = h.levels, equalize(h)
    for cause, scaled in _wrong_scalings(h):
        for s, detail in ((scaled.round(), ""), (scaled.floor(), ", and rounding down")):
            yield Slip(cause, s, detail)
            if s.max() >= L:
                yield Slip(cause, np.minimum(s, L - 1), f"{detail}, capped at L − 1")
            if s.max() >= L == BYTE:
                yield Slip(
                    cause, s % BYTE, f"{detail}, then 8-bit overflow, which turns 256 into 0"
                )
    yield Slip("always rounding up", m.scaled.ceil())
    early = np.cumsum((h.p * (L - 1)).round())
    yield Slip("rounding each (L − 1) × probability before summing", early)
    to_even = np.rint(m.scaled.floats()).astype(np.int64)
    if (to_even != m.lut).any():
        yield Slip("rounding halves to the even level, as Python and NumPy do", to_even)

    summed = (L - 1) * np.cumsum(h.p.floats())
    for right, s, detail in (
        (m.lut, np.floor(summed + 0.5), "an exact half"),
        (to_even, np.rint(summed), "an exact half, and rounding halves to even"),
        (m.scaled.floor(), np.floor(summed), "a whole number, and rounding down"),
    ):
        if (s != right).any():
            yield Slip(f"summing in floating point{_JUST_MISSES}", s.astype(np.int64), detail)


def _wrong_scalings(h: Histogram) -> Iterator[tuple[str, Ratios]]:
    top = h.levels - 1
    yield L_FOR_TOP, h.c * h.levels
    yield "scaling each probability without summing them into a CDF", h.p * top
    yield "leaving each level's own pixels out of its running sum", (h.c - h.p) * top
    yield "not multiplying the CDF by L − 1", h.c
    if h.counts is None or h.total is None:
        return
    running = Ratios(h.counts).cumsum()
    yield "not dividing by the number of pixels", running * top
    if h.counts.max() >= BYTE:
        wrapped = Ratios(h.counts % BYTE).cumsum()
        for total in filter(None, (h.total, int(wrapped[-1]))):
            yield "8-bit overflow in the counts, which wrap around after 255", wrapped * top / total
    if h.total >= BYTE:
        wrapped = Ratios(running.numerators % BYTE)
        yield "8-bit overflow in the running sum, which wraps after 255", wrapped * top / h.total
    if h.total * top >= BYTE:
        wrapped = Ratios((running * top).numerators % BYTE)
        yield "8-bit overflow in (L − 1) × the running sum, before dividing", wrapped / h.total


def _chained(lut: Integers) -> Integers:
    """Where each level ends up if `pixels[pixels == r] = lut[r]` runs for r = 0, 1, 2 …"""
    final = lut.tolist()
    for r in reversed(range(len(final))):
        if final[r] > r:
            final[r] = final[final[r]]
    return np.array(final)
