"""The views of the Histograms page: each one's title, purpose and controls."""

from histlab.lesson.blocks import Lesson
from histlab.lesson.page import Page
from histlab.lesson.pickers.convention import convention, convention_for_parts
from histlab.lesson.pickers.source import pick_input
from histlab.lesson.pickers.trace import trace_level, trace_range
from histlab.lesson.source import Source
from histlab.lesson.view import Topic
from histlab.maths.otsu import otsu
from histlab.topics.histograms import histogram, image_types, point, slicing, stretching
from histlab.topics.histograms.otsu import otsu_lesson
from histlab.topics.histograms.pickers import pick_curve, pick_slicing, pick_stretch
from histlab.topics.histograms.questions import questions

TOPIC = Topic(
    "Histograms",
    "Read a histogram, and change a picture with a curve.",
    questions=questions,
    exercise="stretching",
    next_page="Equalization",
)


@TOPIC.view(
    "histogram",
    "Histogram",
    "A histogram counts how many pixels have each grey level, from black to white.",
)
def histogram_view(page: Page) -> Lesson:
    source = pick_input(page, "camera")
    L = source.levels
    bins = page.more.number("Bins", "bins", 2, min(L, 256), None, empty="one for each level") or L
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
    source = pick_input(page, "camera", needs="pixels")
    if page.switch("Equalize all four", "looks.equalized"):
        return image_types.equalized_lesson(source, convention_for_parts(page).rule)
    return image_types.types_lesson(source)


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
    if page.switch("Compare with equalization", "stretch.compared"):
        return compare_stretch(page, source)
    m = pick_stretch(page, source.histogram, any_range=True)
    return stretching.stretch_lesson(source, m, trace_level(page, source, s=m.lut))


def compare_stretch(page: Page, source: Source) -> Lesson:
    """Add the stretch's controls, and return the lesson that puts equalization beside it."""
    course = convention(page, worked_on=source)
    equalized = course.equalize(source.histogram)
    m = pick_stretch(page, source.histogram, any_range=False)
    r = trace_level(page, source, s=m.lut)
    return stretching.comparison_lesson(source, equalized, course.notation, m, r)


@TOPIC.view(
    "otsu",
    "Otsu",
    "Otsu's method finds the level that best divides a picture into a dark part and a light part.",
    menu="more",
    exercise="otsu",
)
def otsu_view(page: Page) -> Lesson:
    source = pick_input(page, "6x6")
    m = page.cache.call(otsu, source.histogram)
    return otsu_lesson(source, m, trace_level(page, source, s=m.lut))
