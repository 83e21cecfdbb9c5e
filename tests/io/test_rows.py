from fractions import Fraction

import pytest

from histlab.io.typed.rows import read_rows
from histlab.maths.errors import InputError


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("1,3,5", ["1 3 5"]),
        ("s = [1 3 5]", ["1 3 5"]),
        ("Question 2\nr s\n0 1\n1 3", ["0 1", "1 3"]),
        ("0→1, 1→3, 2→5", ["0 1", "1 3", "2 5"]),
        ("1 2 3\n-4", ["1 2 3", "-4"]),
        ("0 1.330\n100 3.080", ["0 1.33", "100 3.08"]),
        ("1,33 3,08 1/3 5%", ["1.33 3.08 1/3 0.05"]),
        ("1/7 3/7 5/7 1", ["1/7 3/7 5/7 1"]),
        ("• 0 → 1/7\n• 1 → 3/7", ["0 1/7", "1 3/7"]),
        ("-1 2\n-3 4", ["-1 2", "-3 4"]),
        ("0.2 0.5 0.9 1", ["0.2 0.5 0.9 1"]),
        ("1,330 3,080 7", ["1.33 3.08 7"]),
    ],
)
def test_rows_are_exact(text, rows):
    assert read_rows(text) == [[Fraction(n) for n in row.split()] for row in rows]


def test_a_fault_is_placed_in_rows_of_any_length():
    with pytest.raises(InputError, match="“y” in row 3, column 2"):
        read_rows("1 2 3\n4\n5 y 6")
