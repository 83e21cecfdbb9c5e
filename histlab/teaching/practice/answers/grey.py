"""Check a matrix or grey picture that should be its input equalized or matched."""

from collections.abc import Iterator
from functools import partial

import cv2
import numpy as np
from PIL import Image, ImageOps

from histlab.maths.fast.counting import look_up
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Pixels, as_grey, strips
from histlab.maths.ratios import Integers
from histlab.teaching.conventions import in_words, solve
from histlab.teaching.practice.answers.candidates import candidates
from histlab.teaching.practice.answers.exact import fault_in, flat
from histlab.teaching.practice.answers.findings import (
    CONVENTION,
    RIGHT,
    WRONG,
    Finding,
    Way,
    first_difference,
    grey_answer,
    place,
    reproduce,
    reproduce_as_jpeg,
    standing_of,
    unexplained,
)
from histlab.teaching.practice.checking import check_levels
from histlab.teaching.source import Source


def check_grey(source: Source, answer: Pixels, target: Histogram | None = None) -> Finding:
    """One level must go to one level, so a picture gives away the table that made it."""
    grey, h = source.pixels, source.histogram
    answer = grey_answer(grey, answer)
    expected = solve(h, target).apply(grey)
    finding = _by_table(grey, h, target, answer, expected)
    if finding and finding.standing == RIGHT:
        return finding
    libraries = list(_libraries(grey, source.levels)) if target is None else []
    finding = reproduce(libraries, answer, expected) or finding
    finding = finding or _by_other_grey(source, target, answer, expected)
    if finding:
        return finding
    if not fault_in(grey, answer, target or flat(h.levels)):
        message = "Right under another convention: the exact method, which splits levels."
        return Finding(CONVENTION, message, expected)
    ways = [*_conventions(grey, h, target), *libraries]
    return reproduce_as_jpeg(ways, answer, expected) or unexplained(
        answer, expected, _split_level(grey, answer)
    )


def _table(grey: Pixels, answer: Pixels, levels: int) -> Integers | None:
    """The look-up table that turns `grey` into `answer`, if there is one."""
    lut = np.zeros(levels, answer.dtype)
    seen = np.zeros(levels, bool)
    for rows in strips(grey):
        before = lut.copy()
        lut[grey[rows]] = answer[rows]
        if (lut != before)[seen].any() or (look_up(grey[rows], lut) != answer[rows]).any():
            return None
        seen[grey[rows]] = True
    return lut.astype(np.int64)


def _by_table(
    grey: Pixels, h: Histogram, target: Histogram | None, answer: Pixels, expected: Pixels
) -> Finding | None:
    if (lut := _table(grey, answer, h.levels)) is None:
        return None
    verdict = check_levels(h, target, h.occupied, lut[h.occupied])
    return Finding(standing_of(verdict), verdict.message, expected)


def _by_other_grey(
    source: Source, target: Histogram | None, answer: Pixels, expected: Pixels
) -> Finding | None:
    """A program that starts from colour may have reached another grey picture than ours."""
    color, L = source.color, source.levels
    if color is None or color.levels != L:
        return None
    for standing, words, grey in _greys(color.pixels, L):
        if _table(grey, answer, L) is None:
            continue
        then = check_grey(Source("", Histogram.from_pixels(grey, L), grey), answer, target)
        if then.standing == WRONG:
            continue
        if standing == WRONG:
            start = f"{first_difference(answer, expected)} Likely cause: {words}."
        else:
            start = f"Right under another convention: {words}."
        rest = then.message[0].lower() + then.message[1:]
        return Finding(standing, f"{start} From that grey picture on, it is {rest}", expected)
    return None


def _greys(rgb: Pixels, levels: int) -> Iterator[tuple[str, str, Pixels]]:
    swapped = "R and B swapped when turning colour to grey (OpenCV keeps them in BGR order)"
    rounding = "the grey picture is {}'s, which rounds a little differently"
    yield CONVENTION, rounding.format("OpenCV"), cv2.cvtColor(rgb, cv2.COLOR_RGB2GRAY)
    if rgb.dtype == np.uint8:
        yield CONVENTION, rounding.format("Pillow"), np.asarray(Image.fromarray(rgb).convert("L"))
    yield WRONG, swapped, as_grey(rgb[..., ::-1], levels)
    yield WRONG, swapped, cv2.cvtColor(rgb, cv2.COLOR_BGR2GRAY)


def _libraries(grey: Pixels, levels: int) -> Iterator[Way]:
    """Libraries whose arithmetic is not quite any rule's."""
    if levels == 256:
        opencv, pillow = (
            cv2.equalizeHist(grey),
            np.asarray(ImageOps.equalize(Image.fromarray(grey))),
        )
        words = "the CDF's first non-zero value is subtracted, as OpenCV's equalizeHist does"
        yield Way(CONVENTION, words, opencv.__getitem__)
        yield Way(CONVENTION, "this is what Pillow's ImageOps.equalize gives", pillow.__getitem__)


def _conventions(grey: Pixels, h: Histogram, target: Histogram | None) -> Iterator[Way]:
    def rows(lut: Integers, part: slice) -> Pixels:
        return look_up(grey[part], lut.astype(grey.dtype))

    for options in candidates(h, target, None):
        if "decimals" not in options:  # Only hand work rounds early, and it is not saved as JPEG.
            lut = solve(h, target, **options).lut
            yield Way(CONVENTION if options else RIGHT, in_words(options), partial(rows, lut))


def _split_level(grey: Pixels, answer: Pixels) -> str:
    """Two pixels that no look-up table could tell apart, but the answer does."""
    some = np.zeros(int(grey.max()) + 1, answer.dtype)
    some[grey] = answer
    level = grey.flat[(look_up(grey, some) != answer).argmax()]
    alike = grey == level
    first = np.unravel_index(alike.argmax(), grey.shape)
    other = np.unravel_index((alike & (answer != answer[first])).argmax(), grey.shape)
    return (
        f"Level {level} becomes {answer[first]} at {place(first)} but {answer[other]} at "
        f"{place(other)}, though one level must always go to one level."
    )
