"""The controls for conventions, the same on every page that has them."""

from collections.abc import Callable

from histlab.teaching.conventions import BORDER_LABELS, INVERSE_LABELS, RULE_WORDING
from histlab.teaching.examples import EXAMPLES
from histlab.teaching.source import Source
from histlab.ui.controls import choice, optional, switch
from histlab.ui.live import dock

_DECIMALS = {0: "Not rounded"} | {d: f"To {d} decimal{'s' * (d > 1)}" for d in range(1, 7)}


def pick_rule() -> str:
    return choice(
        "Your course's rule", "rule", {name: rule.label for name, rule in RULE_WORDING.items()}
    )


def pick_decimals(source: Source) -> int | None:
    # The textbook prints two decimals, which would be wrong for a student's own input.
    printed = source.name == EXAMPLES["textbook"][0]
    key, default = ("decimals.textbook", 2) if printed else ("decimals", 0)
    return choice("Probabilities before summing", key, _DECIMALS, default) or None


def pick_output_levels(levels: int) -> int | None:
    return optional("Output levels", "output_levels", 2, levels, f"all {levels:,}")


def pick_inverse() -> tuple[str, bool]:
    """How G is inverted, and whether s and G are rounded first."""
    return choice("Invert G by", "inverse", INVERSE_LABELS), switch(
        "Round s and G first", "rounded", True
    )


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
