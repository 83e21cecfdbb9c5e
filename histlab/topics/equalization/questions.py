"""The Equalization page's questions on the idea."""

from functools import cache

import numpy as np

from histlab.lesson.blocks import Chart, Choice, Question
from histlab.lesson.charts import levels as plots
from histlab.lesson.questions import counted, histograms, photo, pictures
from histlab.maths.equalization import equalize
from histlab.maths.histogram import Histogram


@cache
def questions() -> list[Question]:
    return [_which_curve(), _tall_bar(), _twice()]


def _which_curve() -> Question:
    h = Histogram([6, 8, 4, 1, 1, 0, 0, 0])
    luts = {"A": np.arange(8), "B": equalize(h).lut, "C": equalize(Histogram(h.pdf[::-1])).lut}
    whys = {
        "A": "This curve keeps every level the same, so it changes nothing.",
        "B": "The curve is the running share, so it rises fastest where the bars are tall. That "
        "moves the crowded dark levels apart.",
        "C": "This curve rises at the light levels, where there are no pixels. It would make "
        "almost every pixel black.",
    }
    curves = [plots.transformation(lut, name) for name, lut in luts.items()]
    return Question(
        "which curve",
        "This is the histogram of a dark picture. Which curve equalizes it?",
        [histograms({"The histogram": h}), Chart(curves, "Three curves.", 3, 190)],
        [Choice(it, np.array_equal(luts[it], equalize(h).lut), whys[it]) for it in luts],
    )


def _tall_bar() -> Question:
    h, tall = Histogram([1, 2, 10, 3, 2, 2, 0, 0]), 2
    m = equalize(h)
    is_whole = m.output.p[m.lut[tall]] >= h.p[tall]
    return Question(
        "tall bar",
        f"Half of these pixels have level {tall}. What does equalization do to that tall bar?",
        [histograms({"Before": h})],
        [
            Choice(
                "It splits it into shorter bars",
                not is_whole,
                "All pixels of one level get the same new level. So a bar never splits.",
            ),
            Choice(
                "It moves the whole bar",
                is_whole and m.lut[tall] != tall,
                f"The whole bar moves to level {m.lut[tall]}. That is why the result is not flat.",
            ),
            Choice(
                "It leaves the bar where it is",
                m.lut[tall] == tall,
                f"More than half of the pixels have level {tall} or darker. So the bar goes more "
                "than halfway to white.",
            ),
        ],
        [histograms({"Before": h, "After": m.output}, "rs")],
    )


def _twice() -> Question:
    dull = photo("faded")
    once = equalize(counted(dull)).apply(dull)
    twice = equalize(counted(once)).apply(once)
    shown = {"The original": dull, "Equalized once": once}
    return Question(
        "twice",
        "What happens if we equalize the result a second time?",
        [pictures(shown)],
        [
            Choice(
                "It gets even more contrast",
                counted(twice).variance > counted(once).variance,
                "The levels are already spread from black to white. There is no room for more.",
            ),
            Choice(
                "We get the original back",
                np.array_equal(twice, dull),
                "Equalization always spreads the levels. It does not remember where they were.",
            ),
            Choice(
                "Nothing changes",
                np.array_equal(twice, once),
                "Each pixel still has the same running share, so it gets the same level.",
            ),
        ],
        [pictures(shown | {"Equalized twice": twice})],
    )
