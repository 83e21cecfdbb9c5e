"""Combine a grey, a window method, a border and a save step into pipelines."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import islice, product

import numpy as np

from histlab.checking.pictures.case import Case
from histlab.checking.pictures.programs import patches, window_methods, windows
from histlab.checking.pictures.programs.grey_pipelines import with_one_table
from histlab.checking.pictures.programs.greys import COMMON_GREYS, Grey, distinct_whole
from histlab.checking.pictures.programs.patches import Patch
from histlab.checking.pictures.programs.save_steps import UNALTERED, SaveStep, save_steps
from histlab.checking.pictures.programs.search import Comparisons, Pipeline, is_lossless
from histlab.checking.pictures.programs.weights import SWAPPED_FOR_GREY
from histlab.checking.pictures.programs.window_methods import WindowMethod
from histlab.checking.pictures.programs.windows import SHRINK, Border, Size, Windows
from histlab.lesson.conventions import TEXTBOOK_CONVENTION, without_defaults
from histlab.maths.pixels import Pixels, dtype_for
from histlab.maths.windows import as_window

_OTHER_SIDES = (3, 5, 7)
_FALLING_SHORT = (
    "a pixel may be 1 lower where its value lies exactly on a step, as sums of floats can be"
)


@dataclass(frozen=True)
class Recipe:
    """A recipe is a local pipeline without its save step. `levels` is the output's L."""

    grey: Grey
    method: WindowMethod
    size: Size
    levels: int
    border: Border = SHRINK


class WindowPipelines:
    """This lists the pipelines that equalize window by window."""

    def __init__(self, case: Case) -> None:
        self._case, self._search, self._size = case, case.search, as_window(case.window)
        self._own, shape = without_defaults(rule=case.course.rule), case.answer.shape
        self._inner = patches.inner_tiles(shape, max(*self._size, *_OTHER_SIDES) // 2)
        row, column = np.unravel_index(case.answer.argmin(), shape)
        self._darkest = Patch(np.array([row]), np.array([column]), shape)
        # Many pipelines in turn ask for the same windows.
        self._windows = lru_cache(16)(Windows)
        # Neighbouring strips overlap by a window's height, so make strips much taller than that.
        self._search.least_rows = 4 * max(self._size)

    def fair(self, comparisons: Comparisons) -> Iterator[Pipeline]:
        case = self._case
        yield Pipeline.giving(case.expected, conventions=[self._own])
        for L in filter(None, [case.decoded.levels, case.other_levels]):
            listed = partial(window_methods.fair, L, case.course.rule, self._size, case.is_typed)
            methods = case.cache.get(("methods", L, case.is_typed), listed)
            for grey in case.whole_greys():
                for method in methods:
                    yield from self._with_borders(Recipe(grey, method, self._size, L), comparisons)

    def mistakes(self, comparisons: Comparisons) -> Iterator[Pipeline]:
        case, size, L = self._case, self._size, self._case.decoded.levels
        usual = list(islice(window_methods.by_rules(L, case.course.rule), 2))
        by_rule = partial(window_methods.mistakes, L, size[0] * size[1])
        wrong = [(method, size) for method in by_rule("round") + by_rule("floor")]
        for n, method in product(_OTHER_SIDES, usual):
            if (n, n) != size:
                wrong += [(replace(method, words=f"a {n} × {n} window", is_mistake=True), (n, n))]
        for grey in islice(case.whole_greys(), COMMON_GREYS):
            for method, window in wrong:
                yield from self._with_borders(Recipe(grey, method, window, L), comparisons)
        yield from with_one_table(case, "using the whole picture's histogram, not each window's")
        swapped = [] if case.is_typed else distinct_whole(case.greys.swapped, self._search.probe)
        for grey, method in product(swapped, usual):
            for it in self._with_borders(Recipe(grey, method, size, L), comparisons):
                yield Pipeline(it.make, mistake=SWAPPED_FOR_GREY)

    def _with_borders(self, recipe: Recipe, comparisons: Comparisons) -> Iterator[Pipeline]:
        """Yield the recipe's pipelines with each border, unless it fails far from the edge."""
        if recipe.method.may_fall_short and not is_lossless(comparisons):
            return
        if inner := self._inner:
            tests = product(self._saved(recipe), comparisons)
            if not any(self._search.agrees(it.make, inner, comparison) for it, comparison in tests):
                return
        # If no window fits, skipping the rim would skip everything.
        fits = np.less_equal(recipe.size, self._case.answer.shape).all()
        for border in [SHRINK] if recipe.method.is_round else windows.FAIR_BORDERS:
            if fits or border.rim is None:
                yield from self._saved(replace(recipe, border=border))

    def _saved(self, recipe: Recipe) -> Iterator[Pipeline]:
        """Yield the recipe with each save step. If a course is set, any border counts as its."""
        method, border, L = recipe.method, recipe.border, recipe.levels
        is_same_L, conventions = self._case.decoded.levels == L, []
        if method.options is not None and border.options is not None and is_same_L:
            conventions = [method.options | border.options]
        is_own = method.options == self._own and is_same_L
        is_own = is_own and (self._case.course != TEXTBOOK_CONVENTION or border is SHRINK)
        if is_own or method.is_mistake:
            words, first_step = "", border.words
        else:
            clauses = (
                method.words,
                border.words,
                "" if is_same_L else f"the output has {L:,} levels",
            )
            words, first_step = ", and ".join(filter(None, clauses)) or "the textbook's way", ""
        is_cached = not (method.may_fall_short or method.is_mistake)
        for save in self._save_steps(recipe):
            yield Pipeline(
                partial(self._make, recipe, save),
                words,
                conventions,
                list(filter(None, [first_step, recipe.grey.words, method.detail, save.words])),
                mistake=method.words if method.is_mistake else "",
                tolerance=_FALLING_SHORT if method.may_fall_short else "",
                key=recipe if save is UNALTERED and is_cached else None,
            )

    def _save_steps(self, recipe: Recipe) -> Iterable[SaveStep]:
        """Return the save steps to try. Matplotlib's needs the result's lowest value: guess it."""
        if self._case.is_typed:
            return [UNALTERED]
        method, (rows, columns) = recipe.method, recipe.size
        area = windows.disk(rows // 2).sum() if method.is_round else rows * columns
        top = method.float_max or recipe.levels - 1
        least = top / area
        usual = [least] if method.float_max else [int(least), int(least + 0.5)]
        lowest = dict.fromkeys([self._result(recipe, self._darkest).item(), *usual, 0])
        return save_steps(lowest, top, method.float_max, recipe.levels)

    def _make(self, recipe: Recipe, save: SaveStep, patch: Patch) -> Pixels:
        result, method = self._result(recipe, patch), recipe.method
        made = save.apply(result)
        if method.may_fall_short:
            lower = save.apply(np.maximum(result - 1, 0))
            may_fall_short = method.may_fall_short(self._windows_on(recipe, patch))
            made = np.where(may_fall_short & (patch.of(self._search.answer) == lower), lower, made)
        # Some mistakes give L itself.
        return made.astype(dtype_for(recipe.levels + method.is_mistake))

    def _result(self, recipe: Recipe, patch: Patch) -> Pixels:
        w, method, rim = self._windows_on(recipe, patch), recipe.method, recipe.border.rim
        result = method.apply(w)
        if rim is None:
            return result
        kept = w.centre / (recipe.levels - 1) if method.float_max else w.centre
        return np.where(w.is_in_rim, kept * rim, result)

    def _windows_on(self, recipe: Recipe, patch: Patch) -> Windows:
        padding, is_round = recipe.border.padding, recipe.method.is_round
        return self._windows(recipe.grey, patch, recipe.size, padding, is_round)
