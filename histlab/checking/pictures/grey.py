"""Check a matrix or grey picture that should be its input equalized or matched."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice

import numpy as np

from histlab.checking.pictures import findings
from histlab.checking.pictures.exact import as_exact
from histlab.checking.pictures.findings import ACCEPTED, RIGHT, Case, Finding, joined, place
from histlab.checking.pictures.programs import grey_pipelines, methods, search
from histlab.checking.pictures.programs.greys import Grey, distinct_whole, is_mapped
from histlab.checking.pictures.programs.patches import in_strips, probe_cached
from histlab.checking.pictures.programs.search import Comparisons, Pipeline, Pipelines, is_lossless
from histlab.checking.pictures.programs.weights import SWAPPED_FOR_GREY
from histlab.checking.tables import causes
from histlab.checking.tables.check import check_levels
from histlab.lesson.cache import fingerprint
from histlab.lesson.conventions import Options, solve
from histlab.maths.fast.counting import look_up
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Integers

# A nearly blank answer has a table for every grey, and each costs a pass over the picture.
_MOST_TABLES = 4


def check_grey(case: Case) -> Finding:
    return _GreyCheck(case).finding()


class _GreyCheck:
    def __init__(self, case: Case) -> None:
        self.case, self.search = case, case.search
        self.cache, self.greys = case.cache, case.cache.greys
        self.h = self.greys.ours.histogram
        self.own = case.course.options(self.h, case.target)
        solved = partial(solve, self.h, case.target, **self.own)
        self.expected = self.cache.get("expected", lambda: solved().apply(self.greys.plane))

    def finding(self) -> Finding:
        """Return the finding of the first of these steps that applies.

        1. Read off the look-up table that turns our grey into the answer, if there is one, and
           check it as a table. Stop if the answer was typed, or is accepted without needing a
           program.
        2. Accept the answer if a fair pipeline gives every pixel.
        3. Accept it if step 1 did, with rounded probabilities.
        4. Reject a blank picture, and name no cause.
        5. If step 1 found no table, accept one that is read off another fair grey and is right.
        6. Accept a valid result of the exact method, as another convention.
        7. Reject it with the message of step 1, if a known mistake gives that table.
        8. Reject it with the best explanation that is left: see `_explained`.
        """
        case, ours = self.case, self.greys.ours
        table = self._table(ours)
        by_table = None if table is None else self._by_table(ours, table)
        if by_table and (case.is_typed or _needs_no_program(by_table)):
            return by_table

        if not case.is_typed and (fit := self.search.first(self._fair_pipelines)):
            is_right = any(self._is_own(options) for options in fit.pipeline.conventions)
            return findings.accepted(case, fit, self.expected, is_right)
        if by_table and by_table.standing in ACCEPTED:
            return by_table
        if blank := findings.if_blank(case, self.expected):
            return blank
        by_other_greys = [] if by_table or case.is_typed else list(self._by_other_greys())
        for finding in by_other_greys:
            if finding.standing in ACCEPTED:
                return finding
        if by_exact_method := as_exact(case, self.greys, self.expected):
            return by_exact_method

        if by_table and table is not None and self._has_a_cause(table):
            return by_table
        return self._explained(by_table or next(iter(by_other_greys), None))

    def _explained(self, by_table: Finding | None) -> Finding:
        """Reject the answer with a program's mistake, else with `by_table`, else with no cause."""
        case = self.case
        if not case.is_typed and (mistakes := self.search.mistakes(self._mistaken_pipelines)):
            level = by_table.first_wrong_level if by_table else None
            finding = findings.rejected(case, mistakes, self.expected)
            return replace(finding, first_wrong_level=level)
        return by_table or findings.rejected(case, [], self.expected, self._why_no_table())

    def _is_own(self, options: Options) -> bool:
        """Return whether these are the course's options. A named range may vary with the grey."""
        ranged = {"output_range": None}
        has_range = "output_range" in options
        if isinstance(self.case.course.output_range, str) and has_range:
            return options | ranged == self.own | ranged
        return options == self.own

    def _fair_pipelines(self, comparisons: Comparisons) -> Iterator[Pipeline]:
        greys: Iterable[Grey] = self.greys.fair()
        if is_lossless(comparisons):
            greys = chain(greys, self.greys.inferred_from(self.case.answer, self.search.probe))
        return self._pipelines(greys, comparisons)

    def _mistaken_pipelines(self, comparisons: Comparisons) -> Iterator[Pipeline]:
        greys = self._worth_trying(self.greys.fair(), comparisons)
        for grey in distinct_whole(greys, self.search.probe):
            mistakes = methods.mistakes(grey.histogram, self.case.target)
            make = partial(grey_pipelines.for_levels, grey, mistakes)
            yield from self._cached(grey, "mistakes", make)
        for pipeline in self._pipelines(self.greys.swapped, comparisons):
            yield Pipeline(pipeline.make, mistake=SWAPPED_FOR_GREY)

    def _pipelines(self, greys: Iterable[Grey], comparisons: Comparisons) -> Iterator[Pipeline]:
        """Yield the fair pipelines of each grey, skipping greys that repeat an earlier one."""
        seen = set()
        for grey in self._worth_trying(greys, comparisons):
            if grey.float_max is not None:
                make = partial(self._pipelines_of_floats, grey, grey.float_max)
                # Matched floats hold a number for each of the picture's colours: too much to cache.
                is_small = self.case.target is None
                yield from self._cached(grey, "floats", make) if is_small else make()
                continue
            h, on_probe = grey.histogram, grey.read(self.search.probe).tobytes()
            for words, target in self.cache.target_histograms(grey):
                key = on_probe, fingerprint(h), target and fingerprint(target)
                if key in seen:
                    continue
                seen.add(key)
                pipelines = partial(self._pipelines_of_levels, grey, target, words)
                yield from self._cached(grey, (key, *words), pipelines)

    def _cached(self, grey: Grey, key: Hashable, make: Callable[[], Pipelines]) -> Pipelines:
        """Return `make()`, cached for later answers unless the grey came from this answer."""

        def listed() -> Pipelines:
            return [replace(it, make=probe_cached(it.make, self.search.probe)) for it in make()]

        return make() if grey.is_inferred else self.cache.get((grey, key), listed)

    def _pipelines_of_levels(
        self, grey: Grey, target: Histogram | None, steps: list[str]
    ) -> Iterator[Pipeline]:
        h = grey.histogram
        fair = methods.for_levels(h, target, self.case.course.options(h, target))
        for pipeline in grey_pipelines.for_levels(grey, fair):
            yield replace(pipeline, steps=[*steps, *pipeline.steps])

    def _pipelines_of_floats(self, grey: Grey, float_max: int) -> Iterator[Pipeline]:
        value_counts = grey.value_counts()
        ends = np.array([value_counts[0].min(), value_counts[0].max()])
        if self.case.target is None:
            fair = methods.for_floats(value_counts, float_max)
            yield from grey_pipelines.for_floats(grey, fair, ends)
        for target, target_max in self.cache.target_floats(grey):
            fair = methods.for_matching_floats(value_counts, target, target_max)
            yield from grey_pipelines.for_floats(grey, fair, ends)

    def _worth_trying(self, greys: Iterable[Grey], comparisons: Comparisons) -> Iterator[Grey]:
        """Yield the greys that a table could turn into the answer; for a JPEG, all of them."""
        probe, is_lossy = self.search.probe, not is_lossless(comparisons)
        for grey in greys:
            if is_lossy or is_mapped(grey.read(probe), self.search.given(probe)):
                self.search.meter.step()
                yield grey

    def _by_other_greys(self) -> Iterator[Finding]:
        """Check the table read off each other grey. The table checker knows more conventions."""
        if self.search.jpeg or not self.greys.is_from_color:
            return
        mapped = self._worth_trying(islice(self.greys.fair(), 1, None), [search.EXACT])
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
        if verdict.accepted or not steps:
            message = joined(verdict.message, findings.reproduced(steps))
        else:
            reading = f"These levels are the ones that we get when {'; and '.join(steps)}."
            message = joined(verdict.message, reading)
        details = verdict.conventions, verdict.first_wrong_level, verdict.mistakes
        return Finding(findings.standing_of(verdict), message, case.answer, self.expected, *details)

    def _has_a_cause(self, table: Integers) -> bool:
        rows = self.h.occupied
        return bool(causes.causes_of(self.h, self.case.target, rows, table[rows], self.own))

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
