"""Worksheets, or their key, as LaTeX that needs only pdflatex and its base packages."""

import unicodedata

from histlab.classroom.worksheets.sheets import Sheet, Worksheets, cells, closing_lines
from histlab.exercises.exercise import Exercise
from histlab.lesson.markup import escape_latex

# The margins suit Letter as well as A4.
_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage{amsmath,graphicx}
\usepackage[hmargin=18mm,top=14mm,bottom=28mm]{geometry}
\pagestyle{empty}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\raggedright
% Shrinks a table that is wider than the page.
\newcommand{\fitted}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}}
"""
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_LETTERS = dict(
    zip("ßæÆœŒøØłŁı", ["ss", "ae", "AE", "oe", "OE", "o", "O", "l", "L", "i"], strict=True)
)
_SPECIAL = {
    **{char: rf"\{name}{{}}" for char, name in _LETTERS.items()},
    **{"–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''", "…": r"\dots{}"},
    **{"×": r"$\times$", "·": r"$\cdot$", "−": "$-$", "≤": r"$\le$", "≥": r"$\ge$"},
    # The usual dollar comes from a font that a base installation has to generate.
    "$": r"\symbol{36}",
}


def as_latex(worksheets: Worksheets, key: bool) -> str:
    stretch = rf"\renewcommand{{\arraystretch}}{{{1.1 if key else 1.65}}}"
    sheets = "\n\\clearpage\n".join(_sheet(worksheets, sheet, key) for sheet in worksheets.sheets())
    return f"{_PREAMBLE}{stretch}\n\\begin{{document}}\n{sheets}\n\\end{{document}}\n"


def is_settable(text: str) -> bool:
    """Return whether pdflatex's own fonts have every character of the text."""
    return all(map(_character, unicodedata.normalize("NFC", text)))


def _text(text: str) -> str:
    r"""Escape a user's text for LaTeX. A character that the fonts lack becomes a question mark.

    >>> print(_text("Café #1 \\ 图"))
    Caf\'{e} \#1 \textbackslash{} ?
    """
    return "".join(_character(char) or "?" for char in unicodedata.normalize("NFC", text))


def _character(char: str) -> str:
    if char in _SPECIAL:
        return _SPECIAL[char]
    letter, *accents = list(unicodedata.normalize("NFD", char))
    if not letter.isascii() or len(accents) > 1:
        return ""
    if not accents:
        return escape_latex(letter)
    dotless = r"\i" if letter == "i" else letter
    return rf"\{_ACCENTS[accents[0]]}{{{dotless}}}" if accents[0] in _ACCENTS else ""


def _sheet(worksheets: Worksheets, sheet: Sheet, key: bool) -> str:
    heading = _text(worksheets.heading)
    label = _text(f"{sheet.label(key)} · Code {worksheets.code}")
    lines = [
        rf"{{\large\bfseries {heading}\hfill \mbox{{{label}}}\par}}\hrule\medskip",
        _text(worksheets.byline(key)),
    ]
    for title, problem in sheet.headed(key).items():
        body = "\\par\\medskip\n".join([rf"\textbf{{{title}}}", *_problem(problem, key)])
        lines.append(
            f"\\bigskip\\begin{{minipage}}{{\\linewidth}}\\raggedright\n{body}\n\\end{{minipage}}"
        )
    return "\n\n".join(lines)


def _problem(problem: Exercise, key: bool) -> list[str]:
    statement = problem.statement
    if problem.matrix is not None:
        rows = problem.matrix.pixels.tolist()
        grid = "".join(" & ".join(map(str, row)) + " \\\\ \\hline\n" for row in rows)
        statement = (
            f"\\parbox{{0.7\\linewidth}}{{\\raggedright {statement}}}\\hfill\n"
            f"{{\\renewcommand{{\\arraystretch}}{{1.1}}"
            f"\\begin{{tabular}}{{|*{{{len(rows[0])}}}{{c|}}}}\\hline\n{grid}\\end{{tabular}}}}"
        )
    table = problem.table(lambda part: cells(part, key)).latex().strip()
    return [statement, rf"\fitted{{{table}}}", *closing_lines(problem, key)]
