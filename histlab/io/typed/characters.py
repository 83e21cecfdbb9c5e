"""Give each digit, dash, space and line break the one spelling that later steps expect."""

import re
import unicodedata

ODD_SPACES = "\xa0\u2007\u2009\u202f"  # Also used between thousands, so they are judged later.

_SAME: dict[int, int | str] = {
    **{code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)},  # Full-width forms
    **dict.fromkeys([*range(0x239B, 0x23AE), *range(0x2500, 0x2580)], " "),  # Tall brackets, boxes
    **dict.fromkeys([*range(0x2000, 0x2007), 0x2008, 0x200A, 0x205F, 0x3000], " "),
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\xad\x1a`$"), ""),
    **dict.fromkeys([*range(0x202A, 0x202F), *range(0x2066, 0x206A)], ""),  # Writing direction
    **dict.fromkeys(map(ord, "\r\v\f\x85\u2028\u2029"), "\n"),
    **dict.fromkeys(map(ord, "−‐‑‒–—"), "-"),
    **dict.fromkeys(map(ord, "│┃║"), "|"),
    **dict.fromkeys(map(ord, "“”„"), '"'),
    **dict.fromkeys(map(ord, "。।"), ". "),
    ord("、"): ", ",
    **str.maketrans("‘’⁄،؛٫٪ₖᵣᵢ〜", "''/,;.%kri~"),
    **str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789"),
}
_SUBSCRIPT_START = re.compile(r"(?<![₀-₉])(?=[₀-₉])")
_LIST_COMMA = re.compile(r"(?<=[0-9])，(?=[0-9])")  # Between narrow digits it is in no number.
# The digits of any other script, and the italic letters of an equation editor.
_FOREIGN_DIGIT = re.compile(r"[^\D0-9]")
_MATHS_LETTER = re.compile("[\U0001d400-\U0001d7cbℎ]")


def plain_characters(text: str) -> str:
    """Return the text with its look-alike characters replaced.

    >>> plain_characters("𝑟₁₀ ＝ ৪২")
    'r_10 = 42'
    """
    text = text.replace("\r\n", "\n")
    if not text.isascii():
        text = _SUBSCRIPT_START.sub("_", text)
        text = _LIST_COMMA.sub(", ", text)
        text = _FOREIGN_DIGIT.sub(lambda digit: str(int(digit[0])), text)
        text = _MATHS_LETTER.sub(lambda letter: unicodedata.normalize("NFKC", letter[0]), text)
    return text.translate(_SAME)
