"""A submitted file, and the rules for names that folders and zips share."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NoReturn

from histlab.maths.errors import InputError

LINK = "This is a link to another file or folder. Links are not followed."

_SYSTEM_FILES = ("__macosx", "thumbs.db", "desktop.ini")
# What a student's tools leave behind. Any other name that starts with a dot may be a person's.
_TOOL_FILES = re.compile(
    r"\._.*|\.(ds_store|git\w*|idea|ipynb_checkpoints|trash(es|-\d+)?|venv|vs|vscode|\w+_cache)"
    r"|__pycache__|site-packages"
)
# Controls, line breaks, marks that reverse the text after them, and bytes that were not decoded.
_NOT_SHOWN = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_LONGEST_NAME = 1000


@dataclass(frozen=True)
class Submission:
    """Holds a file's path, with / between folders. `read` returns bytes or raises `InputError`.

    A name that ends with / is a folder's. `size` is in bytes, once the file is unpacked.
    """

    name: str
    read: Callable[[], bytes]
    size: int = 0

    @classmethod
    def refused(cls, name: str, reason: str) -> "Submission":
        """Return a submission that is listed, but whose `read` raises the reason."""

        def read() -> NoReturn:
            raise InputError(reason)

        return cls(name, read)


def is_hidden(path: str, by_student: bool = False) -> bool:
    """Return whether a system keeps this file, or a folder above it, out of sight.

    `by_student`, a dot hides only the names that tools are known to use, so that nobody is lost.

    >>> is_hidden("__MACOSX/Ana/._a.png"), is_hidden("Ana/.git/config"), is_hidden("./Ana/a.png")
    (True, True, False)
    >>> is_hidden(". Ana/a.png"), is_hidden(". Ana/a.png", by_student=True)
    (True, False)
    """
    parts = [part for part in path.lower().split("/") if part not in (".", "..")]
    return any(
        part in _SYSTEM_FILES or (_TOOL_FILES.fullmatch(part) if by_student else part[:1] == ".")
        for part in parts
    )


def visible(text: str) -> str:
    r"""Return the text with control characters escaped, so that no terminal or table obeys them.

    >>> print(visible("Zoë\x1b[2J\n"))
    Zoë\x1b[2J\n
    """
    return _NOT_SHOWN.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def listed(found: Iterable[Submission]) -> list[Submission]:
    """Return the files sorted by name, each under a unique name that is safe to show."""
    files, seen = [], Counter[str]()
    for file in sorted(found, key=lambda file: (file.name.casefold(), file.name)):
        name = visible(file.name)
        if len(name) > _LONGEST_NAME:
            name = name[:_LONGEST_NAME] + "…"
        seen[name] += 1
        files.append(replace(file, name=name if seen[name] == 1 else f"{name} ({seen[name]})"))
    return files
