"""Rows of cells written as CSV, Markdown and LaTeX."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

# Where the list separator is a semicolon, Excel starts a new cell after one, even inside quotes.
# East Asian versions take the wide forms of the signs too.
_BEFORE_A_FORMULA = re.compile(r'^(?=[\t\r])|(?:^|(?<=[;\t\r\n]))(?=[ "]*[-=+@－＝＋＠])')
_ROWS_A_PAGE = 40


def to_csv(headers: Sequence[str], rows: Iterable[Sequence[str | int | float]]) -> bytes:
    """Return CSV in UTF-8, with the byte-order mark for Excel. Text never becomes a formula."""
    text = io.StringIO()
    writer = csv.writer(text)
    for row in (headers, *rows):
        writer.writerow(as_cell(cell) if isinstance(cell, str) else cell for cell in row)
    return text.getvalue().encode("utf-8-sig")


def as_cell(cell: str) -> str:
    """Escape text so that a spreadsheet will not take it for a formula.

    >>> print(as_cell("=A1"), as_cell("a;@b"), as_cell("a-b"))
    '=A1 a;'@b a-b
    """
    return _BEFORE_A_FORMULA.sub("'", cell)


def to_markdown(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (headers, ["---:"] * len(headers), *rows)
    return "".join("| " + " | ".join(line) + " |\n" for line in lines)


def to_latex(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Return a table of cells that are already LaTeX: a `longtable`, if it passes a page."""
    lines = []
    kind = "tabular"
    head = " & ".join(headers) + r" \\ \hline"
    if len(rows) > _ROWS_A_PAGE:
        lines.append(r"% Needs \usepackage{longtable}")
        kind = "longtable"
        head += r" \endhead"
    lines += [
        rf"\begin{{{kind}}}{{{'r' * len(headers)}}}",
        r"\hline",
        head,
        *(" & ".join(row) + r" \\" for row in rows),
        r"\hline",
        rf"\end{{{kind}}}",
    ]
    return "\n".join(lines) + "\n"
