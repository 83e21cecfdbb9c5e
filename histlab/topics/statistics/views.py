"""The views of the Statistics page: each one's title, purpose and controls."""

from functools import partial

from histlab.lesson.blocks import Lesson
from histlab.lesson.page import Page
from histlab.lesson.pickers.convention import convention
from histlab.lesson.pickers.source import pick_input, pick_working_size
from histlab.lesson.pickers.trace import trace_level, trace_pixel
from histlab.lesson.pickers.window import pick_border, pick_window
from histlab.lesson.source import Source
from histlab.lesson.view import Topic
from histlab.lesson.window_settings import EnhancementSettings, WindowSettings
from histlab.topics.instructor.labs import lab_files
from histlab.topics.statistics import enhancement, maps, moments
from histlab.topics.statistics.questions import questions

TOPIC = Topic(
    "Statistics",
    "Use the mean and the spread to brighten only dark detail.",
    questions=questions,
    exercise="statistics",
    next_page="Color",
    lab=partial(lab_files, "statistics"),
)


@TOPIC.view(
    "enhance",
    "Enhancement",
    "Brighten only the areas that are dark and have some detail, and leave the rest as it is.",
)
def enhance_view(page: Page) -> Lesson:
    source = pick_working_size(page, pick_input(page, "filament", needs="pixels"))
    limits = EnhancementSettings(
        page.slider("Gain E", "gain", 0.0, 25.0, 4.0, 0.1),
        page.slider("k₀: how dark a window must be", "k0", 0.0, 2.0, 0.4, 0.01),
        page.span("k₁ and k₂: its least and most contrast", "k1k2", 0.0, 2.0, (0.02, 0.4), 0.01),
    )
    window = _pick_window(page, source)
    e = enhancement.enhanced(source, window, limits, page.progress)
    at = trace_pixel(page, source, enhancement.default_pixel(e))
    return enhancement.lesson(source, e, window, limits, at, convention(page).rule)


@TOPIC.view(
    "moments",
    "Moments",
    "The mean says how bright a picture is, and the variance says how much contrast it has.",
)
def moments_view(page: Page) -> Lesson:
    source = pick_input(page, "4x4", whole=True)
    order = page.number("Order n of the moment", "order", 1, moments.MAX_ORDER, 3)
    return moments.lesson(source, order, trace_level(page, source))


@TOPIC.view(
    "maps",
    "Local maps",
    "Work out the mean and the standard deviation around every pixel, and show them as pictures.",
)
def maps_view(page: Page) -> Lesson:
    source = pick_working_size(page, pick_input(page, "filament", needs="pixels"))
    return maps.lesson(source, _pick_window(page, source), trace_pixel(page, source))


def _pick_window(page: Page, source: Source) -> WindowSettings:
    return WindowSettings(pick_window(page, source), pick_border(page))
