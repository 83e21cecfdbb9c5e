"""The names in a zip, which many programs write without saying in what encoding."""

import re
import struct
import zlib
from collections.abc import Sequence
from zipfile import ZipInfo

_IS_UTF8 = 0x800
_UNICODE_PATH = 0x7075
_FOREIGN_WORD = rb"(?:[\x80-\xff][\x40-\xff]){2,}[\x80-\xff]?"
_WESTERN = "cp850"
# What Windows writes in a zip where the alphabet is not Western.
_OTHER_PAGES = ["cp866", "gb18030", "cp932", "cp949", "cp950", "cp737", "cp862", "cp720", "cp874"]


def names_of(entries: Sequence[ZipInfo], encoding: str | None = None) -> list[str]:
    """Return each entry's path, with / between folders. A missing `encoding` is guessed."""
    names = [_in_unicode(entry) for entry in entries]
    encoding = encoding or _guessed([name for name in names if isinstance(name, bytes)])
    decoded = (it if isinstance(it, str) else it.decode(encoding, "replace") for it in names)
    # Only now, since in Japanese and Chinese a backslash's byte can be half of a letter.
    return [name.replace("\\", "/") for name in decoded]


def _in_unicode(entry: ZipInfo) -> str | bytes:
    """Return the name, or its bytes if they are in some older encoding."""
    if entry.flag_bits & _IS_UTF8:
        return entry.orig_filename
    stored = entry.orig_filename.encode("cp437")
    try:
        return (_unicode_path(entry.extra, stored) or stored).decode()  # macOS sets no flag.
    except UnicodeDecodeError:
        return stored


def _unicode_path(extra: bytes, stored: bytes) -> bytes | None:
    """Return the UTF-8 name that WinRAR and others add in an extra field, if there is one."""
    start = struct.pack("<BI", 1, zlib.crc32(stored))
    while len(extra) >= 4:
        kind, length = struct.unpack_from("<HH", extra)
        field, extra = extra[4 : 4 + length], extra[4 + length :]
        if kind == _UNICODE_PATH and field.startswith(start):
            return field.removeprefix(start)
    return None


def _guessed(names: Sequence[bytes]) -> str:
    """Guess one encoding for all the names, since one computer wrote them."""
    # Western names have an accent here and there. Other alphabets have whole words of such bytes.
    words = dict.fromkeys(word for name in names for word in re.findall(_FOREIGN_WORD, name))
    if not words:
        return _WESTERN
    from charset_normalizer import from_bytes

    best = from_bytes(b" ".join(words)[:4096], cp_isolation=_OTHER_PAGES).best()
    return best.encoding if best else _WESTERN
