"""The bit depth that a text states, as in "a 5-bit image"."""

import re

from histlab.maths.errors import InputError

_MOST_BITS = 16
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


def take_depth(text: str) -> tuple[str, set[int]]:
    """Return the text with each bit depth as one word, such as 3-bit, and the depths found.

    >>> take_depth("Imagem de 5 bits"), take_depth("Bit depth: 3")
    (('Imagem de  5-bit ', {5}), (' 3-bit ', {3}))
    """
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


def levels_of_depth(depths: set[int], notes: list[str]) -> int | None:
    """Return L = 2 to the power of the depth, if one is stated."""
    if not depths:
        return None
    if len(depths) > 1:
        raise InputError(
            f"The depth could be {min(depths)} bits or {max(depths)} bits. "
            f"Keep one of them, or add a line such as L = {2 ** max(depths)}."
        )
    [bits] = depths
    levels = 1 << bits
    notes.append(f"The stated {bits}-bit depth gives L = {levels:,}.")
    return levels
