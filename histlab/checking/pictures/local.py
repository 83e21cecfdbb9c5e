"""Check a matrix or picture that should be its input equalized window by window."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from histlab.checking.pictures import findings
from histlab.checking.pictures.findings import Case, Finding
from histlab.checking.pictures.programs import grey_pipelines, window_methods
from histlab.checking.pictures.programs.greys import COMMON_GREYS, Grey, distinct_whole
from histlab.checking.pictures.programs.methods import Method, without_a_cdf
from histlab.checking.pictures.programs.patches import Patch
from histlab.checking.pictures.programs.search import EXACT, Comparisons, Fit, Pipeline, differing
from histlab.checking.pictures.programs.weights import SWAPPED_FOR_GREY
from histlab.checking.pictures.programs.window_pipelines import Recipe, WindowPipelines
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
        self.greys, self.L = case.cache.greys, case.decoded.levels
        self.own = without_defaults(rule=case.course.rule)
        self.pipelines = WindowPipelines(case.search, max(*size, *_OTHER_SIDES), case.is_typed)
        # Neighbouring strips overlap by a window's height, so make strips much taller than that.
        self.search.least_rows = 4 * max(size)

    def finding(self) -> Finding:
        """Accept our own result, or that of a fair pipeline; else name the mistakes that fit."""
        case = self.case
        expected = case.cache.get("expected", self._expected)
        if np.array_equal(case.answer, expected):
            pipeline = Pipeline(partial(Patch.of, pixels=expected), conventions=[self.own])
            return findings.accepted(case, Fit(pipeline, EXACT), expected, is_right=True)
        if fit := self.search.first(self._fair_pipelines):
            return findings.accepted(case, fit, expected, is_right=not fit.pipeline.method)
        mistakes = self.search.mistakes(self._mistaken_pipelines)
        return findings.rejected(case, mistakes, expected, self._working(expected))

    def _expected(self) -> Pixels:
        rule, progress = self.case.course.rule, self.search.meter.for_one_pass()
        return local_equalize(self.greys.plane, self.size, self.L, rule=rule, progress=progress)

    def _fair_pipelines(self, comparisons: Comparisons) -> Iterator[Pipeline]:
        for L in filter(None, [self.L, self.case.other_levels]):
            name = "methods", L, self.case.is_typed
            methods = self.case.cache.get(name, partial(self._fair_methods, L))
            for grey in self._worth_trying(self.greys.fair()):
                for recipe, pipeline in self.pipelines.of(grey, methods, self.size, L, comparisons):
                    yield self._named(recipe, pipeline)

    def _fair_methods(self, L: int) -> list[window_methods.WindowMethod]:
        methods = list(window_methods.by_rules(L, self.case.course.rule))
        if not self.case.is_typed:
            methods += window_methods.in_floats(L, self.size)
        return methods

    def _named(self, recipe: Recipe, pipeline: Pipeline) -> Pipeline:
        """Describe the pipeline's convention in its `method`, which stays "" for the course's.

        Once a course's convention is set, every border counts as the course's.
        """
        method, border, L = recipe.method, recipe.border, recipe.levels
        follows_rule = method.options == self.own and L == self.L
        if follows_rule and (self.case.course != TEXTBOOK_WAY or not border.words):
            return replace(pipeline, steps=_with_border(recipe, pipeline))
        clauses = [method.words, border.words]
        if L != self.L:
            clauses.append(f"the output has {L:,} levels")
            pipeline = replace(pipeline, conventions=[])
        words = ", and ".join(filter(None, clauses))
        return replace(pipeline, method=words or "the textbook's way")

    def _mistaken_pipelines(self, comparisons: Comparisons) -> Iterator[Pipeline]:
        L, size = self.L, self.size
        usual = list(islice(window_methods.by_rules(L, self.case.course.rule), 2))
        for grey in islice(self._worth_trying(self.greys.fair()), COMMON_GREYS):
            mistakes = window_methods.mistakes(L, size[0] * size[1])
            for recipe, it in self.pipelines.of(grey, mistakes, size, L, comparisons):
                yield Pipeline(it.make, steps=_with_border(recipe, it), mistake=recipe.method.words)
            for side in (side for side in _OTHER_SIDES if (side, side) != size):
                mistake = f"a {side} × {side} window"
                for recipe, it in self.pipelines.of(grey, usual, (side, side), L, comparisons):
                    yield Pipeline(it.make, steps=_with_border(recipe, it), mistake=mistake)
            yield from grey_pipelines.for_levels(grey, self._whole_picture_mistakes(grey))
        for grey in self._worth_trying(self.greys.swapped):
            for _, pipeline in self.pipelines.of(grey, usual, size, L, comparisons):
                yield Pipeline(pipeline.make, mistake=SWAPPED_FOR_GREY)

    def _whole_picture_mistakes(self, grey: Grey) -> Iterator[Method]:
        for rule in dict.fromkeys([self.case.course.rule, "round", "floor", "cdf_min"]):
            table = solve(grey.histogram, None, rule=rule).lut
            yield Method(_GLOBAL, table.take, is_mistake=True)
        yield from without_a_cdf(grey.histogram)

    def _worth_trying(self, greys: Iterable[Grey]) -> Iterator[Grey]:
        if self.case.is_typed:
            greys = (grey for grey in greys if grey is self.greys.ours)
        for grey in distinct_whole(greys, self.search.probe):
            self.search.meter.step()
            yield grey

    def _working(self, expected: Pixels) -> str:
        """Describe the window of the first wrong pixel."""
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


def _with_border(recipe: Recipe, pipeline: Pipeline) -> list[str]:
    return [words for words in (recipe.border.words, *pipeline.steps) if words]
