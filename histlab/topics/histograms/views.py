"""The views of the Histograms page: each one's title, purpose and controls."""

from histlab.lesson.blocks import Lesson
from histlab.lesson.page import Page
from histlab.lesson.pickers.source import pick_input
from histlab.lesson.pickers.trace import trace_level, trace_range
from histlab.lesson.view import Topic
from histlab.maths.otsu import otsu
from histlab.topics.histograms import histogram, image_types, point, slicing, stretching
from histlab.topics.histograms.otsu import otsu_lesson
from histlab.topics.histograms.pickers import pick_curve, pick_slicing, pick_stretch

TOPIC = Topic(
    "Histograms", "Count the pixels at each level, read a histogram, and apply a transform."
)


@TOPIC.view(
    "histogram",
    "Histogram",
    "A histogram counts how many pixels have each grey level, from black to white.",
)
def histogram_view(page: Page) -> Lesson:
    source = pick_input(page, "camera")
    L = source.levels
    bins = page.number("Bins", "bins", 2, min(L, 256), None, empty="one for each level") or L
    return histogram.histogram_lesson(source, bins, trace_range(page, source, bins))


@TOPIC.view(
    "shuffle",
    "Shuffle",
    "A histogram does not know where the pixels are: mix them, and it stays the same.",
)
def shuffle_view(page: Page) -> Lesson:
    source = pick_input(page, "camera", needs="pixels")
    return histogram.shuffle_lesson(source, trace_range(page, source, source.levels))


@TOPIC.view(
    "looks",
    "Image types",
    "See from its histogram whether a picture is dark, light or low in contrast.",
)
def image_types_view(page: Page) -> Lesson:
    return image_types.types_lesson(pick_input(page, "camera", needs="pixels"))


@TOPIC.view(
    "point",
    "Point transforms",
    "A point transform is one curve, T, that gives every old level r a new level s.",
)
def point_view(page: Page) -> Lesson:
    source = pick_input(page, "camera")
    curves = {name: entry.label for name, entry in point.POINT_TRANSFORMS.items()}
    kind = page.choice("Transform", "curve", curves | slicing.SLICINGS)
    if kind in slicing.SLICINGS:
        cut = pick_slicing(page, kind, source.histogram)
        return slicing.lesson(source, cut, trace_level(page, source, s=cut.lut))
    t = pick_curve(page, kind, source.histogram)
    return point.point_lesson(source, kind, t, trace_level(page, source, s=t.lut))


@TOPIC.view(
    "stretch",
    "Stretch",
    "Stretching adds contrast: a straight line takes the darkest level to black and the "
    "lightest to white.",
)
def stretch_view(page: Page) -> Lesson:
    source = pick_input(page, "faded")
    m = pick_stretch(page, source.histogram, any_range=True)
    return stretching.stretch_lesson(source, m, trace_level(page, source, s=m.lut))


@TOPIC.view(
    "otsu",
    "Otsu",
    "Otsu's method finds the level that best divides a picture into a dark part and a light part.",
    menu="more",
)
def otsu_view(page: Page) -> Lesson:
    source = pick_input(page, "6x6")
    m = page.cache.call(otsu, source.histogram)
    return otsu_lesson(source, m, trace_level(page, source, s=m.lut))
