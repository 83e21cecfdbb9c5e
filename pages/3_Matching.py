from collections.abc import Callable

from histlab.lesson.blocks import Lesson
from histlab.maths.histogram import Histogram
from histlab.maths.matching import unwanted_levels
from histlab.maths.shapes import dark_mode
from histlab.topics.equalization import exact
from histlab.topics.matching import results as matching
from histlab.ui import messages
from histlab.ui.controls import switch
from histlab.ui.frame import Page, run_page
from histlab.ui.live import dock
from histlab.ui.picker import example_source, pick_input
from histlab.ui.session import flag
from histlab.ui.targets import pick_target
from histlab.ui.trace import trace_level
from histlab.ui.working import working_size

VIEWS = {"steps": "Steps", "moon": "Dark picture"}


def script(page: Page) -> None:
    exactly = False
    if page.view == "moon":
        source = example_source("moon")
        messages.facts(source.summary, source.name)
        target = pick_dark_mode(source.levels)
    else:
        source = pick_input("textbook", whole=flag("exact"))
        target = pick_target(source.levels)
        if source.grey is not None and (exactly := switch("Exact specification", "exact")):
            source = working_size(source, exact=True)
    course, advice = page.convention(worked_on=source), dock("advice")

    def lesson() -> Lesson:
        wanted = target()
        m = course.match(source.histogram, wanted)
        r = trace_level(source, s=m.lut if exactly else m.T.lut, z=m.lut)
        if exactly:
            return exact.dealt_out(source, m, wanted, r)
        if unwanted_levels(m).size:
            advice.offer("Use the single mapping law", "inverse", "single")
        view = matching.dark_moon if page.view == "moon" else matching.worked
        return view(source, m, r, course.notation)

    page.show(lesson, source)


def pick_dark_mode(levels: int) -> Callable[[], Histogram]:
    live = dock("target")
    return lambda: dark_mode(
        levels,
        live.slider("Width of the target's dark peak", "moon.width", 0.01, 0.3, 0.06, 0.01),
        live.slider("Weight of the dark peak", "moon.share", 0.0, 0.95, 0.6, 0.01),
    )


run_page("Matching", script, VIEWS)
