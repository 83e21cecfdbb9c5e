import streamlit as st

from histlab.lesson.blocks import Lesson
from histlab.lesson.window_settings import EnhancementSettings, WindowSettings
from histlab.topics.statistics import enhancement, maps, moments
from histlab.ui import options
from histlab.ui.controls import number
from histlab.ui.counting import pick_log_scale
from histlab.ui.frame import Page, run_page
from histlab.ui.live import dock
from histlab.ui.picker import pick_input
from histlab.ui.trace import trace_level, trace_pixel
from histlab.ui.working import progress_bar, working_size

VIEWS = {"enhance": "Enhancement", "moments": "Moments", "maps": "Local maps"}


def script(page: Page) -> None:
    if page.view == "moments":
        source = pick_input("4x4", whole=True)
        order = number("Order n of the moment", "order", 1, moments.MAX_ORDER, 3)
        page.show(lambda: moments.both_ways(source, order, trace_level(source)), source)
        return
    source = working_size(pick_input("filament", needs="pixels"))
    live, size = dock("limits"), options.pick_window()
    rule = page.convention().rule
    with st.expander("Border, log scale"):
        border = options.pick_border()
        pick_log_scale()

    def local_maps() -> Lesson:
        return maps.local_maps(source, WindowSettings(size(), border), trace_pixel(source))

    def enhance() -> Lesson:
        limits = EnhancementSettings(
            live.slider("Gain E", "gain", 0.0, 25.0, 4.0, 0.1),
            live.slider("k₀: limit on local mean ÷ global mean", "k0", 0.0, 2.0, 0.4, 0.01),
            live.span(
                "k₁ and k₂: limits on local σ ÷ global σ", "k1k2", 0.0, 2.0, (0.02, 0.4), 0.01
            ),
        )
        frame = WindowSettings(size(), border)
        with progress_bar() as progress:
            e = enhancement.enhanced(source, frame, limits, progress)
        at = trace_pixel(source, enhancement.telling_pixel(e))
        return enhancement.explained(source, e, frame, limits, at, rule)

    page.show(local_maps if page.view == "maps" else enhance, source)


run_page("Statistics", script, VIEWS)
