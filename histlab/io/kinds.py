"""Decide whether a file of numbers is a matrix or a histogram."""

import re
from collections.abc import Callable
from pathlib import PurePosixPath
from typing import TypeVar

from histlab.io.histograms import read_histogram
from histlab.io.matrices import read_matrix
from histlab.io.typed.headings import role
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Picture, Pixels

T = TypeVar("T")

MATRIX, HISTOGRAM = "matrix", "histogram"


def kind_of_numbers(text: str, name: str) -> str:
    """Return `MATRIX` or `HISTOGRAM`. If in doubt, raise an error that asks for a clearer `name`.

    >>> kind_of_numbers("5 9 4 2", "a.txt"), kind_of_numbers("7 7 0 / 0 6 1 / 7 1 0", "a.txt")
    ('histogram', 'matrix')
    >>> kind_of_numbers("5 9 4 2", "a.matrix.txt")
    'matrix'
    """
    suffix = PurePosixPath(name).suffix
    for kind in (MATRIX, HISTOGRAM):
        if name.removesuffix(suffix).lower().endswith(f".{kind}"):
            return kind

    matrix: Picture | InputError = _result_or_error(read_matrix, text)
    histogram: Histogram | InputError = _result_or_error(read_histogram, text)
    if isinstance(matrix, InputError):
        if isinstance(histogram, Histogram):
            return HISTOGRAM
        causes = f"As a matrix: {matrix} As a histogram: {histogram}"
        raise InputError(str(matrix) if str(matrix) == str(histogram) else causes)
    if isinstance(histogram, InputError):
        # Two rows or columns are as likely to be a table of levels with a slip in it.
        if min(matrix.pixels.shape) > 2:
            return MATRIX
        if_matrix = f"If it is a matrix, end its name with .matrix{suffix}."
        raise InputError(f"As a histogram: {histogram} {if_matrix}")
    if min(matrix.pixels.shape) == 1 or _lists_levels(matrix.pixels) or _names_counts(text):
        return HISTOGRAM
    raise InputError(
        "This could be a matrix or a histogram. "
        f"To say which, end its name with .matrix{suffix} or .histogram{suffix}."
    )


def _result_or_error(read: Callable[[str], T], text: str) -> T | InputError:
    try:
        return read(text)
    except InputError as error:
        return error


def _lists_levels(numbers: Pixels) -> bool:
    """Return whether there are two rows or two columns, and the first counts 0, 1, 2 …"""
    rows = (numbers if len(numbers) == 2 else numbers.T).tolist()
    return len(rows) == 2 < len(rows[0]) and rows[0] == list(range(len(rows[0])))


def _names_counts(text: str) -> bool:
    """Return whether a word of the text means counts. A lone f may be a picture's name."""
    return any(role(word) == "count" for word in set(re.findall(r"[^\W\d]{2,}", text[:2000])))
