from functools import partial

from histlab.lesson.conventions import Convention
from histlab.maths.shapes import uniform
from histlab.topics.equalization import exact, libraries
from histlab.topics.equalization import steps as equalization
from histlab.topics.histograms import image_types as contrasts
from histlab.topics.histograms import stretching
from histlab.ui.curves import pick_stretch, traced
from histlab.ui.frame import Page, run_page
from histlab.ui.picker import pick_input
from histlab.ui.trace import trace_level
from histlab.ui.working import working_size

VIEWS = {
    "steps": "Steps",
    "pdf": "PDF and CDF",
    "contrasts": "Image types",
    "stretch": "Stretch",
    "exact": "Exact",
    "libraries": "Other libraries",
}


def script(page: Page) -> None:
    if page.view == "contrasts":
        source = pick_input("camera", needs="pixels")
        rule = page.convention_for_parts().rule
        page.show(lambda: contrasts.four_equalized(source, rule), source)
    elif page.view == "libraries":
        source = pick_input("textbook")
        page.show(lambda: libraries.compared(source, trace_level(source)), source)
    elif page.view == "stretch":
        source = pick_input("faded")
        course = page.convention(worked_on=source)
        m = course.equalize(source.histogram)
        both = partial(stretching.beside_equalizing, source, m, course.notation)
        page.show(traced(source, pick_stretch(source.histogram, any_range=False), both), source)
    elif page.view == "exact":
        source = working_size(pick_input("4x4", needs="pixels"), exact=True)
        course = page.convention()
        m = Convention(course.rule, output_levels=course.output_levels).equalize(source.histogram)
        flat = uniform(source.levels, m.output_levels)
        page.show(lambda: exact.dealt_out(source, m, flat, trace_level(source, s=m.lut)), source)
    else:
        source = pick_input("textbook")
        course = page.convention(worked_on=source)
        m = course.equalize(source.histogram)
        view = equalization.worked if page.view == "steps" else equalization.side_by_side
        page.show(lambda: view(source, m, trace_level(source, s=m.lut), course.notation), source)


run_page("Equalization", script, VIEWS)
