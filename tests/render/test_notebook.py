"""What a notebook shows of each result, and the examples that users start from."""

import base64
import re
import runpy

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

import histlab as hl
from histlab.maths.pixels import Picture
from histlab.topics.catalog import LESSONS
from tests.support import ROOT, TEXTBOOK, TEXTBOOK_TARGET

EXAMPLES = ROOT / "examples"


def rows_of(result):
    rows = re.findall("<tr>(.*?)</tr>", result._repr_html_())
    return [re.findall("<td>(.*?)</td>", row) for row in rows[1:]]


def test_equal_histograms_compare_equal():
    assert hl.Histogram([1, 2, 1]) == hl.Histogram.from_pixels([[0, 1, 1, 2]], 3)
    assert hl.Histogram([0.25, 0.75]) == hl.Histogram([0.5, 1.5])
    assert len({hl.Histogram([1, 3]), hl.Histogram(np.array([1, 3]))}) == 1
    for other in ([2, 6], [0.25, 0.75], [1, 3, 0], [3, 1]):
        assert hl.Histogram([1, 3]) != hl.Histogram(other)
    assert hl.Histogram([1, 3]) != [1, 3]


def test_each_result_prints_its_numbers():
    assert repr(hl.Histogram([0.25, 0.75])).endswith("on 2 levels: [0.25, 0.75]>")
    assert repr(hl.negative(256)).endswith("[255, 254, 253, 252, 251, ..., 4, 3, 2, 1, 0]>")
    assert repr(hl.read_matrix("0 5 1; 2 1 1")) == "<Picture of 2 × 3 grey pixels on 8 levels>"
    assert "first_wrong_level=0" in repr(hl.check_answer(TEXTBOOK, [2, 4, 5, 6, 7, 8, 8, 8]))


def test_histograms_and_mappings_show_their_tables():
    assert rows_of(hl.Histogram([1, 3])) == [
        ["0", "1", "0.2500", "0.2500"],
        ["1", "3", "0.7500", "1.0000"],
    ]
    assert rows_of(hl.equalize(TEXTBOOK, decimals=2))[1][4:6] == ["3.08", "3"]
    assert [row[5] for row in rows_of(hl.match(TEXTBOOK, TEXTBOOK_TARGET))] == list("34566777")
    assert rows_of(hl.negative(2)) == [["0", "1"], ["1", "0"]]


def test_stretches_and_thresholds_show_and_plot_themselves():
    assert rows_of(hl.stretch([0, 1, 1, 1]))[2][4:6] == ["1.50", "2"]
    assert rows_of(hl.bit_plane(4, 1)) == [["0", "0"], ["1", "0"], ["2", "1"], ["3", "1"]]
    assert hl.bit_plane(4, 1).plot().data[0].y == (0, 0, 1, 1)
    split = hl.otsu([1, 0, 1])
    assert "k = 0" in split._repr_html_()
    assert [row[6] for row in rows_of(split)] == ["2.0000", "2.0000", "none"]
    assert (1, 1, 0) in [trace.y for trace in split.plot().data]


def test_a_deep_table_keeps_to_the_levels_in_use():
    m = hl.equalize(np.array([[5, 60_000]], np.uint16))
    assert [row[0] for row in rows_of(m)] == ["5", "60000"]
    assert "2 of 65,536 rows" in m._repr_html_()


def test_a_picture_shows_itself_and_its_notes_stay_text():
    pixels = np.arange(600, dtype=np.uint16).reshape(20, 30)
    shown = Picture(pixels, 600, ("<b>mine</b>",))._repr_html_()
    png = base64.b64decode(re.search('base64,([^"]*)', shown)[1])
    assert hl.read_image(png).pixels.tolist() == pixels.tolist()
    assert "&lt;b&gt;mine" in shown
    assert re.findall(r">(\d)(?=<t|</t)", hl.read_matrix("0 5; 2 1")._repr_html_()) == list("0521")


def test_a_verdict_shows_its_standing():
    assert "✓ Right<" in hl.check_answer(TEXTBOOK, [1, 3, 5, 6, 6, 7, 7, 7])._repr_html_()
    assert "✓ Right under" in hl.check_answer(TEXTBOOK, [1, 3, 4, 5, 6, 6, 6, 7])._repr_html_()
    assert "✗" in hl.check_answer(TEXTBOOK, [7] * 8)._repr_html_()


@pytest.mark.parametrize(
    ("result", "heights"),
    [
        (hl.Histogram(TEXTBOOK), TEXTBOOK),
        (hl.equalize(TEXTBOOK), [0, 790, 0, 1023, 0, 850, 985, 448]),
        (hl.equalize(TEXTBOOK, output_range=(0, 15)), [3, 7, 10, 12, 13, 14, 15, 15]),
        (hl.match(TEXTBOOK, TEXTBOOK_TARGET), [3, 4, 5, 6, 6, 7, 7, 7]),
        (hl.negative(4), [3, 2, 1, 0]),
    ],
)
def test_plots_draw_the_numbers(result, heights):
    assert heights in [list(trace.y) for trace in result.plot().data]


PRINTED = {
    "histograms": "Level 64 goes to 128",
    "equalization": "By hand: [1, 3, 5, 6, 6, 7, 7, 7]\nRight",
    "matching": "[3, 4, 5, 6, 6, 7, 7, 7]",
    "continuous": "L = 512: at most 0.1%",
    "local": "[[7, 7, 2, 7], [1, 5, 5, 4], [7, 4, 2, 6], [2, 7, 6, 4]]",
    "statistics": "Mean 613/6",
    "color": "[33, 22, 13] has the hue 27°",
    "practice": "L instead of L − 1",
}


@pytest.mark.parametrize(
    ("number", "lesson"), [(n, it.name.lower()) for n, it in enumerate(LESSONS, 1)]
)
def test_each_lesson_has_a_script_that_runs(number, lesson, capsys):
    runpy.run_path(str(EXAMPLES / f"{number}_{lesson}.py"), run_name="__main__")
    assert PRINTED[lesson] in capsys.readouterr().out


@pytest.mark.slow
def test_the_notebook_runs_in_a_real_kernel(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    notebook = nbformat.read(EXAMPLES / "notebook.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": EXAMPLES}}).execute()
    shown = [output.data for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("application/vnd.plotly.v1+json" in data for data in shown) == 2
    assert "<td>3.08</td>" in "".join(data.get("text/html", "") for data in shown)
    assert "rounded down" in shown[-1]["text/html"]
