"""What the server process needs done once, before the first student's upload."""

import gc
import socket
from contextlib import suppress
from functools import cache

from starlette.formparsers import MultiPartParser

from histlab.maths.compiled import warm_up
from histlab.ui import delivery, sweeper


@cache
def prepare() -> None:
    # Starlette would write any upload over 1 MB to a temporary file. Streamlit caps the size.
    MultiPartParser.spool_max_size = 2**40
    warm_up()
    sweeper.start()
    delivery.start()
    send_at_once()


def send_at_once() -> None:
    """Turn off Nagle's algorithm, which can hold a run's last message for 40 ms.

    asyncio would, but misses the kind of socket that Streamlit listens on, and Streamlit does not
    hand that out. Later connections inherit the setting from it.
    """
    for each in gc.get_objects():
        if type(each) is socket.socket:
            with suppress(OSError):  # It is closed, or not TCP.
                each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
