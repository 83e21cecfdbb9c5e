"""Map every pixel by the share of its window that lies at or below it."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from histlab.maths.fast.counting import look_up
from histlab.maths.fast.sliding import darkest_counts, ranks
from histlab.maths.fast.threads import Progress, each
from histlab.maths.pixels import Pixels
from histlab.maths.ratios import Integers, Ratios, counting_numbers
from histlab.maths.windows import Sliding

# The new level of each pixel, from the top and the bottom of its share.
ShareRule = Callable[[Integers, Integers], Integers]

_STRIP = 2**18


def map_shares(
    sliding: Sliding, L: int, share: str, rule: ShareRule, progress: Progress | None
) -> Pixels:
    """Map each pixel by `rule` of its window's `share`, as `SHARE_OF_RULE` names them."""
    if share == "c":
        return _map_ranks(sliding, rule, progress)
    output = np.empty(sliding.grey.shape, sliding.grey.dtype)

    def map_strip(strip: slice) -> None:
        n = np.outer(sliding.heights[strip], sliding.widths)
        at_most = ranks(sliding, strip) - (sliding.area - n)
        if share.startswith("c − p/2"):
            below = n - ranks(sliding, strip, from_top=True)
            below[sliding.grey[strip] == 0] = 0  # There the missing pixels were counted too.
            if share.endswith("at the ends"):
                below = np.where(np.isin(sliding.grey[strip], (0, L - 1)), at_most, below)
            output[strip] = rule(below + at_most, 2 * n)
            return
        darkest = darkest_counts(sliding, strip)
        flat = darkest == n  # Such a centre keeps its level: its share is r/(L − 1).
        top = np.where(flat, sliding.grey[strip], at_most - darkest)
        output[strip] = rule(top, np.where(flat, L - 1, n - darkest))

    each(map_strip, sliding.strips(_STRIP), progress)
    return output


def _map_ranks(sliding: Sliding, rule: ShareRule, progress: Progress | None) -> Pixels:
    """Map each pixel by `rule` of its rank: through a table, unless its window has shrunk."""
    area = sliding.area
    output = np.empty(sliding.grey.shape, sliding.grey.dtype)
    table = rule(counting_numbers(area + 1), np.array(area, np.int64)).astype(output.dtype)
    narrow = np.flatnonzero(sliding.widths < sliding.columns)

    def map_strip(strip: slice) -> None:
        rank, heights, part = ranks(sliding, strip), sliding.heights[strip], output[strip]
        part[:] = look_up(rank, table)
        short = heights < sliding.rows
        for y, x in ((short, slice(None)), (slice(None), narrow)):
            n = np.outer(heights[y], sliding.widths[x])
            if n.size:
                # The zeros that stand in for the missing pixels were all counted as ≤ the centre.
                part[y, x] = rule(rank[y, x] - (area - n), n)

    each(map_strip, sliding.strips(_STRIP), progress)
    return output


def by_steps(c: Ratios, exactly: Callable[[Ratios], Integers]) -> ShareRule:
    """Return a fast form of `exactly`, which may step only at a value of c or halfway to the next.

    Windows at the border have many different n, and so no handy common denominator. But correctly
    rounded floats keep their order: only a share with the same float as a step needs fractions.
    """
    whole = 4 * c.denominator
    values = np.unique(np.append(0, c.over(whole)))
    steps = np.sort(np.append(values, (values[:-1] + values[1:]) // 2))
    just_after = exactly(Ratios(steps + 1, whole))
    floats = np.array([step / whole for step in steps.tolist()])

    def rule(rank: Integers, n: Integers) -> Integers:
        rank, n = np.broadcast_arrays(rank, n)
        share = rank / n
        step = np.searchsorted(floats, share, side="right") - 1
        z, close = just_after[step], floats[step] == share
        if close.any():
            _, first, which = np.unique(step[close], return_index=True, return_inverse=True)
            shares = map(Fraction, rank[close][first].tolist(), n[close][first].tolist())
            z[close] = exactly(Ratios.of(shares))[which]
        return z

    return rule
