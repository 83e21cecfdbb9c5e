"""A file of numbers that does not say whether it is a matrix or a histogram."""

from contextlib import suppress

import numpy as np

from histlab.io.histograms import read_histogram
from histlab.io.matrices import read_matrix
from histlab.io.typed.rows import read_rows
from histlab.maths.errors import InputError

MATRIX, HISTOGRAM = "matrix", "histogram"


def kind_of_numbers(text: str) -> str | None:
    """`MATRIX` or `HISTOGRAM`, or None if it could well be either.

    A histogram is one line of numbers, or a line of levels and a line of counts, either way up.

    >>> [kind_of_numbers(text) for text in ("5 0 2 1", "0 1 2; 5 0 2", "5 0; 2 1")]
    ['histogram', 'histogram', 'matrix']
    """
    try:
        pixels = read_matrix(text).pixels.astype(np.int64)
    except InputError:
        return MATRIX if _has_uneven_rows(text) else HISTOGRAM
    lines = pixels if len(pixels) <= pixels.shape[1] else pixels.T
    if len(lines) == 1:
        return HISTOGRAM
    counts_from_0 = (lines == np.arange(len(lines[0]))).all(axis=1)
    has_levels = counts_from_0.any() or (np.diff(lines[0]) > 0).all()
    if len(lines) == len(lines[0]) or not has_levels:
        return MATRIX
    if len(lines) == 2:
        return HISTOGRAM
    return None if _reads_as_histogram(text) else MATRIX


def _has_uneven_rows(text: str) -> bool:
    """A matrix with a number missing must not pass for a list of counts."""
    with suppress(InputError):
        rows = read_rows(text)
        is_uneven = len({len(row) for row in rows}) > 1
        is_whole = all(value.denominator == 1 for row in rows for value in row)
        return is_uneven and is_whole and sum(len(row) > 1 for row in rows) > 2
    return False


def _reads_as_histogram(text: str) -> bool:
    try:
        read_histogram(text)
    except InputError:
        return False
    return True
