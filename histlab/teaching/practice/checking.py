"""Is this look-up table right? If not, where does it go wrong, and why?"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from histlab.maths.display import html_of
from histlab.maths.equalization import Equalization, equalize
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram, HistogramLike, as_histogram
from histlab.maths.inverses import invert
from histlab.maths.matching import Matching
from histlab.maths.ratios import Integers, Number, Ratios, as_fraction
from histlab.teaching.markup import decimal
from histlab.teaching.practice.answers.candidates import Options, conventions, in_words, solve
from histlab.teaching.practice.answers.miscounts import miscount
from histlab.teaching.practice.answers.slips import causes_of

MOST_CAUSES = 3
_LARGEST = 10**15


@dataclass(frozen=True)
class Verdict:
    """What `check_answer` found.

    `correct` is under the default conventions. `conventions` holds keyword arguments for
    `equalize` or `match` that give the answer, simplest first; the defaults are `{}`.
    `first_wrong_level` is None if any of them does.
    """

    correct: bool
    conventions: list[Options]
    first_wrong_level: int | None
    message: str

    def _repr_html_(self) -> str:
        return html_of(self)


def check_answer(
    h: HistogramLike,
    answer: Iterable[Number] | Integers,
    target: HistogramLike | None = None,
    *,
    levels: int | None = None,
) -> Verdict:
    """Check a look-up table that should equalize `h`, or match it to `target`.

    A cause is named only if making that very mistake gives the whole answer.

    >>> h = Histogram([790, 1023, 850, 656, 329, 245, 122, 81])
    >>> check_answer(h, [1, 3, 4, 5, 6, 6, 6, 7]).conventions[0]
    {'rule': 'floor'}
    >>> check_answer(h, [2, 4, 5, 6, 7, 8, 8, 8]).first_wrong_level
    0
    """
    h = as_histogram(h, levels)
    target = None if target is None else as_histogram(target, levels)
    if isinstance(answer, str | bytes | dict | set) or not np.iterable(answer):
        raise InputError("An answer is a list of numbers: the new level of 0, of 1, and so on.")
    values = [as_fraction(value) for value in answer]
    if len(values) != h.levels:
        raise InputError(
            f"The answer needs one number for each of the {h.levels:,} levels, not {len(values):,}."
        )
    return check_values(h, target, np.arange(h.levels), values)


def check_values(
    h: Histogram, target: Histogram | None, rows: Integers, values: Sequence[Fraction]
) -> Verdict:
    """`check_levels` for typed numbers, which may not be whole."""
    if max(map(abs, values)) > _LARGEST:
        raise InputError(f"The answer should hold levels, from 0 to {h.levels - 1:,}.")
    if any(value.denominator != 1 for value in values):
        return _check_unrounded(h, target, rows, values)
    return check_levels(h, target, rows, np.array([value.numerator for value in values]))


def check_levels(
    h: Histogram, target: Histogram | None, rows: Integers, answer: Integers
) -> Verdict:
    """Check the new levels of just the levels `rows`, as a picture shows only those in use."""
    fits = [
        options
        for options in conventions(h, target, answer)
        if np.array_equal(solve(h, target, **options).lut[rows], answer)
    ]
    m = solve(h, target)
    wrong = np.flatnonzero(m.lut[rows] != answer)
    if not wrong.size:
        return Verdict(True, fits, None, "Right: every level goes where it should.")
    level, given = int(rows[wrong[0]]), answer[wrong[0]]
    causes = causes_of(h, target, rows, answer)
    if len(wrong) == 1:
        causes = [*_misrounding(m, level, given), *causes]
    if not causes and (cause := miscount(h, target, rows, answer)):
        causes = [cause]
    if fits:
        message = (
            f"Right under another convention: {in_words(fits[0])}. The textbook's way sends "
            f"level {level} to {m.lut[level]}, where you have {given}."
        )
        if causes:
            message += f" If that is not your course's way, the same comes from {_listed(causes)}."
        return Verdict(False, fits, None, message)

    message = _first_wrong(m, level, str(given))
    if not h.p.numerators[rows[wrong]].any():
        message += " Only empty levels are wrong, so the picture comes out right."
    return Verdict(False, [], level, f"{message} {_likely(causes, len(wrong), len(rows))}")


def _misrounding(m: Equalization | Matching, level: int, given: int) -> list[str]:
    """The cause, if rounding this one value the wrong way gives what was written."""
    T = m.T if isinstance(m, Matching) else m
    s = int(T.scaled.floor()[level] + T.scaled.ceil()[level] - T.lut[level])
    result = invert(m.g, Ratios([s]), m.inverse)[0] if isinstance(m, Matching) else s
    return [f"rounding {decimal(T.scaled[level], to_round=True)} to {s}"] if result == given else []


def _first_wrong(m: Equalization | Matching, level: int, given: str) -> str:
    T = m.T if isinstance(m, Matching) else m
    share = m.source.c[level]
    if (total := m.source.total) is None:
        cdf = decimal(share, 4).rstrip("0").rstrip(".")
    else:
        cdf = f"{share * total}/{total}"
    scaled = decimal(T.scaled[level], to_round=True)
    working = f"(L − 1) × CDF = {m.levels - 1} × {cdf} = {scaled}, which rounds to {T.lut[level]}"
    if isinstance(m, Matching):
        z = m.lut[level]
        working += f", and the first z with G(z) closest to that is {z}, where G = {m.G.lut[z]}"
    return f"First wrong at level {level}: you have {given}, but {working}."


def _listed(causes: list[str]) -> str:
    return "; or ".join(causes[:MOST_CAUSES])


def _likely(causes: list[str], wrong: int, among: int) -> str:
    if causes:
        which = "Each" if causes[1:] else "That"
        return f"Likely cause: {_listed(causes)}. {which} gives exactly your answer."
    extent = "The other levels are right" if wrong == 1 else f"{wrong:,} of {among:,} levels differ"
    return f"{extent}, and no common slip gives this answer."


def _check_unrounded(
    h: Histogram, target: Histogram | None, rows: Integers, values: Sequence[Fraction]
) -> Verdict:
    """An answer with fractions in it is most likely an earlier column of the table."""
    m, given = solve(h, target), dict(zip(rows.tolist(), values, strict=True))
    level = next(r for r, value in given.items() if value != int(m.lut[r]))
    start = _first_wrong(m, level, f"{float(given[level]):.10g}")
    for T in (equalize(h), equalize(h, decimals=2)):
        stages = {
            "Your numbers are (L − 1) × CDF, still to be rounded.": T.scaled,
            "Your numbers are the CDF. Some courses stop there; for levels, multiply by L − 1 "
            "and round.": T.c,
            "Your numbers are the probabilities, not yet summed into a CDF.": T.p,
        }
        for stage, column in stages.items():
            if all(abs(column[r] - value) <= Fraction(1, 200) for r, value in given.items()):
                return Verdict(False, [], level, f"{start} {stage}")
    return Verdict(False, [], level, f"{start} Levels are whole numbers.")
