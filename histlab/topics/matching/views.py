"""The views of the Matching page: each one's title, purpose and controls."""

from functools import partial

from histlab.lesson import messages
from histlab.lesson.blocks import Lesson
from histlab.lesson.page import Page
from histlab.lesson.pickers.convention import convention
from histlab.lesson.pickers.source import example_source, pick_input, pick_working_size
from histlab.lesson.pickers.target import pick_target
from histlab.lesson.pickers.trace import trace_level
from histlab.lesson.source import Source
from histlab.lesson.view import Topic
from histlab.maths.matching import Matching, unwanted_levels
from histlab.maths.shapes import dark_mode
from histlab.topics.equalization.exact import exact_lesson
from histlab.topics.instructor.labs import lab_files
from histlab.topics.matching import results
from histlab.topics.matching.questions import questions

TOPIC = Topic(
    "Matching",
    "Give a picture the histogram that you choose.",
    questions=questions,
    exercise="matching",
    next_page="Continuous",
    lab=partial(lab_files, "match"),
)


@TOPIC.view(
    "steps",
    "Steps",
    "Matching gives each old level r a new level z, so that the histogram gets a shape that "
    "you choose.",
)
def steps_view(page: Page) -> Lesson:
    source = pick_input(page, "textbook", whole=page.settings.flag("exact"))
    course = convention(page, worked_on=source)
    target = pick_target(page, source.levels).histogram
    if source.grey is not None and page.more.switch("Exact specification", "exact"):
        source = pick_working_size(page, source, exact=True)
        m = course.match(source.histogram, target)
        return exact_lesson(
            source, m, target, trace_level(page, source, s=m.lut, z=m.lut), page.progress
        )
    m = course.match(source.histogram, target)
    return results.steps_lesson(source, m, _trace(page, source, m), course.notation)


@TOPIC.view(
    "moon",
    "Dark picture",
    "Equalization makes a very dark picture too light. Matching to a well-chosen target does not.",
)
def moon_view(page: Page) -> Lesson:
    page.source = source = example_source("moon")
    page.show(messages.facts(source.summary, source.name))
    width = page.slider("Width of the target's dark peak", "moon.width", 0.01, 0.3, 0.06, 0.01)
    share = page.slider("Share of pixels in the dark peak", "moon.share", 0.0, 0.95, 0.6, 0.01)
    course = convention(page)
    m = course.match(source.histogram, dark_mode(source.levels, width, share))
    return results.moon_lesson(source, m, _trace(page, source, m), course.notation)


def _trace(page: Page, source: Source, m: Matching) -> int | None:
    """Return the traced level. Offer the single law if pixels land where the target has none."""
    if unwanted_levels(m).size:
        page.button("Use the single mapping law", {"inverse": "single"})
    return trace_level(page, source, s=m.T.lut, z=m.lut)
