"""Check a matrix or picture that should be its input equalized window by window."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from histlab.checking.pictures import findings
from histlab.checking.pictures.findings import Case, Finding
from histlab.checking.pictures.programs import window_methods
from histlab.checking.pictures.programs.grey_ways import ways_of_levels
from histlab.checking.pictures.programs.greys import COMMON_GREYS, Grey, distinct_whole
from histlab.checking.pictures.programs.methods import Method, without_a_cdf
from histlab.checking.pictures.programs.parts import Part
from histlab.checking.pictures.programs.search import EXACT, Fit, Likeness, Way, differing
from histlab.checking.pictures.programs.weights import SWAPPED_FOR_GREY
from histlab.checking.pictures.programs.window_ways import Recipe, WindowWays
from histlab.checking.pictures.programs.windows import Size
from histlab.lesson.conventions import TEXTBOOK_WAY, solve, without_defaults
from histlab.maths.local import local_equalize
from histlab.maths.pixels import Pixels
from histlab.maths.windows import Window, as_window, neighbourhood

_OTHER_SIDES = (3, 5, 7)
_GLOBAL = "using the whole picture's histogram, not each window's"


def check_local(case: Case, window: Window = 3) -> Finding:
    return _LocalCheck(case, as_window(window)).finding()


class _LocalCheck:
    def __init__(self, case: Case, size: Size) -> None:
        self.case, self.search, self.size = case, case.search, size
        self.greys, self.L = case.groundwork.greys, case.opened.levels
        self.own = without_defaults(rule=case.course.rule)
        self.ways = WindowWays(case.search, max(*size, *_OTHER_SIDES), case.is_typed)
        # Neighbouring strips share a window's height of rows, which should be a small part of each.
        self.search.least_rows = 4 * max(size)

    def finding(self) -> Finding:
        case = self.case
        expected = case.groundwork.once("expected", self._expected)
        if np.array_equal(case.answer, expected):
            way = Way(partial(Part.of, pixels=expected), conventions=[self.own])
            return findings.accepted(case, Fit(way, EXACT), expected, is_right=True)
        if fit := self.search.first(self._fair_ways):
            return findings.accepted(case, fit, expected, is_right=not fit.way.method)
        slips = self.search.slips(self._faulty_ways)
        return findings.rejected(case, slips, expected, self._working(expected))

    def _expected(self) -> Pixels:
        rule, progress = self.case.course.rule, self.search.pace.of_a_pass()
        return local_equalize(self.greys.plane, self.size, self.L, rule=rule, progress=progress)

    def _fair_ways(self, likenesses: Sequence[Likeness]) -> Iterator[Way]:
        for L in filter(None, [self.L, self.case.other_levels]):
            name = "methods", L, self.case.is_typed
            methods = self.case.groundwork.once(name, partial(self._fair_methods, L))
            for grey in self._worth_trying(self.greys.fair()):
                for recipe, way in self.ways.of(grey, methods, self.size, L, likenesses):
                    yield self._named(recipe, way)

    def _fair_methods(self, L: int) -> list[window_methods.WindowMethod]:
        methods = list(window_methods.by_rules(L, self.case.course.rule))
        if not self.case.is_typed:
            methods += window_methods.in_floats(L, self.size)
        return methods

    def _named(self, recipe: Recipe, way: Way) -> Way:
        """It gets no `method` if it is the course's. Any border is, once a course is set."""
        method, border, L = recipe.method, recipe.border, recipe.levels
        follows_rule = method.options == self.own and L == self.L
        if follows_rule and (self.case.course != TEXTBOOK_WAY or not border.words):
            return replace(way, steps=_with_border(recipe, way))
        clauses = [method.words, border.words]
        if L != self.L:
            clauses.append(f"the output has {L:,} levels")
            way = replace(way, conventions=[])
        return replace(way, method=", and ".join(filter(None, clauses)) or "the textbook's way")

    def _faulty_ways(self, likenesses: Sequence[Likeness]) -> Iterator[Way]:
        L, size = self.L, self.size
        usual = list(islice(window_methods.by_rules(L, self.case.course.rule), 2))
        for grey in islice(self._worth_trying(self.greys.fair()), COMMON_GREYS):
            slips = window_methods.slips(L, size[0] * size[1])
            for recipe, way in self.ways.of(grey, slips, size, L, likenesses):
                yield Way(way.make, steps=_with_border(recipe, way), slip=recipe.method.words)
            for side in (side for side in _OTHER_SIDES if (side, side) != size):
                slip = f"a {side} × {side} window"
                for recipe, way in self.ways.of(grey, usual, (side, side), L, likenesses):
                    yield Way(way.make, steps=_with_border(recipe, way), slip=slip)
            yield from ways_of_levels(grey, self._whole_picture_slips(grey))
        for grey in self._worth_trying(self.greys.swapped):
            for _, way in self.ways.of(grey, usual, size, L, likenesses):
                yield Way(way.make, slip=SWAPPED_FOR_GREY)

    def _whole_picture_slips(self, grey: Grey) -> Iterator[Method]:
        for rule in dict.fromkeys([self.case.course.rule, "round", "floor", "cdf_min"]):
            table = solve(grey.histogram, None, rule=rule).lut
            yield Method(_GLOBAL, table.take, is_slip=True)
        yield from without_a_cdf(grey.histogram)

    def _worth_trying(self, greys: Iterable[Grey]) -> Iterator[Grey]:
        if self.case.is_typed:
            greys = (grey for grey in greys if grey is self.greys.ours)
        for grey in distinct_whole(greys, self.search.probe):
            self.search.pace.step()
            yield grey

    def _working(self, expected: Pixels) -> str:
        grey, wrong = self.greys.plane, differing(self.case.answer, expected)
        row, column = map(int, np.unravel_index(wrong.argmax(), grey.shape))
        values, centre = neighbourhood(grey, row, column, self.size)
        level = values[centre]
        rank = np.count_nonzero(values <= level)
        working = f"At the first, {rank} of the window's {values.size} pixels are ≤ {level}."
        down, across = (side // 2 for side in self.size)
        inside = wrong[down : len(grey) - down, across : grey.shape[1] - across]
        if inside.size and not inside.any():
            working += " Only pixels whose window crosses the picture's edge differ."
        return working


def _with_border(recipe: Recipe, way: Way) -> list[str]:
    return [words for words in (recipe.border.words, *way.steps) if words]
