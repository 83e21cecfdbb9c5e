import math
import random
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate

import numpy as np
import pytest

from histlab import InputError
from histlab.maths.ratios import Ratios, as_fraction, round_half_up
from tests.maths.literal import half_up

# Either side of where int64 gives way to Python's integers, and of where products would overflow.
SIZES = [5, 2**31, 2**60, 2**61, 2**62 - 1, 2**62, 2**63, 10**40]


def column(size, seed):
    chance = random.Random(f"{size} {seed}")
    tops = [size, size, -size, 0, *(chance.randint(-size, size) for _ in range(4))]
    bottom = chance.choice([1, 2, 6, size, chance.choice(SIZES)])
    return Ratios(tops, bottom), [Fraction(top, bottom) for top in tops]


@pytest.mark.parametrize(
    ("value", "fraction"),
    [
        (0.15, "3/20"),
        (np.float32(0.15), "3/20"),
        (Decimal("0.15"), "3/20"),
        (1e-7, "1/10000000"),
        (np.uint8(200), "200"),
        (Fraction(1, 3), "1/3"),
    ],
)
def test_numbers_are_read_as_written(value, fraction):
    assert str(as_fraction(value)) == fraction


@pytest.mark.parametrize("value", [math.nan, -math.inf, Decimal("NaN"), "1", None, 1j])
def test_other_things_are_refused(value):
    with pytest.raises(InputError, match="not a finite number"):
        as_fraction(value)


def test_halves_round_up():
    halves = Ratios([-3, -1, 1, 3, 5], 2)
    assert halves.round().tolist() == [round_half_up(half) for half in halves] == [-1, 0, 1, 2, 3]
    assert Ratios([10**30 - 1], 2 * 10**30).round().tolist() == [0]


@pytest.mark.parametrize("size", SIZES)
def test_one_column_agrees_with_fractions(size):
    for seed in range(20):
        ratios, values = column(size, seed)
        assert list(ratios) == [ratios[k] for k in range(len(ratios))] == values
        assert list(Ratios.of(values)) == values
        assert list(ratios.take(np.array([5, 0]))) == [values[5], values[0]]
        assert list(ratios.cumsum()) == list(accumulate(values))
        assert list(ratios.capped(65535)) == [min(value, 65535) for value in values]
        assert ratios.floor().tolist() == [math.floor(value) for value in values]
        assert ratios.ceil().tolist() == [math.ceil(value) for value in values]
        assert ratios.round().tolist() == [half_up(value) for value in values]
        assert list(ratios.to_decimals(2)) == [Fraction(half_up(100 * v), 100) for v in values]
        assert ratios.floats().tolist() == pytest.approx(values, rel=1e-15, abs=0)


@pytest.mark.parametrize("other_size", SIZES)
@pytest.mark.parametrize("size", SIZES)
def test_arithmetic_agrees_with_fractions(size, other_size):
    for seed in range(10):
        (ratios, values), (others, other_values) = column(size, seed), column(other_size, -seed - 1)
        assert list(ratios - others) == [a - b for a, b in zip(values, other_values, strict=True)]
        for number in (other_values[0], other_values[2]):
            assert list(ratios - number) == [value - number for value in values]
            assert list(ratios * number) == [value * number for value in values]
            assert list(ratios / number) == [value / number for value in values]
        assert list(other_size * ratios) == [other_size * value for value in values]
        assert list(0 * ratios) == [0] * len(values)


def test_small_integer_types_do_not_wrap():
    assert list(255 * Ratios(np.array([255, 255], np.uint8)).cumsum()) == [65025, 130050]
