"""Which pixels a histogram counts, and the scale that counts are drawn on."""

import streamlit as st

from histlab.lesson.selection import Region, Selection
from histlab.lesson.source import Source
from histlab.maths.errors import InputError
from histlab.ui import messages
from histlab.ui.controls import choice, number, optional, switch
from histlab.ui.session import session

_APPLIED_TO = {"region": "The region", "all": "The whole picture"}


def pick_counted(source: Source) -> Source:
    """The input with only the chosen pixels counted."""
    with st.expander("Region, ignored level, log scale"):
        region, applied_to = None, "region"
        if source.grey is not None and switch("Count only a region", "region"):
            st.caption("Drag a rectangle on the picture, or type its corners.")
            region = _pick_region(*source.grey.shape)
            applied_to = choice("Apply T to", "region.apply", _APPLIED_TO, buttons=True)
        tip = "A background or no-data level. Its pixels are not counted, and stay as they are."
        left_out = optional("Ignore level", "leave_out", 0, source.levels - 1, "none", help=tip)
        pick_log_scale()
    selection = Selection(region, applied_to == "all", left_out)
    if selection == Selection() and source.missing is None:
        session().desk.work.pop("selected", None)
        return source
    try:
        return session().desk.keep(
            "selected", (source, selection), lambda: source.selected(selection)
        )
    except InputError as error:
        messages.error(f"{error} Until then, every pixel is counted.")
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


def not_selected(source: Source) -> list[str]:
    """What a view that needs every pixel must say about those that others leave out."""
    settings = session().settings
    sentences = []
    if source.missing is not None:
        sentences.append("This view cannot ignore pixels, so here the missing ones are black.")
    if settings.get("region") or settings.get("leave_out") is not None:
        sentences.append("This view counts every pixel: it has no region or ignored level.")
    return sentences


def pick_log_scale() -> None:
    switch("Log scale for counts", "log")


def _pick_region(height: int, width: int) -> Region:
    """It starts as the middle of the picture. Corners may be given either way round."""
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        top = number("First row", "region.top", 1, height, height // 4 + 1)
        left = number("First column", "region.left", 1, width, width // 4 + 1)
    with st.container(horizontal=True, wrap=False, gap="xsmall"):
        bottom = number("Last row", "region.bottom", 1, height, height - height // 4)
        right = number("Last column", "region.right", 1, width, width - width // 4)
    top, bottom = sorted((top - 1, bottom - 1))
    left, right = sorted((left - 1, right - 1))
    return Region(top, left, bottom, right)
