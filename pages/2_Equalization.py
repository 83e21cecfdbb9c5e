from histlab.maths.equalization import equalize
from histlab.maths.shapes import uniform
from histlab.teaching.lessons import contrasts, equalization, exact, libraries
from histlab.ui import options
from histlab.ui.frame import Page, rare_options, run_page
from histlab.ui.picker import pick_input
from histlab.ui.trace import trace_level
from histlab.ui.working import working_size

VIEWS = {
    "steps": "Steps",
    "pdf": "PDF and CDF",
    "contrasts": "Four contrasts",
    "exact": "Exact",
    "libraries": "Other libraries",
}


def script(page: Page) -> None:
    if page.view == "contrasts":
        source = pick_input("camera", needs="pixels")
        page.show(lambda: contrasts.four_equalized(source), source)
    elif page.view == "libraries":
        source = pick_input("textbook")
        page.show(lambda: libraries.compared(source, trace_level(source)), source)
    elif page.view == "exact":
        source = working_size(pick_input("4x4", needs="pixels"), exact=True)
        used = options.pick_output_levels(source.levels)
        m, flat = equalize(source.histogram, output_levels=used), uniform(source.levels, used)
        page.show(lambda: exact.dealt_out(source, m, flat, trace_level(source, s=m.lut)), source)
    else:
        source = pick_input("textbook")
        rule = options.pick_rule()
        with rare_options():
            decimals = options.pick_decimals(source)
            used = options.pick_output_levels(source.levels)
        m = equalize(source.histogram, rule, decimals, used)
        view = equalization.worked if page.view == "steps" else equalization.side_by_side
        page.show(lambda: view(source, m, trace_level(source, s=m.lut)), source)


run_page("Equalization", script, VIEWS)
