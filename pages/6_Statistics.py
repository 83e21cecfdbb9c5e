from histlab.teaching.lessons import enhancement, maps, moments
from histlab.teaching.windowed import Frame, Limits
from histlab.ui import options
from histlab.ui.controls import number, slider, span
from histlab.ui.frame import Page, conventions
from histlab.ui.picker import pick_input
from histlab.ui.runs import run_page
from histlab.ui.trace import trace_level, trace_pixel
from histlab.ui.working import progress_bar, working_size

VIEWS = {"enhance": "Enhancement", "moments": "Moments", "maps": "Local maps"}


def script(page: Page) -> None:
    with page.controls:
        if page.view == "moments":
            source = pick_input("4x4")
            order = number("Order n of the moment", "order", 1, moments.MAX_ORDER, 3)
            lesson = moments.both_ways(source, order, trace_level(source))
        elif page.view == "maps":
            source = working_size(pick_input("filament", needs="pixels"))
            size, at = options.pick_window(), trace_pixel(source)
            with conventions("Border"):
                frame = Frame(size, options.pick_border())
            lesson = maps.local_maps(source, frame, at)
        else:
            source = working_size(pick_input("filament", needs="pixels"))
            gain = slider("Gain E", "gain", 0.0, 25.0, 4.0, 0.1)
            k0 = slider("k₀: limit on local mean ÷ global mean", "k0", 0.0, 2.0, 0.4, 0.01)
            stds = span(
                "k₁ and k₂: limits on local σ ÷ global σ", "k1k2", 0.0, 2.0, (0.02, 0.4), 0.01
            )
            size = options.pick_window()
            with conventions("Border"):
                frame = Frame(size, options.pick_border())
            limits = Limits(gain, k0, stds)
            with progress_bar() as progress:
                e = enhancement.enhanced(source, frame, limits, progress)
            at = trace_pixel(source, enhancement.telling_pixel(e))
            lesson = enhancement.explained(source, e, frame, limits, at)
    page.show(lesson, source)


run_page("Statistics", script, VIEWS)
