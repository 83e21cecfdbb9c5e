"""The conventions under which an answer may be right, and their names in words."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np

from histlab.maths.equalization import Equalization, equalize, hand_rounded
from histlab.maths.histogram import Histogram
from histlab.maths.inverses import INVERSES
from histlab.maths.matching import Matching, match
from histlab.maths.ratios import Integers, round_half_up
from histlab.maths.rules import RULES

Options = dict[str, Any]

_DEFAULTS = {"rule": "round", "inverse": "nearest", "rounded": True, "decimals": None}
_WORDS = {
    "floor": "(L − 1) × CDF is rounded down",
    "cdf_min": "the CDF's first non-zero value is subtracted before scaling, as in OpenCV",
    "ceil": "L × CDF is rounded up, and 1 is subtracted",
    "midpoint": "each level goes to the middle of its step in the CDF",
}
_INVERSE_WORDS = {
    "ceiling": "G⁻¹ takes the smallest z with G(z) ≥ s",
    "floor": "G⁻¹ takes the z with the largest G(z) ≤ s",
}


def solve(h: Histogram, target: Histogram | None, **options: Any) -> Equalization | Matching:
    return equalize(h, **options) if target is None else match(h, target, **options)


def conventions(h: Histogram, target: Histogram | None, answer: Integers) -> list[Options]:
    """Those worth trying on this answer, simplest first. Each names only what is not a default."""
    histograms = [h] if target is None else [h, target]
    places = [None, *(d for d in (2, 3, 4, 1) if all(_survives(each, d) for each in histograms))]
    found: list[Options]
    if target is None:
        found = [{"decimals": d, "rule": rule} for d, rule in product(places, list(RULES)[:5])]
        found += [
            {"rule": rule, "output_levels": n}
            for n, rule in product(_output_levels(h.levels, answer), list(RULES)[:5])
        ]
    else:
        found = [
            {"decimals": d, "inverse": inverse, "rounded": rounded}
            for d, rounded, inverse in product(places, (True, False), INVERSES[:3])
        ]
    found = [{k: v for k, v in each.items() if v != _DEFAULTS.get(k)} for each in found]
    # One decimal is so coarse that, joined to other options, it would excuse most slips.
    found = [each for each in found if each.get("decimals") != 1 or len(each) == 1]
    return sorted(found, key=lambda each: (len(each), "decimals" in each))


def _survives(h: Histogram, decimals: int) -> bool:
    """No course rounds so hard that much of the picture is lost."""
    return abs(hand_rounded(h.p, decimals).cumsum()[-1] - 1) <= Fraction(1, 10)


def _output_levels(levels: int, answer: Integers) -> Iterator[int]:
    """The numbers of evenly spread levels that the answer's spacing suggests."""
    gaps = np.diff(np.union1d(answer, [0, levels - 1]))
    step = int(gaps.min())
    if step > 1:
        fewest = max(2, round_half_up(Fraction(levels - 1, step + 1)))
        most = min(levels - 1, (levels - 1) // step + 1)
        usual = {2**k for k in range(1, 16) if 2**k < levels}
        yield from sorted(usual | set(range(fewest, most + 1)[-8:]))


def in_words(options: Options) -> str:
    """What a course with these options does.

    >>> in_words({"rule": "floor", "decimals": 2})
    '(L − 1) × CDF is rounded down, and each probability is first rounded to 2 decimals'
    """
    words = []
    if "rule" in options:
        words.append(_WORDS[options["rule"]])
    if "inverse" in options:
        words.append(_INVERSE_WORDS[options["inverse"]])
    if "rounded" in options:
        words.append("s and G are compared without being rounded")
    if places := options.get("decimals"):
        words.append(f"each probability is first rounded to {places} decimal{'s' * (places > 1)}")
    if "output_levels" in options:
        words.append(f"the output has {options['output_levels']} evenly spread levels")
    return ", and ".join(words)
