"""Read text files and workbooks as plain text. A file is known by its content."""

import codecs
import re
from pathlib import Path

from histlab.io import limits
from histlab.io.images import is_picture
from histlab.maths.errors import InputError
from histlab.maths.pixels import MAX_LEVELS

_ZIP = b"PK\x03\x04"
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WINDOWS_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 949, 950)] + ["gb18030"]
_FOREIGN = {
    b"%PDF": "This is a PDF file. Copy the numbers out of it and paste them.",
    b"{\\rtf": "This is a rich-text file. Copy the numbers out of it and paste them.",
    b"\xd0\xcf\x11\xe0": "This is an old or locked Office file. Save it as .xlsx or .csv.",
}
_EXPORTED = codecs.BOM_UTF8 + b"r_k,n_k,"
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_NOT_TEXT = "The file is not text, CSV or an .xlsx workbook, or it is damaged."


def text_of(source: str | Path | bytes) -> str:
    """Return the typed text, or the text in a file. A `str` is never taken for a path."""
    if not isinstance(source, str):
        return as_text(limits.load(source, max(limits.text_bytes(), limits.workbook_bytes())))
    limit = limits.text_bytes()
    limits.check_bytes("The text", len(source[: limit + 1].encode(errors="replace")), limit)
    return source


def as_text(data: bytes) -> str:
    """Decode a .txt, .csv, .tsv or .xlsx file as text.

    >>> as_text("0;790\\r\\n1;1023".encode("utf-16"))
    '0;790\\n1;1023'
    """
    if not data:
        raise InputError("The file is empty.")
    if data.startswith(_ZIP):
        from histlab.io.typed.workbook import workbook_text  # openpyxl is slow to import.

        return workbook_text(data)
    if is_picture(data):
        raise InputError("This file is a picture, not a table of numbers. Open it as a picture.")
    for start, advice in _FOREIGN.items():
        if data.startswith(start):
            raise InputError(advice)
    if len(data) > limits.text_bytes() and data.startswith(_EXPORTED):
        data = _first_two_columns(data)
    limits.check_bytes("The file", len(data), limits.text_bytes())
    try:
        text = _decode(data)
    except UnicodeError:
        raise InputError(_NOT_TEXT) from None
    if _CONTROLS.search(text):
        raise InputError(_NOT_TEXT)
    return re.sub(r"\r+\n?", "\n", text).replace("\ufeff", "").rstrip("\x1a")


def _first_two_columns(data: bytes) -> bytes:
    """Cut our own 16-bit table, which is past the text limit, to its levels and counts."""
    limits.check_bytes("The file", len(data), limits.workbook_bytes())
    lines = data.split(b"\n", MAX_LEVELS + 1)
    # Anything after the last level is kept whole, for the limit or the reader to refuse.
    rows = [b",".join(line.split(b",", 2)[:2]) for line in lines[: MAX_LEVELS + 1]]
    return b"\n".join(rows + lines[MAX_LEVELS + 1 :])


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding)
    if b"\0" in data:  # In UTF-16, one of a digit's two bytes is 0.
        return data.decode("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be")
    try:
        return data.decode()
    except UnicodeDecodeError:
        data = data.removeprefix(codecs.BOM_UTF8)
        return data.decode(_code_page(data), errors="replace")


def _code_page(data: bytes) -> str:
    """Guess the Windows code page. A wrong guess garbles only words, and never digits."""
    foreign = b"\n".join(line for line in data.splitlines() if not line.isascii())[:4096]
    # Lone accents and spaces are too little to detect from, and are usually Western.
    if not re.search(rb"[\x81-\x9f\xa1-\xff]{2}|\x81", foreign):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(foreign, cp_isolation=_WINDOWS_PAGES).best()
    return best.encoding if best else "cp1252"
