"""Check exact equalization or specification, which has many right answers."""

import numpy as np

from histlab.maths.exact import match_exact
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels
from histlab.teaching.conventions import solve
from histlab.teaching.practice.answers.findings import RIGHT, WRONG, Finding, grey_answer, place
from histlab.teaching.source import Source


def check_exact(source: Source, answer: Pixels, target: Histogram | None = None) -> Finding:
    """Any answer is right that has the target's counts and keeps the order of brightness."""
    grey, wanted = source.pixels, target or flat(source.levels)
    answer = grey_answer(grey, answer)
    if not (fault := fault_in(grey, answer, wanted)):
        message = (
            "Right: every level has its share of the pixels, and no darker pixel ends brighter "
            "than a lighter one. Other answers may be right too."
        )
        return Finding(RIGHT, message, answer)
    if np.array_equal(answer, solve(source.histogram, target).apply(grey)):
        fault += (
            " Likely cause: using the ordinary method, which never splits a level. "
            "That gives exactly your answer."
        )
    return Finding(WRONG, fault, match_exact(grey, wanted))


def flat(levels: int) -> Histogram:
    return Histogram(np.ones(levels, np.int64))


def fault_in(grey: Pixels, answer: Pixels, target: Histogram) -> str:
    """Why the answer is not valid, or nothing if it is."""
    if answer.max() >= target.levels:
        at = np.unravel_index((answer >= target.levels).argmax(), answer.shape)
        return (
            f"First wrong at {place(at)}: {answer[at]} is past the top level, {target.levels - 1}."
        )
    # Where the pixels do not divide evenly, a course may give the spare ones to any level.
    shares, counts = target.p * grey.size, Histogram.from_pixels(answer, target.levels).p.numerators
    fewest, most = shares.floor(), shares.ceil()
    if (off := np.flatnonzero((counts < fewest) | (counts > most))).size:
        level = off[0]
        due = " or ".join(f"{n:,}" for n in sorted({int(fewest[level]), int(most[level])}))
        count = f"{counts[level]:,} pixel{'s' * int(counts[level] != 1)}"
        return f"First wrong at level {level}: it has {count}, but should have {due}."
    return _swapped_pair(grey, answer, target.levels)


def _swapped_pair(grey: Pixels, answer: Pixels, levels: int) -> str:
    brightest = np.zeros(levels, answer.dtype)
    np.maximum.at(brightest, grey.ravel(), answer.ravel())
    # The brightest that any level below r becomes.
    below = np.maximum.accumulate(np.roll(brightest, 1) * (np.arange(levels) > 0))
    overtaken = answer < below.astype(answer.dtype)[grey]
    if not overtaken.any():
        return ""
    light = np.unravel_index(overtaken.argmax(), grey.shape)
    dark = np.unravel_index(((grey < grey[light]) & (answer > answer[light])).argmax(), grey.shape)
    return (
        f"The counts are right, but two pixels swap order: {grey[dark]} at {place(dark)} becomes "
        f"{answer[dark]}, while {grey[light]} at {place(light)} becomes only {answer[light]}."
    )
