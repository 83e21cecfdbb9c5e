"""The controls that ask for the size of a .raw file, which does not hold its own."""

import zlib

from histlab.io.raw import likely_sizes, read_raw
from histlab.lesson.page import File, Page
from histlab.lesson.source import Source

_OTHER = "other"


def pick_raw(page: Page, file: File) -> Source:
    """Add a menu of the likely sizes, and return the picture. A size is for one file alone."""
    sizes = {str(size): size for size in page.cache.call(likely_sizes, file.data)}
    owner = f"{len(file.data)} {page.cache.call(zlib.crc32, file.data)}"
    options = {name: name for name in sizes} | {_OTHER: "Another width"}
    tip = "The file does not say its size. If the picture has stripes, choose another size."
    chosen = page.choice("Width × height", "raw.size", options, owner=owner, help=tip)
    width, _, channels = sizes.get(chosen) or next(iter(sizes.values()))
    if chosen == _OTHER:
        width = page.number("Width in pixels", "raw.width", 1, len(file.data), width, owner)
        channels = 3 if page.switch("Colour (R, G, B)", "raw.color", channels == 3) else 1
    return page.cache.call(_source, file, width, channels)


def _source(file: File, width: int, channels: int) -> Source:
    return Source.of(file.name, read_raw(file.data, width, channels))
