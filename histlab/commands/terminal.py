"""Print text and progress safely, whatever the terminal's encoding."""

import sys
from collections.abc import Iterator, Sequence
from typing import TextIO, TypeVar

from histlab.io.submissions.files import visible

T = TypeVar("T")

_PLAIN = {"−": "-", "×": "x", "·": "-", "⁻": "^-", "¹": "1", "≤": "<=", "≥": ">=", "…": "..."}
_PLAIN |= {"“": '"', "”": '"'}
_LINES_IN_A_LOG = 10


def say(line: str = "", stream: TextIO | None = None) -> None:
    """Print one line. An old Windows console, or a pipe, may lack some of its characters."""
    stream = stream or sys.stdout
    encoding = stream.encoding or "utf-8"
    print("".join(_in(encoding, char) for char in visible(line)), file=stream, flush=True)


def _in(encoding: str, char: str) -> str:
    try:
        char.encode(encoding)
    except UnicodeEncodeError:
        return _PLAIN.get(char) or char.encode("unicode_escape").decode()
    return char


def with_progress(files: Sequence[T]) -> Iterator[T]:
    """Yield each file, and print progress: one line on a terminal, or a few lines in a log."""
    total, is_terminal = len(files), sys.stderr.isatty()
    step = 1 if is_terminal else -(-total // _LINES_IN_A_LOG)
    for done, file in enumerate(files, 1):
        yield file
        if done % step == 0 or done == total:
            end = "\r" if is_terminal and done < total else "\n"
            print(f"Marked {done:,} of {total:,}", end=end, file=sys.stderr, flush=True)
