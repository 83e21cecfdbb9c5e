"""Texts that could be read in more than one way: the result is right, or the doubt is stated."""

import json
import os
import random
import re
from fractions import Fraction

import pytest

from histlab import InputError, read_histogram, read_matrix
from histlab.io.histograms import histogram_readings
from histlab.io.kinds import kind_of_numbers
from histlab.io.matrices import matrix_readings
from tests.io import forms
from tests.support import SHARED, needs_shared

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))
COUNTS = [5, 9, 4, 2]
DOUBT = re.compile("could also be read|counted from 1")
# Only these forms may be read in another way, or be refused, as their numbers can mean two things.
DOUBTFUL = re.compile(r"flattened$|pairs on a line|index=False|header=False")
TITLES = [
    "Pages 1-2, 3-4",
    "Exercise (3)",
    "Lab 3, 2024",
    "Table 1",
    "Due 12:30",
    "Pixels per level",
]


def numbers(result):
    """A picture's rows, or a histogram's counts up to its last level in use."""
    if isinstance(result, InputError):
        return None
    if hasattr(result, "pixels"):
        return result.pixels.tolist()
    return None if result.counts is None else result.counts[: result.occupied[-1] + 1].tolist()


def check(readings, expected, name, text):
    usual, *others = readings
    if numbers(usual.result) != expected:
        assert DOUBTFUL.search(name), repr((name, text, usual.result))
        if not isinstance(usual.result, InputError):
            assert DOUBT.search(" ".join(usual.result.notes)), (name, text)
            assert expected in [numbers(other.result) for other in others], (name, text)


@pytest.mark.parametrize("seed", range(ROUNDS * 6))
def test_a_histogram_in_any_ordinary_form(seed):
    rng = random.Random(seed)
    counts = forms.random_counts(rng)
    for name, text in forms.histogram_forms(counts, rng).items():
        check(histogram_readings(text, None), counts, name, text)


@pytest.mark.parametrize("seed", range(ROUNDS * 12))
def test_a_matrix_in_any_ordinary_form(seed):
    rows = forms.random_rows(random.Random(seed))
    for name, text in forms.matrix_forms(rows).items():
        check(matrix_readings(text, None), rows, name, text)


@pytest.mark.parametrize("title", TITLES)
@pytest.mark.parametrize(
    "body", ["5 9 14 20", "5\n9\n14\n20", "0,5\n2,9\n3,4", "r n\n1 5\n3 9", "0 1 2\n5 9 4"]
)
def test_a_title_does_not_change_the_numbers_under_it(title, body):
    assert read_histogram(f"{title}\n{body}") == read_histogram(body)
    assert numbers(read_matrix(f"{title}\n1 2 3\n2 0 1")) == [[1, 2, 3], [2, 0, 1]]


@pytest.mark.parametrize(
    "title", ["Cumulonimbus", "Accumulator output", "Lab 3: CDF", "Input for the CDF"]
)
def test_a_title_that_only_mentions_running_sums(title):
    assert numbers(read_histogram(f"{title}\nlevel count\n0 5\n1 9\n2 14")) == [5, 9, 14]


@pytest.mark.parametrize(
    "text",
    [
        "Value,index\n5,0\n9,1\n4,2\n2,3",
        "index,value,remarks\n0,5,dark\n1,9,\n2,4,x\n3,2,bright",
        "Pixels,Frequency\n0,5\n1,9\n2,4\n3,2",
        "S.No 1 2 3 4\nGray level 0 1 2 3\nPixels 5 9 4 2",
        "1 0 5\n2 1 9\n3 2 4\n4 3 2",
        "0 5 2 4\n1 9 3 2",
        "r n\n0 5 0.25\n1 9 0.45\n2 4 0.2\n3 2 0.1",
        "0,1\n0,5\n1,9\n2,4\n3,2",
        ",0,1,2,3\n0,5,9,4,2",
        "  level count\n1     0     5\n2     1     9\n3     2     4\n4     3     2",
        ">> h = imhist(I, 4)\n\nh =\n\n   5\n   9\n   4\n   2",
        "h =\n\n   1.0e+03 *\n\n    0.0050    0.0090    0.0040    0.0020",
        "  level\n1     0\n2     1\n3     2\n4     3\n  count\n1     5\n2     9\n3     4\n4     2",
        "No. of pixels r CDF\n5 0 0.25\n9 1 0.7\n4 2 0.9\n2 3 1",
        "0 → 5. 1 → 9. 2 → 4. 3 → 2.",
        "taso No. of pixels Cumulative count\n0 5 5\n1 9 14\n2 4 18\n3 2 20",
        "In [3]: h\nOut[3]: array([5, 9, 4, 2])",
        "(array([5, 9, 4, 2]), array([0.  , 0.75, 1.5 , 2.25, 3.  ]))",
        "Level\nCount\nProbability\n0\n5\n.25\n1\n9\n.45\n2\n4\n.2\n3\n2\n.1",
        "r=0 n=5 p=0.25\nr=1 n=9 p=0.45\nr=2 n=4 p=0.2\nr=3 n=2 p=0.1",
        "Level 0 has 5 pixels.\nLevel 1 has 9 pixels.\nLevel 2: 4\nLevel 3: 2",
    ],
)
def test_the_numbers_show_where_the_levels_are(text):
    assert read_histogram(text).counts.tolist() == COUNTS


@pytest.mark.parametrize(
    ("text", "name", "counts"),
    [
        ("r,n,s\n0,5,1\n1,9,3\n2,4,3", "column 1/column 3", [1, 3, 3]),
        ("1 5\n2 9\n3 4", "first level", [5, 9, 4]),
        ("1 5\n2 9\n3 4\n4 2", "first level", [0, *COUNTS]),
        ("CDF 5 14 18 20", "not cumulative", [5, 14, 18, 20]),
        ("Find the CDF\n5 14 18 20", "cumulative", COUNTS),
        ("1,100\n2,200\n3,300", "column 1/column 2", [0, 100, 200, 300]),
        ("1,100\n2,200\n3,300", "joined /column 1", [1100, 2200, 3300]),
        ("5 9\n4 2", "/one list", COUNTS),
        ("0\n5\n9\n4\n2", "/the lines below the first 0", COUNTS),
        ("0 1 2 3 5 9 4 2", "the first half/the second half", COUNTS),
        ("0 5 1 9 2 4 3 2", "the first of each pair/the second of each pair", COUNTS),
    ],
)
def test_another_reading_keeps_the_name_that_links_hold(text, name, counts):
    found = {reading.name: reading.result for reading in histogram_readings(text, None)}
    assert numbers(found[name]) == counts


@pytest.mark.parametrize(
    "text",
    [
        "0 1\n1 3\n0.25 0.75",
        "0 1 0.25\n1 3 0.75",
        "Probability s\n0.25 0\n0.75 1",
        "r n_k CDF\n0 1 0.25\n1 3 1",
    ],
)
def test_a_worked_table_of_two_levels(text):
    assert read_histogram(text).pdf == (Fraction(1, 4), Fraction(3, 4))


@pytest.mark.parametrize("title", ["Grey levels", "Grey image", "a) Histogram", "Histogram"])
@pytest.mark.parametrize(
    "body", ["0 1 2\n4 1 5", "0 4 0.4\n1 1 0.1\n2 5 0.5", "0 - 4, 1 - 1, 2 - 5"]
)
def test_a_short_title_is_not_taken_for_headings(title, body):
    assert numbers(read_histogram(f"{title}\n{body}")) == [4, 1, 5]


@pytest.mark.parametrize("text", ["0\n5\n9\n4\n2", "0 1 2 3 5 9 4 2", "0 5, 1 9, 2 4, 3 2"])
def test_a_given_l_takes_the_reading_that_fits(text):
    h = read_histogram(text, 4)
    assert h.counts.tolist() == COUNTS
    assert "To fit L" in h.notes[-1]


@pytest.mark.parametrize(
    ("title", "levels"),
    [
        ("Grey levels from 0 to 11", 12),
        ("An image with 6 gray levels", 6),
        ("Intensities lie in the range [0, 15]", 16),
        ("Stretch it to the range [0, 255]", 8),
        ("Equalize it into 16 levels", 8),
        ("An image with 3 grey levels", 8),  # They are those in use.
    ],
)
def test_l_in_a_title(title, levels):
    assert read_matrix(f"{title}\n1 2\n5 2").levels == levels


def test_a_course_file_of_pixels_stays_a_matrix():
    assert kind_of_numbers("0 2 5\n1 3 9\n2 5 2\n3 6 1", "a.txt") == "matrix"
    assert kind_of_numbers("7, 7, 0,\n0, 6, 1,\n7, 1, 0", "a.txt") == "matrix"


@needs_shared
def test_the_public_readings():
    cases = json.loads((SHARED / "cases" / "readings.json").read_text(encoding="utf-8"))
    for group in ("one_reading", "two_readings"):
        for case in cases[group]:
            if "pixels" in case:
                results = [it.value() for it in matrix_readings(case["text"], None)]
                are_right = [numbers(it) == case["pixels"] for it in results]
                assert results[0].levels == case.get("levels", 8), case
            else:
                values = [Fraction(str(value)) for value in case["values"]]
                results = [it.value() for it in histogram_readings(case["text"], None)]
                are_right = [list(it.pdf) == [n / sum(values) for n in values] for it in results]
            if group == "one_reading":
                assert are_right[0], case
            else:
                assert any(are_right[1:]), case
                assert DOUBT.search(" ".join(results[0].notes)), case
