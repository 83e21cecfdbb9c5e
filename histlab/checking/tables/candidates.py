"""List the conventions under which an answer may be right.

Each one that is tried also accepts some real mistakes by chance, so the checker tries only those
that courses are known to use. `benchmarks/excuses.py` measures how often that happens.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import product

import numpy as np

from histlab.lesson.conventions import Options, without_defaults
from histlab.maths.equalization import hand_rounded
from histlab.maths.histogram import Histogram
from histlab.maths.inverses import LAWS, LOOK_UPS
from histlab.maths.pixels import MAX_LEVELS
from histlab.maths.ratios import Integers, round_half_up
from histlab.maths.rules import RULES

# `check_answer` promises the order in which it lists these, and their combinations.
_FIRST_RULES = ("round", "floor", "cdf_min", "ceil", "midpoint")
_FIRST_INVERSES = ("nearest", "ceiling", "floor")
MATLAB_HISTEQ: Options = {"rule": "matlab", "output_levels": 64}


def candidates(h: Histogram, target: Histogram | None, answer: Integers | None) -> list[Options]:
    """Return the conventions to try, simplest first. A whole `answer` suggests output ranges."""
    places = _usable_places([h] if target is None else [h, target])
    found = list(_for_equalizing(places) if target is None else _for_matching(places))
    if target is None and answer is not None:
        found += _other_outputs(h, answer, places)
    # One decimal is so coarse that, joined to other options, it would excuse most mistakes.
    return simplest_first(each for each in found if each.get("decimals") != 1 or len(each) == 1)


def every_combination(
    h: Histogram, target: Histogram | None, answer: Integers | None
) -> list[Options]:
    """Return every combination of options, for an answer that is known to be right."""
    places = _usable_places([h] if target is None else [h, target])
    found = candidates(h, target, answer)
    if target is not None:
        found += [without_defaults(decimals=d, inverse=law) for d, law in product(places, LAWS)]
        found += [
            without_defaults(decimals=d, rule=rule, inverse=inverse, rounded=rounded)
            for d, rule, rounded, inverse in product(places, RULES, (True, False), LOOK_UPS)
        ]
        return simplest_first(found)
    ranges: list[tuple[int, int] | None] = [None]
    if answer is not None and answer.min() >= 0 and _can_be_top(int(answer[-1]), h.levels):
        top, lowest = int(answer[-1]), int(answer.min())
        ranges += [(a, top) for a in dict.fromkeys((0, 1, int(h.occupied[0]))) if a <= lowest]
    found += [
        without_defaults(decimals=d, rule=rule, output_range=ends)
        for ends, d, rule in product(ranges, places, RULES)
        if ends != (0, h.levels - 1)
    ]
    return simplest_first(found)


def complexity(options: Options) -> tuple[int, bool]:
    """Return a sort key. Rounded probabilities come last, as they imitate most conventions."""
    return len(options), "decimals" in options


def simplest_first(found: Iterable[Options]) -> list[Options]:
    distinct = {frozenset(options.items()): options for options in found}
    return sorted(distinct.values(), key=complexity)


def _for_equalizing(places: list[int | None]) -> Iterator[Options]:
    for d, rule in product(places, _FIRST_RULES):
        yield without_defaults(decimals=d, rule=rule)
    yield {"rule": "round_minus_one"}
    yield {"rule": "cdf_min_floor"}  # Only programs do this, and they keep every decimal.
    yield {"rule": "matlab"}
    if 2 in places:
        yield {"decimals": 2, "rule": "round_minus_one"}


def _for_matching(places: list[int | None]) -> Iterator[Options]:
    for d, rounded, inverse in product(places, (True, False), _FIRST_INVERSES):
        yield without_defaults(decimals=d, inverse=inverse, rounded=rounded)
    for d in (None, 2) if 2 in places else (None,):
        for inverse in (*LAWS, "nearest_up"):
            yield without_defaults(decimals=d, inverse=inverse)
        yield without_defaults(decimals=d, rule="floor")
    yield {"inverse": "nearest_up", "rounded": False}
    yield from ({"rule": rule} for rule in RULES if rule != "round")
    yield {"rule": "floor", "inverse": "ceiling"}


def _other_outputs(h: Histogram, answer: Integers, places: list[int | None]) -> Iterator[Options]:
    for n, rule in product(_output_levels(h.levels, answer), _FIRST_RULES):
        yield without_defaults(rule=rule, output_levels=n)
    if h.levels > MATLAB_HISTEQ["output_levels"]:
        yield MATLAB_HISTEQ

    # A CDF ends at 1, so a table ends on the top of its range.
    top = int(answer[-1])
    if not _can_be_top(top, h.levels):
        return
    smallest, largest = int(h.occupied[0]), int(h.occupied[-1])
    if top != h.levels - 1 and (top + 1).bit_count() == 1:  # Another L.
        yield from (without_defaults(rule=rule, output_range=(0, top)) for rule in RULES)
        if 2 in places:
            yield {"decimals": 2, "output_range": (0, top)}
    if top == largest:
        for a, rule in product((0, smallest), ("round", "floor", "cdf_min")):
            if (a, top) != (0, h.levels - 1):
                yield without_defaults(rule=rule, output_range=(a, top))


def _can_be_top(top: int, levels: int) -> bool:
    """Return whether a range may end at `top`. L and 1 (an unscaled CDF) are mistakes."""
    return 1 < top < MAX_LEVELS and top != levels


def _usable_places(histograms: list[Histogram]) -> list[int | None]:
    """Return None, and the decimals at which rounded probabilities still sum to about 1."""

    def survives(h: Histogram, decimals: int) -> bool:
        return abs(hand_rounded(h.p, decimals).cumsum()[-1] - 1) <= Fraction(1, 10)

    return [None, *(d for d in (2, 3, 4, 1) if all(survives(h, d) for h in histograms))]


def _output_levels(levels: int, answer: Integers) -> Iterator[int]:
    """Yield the numbers of evenly spread levels that the answer's spacing suggests."""
    gaps = np.diff(np.union1d(answer, [0, levels - 1]))
    step = int(gaps.min())
    if step > 1:
        fewest = max(2, round_half_up(Fraction(levels - 1, step + 1)))
        most = min(levels - 1, (levels - 1) // step + 1)
        usual = {2**k for k in range(1, 16) if 2**k < levels}
        yield from sorted(usual | set(range(fewest, most + 1)[-8:]))
