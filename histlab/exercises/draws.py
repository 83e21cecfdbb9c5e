"""Numbers that look random, and are the same on every machine and in every release.

Python and NumPy promise neither, so each number is read from a SHA-256 hash. Printed sheets and
their keys outlive releases: to change what a seed gives, add a version and keep the old one.
"""

import hashlib
import json
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import TypeVar

T = TypeVar("T")

VERSION = 1


class Draws:
    """Generates seeded numbers. The n-th is the hash of the JSON list `[VERSION, *labels, n]`."""

    def __init__(self, *labels: str | int) -> None:
        self._labels, self._drawn = labels, 0

    def below(self, limit: int) -> int:
        text = json.dumps([VERSION, *self._labels, self._drawn], separators=(",", ":"))
        self._drawn += 1
        return int.from_bytes(hashlib.sha256(text.encode()).digest()) % limit

    def choice(self, options: Sequence[T]) -> T:
        return options[self.below(len(options))]

    def levels(self, L: int, how_many: int) -> list[int]:
        """Draw levels that cluster round one peak, as in a picture that needs equalizing."""
        peak = self.below(L)
        weights = [(2 + self.below(3)) * 60 // (2 + (r - peak) ** 2) for r in range(L)]
        ends = list(accumulate(weights))
        return [bisect_right(ends, self.below(ends[-1])) for _ in range(how_many)]
