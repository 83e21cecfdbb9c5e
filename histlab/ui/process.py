"""What the server process needs done once, before the first student's upload."""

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
