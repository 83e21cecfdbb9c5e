from functools import partial

from histlab.maths.otsu import otsu as find_threshold
from histlab.topics.histograms import histogram as histograms
from histlab.topics.histograms import image_types as contrasts
from histlab.topics.histograms import otsu, point, slicing, stretching
from histlab.ui.controls import optional
from histlab.ui.curves import pick_curve, pick_slicing, pick_stretch, pick_transform, traced
from histlab.ui.frame import Page, run_page
from histlab.ui.picker import pick_input
from histlab.ui.trace import trace_level, trace_range

VIEWS = {
    "histogram": "Histogram",
    "shuffle": "Shuffle",
    "looks": "Image types",
    "point": "Point transforms",
    "stretch": "Stretch",
    "otsu": "Otsu",
}
OPENS_ON = {"stretch": "faded", "otsu": "6x6"}


def script(page: Page) -> None:
    needs = "pixels" if page.view in ("shuffle", "looks") else ""
    source = pick_input(OPENS_ON.get(page.view, "camera"), needs=needs)
    L = source.levels
    if page.view == "histogram":
        bins = optional("Bins", "bins", 2, min(L, 256), "one for each level") or L
        page.show(
            lambda: histograms.histogram_lesson(source, bins, trace_range(source, bins)), source
        )
    elif page.view == "shuffle":
        page.show(lambda: histograms.shuffled(source, trace_range(source, L)), source)
    elif page.view == "looks":
        page.show(lambda: contrasts.four_looks(source), source)
    elif page.view == "otsu":
        m = find_threshold(source.histogram)
        page.show(lambda: otsu.thresholded(source, m, trace_level(source, s=m.lut)), source)
    elif page.view == "stretch":
        stretch = pick_stretch(source.histogram, any_range=True)
        page.show(traced(source, stretch, partial(stretching.stretched, source)), source)
    elif (kind := pick_transform()) in slicing.SLICINGS:
        chosen = pick_slicing(kind, source.histogram)
        page.show(traced(source, chosen, partial(slicing.sliced, source)), source)
    else:
        curve = pick_curve(kind, source.histogram)
        page.show(traced(source, curve, partial(point.transformed, source, kind)), source)


run_page("Histograms", script, VIEWS)
