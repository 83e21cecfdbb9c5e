"""Combine a grey, a window method, a border and a save step into pipelines."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import product

import numpy as np

from histlab.checking.pictures.programs import patches, windows
from histlab.checking.pictures.programs.greys import Grey
from histlab.checking.pictures.programs.patches import Patch
from histlab.checking.pictures.programs.save_steps import UNALTERED, SaveStep, save_steps
from histlab.checking.pictures.programs.search import Comparisons, Pipeline, Search, is_lossless
from histlab.checking.pictures.programs.window_methods import WindowMethod
from histlab.checking.pictures.programs.windows import SHRINK, Border, Size, Windows
from histlab.maths.pixels import Pixels, dtype_for

_FALLING_SHORT = (
    "a pixel may be 1 lower where its value lies exactly on a step, as sums of floats can be"
)


@dataclass(frozen=True)
class Recipe:
    """A recipe is a local pipeline without its save step. `levels` is the output's L."""

    grey: Grey
    method: WindowMethod
    border: Border
    size: Size
    levels: int


class WindowPipelines:
    """This lists the local pipelines for one answer, with windows no wider than `widest`."""

    def __init__(self, search: Search, widest: int, is_typed: bool) -> None:
        self._search, self._is_typed, shape = search, is_typed, search.answer.shape
        self._inner = patches.inner_tiles(shape, widest // 2)
        row, column = np.unravel_index(search.answer.argmin(), shape)
        self._darkest = Patch(np.array([row]), np.array([column]), shape)
        # Many pipelines in turn ask for the same windows.
        self._windows = lru_cache(16)(Windows)

    def of(
        self,
        grey: Grey,
        methods: Iterable[WindowMethod],
        size: Size,
        levels: int,
        comparisons: Comparisons,
    ) -> Iterator[tuple[Recipe, Pipeline]]:
        for method in methods:
            if method.may_fall_short and not is_lossless(comparisons):
                continue
            if not self._fits_inside(Recipe(grey, method, SHRINK, size, levels), comparisons):
                continue
            for border in self._borders(method, size):
                recipe = Recipe(grey, method, border, size, levels)
                for pipeline in self._saved(recipe):
                    yield recipe, pipeline

    def _fits_inside(self, recipe: Recipe, comparisons: Comparisons) -> bool:
        """Test the recipe far from the edge, where one failure rules out every border."""
        inner = self._inner
        if inner is None:
            return True
        tests = product(self._saved(recipe), comparisons)
        return any(self._search.agrees(it.make, inner, comparison) for it, comparison in tests)

    def _borders(self, method: WindowMethod, size: Size) -> list[Border]:
        """Return the borders to try. If no window fits, skipping the rim would skip everything."""
        if method.is_round:
            return [SHRINK]
        height, width = self._search.answer.shape
        fits = size[0] <= height and size[1] <= width
        return [border for border in windows.FAIR_BORDERS if fits or border.rim is None]

    def _saved(self, recipe: Recipe) -> Iterator[Pipeline]:
        method, border = recipe.method, recipe.border
        conventions = []
        if method.options is not None and border.options is not None:
            conventions = [method.options | border.options]
        tolerance = _FALLING_SHORT if method.may_fall_short else ""
        for save in self._save_steps(recipe):
            steps = [words for words in (recipe.grey.words, method.detail, save.words) if words]
            make = partial(self._make, recipe, save)
            follows_answer = save is not UNALTERED or method.may_fall_short
            key = None if follows_answer else recipe
            yield Pipeline(make, conventions=conventions, steps=steps, tolerance=tolerance, key=key)

    def _save_steps(self, recipe: Recipe) -> Iterable[SaveStep]:
        """Return the save steps to try. Matplotlib's needs the result's lowest value: guess it."""
        if self._is_typed:
            return [UNALTERED]
        method, (rows, columns) = recipe.method, recipe.size
        area = windows.area_of_disk(rows // 2) if method.is_round else rows * columns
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
