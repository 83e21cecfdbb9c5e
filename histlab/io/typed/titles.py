"""What a title says of L, as in "a 5-bit image" or "10 grey levels"."""

import re

from histlab.io.names import excerpt
from histlab.io.typed.bullets import without_bullets
from histlab.io.typed.notation import plain_text
from histlab.io.typed.scale import Stated

_MOST_BITS = 16
_MOST_TITLES = 8
# "Bit" is borrowed by nearly every language, which adds its own endings.
_BIT = (
    r"(?:b[ií]t(?!map|wise|te\b)|б[иі]т|битн|разрядн)[^\W\d]{0,8}+|bpp\b|μπιτ|بت|بیتی?|ביט|बिट|บิต"
    r"|ビット|비트|比特|位元|(?<!第\d)位(?=[灰图圖深的]|\W|$)"
)
_BEFORE_THE_WORD = rf"(?<![\d.,/×^_a-z])(\d\d?)[- \xa0]{{0,2}}(?:х )?(?:{_BIT})"
_AFTER_THE_WORD = (
    rf"(?:\b(?:{_BIT})(?:[ /-][^\W\d]{{1,12}}){{0,2}}|位深度?|ビット[深度数]{{1,2}})"
    r"(?: ?[:=][ \t]?| (?:is|of) |(?<=depth)[ \t,;])(\d\d?)(?![ \t,;|]*+\d|[.,/]\d|[- ]?bit)"
)
_DEPTH = re.compile(f"{_BEFORE_THE_WORD}(?!(?: depth|tiefe):? \\d)|{_AFTER_THE_WORD}", re.I)
_MENTION = re.compile("b[iíp][tp]|б[иі]т|разряд|μπιτ|بت|بیت|ביט|बिट|บิต|ビット|비트|比特|位")
# The depth of a result, or the number of a bit plane, says nothing of the input.
_ASKED_FOR = re.compile(r"\b(?:to|into|auf|para|до) (?:an? )?$", re.I)
_PLANE = re.compile(r"plan[eo]|ebene|плоскост|平面", re.I)
_GREY = r"(?:gr[ae]y|intensity|brightness)[- ]?(?:scale )?"
_SO_MANY_LEVELS = re.compile(
    rf"(?<![\w.×-])(\d{{1,5}})[- ](?:possible )?(?:{_GREY})?"
    r"(?:levels?\b(?! ?[:=]? ?\d)|shades|niveaux|niveles|n[ií]veis|graustufen|уровн|个?灰度级)",
    re.I,
)
_FROM_0 = re.compile(r"(?<![\d.,-])(?<!\d )0 ?(?:[-,;]|\.\.|to|and) ?(\d{1,5})(?![.,]?\d|, ?\d)")
_OF_LEVELS = re.compile(r"level|gr[ae]y|intensit|range|niveau|n[ií]vel|stufe", re.I)
_OF_A_RESULT = re.compile(
    r"\b(?:(?:in|on)?to\b|output|new|target|result|stretch|only|us(?:es|ing))", re.I
)
# Numbers in a title that later steps would take for a row or for levels.
_ASIDE = re.compile(
    r"(?<![\w=\[(,])(?<!= )[\[(] ?\d++(?: ?(?:[-,;]|\.\.|to) ?\d++)? ?[\])]"
    r"|(?<![\w./-])\d++(?: ?- ?| to |:(?=\d\d))\d++(?![\w./-])"
)
_NUMBER = re.compile(r"\d++(?:\.\d++)?")
_LETTERS = re.compile(r"[^\W\d_]{3}|[^\W\d_\x00-\u024f]{2}")


def read_titles(text: str, notes: list[str]) -> tuple[str, Stated]:
    """Return the plain text, without bullets or a title's numbers, and what titles say of L.

    >>> text, stated = read_titles("Grey levels [0, 9]\\n1 2", [])
    >>> text, stated.in_words
    ('Grey levels \\n1 2', 10)
    """
    text, depths = _take_depths(without_bullets(plain_text(text), notes))
    stated, lines = Stated(depths), text.split("\n", _MOST_TITLES)
    for k, line in enumerate(lines[:-1]):
        if not _NUMBER.search(line):
            continue
        if len(line) > 500 or not _is_title(line, "\n".join(lines[k + 1 :])):
            break
        stated.in_words = stated.in_words or _levels_in(line)
        lines[k] = _ASIDE.sub("", line)
        if lines[k] != line and not stated.in_words:
            notes.append(f"The numbers in “{excerpt(line, 60)}” were left out.")
    return "\n".join(lines), stated


def _is_title(line: str, below: str) -> bool:
    """Return whether a line with words and numbers is unlike the next line with numbers."""
    rows = [row for row in below[:2000].split("\n") if _NUMBER.search(row)]
    is_a_row = re.search(r"\d[\s,;|:=]++\d", _ASIDE.sub("_", line))
    if is_a_row or not rows or not _LETTERS.search(line):
        return False
    asides, width = len(_ASIDE.findall(line)), len(_NUMBER.findall(rows[0]))
    is_labelled = re.match(r"\W*+[^\W\d]", rows[0])
    is_over_counts = asides == width and (len(rows) == 1 or is_labelled or asides > 2)
    if asides > 1 and (is_over_counts or "\t" in line):
        return False  # Ranges, each over its count
    if asides and re.search(r"\d ?[-:] ?\d", rows[0]) and re.search(r"\d[\s:=,]++\d++\D*$", line):
        return False  # The first of several ranges
    same_count = width == len(_NUMBER.findall(line))
    has_data = any(len(_NUMBER.findall(row)) > 2 or not _LETTERS.search(row) for row in rows)
    return has_data and not (same_count and is_labelled and asides < 2)


def _levels_in(title: str) -> int | None:
    """Return the L in words such as "10 grey levels" or "levels from 0 to 9"."""
    for sentence in re.split(r"[.?!] ", title):
        is_of_levels = _OF_LEVELS.search(sentence)
        found = (is_of_levels and _FROM_0.search(sentence)) or _SO_MANY_LEVELS.search(sentence)
        if found and not _OF_A_RESULT.search(sentence[: found.start()]) and "bins" not in sentence:
            return int(found[1]) + (found.re is _FROM_0)
    return None


def _take_depths(text: str) -> tuple[str, set[int]]:
    """Return the text with each bit depth as one word, such as 3-bit, and the depths found."""
    depths: set[int] = set()

    def as_one_word(found: re.Match[str]) -> str:
        bits = int(found[1] or found[2])
        before = text[max(0, found.start() - 12) : found.start()]
        ends_a_row = re.search(r"(?:^|\s)\d++[ \t,;]++\d++[ \t,;]++$", before)
        if ends_a_row or _PLANE.search(text, found.start(), found.end() + 7):
            return found[0]
        if 1 <= bits <= _MOST_BITS and not _ASKED_FOR.search(before):
            depths.add(bits)
        return f" {bits}-bit "

    if not _MENTION.search(text.lower()):
        return text, depths
    return _DEPTH.sub(as_one_word, text), depths
