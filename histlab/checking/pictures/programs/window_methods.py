"""Turn a window's counts into its centre's new level, as programs do."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from histlab.checking.pictures.programs.methods import IN_FLOATS, OVERFLOWED, TO_EVEN, opencv_scale
from histlab.checking.pictures.programs.windows import Size, Windows
from histlab.checking.tables.mistakes import BYTE, L_FOR_TOP
from histlab.lesson.conventions import Options, in_words, without_defaults
from histlab.maths.local import level_of_share
from histlab.maths.pixels import Pixels
from histlab.maths.rules import FROM_C_MIN, FROM_MIDDLE, RULES

_BY_DISK = "the window is a disk and values are rounded down, as in scikit-image's rank.equalize"
_STRICTLY_BELOW = "counting pixels below the centre, but not those equal to it"
_AS_IF_FULL = "dividing by a full window's size at the edges too"


@dataclass(frozen=True, eq=False)
class WindowMethod:
    """This is a `Method` for windows. `may_fall_short` marks pixels that floats may lower by 1."""

    words: str
    apply: Callable[[Windows], Pixels]
    options: Options | None = None
    float_max: int | None = None
    detail: str = ""
    is_mistake: bool = False
    is_round: bool = False
    may_fall_short: Callable[[Windows], Pixels] | None = None


def by_rules(L: int, first: str) -> Iterator[WindowMethod]:
    for rule in dict.fromkeys([first, *RULES]):
        options = without_defaults(rule=rule)
        words = in_words(options) if options else ""
        yield WindowMethod(words, partial(_by_rule, rule, L), options)


def in_floats(L: int, size: Size) -> Iterator[WindowMethod]:
    top, floor, cdf_min = L - 1, {"rule": "floor"}, {"rule": "cdf_min"}

    def cut(w: Windows) -> Pixels:
        return np.asarray(w.at_most / w.n * top, np.int64)

    def to_even(w: Windows) -> Pixels:
        return np.asarray(np.rint(w.at_most * top / w.n), np.int64)

    def is_whole(w: Windows) -> Pixels:
        return np.asarray(w.at_most.astype(np.int64) * top % w.n == 0)

    def is_half(w: Windows) -> Pixels:
        return np.asarray(2 * (w.at_most.astype(np.int64) * top % w.n) == w.n)

    yield WindowMethod(in_words(floor), cut, floor, detail=IN_FLOATS)
    yield WindowMethod(TO_EVEN, to_even)
    yield WindowMethod("", lambda w: w.at_most / w.n, {}, float_max=1)
    if L == BYTE:
        detail = "each window goes through OpenCV's equalizeHist"
        yield WindowMethod(in_words(cdf_min), _by_opencv, cdf_min, detail=detail)
    if size[0] == size[1]:
        yield WindowMethod(_BY_DISK, partial(_by_rule, "floor", L), is_round=True)
    # Probabilities that are summed in floats can leave a borderline pixel 1 lower.
    yield WindowMethod(
        in_words(floor), partial(_by_rule, "floor", L), floor, may_fall_short=is_whole
    )
    yield WindowMethod("", partial(_by_rule, "round", L), {}, may_fall_short=is_half)


def mistakes(L: int, area: int) -> Iterator[WindowMethod]:
    mistake = partial(WindowMethod, is_mistake=True)

    def by_L(rule: str, w: Windows) -> Pixels:
        return level_of_share(w.at_most, w.n, L + 1, rule)

    def capped(rule: str, w: Windows) -> Pixels:
        return np.asarray(np.minimum(by_L(rule, w), L - 1))

    def wrapped(rule: str, w: Windows) -> Pixels:
        return by_L(rule, w) % BYTE

    def strictly(rule: str, w: Windows) -> Pixels:
        return level_of_share(w.below, w.n, L, rule)

    def as_if_full(rule: str, w: Windows) -> Pixels:
        return level_of_share(w.at_most, np.array(area), L, rule)

    for rule in ("round", "floor"):
        yield mistake(_STRICTLY_BELOW, partial(strictly, rule))
        yield mistake(L_FOR_TOP, partial(by_L, rule))
        yield mistake(f"{L_FOR_TOP}, capped at L − 1", partial(capped, rule))
        if L == BYTE:
            yield mistake(OVERFLOWED, partial(wrapped, rule))
        yield mistake(_AS_IF_FULL, partial(as_if_full, rule))


def _by_rule(rule: str, L: int, w: Windows) -> Pixels:
    if rule in FROM_MIDDLE:
        is_end = np.isin(w.centre, (0, L - 1)) if rule == "matlab" else False
        return level_of_share(np.where(is_end, w.at_most, w.below) + w.at_most, 2 * w.n, L, rule)
    if rule not in FROM_C_MIN:
        return level_of_share(w.at_most, w.n, L, rule)
    above = w.n - w.darkest
    levels = level_of_share(w.at_most - w.darkest, np.maximum(above, 1), L, rule)
    return np.where(above == 0, w.centre, levels)


def _by_opencv(w: Windows) -> Pixels:
    above = w.n - w.darkest
    scaled = (w.at_most - w.darkest).astype(np.float32) * opencv_scale(np.maximum(above, 1))
    return np.where(above == 0, w.centre, np.rint(scaled).astype(np.int64))
