"""The controls for a window and its border, the same on every page that has them."""

from collections.abc import Callable

from histlab.teaching.wording import BORDER_LABELS
from histlab.ui.controls import choice, switch
from histlab.ui.live import dock


def pick_border() -> str:
    return choice("Past the border", "border", BORDER_LABELS)


def pick_window() -> Callable[[], tuple[int, int]]:
    """Rows and columns."""
    is_rectangular, live = switch("Rectangular window", "window.rectangular"), dock("window")

    def size() -> tuple[int, int]:
        if is_rectangular:
            rows = live.slider("Window rows", "window.rows", 1, 101, 3, 2)
            return rows, live.slider("Window columns", "window.columns", 1, 101, 5, 2)
        side = live.slider("Window size", "window", 1, 101, 3, 2)
        return side, side

    return size
