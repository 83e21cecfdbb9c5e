"""Check a colour picture that should be its input equalized in HSV, or in R, G and B."""

from collections.abc import Iterator, Sequence
from functools import partial

import cv2
import numpy as np

from histlab.maths.color import channel_histograms, channels, recolor
from histlab.maths.equalization import equalize
from histlab.maths.errors import InputError
from histlab.maths.mapping import Transform
from histlab.maths.pixels import Picture, Pixels
from histlab.teaching.conventions import in_words
from histlab.teaching.practice.answers.findings import (
    ALL,
    CONVENTION,
    RIGHT,
    WRONG,
    Finding,
    Way,
    reproduce,
    reproduce_as_jpeg,
    same_size,
    unexplained,
)
from histlab.teaching.practice.answers.grey import check_grey
from histlab.teaching.references import MATCHED_SPACES as SPACES
from histlab.teaching.source import Source

# The rules that programs use.
USUAL_RULES = ("round", "cdf_min", "floor")
WRONG_CHANNELS = {(0,): "H", (1,): "S", (1, 2): "S as well as V", (0, 1, 2): "all of H, S and V"}
SWAPPED = "R and B swapped (OpenCV keeps colour in BGR order)"
OPENCV_HSV = "the colours pass through OpenCV's 8-bit HSV, which rounds them"

# Programs convert to HSV in floats or in bytes, and no two round quite alike.
SLACK = 1


def check_color(source: Source, answer: Pixels, space: str) -> Finding:
    rgb, L = source.color_panel().every(1), source.levels
    same_size(rgb, answer)
    if answer.ndim == 2:
        raise InputError("The answer is grey, but this task gives a colour picture.")
    ways = list(_exact_ways(rgb, L, space))
    expected = ways[0].rows(ALL)
    if np.array_equal(answer, expected):
        ways = ways[:1]
    elif L == 256:
        ways += _opencv_ways(rgb, space)
    ways += [_swapped(way) for way in ways if way.standing != WRONG]
    ways.append(Way(WRONG, "leaving the picture as it was", rgb.__getitem__))
    return (
        reproduce(ways, answer, expected, SLACK if space == "hsv" and L >= 256 else 0)
        or reproduce_as_jpeg(ways, answer, expected)
        or (_by_channel(rgb, answer, expected, L) if space == "rgb" else None)
        or unexplained(answer, expected, _unchanged_value(rgb, answer, L))
    )


def _exact_ways(rgb: Pixels, levels: int, wanted: str) -> Iterator[Way]:
    def rows(space: str, transforms: Sequence[Transform], part: slice) -> Pixels:
        return recolor(rgb[part], space, transforms)

    for space in sorted(SPACES, key=lambda name: name != wanted):
        histograms = channel_histograms(rgb, space, levels)
        for rule in USUAL_RULES:
            make = partial(rows, space, [equalize(h, rule) for h in histograms])
            if space != wanted:
                yield Way(WRONG, _instead(SPACES[space], wanted, rule), make)
            elif rule == "round":
                yield Way(RIGHT, "", make)
            else:
                yield Way(CONVENTION, in_words({"rule": rule}), make)


def _opencv_ways(rgb: Pixels, wanted: str) -> Iterator[Way]:
    hsv = cv2.cvtColor(rgb, cv2.COLOR_RGB2HSV)
    histograms = channel_histograms(hsv, "rgb")
    # OpenCV's own arithmetic, since a hue that is one step out is far more than one level.
    by_opencv = [cv2.equalizeHist(plane) for plane in cv2.split(hsv)]

    def rows(chosen: Sequence[int], rule: str, part: slice) -> Pixels:
        planes = list(cv2.split(hsv[part]))
        for k in chosen:
            if rule == "cdf_min":
                planes[k] = by_opencv[k][part]
            else:
                planes[k] = equalize(histograms[k], rule).apply(planes[k])
        return cv2.cvtColor(cv2.merge(planes), cv2.COLOR_HSV2RGB)

    if wanted == "rgb":
        merged = cv2.merge([cv2.equalizeHist(plane) for plane in cv2.split(rgb)])
        yield Way(CONVENTION, in_words({"rule": "cdf_min"}), merged.__getitem__)
    for rule in USUAL_RULES:
        if wanted == "hsv":
            words = OPENCV_HSV + ("" if rule == "round" else f", and {in_words({'rule': rule})}")
            yield Way(CONVENTION, words, partial(rows, (2,), rule))
        else:
            yield Way(WRONG, _instead(SPACES["hsv"], wanted, rule), partial(rows, (2,), rule))
        for chosen, name in WRONG_CHANNELS.items():
            words = "the wrong HSV channel: " * (wanted == "hsv") + _instead(name, wanted, rule)
            yield Way(WRONG, words, partial(rows, chosen, rule))


def _instead(done: str, wanted: str, rule: str) -> str:
    by = {"round": "", "cdf_min": " (by OpenCV's rule)", "floor": " (rounding down)"}[rule]
    return f"equalizing {done}{by} instead of {SPACES[wanted]}"


def _swapped(way: Way) -> Way:
    words = SWAPPED + (f", in a picture where {way.words}" if way.words else "")
    return Way(WRONG, words, lambda part: way.rows(part)[..., ::-1])


def _by_channel(rgb: Pixels, answer: Pixels, expected: Pixels, levels: int) -> Finding:
    """Each channel is a grey picture of its own, so the worst of them tells what happened."""
    found = {
        name: check_grey(Source.of(name, Picture(plane, levels)), given)
        for name, plane, given in zip(
            "RGB", cv2.split(rgb), cv2.split(np.ascontiguousarray(answer)), strict=True
        )
    }
    worst = max(found, key=lambda name: (RIGHT, CONVENTION, WRONG).index(found[name].standing))
    message = f"In the {worst} channel: {found[worst].message}"
    return Finding(found[worst].standing, message, expected)


def _unchanged_value(rgb: Pixels, answer: Pixels, levels: int) -> str:
    before, after = channels(rgb, "hsv", levels)[0], answer.max(axis=2)
    if np.array_equal(before, after):
        return "Every pixel's V is as it was, so look at which HSV channel your program changes."
    return ""
