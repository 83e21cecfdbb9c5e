"""Decide whether a file of numbers is a matrix or a histogram."""

import re
from pathlib import PurePosixPath

from histlab.io.histograms import histogram_readings
from histlab.io.matrices import matrix_readings
from histlab.io.typed.headings import role
from histlab.io.typed.readings import Reading
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Picture, Pixels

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

    reading = next(histogram_readings(text, None))
    matrix, histogram = next(matrix_readings(text, None)).result, reading.result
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
    if min(matrix.pixels.shape) > 2 and reading.evidence in ("rearranged", "list"):
        return MATRIX
    is_shown = reading.evidence in ("list", "headings") or min(matrix.pixels.shape) == 1
    if is_shown or _lists_levels(matrix.pixels) or _names_counts(text):
        return HISTOGRAM
    raise InputError(
        "This could be a matrix or a histogram. "
        f"To say which, end its name with .matrix{suffix} or .histogram{suffix}."
    )


def likelier_kind(text: str, matrix: Reading[object], histogram: Reading[object]) -> str:
    """Return the kind that the text more likely is, even if it has a fault as that kind."""
    is_read = isinstance(histogram.result, Histogram)
    if isinstance(matrix.result, Picture):
        pixels = matrix.result.pixels
        if not is_read:  # Two lines may be a table with a fault.
            return HISTOGRAM if min(pixels.shape) == 2 and _is_headed(text) else MATRIX
        is_table = histogram.evidence == "headings" or _lists_levels(pixels)
        # Few pictures are as long and thin as a table is.
        is_thin = min(pixels.shape) <= 2 and pixels.shape not in ((2, 2), (2, 3))
        return HISTOGRAM if is_table or is_thin else MATRIX
    # A matrix may have a slip in it, or a last row that is still being typed.
    start = text[:2000]
    rows = [numbers for line in start.split("\n") if (numbers := re.findall(r"\d+", line))]
    is_whole = len(re.findall(r"\d\.\d|\b0,\d+\s|\d%", start)) < 2
    is_grid = is_whole and len(rows) > 1 and len(rows[0]) > 2
    if is_read:
        is_short = histogram.evidence == "rearranged" and not re.search(r"\[|,\s*\n", start)
        is_slip = histogram.evidence == "numbers" and len(rows) > 2 and start.count(".") == 1
        return MATRIX if is_grid and len(rows[0]) <= 8 and (is_short or is_slip) else HISTOGRAM
    has_rows = is_grid or re.search(r"[\[;]| / ", start)
    return MATRIX if has_rows and not _is_headed(text) else HISTOGRAM


def _lists_levels(numbers: Pixels) -> bool:
    """Return whether there are two rows or two columns, and the first counts 0, 1, 2 …"""
    rows = (numbers if len(numbers) == 2 else numbers.T).tolist()
    return len(rows) == 2 < len(rows[0]) and rows[0] == list(range(len(rows[0])))


def _names_counts(text: str) -> bool:
    """Return whether a word of the text means counts. A lone f may be a picture's name."""
    return any(role(word) == "count" for word in set(re.findall(r"[^\W\d]{2,}", text[:2000])))


def _is_headed(text: str) -> bool:
    return _names_counts(re.sub(r"(?i)pixels?", "", text[:2000]))
