"""The tiny inputs on which each lab function is checked, from the smallest to the largest.

Each input adds one difficulty, which its hint names. No value is so near a limit or a tie that a
fair program's floats could matter, except where `Program.falls_short` allows for it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from histlab.classroom.labs import mistakes

Case = tuple[dict[str, Any], str]


@dataclass(frozen=True)
class Cases:
    """A function's inputs with their hints, and its mistakes. It may return two named `parts`.

    `choices` names what a fair program may choose: "decimals", "rule", "inverse" and "border".
    """

    inputs: Sequence[Case]
    mistakes: Sequence[mistakes.Mistake]
    choices: Sequence[str] = ()
    parts: Sequence[str] = ()


def _case(hint: str = "", **arguments: Any) -> Case:
    return arguments, hint


def _sparse(counts: dict[int, int]) -> list[int]:
    return [counts.get(level, 0) for level in range(256)]


_NOT_SQUARE = (
    "This image is not square. image.shape is (rows, columns), and a pixel is image[y, x]."
)
_TOP = "This input uses the top level, L − 1. A list for the levels needs L places."
_BYTES = "Here L is 256. The image is uint8, in which 255 + 1 gives 0."
_EDGE = "Check the edges. A slice that starts at −1 is empty, and index −1 is the last pixel."
_LARGER = "Here the window is 5 × 5. Use size, and not 3."

_SMALL = [[0, 1], [1, 2]]
_WIDE = [[1, 0, 2, 1, 3], [2, 1, 1, 5, 0], [7, 2, 1, 3, 2]]
_TALL = [[4, 3, 3], [5, 4, 2], [3, 4, 4], [6, 3, 4], [2, 5, 3]]
_BRIGHT = [[10, 200, 90, 255, 40], [200, 10, 254, 90, 200], [130, 200, 10, 170, 255]]
_SQUARE = [[1, 5, 2], [6, 3, 3], [0, 7, 4]]
_IMAGES = [
    _case(_TOP, image=[[3, 0], [3, 2]], L=4),
    _case(_NOT_SQUARE, image=_WIDE, L=8),
    _case(_NOT_SQUARE, image=_TALL, L=8),
    _case(_BYTES, image=_BRIGHT, L=256),
]
_COUNTS = [
    _case(counts=[1, 2, 0, 2]),
    _case("The first and the last level have no pixels.", counts=[0, 1, 1, 0]),
    _case("Here L is 8. Take it from len(counts).", counts=[3, 5, 4, 2, 1, 1, 0, 1]),
    _case("Here L is 256. Take it from len(counts).", counts=_sparse({3: 301, 90: 500, 255: 200})),
]
_TIES = "Several z are equally good for some s here. Read the rule for a tie again."
_TARGETS = [[0, 0, 0, 2, 3, 4, 2, 2], [4, 0, 1, 0, 0, 3, 0, 5], [1, 1, 6, 1, 2, 1, 1, 0]]
_WIDE_TARGET = _sparse({20: 3, 100: 4, 180: 1, 255: 5})
_WINDOWS = [
    _case(_EDGE, image=_SQUARE, size=3, L=8),
    _case(_NOT_SQUARE, image=_WIDE, size=3, L=8),
    _case(_BYTES, image=_BRIGHT, size=3, L=256),
    _case(_LARGER, image=[*_WIDE, [6, 4, 0, 7, 5], [3, 3, 6, 2, 4], [0, 5, 1, 4, 7]], size=5, L=8),
]


def _enhancing(hint: str, row: list[int], E: int, k0: float, k2: float, L: int) -> Case:
    return _case(hint, image=[row] * 3, size=3, E=E, k0=k0, k1=0.02, k2=k2, L=L)


_COLORS = [
    _case(image=[[[200, 40, 10], [20, 90, 60], [50, 10, 140]]]),
    _case(
        "This image has a black pixel and a grey one. Do not divide by 0.",
        image=[[[0, 0, 0], [120, 120, 120], [90, 30, 60], [60, 180, 150], [90, 70, 10]]],
    ),
    _case(
        "This image has 3 rows. Its shape is (rows, columns, 3).",
        image=[
            [[255, 200, 120], [30, 60, 100], [100, 20, 50]],
            [[70, 130, 20], [30, 20, 25], [160, 140, 220]],
            [[100, 90, 70], [10, 200, 180], [70, 20, 130]],
        ],
    ),
]

CASES = {
    "histogram": Cases(
        [
            _case("No pixel has level 3, but the list still needs L numbers.", image=_SMALL, L=4),
            *_IMAGES,
            _case("One level has more than 255 pixels.", image=[[2] * 17] * 17, L=4),
        ],
        mistakes.HISTOGRAM,
    ),
    "cdf": Cases(_COUNTS, mistakes.CDF, ["decimals"]),
    "equalization_table": Cases(_COUNTS, mistakes.TABLE, ["decimals", "rule"]),
    "equalize": Cases(
        [_case(image=_SMALL, L=4), *_IMAGES], mistakes.EQUALIZE, ["decimals", "rule"]
    ),
    "matching_table": Cases(
        [
            _case(counts=[3, 1, 1, 0], target_counts=[1, 1, 2, 3]),
            _case(_TIES, counts=[3, 5, 4, 2, 1, 1, 0, 1], target_counts=_TARGETS[0]),
            _case(_TIES, counts=[1, 2, 2, 3, 2, 3, 2, 2], target_counts=_TARGETS[1]),
            _case(_TIES, counts=[0, 1, 1, 1, 5, 1, 6, 2], target_counts=_TARGETS[2]),
            _case(_BYTES, counts=_sparse({3: 5, 90: 8, 200: 4}), target_counts=_WIDE_TARGET),
        ],
        mistakes.MATCHING_TABLE,
        ["decimals", "rule", "inverse"],
    ),
    "match": Cases(
        [
            _case(image=[[0, 1, 0], [0, 2, 0], [1, 0, 2]], target_counts=[1, 1, 2, 3]),
            _case(_NOT_SQUARE, image=_WIDE, target_counts=_TARGETS[0]),
            _case(_NOT_SQUARE, image=_TALL, target_counts=_TARGETS[1]),
            _case(_BYTES, image=_BRIGHT, target_counts=_WIDE_TARGET),
        ],
        mistakes.MATCH,
        ["decimals", "rule", "inverse"],
    ),
    "local_equalize": Cases(_WINDOWS, mistakes.LOCAL_EQUALIZE, ["rule", "border"]),
    "mean_and_variance": Cases(_COUNTS, mistakes.MEAN_AND_VARIANCE, parts=["mean", "variance"]),
    "local_mean_and_variance": Cases(
        [_case(hint, image=it["image"], size=it["size"]) for it, hint in _WINDOWS],
        mistakes.LOCAL_MEAN_AND_VARIANCE,
        ["border"],
        ["mean", "variance"],
    ),
    "enhance": Cases(
        [
            _enhancing("", [1, 2, 1, 30, 30, 30], 4, 0.4, 0.4, 32),
            _enhancing("E times 9 is past L − 1.", [9, 5, 9, 31, 31, 31], 4, 0.6, 0.4, 32),
            _enhancing(_BYTES, [70, 70, 70, 90, 60, 20, 250, 255, 250, 255], 4, 0.6, 0.25, 256),
        ],
        mistakes.ENHANCE,
        ["border"],
    ),
    "equalize_rgb": Cases(_COLORS, mistakes.EQUALIZE_RGB, ["rule"]),
    "equalize_hsv": Cases(_COLORS, mistakes.EQUALIZE_HSV, ["rule"]),
}
