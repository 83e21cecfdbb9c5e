"""Make each common mistake on purpose, so that its table can be compared with a student's."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from histlab.maths.equalization import equalize
from histlab.maths.histogram import Histogram
from histlab.maths.inverses import invert
from histlab.maths.matching import match
from histlab.maths.ratios import Integers, Ratios, counting_numbers

L_FOR_TOP = "multiplying by L instead of L − 1"
THEN_OVERFLOW = "then 8-bit overflow, which turns 256 into 0"
BYTE = 256
_IN_PLACE = "replacing one level after another in place, so that pixels move again"
_T_TWICE = "applying T twice: the table from r to z is used on the equalized picture"
_TO_EVEN = "rounding halves to the even level, as Python and NumPy do"
_JUST_MISSES = ", which just misses "


class Mistake(NamedTuple):
    """This holds a mistake's description, its table, and any `detail` that it also needs."""

    cause: str
    lut: Integers
    detail: str = ""

    @property
    def name(self) -> str:
        """Return the cause as a clause that reads well without its detail."""
        return self.cause.removesuffix(_JUST_MISSES)


def mistakes_giving(
    h: Histogram, target: Histogram | None, rows: Integers, answer: Integers
) -> list[Mistake]:
    """Return each mistake that gives `answer` at the levels `rows`, the simplest first."""
    mistakes = _equalizing(h) if target is None else _matching(h, target)
    fitting = [mistake for mistake in mistakes if np.array_equal(mistake.lut[rows], answer)]
    by_cause: dict[str, Mistake] = {}
    for mistake in sorted(fitting, key=lambda mistake: len(mistake.detail)):
        by_cause.setdefault(mistake.cause, mistake)
    return list(by_cause.values())


def method_mistakes(h: Histogram, target: Histogram | None) -> Iterator[Mistake]:
    """Yield the mistakes that a program may make, without those that are fair in a program."""
    if target is not None:
        yield from _wrong_steps(h, target)
        return
    for mistake in _wrong_transforms(h):
        if mistake.cause != _TO_EVEN and mistake.cause == mistake.name:
            yield mistake
    yield Mistake(_IN_PLACE, _chained(equalize(h).lut))


def _equalizing(h: Histogram) -> Iterator[Mistake]:
    yield from _wrong_transforms(h)
    m = equalize(h)
    yield Mistake("leaving every level as it was", counting_numbers(h.levels))
    yield Mistake(_IN_PLACE, _chained(m.lut))
    if m.output.counts is not None:
        yield Mistake("giving the counts afterwards instead of the new levels", m.output.counts)


def _wrong_steps(h: Histogram, target: Histogram) -> Iterator[Mistake]:
    """Yield the mistakes in the steps of matching."""
    m, every = match(h, target), Ratios(counting_numbers(h.levels))
    yield Mistake("using G instead of G⁻¹", m.G.lut[m.T.lut])
    yield Mistake("stopping at s, without applying G⁻¹", m.T.lut)
    yield Mistake("giving G itself instead of G⁻¹(T(r))", m.G.lut)
    yield Mistake("applying G⁻¹ to r, without equalizing first", invert(m.g, every, "nearest"))
    yield Mistake("swapping the input and the target", match(target, h).lut)
    largest = h.levels - 1 - invert(Ratios(-m.G.lut[::-1]), Ratios(-m.T.lut), "nearest")
    yield Mistake("taking the largest z, not the smallest, where several tie", largest)
    for inverse, rounded in product(("nearest", "ceiling"), (True, False)):
        z = match(h, target, inverse, rounded).lut
        yield Mistake(_T_TWICE, z[m.T.lut])
        yield Mistake(_T_TWICE, z[m.T.scaled.floor()], ", and rounding down")


def _matching(h: Histogram, target: Histogram) -> Iterator[Mistake]:
    yield from _wrong_steps(h, target)
    m = match(h, target)
    # A mistake of method affects T and G alike, but only a G that never falls can be inverted.
    wrong_gs = {
        (mistake.cause, mistake.detail): Ratios(mistake.lut)
        for mistake in _wrong_transforms(target)
        if (np.diff(mistake.lut) >= 0).all()
    }
    for cause, lut, detail in _wrong_transforms(h):
        if (cause, detail) in wrong_gs:
            yield from _inverted(cause, detail, Ratios(lut), wrong_gs[cause, detail])
        yield from _inverted(cause, f"{detail} (for s, not G)", Ratios(lut), m.g)


def _inverted(cause: str, detail: str, s: Ratios, g: Ratios) -> Iterator[Mistake]:
    yield Mistake(cause, invert(g, s, "nearest"), detail)
    yield Mistake(
        cause, invert(g, s, "ceiling"), f"{detail}, then taking the first z with G(z) ≥ s"
    )


def _wrong_transforms(h: Histogram) -> Iterator[Mistake]:
    """Yield the mistakes in T. Programs often truncate, so most come rounded down too."""
    L, m = h.levels, equalize(h)
    for cause, scaled in _wrong_scalings(h):
        for s, detail in ((scaled.round(), ""), (scaled.floor(), ", and rounding down")):
            yield Mistake(cause, s, detail)
            if s.max() >= L:
                yield Mistake(cause, np.minimum(s, L - 1), f"{detail}, capped at L − 1")
            if s.max() >= L == BYTE:
                yield Mistake(cause, s % BYTE, f"{detail}, {THEN_OVERFLOW}")
    yield Mistake("always rounding up", m.scaled.ceil())
    early = np.cumsum((h.p * (L - 1)).round())
    yield Mistake("rounding each (L − 1) × probability before summing", early)
    to_even = np.rint(m.scaled.floats()).astype(np.int64)
    if (to_even != m.lut).any():
        yield Mistake(_TO_EVEN, to_even)

    summed = (L - 1) * np.cumsum(h.p.floats())
    for right, s, detail in (
        (m.lut, np.floor(summed + 0.5), "an exact half"),
        (to_even, np.rint(summed), "an exact half, and rounding halves to even"),
        (m.scaled.floor(), np.floor(summed), "a whole number, and rounding down"),
    ):
        if (s != right).any():
            yield Mistake(f"summing in floating point{_JUST_MISSES}", s.astype(np.int64), detail)


def _wrong_scalings(h: Histogram) -> Iterator[tuple[str, Ratios]]:
    top = h.levels - 1
    yield L_FOR_TOP, h.c * h.levels
    yield "scaling each probability without summing them into a CDF", h.p * top
    yield "leaving each level's own pixels out of its running sum", (h.c - h.p) * top
    yield "not multiplying the CDF by L − 1", h.c
    if 1 < len(h.occupied) < h.levels:
        yield "taking L as the number of levels in use", h.c * (len(h.occupied) - 1)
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
    """Return where each level ends up if `pixels[pixels == r] = lut[r]` runs for r = 0, 1, …"""
    final = lut.tolist()
    for r in reversed(range(len(final))):
        if final[r] > r:
            final[r] = final[final[r]]
    return np.array(final)
