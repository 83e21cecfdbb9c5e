"""Build the result of a picture check, and write its message."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from histlab.checking.pictures.cache import InputCache
from histlab.checking.pictures.programs.files import DecodedInput
from histlab.checking.pictures.programs.search import Fit, Search, differing
from histlab.checking.tables import causes
from histlab.checking.tables.check import Verdict
from histlab.lesson.conventions import Convention, Options
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels

# An answer is unsure if its differences could be either JPEG noise or a small error.
RIGHT, CONVENTION, UNSURE, WRONG = "right", "convention", "unsure", "wrong"
ACCEPTED = (RIGHT, CONVENTION)


@dataclass(frozen=True, eq=False)
class Case:
    """A case is one answer, with one decoding of the input to check it against.

    If it `is_typed`, it was worked by hand, so a library's arithmetic is not accepted.
    """

    cache: InputCache
    search: Search
    course: Convention
    is_typed: bool

    @property
    def decoded(self) -> DecodedInput:
        return self.cache.decoded

    @property
    def target(self) -> Histogram | None:
        return self.cache.target

    @property
    def answer(self) -> Pixels:
        return self.search.answer

    @property
    def other_levels(self) -> int | None:
        """Return another L that the answer seems to use, judged by its brightest pixel."""
        L = int(self.answer.max()) + 1
        has_room = L == 256 or int(self.decoded.pixels.max()) < L
        is_another = L.bit_count() == 1 and L > 2 and self.decoded.levels != L
        return L if self.target is None and is_another and has_room else None


@dataclass(frozen=True, eq=False)
class Finding:
    """A finding is the result of a check. `answer` was compared with `expected`."""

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
    """Return a grey answer as one plane. Programs often save grey as three equal planes."""
    if answer.ndim == 2:
        return answer
    if any((answer[..., k] != answer[..., 0]).any() for k in (1, 2)):
        raise InputError(
            "The answer is in colour: choose a colour task, or save it in grey. "
            'Matplotlib\'s imsave colours a grey picture unless it is given cmap="gray".'
        )
    return np.ascontiguousarray(answer[..., 0])


def accepted(case: Case, fit: Fit, expected: Pixels, is_right: bool) -> Finding:
    """Return the finding for an answer that a fair pipeline gives."""
    pipeline, steps = fit.pipeline, steps_of(case, fit)
    tolerance = pipeline.tolerance or fit.comparison.tolerance
    if not is_right:
        start = f"{case.course.said_if_wrong}Right under another convention: {pipeline.method}."
    elif steps or tolerance:
        start = f"{case.course.said_if_right}."
    else:
        start = f"{case.course.said_if_right}: every pixel is as it should be."
    difference = _difference_from_ours(case.answer, expected)
    message = joined(start, reproduced(steps, tolerance), difference)
    standing = RIGHT if is_right else CONVENTION
    return Finding(standing, message, case.answer, expected, pipeline.conventions)


def rejected(case: Case, mistakes: Sequence[Fit], expected: Pixels, observed: str = "") -> Finding:
    """Return the finding for an answer that no fair pipeline gives.

    `observed` describes the error. It is shown only if there are no `mistakes` to name.
    """
    answer = case.answer
    if blank := if_blank(case, expected):
        return blank
    if not mistakes and case.search.came_near():
        return unsure(case, expected)
    start = case.course.said_if_wrong + first_difference(answer, expected)
    if mistakes:
        message = joined(start, describe_causes(case, mistakes, expected))
    elif case.search.jpeg:
        advice = "Save as PNG, without JPEG's noise, for a more exact check."
        message = joined(start, "No common mistake gives this answer.", advice)
    else:
        message = joined(start, observed, "No common mistake gives this answer.")
    return Finding(WRONG, message, answer, expected, mistakes=mistake_names(mistakes))


def if_blank(case: Case, expected: Pixels) -> Finding | None:
    """Reject a picture of one value, or return None. Too many mistakes give it to name any."""
    answer = case.answer
    if case.is_typed or answer.min() != answer.max() or expected.min() == expected.max():
        return None
    observed = (
        f"Every value in your picture is {answer.max()}, which many different mistakes can give."
    )
    message = joined(case.course.said_if_wrong + first_difference(answer, expected), observed)
    return Finding(WRONG, message, answer, expected)


def unsure(case: Case, expected: Pixels) -> Finding:
    """Return the finding for a JPEG that is near a right result, but cannot be reproduced."""
    message = (
        "Not confirmed: your JPEG is close to a right picture, but no way that we know gives "
        "exactly yours, and JPEG's noise can hide a small error. Save as PNG, and check again."
    )
    return Finding(UNSURE, message, case.answer, expected)


def describe_causes(case: Case, mistakes: Sequence[Fit], expected: Pixels) -> str:
    """Return sentences that name the mistakes that give the answer."""
    # One wrong pixel could come from anything, so it proves no mistake.
    is_conclusive = np.count_nonzero(differing(case.answer, expected)) > 1
    found = []
    for fit in mistakes:
        steps = steps_of(case, fit)
        clause = fit.pipeline.mistake + (f" (if {'; and '.join(steps)})" if steps else "")
        found.append(causes.Cause(fit.pipeline.mistake, clause, bool(is_conclusive)))
    return causes.describe(found)


def mistake_names(mistakes: Sequence[Fit]) -> tuple[str, ...]:
    return tuple(fit.pipeline.mistake for fit in mistakes[: causes.MOST_LISTED])


def steps_of(case: Case, fit: Fit) -> list[str]:
    jpeg = fit.comparison.jpeg
    return [*case.decoded.steps, *fit.pipeline.steps, *([jpeg.words] if jpeg else [])]


def reproduced(steps: Sequence[str], tolerance: str = "") -> str:
    """Say which steps give the answer, without claiming that the student used them."""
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


def _difference_from_ours(answer: Pixels, expected: Pixels) -> str:
    unequal = differing(answer, expected)
    if not unequal.any():
        return ""
    gap = int(distance(answer, expected).max())
    return f"That is why {_how_many_differ(unequal)} from ours, by at most {gap:,}."


def _how_many_differ(unequal: Pixels) -> str:
    count = int(np.count_nonzero(unequal))
    return f"{count:,} of {unequal.size:,} pixels differ{'s' * (count == 1)}"
