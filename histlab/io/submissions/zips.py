"""The files in a zip, each unpacked in memory when it is asked for."""

import stat
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache, partial
from io import BufferedReader, BytesIO, FileIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from histlab.io import limits
from histlab.io.submissions.files import LINK, Submission, is_hidden, listed
from histlab.io.submissions.zip_names import names_of
from histlab.maths.errors import InputError, failing_with

_ENCRYPTED = 0x1
# zipfile unpacks the other methods without a bound, whatever size the header states.
_METHODS = (ZIP_STORED, ZIP_DEFLATED)
_PIECE = limits.MB
_BYTES_AN_ENTRY = 1024  # Several times what a long name takes in the list of contents.
_DEEPEST = 3  # How many zips, one inside another, a student may have made.


@contextmanager
def read_zip(
    source: Path | bytes, encoding: str | None = None, by_student: bool = False
) -> Iterator[list[Submission]]:
    """Open a zip, and give all but its hidden files. `encoding` is for non-Unicode names.

    `by_student`, folders are listed too, since an empty one still names a student.
    """
    raw = BytesIO(source) if isinstance(source, bytes) else FileIO(source)
    with _BoundedReader(raw) as file, _opened(file) as archive:
        files, folders = _contents(archive, encoding, by_student)
        unpacked = sum(entry.file_size for _, entry in files)
        limits.check_bytes("Unpacked, the zip", unpacked, limits.zip_bytes())
        found = [
            Submission(name, partial(_unpacked, archive, it), it.file_size) for name, it in files
        ]
        yield listed(found + [Submission(name, bytes) for name in folders if by_student])


def with_zips_opened(files: Sequence[Submission]) -> list[Submission]:
    """Return the files, with the contents of each zip among them in place of that zip.

    All of them together are held to the limits of one zip. The smallest zips are opened first, so
    that one which is far too large costs nobody else their place.
    """
    count, size = len(files), sum(file.size for file in files if not _is_zip(file))
    # One student's zips are in memory at a time. Any other is unpacked again when it is needed.
    opened = lru_cache(_DEEPEST)(lambda file: _opened(_BoundedReader(BytesIO(file.read()))))

    def read(outer: Submission, entry: ZipInfo) -> bytes:
        return _unpacked(opened(outer), entry)

    found = list(files)
    for _ in range(_DEEPEST):
        zips = sorted(filter(_is_zip, found), key=lambda file: file.size)
        found = [file for file in found if not _is_zip(file)]
        for outer in zips:
            try:
                entries, _ = _contents(opened(outer), None, by_student=True)
                unpacked = sum(entry.file_size for _, entry in entries)
                if count + len(entries) > limits.zip_entries():
                    raise _too_many("With this zip, the class")
                limits.check_bytes("With this zip, the class", size + unpacked, limits.zip_bytes())
            except InputError as error:
                found.append(Submission.refused(outer.name, str(error)))
                continue
            count, size = count + len(entries), size + unpacked
            found += [Submission(f"{outer.name}/", bytes)] + [
                Submission(f"{outer.name}/{name}", partial(read, outer, it), it.file_size)
                for name, it in entries
            ]
    return listed(found)


def _is_zip(file: Submission) -> bool:
    """Go by the name, since a workbook or a Word file is a zip too."""
    return file.size > 0 and file.name.lower().endswith(".zip")


def _contents(
    archive: ZipFile, encoding: str | None, by_student: bool
) -> tuple[list[tuple[str, ZipInfo]], set[str]]:
    """Return the files that are not hidden, by name, and the folders."""
    entries = archive.infolist()
    if len(entries) > limits.zip_entries():
        raise _too_many()
    named = list(zip(names_of(entries, encoding), entries, strict=True))
    files = [(name, it) for name, it in named if name[-1:] != "/"]
    folders = {name[: name.rfind("/") + 1] for name, _ in named} - {""}
    return (
        [(name, it) for name, it in files if not is_hidden(name, by_student)],
        {name for name in folders if not is_hidden(name, by_student)},
    )


class _BoundedReader(BufferedReader):
    """Refuses a huge read, which means a list of contents too long for zipfile to parse."""

    def read(self, size: int | None = -1, /) -> bytes:
        if (size or 0) > max(_PIECE, _BYTES_AN_ENTRY * limits.zip_entries()):
            raise _too_many()
        return super().read(size)


def _too_many(what: str = "The zip") -> InputError:
    return InputError(
        f"{what} holds more than the limit of {limits.zip_entries():,} files and folders."
    )


def _opened(file: BufferedReader) -> ZipFile:
    with failing_with("The file is not a zip, or it is cut short or damaged."):
        return ZipFile(file)


def _unpacked(archive: ZipFile, entry: ZipInfo) -> bytes:
    if stat.S_ISLNK(entry.external_attr >> 16):
        raise InputError(LINK)
    if entry.flag_bits & _ENCRYPTED:
        raise InputError("The file is locked with a password. Unpack the zip, and mark the folder.")
    if entry.compress_type not in _METHODS:
        raise InputError("The file is packed in a rare way. Unpack the zip, and mark the folder.")
    limits.check_bytes("The file", entry.file_size, limits.picture_bytes())
    damaged = "The file is damaged inside the zip, so it cannot be read."
    # In pieces, zipfile stops at the stated size. If that was false, the checksum fails.
    with failing_with(damaged), archive.open(entry) as file:
        return b"".join(iter(partial(file.read, _PIECE), b""))
