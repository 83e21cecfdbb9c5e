"""Build the result of a picture check, and write its message."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from histlab.checking.pictures import observations
from histlab.checking.pictures.case import Case
from histlab.checking.pictures.loss import Webp
from histlab.checking.pictures.observations import place
from histlab.checking.pictures.programs.search import CLOSE, Pipeline, differing
from histlab.checking.tables import causes
from histlab.checking.tables.check import ANOTHER, WHAT_NEXT, Verdict
from histlab.lesson.conventions import Options
from histlab.maths.pixels import Pixels

# An answer is unsure if its differences could be either a file's loss or a small error.
STANDINGS = RIGHT, CONVENTION, UNSURE, WRONG = "right", "convention", "unsure", "wrong"
ACCEPTED = (RIGHT, CONVENTION)
_WITH_ONE_TABLE = ("equalize", "match", "stretch", "otsu")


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
    # The student's T and ours, where no mistake explains the answer.
    tables: tuple[Pixels, Pixels] | None = None

    @property
    def verdict(self) -> Verdict:
        correct, accepted = self.standing == RIGHT, self.standing in ACCEPTED
        conventions = [dict(options) for options in self.conventions]
        level, sure = self.first_wrong_level, self.standing != UNSURE
        return Verdict(
            correct, conventions, level, self.message, accepted, self.mistakes, sure=sure
        )


def standing_of(verdict: Verdict) -> str:
    return RIGHT if verdict.correct else CONVENTION if verdict.accepted else WRONG


def accepted(case: Case, pipeline: Pipeline) -> Finding:
    """Return the finding for an answer that a fair pipeline gives, or comes near enough to."""
    steps, tolerance = [*case.decoded.steps, *pipeline.steps], pipeline.tolerance
    course, is_right = case.course, case.is_right(pipeline)
    if not is_right:
        start = f"{course.said_if_wrong}{ANOTHER}: {pipeline.method}."
    elif steps or tolerance:
        start = f"{course.said_if_right}."
    else:
        start = f"{course.said_if_right}: every pixel is as it should be."
    if tolerance == CLOSE.tolerance:
        said = (
            f"{_lossy_files(case)}, so we judged by closeness: your picture is as near to a right "
            "one as that loss explains."
        )
        said += f" It is nearest when {'; and '.join(steps)}." if steps else ""
    else:
        said = joined(reproduced(steps, tolerance), _difference_from_ours(case))
    message = joined(start, said, "" if is_right else WHAT_NEXT)
    standing = RIGHT if is_right else CONVENTION
    return Finding(standing, message, case.answer, case.expected, pipeline.conventions)


def rejected(case: Case, mistakes: Sequence[Pipeline] = (), observed: str = "") -> Finding:
    """Return the finding for a wrong answer. With no `mistakes` to name, say what is seen."""
    answer, expected = case.answer, case.expected
    start = case.course.said_if_wrong + first_difference(answer, expected)
    if is_blank(case):
        blank = f"Every value in your picture is {answer.max()}, which many mistakes can give."
        return Finding(WRONG, joined(start, blank), answer, expected)
    if mistakes:
        message = joined(start, describe_causes(case, mistakes))
        names = tuple(it.mistake for it in mistakes[: causes.MOST_LISTED])
        return Finding(WRONG, message, answer, expected, mistakes=names)
    differs = answer != expected
    if loss := case.search.loss:  # Then nearly every pixel differs a little.
        noise = int(distance(loss.saved(expected.clip(0, 255).astype(np.uint8)), expected).max())
        beyond = distance(answer, expected) > 1.5 * noise + 2
        differs = beyond if beyond.any() else differs
        start = f"{case.course.said_if_wrong}It differs by more than compression explains."
    observed, where = observed or observations.hint(case), observations.where_it_differs(differs)
    message = joined(start, observed, where, "No common mistake gives this answer.")
    return with_tables(case, Finding(WRONG, message, answer, expected))


def with_tables(case: Case, finding: Finding) -> Finding:
    """Return the finding with the student's T beside ours, if the task has one T."""
    if case.answer.ndim == 3 or case.task not in _WITH_ONE_TABLE or case.is_typed:
        return finding
    grey, L = case.greys.plane, case.decoded.levels
    yours, ours = (observations.average_table(grey, it, L) for it in (case.answer, case.expected))
    message = joined(finding.message, observations.tables_compared(grey, yours, ours))
    return replace(finding, message=message, tables=(yours, ours))


def is_blank(case: Case) -> bool:
    """Return whether the picture wrongly has one value. Too many mistakes give that to name any."""
    answer, expected = case.answer, case.expected
    return not case.is_typed and answer.min() == answer.max() and expected.min() < expected.max()


def unsure(case: Case, reason: str = "") -> Finding:
    """Return the finding for an answer that is too near to call wrong, and too far to accept."""
    steps = ["save your result as PNG"] * case.search.may_have_noise
    if case.cache.is_lossy:
        steps.insert(0, "save each picture that your program reads as PNG, and use those instead")
    reason = reason or (
        f"Your picture is close to a right one. {_lossy_files(case)}, which can hide a small "
        f"error. To settle it, {'; '.join(steps)}; then check again."
    )
    return Finding(UNSURE, f"Not confirmed. {reason}", case.answer, case.expected)


def _lossy_files(case: Case) -> str:
    if not case.search.may_have_noise:
        return "Programs read slightly different pixels from a JPEG or other lossy file"
    kind = "a lossy file" if isinstance(case.search.loss, Webp) else "a JPEG"
    return f"It was saved as {kind}"


def describe_causes(case: Case, mistakes: Sequence[Pipeline]) -> str:
    """Return sentences that name the mistakes that give the answer."""
    # One wrong pixel could come from anything, so it proves no mistake.
    is_conclusive = np.count_nonzero(differing(case.answer, case.expected)) > 1
    found = []
    for fit in mistakes:
        steps = [*case.decoded.steps, *fit.steps]
        clause = fit.mistake + (f" (if {'; and '.join(steps)})" if steps else "")
        found.append(causes.Cause(fit.mistake, clause, bool(is_conclusive)))
    is_exact = not any(fit.tolerance for fit in mistakes)
    return causes.describe(found, "exactly" if is_exact else "very nearly")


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
        f"{expected[at].tolist()}. In all, {_how_many_differ(wrong)}."
    )


def joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def distance(one: Pixels, other: Pixels) -> Pixels:
    return np.asarray(np.maximum(one, other) - np.minimum(one, other))


def _difference_from_ours(case: Case) -> str:
    answer, expected = case.answer, case.expected
    unequal = differing(answer, expected)
    if not unequal.any():
        return ""
    gap = int(distance(answer, expected).max())
    return f"That is why {_how_many_differ(unequal)} from ours, by at most {gap:,}."


def _how_many_differ(unequal: Pixels) -> str:
    count = int(np.count_nonzero(unequal))
    return f"{count:,} of {unequal.size:,} pixels differ{'s' * (count == 1)}"
