"""Write a command's output file, so that a failed write leaves the previous file as it was."""

import os
import secrets
import shutil
from pathlib import Path

from histlab.maths.errors import InputError


def check_output(output: Path, overwrite: bool, *inputs: Path | None) -> None:
    """Refuse an output that cannot or may not be written, before any slow work is done."""
    try:
        if output.is_dir():
            raise InputError(f"{output} is a folder. Give --output a file's name.")
        if not os.path.lexists(output):
            output.touch(exist_ok=False)  # The one sure test that it can be written.
            output.unlink()
            return
        if any(path and path.exists() and output.samefile(path) for path in inputs):
            raise InputError(f"{output} is one of the files to read. Give another --output.")
        if not overwrite:
            raise _exists(output)
        output.open("ab").close()  # Excel locks a file that it has open.
    except OSError as error:
        raise _not_written(output, error) from None


def write_output(output: Path, data: bytes, overwrite: bool) -> None:
    """Write a new file beside the output, and rename it once it is complete."""
    try:
        if os.path.lexists(output) and not overwrite:
            raise _exists(output)
        if output.exists() and not output.is_file():  # Such as /dev/stdout
            output.write_bytes(data)
        else:
            _replace(output.resolve(), data)
    except OSError as error:
        raise _not_written(output, error) from None


def _replace(path: Path, data: bytes) -> None:
    beside = path.with_name(f".histlab-{secrets.token_hex(4)}.tmp")
    try:
        with beside.open("xb") as file:
            if path.exists():
                shutil.copymode(path, beside)  # Marks that were private stay so.
            file.write(data)
            file.flush()
            os.fsync(file.fileno())  # Some disks say only now that they are full.
        beside.replace(path)
    finally:
        beside.unlink(missing_ok=True)


def _exists(output: Path) -> InputError:
    return InputError(f"{output} exists. Give --overwrite to replace it.")


def _not_written(output: Path, error: OSError) -> InputError:
    return InputError(f"{output} cannot be written: {error.strerror}.")
