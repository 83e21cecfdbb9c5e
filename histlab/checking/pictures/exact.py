"""Check exact equalization or specification, which has many right answers."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import islice

import numpy as np

from histlab.checking.pictures import findings
from histlab.checking.pictures.findings import (
    CONVENTION,
    RIGHT,
    WRONG,
    Case,
    Finding,
    joined,
    place,
)
from histlab.checking.pictures.jpeg import Jpeg
from histlab.checking.pictures.programs import methods, parts
from histlab.checking.pictures.programs.grey_ways import ways_of_levels
from histlab.checking.pictures.programs.greys import COMMON_GREYS, Grey, Greys, distinct_whole
from histlab.checking.pictures.programs.parts import Part
from histlab.checking.pictures.programs.savings import Saving, savings
from histlab.checking.pictures.programs.search import Way, is_lossless, is_within_noise
from histlab.lesson.conventions import solve
from histlab.maths.exact import match_exact, target_counts
from histlab.maths.fast.counting import count_levels, look_up
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels, dtype_for
from histlab.maths.ratios import Integers, counting_numbers

_VALID = (
    "every level has the right count, and no darker pixel becomes brighter than a lighter "
    "one. Other answers may be right too."
)
_ORDINARY = "using the ordinary method, which never splits a level"


def check_exact(case: Case) -> Finding:
    """Any answer is right that has the target's counts and keeps the order of brightness."""
    greys, answer, search = case.groundwork.greys, case.answer, case.search
    target = case.target or flat(case.opened.levels)
    if (steps := _steps_if_valid(case, greys, target)) is not None:
        return _valid(case, f"{case.course.said_if_right}: {_VALID}", steps)
    if (L := case.other_levels) and (steps := _steps_if_valid(case, greys, flat(L))) is not None:
        start = f"Right under another convention: the output has {L:,} levels. In those, {_VALID}"
        start = case.course.said_if_wrong + start
        return replace(_valid(case, start, steps), standing=CONVENTION, conventions=[])

    for likenesses in search.rounds():
        if not is_lossless(likenesses):
            ways = _dealt_in_rows(case, greys, target)
            for fit in search.fits(ways, likenesses, parts.top_tiles(answer.shape)):
                steps = findings.steps_of(case, fit)
                return _valid(case, f"{case.course.said_if_right}: {_VALID}", steps)

    expected = case.groundwork.once("expected", lambda: match_exact(greys.plane, target))
    ours = Way(partial(Part.of, pixels=expected), conventions=[{}])
    if search.may_have_noise and (as_ours := search.first(lambda _: [ours])):
        return findings.accepted(case, as_ours, expected, is_right=True)
    if blank := findings.if_blank(case, expected):
        return blank
    slips = search.slips(lambda _: _slips(case, greys))
    if search.jpeg:
        if not slips and _could_be_valid(case, search.jpeg, greys, expected):
            return findings.unsure(case, expected)
        return findings.rejected(case, slips, expected)
    cause = findings.blamed(case, slips, expected)
    message = joined(case.course.said_if_wrong + fault_in(greys.plane, answer, target), cause)
    return Finding(WRONG, message, answer, expected, mistakes=findings.mistakes_in(slips))


def as_exact(case: Case, greys: Greys, expected: Pixels) -> Finding | None:
    """Where the ordinary method was asked for, the exact one is a fair way too."""
    steps = _steps_if_valid(case, greys, case.target or flat(case.opened.levels))
    if steps is None:
        return None
    start = "Right under another convention: the exact method, which splits levels."
    message = joined(case.course.said_if_wrong + start, _holding(case, steps))
    return Finding(CONVENTION, message, case.answer, expected)


def flat(levels: int) -> Histogram:
    return Histogram(np.ones(levels, np.int64))


def fault_in(grey: Pixels, answer: Pixels, target: Histogram) -> str:
    """Why the answer is not valid, or nothing if it is."""
    if answer.max() >= target.levels:
        at = np.unravel_index((answer >= target.levels).argmax(), answer.shape)
        return (
            f"First wrong at {place(at)}: {answer[at]} is past the top level, {target.levels - 1}."
        )
    counts = count_levels(answer, target.levels)
    fewest, most = _shares(target, grey.size)
    if (off := np.flatnonzero((counts < fewest) | (counts > most))).size:
        level = off[0]
        due = " or ".join(f"{n:,}" for n in sorted({int(fewest[level]), int(most[level])}))
        count = f"{counts[level]:,} pixel{'s' * int(counts[level] != 1)}"
        return f"First wrong at level {level}: it has {count}, but should have {due}."
    return _swapped_pair(grey, answer)


def _valid(case: Case, start: str, steps: list[str]) -> Finding:
    return Finding(RIGHT, joined(start, _holding(case, steps)), case.answer, case.answer, [{}])


def _holding(case: Case, steps: list[str]) -> str:
    steps = list(dict.fromkeys([*case.opened.steps, *steps]))
    return f"That holds when {'; and '.join(steps)}." if steps else ""


def _shares(target: Histogram, total: int) -> tuple[Integers, Integers]:
    """Where the pixels do not divide evenly, a course may give the spare ones to any level."""
    shares = target.p * total
    return shares.floor().astype(np.int64), shares.ceil().astype(np.int64)


def _steps_if_valid(case: Case, greys: Greys, target: Histogram) -> list[str] | None:
    """The grey and the saving under which the answer is valid."""
    answer, search = case.answer, case.search
    saving = _saving_with_right_counts(case, target)
    if saving is None:
        return None
    for grey in [greys.ours] if case.is_typed else greys.fair():
        if grey.white is not None or _swapped_pair(
            grey.read(search.probe), search.probe.of(answer)
        ):
            continue
        if not _swapped_pair(search.whole(grey.make), answer):
            return [words for words in (grey.words, saving.words) if words]
    return None


def _saving_with_right_counts(case: Case, target: Histogram) -> Saving | None:
    length = max(target.levels, 256, int(case.answer.max()) + 1)
    counts = count_levels(case.answer, length)
    shares = _shares(target, case.answer.size)
    for saving in islice(_savings(target), 1 if case.is_typed else None):
        saved = saving.apply(counting_numbers(target.levels))
        fewest, most = (np.bincount(saved, share, length) for share in shares)
        if ((fewest <= counts) & (counts <= most)).all():
            return saving
    return None


def _savings(target: Histogram) -> Iterator[Saving]:
    return savings([target.occupied[0]], target.occupied[-1], None, target.levels)


def _dealt_in_rows(case: Case, greys: Greys, target: Histogram) -> Iterator[Way]:
    """A JPEG can only be made again if we know the order of the ties. Most take them in rows."""
    total, L = case.answer.size, target.levels
    # The last place in the order that each level takes, by three ways to share the spare pixels.
    running = target.c * total
    ends = [running.ceil(), running.floor(), target_counts(target, total).cumsum()]
    for grey in distinct_whole(greys.fair(), case.search.probe):
        case.search.pace.step()
        places = cache(partial(_places_in_order, grey, case.answer.shape))
        for last in ends:
            for saving in _savings(target):
                table = saving.apply(counting_numbers(L)).astype(dtype_for(L))
                make = partial(_dealt, places, last.astype(np.int64), table)
                steps = [grey.words, "ties are taken row by row", saving.words]
                yield Way(make, steps=list(filter(None, steps)))


def _places_in_order(grey: Grey, shape: tuple[int, ...], height: int) -> Integers:
    """Each pixel's place among all, for the top rows: those below come after their equals."""
    top = grey.make(Part(counting_numbers(height), counting_numbers(shape[1]), shape)).ravel()
    counts = np.asarray(grey.histogram.counts)
    below = counts - count_levels(top, grey.levels)
    places = np.empty(len(top), np.int64)
    places[top.argsort(kind="stable")] = counting_numbers(len(top))
    places += (below.cumsum() - below)[top]
    return places.reshape(height, -1)


def _dealt(places: Callable[[int], Integers], ends: Integers, table: Pixels, part: Part) -> Pixels:
    height = parts.TILE if part.rows[-1] < parts.TILE else part.shape[0]
    in_order = part.of(places(min(height, part.shape[0])))
    return table[np.searchsorted(ends, in_order, side="right")]


def _could_be_valid(case: Case, jpeg: Jpeg, greys: Greys, expected: Pixels) -> bool:
    """Right answers differ among themselves about as much as from the ordinary method's."""
    probe = case.search.probe
    ours = probe.of(expected)
    ordinary = solve(greys.ours.histogram, case.target).lut[probe.of(greys.plane)]
    spread = 2 * float(np.abs(ordinary - ours).mean())
    return is_within_noise(ours, jpeg.saved(ours), probe.of(case.answer), spread)


def _slips(case: Case, greys: Greys) -> Iterator[Way]:
    whole = distinct_whole(greys.fair(), case.search.probe)
    for grey in islice(whole, 1 if case.is_typed else COMMON_GREYS):
        h = grey.histogram
        rules = ("round", "floor", "cdf_min")
        tables = [solve(h, case.target, rule=rule).lut for rule in rules]
        ordinary = [methods.Method(_ORDINARY, table.take, is_slip=True) for table in tables]
        yield from ways_of_levels(grey, [*ordinary, *methods.slips(h, case.target)])


def _swapped_pair(grey: Pixels, answer: Pixels) -> str:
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
