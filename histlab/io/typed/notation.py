"""Take the notation of LaTeX, Markdown and programs off a table, leaving a line for each row.

Every repeat in a pattern here is bounded or possessive, and starts where a run starts, so that
time stays linear in the length of the text.
"""

import re
from collections.abc import Callable
from typing import Literal

from histlab.maths.errors import InputError

Shape = Literal["table", "wrapped list", "pairs"]

ODD_SPACES = "\xa0\u2007\u2009\u202f"  # Also used between thousands, so they are judged later.
_CHARACTERS: dict[int, int | str] = {
    **{code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)},  # Full-width forms
    **{0x2080 + digit: f"_{digit}" for digit in range(10)},
    **{zero + digit: str(digit) for zero in (0x660, 0x6F0, 0x966) for digit in range(10)},
    **dict.fromkeys([*range(0x239B, 0x23AE), *range(0x2500, 0x2580)], " "),  # Tall brackets, boxes
    **dict.fromkeys([*range(0x2000, 0x2007), 0x2008, 0x200A, 0x205F, 0x3000], " "),
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\xad\x1a`$"), ""),
    **dict.fromkeys([*range(0x202A, 0x202F), *range(0x2066, 0x206A)], ""),  # Writing direction
    **dict.fromkeys(map(ord, "\r\v\f\x85\u2028\u2029"), "\n"),
    **dict.fromkeys(map(ord, "−‐‑‒–—"), "-"),
    **dict.fromkeys(map(ord, "│┃║"), "|"),
    **dict.fromkeys(map(ord, "“”„"), '"'),
    **str.maketrans("‘’⁄、،٫ₖᵣ", "''/,,.kr"),
}
Rewrite = tuple[str, str | Callable[[re.Match[str]], str]]
_LATEX: list[Rewrite] = [
    (r"(?<![\\\d])(?<!\d )%.*", ""),
    (r"\\begin\{(?:array|tabular|longtable)\}(?:\[\w\])?\{(?:[^{}]|\{[^{}]{0,20}\}){0,999}+\}", ""),
    (r"\\(?:begin|end|cline|label|hspace)\{[^{}]{0,80}\}(?:\[[a-zA-Z!]{1,5}\])?", ""),
    (r"\\(?:left|right|[bB]igg?[lr]?)(?![a-z]) ?(?:\\?[\[\](){}|.])?", " "),
    (r"\\\\(?:\[[\d.]{1,6}[a-z]{2}\])?|\\cr\b", "\n"),
    (r"\\[dt]?frac ?(?:\{(\d++)\}|(\d)) ?(?:\{(\d++)\}|(\d))", r" \1\2/\3\4"),
    (r"\\(?:[lcv]?dots)\b", "..."),
    (r"\\(?:hline|(?:top|mid|bottom)rule|endhead|centering|q?quad)\b|\\[\[\]();: ]|~", " "),
    (r"\\(?:text|math|boldsymbol|caption|num)[a-z]{0,6}\{([^{}]{0,200})\}", r"\1"),
    (r"\\times\b", "×"),
    (r"\\(?:to|rightarrow|mapsto)\b", "→"),
    (r"\\,", "\u2009"),
    (r"\{,\}", ","),
    (r"\\([%{}_#])", r"\1"),
]
_CODE: list[Rewrite] = [
    (r"\A\s*+\"?sep=.\"?[,;\t]*+$", ""),  # Excel's hint
    (r"/\*[^*]{0,500}+\*/|//(?![\d ,]*\d *$).*|\*\*|^>>>?", ""),
    (r"^[ \t]*+[#%][ \t\d.,;]*+$", ""),
    (r"(?<=[\d\]},;]) ++(?:#|%(?= ?[^\W\d]))(?![^\n]{0,80}[\t|&]).*", ""),
    (r"^(?:import|from) [a-z].*", ""),
    (r",\s*+(?:dtype ?= ?[\w.'\"]++|(?:np|numpy)\.\w++(?=\))|shape=\([\d, ]{1,30}\))", ""),
    (r"\b(?:np|numpy)\.(?:u?int|float)\d{1,2}\(([^()]{1,40})\)", r"\1"),
    (r"(?<!\w)(\d++) ?[x×] ?(\d++)", r"\1×\2"),
    # Subscripts and arguments belong to their name: a[4][4], f(x, y), h(0), r_{k}.
    (
        r"(?<=[^\W\d])\d{0,2}(?:\[\w{0,20}\]|\([\w{}]{0,20}(?:, ?[a-z])?\)|(?<=_)\{\w{1,20}\})++",
        lambda found: re.sub(r"\W+", "_", found[0]),
    ),
    # Brackets around words are prose.
    (r"\((?=[^()\n]{0,80}?(?:[^\W\d]{2}|×))([^()\[\]{}\n]{1,80})\)", r" \1 "),
    (r"[(\[{]([^()\[\]{}\d\n]{1,80})[)\]}]", r" \1 "),
    (r"(?<=\d) ++(?:pixels?|px)\b(?= *+(?:[,;\t]|$))", ""),
    (r"(?<=\d)[ \xa0\u2009\u202f]%", "%"),
    (r"(?<=\d)\.[ ]*+\Z", ""),
    (r"-{1,2}>|=>|↦|⟶", "→"),
    (r"<- ", "= "),
    (r"(?:^|(?<=, ))(\d++) ?= ?(?=[.\d])", r"\1: "),
    (r"^//.*", ""),
    (r"(?<=[\d%])(?:[,;] *+| ++)(?=[A-Za-z]\w{0,9}\d_? ?=)", "\n"),  # n0 = 5, n1 = 7
]
_PAIR = re.compile(r"(?<![\w.])[\"']?(\d++)[\"']? *+[:→] *+(?=[-.\d])")
_BRACKET = re.compile(r"((?<![\w.])[A-Za-z][\w.]*+\(|[\[\](){}])")
_COLUMNS = re.compile(r"^ *+Columns? \d++(?: (?:through|and) \d++)?:? *+$", re.MULTILINE)


def plain(text: str) -> tuple[str, Shape]:
    """The bare table, and what its notation said about the lines.

    >>> plain("A = np.array([[1, 2], [3, 4]])")[0].split()
    ['A', '=', '1,', '2', '3,', '4']
    """
    text = text.replace("\r\n", "\n").translate(_CHARACTERS)
    if "\\" in text:
        if "&" in text and "\\\\" in text:  # Only \\ ends a row, so a row may run over lines.
            text = re.sub(r"&[ \t]*+\n|\n[ \t]*+&", "&", text)
        text = _rewrite(text, _LATEX)
    text = _rewrite(text, _CODE)
    # MATLAB's range 0:7 is not a pair.
    has_pairs = len(_PAIR.findall(text)) > 1 and not ("[" in text and re.search(r"\d:\d", text))
    text, is_list = _unbracket(_pairs(text) if has_pairs else text)
    shape: Shape = "pairs" if has_pairs else "wrapped list" if is_list else "table"
    return _slashes(_side_by_side(text)), shape


def _rewrite(text: str, rules: list[Rewrite]) -> str:
    for pattern, replacement in rules:
        text = re.sub(pattern, replacement, text, flags=re.MULTILINE)
    return text


def _pairs(text: str) -> str:
    """Give each `level: value` or `level → value` a line."""
    text = re.sub(rf"(?<=[\d%])(?:[,;] *+| ++)(?={_PAIR.pattern})", "\n", text)
    return _PAIR.sub(r"\1 → ", text)


def _unbracket(text: str) -> tuple[str, bool]:
    """End a row at each closing bracket, and at each semicolon inside brackets."""
    out: list[str] = []
    calls: list[bool] = []  # For each open bracket, whether it only holds a function's arguments
    depth = deepest = groups = 0
    wrapped = False
    pieces = _BRACKET.split(text)
    for before, bracket in zip(pieces[::2], [*pieces[1::2], ""], strict=True):
        if calls:
            before = re.sub(r"\.\.\. *+\n", " ", before)
            wrapped |= "\n" in before.strip() and ";" not in before
            before = (before.replace("\n", " ") if depth > 1 else before).replace(";", "\n")
        if before.strip(" ,;\t\n"):
            out.append(before)
        if bracket.endswith(("(", "[", "{")):
            calls.append(len(bracket) > 1)
            depth += not calls[-1]
            deepest, groups = max(deepest, depth), groups + (not calls[-1])
            out.append("\n" if re.match(r"[\d=:]", before.rstrip(" ")[-1:]) else " ")
        elif calls and bracket:
            depth -= not calls.pop()
            out.append("\n")
        else:
            out.append(bracket)
    if deepest > 2:
        raise InputError(
            "The brackets go three deep, as a colour picture's do. Give one channel, "
            "with a number for each pixel."
        )
    return "".join(out), wrapped and groups == 1


def _side_by_side(text: str) -> str:
    """MATLAB prints a wide matrix in blocks, under "Columns 1 through 8" and so on."""
    title, *blocks = _COLUMNS.split(text)
    parts = [[line for line in block.split("\n") if line.strip()] for block in blocks]
    if len({len(part) for part in parts}) != 1:
        return text
    return "\n".join([title, *map(" ".join, zip(*parts, strict=True))])


def _slashes(text: str) -> str:
    """In `7 7 / 0 6` a slash ends a row; in `1 / 4` it divides."""
    lines = text.split("\n")
    for k, line in enumerate(lines):
        if " /" in line:
            pieces = line.split(" /")
            are_rows = all(re.search(r"\d[ ,]++-?\d", p) and "/" not in p for p in pieces)
            lines[k] = "\n".join(pieces) if are_rows else re.sub(r" / ?", "/", line)
    return "\n".join(lines)
