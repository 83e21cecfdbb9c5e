"""Put a program together from its last lines and the functions that they call.

The Code panel shows these functions, and they are the solutions of the programming labs.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from histlab.lesson.blocks import Snippet
from histlab.lesson.conventions import TEXTBOOK_CONVENTION, Convention
from histlab.lesson.snippets.colors import COLOR_FUNCTIONS
from histlab.lesson.snippets.tables import needs_fractions, table_functions
from histlab.lesson.snippets.windows import window_functions
from histlab.lesson.window_settings import WindowSettings
from histlab.maths.histogram import Histogram

_USUAL_WINDOW = WindowSettings((3, 3), "shrink")
_IMPORTS = {"Fraction": "from fractions import Fraction\n\n", "cv2.": "import cv2\n"}


def functions(
    course: Convention = TEXTBOOK_CONVENTION,
    histograms: Iterable[Histogram] = (),
    window: WindowSettings = _USUAL_WINDOW,
    levels: int = 256,
) -> dict[str, str]:
    """Return each function's code by its name. It is exact for these `histograms`."""
    total = max((h.total or h.p.denominator for h in histograms), default=0)
    in_fractions = needs_fractions(course, total)
    code = table_functions(course, in_fractions) + window_functions(course, window, in_fractions)
    code += COLOR_FUNCTIONS.replace("<L>", str(levels))
    return {text[4 : text.index("(")]: text for text in code.strip().split("\n\n")}


def called_by(code: str, defined: Mapping[str, str]) -> list[str]:
    """Return the names of the functions that the code needs, each before those that call it."""
    names: list[str] = []
    for name in reversed([*defined]):
        if re.search(rf"(?<![\w.]){name}\(", code):
            names.insert(0, name)
            code += defined[name]
    return names


def imports(code: str) -> str:
    return "".join(line for name, line in _IMPORTS.items() if name in code) + "import numpy as np"


def program(last_lines: Snippet, defined: Mapping[str, str] | None = None) -> Snippet:
    defined = defined or functions()
    parts = [*(defined[name] for name in called_by(last_lines.text, defined)), last_lines.text]
    return replace(last_lines, text="\n\n\n".join([imports("".join(parts)), *parts]))
