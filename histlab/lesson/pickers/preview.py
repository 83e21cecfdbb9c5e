"""A small table of what was read from typed numbers, to compare with what was typed."""

from collections.abc import Iterable

from histlab.lesson.blocks import Part, words
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels

_MOST_LEVELS = 16
_MOST_ROWS = 6
_WIDTH = 34  # Characters of numbers that fit across the side column


def preview(data: Histogram | Pixels) -> Part:
    """Return the first levels with their counts, or the top left corner of the pixels."""
    rows, rest = _histogram(data) if isinstance(data, Histogram) else _pixels(data)
    table = f'<table class="hl-preview" aria-label="What was read">{"".join(rows)}</table>'
    return words(table + f'<div class="hl-caption">{rest}</div>' * bool(rest))


def _histogram(h: Histogram) -> tuple[list[str], str]:
    every = list(range(h.levels)) if h.levels <= _MOST_LEVELS else h.occupied.tolist()
    levels = every[:_MOST_LEVELS]
    if h.counts is None:
        name, values = "Probability", [f"{float(h.p[r]):.3g}" for r in levels]
    else:
        name, values = "Count", [str(h.counts[r]) for r in levels]
    longest = max(map(len, [*values, str(levels[-1])]))
    across = next((n for n in (8, 4, 2) if n * (longest + 1) + len(name) <= _WIDTH), 1)
    rows = []
    for k in range(0, len(levels), across):
        rows.append(_row("Level", levels[k : k + across], "th"))
        rows.append(_row(name, values[k : k + across], "td"))
    if len(every) > len(levels):
        return rows, f"The first {len(levels)} of the {len(every):,} levels in use."
    return rows, "The other levels are empty." * (len(levels) < h.levels)


def _pixels(pixels: Pixels) -> tuple[list[str], str]:
    corner = pixels[:_MOST_ROWS, : _WIDTH // (len(str(pixels.max())) + 2)]
    rest = "" if corner.shape == pixels.shape else "The top left corner."
    return [_row("", row, "td") for row in corner.tolist()], rest


def _row(name: str, cells: Iterable[object], tag: str) -> str:
    heading = f'<th scope="row">{name}</th>' if name else ""
    return f"<tr>{heading}{''.join(f'<{tag}>{cell}</{tag}>' for cell in cells)}</tr>"
