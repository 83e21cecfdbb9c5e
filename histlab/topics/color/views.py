"""The views of the Color page: each one's title, purpose and controls."""

from functools import partial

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
from histlab.topics.color.questions import questions
from histlab.topics.color.recoloring import Recoloring, histograms_of, plane_of, recolored
from histlab.topics.instructor.labs import lab_files

TOPIC = Topic(
    "Color",
    "Brighten a colour photo without changing its colours.",
    questions=questions,
    exercise="equalization",
    next_page="Practice",
    lab=partial(lab_files, "color"),
)

_SPACES = {"hsv": "V of HSV", "ycrcb": "Y of YCrCb", "lab": "Lightness of Lab"}


@TOPIC.view(
    "compare",
    "RGB and HSV",
    "Equalize a colour photo in two ways: red, green and blue (RGB), or only the "
    "brightness (V of HSV).",
)
def compare_view(page: Page) -> Lesson:
    source = pick_input(page, "dark", needs="color")
    return steps.compare_lesson(source, _equalize_both(page, source), _trace(page, source))


@TOPIC.view(
    "channels",
    "Channels",
    "Follow the equalization of one channel: red, green, blue or the brightness.",
)
def channels_view(page: Page) -> Lesson:
    source, other = pick_input(page, "dark", needs="color"), _pick_other_space(page)
    names = dict(enumerate([*CHANNELS["rgb"], *CHANNELS[other]]))
    k = page.choice("Channel", "color.channel", names, buttons=True)
    space, index = ("rgb", k) if k < 3 else (other, 0)
    course = convention_for_parts(page)
    m = course.equalize(histograms_of(source, space)[index])
    tracing = LevelTracing(m.source, plane_of(source, space, index), {"s": m.lut})
    lesson = steps.channel_lesson(source, space, index, m, trace_plane(page, source, tracing))
    return steps.with_full_report(lesson, source, course)


@TOPIC.view(
    "hue",
    "Hue shift",
    "Measure how much each method changes the hue, which is the kind of colour: red, yellow, "
    "green and so on.",
    menu="more",
)
def hue_view(page: Page) -> Lesson:
    source = pick_input(page, "dark", needs="color")
    return steps.hue_lesson(source, _equalize_both(page, source), _trace(page, source))


@TOPIC.view(
    "match",
    "Match",
    "Give a colour photo the colours, or only the brightness, of another photo.",
    menu="more",
)
def match_view(page: Page) -> Lesson:
    source = pick_input(page, "dark", needs="color")
    space = page.choice("Match", "color.match", MATCHED_SPACES)
    targets = pick_reference(page, "chelsea").histograms(space, source.levels)
    course = convention_for_parts(page)
    result = recolored(source, space, targets, course, page.progress)
    lesson = steps.match_lesson(source, result, targets, _trace(page, source))
    return steps.with_full_report(lesson, source, course)


def _pick_other_space(page: Page) -> str:
    return page.more.choice("Compare R, G and B with", "color.space", _SPACES)


def _equalize_both(page: Page, source: Source) -> list[Recoloring]:
    other, course = _pick_other_space(page), convention_for_parts(page)
    return [recolored(source, space, (), course, page.progress) for space in ("rgb", other)]


def _trace(page: Page, source: Source) -> tuple[int, int]:
    return trace_pixel(page, source, steps.default_pixel(source))
