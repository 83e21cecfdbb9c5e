"""How much input is taken. A host changes a limit through its HISTLAB_* environment variable."""

import os
from dataclasses import dataclass
from pathlib import Path

from histlab.maths.errors import InputError

MB = 2**20  # As Streamlit's uploader counts it.
_BYTES_A_PIXEL = 8  # 16-bit RGBA


@dataclass(frozen=True)
class Limit:
    """Holds a limit. Calling it returns its present value, in bytes, pixels, digits or seconds.

    >>> Limit("HISTLAB_EXAMPLE_MB", 2, MB)()
    2097152
    """

    variable: str
    default: int
    unit: int = 1

    def __call__(self) -> int:
        setting = os.environ.get(self.variable, "").strip()
        try:
            value = int(float(setting or self.default) * self.unit)
        except (ValueError, OverflowError):
            value = 0
        if value < 1:
            raise InputError(f"{self.variable} must be a positive number, not {setting!r}.")
        return value


picture_bytes = Limit("HISTLAB_MAX_PICTURE_MB", 100, MB)
picture_pixels = Limit("HISTLAB_MAX_MEGAPIXELS", 128, 10**6)
text_bytes = Limit("HISTLAB_MAX_TEXT_MB", 1, MB)
workbook_bytes = Limit("HISTLAB_MAX_WORKBOOK_MB", 16, MB)
zip_entries = Limit("HISTLAB_MAX_ZIP_FILES", 10_000)
zip_bytes = Limit("HISTLAB_MAX_ZIP_MB", 2048, MB)
digits = Limit("HISTLAB_MAX_DIGITS", 40)
exponent = Limit("HISTLAB_MAX_EXPONENT", 324)  # The smallest float is 5e-324.
store_bytes = Limit("HISTLAB_STORE_MB", 4096, MB)
heavy_bytes = Limit("HISTLAB_HEAVY_MB", 1536, MB)
store_seconds = Limit("HISTLAB_STORE_MINUTES", 120, 60)


def check_bytes(what: str, size: int, limit: int) -> None:
    if size > limit:
        raise InputError(f"{what} is larger than the limit of {limit / MB:.4g} MB.")


def check_pixels(width: int, height: int) -> None:
    """Refuse a picture that is empty or too large, before any memory is set aside for it."""
    if width < 1 or height < 1:
        raise InputError("The picture has no pixels.")
    if width * height > picture_pixels():
        raise InputError(
            f"The picture is {width:,} × {height:,} pixels, "
            f"more than the limit of {picture_pixels() / 10**6:g} megapixels."
        )


def check_unpacked(kind: str, size: int) -> None:
    """Refuse a file whose channels and depth would take too many bytes."""
    if size > _BYTES_A_PIXEL * picture_pixels():
        raise InputError(f"The {kind} file has too many channels, layers or bits for its size.")


def load(source: object, limit: int) -> bytes:
    """Return the bytes given, or those of the file at a path, unless there are too many."""
    if isinstance(source, bytes | bytearray | memoryview):
        check_bytes("The file", memoryview(source).nbytes, limit)
        data = bytes(source)
    elif isinstance(source, str | os.PathLike):
        data = _read(Path(source), limit)
        check_bytes("The file", len(data), limit)
    else:
        raise InputError(f"Give a path or a file's bytes, not {type(source).__name__}.")
    if not data:
        raise InputError("The file is empty.")
    return data


def _read(path: Path, limit: int) -> bytes:
    try:
        size = path.stat().st_size
        if size <= limit:
            with path.open("rb") as file:
                return file.read((size or limit) + 1)  # A pipe reports no size.
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a file name"
        raise InputError(f"{path.name[:80]} cannot be opened: {reason.lower()}.") from None
    raise InputError(f"The file is larger than the limit of {limit / MB:.4g} MB.")
