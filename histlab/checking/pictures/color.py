"""Check a colour picture that should be its input equalized in HSV, or in R, G and B."""

from dataclasses import replace

import numpy as np

from histlab.checking.pictures import findings
from histlab.checking.pictures.cache import InputCache
from histlab.checking.pictures.findings import CONVENTION, RIGHT, WRONG, Case, Finding
from histlab.checking.pictures.grey import check_grey
from histlab.checking.pictures.programs.color_pipelines import ColorPipelines
from histlab.checking.pictures.programs.files import DecodedInput, Original
from histlab.checking.pictures.programs.search import Comparison, Search, in_any_channel
from histlab.lesson.conventions import without_defaults
from histlab.maths.errors import InputError
from histlab.maths.fast.planes import planes_of, value_of
from histlab.maths.pixels import Mask, Picture, Pixels


def check_color(case: Case, space: str) -> Finding:
    """Check a colour answer, where `space` is "hsv" or "rgb".

    1. Accept it if a fair pipeline gives it; for HSV, also if it differs only by rounding.
    2. Otherwise name the mistakes that give it. If none does, for RGB, check each channel alone.
    """
    rgb, search = case.decoded.pixels, case.search
    if rgb.ndim == 2:
        raise InputError("This task needs a colour picture, but the input is grey.")
    if case.answer.ndim == 2:
        raise InputError("The answer is grey, but this task gives a colour picture.")
    own = without_defaults(rule=case.course.rule)
    pipelines = ColorPipelines(case.cache, own, search)
    expected = case.cache.get("expected", lambda: search.whole(next(pipelines.fair(space)).make))

    fit = search.first(lambda _: pipelines.fair(space))
    if fit is None and space == "hsv" and search.jpeg is None:
        fit = next(search.fits(pipelines.fair(space), [_NEAR]), None)
    if fit:
        return findings.accepted(case, fit, expected, own in fit.pipeline.conventions)

    mistakes = search.mistakes(lambda _: pipelines.mistakes(space))
    if blank := findings.if_blank(case, expected):
        return blank
    if not mistakes and space == "rgb" and search.jpeg is None:
        return _by_channel(case, expected)
    return findings.rejected(case, mistakes, expected, _about_value(rgb, case.answer, expected))


def _mismatches_beyond_rounding(made: Pixels, given: Pixels) -> Mask:
    """Mark pixels whose V differs, or any channel by over 1. Programs round those differently."""
    is_far = in_any_channel(findings.distance(made, given) > 1)
    return np.asarray(is_far | (_value(made) != _value(given)))


_NEAR = Comparison(
    _mismatches_beyond_rounding,
    tolerance="V is exact, and the other two channels are within 1 level",
)


def _by_channel(case: Case, expected: Pixels) -> Finding:
    """Check R, G and B as three grey pictures, and return the worst finding."""
    found = {}
    course = case.course.for_parts()
    channels = case.cache.get("channels", lambda: _channels_of(case.decoded))
    for name, channel, given in zip("RGB", channels, planes_of(case.answer), strict=True):
        search = Search(given, channel, None, False, case.search.meter)
        found[name] = check_grey(Case(channel, search, course, is_typed=True))
    name = max(found, key=lambda name: (RIGHT, CONVENTION, WRONG).index(found[name].standing))
    worst = found[name]
    shared = [c for c in worst.conventions if all(c in each.conventions for each in found.values())]
    if worst.standing != WRONG and not shared and any(f.conventions for f in found.values()):
        observed = "Each channel follows some convention, but no one convention gives all three."
        return findings.rejected(case, [], expected, observed)
    message = f"{worst.message} That is for the {name} channel."
    return replace(
        worst, message=message, answer=case.answer, expected=expected, conventions=shared
    )


def _channels_of(decoded: DecodedInput) -> list[InputCache]:
    L = decoded.levels
    return [
        InputCache(DecodedInput(Original(Picture(plane, L)), plane, L, steps=decoded.steps))
        for plane in planes_of(decoded.pixels)
    ]


def _about_value(rgb: Pixels, answer: Pixels, expected: Pixels) -> str:
    """Return a hint if the answer's V is right or unchanged, or else ""."""
    after = _value(answer)
    if np.array_equal(after, _value(expected)):
        return "Every pixel's V is right, so look at what happens to H and S."
    if np.array_equal(after, _value(rgb)):
        return "Every pixel's V is as it was, so look at which HSV channel your program changes."
    return ""


def _value(rgb: Pixels) -> Pixels:
    return value_of(planes_of(rgb))
