"""Combine a grey, a method and a save step into pipelines."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from histlab.checking.pictures.programs.greys import Grey
from histlab.checking.pictures.programs.methods import Method
from histlab.checking.pictures.programs.patches import Patch, PatchMaker
from histlab.checking.pictures.programs.save_steps import SaveStep, save_steps
from histlab.checking.pictures.programs.search import Pipeline
from histlab.maths.fast.counting import look_up
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels, dtype_for
from histlab.maths.ratios import counting_numbers


def for_levels(grey: Grey, methods: Iterable[Method]) -> list[Pipeline]:
    """Return a pipeline for each distinct look-up table, described as simply as possible.

    Two mistakes that give one table are both kept, so that the message can list both.
    """
    h, L = grey.histogram, grey.levels
    tables = distinct_tables(h, methods)
    saved = []
    for method, table in tables:
        used = table[h.occupied]
        for save_step in save_steps([used.min()], used.max(), method.float_max, L):
            saved.append((method, save_step, save_step.apply(table)))
    saved.sort(key=lambda each: bool(each[1].words))

    pipelines: dict[tuple[bytes, str], Pipeline] = {}
    save_steps_named: dict[tuple[bytes, str], str] = {}
    for method, save_step, table in saved:
        lut = table.astype(dtype_for(max(L, int(table.max()) + 1)))
        key = lut[h.occupied].tobytes(), method.words if method.is_mistake else ""
        if key not in pipelines:
            make = partial(_looked_up, grey, lut)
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
        result = lru_cache(1)(partial(_applied, grey, method))
        for save in save_steps([low], high, method.float_max, grey.levels):
            yield Pipeline.of(partial(_saved, result, save), method, grey.words, save.words)


def distinct_tables(h: Histogram, methods: Iterable[Method]) -> Iterator[tuple[Method, Pixels]]:
    """Yield each method with its table. Repeats are left out, except those of exact rules."""
    levels, occupied, seen = counting_numbers(h.levels), h.occupied, set()
    for method in methods:
        table = method.apply(levels)
        key = table[occupied].tobytes(), method.words if method.is_mistake else ""
        is_exact_rule = method.options is not None and not method.detail and not method.float_max
        if key not in seen or is_exact_rule:
            seen.add(key)
            yield method, table


def _looked_up(grey: Grey, lut: Pixels, patch: Patch) -> Pixels:
    return look_up(grey.read(patch), lut)


def _applied(grey: Grey, method: Method, patch: Patch) -> Pixels:
    return method.apply(grey.read(patch))


def _saved(result: PatchMaker, save_step: SaveStep, patch: Patch) -> Pixels:
    return save_step.apply(result(patch)).astype(np.uint8)
