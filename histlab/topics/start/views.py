"""The Start page's one view. Its only inputs are the dragged curve and the student's photo."""

from typing import Any

from histlab.lesson.blocks import Lesson
from histlab.lesson.controls import Controls
from histlab.lesson.page import Page
from histlab.lesson.pickers.source import INPUT, example_source, uploaded_source
from histlab.lesson.pickers.uploads import pick_file
from histlab.lesson.settings import are_within
from histlab.lesson.tracing import GripTracing
from histlab.lesson.view import Topic
from histlab.topics.start import by_hand, counting, spreading
from histlab.topics.start.own_photo import own_photo

TOPIC = Topic(
    "Start",
    "New to histograms? Learn the idea in fifteen minutes.",
    has_log_scale=False,
    is_guided=True,
    next_page="Histograms",
)


@TOPIC.view("start", "Start")
def start_view(page: Page) -> Lesson:
    uploader = Controls(page.settings)
    file = pick_file(page, INPUT, "Choose a photo", uploader)
    page.shows_upload = file is not None
    source = page.cache.call(uploaded_source, file) if file else example_source("dark")
    steps = [
        counting.numbers(),
        counting.count(),
        spreading.dull_photo(),
        spreading.goal(_pick_grips(page)),
        spreading.running_share(),
        by_hand.by_hand(page.course.convention),
        page.cache.call(own_photo, source, file is not None, uploader=uploader.parts),
    ]
    return Lesson([], steps)


def _pick_grips(page: Page) -> tuple[int, int]:
    """Return the old levels at which the student has put the curve's two points."""
    page.tracing = GripTracing(stops := spreading.stops())

    def suits(stored: Any) -> bool:
        return are_within(stored, 2, 0, 255) and stored[0] < stored[1] and {*stored} <= {*stops}

    dragged = [page.inputs.pick.get(name) for name in GripTracing.NAMES]
    if suits(dragged):
        page.settings.update({"start.points": dragged})
    first, second = page.settings.read("start.points", spreading.THIRDS, suits)
    return first, second
