"""Check a colour picture whose channels, or whose brightness alone, should have been mapped."""

from dataclasses import replace

import numpy as np

from histlab.checking.pictures import findings
from histlab.checking.pictures.cache import InputCache
from histlab.checking.pictures.case import Case
from histlab.checking.pictures.findings import ACCEPTED, CONVENTION, RIGHT, WRONG, Finding
from histlab.checking.pictures.grey import check_grey
from histlab.checking.pictures.judging import judged
from histlab.checking.pictures.programs.color_pipelines import ColorPipelines
from histlab.checking.pictures.programs.files import DecodedInput, Original
from histlab.checking.pictures.programs.round_trips import value
from histlab.checking.pictures.programs.search import Comparison, Search, in_any_channel, rounded
from histlab.checking.tables.check import with_remark
from histlab.maths.fast.planes import planes_of
from histlab.maths.pixels import Mask, Picture, Pixels

_ON_A_STEP = Comparison(
    lambda made, given: in_any_channel(np.abs(made - given.astype(np.float32)) > 0.75),
    tolerance="a value within ¼ of a step may be rounded either way",
)


def check_color(case: Case) -> Finding:
    """Judge a colour answer. If R, G and B are wrong by no known mistake, check each alone."""
    case = replace(case, course=case.course.for_parts())
    case.search.tolerances = [_ON_A_STEP, *[_NEAR] * (case.task == "hsv")]
    pipelines = ColorPipelines(case)
    finding = judged(case, pipelines.fair, pipelines.mistakes)
    if finding.standing in ACCEPTED or finding.mistakes or findings.is_blank(case):
        return finding
    is_target_known = case.task == "rgb" or (case.task == "match" and not case.cache.is_lossy)
    return (is_target_known and not case.search.loss and _by_channel(case)) or finding


def _mismatches_beyond_rounding(made: Pixels, given: Pixels) -> Mask:
    """Mark pixels whose V differs, or any channel by over 1. Programs round those differently."""
    made = rounded(made)
    is_far = in_any_channel(findings.distance(made, given) > 1)
    return np.asarray(is_far | (value(made) != value(given)))


_NEAR = Comparison(
    _mismatches_beyond_rounding,
    tolerance="V is exact, and the other two channels are within 1 level",
)


def _by_channel(case: Case) -> Finding | None:
    """Check R, G and B as three tables. Return the worst finding, unless it blames no level."""
    found = {}
    channels = case.cache.get("channels", lambda: _channels_of(case.cache))
    for name, channel, given in zip("RGB", channels, planes_of(case.answer), strict=True):
        search = Search(given, channel, None, False, case.search.meter)
        found[name] = check_grey(Case("equalize", channel, search, case.course, is_typed=True))
    name = max(found, key=lambda name: (RIGHT, CONVENTION, WRONG).index(found[name].standing))
    worst = found[name]
    if worst.standing == WRONG and worst.first_wrong_level is None:
        return None
    shared = [c for c in worst.conventions if all(c in each.conventions for each in found.values())]
    if worst.standing != WRONG and not shared and any(f.conventions for f in found.values()):
        observed = "Each channel follows some convention, but no one convention gives all three."
        return findings.rejected(case, [], observed)
    message = with_remark(worst.message, f"That is for the {name} channel.")
    return replace(
        worst, message=message, answer=case.answer, expected=case.expected, conventions=shared
    )


def _channels_of(cache: InputCache) -> list[InputCache]:
    L, steps = cache.decoded.levels, cache.decoded.steps
    return [
        InputCache(DecodedInput(Original(Picture(plane, L)), plane, L, steps=steps), target)
        for plane, target in zip(
            planes_of(cache.decoded.pixels), cache.channel_targets, strict=True
        )
    ]
