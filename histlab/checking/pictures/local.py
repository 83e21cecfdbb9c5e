"""Check a matrix or picture that should be its input equalized window by window."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from histlab.checking.pictures import findings
from histlab.checking.pictures.case import Case
from histlab.checking.pictures.findings import WRONG, Finding
from histlab.checking.pictures.judging import judged
from histlab.checking.pictures.programs import grey_pipelines, window_methods
from histlab.checking.pictures.programs.greys import COMMON_GREYS, Grey, distinct_whole
from histlab.checking.pictures.programs.patches import Patch
from histlab.checking.pictures.programs.search import EXACT, Comparisons, Fit, Pipeline, differing
from histlab.checking.pictures.programs.weights import SWAPPED_FOR_GREY
from histlab.checking.pictures.programs.window_pipelines import Recipe, WindowPipelines
from histlab.checking.pictures.programs.windows import Size
from histlab.lesson.conventions import TEXTBOOK_CONVENTION, without_defaults
from histlab.maths.windows import as_window, neighbourhood

_OTHER_SIDES = (3, 5, 7)
_GLOBAL = "using the whole picture's histogram, not each window's"


def check_local(case: Case) -> Finding:
    return _LocalCheck(case, as_window(case.window)).finding()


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
        if np.array_equal(case.answer, case.expected):
            ours = Pipeline(partial(Patch.of, pixels=case.expected), conventions=[self.own])
            return findings.accepted(case, Fit(ours, EXACT))
        finding = judged(case, self._fair_pipelines, self._mistaken_pipelines)
        if finding.standing != WRONG or finding.mistakes or self.search.loss:
            return finding
        return findings.rejected(case, [], self._working())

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
        if follows_rule and (self.case.course != TEXTBOOK_CONVENTION or not border.words):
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
        yield from grey_pipelines.with_one_table(self.case, _GLOBAL)
        for grey in self._worth_trying(self.greys.swapped):
            for _, pipeline in self.pipelines.of(grey, usual, size, L, comparisons):
                yield Pipeline(pipeline.make, mistake=SWAPPED_FOR_GREY)

    def _worth_trying(self, greys: Iterable[Grey]) -> Iterator[Grey]:
        if self.case.is_typed:
            greys = (grey for grey in greys if grey is self.greys.ours)
        for grey in distinct_whole(greys, self.search.probe):
            self.search.meter.step()
            yield grey

    def _working(self) -> str:
        """Describe the window of the first wrong pixel."""
        grey, wrong = self.greys.plane, differing(self.case.answer, self.case.expected)
        row, column = map(int, np.unravel_index(wrong.argmax(), grey.shape))
        values, centre = neighbourhood(grey, row, column, self.size)
        level = values[centre]
        rank = np.count_nonzero(values <= level)
        return f"At the first, {rank} of the window's {values.size} pixels are ≤ {level}."


def _with_border(recipe: Recipe, pipeline: Pipeline) -> list[str]:
    return [words for words in (recipe.border.words, *pipeline.steps) if words]
