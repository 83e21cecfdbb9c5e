"""Histograms for the core's tests: published exercises, and seeded awkward ones."""

import json
import random
from fractions import Fraction
from itertools import accumulate

import pytest

from tests.maths.literal import half_up
from tests.support import SHARED, needs_shared


def exercises(matching):
    """The published exercises that have a target, or those that have none."""
    if not SHARED.is_dir():
        return [pytest.param(None, marks=needs_shared)]
    entries = json.loads((SHARED / "cases" / "exercises.json").read_text(encoding="utf-8"))
    return [
        pytest.param(entry, id=entry["name"])
        for entry in entries
        if ("target" in entry or "target_matrix" in entry) == matching
    ]


def courses(section, call=None):
    """Other courses' cases."""
    if not SHARED.is_dir():
        return [pytest.param(None, marks=needs_shared)]
    entries = json.loads((SHARED / "cases" / "courses.json").read_text(encoding="utf-8"))[section]
    return [pytest.param(entry, id=entry["name"]) for entry in entries if entry.get("call") == call]


def awkward_counts(levels, how_many, seed=0):
    """Small counts make exact halves and ties; empty levels make gaps; large ones pass 64 bits."""
    chance = random.Random(f"{levels} {seed}")
    for _ in range(how_many):
        top, filled = chance.choice([1, 3, 9, 1000, 2**55, 10**30]), chance.choice([0, 0.3, 0.7, 1])
        counts = [chance.randint(0, top) * (chance.random() < filled) for _ in range(levels)]
        counts[chance.randrange(levels)] += 1
        yield counts


def pdf(counts, decimals=None):
    total = sum(counts)
    p = [Fraction(n, total) for n in counts]
    if decimals is None:
        return p
    return [Fraction(half_up(p_k * 10**decimals), 10**decimals) for p_k in p]


def cdf(counts, decimals=None):
    return list(accumulate(pdf(counts, decimals)))


def counts_after(counts, lut):
    after = [0] * len(counts)
    for n, s in zip(counts, lut, strict=True):
        after[s] += n
    return after


def printed(column):
    """To two decimals, as the course prints it."""
    return " ".join(f"{half_up(100 * value) / 100:.2f}" for value in column)
