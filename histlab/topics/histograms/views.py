"""The views of the Histograms page: each one's title, questions and controls."""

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
    [
        (
            "In the 4 × 4 example, what fraction of the pixels is at level 1 or darker?",
            "Level 0 has 6 pixels and level 1 has 4, so the CDF is $c_1 = 10/16 = 0.625$.",
        ),
        (
            "Why is that example's CDF flat at levels 3, 4 and 5?",
            "No pixel has those levels, so they add nothing to the sum.",
        ),
        (
            "Set Bins to 2 for that example. What is lost?",
            "The bins hold 11 and 5 pixels. They do not show which levels those pixels have.",
        ),
    ],
)
def histogram_view(page: Page) -> Lesson:
    source = pick_input(page, "camera")
    L = source.levels
    bins = page.number("Bins", "bins", 2, min(L, 256), None, empty="one for each level") or L
    return histogram.histogram_lesson(source, bins, trace_range(page, source, bins))


@TOPIC.view(
    "shuffle",
    "Shuffle",
    [
        (
            "Can two different pictures have the same histogram?",
            "Yes, as here. A histogram counts the pixels at each level, and ignores positions.",
        ),
        (
            "Drag across a chart to select some levels. Which picture has more pixels there?",
            "Neither. Both have the same number of them, in different places.",
        ),
        (
            "Does shuffling change the mean or the variance?",
            "No. Both can be calculated from the histogram alone.",
        ),
    ],
)
def shuffle_view(page: Page) -> Lesson:
    source = pick_input(page, "camera", needs="pixels")
    return histogram.shuffle_lesson(source, trace_range(page, source, source.levels))


@TOPIC.view(
    "looks",
    "Image types",
    [
        (
            "Which version has more contrast: the dark one or the light one?",
            "Neither: their histograms are equally wide. For the 8-bit photograph, one covers "
            "levels 0 to 89, and the other 166 to 255.",
        ),
        (
            "Why does the high-contrast version have the shortest bars?",
            "The same pixels are spread over more levels. For the 8-bit photograph it uses 256 "
            "levels, and the low-contrast version only 72.",
        ),
    ],
)
def image_types_view(page: Page) -> Lesson:
    return image_types.types_lesson(pick_input(page, "camera", needs="pixels"))


@TOPIC.view(
    "point",
    "Point transforms",
    [
        (
            "Where does this transform increase the contrast?",
            "Where $T$ is steep, because nearby levels move apart. For example, with $L = 256$ the "
            r"power law maps levels 0–64 to 0–128 if $\gamma = 0.5$, but to 0–16 if $\gamma = 2$.",
        ),
        (
            "Can you get the input back from this result?",
            "Only if no levels merge: compare “levels used” before and after. The negative merges "
            "none, although it is decreasing. A threshold leaves at most two levels.",
        ),
        (
            "Can two pixels of the same level get different new levels?",
            "No. In a point transform, $s = T(r)$ depends only on the level, not on the position.",
        ),
    ],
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
    [
        (
            "Does stretching give the low-contrast photograph more levels?",
            "No. It uses 86 levels before and after. They are now 3 apart, so the histogram has "
            "gaps.",
        ),
        (
            "Clip 5% at each end of that photograph. What is gained, and what is lost?",
            "The ends move from 85 and 170 to 89 and 156, so the line is steeper. Levels outside "
            "them become black or white, and lose their detail.",
        ),
        (
            "Without clipping, why does the 4 × 4 example not change?",
            "It already has pixels at 0 and at 7, so $T(r) = r$.",
        ),
    ],
)
def stretch_view(page: Page) -> Lesson:
    source = pick_input(page, "faded")
    m = pick_stretch(page, source.histogram, any_range=True)
    return stretching.stretch_lesson(source, m, trace_level(page, source, s=m.lut))


@TOPIC.view(
    "otsu",
    "Otsu",
    [
        (
            "In the example with 6 levels, trace level 1. Why is it not the threshold?",
            "Its between-class variance is 2.5635. At $k = 2$ it is larger: 2.6287.",
        ),
        (
            "Why is the between-class variance 0 in the last row?",
            "Every pixel is then in the dark class, so $1 - P(k) = 0$.",
        ),
        (
            "In the 4 × 4 example, why do k = 2, 3, 4 and 5 give the same variance?",
            "Levels 3, 4 and 5 have no pixels, so the two classes stay the same. The first $k$ is "
            "taken.",
        ),
    ],
)
def otsu_view(page: Page) -> Lesson:
    source = pick_input(page, "6x6")
    m = page.cache.call(otsu, source.histogram)
    return otsu_lesson(source, m, trace_level(page, source, s=m.lut))
