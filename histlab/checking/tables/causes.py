"""Find what could have made a wrong table, and say so with no more certainty than is due."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from histlab.checking.tables.miscounts import miscount
from histlab.checking.tables.mistakes import mistakes_giving
from histlab.lesson.conventions import Options, solve
from histlab.lesson.markup import decimal
from histlab.maths.equalization import Equalization
from histlab.maths.histogram import Histogram
from histlab.maths.inverses import LAWS, invert
from histlab.maths.matching import Matching
from histlab.maths.ratios import Integers, Ratios

MOST_LISTED = 3

_MISCOUNT, _MISROUNDING = "a miscount", "rounding one value the wrong way"


class Cause(NamedTuple):
    """A cause is a mistake that gives the whole answer. A simple one is one error of method.

    Its `name` is its `clause` without this answer's details, so that it can be counted in a class.
    """

    name: str
    clause: str
    is_simple: bool = False


def mistakes_of(
    m: Equalization | Matching, rows: Integers, answer: Integers, compound: bool = True
) -> list[Cause]:
    """Return the mistakes that give `answer` at the levels `rows`, where `m` is right."""
    target = m.target if isinstance(m, Matching) else None
    found = mistakes_giving(m.source, target, rows, answer)
    found = [it for it in found if compound or not it.detail]
    wrong = np.flatnonzero(m.lut[rows] != answer)
    # One wrong number could come from anything, and so could one level everywhere.
    is_conclusive = len(wrong) > 1 and bool(answer.min() < answer.max())
    causes = [Cause(it.name, it.cause + it.detail, is_conclusive and not it.detail) for it in found]
    if len(wrong) > 1:
        return causes
    return [*_misrounding(m, int(rows[wrong[0]]), int(answer[wrong[0]])), *causes]


def causes_of(
    h: Histogram, target: Histogram | None, rows: Integers, answer: Integers, options: Options
) -> list[Cause]:
    """Return the mistakes, and any miscount, that turn the table under `options` into `answer`."""
    causes = mistakes_of(solve(h, target, **options), rows, answer)
    clause = miscount(h, target, rows, answer, options)
    # However many mistakes fit, the reader must hear that a miscount does too.
    return [*causes[: MOST_LISTED - 1], Cause(_MISCOUNT, clause)] if clause else causes


def describe(causes: list[Cause], how: str = "exactly") -> str:
    """Return sentences that name the causes. Only a single, simple one is called likely."""
    if not causes:
        return ""
    if len(causes) > 1:
        return f"Possible causes: {listed(causes)}. Each gives {how} your answer."
    heading = "Likely cause" if causes[0].is_simple else "One possible cause"
    return f"{heading}: {causes[0].clause}. That gives {how} your answer."


def listed(causes: list[Cause]) -> str:
    return "; or ".join(cause.clause for cause in causes[:MOST_LISTED])


def names(causes: list[Cause]) -> tuple[str, ...]:
    """Return the names of the causes that the message lists."""
    return tuple(cause.name for cause in causes[:MOST_LISTED])


def has_method_mistake(mistakes: Iterable[str]) -> bool:
    """Return whether any of these names is a mistake of method, rather than an accident."""
    return any(name not in (_MISCOUNT, _MISROUNDING) for name in mistakes)


def _misrounding(m: Equalization | Matching, level: int, given: int) -> list[Cause]:
    """Return a cause if rounding this one value the other way gives `given`, or else []."""
    T = m.T if isinstance(m, Matching) else m
    lower, upper = int(T.scaled.floor()[level]), int(T.scaled.ceil()[level])
    s = int(T.lut[level])
    if T.rule not in ("round", "floor", "cdf_min", "cdf_min_floor") or s not in (lower, upper):
        return []
    other = result = upper if s == lower else lower
    if isinstance(m, Matching):
        if m.inverse in LAWS or not m.rounded:
            return []
        result = int(invert(m.g, Ratios([other]), m.inverse)[0])
    if result != given or T.j[level] != s:
        return []
    clause = f"rounding {decimal(T.scaled[level], to_round=True)} to {other}"
    return [Cause(_MISROUNDING, clause)]
