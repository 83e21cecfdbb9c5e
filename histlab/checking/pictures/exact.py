"""Check exact equalization or specification, which has many right answers."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from histlab.checking.pictures import findings
from histlab.checking.pictures.case import Case
from histlab.checking.pictures.findings import RIGHT, WRONG, Finding, joined
from histlab.checking.pictures.judging import unmatched
from histlab.checking.pictures.observations import place
from histlab.checking.pictures.programs.chain import chained
from histlab.checking.pictures.programs.grey_pipelines import with_one_table
from histlab.checking.pictures.programs.patches import Patch
from histlab.checking.pictures.programs.save_steps import SaveStep, save_steps
from histlab.checking.pictures.programs.search import Comparisons, Pipeline
from histlab.checking.tables.check import ANOTHER, WHAT_NEXT
from histlab.lesson.conventions import solve
from histlab.maths.fast.counting import count_levels, look_up
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels, dtype_for
from histlab.maths.ratios import Integers, counting_numbers
from histlab.maths.shapes import uniform

_VALID = (
    "every level has the right count, and no darker pixel becomes brighter than a lighter "
    "one. Other answers may be right too."
)


def check_exact(case: Case) -> Finding:
    """Accept any answer that has the target's counts and keeps the order of brightness.

    1. Test those two conditions under each fair grey and save step, then under another L.
    2. With a lossy file, compare it with results whose order of ties is known.
    3. Otherwise report the first fault, and the mistakes that give the answer.
    """
    greys, answer, search = case.greys, case.answer, case.search
    target = case.target or uniform(case.decoded.levels)
    if (steps := _steps_if_valid(case, target)) is not None:
        return _valid(case, f"{case.course.said_if_right}: {_VALID}", steps)
    if (L := case.other_levels) and (steps := _steps_if_valid(case, uniform(L))) is not None:
        start = f"{ANOTHER}: the output has {L:,} levels. In those, {_VALID} {WHAT_NEXT}"
        start = case.course.said_if_wrong + start
        return replace(_valid(case, start, steps), standing=findings.CONVENTION, conventions=[])

    # A lossy file has lost its counts. Valid results differ about as much as the ordinary one does.
    ordinary = solve(greys.ours.histogram, case.target).lut[greys.plane]
    spread = 2 * (ordinary - case.expected)
    fair, mistaken = partial(_with_known_ties, case, target), partial(_mistaken, case)
    if search.may_have_noise and (fit := search.first(fair)):
        return findings.accepted(case, fit)
    is_exact = not search.may_have_noise and not _save_step_with_right_counts(case, target)
    finding = unmatched(case, fair, mistaken, spread, is_exact)
    if finding.standing != WRONG or search.loss or findings.is_blank(case):
        return finding
    cause = findings.describe_causes(case, search.mistakes(mistaken))
    fault = case.course.said_if_wrong + fault_in(greys.plane, answer, target)
    return replace(finding, message=joined(fault, cause))


def as_exact(case: Case) -> Finding | None:
    """Accept a valid exact result where the ordinary method was asked for, or return None."""
    steps = _steps_if_valid(case, case.target or uniform(case.decoded.levels))
    if steps is None:
        return None
    start = f"{case.course.said_if_wrong}{ANOTHER}: the exact method, which splits levels."
    message = joined(_valid(case, start, steps).message, WHAT_NEXT)
    return Finding(findings.CONVENTION, message, case.answer, case.expected)


def fault_in(grey: Pixels, answer: Pixels, target: Histogram) -> str:
    """Return a sentence on why the answer is not valid, or "" if it is valid."""
    if answer.max() >= target.levels:
        at = np.unravel_index((answer >= target.levels).argmax(), answer.shape)
        return (
            f"First wrong at {place(at)}: {answer[at]} is past the top level, {target.levels - 1}."
        )
    counts = count_levels(answer, target.levels)
    fewest, most = _count_limits(target, grey.size)
    if (off := np.flatnonzero((counts < fewest) | (counts > most))).size:
        level = off[0]
        due = " or ".join(f"{n:,}" for n in sorted({int(fewest[level]), int(most[level])}))
        count = f"{counts[level]:,} pixel{'s' * int(counts[level] != 1)}"
        return f"First wrong at level {level}: it has {count}, but should have {due}."
    return _swapped_pair(grey, answer)


def _valid(case: Case, start: str, steps: list[str]) -> Finding:
    steps = list(dict.fromkeys([*case.decoded.steps, *steps]))
    message = joined(start, f"That holds when {'; and '.join(steps)}." if steps else "")
    return Finding(RIGHT, message, case.answer, case.answer, [{}])


def _count_limits(target: Histogram, total: int) -> tuple[Integers, Integers]:
    """Return the fewest and most pixels that a level may have: spare pixels may go anywhere."""
    shares = target.p * total
    return shares.floor().astype(np.int64), shares.ceil().astype(np.int64)


def _steps_if_valid(case: Case, target: Histogram) -> list[str] | None:
    """Describe the grey and the save step under which the answer is valid, or return None."""
    answer, search, probe = case.answer, case.search, case.search.probe
    save_step = _save_step_with_right_counts(case, target)
    if save_step is None:
        return None
    for grey in [case.greys.ours] if case.is_typed else case.greys.fair():
        if grey.float_max is not None or _swapped_pair(grey.read(probe), probe.of(answer)):
            continue
        if not _swapped_pair(search.whole(grey.make), answer):
            return [words for words in (grey.words, save_step.words) if words]
    return None


def _save_step_with_right_counts(case: Case, target: Histogram) -> SaveStep | None:
    length = max(target.levels, 256, int(case.answer.max()) + 1)
    counts = count_levels(case.answer, length)
    shares = _count_limits(target, case.answer.size)
    for save_step in islice(_save_steps(target), 1 if case.is_typed else None):
        saved = save_step.apply(counting_numbers(target.levels))
        fewest, most = (np.bincount(saved, share, length) for share in shares)
        if ((fewest <= counts) & (counts <= most)).all():
            return save_step
    return None


def _save_steps(target: Histogram) -> Iterator[SaveStep]:
    return save_steps([target.occupied[0]], target.occupied[-1], None, target.levels)


def _mistaken(case: Case, _: Comparisons) -> Iterator[Pipeline]:
    return with_one_table(case, "using the ordinary method, which never splits a level")


def _with_known_ties(case: Case, target: Histogram, _: Comparisons) -> Iterator[Pipeline]:
    """Yield our own result, and those that break ties row by row, as most programs do."""
    yield Pipeline.giving(case.expected, conventions=[{}])
    levels, shape = counting_numbers(target.levels), case.answer.shape
    counts = np.diff((target.c * case.answer.size).ceil(), prepend=0).astype(np.int64)
    in_order = np.repeat(levels.astype(dtype_for(target.levels)), counts)
    for grey in case.whole_greys():
        dealt = np.empty_like(in_order)
        dealt[case.search.whole(grey.make).argsort(axis=None, kind="stable")] = in_order
        result = partial(Patch.of, pixels=dealt.reshape(shape))
        for save in _save_steps(target):
            steps = list(filter(None, [grey.words, "ties are taken row by row", save.words]))
            yield Pipeline(chained(result, save.apply), "", [{}], steps)


def _swapped_pair(grey: Pixels, answer: Pixels) -> str:
    """Describe two pixels whose order of brightness the answer reverses, or return ""."""
    brightest = np.zeros(int(grey.max()) + 2, answer.dtype)
    np.maximum.at(brightest[1:], grey.ravel(), answer.ravel())
    # The brightest that any level below r becomes.
    below = np.maximum.accumulate(brightest)[:-1]
    overtaken = answer < look_up(grey, below)
    if not overtaken.any():
        return ""
    light = np.unravel_index(overtaken.argmax(), grey.shape)
    dark = np.unravel_index(((grey < grey[light]) & (answer > answer[light])).argmax(), grey.shape)
    return (
        f"The counts are right, but two pixels swap order: {grey[dark]} at {place(dark)} becomes "
        f"{answer[dark]}, while {grey[light]} at {place(light)} becomes only {answer[light]}."
    )
