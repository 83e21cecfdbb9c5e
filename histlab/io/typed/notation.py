"""Take the notation of LaTeX, Markdown and programs off a table, leaving a line for each row.

Every repeat in a pattern here is bounded or possessive, and starts where a run starts, so that
time stays linear in the length of the text.
"""

import html
import re
from collections.abc import Callable
from typing import Literal

from histlab.io.typed.characters import plain_characters
from histlab.maths.errors import InputError

# In "open lines", each line but the last ends in a comma.
Shape = Literal["table", "one list", "open lines", "pairs", "sentences"]

Rewrite = tuple[str, str | Callable[[re.Match[str]], str]]
_HTML: list[Rewrite] = [
    (r"(?is)<(head|style|script)\b(?:[^<]|<(?!/?\1))*+</\1>", ""),
    (r"(?i)(?<!\s)\s*+<t[dh]\b[^<>]{0,500}+>\s*+", ""),
    (r"(?i)</t[dh]>", "\t"),
    (r"(?i)<br ?/?>|</(?:tr|p|div|li|h\d|caption)>", "\n"),
    (r"<[/!]?[a-zA-Z][^<>]{0,500}+>", ""),
]
_R_PLACE = r"\[(\d++)\] "
# What pandas, R, Octave and IPython print around their numbers.
_PRINTED: list[Rewrite] = [
    (r"^(?:Name: .*, |Length: .*, )?dtype: \w++$|^\[\d++ rows x \d++ columns\]", ""),
    (r"^# (?:Created by Octave|name:|type:|rows:|columns:).*|^In \[\d++\]:.*|^Out\[\d++\]:", ""),
    (r"^# (?=[a-zA-Z])(?!of\b|pixels)(?=[^\d\n]*+\n[-\d])", ""),  # Before savetxt's header
    (r"^>> .*\n(?=\s*+\w++ = *+$)", ""),  # The command before MATLAB's display
    (  # MATLAB's scale. A larger one has rounded the last digits away, so it stays, and is refused.
        r"^ *+1\.0+(e\+0+[1-4]|e-\d++) +\* *+$((?s:.*))",
        lambda it: re.sub(r"\.\d++", rf"\g<0>{it[1]}", it[2]),
    ),
    # R starts each line of a list with a place in it. [0], [1], [2] label rows instead.
    (r"^\[[01]\] .*\n\[[12]\] .*(?:\n\[.*)*+", lambda rows: re.sub(_R_PLACE, r"\1: ", rows[0])),
    (r"^ *+\[1\] (?:.*\n *+\[\d++\] )*+", lambda it: re.sub(rf"\n|{_R_PLACE}", " ", it[0])),
    (r"^(?: *+\[,\d++\])++ *+$", "Column 1"),
    (r"^ *+\[\d++,\]", ""),
]
_FRAME_BLOCK = re.compile(r"^( ++\S.*+\n(?:\d++ .*+\n)++)", re.MULTILINE)
_R_HEADER = re.compile(r'""[,;]"|"\D\w*+"(?: "\w++")*+\n')
_R_ROW_NAME = re.compile(r'\n"(\d++)"[, ;]')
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
    (r"\\approx\b", "≈"),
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
    (  # p(0) = p(1) = 0.1
        r"(?<!\w)((?:[A-Za-z]\w{0,9}\d_? ?= ?){2,64}+)(\d++(?:[.,/]\d++)?+%?+)",
        lambda found: "; ".join(f"{name}= {found[2]}" for name in found[1].split("=")[:-1]),
    ),
    (r"(?:^|(?<=[,;] )|(?<=;))(\d++) ?= ?(?=[.\d])", r"\1: "),
    (r"^//.*", ""),
    (r"(?<=[\d%])(?:[,;] *+| ++)(?=[A-Za-z]\w{0,9}\d_? ?=)", "\n"),  # n0 = 5, n1 = 7
    (r"(?<= )(\d++(?:[.,/]\d++)?+)[,;]? ++(?=[A-Za-z]_?\d{1,5} [.\d])", "\\1\n"),  # r0 5, r1 7
]
_PAIR = re.compile(r"(?<![\w.])[\"']?(\d++)[\"']? *+[:→] *+(?=[-.\d])")
_BRACKET = re.compile(r"((?<![\w.])[A-Za-z][\w.]*+\(|[\[\](){}])")
_COLUMNS = re.compile(r"^ *+Columns? \d++(?: (?:through|and) \d++)?:? *+$", re.MULTILINE)


def plain_text(text: str) -> str:
    r"""Return the text in plain characters, without HTML, LaTeX or what programs add to it.

    >>> plain_text(r"$\frac{1}{4}$ & ３").split()
    ['1/4', '&', '3']
    """
    if re.search(r"(?i)</(?:p|td|div|li|pre|body)>|<br ?/?>", text):
        text = html.unescape(_rewrite(text, _HTML))
    text = _whole_frame(_rewrite(plain_characters(text), _PRINTED))
    names = _R_ROW_NAME.findall(text)
    if _R_HEADER.match(text) and names == [str(k + 1) for k in range(len(names))] != []:
        text = _R_ROW_NAME.sub("\n", re.sub(r'\A""[,;]', "", text))
    if "\\" not in text:
        return text
    if "&" in text and "\\\\" in text:  # Only \\ ends a row, so a row may run over lines.
        text = re.sub(r"&[ \t]*+\n|\n[ \t]*+&", "&", text)
    elif "&" in text:  # A web page prints \\ as one backslash.
        text = re.sub(r"\\(?=\s)", "\n", text)
    return _rewrite(text, _LATEX)


def bare_table(text: str, are_pixels: bool = False) -> tuple[str, Shape]:
    """Return the text without the notation of code, and the shape that this notation implied.

    >>> bare_table("A = np.array([[1, 2], [3, 4]])")[0].split()
    ['A', '=', '1,', '2', '3,', '4']
    """
    text = _rewrite(text, _CODE)
    # MATLAB's range 0:7 is not a pair.
    has_pairs = len(_PAIR.findall(text)) > 1 and not ("[" in text and re.search(r"\d:\d", text))
    text, is_list = _unbracket(_pairs(text) if has_pairs else text)
    shape: Shape = "pairs" if has_pairs else "one list" if is_list else "table"
    lines = [line.strip() for line in text.split("\n") if re.search(r"\d[ ,]++\d", line)]
    if shape == "table" and len(lines) == 1 and (rows := _as_rows(lines[0], are_pixels)):
        text, shape = text.replace(lines[0], rows), "one list"
    elif shape == "table" and re.search(r"\d, *+\n[^\n]*+(?<=\d)\s*+\Z", text[-5000:]):
        shape = "open lines"
    return _slashes(_side_by_side(text)), shape


def _rewrite(text: str, rules: list[Rewrite]) -> str:
    for pattern, replacement in rules:
        text = re.sub(pattern, replacement, text, flags=re.MULTILINE)
    return text


def _as_rows(line: str, are_pixels: bool) -> str:
    """Return `7 7 0, 0 6 1` with a line for each group, or nothing if it is not in equal groups."""
    if not (are_pixels or re.search(r"\d[ ,](?!\d{3}\b)\d", line)):  # They may be thousands.
        return ""
    label, numbers = [*re.split(r"(?<!\w)(?=\d)", line, maxsplit=1), ""][:2]
    for outer, inner in ((r", ?| ?\| ?", " "), (",? ", ",")):
        groups = re.split(outer, numbers)
        sizes = {len(re.findall(r"[\d.]++", group)) for group in groups}
        is_bare = all(re.fullmatch(rf"[\d.]++(?:{inner}[\d.]++)++", g) for g in groups)
        if is_bare and len(groups) > len(sizes) == 1 and (inner == " " or min(sizes) > 2):
            return label + "\n".join(groups)
    return ""


def _pairs(text: str) -> str:
    """Give each `level: value` or `level → value` a line."""
    text = re.sub(rf"(?<=[\d%])(?:[,;] *+|\.? ++)(?={_PAIR.pattern})", "\n", text)
    return _PAIR.sub(r"\1 → ", text)


def _unbracket(text: str) -> tuple[str, bool]:
    """End a row at each closing bracket, and at each semicolon inside brackets."""
    out: list[str] = []
    calls: list[bool] = []  # For each open bracket, whether it only holds a function's arguments
    depth = deepest = groups = 0
    wrapped = False
    pieces = _BRACKET.split(text)
    is_several = text.count("[") > 1 and ";" not in text  # Then no list is a matrix of its own.
    for before, bracket in zip(pieces[::2], [*pieces[1::2], ""], strict=True):
        if calls:
            before = re.sub(r"\.\.\. *+\n", " ", before)
            wrapped |= "\n" in before.strip() and ";" not in before
            before = before.replace("\n", " ") if depth > 1 or is_several else before
            before = before.replace(";", "\n")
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
    """Rejoin a wide matrix that MATLAB printed in blocks, under "Columns 1 through 8"."""
    title, *blocks = _COLUMNS.split(text)
    parts = [[line for line in block.split("\n") if line.strip()] for block in blocks]
    if len({len(part) for part in parts}) != 1:
        return text
    return "\n".join([title, *map(" ".join, zip(*parts, strict=True))])


def _whole_frame(text: str) -> str:
    """Rejoin a data frame that pandas or R printed in blocks, each with the same row numbers."""
    title, *pieces = _FRAME_BLOCK.split(text + "\n")
    blocks = [[line.rstrip("\\").split() for line in it.split("\n")[:-1]] for it in pieces[::2]]
    indexes = {tuple(row[0] for row in rows) for _, *rows in blocks}
    names = [name for header, *_ in blocks for name in header]
    is_one = len(blocks) > len(indexes) == 1 and len(set(names)) == len(names)
    if (
        not is_one
        or "".join(pieces[1::2]).strip()
        or any(len(b[1]) != len(b[0]) + 1 for b in blocks)
    ):
        return text
    _, *rows = zip(*blocks, strict=True)
    cells = [[row[0][0], *(cell for part in row for cell in part[1:])] for row in rows]
    return title + "\n".join(map("\t".join, [["", *names], *cells]))


def _slashes(text: str) -> str:
    """End a row at each slash as in `7 7 / 0 6`, and close up fractions such as `1 / 4`."""
    lines = text.split("\n")
    for k, line in enumerate(lines):
        if " /" in line:
            pieces = line.split(" /")
            are_rows = all(re.search(r"\d[ ,]++-?\d", p) and "/" not in p for p in pieces)
            lines[k] = "\n".join(pieces) if are_rows else re.sub(r" / ?", "/", line)
    return "\n".join(lines)
