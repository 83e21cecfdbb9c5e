"""Every combination of a grey, a method and a saving, as a way to make a picture."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from histlab.checking.pictures.programs.greys import Grey
from histlab.checking.pictures.programs.methods import Method
from histlab.checking.pictures.programs.parts import Maker, Part
from histlab.checking.pictures.programs.savings import Saving, savings
from histlab.checking.pictures.programs.search import Way
from histlab.lesson.conventions import Options
from histlab.maths.fast.counting import look_up
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels, dtype_for
from histlab.maths.ratios import counting_numbers


def ways_of_levels(grey: Grey, methods: Iterable[Method]) -> list[Way]:
    """Each table once, named by the simplest way to it. Two slips stay two, though they agree."""
    h, L = grey.histogram, grey.levels
    tables = tabulated(h, methods)
    saved = []
    for method, table in tables:
        used = table[h.occupied]
        for saving in savings([used.min()], used.max(), method.white, L):
            saved.append((method, saving, saving.apply(table)))
    saved.sort(key=lambda each: bool(each[1].words))

    ways: dict[tuple[bytes, str], Way] = {}
    savings_named: dict[tuple[bytes, str], str] = {}
    for method, saving, table in saved:
        lut = table.astype(dtype_for(max(L, int(table.max()) + 1)))
        key = lut[h.occupied].tobytes(), method.words if method.is_slip else ""
        if key not in ways:
            ways[key] = _way(partial(_looked_up, grey, lut), grey, method, saving)
            savings_named[key] = saving.words
        elif saving.words == savings_named[key] and not method.detail:
            ways[key] = _also(ways[key], method.options)
    return list(ways.values())


def ways_of_floats(grey: Grey, methods: Iterable[Method], ends: Pixels) -> Iterator[Way]:
    """`ends` are the grey's darkest and brightest values."""
    for method in methods:
        low, high = method.apply(ends)
        result = lru_cache(1)(partial(_worked_out, grey, method))
        for saving in savings([low], high, method.white, grey.levels):
            yield _way(partial(_saved, result, saving), grey, method, saving)


def tabulated(h: Histogram, methods: Iterable[Method]) -> Iterator[tuple[Method, Pixels]]:
    """Each method's table. One that only repeats an earlier table is left out, unless exact."""
    levels, occupied, seen = counting_numbers(h.levels), h.occupied, set()
    for method in methods:
        table = method.apply(levels)
        key = table[occupied].tobytes(), method.words if method.is_slip else ""
        is_exact_rule = method.options is not None and not method.detail and not method.white
        if key not in seen or is_exact_rule:
            seen.add(key)
            yield method, table


def _way(make: Maker, grey: Grey, method: Method, saving: Saving) -> Way:
    steps = [words for words in (grey.words, method.detail, saving.words) if words]
    if method.is_slip:
        return Way(make, steps=steps, slip=method.words)
    return Way(make, method.words, [] if method.options is None else [method.options], steps)


def _also(way: Way, options: Options | None) -> Way:
    if options is None or options in way.conventions:
        return way
    return replace(way, conventions=[*way.conventions, options])


def _looked_up(grey: Grey, lut: Pixels, part: Part) -> Pixels:
    return look_up(grey.read(part), lut)


def _worked_out(grey: Grey, method: Method, part: Part) -> Pixels:
    return method.apply(grey.read(part))


def _saved(result: Maker, saving: Saving, part: Part) -> Pixels:
    return saving.apply(result(part)).astype(np.uint8)
