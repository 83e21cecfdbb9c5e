"""The Statistics page's questions on the idea."""

from functools import cache

import numpy as np

from histlab.lesson.blocks import Beside, Choice, Question
from histlab.lesson.questions import counted, histograms, photo, pictures
from histlab.maths.statistics import sampled_statistics


@cache
def questions() -> list[Question]:
    return [_larger_spread(), _added(), _at_an_edge()]


def _larger_spread() -> Question:
    shown = {"A": photo("camera") // 6 + 200, "B": photo("camera") // 2}
    a, b = map(counted, shown.values())
    return Question(
        "larger spread",
        "Which picture has the larger standard deviation?",
        [pictures(shown)],
        [
            Choice(
                "A",
                a.variance > b.variance,
                "A has the larger mean, as it is lighter. But its levels are close together.",
            ),
            Choice(
                "B",
                b.variance > a.variance,
                "B is darker, but its levels differ more from each other. It has more contrast.",
            ),
            Choice(
                "Both have the same",
                a.variance == b.variance,
                "They show the same scene, but one has a wider histogram.",
            ),
        ],
        [pictures(shown), histograms({"A": a, "B": b})],
    )


def _added() -> Question:
    before = photo("faded")
    after = before + 60
    h, new = counted(before), counted(after)
    grew = new.mean > h.mean, new.variance > h.variance
    return Question(
        "added",
        "We add 60 to every pixel, and none passes white. What gets larger?",
        [Beside([pictures({"Before": before})], [histograms({"Before": h})], 0.35)],
        [
            Choice(
                "Only the mean",
                grew == (True, False),
                "The whole histogram moves to the right, and its width stays the same.",
            ),
            Choice(
                "Only the standard deviation",
                grew == (False, True),
                "Every pixel gets lighter, so their average must get larger.",
            ),
            Choice(
                "Both",
                grew == (True, True),
                "The differences between the pixels stay the same, so the spread does too.",
            ),
        ],
        [
            pictures({"Before": before, "After": after}),
            histograms({"Before": h, "After": new}, "rs"),
        ],
    )


def _at_an_edge() -> Question:
    before = np.repeat(np.array([[20, 235]] * 40, np.uint8), 30, axis=1)
    spread = np.sqrt(sampled_statistics(before, 7, "shrink")[1])
    dark, edge, light = spread[20, [10, 30, 50]]
    shown = np.rint(255 * spread / spread.max()).astype(np.uint8)
    return Question(
        "edge",
        "A small window moves over this picture. Where is its standard deviation largest?",
        [pictures({"The picture": before})],
        [
            Choice("In the dark half", dark > edge, "All pixels there are equal, so it is 0."),
            Choice(
                "On the edge between them",
                edge > max(dark, light),
                "Only there does the window hold both dark and light pixels.",
            ),
            Choice(
                "In the light half",
                light > edge,
                "The mean is largest there. But equal pixels have no spread, however light.",
            ),
        ],
        [pictures({"The picture": before, "The spread (white is largest)": shown})],
    )
