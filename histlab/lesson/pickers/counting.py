"""Which pixels a histogram counts."""

from histlab.lesson import messages
from histlab.lesson.controls import Controls
from histlab.lesson.page import Page
from histlab.lesson.selection import Region, Selection
from histlab.lesson.source import Source
from histlab.maths.errors import InputError

_APPLIED_TO = {"region": "The region", "all": "The whole picture"}


def pick_counted(page: Page, source: Source) -> Source:
    """Add the controls for a region and an ignored level, and return the input as they count it."""
    more = page.more
    region, applied_to = None, "region"
    if source.grey is not None and more.switch("Count only a region", "region"):
        more.caption("Drag a rectangle on the picture, or type its corners.")
        region = _pick_region(more.group("columns"), *source.grey.shape)
        applied_to = more.choice("Apply T to", "region.apply", _APPLIED_TO, buttons=True)
    tip = "A background or no-data level. Its pixels are not counted, and stay as they are."
    top = source.levels - 1
    left_out = more.number("Ignore level", "leave_out", 0, top, None, empty="none", help=tip)
    selection = Selection(region, applied_to == "all", left_out)
    if selection == Selection() and source.missing is None:
        return source
    try:
        return page.cache.call(Source.selected, source, selection)
    except InputError as error:
        page.show(messages.error(f"{error} Until then, every pixel is counted."))
        return source


def in_words(selection: Selection | None) -> list[str]:
    sentences = []
    if selection and selection.region:
        top, left, bottom, right = (place + 1 for place in selection.region)
        sentences.append(
            f"Only rows {top:,} to {bottom:,} and columns {left:,} to {right:,} are counted."
        )
    if selection and selection.left_out is not None:
        sentences.append(f"Level {selection.left_out:,} is ignored, and stays as it is.")
    return sentences


def not_selected(page: Page, source: Source) -> list[str]:
    """Return what a view that needs every pixel must say about those that others leave out."""
    settings = page.settings.values
    sentences = []
    if source.missing is not None:
        sentences.append("This view cannot ignore pixels, so here the missing ones are black.")
    if settings.get("region") or settings.get("leave_out") is not None:
        sentences.append("This view counts every pixel: it has no region or ignored level.")
    return sentences


def _pick_region(place: Controls, height: int, width: int) -> Region:
    """Add fields for the corners, in either order. They start at the middle of the picture."""
    top = place.number("First row", "region.top", 1, height, height // 4 + 1)
    left = place.number("First column", "region.left", 1, width, width // 4 + 1)
    bottom = place.number("Last row", "region.bottom", 1, height, height - height // 4)
    right = place.number("Last column", "region.right", 1, width, width - width // 4)
    top, bottom = sorted((top - 1, bottom - 1))
    left, right = sorted((left - 1, right - 1))
    return Region(top, left, bottom, right)
