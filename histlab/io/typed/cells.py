"""Cut plain text into cells, in both ways where a comma or a space could be inside a number."""

import re
from collections.abc import Iterator

from histlab.io.names import excerpt
from histlab.io.typed.characters import ODD_SPACES
from histlab.io.typed.numerals import NUMERAL, is_numeral
from histlab.maths.errors import InputError

Lines = list[list[str]]

_KEPT_COMMA = "\ue000"  # Stands in for a comma that is known to be inside a number.
_RULE = re.compile(r"^(?=.*?(?:--|==|__|:-))[-=_+|: \t]++$", re.MULTILINE)
_QUOTED = re.compile(r"\"([^\"]{0,200}+)\"|(?<![\w'])'([^'\n]{0,200}+)'(?!\w)")
_TOKEN = re.compile(r"(?:[^\s,;|&:→]|(?<=\d),(?=\d))++")
_SPACED = re.compile(r"[1-9]\d{0,2}(?: \d{3})++(?:[.,]\d++)?")
_GAP = re.compile(r"(?<=\d) ++(?=[-.]?\d)")
_LEVEL_AND_FRACTION = re.compile(r"\d++,(?!\d{3}/)\d++/\d++")  # No numerator is a decimal.
_LETTER = re.compile(r"[^\W\d_]")
_LABEL = re.compile(r"[^\W\d].*[:=→]")


def split_into_cells(text: str, *, are_pixels: bool = False) -> Iterator[Lines]:
    """Yield each way to split the lines into cells, the one with more cells first.

    Pixels are seldom in the thousands, so for them 7 100 is one number only as a table's cell.

    >>> list(split_into_cells("0,25 0,75")), list(split_into_cells("0,25"))
    ([[['0,25', '0,75']]], [[['0', '25']], [['0,25']]])
    """
    text = _QUOTED.sub(_unquote, _RULE.sub("", text))
    text = re.sub(f"[{ODD_SPACES}]", " ", text if are_pixels else _odd_thousands(text))
    lines = _semicolon_rows(text.split("\n"))
    numeric = [line for line in dict.fromkeys(lines) if _is_numeric(line)]
    if [bool(_LETTER.search(line)) for line in numeric[:3]] == [True, False, False]:
        del numeric[0]  # A title's commas and spaces say nothing of those in the rows.
    for commas_split in _comma_roles(lines, numeric):
        yield _cut(lines, commas_split, not are_pixels or _are_cells_clear(numeric))
    # A column such as 790, 1 023, 850.
    spaced = [line.strip() for line in numeric if _GAP.search(line)]
    if spaced and all(_SPACED.fullmatch(line) and len(line) < 15 for line in spaced):
        joined = [_GAP.sub("'", line) if _is_numeric(line) else line for line in lines]
        yield _cut(joined, commas_split=False, may_group=False)


def _is_numeric(line: str) -> bool:
    """Return whether the line ends in numbers, as rows do and most titles do not."""
    return line.rstrip(" \t,;|&%.")[-1:].isdigit()


def _unquote(found: re.Match[str]) -> str:
    inside = (found[1] or found[2] or "").strip()
    if _SPACED.fullmatch(inside):
        inside = inside.replace(" ", "'")
    if is_numeral(inside) or is_numeral(re.sub(f"[{ODD_SPACES}]", "'", inside)):
        return inside.replace(",", _KEPT_COMMA)
    return " ".join(re.split(r"[\s,;|&]+", inside)) if _LETTER.search(inside) else inside


def _odd_thousands(text: str) -> str:
    """Mark thin and no-break spaces as thousands separators, if they all can be."""
    odd = f"[{ODD_SPACES}]"
    joined = re.findall(rf"(?<![\d{ODD_SPACES}])\d++(?:{odd}++\d++)++", text)
    are_thousands = all(_SPACED.fullmatch(re.sub(odd, " ", number)) for number in joined)
    if are_thousands and re.search(r"\d[ \t,;|&]++\d", text):
        return re.sub(rf"(?<=\d){odd}(?=\d)", "'", text)
    return text


def _semicolon_rows(lines: list[str]) -> list[str]:
    """Split the lines at semicolons that end rows, as in `1 2; 3 4`, and not cells."""
    inner = [k for k, line in enumerate(lines) if ";" in line.strip(" ;")]
    if len(inner) == 1 and re.search(r"\d(?:[ \t]|, ?)++[-.]?\d", lines[inner[0]]):
        k = inner[0]
        return [*lines[:k], *lines[k].split(";"), *lines[k + 1 :]]
    pieces = {piece.strip() for k in inner for piece in lines[k].split(";")}
    if any(_GAP.search(p) and not _LETTER.search(p) and not _SPACED.fullmatch(p) for p in pieces):
        return [piece for line in lines for piece in line.split(";")]
    return lines


def _comma_roles(lines: list[str], numeric: list[str]) -> list[bool]:
    """Return the possible answers to whether a comma between two digits separates cells."""
    rows = [_TOKEN.findall(line) for line in numeric if "," in line]
    tight = [token for row in rows for token in row if "," in token and not token[0].isalpha()]
    if not tight or not all(map(is_numeral, set(tight))):
        return [True]
    if any(_LEVEL_AND_FRACTION.fullmatch(line.strip()) for line in numeric):
        return [True]
    if any(re.search(r"[^\W\d],[\w\"]", line) and not re.search("[;\t|]", line) for line in lines):
        return [True]  # A header or a label is followed by a bare comma.
    text = "\n".join(numeric)
    if re.search(r"[\d%] *+[\t;|&:→][ \t]*+[-.]?\d|% ", text) or _GAP.search(text):
        return [False]  # Something else separates them.
    return [False] if len(re.findall(r", ++[-.]?\d", text)) > len(tight) else [True, False]


def _are_cells_clear(numeric: list[str]) -> bool:
    """Return whether a space in a cell is surely not a separator typed for a tab."""
    if any(";" in line for line in numeric):
        return True
    rows = [line.strip().split("\t") for line in numeric]
    gapped = [cell.strip() for row in rows for cell in row if _GAP.search(cell)]
    widths = set(map(len, rows))
    if len(widths) != 1 or widths == {1} or not gapped or not all(map(_SPACED.fullmatch, gapped)):
        return False
    if len({len(line.split()) for line in numeric}) == 1:
        raise InputError(
            f"“{excerpt(gapped[0])}” could be one number or several. "
            "Remove the space, or put a tab in its place."
        )
    return True


def _cut(lines: list[str], commas_split: bool, may_group: bool) -> Lines:
    comma = "," if commas_split else r"(?<!\d),|,(?!\d)"
    delimiter = re.compile(rf"[;|&]|(?:{comma})(?: *+\t)?|\t")
    fields = {line: _fields(line, delimiter) for line in dict.fromkeys(lines)}
    # Between delimiters, 1 023 is one number if every such cell can be.
    grouped = may_group and all(
        len(row) > 1 and _SPACED.fullmatch(field)
        for row in fields.values()
        for field in row
        if _GAP.search(field) and not _LETTER.search(field)
    )
    cells = {line: _cells(row, grouped) for line, row in fields.items()}
    return [cells[line] for line in lines]


def _fields(line: str, delimiter: re.Pattern[str]) -> list[str]:
    line = line.strip(" ")
    if "|" in line or "&" in line:  # Here tabs only align.
        line = line.replace("\t", " ").strip().strip("|")
    return [field.strip().replace(_KEPT_COMMA, ",") for field in delimiter.split(line)]


def _cells(fields: list[str], grouped: bool) -> list[str]:
    cells: list[str] = []
    is_header = len(fields) > 1 and not any(map(NUMERAL.fullmatch, fields))
    for field in fields:
        if field.isdigit() or not field:
            cells.append(field)
        elif grouped and _SPACED.fullmatch(field):
            cells.append(field.replace(" ", "'"))
        else:
            cells += _words(field.removeprefix("'"), is_header=is_header)
    return cells


def _words(field: str, *, is_header: bool) -> list[str]:
    """Split a field into its label and numbers. A header between delimiters stays whole."""
    label = _LABEL.match(field)
    rest = field[label.end() :] if label else field
    words = re.sub(r"[=→]|:(?!\d)", " ", rest).split()
    if label:
        return [label[0], *words]
    numbers = sum(NUMERAL.fullmatch(word) is not None for word in words)
    if is_header and numbers < 2 and len(words) > numbers:
        return [field]
    return words if numbers else re.split(r" {2,}", field)
