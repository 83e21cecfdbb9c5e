"""The views of the Color page: each one's title, questions and controls."""

from histlab.lesson.blocks import Lesson
from histlab.lesson.page import Page
from histlab.lesson.pickers.convention import convention_for_parts
from histlab.lesson.pickers.source import pick_input
from histlab.lesson.pickers.target import pick_reference
from histlab.lesson.pickers.trace import trace_pixel, trace_plane
from histlab.lesson.references import MATCHED_SPACES
from histlab.lesson.source import Source
from histlab.lesson.tracing import LevelTracing
from histlab.lesson.view import Topic
from histlab.maths.color import CHANNELS
from histlab.topics.color import steps
from histlab.topics.color.recoloring import Recoloring, histograms_of, recolored

TOPIC = Topic("Color", "Equalize R, G and B, or V alone, and measure the hue shift.")

_SPACES = {"hsv": "V of HSV", "ycrcb": "Y of YCrCb", "lab": "Lightness of Lab"}


@TOPIC.view(
    "compare",
    "RGB and HSV",
    [
        (
            "Why does equalizing R, G and B separately shift the hues?",
            "Each channel gets its own $T$, so the proportions between a pixel's R, G and B "
            "change, and hue depends on those.",
        ),
        (
            "Equalizing V maps V = 100 to 200. What does the colour (100, 50, 20) become?",
            "(200, 100, 40). Every channel is scaled by 200/100, which keeps H and S.",
        ),
    ],
)
def compare_view(page: Page) -> Lesson:
    source = pick_input(page, "coffee", needs="color")
    return steps.compare_lesson(source, _equalize_both(page, source), _trace(page, source))


@TOPIC.view(
    "channels",
    "Channels",
    [
        (
            "In the colour photograph, trace level 100 in R and in B. Why do the results differ?",
            "R gives 49 and B gives 218. Most R values are above 100, and most B values are below "
            "it, so their CDFs differ.",
        ),
        (
            "Which channel's histogram is most like that of V in that photograph?",
            r"That of R. $V = \max(R, G, B)$, and R is the largest in 99% of the pixels.",
        ),
    ],
)
def channels_view(page: Page) -> Lesson:
    source, other = pick_input(page, "coffee", needs="color"), _pick_other_space(page)
    names = dict(enumerate([*CHANNELS["rgb"], *CHANNELS[other]]))
    k = page.choice("Channel", "color.channel", names, buttons=True)
    space, index = ("rgb", k) if k < 3 else (other, 0)
    course = convention_for_parts(page)
    m = course.equalize(histograms_of(source, space)[index])
    tracing = LevelTracing(m.source, steps.plane_of(source, space, index), {"s": m.lut})
    lesson = steps.channel_lesson(source, space, index, m, trace_plane(page, source, tracing))
    return steps.with_full_report(lesson, source, course)


@TOPIC.view(
    "hue",
    "Hue shift",
    [
        (
            "Why is the hue shift for HSV small, but not exactly 0?",
            "Each scaled channel is rounded to a whole level, which changes the hue a little.",
        ),
        (
            "Why are pixels that are almost grey not counted?",
            "Their hue is unstable. (101, 100, 100) and (100, 100, 101) look the same, but their "
            "hues are 120° apart.",
        ),
    ],
)
def hue_view(page: Page) -> Lesson:
    source = pick_input(page, "coffee", needs="color")
    return steps.hue_lesson(source, _equalize_both(page, source), _trace(page, source))


@TOPIC.view(
    "match",
    "Match",
    [
        (
            "Which copies the reference's colours: matching R, G and B, or V alone?",
            "R, G and B, since each channel gets close to the reference's histogram. Matching V "
            "changes the brightness, and keeps the hues apart from rounding.",
        ),
        (
            "Choose the input itself as the reference. Why do some pixels still change?",
            "Levels with few pixels can round to the same $s$, and then get the same $z$. The "
            "single mapping law does not round, and changes no pixel.",
        ),
    ],
)
def match_view(page: Page) -> Lesson:
    source = pick_input(page, "coffee", needs="color")
    space = page.choice("Match", "color.match", MATCHED_SPACES)
    targets = pick_reference(page, "chelsea").histograms(space, source.levels)
    course = convention_for_parts(page)
    result = recolored(source, space, targets, course, page.progress)
    lesson = steps.match_lesson(source, result, targets, _trace(page, source))
    return steps.with_full_report(lesson, source, course)


def _pick_other_space(page: Page) -> str:
    return page.choice("Compare R, G and B with", "color.space", _SPACES)


def _equalize_both(page: Page, source: Source) -> list[Recoloring]:
    other, course = _pick_other_space(page), convention_for_parts(page)
    return [recolored(source, space, (), course, page.progress) for space in ("rgb", other)]


def _trace(page: Page, source: Source) -> tuple[int, int]:
    return trace_pixel(page, source, steps.default_pixel(source))
