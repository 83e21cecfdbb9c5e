"""Combine a grey, a method and a save step into pipelines."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from histlab.checking.pictures.case import Case
from histlab.checking.pictures.programs import methods
from histlab.checking.pictures.programs import point_methods as point
from histlab.checking.pictures.programs.chain import chained
from histlab.checking.pictures.programs.greys import (
    COMMON_GREYS,
    Grey,
    ValueCounts,
    distinct_whole,
)
from histlab.checking.pictures.programs.methods import Method
from histlab.checking.pictures.programs.patches import probe_cached
from histlab.checking.pictures.programs.save_steps import save_steps
from histlab.checking.pictures.programs.search import Comparisons, Pipeline, Pipelines, is_lossless
from histlab.checking.pictures.programs.weights import SWAPPED_FOR_GREY
from histlab.lesson.cache import fingerprint
from histlab.lesson.conventions import Options
from histlab.maths.fast.counting import look_up
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels, dtype_for
from histlab.maths.ratios import counting_numbers


class MethodLists(NamedTuple):
    """These list a task's methods: fair ones for whole levels and for floats, and mistakes."""

    for_levels: Callable[[Histogram, Any, Options], Iterator[Method]]
    for_floats: Callable[[ValueCounts, int], Iterator[Method]]
    mistakes: Callable[[Histogram, Any], Iterator[Method]]


_BY_CDF = MethodLists(methods.for_levels, methods.for_floats, methods.mistakes)
METHODS = dict.fromkeys(["equalize", "match", "hsv", "rgb", "luminance"], _BY_CDF) | {
    "stretch": MethodLists(point.stretching, point.stretching_floats, point.stretching_mistakes),
    "otsu": MethodLists(point.thresholding, point.thresholding_floats, point.thresholding_mistakes),
}


class GreyPipelines:
    """This lists the pipelines of a task that maps the whole picture by one T."""

    def __init__(self, case: Case) -> None:
        self.case, self.search, self._methods = case, case.search, METHODS[case.task]
        self.cache, self.greys = case.cache, case.greys

    def fair(self, comparisons: Comparisons) -> Iterator[Pipeline]:
        greys: Iterable[Grey] = self.greys.fair()
        if is_lossless(comparisons):
            greys = chain(greys, self.greys.inferred_from(self.case.answer, self.search.probe))
        return self._pipelines(greys, comparisons)

    def mistakes(self, comparisons: Comparisons) -> Iterator[Pipeline]:
        greys = self.case.worth_trying(self.greys.fair(), comparisons)
        for grey in distinct_whole(greys, self.search.probe):
            _, target = next(self.cache.target_histograms(grey))
            mistakes = self._methods.mistakes(grey.histogram, target)
            make = partial(for_levels, grey, mistakes)
            yield from self._cached(grey, "mistakes", make)
        for pipeline in self._pipelines(self.greys.swapped, comparisons):
            yield Pipeline(pipeline.make, mistake=SWAPPED_FOR_GREY)

    def _pipelines(self, greys: Iterable[Grey], comparisons: Comparisons) -> Iterator[Pipeline]:
        """Yield the fair pipelines of each grey, skipping greys that repeat an earlier one."""
        seen = set()
        for grey in self.case.worth_trying(greys, comparisons):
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
        fair = self._methods.for_levels(h, target, self.case.course.options(h, target))
        for pipeline in for_levels(grey, fair):
            yield replace(pipeline, steps=[*steps, *pipeline.steps])

    def _pipelines_of_floats(self, grey: Grey, float_max: int) -> Iterator[Pipeline]:
        value_counts = grey.value_counts()
        ends = np.array([value_counts[0].min(), value_counts[0].max()])
        if self.case.target is None:
            fair = self._methods.for_floats(value_counts, float_max)
            yield from for_floats(grey, fair, ends)
        for target, target_max in self.cache.target_floats(grey):
            fair = methods.for_matching_floats(value_counts, target, target_max)
            yield from for_floats(grey, fair, ends)


def with_one_table(case: Case, words: str) -> Iterator[Pipeline]:
    """Yield the mistakes of using one T, where the task asks for more. `words` name equalizing."""
    for grey in islice(case.whole_greys(), COMMON_GREYS):
        h = grey.histogram
        ordinary = methods.equalizing_as_mistake(h, words, case.target)
        others = (
            methods.mistakes(h, case.target) if case.task == "exact" else methods.without_a_cdf(h)
        )
        yield from for_levels(grey, [*ordinary, *others])


def for_levels(grey: Grey, methods: Iterable[Method]) -> list[Pipeline]:
    """Return a pipeline for each distinct look-up table, described as simply as possible.

    Two mistakes that give one table are both kept, so that the message can list both.
    """
    h, L = grey.histogram, grey.levels
    levels, occupied, seen, saved = counting_numbers(L), h.occupied, set(), []
    for method in methods:
        table = method.apply(levels)
        used = table[occupied]
        key = used.tobytes(), method.words if method.is_mistake else ""
        is_exact_rule = method.options is not None and not method.detail and not method.float_max
        if key in seen and not is_exact_rule:
            continue
        seen.add(key)
        for save_step in save_steps([used.min()], used.max(), method.float_max, L):
            saved.append((method, save_step, save_step.apply(table)))
    saved.sort(key=lambda each: bool(each[1].words))

    pipelines: dict[tuple[bytes, str], Pipeline] = {}
    save_steps_named: dict[tuple[bytes, str], str] = {}
    for method, save_step, table in saved:
        lut = table.astype(dtype_for(max(L, int(table.max()) + 1)))
        key = lut[occupied].tobytes(), method.words if method.is_mistake else ""
        if key not in pipelines:
            make = chained(grey.read, partial(look_up, lut=lut))
            pipelines[key] = Pipeline.of(make, method, grey.words, save_step.words)
            save_steps_named[key] = save_step.words
        elif save_step.words == save_steps_named[key] and not method.detail:
            known = pipelines[key].conventions
            if method.options is not None and method.options not in known:
                pipelines[key] = replace(pipelines[key], conventions=[*known, method.options])
    return list(pipelines.values())


def for_floats(grey: Grey, methods: Iterable[Method], ends: Pixels) -> Iterator[Pipeline]:
    """Yield the pipelines for a grey of floats, whose lowest and highest values are `ends`."""
    for method in methods:
        low, high = method.apply(ends)
        result = lru_cache(1)(chained(grey.read, method.apply))
        for save in save_steps([low], high, method.float_max, grey.levels):
            yield Pipeline.of(chained(result, save.apply, np.uint8), method, grey.words, save.words)
