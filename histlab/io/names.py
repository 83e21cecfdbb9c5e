"""Text that a user supplied, made fit for a file name or a message."""

import re
import unicodedata

_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)


def safe_stem(name: str, fallback: str = "picture") -> str:
    """Return a file's name without folder or extension, in letters, digits, - and _ only.

    >>> safe_stem("../My *moon* (2).final.PNG"), safe_stem("<>.png")
    ('My-moon-2-final', 'picture')
    """
    base = re.split(r"[/\\]", name[-1000:])[-1]
    stem = unicodedata.normalize("NFKC", base.rpartition(".")[0] or base)
    words = "".join(char if _is_kept(char) else " " for char in stem).split()
    short = "-".join(words)[:60]
    # File systems count bytes, and the caller still has a suffix to add.
    short = short.encode()[:120].decode(errors="ignore").strip("-_")
    if not any(char.isalnum() for char in short):
        return fallback
    return f"{short}-{fallback}" if _DEVICES.fullmatch(short) else short


def _is_kept(char: str) -> bool:
    """Return whether it is a letter, a digit, _ or a mark, which many scripts use for vowels."""
    return char == "_" or unicodedata.category(char).startswith(("L", "N", "M"))


def excerpt(text: str, length: int = 40) -> str:
    """Return the start of the text, on one line. It is plain text, to be escaped where shown.

    >>> excerpt("one\\ttwo three", 9)
    'one two…'
    """
    line = " ".join(text[: 10 * length].split())
    line = "".join(char if char.isprintable() else "?" for char in line)
    return line if len(line) <= length else line[: length - 1].rstrip() + "…"
