"""What every view shows, for a few inputs and conventions, is held to `record.txt`.

The record notices a change; it does not say what is right, which the other tests do. After a change
that you mean, write it again with `python -m tests.topics.test_record`, and read its diff.
"""

import hashlib
import re
from pathlib import Path

import pytest

from histlab.lesson.blocks import Chart, Formula, Pictures, Text
from histlab.lesson.charts.figure import figure_spec
from histlab.lesson.slides import flattened
from histlab.lesson.tables import Table
from tests.topics.running import EVERY_VIEW, blocks_of, run

RECORD = Path(__file__).with_name("record.txt")
CASES = {
    "as it opens": {},
    "typed, another course": {
        "source": "typed",
        "typed": "1 2 2 3 1\n3 5 4 2 0\n2 2 6 5 1",
        "rule": "cdf_min",
        "decimals": 2,
        "inverse": "ceiling",
        "notation": "fractions",
        "level": 3,
    },
    "photo, truncated": {"source": "sample", "sample": "chelsea", "L.sample": 16, "rule": "floor"},
}
PRACTICE = [("Practice", view) for view in ("check", "exercises", "worksheets", "mark")]


def checksum(*things):
    """Floats count to five digits, since the last ones differ between machines."""
    text = re.sub(r"-?\d+\.\d+(e-?\d+)?", lambda it: f"{float(it[0]):.5g}", repr(things))
    return hashlib.sha256(text.encode()).hexdigest()[:6]


def described(block):
    """A block in a few words, with a checksum for what is too long to read."""
    match block:
        case Text():
            return f"“{block.prose[:40]}” {checksum(block.prose)}"
        case Formula():
            return block.latex
        case Table():
            return f"table {checksum(block.caption, block.headers(), block.cells(block.page()))}"
        case Chart():
            return f"chart {checksum(figure_spec(block.plots, block.columns, 200, 900)['data'])}"
        case Pictures():
            pixels = [panel.every(1).astype(float).round(2).tobytes() for panel in block.panels]
            titles = " | ".join(panel.title for panel in block.panels)
            return f"{titles} {hashlib.sha256(b''.join(pixels)).hexdigest()[:6]}"
        case {"paragraphs": paragraphs}:
            return f"“{re.sub('<.*?>', '', paragraphs[0])[:60]}” {checksum(*paragraphs)}"
        case {"markup": markup}:
            return f"sheet {checksum(markup)}"
        case {"given": given, "stages": stages}:
            return f"answers {checksum(given, [(it['title'], it['cells']) for it in stages])}"
    return ""


def record_of(page, view):
    lines = []
    for name, settings in CASES.items():
        shown = run(page, view, settings)
        lesson = shown.lesson
        blocks = [*flattened(shown.above), *(blocks_of(lesson) if lesson else [])]
        lines.append(f"{name}: {shown.source.summary if shown.source else 'no input'}")
        lines.append("  " + "; ".join(filter(None, dict.fromkeys(map(described, blocks)))))
        for step in lesson.steps if lesson else []:
            lines.append(f"  {step.title}: {step.worked} {checksum(step.formula, step.why)}")
        code = lesson.code().text if lesson and lesson.code else ""
        lines.append(f"  link {checksum(sorted(shown.link.items()))}; code {checksum(code)}")
    return "\n".join([f"# {page}, {view}", *lines])


@pytest.mark.parametrize(("page", "view"), EVERY_VIEW + PRACTICE)
def test_a_view_shows_what_was_recorded(page, view):
    recorded = RECORD.read_text("utf-8").rstrip("\n").split("\n\n")
    assert [record_of(page, view)] == [
        it for it in recorded if it.startswith(f"# {page}, {view}\n")
    ]


if __name__ == "__main__":
    records = [record_of(page, view) for page, view in EVERY_VIEW + PRACTICE]
    RECORD.write_text("\n\n".join(records) + "\n", "utf-8")
