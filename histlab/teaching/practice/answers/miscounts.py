"""The smallest miscount that gives a student's table, if a believable one does."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from histlab.maths.histogram import Histogram
from histlab.maths.inverses import invert
from histlab.maths.matching import match
from histlab.maths.ratios import Integers, Ratios
from histlab.teaching.practice.answers.candidates import solve

# Nobody counts more than this by hand.
MOST_LEVELS = 256
MOST_PIXELS = 10_000
FEW = 3

# A level that loses pixels and a level that gains them; None is outside the histogram.
Move = tuple[int | None, int | None]


def miscount(
    h: Histogram, target: Histogram | None, rows: Integers, answer: Integers
) -> str | None:
    """A miscount, as a clause, that gives `answer` at the levels `rows`."""
    if h.counts is None or h.total is None or h.levels > MOST_LEVELS:
        return None
    counts, total = h.counts, h.total
    error = np.sign(answer - solve(h, target).lut[rows])
    wrong = rows[error != 0]
    # A large enough miscount explains any one wrong level, and so would explain nothing.
    most = FEW if len(wrong) == 1 else max(FEW, min(total // 8, MOST_PIXELS))
    last_step = (
        np.arange(h.levels)
        if target is None
        else invert(match(h, target).g, Ratios(np.arange(h.levels)), "nearest")
    )

    def table(move: Move, recounted: bool, n: int) -> Integers:
        seen = counts.copy()
        for level, change in zip(move, (-n, n), strict=True):
            if level is not None:
                seen[level] += change
        c = Ratios(seen).cumsum() / (int(seen.sum()) if recounted else total)
        return np.asarray(last_step[(c.capped(1) * (h.levels - 1)).round()[rows]])

    found = []
    for move, recounted in _moves(counts, wrong, error[error != 0]):
        limit = most if move[0] is None else min(most, int(counts[move[0]]), total - 1)
        if n := _fewest(partial(table, move, recounted), limit, answer, error):
            found.append((n, move))
    return _in_words(*min(found, key=lambda each: each[0]), counts) if found else None


def _moves(counts: Integers, wrong: Integers, signs: Integers) -> Iterator[tuple[Move, bool]]:
    """Where to look, and whether the wrong counts were divided by their own sum.

    A miscount shifts the CDF over one run of levels, so the wrong levels say where its ends are.
    """
    first, after = int(wrong[0]), int(wrong[-1]) + 1
    occupied = np.flatnonzero(counts)
    below = occupied[occupied <= first][::-1][:FEW].tolist()
    above = occupied[occupied >= after][:FEW].tolist()
    if (signs < 0).all():
        if after < len(counts):
            yield from (((level, after), False) for level in below)
        yield from (((level, None), False) for level in below)
    elif (signs > 0).all():
        yield from (((level, first), False) for level in above)
        yield (None, first), False
    turns = wrong[1:][signs[1:] != signs[:-1]].tolist()
    if len(turns) <= 1:
        for level in turns or [first, min(after, len(counts) - 1)]:
            yield (None, level), True
            yield from (
                ((near, None), True) for near in occupied[occupied <= level][-FEW:].tolist()
            )
        yield from (((level, None), True) for level in above)


def _fewest(
    table: Callable[[int], Integers], limit: int, answer: Integers, error: Integers
) -> int | None:
    """Each level drifts one way as more pixels move, so bisect for when all have got there."""
    n = bisect_left(range(limit + 1), True, key=lambda n: ((table(n) - answer) * error >= 0).all())
    return n if n <= limit and np.array_equal(table(n), answer) else None


def _in_words(n: int, move: Move, counts: Integers) -> str:
    changes = [(level, by) for level, by in zip(move, (-n, n), strict=True) if level is not None]
    counted = " and ".join(
        f"{counts[level] + by} at level {level} (there {'is' if counts[level] == 1 else 'are'} "
        f"{counts[level]})"
        for level, by in sorted(changes)
    )
    return f"a miscount, such as counting {counted}"
