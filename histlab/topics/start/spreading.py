"""Start's middle screens: a dull photo, the goal of spreading its levels, and the right curve."""

from dataclasses import replace
from fractions import Fraction
from functools import cache

import numpy as np

from histlab.lesson.blocks import Chart, Choice, Pictures, Question, Step, Text, stacked
from histlab.lesson.charts import levels as plots
from histlab.lesson.charts.figure import Plot
from histlab.lesson.charts.traces import area, guide, letters, line, no_hover
from histlab.lesson.markup import decimal
from histlab.lesson.questions import histograms, in_words, photo, pictures
from histlab.lesson.source import Source
from histlab.maths.equalization import equalize
from histlab.maths.histogram import Histogram
from histlab.maths.mapping import Transform
from histlab.maths.pixels import Picture
from histlab.maths.point import piecewise

# The new levels at which the dark and the middle third end.
THIRDS = (85, 170)
# A point moves in steps, so that an offline file can hold every curve.
_STEP = 5
_NEAR_ENOUGH = Fraction(6, 100)


@cache
def _dull() -> Source:
    return Source.of("A dull cat", Picture(photo("chelsea", 450) // 2 + 77, 256))


def stops() -> range:
    """Return the old levels to which a point of the curve can be dragged."""
    used = _dull().histogram.occupied
    return range(int(used[0]) // _STEP * _STEP, int(used[-1]) + _STEP, _STEP)


def _before_and_after(title: str, t: Transform) -> Pictures:
    panels = [_dull().panel("The dull photo"), _dull().after(title, t)]
    return Pictures(panels, _dull().pixels.shape, height=190, clickable=False, zoomable=False)


@cache
def dull_photo() -> Step:
    h, m = _dull().histogram, equalize(_dull().histogram)
    low, high = h.occupied[[0, -1]].tolist()
    question = Question(
        "dull",
        "This photo is dull: grey and unclear. Where will the bars of its histogram be?",
        [pictures({"A dull photo": _dull().pixels}, height=340)],
        [
            Choice(
                "All on the left",
                high < 128,
                "The left side is dark. This photo is grey, but it is not dark.",
            ),
            Choice(
                "Close together, in the middle",
                low > 32 and high < 224 and low < 128 < high,
                f"It uses only the levels {low} to {high}, and they all look alike.",
            ),
            Choice(
                "From one end to the other",
                low <= 32 and high >= 224,
                "Then it would have black and white parts, as the clear photo does.",
            ),
        ],
        [
            Text(
                "**Contrast** is the difference between dark and light. A narrow histogram "
                "means low contrast, and a wide one means high contrast."
            ),
            _before_and_after("A clear photo", m),
            histograms({"The dull photo": h, "The clear photo": m.output}),
        ],
    )
    why = "A photo has 256 levels, from 0 (black) to 255 (white). But it may not use them all."
    return Step("A dull photo uses few levels, close together", "", "", why, question)


def _thirds(h: Histogram) -> Plot:
    """Plot the share of pixels in each third of the levels, with the goal."""
    shares = h.binned(3).p
    plot = plots.binned(h, 3, "Dark, middle, light", pdf=True, lit=None)
    written = [f"{decimal(100 * share, 1)}%" for share in shares]
    plot.traces += [
        no_hover(line([0, 255], [1 / 3] * 2, "s", dash="dash")),
        letters([42, 128, 213], shares.floats(), written, ["top center"] * 3),
    ]
    y = {"range": [0, 1.15], "tickvals": [0, 1 / 3, 2 / 3, 1], "tickformat": ".0%"}
    key = [("goal: a third each", "s", "dash")]
    return replace(plot, x_label="new level", y_label="part of all pixels", y=y, key=key)


def goal(grips: tuple[int, int]) -> Step:
    """Return the screen on which the student drags a curve, whose points are at these levels."""
    points = list(zip(grips, THIRDS, strict=True))
    t = piecewise(256, [(0, 0), *points, (255, 255)])
    result, axis = _dull().histogram.moved(t.lut), plots.level_axis(0, 255)
    drawn = line([0, *grips, 255], [0, *THIRDS, 255], "s") | {"meta": {"curve": True}}
    counts = _dull().histogram.p.numerators
    hill = no_hover(area(np.arange(256), counts * 120 / counts.max(), "r"))
    curve = Plot("Drag the two points", "old level", "new level", [hill, drawn], axis, axis)
    chart = Chart([curve, _thirds(result)], "Your curve, and the shares that it gives.", 2, 270)
    dark, _, light = (share - Fraction(1, 3) for share in result.binned(3).p)
    if abs(dark) > _NEAR_ENOUGH:
        advice = f"Move the lower point to the {'left' if dark > 0 else 'right'}."
        if dark < 0 and grips[1] - grips[0] == _STEP:
            advice = "Make room: move the upper point to the right."
    elif abs(light) > _NEAR_ENOUGH:
        advice = f"Good. Now move the upper point to the {'right' if light > 0 else 'left'}."
    else:
        advice = "✓ You did it. Each part has about a third, and the photo is much clearer."
    why = (
        "The goal is a **flat** histogram, where all bars have the same height. So we give each "
        "old level a new level.  \n  \n"
        f"The orange curve shows how. Now the old level {grips[0]} becomes {THIRDS[0]}, and "
        f"{grips[1]} becomes {THIRDS[1]}. The blue hill shows where the pixels are.  \n  \n"
        "Drag the two points, to make the curve steep over the hill. Try to get a third of the "
        "pixels into each of the three bars."
    )
    allowed = stops()
    handles = {"kind": "grips", "key": "start.points", "top": 255}
    handles |= {"stops": [allowed.start, allowed[-1], _STEP]}
    handles |= {"points": [{"r": r, "s": s, "line": ""} for r, s in points]}
    shown = stacked(_before_and_after("With your curve", t), Text(f"**{advice}**"), chart, handles)
    return Step("The goal: spread the pixels evenly", "", "", why, shown)


@cache
def running_share() -> Step:
    h, m = _dull().histogram, equalize(_dull().histogram)
    r = int(np.argmax(4 * h.c.numerators >= h.c.denominator))
    histogram = plots.histogram(h, "r", "The dull photo's histogram")
    histogram.traces.append(no_hover(area(np.arange(r + 1), h.p.numerators[: r + 1], "mark")))
    histogram.key = [(f"level {r} or darker: 25% of the pixels", "mark", "■")]
    cdf = plots.cdf(h, "r", "The running share")
    cdf.traces.append(guide([r, r, 0], [0, float(h.c[r]), float(h.c[r])]))
    curve = plots.transformation(m.lut, "255 × running share", r)
    whys = {
        64: "The darkest quarter of the pixels should fill the darkest quarter of the levels. "
        "0.25 × 255 is about 64.",
        r: f"Then only a quarter of the pixels would take the levels 0 to {r}, which is about half "
        "of all levels. That is not even.",
        191: "That is three quarters of the way to white. The other pixels would have too few "
        "levels left.",
    }
    nearest = min(whys, key=lambda s: abs(s - int(m.lut[r])))
    question = Question(
        "running share",
        f"Level {r} has the running share 0.25. We want to spread the pixels evenly from 0 to 255. "
        f"Which new level should {r} get?",
        [Chart(in_words(histogram), "The dull photo's histogram.", 1, 300)],
        [
            Choice(text, s == nearest, whys[s])
            for s, text in zip(whys, ("About 64", f"It stays {r}", "About 191"), strict=True)
        ],
        [
            Text(
                "Do this for every level: **new level = 255 × running share.** "
                "That is **histogram equalization**."
            ),
            _before_and_after("Equalized", m),
            Chart(
                in_words(cdf, curve, _thirds(m.output)),
                "The running share gives the curve.",
                3,
                240,
            ),
        ],
    )
    why = (
        "We can calculate the best curve. Choose a level. Count the pixels that have this level or "
        "a darker one. Divide by the number of all pixels. The result is the **running share** of "
        "this level. For example, 0.25 means a quarter of the pixels."
    )
    return Step("The running share gives the curve", "", "", why, question)
