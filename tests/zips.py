"""Zips for the tests of marking."""

import zipfile
from io import BytesIO


def zipped(files, method=zipfile.ZIP_DEFLATED):
    data = BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def with_field(data, offset, value):
    """With these bytes in the first entry of the list of contents."""
    at = data.index(b"PK\1\2") + offset
    return data[:at] + value + data[at + len(value) :]
