"""Check a matrix or grey picture that should be its input equalized or matched."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice

import numpy as np

from histlab.checking.pictures import findings
from histlab.checking.pictures.exact import as_exact
from histlab.checking.pictures.findings import (
    ACCEPTED,
    RIGHT,
    Case,
    Finding,
    joined,
    place,
    standing_of,
)
from histlab.checking.pictures.programs import methods
from histlab.checking.pictures.programs.grey_ways import ways_of_floats, ways_of_levels
from histlab.checking.pictures.programs.greys import Grey, distinct_whole, is_mapped
from histlab.checking.pictures.programs.parts import in_strips, remembering
from histlab.checking.pictures.programs.search import EXACT, Likeness, Way, is_lossless
from histlab.checking.pictures.programs.weights import SWAPPED_FOR_GREY
from histlab.checking.tables import causes
from histlab.checking.tables.check import check_levels
from histlab.lesson.cache import fingerprint
from histlab.lesson.conventions import Options, solve
from histlab.maths.fast.counting import look_up
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Integers

# A nearly blank answer follows every grey, and each costs a pass over the picture.
_MOST_TABLES = 4


def check_grey(case: Case) -> Finding:
    return _GreyCheck(case).finding()


class _GreyCheck:
    def __init__(self, case: Case) -> None:
        self.case, self.search = case, case.search
        self.greys, self.targets = case.groundwork.greys, case.groundwork.targets
        self.h = self.greys.ours.histogram
        self.own = case.course.options(self.h, case.target)
        self.expected = case.groundwork.once(
            "expected", lambda: solve(self.h, case.target, **self.own).apply(self.greys.plane)
        )

    def finding(self) -> Finding:
        """One level must go to one level, so a picture gives away the table that made it."""
        case, ours = self.case, self.greys.ours
        table = self._table(ours)
        by_table = None if table is None else self._by_table(ours, table)
        if by_table and (case.is_typed or _needs_no_program(by_table)):
            return by_table

        if not case.is_typed and (fit := self.search.first(self._fair_ways)):
            is_right = any(self._is_own(options) for options in fit.way.conventions)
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
        """For a wrong answer: a program's slip, or else its table's working, if it has a table."""
        case = self.case
        if not case.is_typed and (slips := self.search.slips(self._faulty_ways)):
            level = by_table.first_wrong_level if by_table else None
            return replace(findings.rejected(case, slips, self.expected), first_wrong_level=level)
        return by_table or findings.rejected(case, [], self.expected, self._why_no_table())

    def _is_own(self, options: Options) -> bool:
        """A range that follows the picture is another pair of numbers for each grey."""
        ranged = {"output_range": None}
        has_range = "output_range" in options
        if isinstance(self.case.course.output_range, str) and has_range:
            return options | ranged == self.own | ranged
        return options == self.own

    def _fair_ways(self, likenesses: Sequence[Likeness]) -> Iterator[Way]:
        greys: Iterable[Grey] = self.greys.fair()
        if is_lossless(likenesses):
            greys = chain(greys, self.greys.settled_by(self.case.answer, self.search.probe))
        return self._ways(greys, likenesses)

    def _faulty_ways(self, likenesses: Sequence[Likeness]) -> Iterator[Way]:
        greys = self._worth_trying(self.greys.fair(), likenesses)
        for grey in distinct_whole(greys, self.search.probe):
            slips = methods.slips(grey.histogram, self.case.target)
            yield from self._kept(grey, "slips", partial(ways_of_levels, grey, slips))
        for way in self._ways(self.greys.swapped, likenesses):
            yield Way(way.make, slip=SWAPPED_FOR_GREY)

    def _ways(self, greys: Iterable[Grey], likenesses: Sequence[Likeness]) -> Iterator[Way]:
        """Greys that are alike in their histogram and on the probe are taken for the same."""
        seen = set()
        for grey in self._worth_trying(greys, likenesses):
            if grey.white is not None:
                ways = partial(self._ways_of_floats, grey, grey.white)
                # Matched floats hold a number for each of the picture's colours: too much to keep.
                yield from self._kept(grey, "floats", ways) if self.case.target is None else ways()
                continue
            h, on_probe = grey.histogram, grey.read(self.search.probe).tobytes()
            for words, target in self.targets.histograms_for(grey):
                key = on_probe, fingerprint(h), target and fingerprint(target)
                if key in seen:
                    continue
                seen.add(key)
                ways = partial(self._ways_of_levels, grey, target, words)
                yield from self._kept(grey, (key, *words), ways)

    def _kept(self, grey: Grey, name: Hashable, ways: Callable[[], Iterable[Way]]) -> Iterable[Way]:
        """These ways from this grey are the same for every answer."""
        if grey.is_settled:
            return ways()
        probe = self.search.probe
        return self.case.groundwork.once(
            (grey, name), lambda: [replace(it, make=remembering(it.make, probe)) for it in ways()]
        )

    def _ways_of_levels(
        self, grey: Grey, target: Histogram | None, steps: list[str]
    ) -> Iterator[Way]:
        h = grey.histogram
        fair = methods.for_levels(h, target, self.case.course.options(h, target))
        for way in ways_of_levels(grey, fair):
            yield replace(way, steps=[*steps, *way.steps])

    def _ways_of_floats(self, grey: Grey, white: int) -> Iterator[Way]:
        tally = grey.tally()
        ends = np.array([tally[0].min(), tally[0].max()])
        if self.case.target is None:
            yield from ways_of_floats(grey, methods.for_floats(tally, white), ends)
        for target, targets_white in self.targets.floats_for(grey):
            fair = methods.for_matching_floats(tally, target, targets_white)
            yield from ways_of_floats(grey, fair, ends)

    def _worth_trying(
        self, greys: Iterable[Grey], likenesses: Sequence[Likeness]
    ) -> Iterator[Grey]:
        probe = self.search.probe
        for grey in greys:
            if not is_lossless(likenesses) or is_mapped(grey.read(probe), self.search.given(probe)):
                self.search.pace.step()
                yield grey

    def _by_other_greys(self) -> Iterator[Finding]:
        """The table is judged as a typed one is, with its rarer conventions and its slips."""
        if self.search.jpeg or not self.greys.is_from_color:
            return
        mapped = self._worth_trying(islice(self.greys.fair(), 1, None), [EXACT])
        tables = ((grey, self._table(grey)) for grey in distinct_whole(mapped, self.search.probe))
        found = (self._by_table(grey, table) for grey, table in tables if table is not None)
        yield from islice(found, _MOST_TABLES)

    def _table(self, grey: Grey) -> Integers | None:
        """The look-up table that turns `grey` into the answer, if there is one."""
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
        case, h = self.case, grey.histogram
        _, target = next(self.targets.histograms_for(grey))
        given = table[h.occupied]
        # All who follow one method hand in the same table.
        verdict = case.groundwork.recent(
            (grey, given.tobytes()), lambda: check_levels(h, target, h.occupied, given, case.course)
        )
        steps = [*case.opened.steps, *filter(None, [grey.words])]
        if verdict.accepted or not steps:
            message = joined(verdict.message, findings.reproduced(steps))
        else:
            reading = f"These levels are the ones that we get when {'; and '.join(steps)}."
            message = joined(verdict.message, reading)
        return Finding(
            standing_of(verdict),
            message,
            case.answer,
            self.expected,
            verdict.conventions,
            verdict.first_wrong_level,
            verdict.mistakes,
        )

    def _has_a_cause(self, table: Integers) -> bool:
        rows = self.h.occupied
        found = causes.causes_of(self.h, self.case.target, rows, table[rows], self.own)
        return bool(found)

    def _why_no_table(self) -> str:
        """A program with a grey of its own would split our levels, and be none the worse."""
        grey, answer = self.greys.plane, self.case.answer
        if not self.greys.is_from_color:
            return _split_level(grey, answer)
        return (
            "One grey level must always go to one level, but no grey that we know does so here. If "
            "your program makes grey in another way, save that grey and give it as the input."
        )


def _needs_no_program(finding: Finding) -> bool:
    """Rounded probabilities can imitate a library, and a program is less likely to use them."""
    if finding.standing not in ACCEPTED:
        return False
    return finding.standing == RIGHT or "decimals" not in finding.conventions[0]


def _split_level(grey: Pixels, answer: Pixels) -> str:
    """Two pixels that no look-up table could tell apart, but the answer does."""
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
