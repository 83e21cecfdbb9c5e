"""A page's settings, packed into a link's query and out again.

Format 1 is `?v=1&s=…`, where `s` is a JSON object, deflated, in URL-safe base 64. Links live in
course notes for years: never change what a key means; add a version and migrate instead.
"""

import base64
import json
import zlib
from collections.abc import Mapping

from histlab.maths.errors import InputError

VERSION = "1"
# Stock proxies refuse a request line past 8 KB.
LONGEST_LINK = 7_000
MOST_UNPACKED = 200_000


def pack(settings: Mapping[str, object]) -> str:
    """Return the settings as a link's query, without its question mark."""
    text = json.dumps(settings, separators=(",", ":"), sort_keys=True).encode()
    packed = base64.urlsafe_b64encode(zlib.compress(text[:MOST_UNPACKED])).rstrip(b"=").decode()
    if len(text) > MOST_UNPACKED or len(packed) > LONGEST_LINK:
        raise InputError("The typed numbers are too long for a link; share them as a file instead.")
    return f"v={VERSION}&s={packed}"


def unpack(query: Mapping[str, str]) -> dict[str, object]:
    """Return the settings in a query. They are untrusted: each control checks its own."""
    if "v" not in query and "s" not in query:
        return {}
    version, packed = query.get("v", ""), query.get("s", "")
    if version != VERSION and version.isdecimal():
        raise InputError("This link was made by a newer histlab, so the page opens on its example.")
    try:
        inflater = zlib.decompressobj()
        text = inflater.decompress(base64.urlsafe_b64decode(packed + "=="), MOST_UNPACKED + 1)
        settings = json.loads(text) if inflater.eof and version == VERSION else None
        json.dumps(settings, ensure_ascii=False).encode()  # Refuses lone surrogates.
    except (ValueError, zlib.error, RecursionError):
        settings = None
    if not isinstance(settings, dict):
        raise InputError("This link is damaged or cut short, so the page opens on its example.")
    return settings
