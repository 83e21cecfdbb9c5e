"""Tables as CSV, Markdown and LaTeX."""

import base64
import re
import shutil
import subprocess

import numpy as np
import pytest

import histlab as hl
from histlab import read_image
from histlab.io.table_formats import to_csv
from histlab.maths.pixels import Picture
from histlab.render.report import report
from tests.support import TEXTBOOK
from tests.topics.running import EVERY_VIEW, run


@pytest.mark.parametrize("page", ["Histograms", "Equalization", "Matching"])
def test_an_exported_table_opens_as_the_histogram_it_came_from(page):
    table = run(page, settings={"example": "textbook"}).lesson.table
    assert hl.read_histogram(table.csv()).counts.tolist() == TEXTBOOK


@pytest.mark.parametrize("page", ["Equalization", pytest.param("Matching", marks=pytest.mark.slow)])
def test_the_table_of_a_16_bit_picture_opens_too(page):
    pixels = np.random.default_rng(0).integers(0, 65_536, (600, 600), np.uint16)
    exported = run(page, upload=Picture(pixels, 65_536)).lesson.table.csv()
    counts = np.bincount(pixels.ravel(), minlength=65_536)
    assert np.array_equal(hl.read_histogram(exported).counts, counts)


def test_text_in_a_csv_never_becomes_a_formula():
    assert to_csv(["=1+1"], [[-2], ["@x"]]).decode("utf-8-sig").split() == ["'=1+1", "-2", "'@x"]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="install texlive-latex-base")
def test_every_views_table_compiles(tmp_path):
    runs = [run(*pair) for pair in EVERY_VIEW]
    runs += [run("Equalization", settings={"rule": rule}) for rule in ("cdf_min", "midpoint")]
    runs += [
        run("Color", settings={"color.space": "lab"}),
        run("Local", settings={"example": "4x4"}),
    ]
    runs += [run("Statistics", "moments", {"order": 12})]
    body = "\n\n".join(each.lesson.table.latex() for each in runs)
    preamble = r"\documentclass{article}\usepackage{longtable}\begin{document}"
    (tmp_path / "tables.tex").write_text(f"{preamble}\n{body}\\end{{document}}", encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "tables.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout[-800:]


def test_a_report_marks_the_traced_pixel_and_gives_a_reduced_photos_real_size():
    photo = Picture(np.random.default_rng(0).integers(0, 256, (1100, 1000), np.uint8), 256)
    shown = run("Local", settings={"row": 100, "column": 200, "window": 3}, upload=photo)
    page = report("Local", shown.lesson, shown.source, shown.described)
    assert "The picture itself is 1000 × 1100" in page
    first = read_image(base64.b64decode(re.search('png;base64,([^"]+)" alt="Input"', page)[1]))
    rows, columns = np.nonzero((first.pixels == (255, 215, 0)).all(axis=2))
    assert (rows.mean(), columns.mean()) == pytest.approx((99, 199), abs=1)
