"""Check a matrix or picture that should be its input equalized window by window."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import islice, product

import numpy as np

from histlab.maths.local import local_equalize
from histlab.maths.pixels import Pixels, dtype_for
from histlab.maths.windows import Window, as_window, neighbourhood
from histlab.teaching.conventions import TEXTBOOK_WAY, solve, without_defaults
from histlab.teaching.practice.answers import findings
from histlab.teaching.practice.answers.findings import Case, Finding
from histlab.teaching.practice.answers.programs import methods, parts, window_methods
from histlab.teaching.practice.answers.programs.grey_ways import ways_of_levels
from histlab.teaching.practice.answers.programs.greys import Grey, Greys, distinct_whole
from histlab.teaching.practice.answers.programs.parts import Maker, Part
from histlab.teaching.practice.answers.programs.savings import AS_IT_IS, Saving, savings
from histlab.teaching.practice.answers.programs.search import Fit, Likeness, Way, differing
from histlab.teaching.practice.answers.programs.weights import SWAPPED
from histlab.teaching.practice.answers.programs.window_methods import WindowMethod
from histlab.teaching.practice.answers.programs.windows import (
    FAIR_BORDERS,
    SHRINK,
    Border,
    Windows,
    half_widths_of_disk,
)

Size = tuple[int, int]

_OTHER_WINDOWS = ((3, 3), (5, 5), (7, 7))
_GLOBAL = "using the whole picture's histogram, not each window's"
_FALLING_SHORT = (
    "a pixel may be 1 lower where its value lies exactly on a step, as sums of floats can be"
)
# Ours, and those of the decoder, OpenCV and Pillow.
_COMMON_GREYS = 4


def check_local(case: Case, window: Window = 3) -> Finding:
    return _LocalCheck(case, as_window(window)).finding()


class _LocalCheck:
    def __init__(self, case: Case, size: Size) -> None:
        self.case, self.search, self.size = case, case.search, size
        self.greys, self.L = Greys(case.opened), case.opened.levels
        self.search.least_rows = 4 * max(size)
        self.inner = parts.inner_tiles(case.answer.shape, max(*size, 7) // 2)
        row, column = np.unravel_index(case.answer.argmin(), case.answer.shape)
        self.darkest = Part(np.array([row]), np.array([column]), case.answer.shape)
        # Many ways in turn ask for the same windows.
        self.windows = lru_cache(16)(Windows)

    def finding(self) -> Finding:
        case, grey = self.case, self.greys.plane
        expected = local_equalize(grey, self.size, self.L, rule=case.course.rule)
        if np.array_equal(case.answer, expected):
            own = without_defaults(rule=case.course.rule)
            way = Way(partial(Part.of, pixels=expected), conventions=[own])
            return findings.accepted(case, Fit(way, Likeness(differing)), expected, True)
        for likenesses in self.search.rounds():
            for is_right, way in self._fair_ways(likenesses):
                for fit in self.search.fits([way], likenesses):
                    return findings.accepted(case, fit, expected, is_right)
        slips = self.search.slips(self._faulty_ways)
        return findings.rejected(case, slips, expected, self._count_there(expected))

    def _fair_ways(self, likenesses: Sequence[Likeness]) -> Iterator[tuple[bool, Way]]:
        """Each with whether it is right under the course. Any border is, once a course is set."""
        course = self.case.course
        for L, grey in product(self._output_levels(), self._whole_greys(self.greys.fair())):
            self.search.pace.step()
            for method, border, way in self._ways(grey, self._methods(L), L, likenesses):
                follows_rule = method.options == without_defaults(rule=course.rule) and L == self.L
                clauses = [method.words, f"the output has {L:,} levels" * (L != self.L)]
                if follows_rule and course != TEXTBOOK_WAY:
                    way = replace(way, steps=[*filter(None, [border.words]), *way.steps])
                    yield True, way
                    continue
                words = ", and ".join(filter(None, [*clauses, border.words]))
                conventions = way.conventions if L == self.L else []
                yield (
                    not words and follows_rule,
                    replace(way, method=words or "the textbook's way", conventions=conventions),
                )

    def _faulty_ways(self, is_lossless: bool) -> Iterator[Way]:
        likenesses = next(
            each for each in self.search.rounds() if (each[0].jpeg is None) == is_lossless
        )
        rules = list(islice(window_methods.by_rules(self.L, self.case.course.rule), 2))
        for grey in islice(self._whole_greys(self.greys.fair()), _COMMON_GREYS):
            self.search.pace.step()
            slips = window_methods.slips(self.L, self.size[0] * self.size[1])
            for method, border, way in self._ways(grey, slips, self.L, likenesses):
                steps = [*filter(None, [border.words]), *way.steps]
                yield Way(way.make, steps=steps, slip=method.words)
            for size in (size for size in _OTHER_WINDOWS if size != self.size):
                for _, border, way in self._ways(grey, rules, self.L, likenesses, size):
                    steps = [*filter(None, [border.words]), *way.steps]
                    yield Way(way.make, steps=steps, slip="a {} × {} window".format(*size))
            yield from ways_of_levels(grey, self._whole_picture_slips(grey))
        for grey in self._whole_greys(self.greys.swapped):
            for _, _, way in self._ways(grey, rules, self.L, likenesses):
                yield Way(way.make, slip=SWAPPED)

    def _whole_picture_slips(self, grey: Grey) -> Iterator[methods.Method]:
        for rule in dict.fromkeys([self.case.course.rule, "round", "floor", "cdf_min"]):
            table = solve(grey.histogram, None, rule=rule).lut
            yield methods.Method(_GLOBAL, table.take, is_slip=True)
        yield methods.Method(methods.UNCHANGED, np.asarray, is_slip=True)

    def _methods(self, L: int) -> Iterator[WindowMethod]:
        yield from window_methods.by_rules(L, self.case.course.rule)
        if not self.case.is_typed:
            yield from window_methods.in_floats(L, self.size)

    def _output_levels(self) -> list[int]:
        """The brightest pixel of all is the brightest of its window, so it goes to the top."""
        other = int(self.case.answer.max()) + 1
        has_room = other == 256 or other > int(self.greys.plane.max())
        is_another = other.bit_count() == 1 and other > 2 and other != self.L
        return [self.L, other] if is_another and has_room else [self.L]

    def _whole_greys(self, greys: Iterable[Grey]) -> Iterator[Grey]:
        if self.case.is_typed:
            greys = (grey for grey in greys if grey is self.greys.ours)
        return distinct_whole(greys, self.search.probe)

    def _ways(
        self,
        grey: Grey,
        tried: Iterable[WindowMethod],
        L: int,
        likenesses: Sequence[Likeness],
        size: Size | None = None,
    ) -> Iterator[tuple[WindowMethod, Border, Way]]:
        """Borders agree far from the edge, so there one test rules out all of them."""
        size, inner = size or self.size, self.inner
        for method in tried:
            if method.may_fall_short and likenesses[0].jpeg:
                continue
            if inner is not None:
                made = (way.make(inner) for way in self._saved(grey, method, SHRINK, size, L))
                tests = product(made, likenesses)
                if not any(self.search.agrees(each, inner, alike) for each, alike in tests):
                    continue
            for border in [SHRINK] if method.is_round else FAIR_BORDERS:
                for way in self._saved(grey, method, border, size, L):
                    yield method, border, way

    def _saved(
        self, grey: Grey, method: WindowMethod, border: Border, size: Size, L: int
    ) -> Iterator[Way]:
        def result(part: Part) -> Pixels:
            windows = self.windows(grey, part, size, border.padding, method.is_round)
            levels = method.apply(windows)
            if border.rim is None:
                return levels
            kept = windows.centre / (L - 1) if method.white else windows.centre
            return np.where(windows.is_in_rim, kept * border.rim, levels)

        def make(saving: Saving, part: Part) -> Pixels:
            made = saving.apply(result(part))
            if method.may_fall_short:
                windows = self.windows(grey, part, size, border.padding, False)
                lower = saving.apply(np.maximum(result(part) - 1, 0))
                took_lower = method.may_fall_short(windows) & (part.of(self.case.answer) == lower)
                made = np.where(took_lower, lower, made)
            return made.astype(dtype_for(L + 1) if method.is_slip else dtype_for(L))

        conventions = []
        if method.options is not None and border.options is not None:
            conventions = [method.options | border.options]
        tolerance = _FALLING_SHORT if method.may_fall_short else ""
        for saving in self._savings(method, result, size, L):
            steps = [words for words in (grey.words, method.detail, saving.words) if words]
            yield Way(partial(make, saving), "", conventions, steps, tolerance=tolerance)

    def _savings(self, method: WindowMethod, result: Maker, size: Size, L: int) -> Iterable[Saving]:
        """Matplotlib needs the lowest value: that of the answer's darkest pixel, or a usual one."""
        if self.case.is_typed:
            return [AS_IT_IS]
        top = method.white or L - 1
        area = size[0] * size[1]
        if method.is_round:
            area = sum(2 * half + 1 for half in half_widths_of_disk(size[0] // 2))
        least = top / area
        usual = [least] if method.white else [int(least), int(least + 0.5)]
        lowest = dict.fromkeys([result(self.darkest).item(), *usual, 0])
        return savings(lowest, top, method.white, L)

    def _count_there(self, expected: Pixels) -> str:
        grey = self.greys.plane
        wrong = differing(self.case.answer, expected)
        row, column = map(int, np.unravel_index(wrong.argmax(), grey.shape))
        values, centre = neighbourhood(grey, row, column, self.size)
        rank = np.count_nonzero(values <= values[centre])
        working = (
            f"At the first, {rank} of the window's {values.size} pixels are ≤ {values[centre]}."
        )
        down, across = (side // 2 for side in self.size)
        inside = wrong[down : len(grey) - down, across : grey.shape[1] - across]
        if inside.size and not inside.any():
            working += " Only pixels whose window passes the picture's edge differ."
        return working
