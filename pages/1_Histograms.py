from histlab.teaching.blocks import Lesson
from histlab.teaching.lessons import contrasts, histograms, point
from histlab.ui.controls import optional
from histlab.ui.curves import pick_curve
from histlab.ui.frame import Page, run_page
from histlab.ui.picker import pick_input
from histlab.ui.trace import trace_level, trace_range

VIEWS = {
    "histogram": "Histogram",
    "shuffle": "Shuffle",
    "looks": "Four looks",
    "point": "Point transforms",
}


def script(page: Page) -> None:
    source = pick_input("camera", needs="pixels" if page.view in ("shuffle", "looks") else "")
    L = source.levels
    if page.view == "histogram":
        bins = optional("Bins", "bins", 2, min(L, 256), "one for each level") or L
        page.show(lambda: histograms.counted(source, bins, trace_range(source, bins)), source)
    elif page.view == "shuffle":
        page.show(lambda: histograms.shuffled(source, trace_range(source, L)), source)
    elif page.view == "looks":
        page.show(lambda: contrasts.four_looks(source), source)
    else:
        kind, curve = pick_curve(source.histogram)

        def lesson() -> Lesson:
            t = curve()
            return point.transformed(source, kind, t, trace_level(source, s=t.lut))

        page.show(lesson, source)


run_page("Histograms", script, VIEWS)
