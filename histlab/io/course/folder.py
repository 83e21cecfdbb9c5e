"""Which of a folder's files belong to the course. Nothing outside the folder is ever opened."""

import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from histlab.io.names import excerpt
from histlab.maths.errors import InputError

# Hidden files, an instructor's drafts, and the locks and backups that editors leave.
_LEFT_OUT = re.compile(r"\A(?:[._]|~\$)|(?:~|\.bak)\Z")


def files_in(folder: Path) -> dict[str, Path]:
    """Return each file by its name: its path from the folder, with / on every system."""
    with blamed_on(f"The course folder {folder}"):
        root = folder.resolve(strict=True)
        if not root.is_dir():
            raise InputError("It is a file. Give the folder that holds it.")
        entries = list(root.iterdir())
    found: dict[str, Path] = {}
    while entries:
        path = entries.pop()
        if _LEFT_OUT.search(path.name):
            continue
        name = _name_of(path.relative_to(root))
        with blamed_on(name):
            real = Path(os.path.realpath(path))
            if not real.is_relative_to(root):
                raise InputError("It is a link that leads out of the folder. Put a copy there.")
            if not real.exists():
                raise InputError("It is a link that leads nowhere.")
            if name in found:
                raise InputError("Two files have this name, apart from how its letters are stored.")
            if real.is_file():
                found[name] = real
            elif real.is_dir() and real == path:  # A link to a folder could lead in a circle.
                entries += path.iterdir()
    return {name: found[name] for name in sorted(found, key=_reading_order)}


@contextmanager
def blamed_on(name: str) -> Iterator[None]:
    """Put a file's name before whatever goes wrong with it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{excerpt(name, 300)}: {error}") from None
    except (OSError, RuntimeError) as error:  # Before Python 3.13, a circle of links is the latter.
        reason = getattr(error, "strerror", None) or str(error)
        raise InputError(f"{excerpt(name, 300)} cannot be opened: {reason.lower()}.") from None


def _name_of(path: Path) -> str:
    """Return the path as NFC text. macOS may store é as e and an accent."""
    text = os.fsencode(path.as_posix()).decode(errors="replace")
    return unicodedata.normalize("NFC", text)


def _reading_order(name: str) -> tuple[list[str | int], str]:
    """Return a key that sorts alphabetically, but with week 2 before week 10."""
    pieces = re.split(r"(\d+)", name.casefold())
    return [int(piece) if piece.isdecimal() else piece for piece in pieces], name
