from histlab.lesson.blocks import Lesson
from histlab.lesson.references import MATCHED_SPACES
from histlab.lesson.source import Source
from histlab.maths.color import CHANNELS
from histlab.topics.color import steps as color
from histlab.topics.color.recoloring import histograms_of, recolored
from histlab.ui.controls import choice
from histlab.ui.frame import Page, run_page
from histlab.ui.picker import pick_input
from histlab.ui.targets import pick_reference
from histlab.ui.trace import trace_channel, trace_pixel
from histlab.ui.working import progress_bar

VIEWS = {"compare": "RGB and HSV", "channels": "Channels", "hue": "Hue shift", "match": "Match"}
SPACES = {"hsv": "V of HSV", "ycrcb": "Y of YCrCb", "lab": "Lightness of Lab"}


def script(page: Page) -> None:
    source = pick_input("coffee", needs="color")
    view = {"match": matched, "channels": one_channel}.get(page.view, compared)
    view(page, source)


def compared(page: Page, source: Source) -> None:
    other, first = pick_other_space(), color.first_pixel(source)
    course = page.convention_for_parts()
    view = color.compared if page.view == "compare" else color.hue_maps

    def lesson() -> Lesson:
        with progress_bar() as progress:
            results = [recolored(source, each, (), course, progress) for each in ("rgb", other)]
        return view(source, results, trace_pixel(source, first))

    page.show(lesson, source)


def one_channel(page: Page, source: Source) -> None:
    other = pick_other_space()
    names = dict(enumerate([*CHANNELS["rgb"], *CHANNELS[other]]))
    k = choice("Channel", "color.channel", names, buttons=True, width="stretch")
    space, index = ("rgb", k) if k < 3 else (other, 0)
    course = page.convention_for_parts()
    m = course.equalize(histograms_of(source, space)[index])
    plane = color.plane_of(source, space, index)

    def lesson() -> Lesson:
        shown = color.channel(source, space, index, m, trace_channel(source, plane, m))
        return color.with_whole_lab(shown, source, course)

    page.show(lesson, source)


def matched(page: Page, source: Source) -> None:
    space, first = choice("Match", "color.match", MATCHED_SPACES), color.first_pixel(source)
    targets = pick_reference("chelsea").histograms(space, source.levels)
    course = page.convention_for_parts()

    def lesson() -> Lesson:
        with progress_bar() as progress:
            result = recolored(source, space, targets, course, progress)
        shown = color.matched(source, result, targets, trace_pixel(source, first))
        return color.with_whole_lab(shown, source, course)

    page.show(lesson, source)


def pick_other_space() -> str:
    return choice("Compare R, G and B with", "color.space", SPACES)


run_page("Color", script, VIEWS)
