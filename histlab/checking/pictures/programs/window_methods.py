"""Turn a window's counts into its centre's new level, as programs do."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from histlab.checking.pictures.programs import methods
from histlab.checking.pictures.programs.methods import IN_FLOATS, OVERFLOWED, TO_EVEN, Method
from histlab.checking.pictures.programs.windows import Size, Windows
from histlab.checking.tables.mistakes import BYTE, L_FOR_TOP
from histlab.lesson.conventions import in_words, without_defaults
from histlab.maths.local import level_of_share
from histlab.maths.pixels import Pixels
from histlab.maths.rules import FROM_C_MIN, FROM_MIDDLE, RULES

_BY_DISK = "the window is a disk and values are rounded down, as in scikit-image's rank.equalize"
_STRICTLY_BELOW = "counting pixels below the centre, but not those equal to it"
_AS_IF_FULL = "dividing by a full window's size at the edges too"


@dataclass(frozen=True, eq=False)
class WindowMethod(Method):
    """This maps `Windows`. `may_fall_short` marks the pixels that floats may lower by 1."""

    is_round: bool = False
    may_fall_short: Callable[[Windows], Pixels] | None = None


def fair(L: int, first: str, size: Size, is_typed: bool) -> list[WindowMethod]:
    """Return the fair methods, starting with the rule `first`. Only programs use floats."""
    return [*by_rules(L, first), *([] if is_typed else _in_floats(L, size))]


def by_rules(L: int, first: str) -> Iterator[WindowMethod]:
    for rule in dict.fromkeys([first, *RULES]):
        options = without_defaults(rule=rule)
        words = in_words(options) if options else ""
        yield WindowMethod(words, partial(_by_rule, rule, L), options)


def _in_floats(L: int, size: Size) -> Iterator[WindowMethod]:
    top, floor, cdf_min = L - 1, {"rule": "floor"}, {"rule": "cdf_min"}

    def cut(w: Windows) -> Pixels:
        return np.asarray(w.at_most / w.n * top, np.int64)

    def to_even(w: Windows) -> Pixels:
        return np.asarray(np.rint(w.at_most * top / w.n), np.int64)

    def is_on_a_step(rule: str, w: Windows) -> Pixels:
        first = w.darkest if rule in FROM_C_MIN else 0
        count, total = w.at_most.astype(np.int64) - first, np.maximum(w.n - first, 1)
        return np.asarray(2 * (count * top % total) == (0 if rule.endswith("floor") else total))

    yield WindowMethod(in_words(floor), cut, floor, detail=IN_FLOATS)
    yield WindowMethod(TO_EVEN, to_even)
    yield WindowMethod("", lambda w: w.at_most / w.n, {}, float_max=1)
    if L == BYTE:
        detail = "each window goes through OpenCV's equalizeHist"
        yield WindowMethod(in_words(cdf_min), _by_opencv, cdf_min, detail=detail)
    if size[0] == size[1]:
        yield WindowMethod(_BY_DISK, partial(_by_rule, "floor", L), is_round=True)
    # Sums of floats, or halves that go to even, can leave a borderline pixel 1 lower.
    for rule in ("floor", "round", *FROM_C_MIN):
        options = without_defaults(rule=rule)
        words, exact = in_words(options) if options else "", partial(_by_rule, rule, L)
        yield WindowMethod(words, exact, options, may_fall_short=partial(is_on_a_step, rule))


def mistakes(L: int, area: int, rule: str) -> list[WindowMethod]:
    def by_L(w: Windows) -> Pixels:
        return level_of_share(w.at_most, w.n, L + 1, rule)

    wrong: dict[str, Callable[[Windows], Pixels]] = {
        _STRICTLY_BELOW: lambda w: level_of_share(w.below, w.n, L, rule),
        L_FOR_TOP: by_L,
        f"{L_FOR_TOP}, capped at L − 1": lambda w: np.minimum(by_L(w), L - 1),
        **({OVERFLOWED: lambda w: by_L(w) % BYTE} if L == BYTE else {}),
        _AS_IF_FULL: lambda w: level_of_share(w.at_most, np.array(area), L, rule),
    }
    return [WindowMethod(words, apply, is_mistake=True) for words, apply in wrong.items()]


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
    scaled = (w.at_most - w.darkest).astype(np.float32) * methods.opencv_scale(above.clip(1))
    return np.where(above == 0, w.centre, np.rint(scaled).astype(np.int64))
