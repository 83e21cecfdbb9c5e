"""Say what can be seen in a wrong picture, when no known mistake gives it."""

from collections.abc import Sequence

import numpy as np

from histlab.checking.pictures.case import Case
from histlab.checking.pictures.programs.round_trips import value
from histlab.checking.pictures.programs.search import differing, in_any_channel
from histlab.maths.fast.counting import look_up
from histlab.maths.pixels import Mask, Pixels
from histlab.maths.windows import as_window, neighbourhood

_SHOWN_SHARES = (0.1, 0.5, 0.9)
_NO_KNOWN_GREY = (
    "One grey level must always go to one level, but no grey that we know does so here. If your "
    "program makes grey in another way, save that grey and give it as the input."
)


def hint(case: Case) -> str:
    """Return a sentence on what this task's wrong answer shows, or ""."""
    if case.task == "hsv":
        return _about_value(case)
    if case.search.loss or case.answer.ndim == 3:
        return ""
    if case.task == "local":
        return _first_wrong_window(case)
    if case.task not in ("equalize", "match"):
        return ""
    return (
        _NO_KNOWN_GREY if case.greys.is_from_color else _split_level(case.greys.plane, case.answer)
    )


def place(at: Sequence[int | np.integer]) -> str:
    return f"row {at[0] + 1:,}, column {at[1] + 1:,}"


def where_it_differs(differs: Mask) -> str:
    """Return a sentence on where these values differ: one channel, the border, a part, or all."""
    mask = in_any_channel(differs)
    if np.count_nonzero(mask) < 2:
        return ""
    if differs.ndim == 3 and (channels := differs.any(axis=(0, 1))).sum() == 1:
        return f"Only the {'RGB'[channels.argmax()]} channel differs."
    rows, columns = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))
    if (np.ptp(rows) + 1) * (np.ptp(columns) + 1) <= mask.size / 2:
        return (
            f"It differs only in rows {rows[0] + 1:,} to {rows[-1] + 1:,} and columns "
            f"{columns[0] + 1:,} to {columns[-1] + 1:,}."
        )
    for depth in range(1, min(min(mask.shape) // 4, 32) + 1):
        if not mask[depth:-depth, depth:-depth].any():
            return f"Only the border differs, {depth} pixel{'s' * (depth > 1)} deep."
    return "It differs all over the picture."


def average_table(grey: Pixels, result: Pixels, levels: int) -> Pixels:
    """Return the mean of `result` at each level of `grey`. An empty level repeats the last."""
    counts = np.bincount(grey.ravel(), minlength=levels)
    sums = np.bincount(grey.ravel(), result.ravel(), levels)
    last_used = np.maximum.accumulate(np.where(counts > 0, np.arange(levels), grey.min()))
    return np.asarray(np.rint(sums[last_used] / counts[last_used]), np.int64)


def tables_compared(grey: Pixels, yours: Pixels, ours: Pixels) -> str:
    """Return a sentence that puts the student's T beside ours, at a few levels."""
    shown = np.unique(np.quantile(grey, _SHOWN_SHARES, method="lower"))
    if (abs(yours - ours)[shown] <= 1).all():
        return ""
    theirs = ", ".join(f"{r} → {yours[r]}" for r in shown)
    right = ", ".join(f"{r} → {ours[r]}" for r in shown)
    return f"On average, your T maps the levels {theirs}. The right T maps {right}."


def _about_value(case: Case) -> str:
    """Return a hint if the answer's V is right or unchanged, or else ""."""
    after = value(case.answer)
    if np.array_equal(after, value(case.expected)):
        return "Every pixel's V is right, so look at what happens to H and S."
    if np.array_equal(after, value(case.decoded.pixels)):
        return "Every pixel's V is as it was, so look at which HSV channel your program changes."
    return ""


def _split_level(grey: Pixels, answer: Pixels) -> str:
    """Describe two pixels that have one level in the input, but two in the answer."""
    some = np.zeros(int(grey.max()) + 1, answer.dtype)
    some[grey] = answer
    level = grey.flat[(look_up(grey, some) != answer).argmax()]
    alike = grey == level
    first = np.unravel_index(alike.argmax(), grey.shape)
    other = np.unravel_index((alike & (answer != answer[first])).argmax(), grey.shape)
    return (
        f"Level {level} becomes {answer[first]} at {place(first)} but {answer[other]} at "
        f"{place(other)}, though one level must always go to one level."
    )


def _first_wrong_window(case: Case) -> str:
    grey, wrong = case.greys.plane, differing(case.answer, case.expected)
    row, column = map(int, np.unravel_index(wrong.argmax(), grey.shape))
    values, centre = neighbourhood(grey, row, column, as_window(case.window))
    level = values[centre]
    rank = np.count_nonzero(values <= level)
    return f"At the first, {rank} of the window's {values.size} pixels are ≤ {level}."
