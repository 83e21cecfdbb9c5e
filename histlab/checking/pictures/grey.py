"""Check a matrix or grey picture that should be its input mapped by one T."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from histlab.checking.pictures import findings
from histlab.checking.pictures.case import Case
from histlab.checking.pictures.exact import as_exact
from histlab.checking.pictures.findings import ACCEPTED, RIGHT, WRONG, Finding, place
from histlab.checking.pictures.judging import judged, unmatched
from histlab.checking.pictures.programs import search
from histlab.checking.pictures.programs.grey_pipelines import GreyPipelines
from histlab.checking.pictures.programs.greys import Grey, distinct_whole, is_mapped
from histlab.checking.pictures.programs.patches import in_strips
from histlab.checking.tables.check import check_levels, with_remark
from histlab.maths.fast.counting import look_up
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Integers

# A nearly blank answer has a table for every grey, and each costs a pass over the picture.
_MOST_TABLES = 4


def check_grey(case: Case) -> Finding:
    return _GreyCheck(case).finding()


def check_point(case: Case) -> Finding:
    """Check a stretched or thresholded picture, which the table checker does not know."""
    pipelines = GreyPipelines(case)
    return judged(case, pipelines.fair, pipelines.mistakes)


class _GreyCheck:
    def __init__(self, case: Case) -> None:
        self.case, self.search, self.pipelines = case, case.search, GreyPipelines(case)
        self.cache, self.greys = case.cache, case.cache.greys

    def finding(self) -> Finding:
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
        case, ours = self.case, self.greys.ours
        table = self._table(ours)
        by_table = None if table is None else self._by_table(ours, table)
        if by_table and (case.is_typed or _needs_no_program(by_table)):
            return by_table

        if not case.is_typed and (fit := self.search.first(self.pipelines.fair)):
            return findings.accepted(case, fit)
        if findings.is_blank(case) and not (by_table and by_table.standing in ACCEPTED):
            return findings.rejected(case, [])
        by_tables = [by_table] if by_table else [] if case.is_typed else [*self._by_other_greys()]
        for finding in by_tables:
            if finding.standing in ACCEPTED:
                return finding
        if by_exact_method := as_exact(case):
            return by_exact_method
        if by_table and by_table.mistakes:
            return by_table
        if case.is_typed:
            return findings.rejected(case, [], self._why_no_table())
        return self._unmatched(by_tables[0] if by_tables else None)

    def _unmatched(self, by_table: Finding | None) -> Finding:
        case, pipelines = self.case, self.pipelines
        # A table shows that the input was read as we read it, but not that the reference was.
        is_exact = by_table is not None and not (case.target and self.cache.is_lossy)
        finding = unmatched(case, pipelines.fair, pipelines.mistakes, is_exact=is_exact)
        if finding.standing != WRONG:
            return finding
        if finding.mistakes:
            level = by_table.first_wrong_level if by_table else None
            return replace(finding, first_wrong_level=level)
        if by_table:
            return by_table if by_table.mistakes else findings.with_tables(case, by_table)
        return finding if self.search.loss else findings.rejected(case, [], self._why_no_table())

    def _by_other_greys(self) -> Iterator[Finding]:
        """Check the table read off each other grey. The table checker knows more conventions."""
        if self.search.loss or not self.greys.is_from_color:
            return
        mapped = self.pipelines.worth_trying(islice(self.greys.fair(), 1, None), [search.EXACT])
        tables = ((grey, self._table(grey)) for grey in distinct_whole(mapped, self.search.probe))
        found = (self._by_table(grey, table) for grey, table in tables if table is not None)
        yield from islice(found, _MOST_TABLES)

    def _table(self, grey: Grey) -> Integers | None:
        """Return the look-up table that turns `grey` into the answer, or None if none does."""
        answer, probe = self.case.answer, self.search.probe
        if not is_mapped(grey.read(probe), self.search.given(probe)):
            return None
        lut, seen = np.zeros(grey.levels, answer.dtype), np.zeros(grey.levels, np.uint8)
        for strip in in_strips(answer):
            levels, given = grey.make(strip), strip.of(answer)
            is_new = look_up(levels, seen) == 0
            lut[levels[is_new]] = given[is_new]
            seen[levels[is_new]] = 1
            if not np.array_equal(look_up(levels, lut), given):
                return None
        return lut.astype(np.int64)

    def _by_table(self, grey: Grey, table: Integers) -> Finding:
        """Check the table that was read off this grey, as if it had been typed."""
        case, h = self.case, grey.histogram
        _, target = next(self.cache.target_histograms(grey))
        given = table[h.occupied]
        # Students who use the same method hand in the same table, so its verdict is cached.
        check = partial(check_levels, h, target, h.occupied, given, case.course)
        verdict = self.cache.get((grey, given.tobytes()), check, from_answer=True)
        steps = [*case.decoded.steps, *filter(None, [grey.words])]
        remark = findings.reproduced(steps)
        if steps and not verdict.accepted:
            remark = f"These levels are the ones that we get when {'; and '.join(steps)}."
        message = with_remark(verdict.message, remark)
        details = verdict.conventions, verdict.first_wrong_level, verdict.mistakes
        return Finding(findings.standing_of(verdict), message, case.answer, case.expected, *details)

    def _why_no_table(self) -> str:
        """Say why no table gives the answer. With colour, an unknown grey may be the reason."""
        grey, answer = self.greys.plane, self.case.answer
        if not self.greys.is_from_color:
            return _split_level(grey, answer)
        return (
            "One grey level must always go to one level, but no grey that we know does so here. If "
            "your program makes grey in another way, save that grey and give it as the input."
        )


def _needs_no_program(finding: Finding) -> bool:
    """Return whether a table's finding is final, so that no pipeline need be tried.

    One that needs rounded probabilities is not: a library more likely gave the same table.
    """
    if finding.standing not in ACCEPTED:
        return False
    return finding.standing == RIGHT or "decimals" not in finding.conventions[0]


def _split_level(grey: Pixels, answer: Pixels) -> str:
    """Describe two pixels that have one level in the input, but two in the answer."""
    some = np.zeros(int(grey.max()) + 1, answer.dtype)
    some[grey] = answer
    level = grey.flat[(look_up(grey, some) != answer).argmax()]
    alike = grey == level
    first = np.unravel_index(alike.argmax(), grey.shape)
    other = np.unravel_index((alike & (answer != answer[first])).argmax(), grey.shape)
    return (
        f"Level {level} becomes {answer[first]} at {place(first)} but {answer[other]} at "
        f"{place(other)}, though one level must always go to one level."
    )
