"""The Matching page's questions on the idea."""

from functools import cache

import numpy as np

from histlab.lesson.blocks import Beside, Choice, Question
from histlab.lesson.questions import counted, histograms, photo, pictures
from histlab.maths.equalization import equalize
from histlab.maths.histogram import Histogram
from histlab.maths.matching import match
from histlab.maths.shapes import gaussian, uniform


@cache
def questions() -> list[Question]:
    return [_light_target(), _own_histogram(), _two_levels()]


def _light_target() -> Question:
    before, target = photo("chelsea"), gaussian(256, 0.8, 0.08)
    m = match(counted(before), target)
    after, chart = m.apply(before), histograms({"The target": target}, "z")
    return Question(
        "light target",
        "We match this picture to the target beside it. What will the result be?",
        [Beside([pictures({"Before": before})], [chart])],
        [
            Choice(
                "A darker cat",
                m.output.mean < m.source.mean,
                "The target's bars are on the right, and the right side is light.",
            ),
            Choice(
                "A lighter cat",
                m.output.mean > m.source.mean,
                "The result gets about the target's histogram, and its bars are at light levels.",
            ),
            Choice(
                "A light area with no cat",
                len(m.output.occupied) == 1,
                "Pixels do not move, and darker ones stay darker than lighter ones. So the cat "
                "stays.",
            ),
        ],
        [Beside([pictures({"Before": before, "After": after})], [chart], 0.6)],
    )


def _own_histogram() -> Question:
    h = Histogram([5, 4, 4, 3, 0, 0, 0, 0])
    lut, used = match(h, h).lut[h.occupied], h.occupied
    return Question(
        "own histogram",
        "The target is the same as the input's own histogram. What does matching do?",
        [histograms({"The input": h, "The target": h}, "rz")],
        [
            Choice(
                "It equalizes the picture",
                np.array_equal(lut, equalize(h).lut[used]),
                "That is only the first half of matching. The second half goes back along the "
                "target's curve.",
            ),
            Choice(
                "Nothing",
                np.array_equal(lut, used),
                "The two curves are the same. So we go from $r$ to $s$, and back to the same $r$.",
            ),
            Choice(
                "It swaps dark and light",
                lut[0] > lut[-1],
                "Both curves only rise. So a darker pixel never ends lighter than a lighter one.",
            ),
        ],
        [histograms({"The input": h, "The result": match(h, h).output}, "rz")],
    )


def _two_levels() -> Question:
    h, flat = Histogram([0, 0, 8, 8, 0, 0, 0, 0]), uniform(8)
    result = match(h, flat).output
    used = len(result.occupied)
    return Question(
        "two levels",
        "This picture uses only two levels. We match it to a flat target. How many levels will "
        "the result use?",
        [histograms({"The input": h, "The target": flat}, "rz")],
        [
            Choice(
                "1", used == 1, "The two bars have different running shares, so they stay apart."
            ),
            Choice("2", used == 2, "Matching moves whole bars. Two bars can never become more."),
            Choice("8", used == 8, "The target asks for that, but matching cannot split a bar."),
        ],
        [histograms({"The input": h, "The result": result}, "rz")],
    )
