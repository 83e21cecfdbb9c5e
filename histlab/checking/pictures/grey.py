"""Check a matrix or grey picture that should be its input mapped by one T."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from histlab.checking.pictures import findings
from histlab.checking.pictures.case import Case
from histlab.checking.pictures.exact import as_exact
from histlab.checking.pictures.findings import ACCEPTED, RIGHT, WRONG, Finding
from histlab.checking.pictures.judging import unmatched
from histlab.checking.pictures.programs.grey_pipelines import GreyPipelines
from histlab.checking.pictures.programs.greys import Grey, distinct_whole
from histlab.checking.pictures.programs.patches import in_strips
from histlab.checking.pictures.programs.search import EXACT
from histlab.checking.tables.check import check_levels, with_remark
from histlab.maths.fast.counting import look_up
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Integers

# A nearly blank answer has a table for every grey, and each costs a pass over the picture.
_MOST_TABLES = 4


def check_grey(case: Case) -> Finding:
    """Return the finding of the first of these steps that applies.

    1. Read off the look-up table that turns our grey into the answer, if there is one, and
       check it as a table. Stop if the answer was typed, or is accepted without needing a
       program.
    2. Accept the answer if a fair pipeline gives every pixel.
    3. Accept it if step 1 did, or if a table that is read off another fair grey is accepted.
    4. Accept a valid result of the exact method, as another convention.
    5. Reject it with the table's message, if that names a cause.
    6. Leave it to `unmatched`. If that finds no cause, the table still says most.
    """
    pipelines, by_table = GreyPipelines(case), next(_by_tables(case, [case.greys.ours]), None)
    if by_table and (case.is_typed or _needs_no_program(by_table)):
        return by_table

    if not case.is_typed and (fit := case.search.first(pipelines.fair)):
        return findings.accepted(case, fit)
    if findings.is_blank(case) and not (by_table and by_table.standing in ACCEPTED):
        return findings.rejected(case)
    by_tables = [by_table] if by_table else []
    if not (by_table or case.is_typed or case.search.loss) and case.greys.is_from_color:
        by_tables += islice(_by_tables(case, islice(case.greys.fair(), 1, None)), _MOST_TABLES)
    for finding in by_tables:
        if finding.standing in ACCEPTED:
            return finding
    if by_exact_method := as_exact(case):
        return by_exact_method
    if by_table and by_table.mistakes:
        return by_table
    if case.is_typed:
        return findings.rejected(case)
    return _unmatched(case, pipelines, by_tables[0] if by_tables else None)


def _unmatched(case: Case, pipelines: GreyPipelines, by_table: Finding | None) -> Finding:
    # A table shows that the input was read as we read it, but not that the reference was.
    is_exact = by_table is not None and not (case.target and case.cache.is_lossy)
    finding = unmatched(case, pipelines.fair, pipelines.mistakes, is_exact=is_exact)
    if finding.standing != WRONG:
        return finding
    if finding.mistakes:
        level = by_table.first_wrong_level if by_table else None
        return replace(finding, first_wrong_level=level)
    if by_table is None:
        return finding
    return by_table if by_table.mistakes else findings.with_tables(case, by_table)


def _by_tables(case: Case, greys: Iterable[Grey]) -> Iterator[Finding]:
    """Check the table read off each grey that has one. The table checker knows more conventions."""
    for grey in distinct_whole(case.worth_trying(greys, [EXACT]), case.search.probe):
        if (table := _table(grey, case.answer)) is not None:
            yield _by_table(case, grey, table)


def _table(grey: Grey, answer: Pixels) -> Integers | None:
    """Return the look-up table that turns `grey` into the answer, or None if none does."""
    lut, seen = np.zeros(grey.levels, answer.dtype), np.zeros(grey.levels, np.uint8)
    for strip in in_strips(answer):
        levels, given = grey.make(strip), strip.of(answer)
        is_new = look_up(levels, seen) == 0
        lut[levels[is_new]] = given[is_new]
        seen[levels[is_new]] = 1
        if not np.array_equal(look_up(levels, lut), given):
            return None
    return lut.astype(np.int64)


def _by_table(case: Case, grey: Grey, table: Integers) -> Finding:
    """Check the table that was read off this grey, as if it had been typed."""
    h = grey.histogram
    _, target = next(case.cache.target_histograms(grey))
    given = table[h.occupied]
    # Students who use the same method hand in the same table, so its verdict is cached.
    check = partial(check_levels, h, target, h.occupied, given, case.course)
    verdict = case.cache.get((grey, given.tobytes()), check, from_answer=True)
    steps = [*case.decoded.steps, *filter(None, [grey.words])]
    remark = findings.reproduced(steps)
    if steps and not verdict.accepted:
        remark = f"These levels are the ones that we get when {'; and '.join(steps)}."
    message = with_remark(verdict.message, remark)
    details = verdict.conventions, verdict.first_wrong_level, verdict.mistakes
    return Finding(findings.standing_of(verdict), message, case.answer, case.expected, *details)


def _needs_no_program(finding: Finding) -> bool:
    """Return whether a table's finding is final, so that no pipeline need be tried.

    One that needs rounded probabilities is not: a library more likely gave the same table.
    """
    if finding.standing not in ACCEPTED:
        return False
    return finding.standing == RIGHT or "decimals" not in finding.conventions[0]
