"""Refuse a text with far too many values for a histogram, before the slow work of reading it."""

import re

from histlab.io import limits
from histlab.io.typed.grid import NO_NUMBERS
from histlab.maths.errors import InputError
from histlab.maths.pixels import MAX_LEVELS

_MOST = MAX_LEVELS + 1000  # Titles, labels and totals may hold numbers too.
_DIGITS_TO_0 = str.maketrans("123456789", "0" * 9, "%")
_WORD_BETWEEN = re.compile(r"0,? [^\W\d_]++ 0")
_ROW_END = re.compile(r"[;\[\]\\]| / ")


def check_length(text: str) -> None:
    """Refuse a text with too many values, which are estimated from the marks after numbers."""
    if len(text) < 2 * _MOST:
        return
    text = text.translate(_DIGITS_TO_0)
    if "0" not in text:
        raise InputError(NO_NUMBERS)
    if "0" * max(_MOST, limits.digits() + 1) in text:
        raise InputError(f"A number has more than the limit of {limits.digits()} digits.")
    counts = [text.count(f"0{mark}") for mark in (":", "=", " =", "]", ")")]
    lines = text.split("\n")
    counts.append(sum("0" in line for line in lines))
    for line in (line for line in lines if len(line) > _MOST):
        counts.append(line.count("0;"))
        counts += [_values_in(row) for row in _ROW_END.split(line) if len(row) > _MOST]
    if max(counts) > _MOST:
        raise InputError(
            f"A histogram has at most {MAX_LEVELS:,} levels, "
            f"and this has about {max(counts):,} values."
        )


def _values_in(row: str) -> int:
    """Estimate a row's number of values from the strongest separator that it uses."""
    if _WORD_BETWEEN.search(row, 1000, 2000):  # Too long to be read as sentences
        return row.count(" 0")
    for separator in ("\t", "|", "&", ", "):
        if (count := row.count(separator)) > 1000:
            return min(count, row.count("0")) if "(" not in row else 0
    if re.search(r"[:=→(]", row[1000:]):
        return 0  # Pairs, which are counted by their marks.
    words = row.split()
    return sum("0" in word for word in words) if len(words) > 1000 else row.count(",")
