"""Check a matrix or picture that should be its input equalized window by window."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from histlab.maths.equalization import equalize
from histlab.maths.fast.sliding import ranks
from histlab.maths.local import level_of_share, local_equalize
from histlab.maths.pixels import MAX_LEVELS, Pixels
from histlab.maths.ratios import Integers
from histlab.maths.windows import BORDERS, Sliding, neighbourhood
from histlab.teaching.practice.answers.findings import (
    CONVENTION,
    RIGHT,
    WRONG,
    Finding,
    Way,
    differing,
    grey_answer,
    reproduce,
    reproduce_as_jpeg,
    unexplained,
)
from histlab.teaching.practice.answers.slips import BYTE, L_FOR_TOP
from histlab.teaching.source import Source

BORDER_WORDS = {
    "shrink": "only pixels inside the picture count",
    "reflect": "the picture is mirrored at its edges",
    "replicate": "the edge pixels are repeated outwards",
    "zero": "the picture is padded with zeros",
}
OTHER_WINDOWS = (3, 5, 7)

Method = Callable[[Pixels], Pixels]


def check_local(source: Source, answer: Pixels, window: int = 3) -> Finding:
    grey, L = source.pixels, source.levels
    answer = grey_answer(grey, answer)
    expected = local_equalize(grey, window, L)
    reach = max(window, *OTHER_WINDOWS) // 2

    def rows(method: Method, part: slice) -> Pixels:
        top, bottom, _ = part.indices(len(grey))
        start = max(0, top - reach)
        return method(grey[start : bottom + reach])[top - start : bottom - start]

    methods = [*_conventions(window, L), *_slips(source, window)]
    ways = [Way(RIGHT, "", expected.__getitem__)]
    ways += [Way(standing, words, partial(rows, method)) for standing, words, method in methods]
    return (
        reproduce(ways, answer, expected)
        or reproduce_as_jpeg([way for way in ways if way.standing != WRONG], answer, expected)
        or unexplained(answer, expected, _count_there(grey, answer, expected, window))
    )


def _conventions(window: int, L: int) -> Iterator[tuple[str, str, Method]]:
    for border in BORDERS[1:]:
        method = partial(local_equalize, window=window, levels=L, border=border)
        yield CONVENTION, BORDER_WORDS[border], method
    for border in BORDERS:
        words = f"values are rounded down{_with(border)}"
        yield CONVENTION, words, partial(_truncated, window, L, border)
    yield (
        CONVENTION,
        "pixels too near the edge are left as they were",
        partial(_inside, window, L, 1),
    )
    yield CONVENTION, "pixels too near the edge are set to 0", partial(_inside, window, L, 0)


def _slips(source: Source, window: int) -> Iterator[tuple[str, str, Method]]:
    L = source.levels
    yield (
        WRONG,
        "using the whole picture's histogram, not each window's",
        equalize(source.histogram).apply,
    )
    for other in OTHER_WINDOWS:
        if other != window:
            yield (
                WRONG,
                f"a {other} × {other} window",
                partial(local_equalize, window=other, levels=L),
            )
    for border in BORDERS:
        words = f"counting pixels below the centre, but not those equal to it{_with(border)}"
        if border != "zero":
            yield WRONG, words, partial(_strictly_below, window, L, border)
        if L < MAX_LEVELS:
            by_L = partial(local_equalize, window=window, levels=L + 1, border=border)
            yield WRONG, L_FOR_TOP + _with(border), by_L
            yield WRONG, f"{L_FOR_TOP}, capped at L − 1{_with(border)}", partial(_capped, by_L, L)
        if L == BYTE:
            words = f"{L_FOR_TOP}, then 8-bit overflow, which turns 256 into 0{_with(border)}"
            yield WRONG, words, partial(_wrapped, by_L)
    yield (
        WRONG,
        "dividing by a full window's size at the edges too",
        partial(_as_if_full, window, L),
    )


def _with(border: str) -> str:
    return "" if border == "shrink" else f" (and {BORDER_WORDS[border]})"


def _counted(grey: Pixels, window: int, border: str) -> tuple[Integers, Integers]:
    """How many pixels of each window are ≤ its centre, and how many it has."""
    sliding, every = Sliding(grey, window, border), slice(0, len(grey))
    n = sliding.sizes(every)
    return ranks(sliding, every) - (sliding.area - n), n


def _truncated(window: int, L: int, border: str, grey: Pixels) -> Pixels:
    rank, n = _counted(grey, window, border)
    return np.asarray((L - 1) * rank // n, grey.dtype)


def _strictly_below(window: int, L: int, border: str, grey: Pixels) -> Pixels:
    at_least, n = _counted(L - 1 - grey, window, border)
    return level_of_share(n - at_least, n, L)


def _as_if_full(window: int, L: int, grey: Pixels) -> Pixels:
    return level_of_share(_counted(grey, window, "shrink")[0], np.array(window**2), L)


def _inside(window: int, L: int, keep: int, grey: Pixels) -> Pixels:
    result, reach = grey * grey.dtype.type(keep), window // 2
    inner = np.s_[reach : max(0, len(grey) - reach), reach : max(0, grey.shape[1] - reach)]
    result[inner] = local_equalize(grey, window, L)[inner]
    return np.asarray(result)


def _capped(method: Method, L: int, grey: Pixels) -> Pixels:
    return np.asarray(np.minimum(method(grey), L - 1))


def _wrapped(method: Method, grey: Pixels) -> Pixels:
    return method(grey).astype(np.uint8)


def _count_there(grey: Pixels, answer: Pixels, expected: Pixels, window: int) -> str:
    row, column = map(int, np.unravel_index(differing(answer, expected).argmax(), grey.shape))
    values, centre = neighbourhood(grey, row, column, window)
    rank = np.count_nonzero(values <= values[centre])
    return f"At the first, {rank} of the window's {values.size} pixels are ≤ {values[centre]}."
