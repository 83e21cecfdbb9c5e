import re
from collections import Counter
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from histlab import Histogram, InputError, equalize, match
from histlab.io.histograms import read_histogram
from histlab.io.table_formats import to_csv
from tests.support import TEXTBOOK, TEXTBOOK_TARGET

ROW = "790 1023 850 656 329 245 122 81"
LEVELS = "0 1 2 3 4 5 6 7"
SHARES = [Fraction(n, 100) for n in (0, 0, 0, 15, 20, 30, 20, 15)]


def down(line, values=TEXTBOOK):
    return "\n".join(line.format(k=k, n=n, p=n / 4096) for k, n in enumerate(values))


def across(separator, *lines):
    return "\n".join(separator.join(line.split()).replace("~", " ") for line in lines)


COUNTS = {
    "row": ROW,
    "commas": across(",", ROW),
    "sentence": "The counts are: " + across(", ", ROW) + ".",
    "a word before commas": "counts " + across(", ", ROW),
    "nested column": "h = " + str([[n] for n in TEXTBOOK]),
    "named levels in cells": down("Level {k}\t{n}"),
    "levels in the header": down("Level {k}").replace("\n", "\t") + "\n" + across("\t", ROW),
    "semicolons": across(";", ROW),
    "column": down("{n}"),
    "column with a header": "Number of pixels\n" + down("{n}"),
    "column with a title": "Table 3\n" + down("{n}"),
    "column with a total": down("{n}") + "\nTotal: 4096",
    "floats": down("{n}.0"),
    "MATLAB": f"h = [{ROW}];",
    "MATLAB, transposed": f"h = [{ROW}]';",
    "MATLAB column": "h = [" + across("; ", ROW) + "]",
    "R": "h <- c(" + across(", ", ROW) + ")",
    "wrapped list": "h = np.array([790, 1023, 850, 656,\n 329, 245, 122, 81])",
    "OpenCV": str(np.array(TEXTBOOK, np.float32)[:, None]),
    "dictionary": str(dict(enumerate(TEXTBOOK))),
    "Counter": str(Counter(dict(enumerate(TEXTBOOK)))),
    "pairs": str(list(enumerate(TEXTBOOK))),
    "colons": down("{k}: {n} pixels"),
    "equals signs": down("{k}={n}").replace("\n", ", "),
    "row with a total": f"{ROW} Total: 4096",
    "arrows": down("{k} -> {n}"),
    "named levels": down("Level {k}: {n}"),
    "function": down("h({k}) = {n}"),
    "subscripts on a line": down("n{k} = {n}").replace("\n", ", "),
    "table": down("{k} {n}"),
    "table, counts first": down("{n}\t{k}"),
    "table, falling": "\n".join(reversed(down("{k} {n}").split("\n"))),
    "CSV": down("{k},{n}"),
    "CSV with headers": "level,count\n" + down("{k},{n}"),
    "CSV with spaced headers": "level, count\n" + down("{k},{n}"),
    "CSV, counts first": "Frequency,Pixel value\n" + down("{n},{k}"),
    "CSV with remarks": "level,count,remark\n" + down('{k},{n},"dark, or not"'),
    "unknown headers": "taso;määrä\n" + down("{k};{n}"),
    "spaced headers": "Gray level Number of pixels\n" + down("{k} {n}"),
    "repeated header": "r n\n" + down("{k} {n}").replace("\n4", "\nr n\n4"),
    "total": "r\tn\n" + down("{k}\t{n}") + "\nTotal\t4,096",
    "unlabelled total": down("{k}\t{n}") + "\n\t4096",
    "with probabilities": down("{k} {n} {p:.2f}"),
    "textbook": "Table 3.1\nr_k n_k p_r(r_k) = n_k/MN\n" + down("r_{k} = {k} {n} {p:.2f}"),
    "unit levels": "r_k n_k\n" + down("{k}/7 {n}"),
    "two rows": f"{LEVELS}\n{ROW}",
    "two rows, counts first": f"{ROW}\n{LEVELS}",
    "two labelled rows": f"Gray level (r) {LEVELS}\nNo. of pixels {ROW}",
    "two rows, with #": f"Grey level {LEVELS}\n# of pixels {ROW}",
    "two rows of totals": f"Level {LEVELS}\nTotal pixels {ROW}",
    "two CSV rows": across(",", f"level {LEVELS}", f"count {ROW}"),
    "two lists": f"r = [{LEVELS}]\nn = [{ROW}]",
    "labels above rows": f"Levels\n{LEVELS}\nCounts\n{ROW}",
    "rows with a total": across("\t", f"Grey~level {LEVELS} Total", f"Pixels {ROW} 4096"),
    "rows with an unlabelled total": f"{LEVELS}\n{ROW} 4096",
    "Markdown": "| $r_k$ | $n_k$ |\n|---|---|\n" + down("| {k} | {n} |"),
    "LaTeX": "\\begin{tabular}{cc}\n$r_{k}$ & $n_{k}$ \\\\ \\hline\n"
    + down("{k} & {n} \\\\")
    + "\n\\end{tabular}",
    "pandas": pd.DataFrame({"level": range(8), "count": TEXTBOOK}).to_csv(),
    "pandas series": str(pd.Series(TEXTBOOK, name="count")),
    **{
        f"thousands {mark!r} between {gap!r}": across(gap, ROW).replace("1023", f"1{mark}023")
        for mark in (",", ".", "'", "’", "\u202f", "\xa0", " ")
        for gap in (" ", "\t", ";", ", ", "\n")
        if mark != gap
    },
    "quoted thousands": down("{k},{n}").replace("1023", '"1,023"'),
}


@pytest.mark.parametrize("text", COUNTS.values(), ids=COUNTS)
def test_every_form_gives_the_same_counts(text):
    assert read_histogram(text).counts.tolist() == TEXTBOOK


@pytest.mark.parametrize(
    "text",
    [
        "0 0 0 0.15 0.20 0.30 0.20 0.15",
        "0,0,0,.15,.2,.3,.2,.15",
        "0 0 0 0,15 0,20 0,30 0,20 0,15",
        "0; 0; 0; 0,15; 0,2; 0,3; 0,2; 0,15",
        "0, 0, 0, 0,15, 0,2, 0,3, 0,2, 0,15",
        "0,00\n0,00\n0,00\n0,15\n0,20\n0,30\n0,20\n0,15",
        "0 0 0 15% 20% 30% 20% 15%",
        "0 %\t0 %\t0 %\t15,0 %\t20 %\t30 %\t20 %\t15 %",
        "0 0 0 3/20 1/5 3/10 1 / 5 3⁄20",
        r"0 & 0 & 0 & \frac{3}{20} & \frac15 & 30\% & 0{,}2 & 15\,\%",
        "0 0 0 1.5e-1 2E-1 0.3 0.2 0.15",
        "z;p(z)\n3;0,15\n4;0,2\n5;0,3\n6;0,2\n7;0,15\nSum;1",
        "level,percent\n3,15\n4,20\n5,30\n6,20\n7,15",
        "p(3) = 0.15\np(4) = 0.2\np(5) = 0.3\np(6) = 0.2\np(7) = 0.15",
    ],
)
def test_every_form_gives_the_same_probabilities(text):
    h = read_histogram(text)
    assert (list(h.pdf), h.counts) == (SHARES, None)
    assert "sum to" not in " ".join(h.notes)


@pytest.mark.parametrize(
    ("text", "levels", "counts", "note"),
    [
        ("1 5\n2 6\n6 1", None, [0, 5, 6, 0, 0, 0, 1, 0], "the 5 not given are empty"),
        ("0 2 3\n5 1 4", None, [5, 0, 1, 4], "levels were taken from row 1"),
        ("0,5\n1,\n2,3", None, [5, 0, 3], "1 blank value was read as 0"),
        ("0 5\n1\n2 3", None, [5, 0, 3], "blank"),
        ("r\t0\t1\t2\t3\nn\t\t5\t-\t3", None, [0, 5, 0, 3], "2 blank values"),
        ("level count\n3 1\n0 5", None, [5, 0, 0, 1], "not given"),
        ("level,count\n3,10", None, [0, 0, 0, 10], "not given"),
        ("Counter({3: 9, 0: 5})", None, [5, 0, 0, 9], "not given"),
        ("five 6 7", None, [6, 7], "“five” was taken for a label"),
        ("5 6 7", 5, [5, 6, 7, 0, 0], "the 2 not given"),
        ("L = 4\n5 6 7", None, [5, 6, 7, 0], "not given"),
        ("5\n\n6\n7", None, [5, 6, 7], "Blank lines were skipped"),
        ("0 5\n1 6\nTotal 12", None, [5, 6], "given as 12, but the values sum to 11"),
        ("1 2 3 4 10", None, [1, 2, 3, 4, 10], "remove it if it is a total"),
        ("1,200 3,400", None, [1200, 3400], "separates thousands"),
        ("1.234.567 1.000", None, [1_234_567, 1000], "separates thousands"),
        ("1,00,000 500", None, [100_000, 500], "separates thousands"),
        ("level;count\n0;1.500\n1;20", None, [1500, 20], "separates thousands"),
        (
            "0 5 1 6 2 7 3 9",
            None,
            [0, 5, 1, 6, 2, 7, 3, 9],
            "could also be read as levels in the first of",
        ),
        ("10 0\n20 1\n30 2", None, [10, 20, 30], "could also be read as levels in column 1"),
        ("0 1\n5 7", None, [5, 7], "row 1"),
        ("0 5\n1 7", None, [5, 7], "column 1"),
    ],
)
def test_each_decision_is_noted(text, levels, counts, note):
    h = read_histogram(text, levels)
    assert h.counts.tolist() == counts
    assert note in " ".join(h.notes)


@pytest.mark.parametrize(
    ("text", "levels", "counts"),
    [
        ("5 6 7", None, [5, 6, 7]),
        ("5 6 0 0", 2, [5, 6]),
        ("0 1", None, [0, 1]),
        ("100,200", None, [100, 200]),
    ],
)
def test_a_plain_list_needs_no_note(text, levels, counts):
    h = read_histogram(text, levels)
    assert (h.counts.tolist(), h.notes) == (counts, ())


def test_probabilities_that_miss_1_are_normalised_with_a_note():
    h = read_histogram("0.33 0.33 0.33")
    assert h.pdf == (Fraction(1, 3),) * 3
    assert "sum to 0.99" in h.notes[0]


@pytest.mark.parametrize("show", [str, repr])
def test_a_long_array_as_numpy_prints_it(show):
    counts = np.random.default_rng(2).integers(0, 5000, 256)
    assert np.array_equal(read_histogram(show(counts)).counts, counts)


@pytest.mark.parametrize(
    ("text", "one", "other"),
    [
        ("1,100\n2,200\n3,300", "1100, 2200, 3300", "100, 200, 300"),
        ("0,25,0,75", "0.25 0.75", "0 25 0 75"),
        ("5 1.250 7", "1250", "1.2500"),
        ("12,500 37,500 50", "12500", "12.5000"),
        ("1 2 3\n4 5 6\n7 8 9", "pixels", "list of counts"),
        ("2 5\n3 7", "column 1", "row 1"),
        ("level,red count,blue count\n0,1,2\n1,3,4", "red count", "blue count"),
        ("19 25 56%", "a count", "a percentage"),
        ("n = 5\n6\n7", "a remark", "one of the values"),
        ("790 1 023 850", "number 23", "1023"),
        ("790,1,023,850", "number 23", "1023"),
    ],
)
def test_two_meanings_are_both_named(text, one, other):
    with pytest.raises(InputError, match=f"(?s){re.escape(one)}.*{re.escape(other)}"):
        read_histogram(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("5 -1 3", "-1 in row 1, column 2 is negative"),
        ("0 5\n1 -2\n2 3", "-2 in row 2, column 2 is negative"),
        ("0 0 0", "Every level of the histogram is 0"),
        ("0 5\n1 6\n9 2", "Level 9, with the value 2 in row 3, column 2, is past the top level"),
        ("level count\n0 5\n1 6\n1 2", "level 1 in row 3, column 1 is given twice"),
        ("0,5\n1,3\n1,4", "1 in row 3, column 1 is wrong"),
        ("level count\n0 5\n1.5 6", "level 1.5 in row 2, column 1 is not a whole number"),
        ("level count\n0 5\n1 6.5", "6.5 in row 2, column 2 is not a whole number"),
        ("0 1 2 3\n5 6 7", "Row 2 (“5 6 7”) has 3 values"),
        ("O 6 7", "“O” in row 1, column 1 is not a number"),
        ("5 six 7", "“six” in row 1, column 2 is not a number"),
        ("5\nsix\n7", "“six” at row 2 is not a number"),
        ("0 5\n1 six\n2 7", "“six” in row 2, column 2 is not a number"),
        ("0 5\n1 6\n2 seven", "“seven” in row 3, column 2 is not a number"),
        ("level,count\n0,five\n1,6\n2,7", "“five” in row 1, column 2 is not a number"),
        ("5,,7,8", "row 1, column 2 is empty"),
        ("1/0 1", "“1/0” in row 1, column 1 is not a number"),
        ("0.5 0,5", "“0,5” in row 1, column 2"),
        ("level,count\n0,\n1,\n2,", "have no counts beside them"),
        ("Grey level 0 1 2 3", "have no counts beside them"),
        ("level,s_k\n0,3\n1,7", "no counts or probabilities"),
        ("1.0e+06 *\n0.7900 1.0230", "row 1"),
    ],
)
def test_a_fault_is_named_with_its_place(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_histogram(text, 8)


def test_a_table_whose_lines_would_sum_to_100_as_decimals():
    assert read_histogram(down("{k},{n}", [6] * 14)).counts.tolist() == [6] * 14


def test_one_value_is_not_a_histogram():
    with pytest.raises(InputError, match="only one value"):
        read_histogram("5")


@pytest.mark.parametrize("values", [TEXTBOOK, TEXTBOOK_TARGET, [3, 1], [0.25, 0.75], [0.0, 1.0]])
@pytest.mark.parametrize("work", [equalize, lambda h: match(h, Histogram([1] * h.levels))])
def test_an_exported_table_opens_as_its_input(values, work):
    table = work(Histogram(values)).table()
    h = read_histogram(to_csv(list(table), table.itertuples(index=False)))
    weights = [Fraction(str(value)) for value in values]
    assert list(h.pdf) == [weight / sum(weights) for weight in weights]
    assert h.total == (sum(values) if isinstance(values[-1], int) else None)
