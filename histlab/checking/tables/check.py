"""Check a look-up table, and say where and why a wrong one goes wrong."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from histlab.checking.tables import causes, readings
from histlab.checking.tables.candidates import candidates, complexity, simplest_first
from histlab.checking.tables.readings import CandidatesFor, ConventionFit, WrittenNumbers
from histlab.checking.tables.working import working_at
from histlab.io.typed.rows import read_number
from histlab.lesson.conventions import (
    TEXTBOOK_CONVENTION,
    Convention,
    Options,
    in_words,
    notation_in_words,
    solve,
)
from histlab.maths.display import html_of
from histlab.maths.equalization import equalize
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram, HistogramLike, as_histogram
from histlab.maths.ratios import Integers, Number, as_fraction, counting_numbers

LARGEST_ANSWER = 10**15
ANOTHER = "Right under another convention"
ALSO_A_MISTAKE = "But a mistake also gives your answer"
WHAT_NEXT = (
    "If your course does it this way, you are done. If not, change that one step and check again."
)


@dataclass(frozen=True)
class Verdict:
    """A verdict says what `check_answer` or `check_picture` found.

    `accepted` is under some convention, and `correct` under the default one. `conventions` holds
    keyword arguments for the method that give the answer, simplest first; the defaults are `{}`.
    `first_wrong_level` is None if the answer is accepted, or if no one level is to blame.
    `sure` is False where the checker cannot tell, and then `accepted` is False too.
    """

    correct: bool
    conventions: list[Options]
    first_wrong_level: int | None
    message: str
    accepted: bool
    # The mistakes that the message of a wrong answer names, for counting them over a class.
    mistakes: tuple[str, ...] = field(default=(), repr=False, compare=False)
    sure: bool = field(default=True, repr=False, kw_only=True)

    def _repr_html_(self) -> str:
        return html_of(self)


def check_answer(
    h: HistogramLike,
    answer: Iterable[Number | str] | Integers,
    target: HistogramLike | None = None,
    *,
    levels: int | None = None,
) -> Verdict:
    """Check a look-up table that should equalize `h`, or match it to `target`.

    The answer holds levels, or fractions of L − 1 such as "3/7" or 0.43, or T from 0 to 1. Other
    conventions are tried first, and a mistake is named only if making it gives the whole answer.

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
    values = [read_number(each) if isinstance(each, str) else as_fraction(each) for each in answer]
    table = as_table(h, target, values)
    if table is None:
        raise InputError(
            f"The answer needs one number for each of the {h.levels:,} levels, not {len(values):,}."
        )
    return check_values(h, target, counting_numbers(len(table)), table)


def as_table(
    h: Histogram, target: Histogram | None, values: Sequence[Fraction]
) -> Sequence[Fraction] | None:
    """Return the new levels from 0 upwards, or None if the list suits neither L nor another L."""
    if len(values) == h.levels:
        return values
    is_another_L = len(values).bit_count() == 1 or len(values) == h.occupied[-1] + 1
    if target is not None or not is_another_L or len(values) <= h.occupied[-1]:
        return None
    if len(set(values[h.levels - 1 :])) > 1:  # Past the last pixel, a table is constant.
        return None
    return values[: h.levels]


def check_values(
    h: Histogram,
    target: Histogram | None,
    rows: Integers,
    values: Sequence[Fraction],
    course: Convention = TEXTBOOK_CONVENTION,
) -> Verdict:
    """Check typed numbers, which may be whole levels, fractions of L − 1, or T from 0 to 1."""
    if max(map(abs, values)) > LARGEST_ANSWER:
        raise InputError(f"The answer should hold levels, from 0 to {h.levels - 1:,}.")
    levels = readings.whole_levels(values)
    if levels is not None and levels.max() > 1:
        return check_levels(h, target, rows, levels, course)
    own = course.options(h, target)
    fits = readings.fits_of(h, target, rows, values, _candidates_and(own))
    if fits and fits[0].notation != "levels":
        return _in_other_notation(h, fits, own, course)
    if levels is not None:
        return check_levels(h, target, rows, levels, course)
    return _check_non_integers(h, target, rows, values, course)


def check_levels(
    h: Histogram,
    target: Histogram | None,
    rows: Integers,
    answer: Integers,
    course: Convention = TEXTBOOK_CONVENTION,
) -> Verdict:
    """Check the new levels of just the levels `rows`, as a picture shows only those in use.

    1. If the `course`'s convention gives them, they are correct.
    2. If another candidate does, they are accepted, and a mistake that also fits is mentioned.
    3. Otherwise show the working at the first wrong level, and name the possible causes.
    """
    own = course.options(h, target)
    fits = readings.level_fits(h, target, rows, answer, _candidates_and(own))
    found = [fit.options for fit in fits]
    if own in found:
        message = f"{course.said_if_right}: every level goes where it should."
        return Verdict(True, found, None, message, True)

    m = solve(h, target, **own)
    wrong = np.flatnonzero(m.lut[rows] != answer)
    level, given = int(rows[wrong[0]]), answer[wrong[0]]
    if found:
        whose = "The textbook's way" if course == TEXTBOOK_CONVENTION else "Your course's way"
        message = (
            f"{course.said_if_wrong}{_other_conventions(h, found)} {whose} sends level {level} to "
            f"{m.lut[level]}, where you have {given}."
        )
        # Rounded probabilities imitate much, so only then is a double mistake as likely.
        if mistakes := causes.mistakes_of(m, rows, answer, compound="decimals" in found[0]):
            message += f" {ALSO_A_MISTAKE}: {causes.listed(mistakes)}."
        return Verdict(False, found, None, f"{message} {WHAT_NEXT}", True)

    sentences = [_first_wrong(level, str(given), working_at(m, level), course)]
    if not h.p.numerators[rows[wrong]].any():
        sentences.append("Only empty levels are wrong, so the picture is still right.")
    possible = causes.causes_of(h, target, rows, answer, own)
    explanation = causes.describe(possible)
    extent = f"In all, {len(wrong):,} of {len(rows):,} levels differ"
    extent = "The other levels are right" if len(wrong) == 1 else extent
    sentences.append(explanation or f"{extent}, and no common mistake gives this answer.")
    return Verdict(False, [], level, " ".join(sentences), False, causes.names(possible))


def with_remark(message: str, remark: str) -> str:
    """Return the message with one more sentence, before the advice on what to do next."""
    said, advice, _ = message.partition(f" {WHAT_NEXT}")
    return f"{said} {remark}".rstrip() + advice


def _candidates_and(own: Options) -> CandidatesFor:
    """Return a function that lists the usual candidates and the course's `own` convention."""
    return lambda h, target, answer: simplest_first([*candidates(h, target, answer), own])


def _other_conventions(h: Histogram, found: list[Options]) -> str:
    """Return a sentence that names the simplest conventions that fit, favouring none."""
    simplest = [each for each in found if complexity(each) == complexity(found[0])]
    # Rounding to more places than the first that fits tells the reader nothing.
    simplest = [each for each in simplest if each.get("decimals") == found[0].get("decimals")]
    words = "; or ".join(in_words(each, h) for each in simplest[: causes.MOST_LISTED])
    if len(simplest) == 1:
        return f"{ANOTHER}: {words}."
    return f"{ANOTHER}, and more than one gives it: {words}."


def _first_wrong(level: int, given: str, working: str, course: Convention) -> str:
    return f"{course.said_if_wrong}First wrong at level {level}: you have {given}, but {working}."


def _in_other_notation(
    h: Histogram, fits: list[ConventionFit], own: Options, course: Convention
) -> Verdict:
    """Accept an answer that is written as fractions of L − 1, or as T between 0 and 1."""
    found = [fit.options for fit in fits]
    # A T that is left between 0 and 1 is made whole by no rule.
    suiting = [fit for fit in fits if fit.options == own or fit.notation == "unit"]
    fit = (suiting or fits)[0]
    written = notation_in_words(fit.notation, h.levels)
    expects = course.notation == "unit" or course.notation == fit.notation
    if suiting and (expects or (course != TEXTBOOK_CONVENTION and fit.notation == "fractions")):
        return Verdict(True, found, None, f"{course.said_if_right}: {written}.", True)
    clauses = [in_words(fit.options, h)] if fit.options else []
    message = f"{course.said_if_wrong}{ANOTHER}: {', and '.join([*clauses, written])}."
    if fit.notation == "unit":
        message += " For whole levels, it must still be scaled and rounded."
    return Verdict(False, found, None, f"{message} {WHAT_NEXT}", True)


def _check_non_integers(
    h: Histogram,
    target: Histogram | None,
    rows: Integers,
    values: Sequence[Fraction],
    course: Convention,
) -> Verdict:
    """Explain non-integers that no convention gives: an earlier column, or wrong fractions."""
    top, m = h.levels - 1, solve(h, target, **course.options(h, target))
    stage = _earlier_column(h, target, rows, WrittenNumbers(values))
    mistakes = ("stopping at an earlier column of the table",) if stage else ()
    meant = None if stage else readings.levels_meant(values, h.levels)
    if meant is not None:
        verdict = check_levels(h, target, rows, meant, course)
        first = course.said_if_wrong
        reading = f"Your numbers were read as fractions of {top:,}, so 1/{top:,} is level 1. "
        message = first + reading + verdict.message.removeprefix(first)
        return replace(verdict, correct=False, message=message)

    columns = {"levels": m.lut[rows].astype(float)}
    if not stage and min(values) >= 0 and max(values) <= Fraction(11, 10):
        columns = {"fractions": m.lut[rows] / top}
        if target is None:
            columns["unit"] = equalize(h, decimals=course.decimals).c.floats()[rows]
    mismatches = {
        name: WrittenNumbers(values).mismatches(column) for name, column in columns.items()
    }
    notation = min(mismatches, key=lambda name: mismatches[name].sum())
    k = int(mismatches[notation].argmax())
    level, working = int(rows[k]), working_at(m, int(rows[k]))
    if notation == "unit":
        working = f"the CDF there is {columns['unit'][k]:.4g}"
        stage = "Your numbers were read as T between 0 and 1. No common mistake gives them."
    elif notation == "fractions":
        working += f", or {columns['fractions'][k]:.4g} as a fraction of {top:,}"
        stage = "No common mistake gives this answer."
    start = _first_wrong(level, f"{float(values[k]):.10g}", working, course)
    message = f"{start} {stage or 'Levels are whole numbers.'}"
    return Verdict(False, [], level, message, False, mistakes)


def _earlier_column(
    h: Histogram, target: Histogram | None, rows: Integers, written: WrittenNumbers
) -> str:
    """Return a sentence that names the column of working that the numbers equal, or ""."""
    for T in (equalize(h), equalize(h, decimals=2)):
        stages = {
            "Your numbers are (L − 1) × CDF, which must still become whole levels.": T.scaled,
            "Your numbers are the probabilities, not yet summed into a CDF.": T.p,
        }
        if target is not None:
            stages["Your numbers are the input's CDF, which is still to be matched."] = T.c
        for stage, column in stages.items():
            if written.agrees_with(column.floats()[rows]):
                return stage
    return ""
