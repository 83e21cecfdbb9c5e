"""The files in a folder and its subfolders."""

from collections.abc import Collection, Iterable, Iterator
from functools import partial
from pathlib import Path

from histlab.io import limits
from histlab.io.submissions.files import LINK, Submission, is_hidden, listed


def read_folder(
    folder: Path, leave_out: Iterable[Path] = (), by_student: bool = False
) -> list[Submission]:
    """List every file but the hidden ones and `leave_out`. Nothing outside it is read.

    `by_student`, folders are listed too, since an empty one still names a student.
    """
    return listed(_walk(folder.resolve(), {path.resolve() for path in leave_out}, by_student))


def _walk(root: Path, leave_out: Collection[Path], by_student: bool) -> Iterator[Submission]:
    waiting = list(root.iterdir())
    while waiting:
        path = waiting.pop()
        name = path.relative_to(root).as_posix()
        if is_hidden(name, by_student) or path in leave_out:
            continue
        try:
            # A Windows junction is no symbolic link, but it too leads somewhere else.
            if path.is_symlink() or not path.resolve().is_relative_to(root):
                yield Submission.refused(name, LINK)
            elif path.is_dir():
                waiting += path.iterdir()
                yield from [Submission(f"{name}/", bytes)] * by_student
            elif path.is_file():
                read = partial(limits.load, path, limits.picture_bytes())
                yield Submission(name, read, path.stat().st_size)
            else:  # Reading a pipe could wait for ever.
                yield Submission.refused(name, "This is not an ordinary file.")
        except OSError as error:
            yield Submission.refused(name, f"It cannot be opened: {error.strerror}.")
