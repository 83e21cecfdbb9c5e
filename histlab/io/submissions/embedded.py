"""Take answers out of what holds them: a notebook's pictures, and the text of an online answer."""

import base64
import json
import re
from html.parser import HTMLParser

from histlab.io.typed.text import as_text
from histlab.maths.errors import failing_with

_BREAKS = dict.fromkeys(("p", "div", "li", "tr", "br", "pre", "h2", "h3", "h4", "h5"), "\n")
# Canvas puts the assignment's title and the student's name in `title` and `h1`.
_LEFT_OUT = ("title", "h1", "script", "style")
_NUMBER = r"\d+(?:[./]\d+)?"
_LIST = re.compile(rf"{_NUMBER}(?:[ \t,;]+{_NUMBER})+")


def notebook_pictures(data: bytes) -> list[bytes]:
    """Return the picture files that a Jupyter notebook's cells show. No cell is run."""
    with failing_with("The notebook is damaged, so it cannot be read."):
        outputs = [it for cell in json.loads(data)["cells"] for it in cell.get("outputs", [])]
        shown = (output.get("data", {}) for output in outputs)
        texts = (it.get("image/png") or it.get("image/jpeg") for it in shown)
        return [base64.b64decode("".join(text)) for text in texts if text]


def online_text(data: bytes) -> str:
    """Return the text of an HTML file: a line for each paragraph or row, and tabs between cells.

    >>> online_text(b"<h1>Lab 3</h1><p>s&nbsp;=</p><table><tr><td><p>1</p></td> <td>3</td></tr>")
    's =\\n1\\t3'
    """
    parser = _TextParser()
    text = as_text(data)
    with failing_with("The web page is damaged, so it cannot be read."):
        parser.feed(text)
        parser.close()
    lines = (re.sub(" *\t *", "\t", line).strip() for line in "".join(parser.pieces).split("\n"))
    return "\n".join(filter(None, lines))


def lists_in(text: str) -> list[str]:
    """Return each list of numbers among the words, and each run of lines that hold such lists.

    >>> lists_in("I got 1, 3, 5. Then:\\nthe matrix\\n7 0\\n0 7\\nThanks")
    ['1, 3, 5', '7 0\\n0 7', '7 0', '0 7']
    """
    rows = "\n".join(max(_LIST.findall(line), key=len, default="") for line in text.split("\n"))
    return list(dict.fromkeys(filter(None, [*re.split("\n\n+", rows.strip()), *rows.split("\n")])))


class _TextParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self._inside: set[str] = set()

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self._inside.add(tag)
        if tag == "tr":  # A cell's end tag may be left out.
            self._inside -= {"td", "th"}
        self._add_break(tag)

    def handle_endtag(self, tag: str) -> None:
        self._inside -= {"td", "th", tag} if tag == "table" else {tag}
        self._add_break(tag)

    def handle_data(self, data: str) -> None:
        if self._inside.isdisjoint(_LEFT_OUT):
            is_layout = data.isspace() or not self._inside.isdisjoint(("td", "th"))
            self.pieces.append(re.sub(r"\s+" if is_layout else r"[^\S\n]+", " ", data))

    def _add_break(self, tag: str) -> None:
        if not self._inside.isdisjoint(("td", "th")):
            self.pieces.append("\t" if tag in ("td", "th") else " " * (tag in _BREAKS))
        else:
            self.pieces.append(_BREAKS.get(tag, ""))
