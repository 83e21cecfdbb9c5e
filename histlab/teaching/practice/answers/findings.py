"""What checking a student's picture or matrix found, and the search behind it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from histlab.maths.errors import InputError
from histlab.maths.pixels import Pixels
from histlab.teaching.practice.answers.jpeg import jpeg_quality
from histlab.teaching.practice.checking import Verdict

RIGHT, CONVENTION, WRONG = "right", "convention", "wrong"
ALL = slice(None)
# Three of JPEG's tallest blocks, so that the middle one is decoded as in the whole picture.
BAND = 48


@dataclass(frozen=True, eq=False)
class Finding:
    """`expected` is the picture that the answer was held against."""

    standing: str
    message: str
    expected: Pixels


@dataclass(frozen=True)
class Way:
    """A way that a picture may have been made. `rows` makes just those rows of it.

    `words` is a clause: what the convention is, or what the slip was.
    """

    standing: str
    words: str
    rows: Callable[[slice], Pixels]


def standing_of(verdict: Verdict) -> str:
    return RIGHT if verdict.correct else CONVENTION if verdict.accepted else WRONG


def same_size(pixels: Pixels, answer: Pixels) -> None:
    given, wanted = answer.shape[:2], pixels.shape[:2]
    if given != wanted:
        raise InputError(
            f"The answer has {given[0]:,} × {given[1]:,} pixels (rows × columns) but the input has "
            f"{wanted[0]:,} × {wanted[1]:,}; give the result itself, not a figure or a screenshot."
        )


def grey_answer(grey: Pixels, answer: Pixels) -> Pixels:
    """The answer as one plane, though programs often save grey as three equal ones."""
    same_size(grey, answer)
    if answer.ndim == 2:
        return answer
    if any((answer[..., k] != answer[..., 0]).any() for k in (1, 2)):
        raise InputError("The answer is in colour: choose a colour task, or save it in grey.")
    return np.ascontiguousarray(answer[..., 0])


def reproduce(
    ways: Sequence[Way], answer: Pixels, expected: Pixels, slack: int = 0
) -> Finding | None:
    """The first way that gives the answer, or failing that, gives it to within `slack` levels."""
    band = _telling_band(answer, expected)
    gaps = [_gap(way.rows(band), answer[band]) for way in ways]
    for allowed in range(slack + 1):
        for way, gap in zip(ways, gaps, strict=True):
            if gap <= allowed and _gap(way.rows(ALL), answer) <= allowed:
                return Finding(way.standing, _told(way, allowed, answer, expected), expected)
    return None


def reproduce_as_jpeg(ways: Sequence[Way], answer: Pixels, expected: Pixels) -> Finding | None:
    """The way that gives the answer once its picture has been saved as a JPEG."""
    band = _telling_band(answer, expected)
    nearest = sorted(ways, key=lambda way: _distance(way.rows(band), answer[band]).mean())
    # Noise blurs which way is nearest, so the first, the textbook's, is always tried.
    for way in dict.fromkeys([*ways[:1], *nearest[:6]]):
        if quality := jpeg_quality(way.rows, answer, band):
            before = {
                RIGHT: "the right picture",
                CONVENTION: f"a picture that is right under another convention ({way.words})",
                WRONG: f"the picture that comes from {way.words}",
            }[way.standing]
            message = (
                f"JPEG noise: saving {before} as a JPEG of quality {quality} gives exactly yours. "
                f"Save as PNG instead. {first_difference(answer, expected)}"
            )
            return Finding(WRONG, message, expected)
    return None


def unexplained(answer: Pixels, expected: Pixels, observed: str = "") -> Finding:
    parts = first_difference(answer, expected), observed, "No common slip gives this answer."
    return Finding(WRONG, " ".join(filter(None, parts)), expected)


def differing(answer: Pixels, expected: Pixels) -> Pixels:
    """Which pixels differ, in any channel."""
    unequal = answer != expected
    return np.asarray(
        unequal if answer.ndim == 2 else unequal[..., 0] | unequal[..., 1] | unequal[..., 2]
    )


def first_difference(answer: Pixels, expected: Pixels) -> str:
    wrong = differing(answer, expected)
    at, count = np.unravel_index(wrong.argmax(), wrong.shape), int(np.count_nonzero(wrong))
    return (
        f"First wrong at {place(at)}: you have {answer[at].tolist()}, but it should be "
        f"{expected[at].tolist()}. {count:,} of {wrong.size:,} pixels differ{'s' * (count == 1)}."
    )


def place(at: Sequence[int | np.integer]) -> str:
    return f"row {at[0] + 1:,}, column {at[1] + 1:,}"


def _told(way: Way, slack: int, answer: Pixels, expected: Pixels) -> str:
    near = ", to within 1 level of rounding" * slack
    if way.standing == RIGHT:
        return f"Right: every pixel is as it should be{near}."
    if way.standing == CONVENTION:
        return f"Right under another convention{near}: {way.words}."
    gives = f"gives your answer{near}" if slack else "gives exactly your answer"
    return f"{first_difference(answer, expected)} Likely cause: {way.words}. That {gives}."


def _telling_band(answer: Pixels, expected: Pixels) -> slice:
    """A few rows where the answer is far out: enough to rule most ways out cheaply."""
    tops = range(0, max(1, len(answer) - BAND + 1), 16)
    top = max(
        tops, key=lambda y: _distance(answer[y + 16 : y + 20], expected[y + 16 : y + 20]).sum()
    )
    return slice(top, min(top + BAND, len(answer)))


def _distance(one: Pixels, other: Pixels) -> Pixels:
    return np.asarray(np.maximum(one, other) - np.minimum(one, other))


def _gap(one: Pixels, other: Pixels) -> int:
    return int(_distance(one, other).max())
