"""Take the bullets or the numbering off a list."""

import re

from histlab.io.names import excerpt

# Any lone sign can be a bullet, unless it has a meaning in a number, a table or a program.
_SIGN = r"""[^\w\s.,;:|&"'()\[\]{}#%/\\=<≤≥≈~±?…⋮⋯∞+-]"""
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
    signs = [found[1] for found in bullets.values()]
    if len(bullets) == 1:
        [k] = bullets
        return [*lines[:k], *_items_on(lines[k], signs[0], notes), *lines[k + 1 :]]
    # A sign that is alone, or is among rows of bare numbers, stands for a value.
    if not _is_one_list(lines, bullets) or any(
        bullets[k].end() == len(line) if k in bullets else re.fullmatch(r"\s*+\d[^a-z]*+", line)
        for k, line in enumerate(lines)
    ):
        return lines
    notes.append(f"The “{excerpt(signs[-1])}” at the start of a line was taken for a bullet.")
    return [line[bullets[k].end() :] if k in bullets else line for k, line in enumerate(lines)]


def _items_on(line: str, sign: str, notes: list[str]) -> list[str]:
    """Split a one-line list at its bullets. A dash or a letter is no bullet there."""
    items = line.split(sign)[1:]
    is_bullet = re.fullmatch(_SIGN, sign) and sign != "*"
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


def _without_numbering(lines: list[str], notes: list[str]) -> list[str]:
    items = {k: found for k, line in enumerate(lines) if (found := _NUMBERING.match(line))}
    marks = [found[1] or found[2] or found[3] for found in items.values()]
    # Numbers that do not count from 1 may be the levels themselves.
    is_counted = marks == [str(k + 1) for k in range(len(marks))] or not _DIGIT.search(str(marks))
    if len(items) == 1 and _QUESTION.match(lines[min(items)]):
        notes.append(f"“{items[min(items)][0].strip()}” was taken for the number of a question.")
    elif _is_one_list(lines, items) and is_counted and len(set(marks)) == len(marks):
        notes.append(f"The list's numbering, {marks[0]} to {marks[-1]}, was left out.")
    else:
        return lines
    return [line[items[k].end() :] if k in items else line for k, line in enumerate(lines)]
