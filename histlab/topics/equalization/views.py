"""The views of the Equalization page: each one's title, purpose and controls."""

from functools import partial

from histlab.lesson.blocks import Lesson
from histlab.lesson.conventions import Convention
from histlab.lesson.page import Page
from histlab.lesson.pickers.convention import convention, convention_for_parts
from histlab.lesson.pickers.source import pick_input, pick_working_size
from histlab.lesson.pickers.trace import trace_level
from histlab.lesson.source import Source
from histlab.lesson.view import Topic
from histlab.maths.equalization import Equalization
from histlab.maths.shapes import uniform
from histlab.topics.equalization import exact, libraries, steps
from histlab.topics.equalization.questions import questions
from histlab.topics.histograms import image_types
from histlab.topics.histograms.views import compare_stretch
from histlab.topics.instructor.labs import lab_files

TOPIC = Topic(
    "Equalization",
    "Give a dull picture more contrast, one table column at a time.",
    questions=questions,
    exercise="equalization",
    next_page="Matching",
    lab=partial(lab_files, "equalize"),
)


@TOPIC.view(
    "steps",
    "Steps",
    "Equalization adds contrast: it gives each old level r a new level s, so that the pixels "
    "spread more evenly.",
)
def steps_view(page: Page) -> Lesson:
    return steps.steps_lesson(*_pick_equalization(page))


@TOPIC.view(
    "pdf",
    "PDF and CDF",
    "Compare the share of pixels at each level (PDF) and its running total (CDF), before and "
    "after.",
)
def pdf_view(page: Page) -> Lesson:
    return steps.pdf_lesson(*_pick_equalization(page))


@TOPIC.view(
    "contrasts",
    "Image types",
    "Equalize a dark, a light and a low-contrast version of one picture, and compare the results.",
    menu="hidden",
)
def image_types_view(page: Page) -> Lesson:
    source = pick_input(page, "camera", needs="pixels")
    return image_types.equalized_lesson(source, convention_for_parts(page).rule)


@TOPIC.view(
    "stretch",
    "Stretch",
    "Compare two ways to add contrast: stretching with a straight line, and equalization.",
    menu="hidden",
)
def stretch_view(page: Page) -> Lesson:
    return compare_stretch(page, pick_input(page, "faded"))


@TOPIC.view(
    "exact",
    "Exact",
    "Exact equalization makes the histogram truly flat, by splitting the pixels of one level.",
    menu="more",
)
def exact_view(page: Page) -> Lesson:
    source = pick_working_size(page, pick_input(page, "4x4", needs="pixels"), exact=True)
    course = convention(page)
    m = Convention(course.rule, output_levels=course.output_levels).equalize(source.histogram)
    flat = uniform(source.levels, m.output_levels)
    return exact.exact_lesson(source, m, flat, trace_level(page, source, s=m.lut), page.progress)


@TOPIC.view(
    "libraries",
    "Other libraries",
    "See why OpenCV, MATLAB and other programs give slightly different answers.",
    menu="more",
)
def libraries_view(page: Page) -> Lesson:
    source = pick_input(page, "textbook")
    return libraries.lesson(source, trace_level(page, source))


def _pick_equalization(page: Page) -> tuple[Source, Equalization, int | None, str]:
    source = pick_input(page, "textbook")
    course = convention(page, worked_on=source)
    m = course.equalize(source.histogram)
    return source, m, trace_level(page, source, s=m.lut), course.notation
