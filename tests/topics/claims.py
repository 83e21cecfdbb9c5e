"""Hold the text of a "Try this" question to phrases whose numbers were worked out.

A number that a question supplies is named once, and goes both into the phrase and into the sum.
"""

import re
from fractions import Fraction

import numpy as np

from histlab.lesson.examples import example
from histlab.topics.catalog import TOPICS
from tests.maths.literal import half_up

# "One" and "two" are left out, since prose uses them for more than counting.
NUMBER = re.compile(r"[0-9₀-₉]|\b(?:three|four|five|six|seven|eight|nine|ten|twice)\b", re.I)
WORDS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]


def assert_view_says(page, view, *phrases_by_question):
    """Each question with its answer holds its phrases, and has no number outside them."""
    for pair, phrases in zip(TOPICS[page].views[view].questions, phrases_by_question, strict=True):
        unread = " ".join(pair)
        for phrase in phrases:
            assert phrase in unread
            unread = unread.replace(phrase, "…", 1)
        assert not NUMBER.search(unread), f"A number is not checked in: {unread}"


def row(values):
    return ", ".join(map(str, values))


def listed(levels, last="and"):
    return f"{row(levels[:-1])} {last} {levels[-1]}"


def size_of(name):
    height, width = example(name).pixels.shape
    return f"{height} × {width}"


def bits_of(name):
    return f"{example(name).levels.bit_length() - 1}-bit"


def counted(pixels, levels=256):
    return np.bincount(np.ravel(pixels), minlength=levels).tolist()


def counts_of(name):
    return counted(example(name).pixels, example(name).levels)


def used(counts):
    return [r for r, n in enumerate(counts) if n]


def empty(counts):
    return [r for r, n in enumerate(counts) if not n]


def sent_to(lut, level):
    return [r for r, s in enumerate(lut) if s == level]


def stretched(counts, start, end):
    """The levels in use, after a straight line has taken them to the range from start to end."""
    low, *_, high = levels = used(counts)
    return [start + half_up((end - start) * Fraction(r - low, high - low)) for r in levels]
