"""Uploads stay in memory."""

import asyncio

from starlette.datastructures import Headers
from starlette.formparsers import MultiPartParser

from histlab.ui import internals


def test_a_large_upload_is_not_written_to_disk():
    async def body():
        yield b'--b\r\nContent-Disposition: form-data; name="f"; filename="p.jpg"\r\n\r\n'
        yield bytes(20 * 2**20) + b"\r\n--b--\r\n"

    async def received():
        headers = Headers({"content-type": "multipart/form-data; boundary=b"})
        return (await MultiPartParser(headers, body()).parse())["f"]

    internals.keep_uploads_in_memory()
    # A spooled file has a name only once it is on disk.
    with asyncio.run(received()).file as file:
        assert file.name is None
