"""The controls for a window, its border and CLAHE's tiles, the same on every page that has them."""

from collections.abc import Callable

from histlab.lesson.blocks import MOST_CELLS
from histlab.lesson.examples import EXAMPLES
from histlab.lesson.source import Source
from histlab.lesson.wording import BORDER_LABELS
from histlab.maths.tiles import MAX_TILES
from histlab.ui.controls import choice, switch
from histlab.ui.live import Dock, dock

_LARGEST_WINDOW = 101


def pick_border() -> str:
    return choice("Border padding", "border", BORDER_LABELS)


def suitable_window(source: Source) -> int:
    """In a photo, 3 × 3 pixels differ only by noise, so its window is an eighth of its side."""
    if source.is_small or source.name == EXAMPLES["shapes"][0]:  # They are made for 3 × 3.
        return 3
    return min(max(min(source.pixels.shape) // 8 | 1, 3), _LARGEST_WINDOW)


def pick_window(default: int = 3) -> Callable[[], tuple[int, int]]:
    """Rows and columns."""
    is_rectangular, live = switch("Rectangular window", "window.rectangular"), dock("window")

    def size() -> tuple[int, int]:
        if is_rectangular:
            rows = live.slider("Window rows", "window.rows", 1, _LARGEST_WINDOW, default, 2)
            wider = min(default + 2, _LARGEST_WINDOW)
            return rows, live.slider(
                "Window columns", "window.columns", 1, _LARGEST_WINDOW, wider, 2
            )
        side = live.slider("Window size", "window", 1, _LARGEST_WINDOW, default, 2)
        return side, side

    return size


def pick_tiles(live: Dock, source: Source) -> int:
    """A small matrix starts with tiles large enough to have a histogram."""
    default = 2 if max(source.pixels.shape) <= MOST_CELLS else 8
    return live.slider("CLAHE tiles per side", "clahe.tiles", 1, MAX_TILES, default, 1)


def pick_clip(live: Dock) -> float:
    return live.slider("CLAHE clip limit", "clahe.clip", 0.5, 40.0, 2.0, 0.5)
