"""Reading one cell of an exercise, and sharing a whole part's text among its cells."""

from fractions import Fraction

import pytest

from histlab.exercises.cells import as_cells, read_cell


@pytest.mark.parametrize(
    "text", ["0.125", " .125 ", "0,125", "1/8", "2 / 16", "12.5%", "1.25E-01", "0.125,", "１／８"]
)
def test_a_number_is_read_however_it_is_written(text):
    cell = read_cell(text)
    assert (cell.text, cell.number, cell.error) == (text, Fraction(1, 8), "")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("one", "not a number"),
        ("3/", "not a number"),
        ("1,2,3", "not a number"),
        (",", "not a number"),
        ("$", "not a number"),
        ("1 1/2", "2 numbers"),
        ("3/0", "divides by 0"),
        ("1e9", "too large"),
    ],
)
def test_a_bad_cell_keeps_its_text_and_names_the_cause(text, cause):
    cell = read_cell(text)
    assert (cell.text, cell.number) == (text, None)
    assert f"“{text}”" in cell.error
    assert cause in cell.error


@pytest.mark.parametrize(
    ("typed", "cells"),
    [
        ("", ["", "", ""]),
        (" \n", ["", "", ""]),
        ("0.50 4/16", ["0.50", "4/16", ""]),
        ("1,2,3", ["1", "2", "3"]),
        ("1,2", ["1", "2", ""]),
        ("0,19 0,44", ["0,19", "0,44", ""]),
        ("[0.10, 0.20]", ["0.10", "0.20", ""]),
        ("1\n2\n3", ["1", "2", "3"]),
        (r"p: 0.125 \frac{1}{3}", ["0.125", "1/3", ""]),
        ("1 2 3 4 5", ["1", "2", "3 4 5"]),
        ("1 2x 3", ["1", "2x", "3"]),
        ("I do not know", ["I do not know", "", ""]),
    ],
)
def test_a_parts_text_is_shared_out_with_nothing_lost(typed, cells):
    assert as_cells(typed, 3) == cells
