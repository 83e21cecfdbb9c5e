"""The files in a zip, each unpacked in memory when it is asked for."""

import stat
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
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


@contextmanager
def read_zip(source: Path | bytes, encoding: str | None = None) -> Iterator[list[Submission]]:
    """Open a zip, and give all but its hidden files. `encoding` is for non-Unicode names."""
    raw = BytesIO(source) if isinstance(source, bytes) else FileIO(source)
    with _BoundedReader(raw) as file, _opened(file) as archive:
        entries = archive.infolist()
        if len(entries) > limits.zip_entries():
            raise _too_many()
        named = zip(names_of(entries, encoding), entries, strict=True)
        files = [(name, it) for name, it in named if not name.endswith("/") and not is_hidden(name)]
        unpacked = sum(entry.file_size for _, entry in files)
        limits.check_bytes("Unpacked, the zip", unpacked, limits.zip_bytes())
        yield listed(Submission(name, partial(_unpacked, archive, it)) for name, it in files)


class _BoundedReader(BufferedReader):
    """Refuses a huge read, which means a list of contents too long for zipfile to parse."""

    def read(self, size: int | None = -1, /) -> bytes:
        if (size or 0) > max(_PIECE, _BYTES_AN_ENTRY * limits.zip_entries()):
            raise _too_many()
        return super().read(size)


def _too_many() -> InputError:
    return InputError(
        f"The zip holds more than the limit of {limits.zip_entries():,} files and folders."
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
