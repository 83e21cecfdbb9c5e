"""What checking a student's picture or matrix found, and how that is told."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from histlab.checking.pictures.groundwork import Groundwork
from histlab.checking.pictures.programs.files import Opened
from histlab.checking.pictures.programs.search import Fit, Search, differing
from histlab.checking.tables import causes
from histlab.checking.tables.check import Verdict
from histlab.lesson.conventions import Convention, Options
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels

# An answer is unsure if JPEG's noise could hide its faults, and could also be all that it has.
RIGHT, CONVENTION, UNSURE, WRONG = "right", "convention", "unsure", "wrong"
ACCEPTED = (RIGHT, CONVENTION)


@dataclass(frozen=True, eq=False)
class Case:
    """An answer, and the problem as its program may have opened it.

    A typed answer was worked by hand, so no library's arithmetic excuses it.
    """

    groundwork: Groundwork
    search: Search
    course: Convention
    is_typed: bool

    @property
    def opened(self) -> Opened:
        return self.groundwork.opened

    @property
    def target(self) -> Histogram | None:
        return self.groundwork.target

    @property
    def answer(self) -> Pixels:
        return self.search.answer

    @property
    def other_levels(self) -> int | None:
        """Another L that the answer may have: the brightest pixel always goes to the top."""
        L = int(self.answer.max()) + 1
        has_room = L == 256 or int(self.opened.pixels.max()) < L
        is_another = L.bit_count() == 1 and L > 2 and self.opened.levels != L
        return L if self.target is None and is_another and has_room else None


@dataclass(frozen=True, eq=False)
class Finding:
    """`expected` is the picture that `answer` was held against."""

    standing: str
    message: str
    answer: Pixels
    expected: Pixels
    conventions: Sequence[Options] = ()
    first_wrong_level: int | None = None
    mistakes: tuple[str, ...] = ()

    @property
    def verdict(self) -> Verdict:
        correct, accepted = self.standing == RIGHT, self.standing in ACCEPTED
        conventions = [dict(options) for options in self.conventions]
        level = self.first_wrong_level
        return Verdict(correct, conventions, level, self.message, accepted, self.mistakes)


def standing_of(verdict: Verdict) -> str:
    return RIGHT if verdict.correct else CONVENTION if verdict.accepted else WRONG


def one_plane(answer: Pixels) -> Pixels:
    """Programs often save grey as three equal planes."""
    if answer.ndim == 2:
        return answer
    if any((answer[..., k] != answer[..., 0]).any() for k in (1, 2)):
        raise InputError(
            "The answer is in colour: choose a colour task, or save it in grey. "
            'Matplotlib\'s imsave colours a grey picture unless it is given cmap="gray".'
        )
    return np.ascontiguousarray(answer[..., 0])


def accepted(case: Case, fit: Fit, expected: Pixels, is_right: bool) -> Finding:
    way, steps = fit.way, steps_of(case, fit)
    tolerance = way.tolerance or fit.likeness.tolerance
    if not is_right:
        start = f"{case.course.said_if_wrong}Right under another convention: {way.method}."
    elif steps or tolerance:
        start = f"{case.course.said_if_right}."
    else:
        start = f"{case.course.said_if_right}: every pixel is as it should be."
    message = joined(start, reproduced(steps, tolerance), _beside_ours(case.answer, expected))
    standing = RIGHT if is_right else CONVENTION
    return Finding(standing, message, case.answer, expected, way.conventions)


def rejected(case: Case, slips: Sequence[Fit], expected: Pixels, observed: str = "") -> Finding:
    """`observed` is the working at the first wrong pixel, for when no slip gives the answer."""
    answer = case.answer
    if blank := if_blank(case, expected):
        return blank
    if not slips and case.search.came_near():
        return unsure(case, expected)
    start = case.course.said_if_wrong + first_difference(answer, expected)
    if slips:
        message = joined(start, blamed(case, slips, expected))
    elif case.search.jpeg:
        advice = "Save as PNG, without JPEG's noise, for a more exact check."
        message = joined(start, "No common mistake gives this answer.", advice)
    else:
        message = joined(start, observed, "No common mistake gives this answer.")
    return Finding(WRONG, message, answer, expected, mistakes=mistakes_in(slips))


def if_blank(case: Case, expected: Pixels) -> Finding | None:
    """So many slips leave a picture blank that the few which we try prove nothing."""
    answer = case.answer
    if case.is_typed or answer.min() != answer.max() or expected.min() == expected.max():
        return None
    observed = (
        f"Every value in your picture is {answer.max()}, which many different mistakes can give."
    )
    message = joined(case.course.said_if_wrong + first_difference(answer, expected), observed)
    return Finding(WRONG, message, answer, expected)


def unsure(case: Case, expected: Pixels) -> Finding:
    message = (
        "Not confirmed: your JPEG is close to a right picture, but no way that we know gives "
        "exactly yours, and JPEG's noise can hide a small error. Save as PNG, and check again."
    )
    return Finding(UNSURE, message, case.answer, expected)


def blamed(case: Case, slips: Sequence[Fit], expected: Pixels) -> str:
    # One wrong pixel could come from anything, so no habit is proved by it.
    is_telling = np.count_nonzero(differing(case.answer, expected)) > 1
    found = []
    for fit in slips:
        steps = steps_of(case, fit)
        clause = fit.way.slip + (f" (if {'; and '.join(steps)})" if steps else "")
        found.append(causes.Cause(fit.way.slip, clause, bool(is_telling)))
    return causes.told(found)


def mistakes_in(slips: Sequence[Fit]) -> tuple[str, ...]:
    return tuple(fit.way.slip for fit in slips[: causes.MOST_LISTED])


def steps_of(case: Case, fit: Fit) -> list[str]:
    jpeg = fit.likeness.jpeg
    return [*case.opened.steps, *fit.way.steps, *([jpeg.words] if jpeg else [])]


def reproduced(steps: Sequence[str], tolerance: str = "") -> str:
    """Other steps might give the same, so these are not put forward as the student's."""
    when = f" when {'; and '.join(steps)}" if steps else ""
    if tolerance:
        return f"We get your picture{when}. Tolerance: {tolerance}."
    return f"We get exactly your picture{when}." if steps else ""


def first_difference(answer: Pixels, expected: Pixels) -> str:
    wrong = differing(answer, expected)
    at = np.unravel_index(wrong.argmax(), wrong.shape)
    return (
        f"First wrong at {place(at)}: you have {answer[at].tolist()}, but it should be "
        f"{expected[at].tolist()}. {_how_many_differ(wrong)}."
    )


def place(at: Sequence[int | np.integer]) -> str:
    return f"row {at[0] + 1:,}, column {at[1] + 1:,}"


def joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def distance(one: Pixels, other: Pixels) -> Pixels:
    return np.asarray(np.maximum(one, other) - np.minimum(one, other))


def _beside_ours(answer: Pixels, expected: Pixels) -> str:
    unequal = differing(answer, expected)
    if not unequal.any():
        return ""
    gap = int(distance(answer, expected).max())
    return f"That is why {_how_many_differ(unequal)} from ours, by at most {gap:,}."


def _how_many_differ(unequal: Pixels) -> str:
    count = int(np.count_nonzero(unequal))
    return f"{count:,} of {unequal.size:,} pixels differ{'s' * (count == 1)}"
