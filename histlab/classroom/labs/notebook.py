"""Write a lab as a Jupyter notebook, or as a plain Python file with the same cells.

A lab is a Markdown file in `texts/`. A code block that holds only a function's name becomes that
function, empty or solved, and its check. Any other code block becomes a cell as it is.
"""

import base64
import json
import re
import textwrap
import zlib
from functools import lru_cache
from importlib.resources import files
from typing import NamedTuple

import cv2

from histlab.classroom.labs.answers import check_data
from histlab.classroom.labs.wording import fillings
from histlab.io.png import encode_png
from histlab.io.samples import sample
from histlab.lesson.conventions import TEXTBOOK_CONVENTION, Convention
from histlab.lesson.snippets.program import called_by, functions, imports
from histlab.lesson.wording import filled

LABS = {
    "equalize": "Equalization",
    "match": "Matching",
    "local": "Local equalization",
    "statistics": "Local statistics",
    "color": "Colour: RGB and HSV",
}
# An old Windows console cannot print the others.
_PLAIN = str.maketrans({"−": "-", "×": "x", "·": "-", "≥": ">=", "≤": "<="})
# Colab shows a cell that starts so as its title alone.
_SETUP_TITLE = '# @title Setup: run this cell first { display-mode: "form" }'


class Cell(NamedTuple):
    kind: str
    text: str


def lab_file(
    topic: str,
    suffix: str = ".ipynb",
    course: Convention | None = None,
    *,
    solved: bool = False,
) -> str:
    """Return a lab as the text of an ".ipynb" or ".py" file.

    With a `course`, only its convention passes the checks. Without one, the lab gives the
    textbook's formulas, and another convention passes with a remark.
    """
    cells = _cells(topic, _used_by(topic, course or TEXTBOOK_CONVENTION), bool(course), solved)
    return _as_script(cells) if suffix == ".py" else _as_notebook(cells)


def _used_by(topic: str, course: Convention) -> Convention:
    """Return the part of a convention that holds in this lab, as it does on the lab's page."""
    if topic == "equalize":
        return Convention(course.rule, course.decimals, course.output_levels, course.output_range)
    if topic == "match":
        return Convention(**course.matching())
    return TEXTBOOK_CONVENTION if topic == "statistics" else Convention(course.rule)


def _cells(topic: str, course: Convention, is_strict: bool, solved: bool) -> list[Cell]:
    text, defined = filled(_read(f"texts/{topic}.md"), **fillings(course)), functions(course)
    cells: list[Cell] = []
    written: list[str] = []
    for k, part in enumerate(map(str.strip, text.split("```"))):
        if part not in defined:
            cells.append(Cell("code" if k % 2 else "markdown", part))
            continue
        needed = [name for name in called_by(f"{part}(", defined) if name not in written]
        code = "\n\n\n".join(defined[name] for name in needed)
        if not solved:
            code = "\n".join([*defined[part].split("\n")[:2], "    # Write your code here.", ""])
        if not written or "Fraction" in code:
            code = f"{imports(code)}\n\n\n{code}"
        written += needed
        cells += [Cell("code", code), Cell("code", f"check({part})")]
    opening, step, first = cells[0].text.partition("## Step 1")
    setup = Cell("code", _setup(text, course, is_strict))
    return [Cell("markdown", opening.strip()), setup, Cell("markdown", step + first), *cells[1:]]


@lru_cache(maxsize=16)
def _setup(text: str, course: Convention, is_strict: bool) -> str:
    """Return `check.py` and `photos.py`, with the data for the functions and photos of a lab."""
    data = {name: check_data(name, course, is_strict) for name in re.findall(r"```\n(\w+)\n", text)}
    packed = zlib.compress(json.dumps(data, ensure_ascii=False).translate(_PLAIN).encode(), 9)
    photos = {name: _photo(name) for name in re.findall(r'load_photo\("(\w+)"', text)}
    # The comments at the top of each file are for its developers.
    check, show = (re.sub(r"(?m)^#.*\n", "", _read(name)) for name in ("check.py", "photos.py"))
    check = check.replace('_DATA = ""', f'_DATA = "{base64.b64encode(packed).decode()}"')
    return "\n".join([_SETUP_TITLE, check, show.replace("str] = {}", f"str] = {photos}")]).strip()


def _read(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")


def _photo(name: str) -> str:
    """Return a sample at half size, so that loops in Python take only seconds."""
    small = cv2.resize(sample(name).pixels, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    return base64.b64encode(encode_png(small, 256)).decode()


def _as_notebook(cells: list[Cell]) -> str:
    written: list[dict[str, object]] = []
    for number, (kind, text) in enumerate(cells):
        hidden = {"jupyter": {"source_hidden": True}, "cellView": "form"}
        metadata = hidden if text.startswith(_SETUP_TITLE) else {}
        cell = {"id": f"cell-{number}", "cell_type": kind, "metadata": metadata, "source": text}
        written.append(cell | ({"execution_count": None, "outputs": []} if kind == "code" else {}))
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    about = {"kernelspec": kernel, "language_info": {"name": "python"}}
    notebook = {"nbformat": 4, "nbformat_minor": 5, "metadata": about, "cells": written}
    return json.dumps(notebook, indent=1) + "\n"


def _as_script(cells: list[Cell]) -> str:
    """Return the cells in the "# %%" form, which VS Code, Spyder and PyCharm run one by one."""
    parts = [
        f"# %%\n{text.rstrip()}" if kind == "code" else f"# %% [markdown]\n{_as_comment(text)}"
        for kind, text in cells
    ]
    return "\n\n\n".join(parts) + "\n"


def _as_comment(text: str) -> str:
    paragraphs = [
        it if it.startswith(("    ", "1.")) else textwrap.fill(it, 96) for it in text.split("\n\n")
    ]
    return "\n".join(f"# {line}".rstrip() for line in "\n\n".join(paragraphs).split("\n"))
