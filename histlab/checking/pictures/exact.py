"""Check exact equalization or specification, which has many right answers."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import islice

import numpy as np

from histlab.checking.pictures import findings
from histlab.checking.pictures.findings import RIGHT, WRONG, Case, Finding, joined, place
from histlab.checking.pictures.jpeg import Jpeg
from histlab.checking.pictures.programs import grey_pipelines, methods, patches
from histlab.checking.pictures.programs.greys import COMMON_GREYS, Grey, Greys, distinct_whole
from histlab.checking.pictures.programs.patches import Patch
from histlab.checking.pictures.programs.save_steps import SaveStep, save_steps
from histlab.checking.pictures.programs.search import Pipeline, is_lossless, is_within_noise
from histlab.lesson.conventions import solve
from histlab.maths.exact import match_exact, target_counts
from histlab.maths.fast.counting import count_levels, look_up
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels, dtype_for
from histlab.maths.ratios import Integers, counting_numbers
from histlab.maths.shapes import uniform

_VALID = (
    "every level has the right count, and no darker pixel becomes brighter than a lighter "
    "one. Other answers may be right too."
)
_ORDINARY = "using the ordinary method, which never splits a level"


def check_exact(case: Case) -> Finding:
    """Accept any answer that has the target's counts and keeps the order of brightness.

    1. Test those two conditions under each fair grey and save step, then under another L.
    2. A JPEG has lost its counts, so compare it with results whose order of ties is known.
    3. Otherwise report the first fault, and the mistakes that give the answer.
    """
    greys, answer, search = case.cache.greys, case.answer, case.search
    target = case.target or uniform(case.decoded.levels)
    if (steps := _steps_if_valid(case, greys, target)) is not None:
        return _valid(case, f"{case.course.said_if_right}: {_VALID}", steps)
    if (L := case.other_levels) and (steps := _steps_if_valid(case, greys, uniform(L))) is not None:
        start = f"Right under another convention: the output has {L:,} levels. In those, {_VALID}"
        start = case.course.said_if_wrong + start
        return replace(_valid(case, start, steps), standing=findings.CONVENTION, conventions=[])

    for comparisons in search.rounds():
        if not is_lossless(comparisons):
            pipelines = _row_order_pipelines(case, greys, target)
            for fit in search.fits(pipelines, comparisons, patches.top_tiles(answer.shape)):
                steps = findings.steps_of(case, fit)
                return _valid(case, f"{case.course.said_if_right}: {_VALID}", steps)

    expected = case.cache.get("expected", lambda: match_exact(greys.plane, target))
    ours = Pipeline(partial(Patch.of, pixels=expected), conventions=[{}])
    if search.may_have_noise and (as_ours := search.first(lambda _: [ours])):
        return findings.accepted(case, as_ours, expected, is_right=True)
    if blank := findings.if_blank(case, expected):
        return blank
    mistakes = search.mistakes(lambda _: _mistakes(case, greys))
    if search.jpeg:
        if not mistakes and _could_be_valid(case, search.jpeg, greys, expected):
            return findings.unsure(case, expected)
        return findings.rejected(case, mistakes, expected)
    cause = findings.describe_causes(case, mistakes, expected)
    message = joined(case.course.said_if_wrong + fault_in(greys.plane, answer, target), cause)
    return Finding(WRONG, message, answer, expected, mistakes=findings.mistake_names(mistakes))


def as_exact(case: Case, greys: Greys, expected: Pixels) -> Finding | None:
    """Accept a valid exact result where the ordinary method was asked for, or return None."""
    steps = _steps_if_valid(case, greys, case.target or uniform(case.decoded.levels))
    if steps is None:
        return None
    start = "Right under another convention: the exact method, which splits levels."
    message = _valid(case, case.course.said_if_wrong + start, steps).message
    return Finding(findings.CONVENTION, message, case.answer, expected)


def fault_in(grey: Pixels, answer: Pixels, target: Histogram) -> str:
    """Return a sentence on why the answer is not valid, or "" if it is valid."""
    if answer.max() >= target.levels:
        at = np.unravel_index((answer >= target.levels).argmax(), answer.shape)
        return (
            f"First wrong at {place(at)}: {answer[at]} is past the top level, {target.levels - 1}."
        )
    counts = count_levels(answer, target.levels)
    fewest, most = _count_limits(target, grey.size)
    if (off := np.flatnonzero((counts < fewest) | (counts > most))).size:
        level = off[0]
        due = " or ".join(f"{n:,}" for n in sorted({int(fewest[level]), int(most[level])}))
        count = f"{counts[level]:,} pixel{'s' * int(counts[level] != 1)}"
        return f"First wrong at level {level}: it has {count}, but should have {due}."
    return _swapped_pair(grey, answer)


def _valid(case: Case, start: str, steps: list[str]) -> Finding:
    steps = list(dict.fromkeys([*case.decoded.steps, *steps]))
    message = joined(start, f"That holds when {'; and '.join(steps)}." if steps else "")
    return Finding(RIGHT, message, case.answer, case.answer, [{}])


def _count_limits(target: Histogram, total: int) -> tuple[Integers, Integers]:
    """Return the fewest and most pixels that a level may have: spare pixels may go anywhere."""
    shares = target.p * total
    return shares.floor().astype(np.int64), shares.ceil().astype(np.int64)


def _steps_if_valid(case: Case, greys: Greys, target: Histogram) -> list[str] | None:
    """Describe the grey and the save step under which the answer is valid, or return None."""
    answer, search, probe = case.answer, case.search, case.search.probe
    save_step = _save_step_with_right_counts(case, target)
    if save_step is None:
        return None
    for grey in [greys.ours] if case.is_typed else greys.fair():
        if grey.float_max is not None or _swapped_pair(grey.read(probe), probe.of(answer)):
            continue
        if not _swapped_pair(search.whole(grey.make), answer):
            return [words for words in (grey.words, save_step.words) if words]
    return None


def _save_step_with_right_counts(case: Case, target: Histogram) -> SaveStep | None:
    length = max(target.levels, 256, int(case.answer.max()) + 1)
    counts = count_levels(case.answer, length)
    shares = _count_limits(target, case.answer.size)
    for save_step in islice(_save_steps(target), 1 if case.is_typed else None):
        saved = save_step.apply(counting_numbers(target.levels))
        fewest, most = (np.bincount(saved, share, length) for share in shares)
        if ((fewest <= counts) & (counts <= most)).all():
            return save_step
    return None


def _save_steps(target: Histogram) -> Iterator[SaveStep]:
    return save_steps([target.occupied[0]], target.occupied[-1], None, target.levels)


def _row_order_pipelines(case: Case, greys: Greys, target: Histogram) -> Iterator[Pipeline]:
    """Yield exact results that break ties row by row, as most programs do."""
    total, L = case.answer.size, target.levels
    # The last rank that each level takes, under three rules for sharing out the spare pixels.
    running = target.c * total
    ends = [running.ceil(), running.floor(), target_counts(target, total).cumsum()]
    for grey in distinct_whole(greys.fair(), case.search.probe):
        case.search.meter.step()
        ranks = cache(partial(_top_ranks, grey, case.answer.shape))
        for last in ends:
            for save_step in _save_steps(target):
                table = save_step.apply(counting_numbers(L)).astype(dtype_for(L))
                make = partial(_by_rank, ranks, last.astype(np.int64), table)
                steps = [grey.words, "ties are taken row by row", save_step.words]
                yield Pipeline(make, steps=list(filter(None, steps)))


def _top_ranks(grey: Grey, shape: tuple[int, ...], height: int) -> Integers:
    """Return each pixel's rank in the whole picture, for the top `height` rows only."""
    top = grey.make(Patch(counting_numbers(height), counting_numbers(shape[1]), shape)).ravel()
    counts = np.asarray(grey.histogram.counts)
    below = counts - count_levels(top, grey.levels)
    ranks = np.empty(len(top), np.int64)
    ranks[top.argsort(kind="stable")] = counting_numbers(len(top))
    ranks += (below.cumsum() - below)[top]
    return ranks.reshape(height, -1)


def _by_rank(
    ranks: Callable[[int], Integers], ends: Integers, table: Pixels, patch: Patch
) -> Pixels:
    """Return the patch with each pixel at the level whose range of ranks holds its rank."""
    height = patches.TILE if patch.rows[-1] < patches.TILE else patch.shape[0]
    in_order = patch.of(ranks(min(height, patch.shape[0])))
    return table[np.searchsorted(ends, in_order, side="right")]


def _could_be_valid(case: Case, jpeg: Jpeg, greys: Greys, expected: Pixels) -> bool:
    """Return whether a JPEG is near enough to our result to be another valid one.

    Valid results differ from each other about as much as they differ from the ordinary method's.
    """
    probe = case.search.probe
    ours = probe.of(expected)
    ordinary = solve(greys.ours.histogram, case.target).lut[probe.of(greys.plane)]
    spread = 2 * float(np.abs(ordinary - ours).mean())
    return is_within_noise(ours, jpeg.saved(ours), probe.of(case.answer), spread)


def _mistakes(case: Case, greys: Greys) -> Iterator[Pipeline]:
    whole = distinct_whole(greys.fair(), case.search.probe)
    for grey in islice(whole, 1 if case.is_typed else COMMON_GREYS):
        h = grey.histogram
        rules = ("round", "floor", "cdf_min")
        tables = [solve(h, case.target, rule=rule).lut for rule in rules]
        ordinary = [methods.Method(_ORDINARY, table.take, is_mistake=True) for table in tables]
        yield from grey_pipelines.for_levels(grey, [*ordinary, *methods.mistakes(h, case.target)])


def _swapped_pair(grey: Pixels, answer: Pixels) -> str:
    """Describe two pixels whose order of brightness the answer reverses, or return ""."""
    brightest = np.zeros(int(grey.max()) + 2, answer.dtype)
    np.maximum.at(brightest[1:], grey.ravel(), answer.ravel())
    # The brightest that any level below r becomes.
    below = np.maximum.accumulate(brightest)[:-1]
    overtaken = answer < look_up(grey, below)
    if not overtaken.any():
        return ""
    light = np.unravel_index(overtaken.argmax(), grey.shape)
    dark = np.unravel_index(((grey < grey[light]) & (answer > answer[light])).argmax(), grey.shape)
    return (
        f"The counts are right, but two pixels swap order: {grey[dark]} at {place(dark)} becomes "
        f"{answer[dark]}, while {grey[light]} at {place(light)} becomes only {answer[light]}."
    )
