"""Say what can be seen in a wrong picture, when no known mistake gives it."""

import numpy as np

from histlab.checking.pictures.programs.search import in_any_channel
from histlab.maths.pixels import Mask, Pixels

_SHOWN_SHARES = (0.1, 0.5, 0.9)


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
    levels, theirs, right = (", ".join(map(str, it)) for it in (shown, yours[shown], ours[shown]))
    return f"On average, your T sends the levels {levels} to {theirs}. The right T gives {right}."
