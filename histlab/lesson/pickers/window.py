"""The controls for a sliding window and its border, the same on every page that has them."""

from functools import partial

from histlab.lesson.page import Page
from histlab.lesson.source import Source
from histlab.lesson.wording import BORDER_LABELS

LARGEST_WINDOW = 101


def pick_border(page: Page) -> str:
    return page.more.choice("Border padding", "border", BORDER_LABELS)


def pick_window(page: Page, source: Source, default: int = 3) -> tuple[int, int]:
    """Add the sliders for a window on this input, and return its rows and columns."""
    slider = partial(page.slider, low=1, high=LARGEST_WINDOW, step=2, owner=source.identity)
    if page.more.switch("Rectangular window", "window.rectangular"):
        rows = slider("Window rows", "window.rows", default=default)
        wider = min(default + 2, LARGEST_WINDOW)
        return rows, slider("Window columns", "window.columns", default=wider)
    side = slider("Window size", "window", default=default)
    return side, side
