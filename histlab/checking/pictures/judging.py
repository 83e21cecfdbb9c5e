"""Judge an answer that no fair pipeline gives exactly: by its mistakes, and then by closeness."""

import numpy as np

from histlab.checking.pictures import closeness, findings
from histlab.checking.pictures.case import Case
from histlab.checking.pictures.findings import Finding
from histlab.checking.pictures.loss import COARSE, by_another_decoder
from histlab.checking.pictures.programs.search import CLOSE, Pipeline, PipelinesFor, rounded
from histlab.maths.pixels import Pixels

# An answer is wrong only if it is this many times further out than even a coarse loss explains.
_FAR = 2.5
# A mistake counts as nearer than a fair result if its gap is below this share of the other's.
_NEARER, _MUCH_NEARER = 0.9, 0.5
_ABOUT_AS_NEAR = 1.2
# Past this share of a picture's contrast, a loss could hide another method.
_MOST_LOSS = 0.2
_LEAST_REPEATS = 100


def judged(case: Case, fair: PipelinesFor, mistaken: PipelinesFor) -> Finding:
    """Accept an answer that a fair pipeline gives, and pass any other to `unmatched`."""
    fit = case.search.first(fair)
    return findings.accepted(case, fit) if fit else unmatched(case, fair, mistaken)


def unmatched(
    case: Case,
    fair: PipelinesFor,
    mistaken: PipelinesFor,
    spread: Pixels | None = None,
    is_exact: bool = False,
) -> Finding:
    """Return the finding of the first of these steps that applies.

    1. Reject the answer if a mistake gives it exactly, or if no lossy file is involved.
    2. If a mistake is nearer than any fair result, name it when that is clear; never accept.
    3. Accept the answer if it is as near to a fair result as the loss explains.
    4. Reject it if a far coarser loss would not explain it. Otherwise we cannot tell.

    `spread` is how far right results that no pipeline makes may lie from ours, at each pixel.
    `is_exact` says that the loss is known to have changed nothing.
    """
    search = case.search
    mistakes = search.mistakes(mistaken)
    if mistakes or is_exact or not _has_loss(case) or findings.is_blank(case):
        return findings.rejected(case, mistakes)
    gap, nearest = search.nearest(fair)
    if nearest is None:
        return findings.rejected(case)
    is_close, is_far = _closeness(case, nearest, spread)
    mistakes_gap, mistake = search.nearest(mistaken)
    if mistake and mistakes_gap < _NEARER * gap:
        is_clear = is_far or (not is_close and mistakes_gap < _MUCH_NEARER * gap)
        if is_clear and _closeness(case, mistake)[0]:
            return findings.rejected(case, [mistake.under(CLOSE)])
    elif is_close and (search.loss or _is_decoded_differently(case)):
        if not case.is_right(nearest):  # The loss may be all that makes another convention nearer.
            own_gap, own = search.nearest(lambda it: filter(case.is_right, fair(it)))
            if own and own_gap < _ABOUT_AS_NEAR * gap and _closeness(case, own)[0]:
                nearest = own
        return findings.accepted(case, nearest.under(CLOSE))
    return findings.rejected(case) if is_far else findings.unsure(case)


def _has_loss(case: Case) -> bool:
    is_lossy = case.search.may_have_noise or case.cache.is_lossy
    return is_lossy and not case.is_typed and case.answer.dtype == np.uint8


def _closeness(case: Case, pipeline: Pipeline, spread: Pixels | None = None) -> tuple[bool, bool]:
    """Return whether the answer is close to this pipeline's result, and whether it is far from it.

    The loss is measured by causing it: the input is decoded differently, and the result saved.
    """
    search, answer = case.search, case.answer
    made = moved = _in_bytes(rounded(search.whole(pipeline.make)))
    if case.decoded.original.is_lossy:
        moved = _in_bytes(made + case.cache.get(("moved", made.ndim), lambda: _moved(case)))
    saved = search.loss.saved(made) if search.loss else made
    damaged = saved if moved is made else search.loss.saved(moved) if search.loss else moved
    is_telling = np.abs(damaged - made.astype(np.int16)).mean() <= _MOST_LOSS * made.std()
    if max(closeness.ratios(answer, made, saved, damaged, strict=True)) <= 1:
        return bool(is_telling), False
    moved = moved if spread is None else _in_bytes(moved + spread)
    coarse = COARSE.saved(moved) if search.may_have_noise else moved
    return False, all(
        max(closeness.ratios(answer, made, saved, it)) > _FAR for it in (damaged, coarse)
    )


def _moved(case: Case) -> Pixels:
    """Return how far our own result moves when the input is decoded differently."""
    return case.result_of(by_another_decoder(case.decoded.pixels)).astype(np.int16) - case.expected


def _is_decoded_differently(case: Case) -> bool:
    """Return whether another decoding of the input can be what makes the answer differ.

    It cannot if pixels that we decode alike are alike in the answer too.
    """
    if not case.decoded.original.is_lossy:
        return False
    patch = case.search.detail
    before, after = (
        np.atleast_3d(patch.of(it)).astype(np.int64) for it in (case.decoded.pixels, case.answer)
    )
    colors, pairs = (
        np.unique(it @ 256 ** np.arange(it.shape[2]), return_counts=True)[1]
        for it in (before, np.dstack([before, after]))
    )
    return len(pairs) > len(colors) or int((colors > 1).sum()) < _LEAST_REPEATS


def _in_bytes(values: Pixels) -> Pixels:
    return values.clip(0, 255).astype(np.uint8)
