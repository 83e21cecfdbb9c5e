"""Take the bullets or the numbering off a list."""

import re

from histlab.io.names import excerpt

# Any lone sign can be a bullet, unless it has a meaning in a number, a table or a program.
_SIGN = r"""[^\w\s.,;:|&"'()\[\]{}#%/\\=<≤≥≈~±+-]"""
_BULLET = re.compile(
    rf"[ \t]*+({_SIGN}(?!{_SIGN})"
    r"|(?:[-+oØüv]|--?>|=>)(?=\s)"  # Word and PowerPoint copy some bullets as letters.
    r"|-(?=[^\W\d]|\d++ ?[:=→])"
    r"|\\item\b)\s*+"
)
_NUMBERING = re.compile(
    r"[ \t]*+(?:\(?(\d{1,3}|[^\W\d_]|[ivx]{2,4})\)|(\d{1,3}|[a-z]|[ivx]{2,4})\.(?=\s)|([①-⑳]))"
    r"\s*+(?!\d++\.(?:\s|$))(?=\S)"  # NumPy writes a row of floats as 1. 2. 3.
)
_QUESTION = re.compile(r"[ \t]*+\(?[1-9]\d?[.)] ++(?:\[|(?!.*\d\.(?:\s++\d|\]))\S++[ \t]++\S)")
_PLACEHOLDERS = "?…⋮⋯∞"  # These stand where a number should be.
_DIGIT = re.compile(r"\d")
_SEVERAL_ROWS = re.compile(r"\d[ ,]++\d++ ?(?:[;/] |;|\],? ?\[) ?\d++[ ,]++\d")


def without_bullets(text: str, notes: list[str]) -> str:
    """Return the text without the bullets or numbering that start its items.

    >>> without_bullets("• 0: 5\\n• 1: 9", []), without_bullets("1) 5\\n2) 9", [])
    ('0: 5\\n1: 9', '5\\n9')
    """
    lines = text.split("\n")
    return "\n".join(_without_numbering(_without_signs(lines, notes), notes))


def _without_signs(lines: list[str], notes: list[str]) -> list[str]:
    bullets = {k: found for k, line in enumerate(lines) if (found := _BULLET.match(line))}
    if len(bullets) == 1:
        [(k, found)] = bullets.items()
        return [*lines[:k], *_items_on(lines[k], found[1], notes), *lines[k + 1 :]]
    if not _is_one_list(lines, bullets) or _stand_for_values(lines, bullets):
        return lines
    sign = bullets[max(bullets)][1]
    notes.append(f"The “{excerpt(sign)}” at the start of a line was taken for a bullet.")
    return [line[bullets[k].end() :] if k in bullets else line for k, line in enumerate(lines)]


def _items_on(line: str, sign: str, notes: list[str]) -> list[str]:
    """Split a one-line list at its bullets. A dash or a letter is no bullet there."""
    items = line.split(sign)[1:]
    is_bullet = re.fullmatch(_SIGN, sign) and sign not in f"*{_PLACEHOLDERS}"
    if not is_bullet or len(items) < 2 or not all(map(str.strip, items)):
        return [line]
    notes.append(f"Each “{excerpt(sign)}” was taken for a bullet.")
    return items


def _is_one_list(lines: list[str], items: dict[int, re.Match[str]]) -> bool:
    """Return whether the items form one list. Items of several rows are separate tables."""
    if len(items) < 2:
        return False
    between = (lines[k] for k in range(min(items), max(items)) if k not in items)
    has_tables = any(_SEVERAL_ROWS.search(lines[k]) for k in items)
    return not has_tables and not any(map(_DIGIT.search, between))


def _stand_for_values(lines: list[str], bullets: dict[int, re.Match[str]]) -> bool:
    """Return whether the seeming bullets are placeholders in a table's empty cells."""
    for k, line in enumerate(lines):
        if k in bullets:
            if bullets[k][1] in _PLACEHOLDERS or bullets[k].end() == len(line):
                return True
        elif re.fullmatch(r"\s*+\d[^a-z]*+", line):
            return True
    return False


def _without_numbering(lines: list[str], notes: list[str]) -> list[str]:
    items = {k: found for k, line in enumerate(lines) if (found := _NUMBERING.match(line))}
    marks = [found[1] or found[2] or found[3] for found in items.values()]
    if len(items) == 1 and _QUESTION.match(lines[min(items)]):
        [(k, found)] = items.items()
        notes.append(f"“{found[0].strip()}” was taken for the number of a question.")
        return [*lines[:k], lines[k][found.end() :], *lines[k + 1 :]]
    if not _is_one_list(lines, items) or len(set(marks)) < len(marks):
        return lines
    # Numbers that do not count from 1 may be the levels themselves.
    counting = [str(k + 1) for k in range(len(marks))]
    if any(map(_DIGIT.match, marks)) and marks != counting:
        return lines
    notes.append(f"The list's numbering, {marks[0]} to {marks[-1]}, was left out.")
    return [line[items[k].end() :] if k in items else line for k, line in enumerate(lines)]
