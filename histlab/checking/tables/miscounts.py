"""Find the smallest miscount that gives a student's table, if a believable one does."""

from collections.abc import Iterator

import numpy as np

from histlab.lesson.conventions import Options, solve
from histlab.maths.histogram import Histogram, of_counted
from histlab.maths.inverses import invert
from histlab.maths.matching import Matching
from histlab.maths.ratios import Integers, Ratios, counting_numbers

# Nobody counts more levels than this by hand.
MOST_LEVELS = 256
# A large enough miscount would explain any table that never falls, and so would explain nothing.
FEW = 3

# A level that loses pixels and a level that gains them; None is outside the histogram.
Move = tuple[int | None, int | None]


def miscount(
    h: Histogram, target: Histogram | None, rows: Integers, answer: Integers, options: Options
) -> str | None:
    """Describe a miscount that gives `answer` at the levels `rows`, or return None."""
    if h.counts is None or h.total is None or h.levels > MOST_LEVELS:
        return None
    counts, total, m = h.counts, h.total, solve(h, target, **options)
    error = np.sign(answer - m.lut[rows])

    def table(seen: Integers, uses_own_total: bool) -> Integers | None:
        if uses_own_total or seen.sum() == total:
            return solve(of_counted(seen), target, **options).lut
        if options:
            return None
        # The counts are divided by the true MN, though they no longer add up to it.
        s = ((Ratios(seen).cumsum() / total).capped(1) * (h.levels - 1)).round()
        return invert(m.g, Ratios(s), "nearest") if isinstance(m, Matching) else s

    moves = list(_moves(counts, rows[error != 0], error[error != 0]))
    for n in range(1, min(FEW, total - 1) + 1):
        for move, uses_own_total in moves:
            lost, gained = move
            levels = counting_numbers(h.levels)
            seen = counts - n * (levels == lost) + n * (levels == gained)
            lut = table(seen, uses_own_total) if seen.min() >= 0 else None
            if lut is not None and np.array_equal(lut[rows], answer):
                return _in_words(seen, counts)
    return None


def _moves(counts: Integers, wrong: Integers, signs: Integers) -> Iterator[tuple[Move, bool]]:
    """Yield the moves to try, and whether the wrong counts are divided by their own sum.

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


def _in_words(seen: Integers, counts: Integers) -> str:
    counted = " and ".join(
        f"{seen[r]} at level {r} (there {'is' if counts[r] == 1 else 'are'} {counts[r]})"
        for r in np.flatnonzero(seen != counts)
    )
    return f"a miscount, such as counting {counted}"
