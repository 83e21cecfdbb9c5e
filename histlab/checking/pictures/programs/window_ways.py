"""Every combination of a grey, a window's method, a border and a saving."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import product

import numpy as np

from histlab.checking.pictures.programs import parts
from histlab.checking.pictures.programs.greys import Grey
from histlab.checking.pictures.programs.parts import Part
from histlab.checking.pictures.programs.savings import AS_IT_IS, Saving, savings
from histlab.checking.pictures.programs.search import Likeness, Search, Way, is_lossless
from histlab.checking.pictures.programs.window_methods import WindowMethod
from histlab.checking.pictures.programs.windows import (
    FAIR_BORDERS,
    SHRINK,
    Border,
    Size,
    Windows,
    area_of_disk,
)
from histlab.maths.pixels import Pixels, dtype_for

_FALLING_SHORT = (
    "a pixel may be 1 lower where its value lies exactly on a step, as sums of floats can be"
)


@dataclass(frozen=True)
class Recipe:
    """All but the saving. `levels` is the output's L."""

    grey: Grey
    method: WindowMethod
    border: Border
    size: Size
    levels: int


class WindowWays:
    """No window is wider than `widest`. A typed answer was never saved."""

    def __init__(self, search: Search, widest: int, is_typed: bool) -> None:
        self._search, self._is_typed, shape = search, is_typed, search.answer.shape
        self._inner = parts.inner_tiles(shape, widest // 2)
        row, column = np.unravel_index(search.answer.argmin(), shape)
        self._darkest = Part(np.array([row]), np.array([column]), shape)
        # Many ways in turn ask for the same windows.
        self._windows = lru_cache(16)(Windows)

    def of(
        self,
        grey: Grey,
        methods: Iterable[WindowMethod],
        size: Size,
        levels: int,
        likenesses: Sequence[Likeness],
    ) -> Iterator[tuple[Recipe, Way]]:
        for method in methods:
            if method.may_fall_short and not is_lossless(likenesses):
                continue
            if not self._fits_inside(Recipe(grey, method, SHRINK, size, levels), likenesses):
                continue
            for border in self._borders(method, size):
                recipe = Recipe(grey, method, border, size, levels)
                for way in self._saved(recipe):
                    yield recipe, way

    def _fits_inside(self, recipe: Recipe, likenesses: Sequence[Likeness]) -> bool:
        """Borders agree far from the edge, so there one test rules out all of them."""
        inner = self._inner
        if inner is None:
            return True
        tests = product(self._saved(recipe), likenesses)
        return any(self._search.agrees(way.make, inner, likeness) for way, likeness in tests)

    def _borders(self, method: WindowMethod, size: Size) -> list[Border]:
        """Where no window fits, leaving the rim alone would be doing nothing."""
        if method.is_round:
            return [SHRINK]
        height, width = self._search.answer.shape
        fits = size[0] <= height and size[1] <= width
        return [border for border in FAIR_BORDERS if fits or border.rim is None]

    def _saved(self, recipe: Recipe) -> Iterator[Way]:
        method, border = recipe.method, recipe.border
        conventions = []
        if method.options is not None and border.options is not None:
            conventions = [method.options | border.options]
        tolerance = _FALLING_SHORT if method.may_fall_short else ""
        for saving in self._savings(recipe):
            steps = [words for words in (recipe.grey.words, method.detail, saving.words) if words]
            make = partial(self._make, recipe, saving)
            follows_answer = saving is not AS_IT_IS or method.may_fall_short
            key = None if follows_answer else recipe
            yield Way(make, conventions=conventions, steps=steps, tolerance=tolerance, key=key)

    def _savings(self, recipe: Recipe) -> Iterable[Saving]:
        """Matplotlib needs the lowest value: that of the answer's darkest pixel, or a usual one."""
        if self._is_typed:
            return [AS_IT_IS]
        method, (rows, columns) = recipe.method, recipe.size
        area = area_of_disk(rows // 2) if method.is_round else rows * columns
        top = method.white or recipe.levels - 1
        least = top / area
        usual = [least] if method.white else [int(least), int(least + 0.5)]
        lowest = dict.fromkeys([self._result(recipe, self._darkest).item(), *usual, 0])
        return savings(lowest, top, method.white, recipe.levels)

    def _make(self, recipe: Recipe, saving: Saving, part: Part) -> Pixels:
        result, method = self._result(recipe, part), recipe.method
        made = saving.apply(result)
        if method.may_fall_short:
            lower = saving.apply(np.maximum(result - 1, 0))
            is_lower = part.of(self._search.answer) == lower
            made = np.where(is_lower & method.may_fall_short(self._on(recipe, part)), lower, made)
        # Some slips give L itself.
        return made.astype(dtype_for(recipe.levels + method.is_slip))

    def _result(self, recipe: Recipe, part: Part) -> Pixels:
        windows, method, rim = self._on(recipe, part), recipe.method, recipe.border.rim
        result = method.apply(windows)
        if rim is None:
            return result
        kept = windows.centre / (recipe.levels - 1) if method.white else windows.centre
        return np.where(windows.is_in_rim, kept * rim, result)

    def _on(self, recipe: Recipe, part: Part) -> Windows:
        padding, is_round = recipe.border.padding, recipe.method.is_round
        return self._windows(recipe.grey, part, recipe.size, padding, is_round)
