"""The views of the Equalization page: each one's title, questions and controls."""

from histlab.lesson.blocks import Lesson
from histlab.lesson.conventions import Convention
from histlab.lesson.page import Page
from histlab.lesson.pickers.convention import convention, convention_for_parts
from histlab.lesson.pickers.source import pick_input, pick_working_size
from histlab.lesson.pickers.trace import trace_level
from histlab.lesson.source import Source
from histlab.lesson.view import Topic
from histlab.maths.equalization import Equalization
from histlab.maths.shapes import uniform
from histlab.topics.equalization import exact, libraries, steps
from histlab.topics.histograms import image_types, stretching
from histlab.topics.histograms.pickers import pick_stretch

TOPIC = Topic("Equalization", "Spread the levels with the CDF, one column of the table at a time.")


@TOPIC.view(
    "steps",
    "Steps",
    [
        (
            "In the 64 × 64 example, which levels merge, and which are left empty?",
            "Levels 3 and 4 merge into 6, and levels 5, 6 and 7 into 7. No pixel gets 0, 2 or 4.",
        ),
        (
            "What happens if you equalize the result a second time?",
            "With exact probabilities and the textbook's rule, nothing. Each new level has the "
            "same CDF value as before, so it is mapped to itself.",
        ),
        (
            "What does the 64 × 64 example give if your course truncates?",
            "1, 3, 4, 5, 6, 6, 6, 7, where rounding gives 1, 3, 5, 6, 6, 7, 7, 7.",
        ),
    ],
)
def steps_view(page: Page) -> Lesson:
    return steps.steps_lesson(*_pick_equalization(page))


@TOPIC.view(
    "pdf",
    "PDF and CDF",
    [
        (
            "Why do the histogram and the PDF have the same shape?",
            "The PDF is the histogram divided by the number of pixels. In the 64 × 64 example, "
            r"level 1 has $1023/4096 \approx 0.25$.",
        ),
        (
            "Can equalization make the tallest bar shorter?",
            "No. All the pixels of a level move together. In the 64 × 64 example, the tallest bar "
            "has 1023 pixels before and after.",
        ),
        (
            "The PDF after is not flat. What does the CDF after show?",
            "It is close to a straight line. With the textbook's rule, it is about $s/(L-1)$ at "
            "each level $s$ that has pixels.",
        ),
    ],
)
def pdf_view(page: Page) -> Lesson:
    return steps.pdf_lesson(*_pick_equalization(page))


@TOPIC.view(
    "contrasts",
    "Image types",
    [
        (
            "Why do the results all look almost the same?",
            "The versions have their pixels in the same order of brightness, and equalization "
            "depends only on that order. They differ only where levels had merged.",
        ),
        (
            "Which T rises first, and which last?",
            "Each rises where its picture has pixels. For the 8-bit photograph, the dark "
            "version's $T$ is already 255 at $r = 89$, and the light one's is 0 below $r = 166$.",
        ),
    ],
)
def image_types_view(page: Page) -> Lesson:
    source = pick_input(page, "camera", needs="pixels")
    return image_types.equalized_lesson(source, convention_for_parts(page).rule)


@TOPIC.view(
    "stretch",
    "Stretch",
    [
        (
            "Which method keeps all the levels of the low-contrast photograph?",
            "Stretching keeps all 86. Equalization merges levels with few pixels, and leaves 69.",
        ),
        (
            "Which method changes the 4 × 4 example?",
            "Only equalization, which maps level 0 to 3. The example already has pixels at 0 and "
            "at 7, so stretching without clipping does nothing.",
        ),
    ],
)
def stretch_view(page: Page) -> Lesson:
    source = pick_input(page, "faded")
    course = convention(page, worked_on=source)
    equalized = course.equalize(source.histogram)
    m = pick_stretch(page, source.histogram, any_range=False)
    r = trace_level(page, source, s=m.lut)
    return stretching.comparison_lesson(source, equalized, course.notation, m, r)


@TOPIC.view(
    "exact",
    "Exact",
    [
        (
            "In the 4 × 4 example, how many pixels does each level get?",
            "2, because 16 pixels are divided equally among 8 levels.",
        ),
        (
            "Trace level 0 in that example. Where do its 6 pixels go?",
            "To levels 0, 1 and 2. Ordinary equalization cannot split a level, and maps them all "
            "to 3.",
        ),
        (
            "Is there only one right answer?",
            "No. Pixels of the same level can be taken in any order. That can change the picture, "
            "but not its histogram.",
        ),
    ],
)
def exact_view(page: Page) -> Lesson:
    source = pick_working_size(page, pick_input(page, "4x4", needs="pixels"), exact=True)
    course = convention(page)
    m = Convention(course.rule, output_levels=course.output_levels).equalize(source.histogram)
    flat = uniform(source.levels, m.output_levels)
    return exact.exact_lesson(source, m, flat, trace_level(page, source, s=m.lut))


@TOPIC.view(
    "libraries",
    "Other libraries",
    [
        (
            "In the 64 × 64 example, rounding maps level 0 to 1. Why does OpenCV map it to 0?",
            "OpenCV subtracts the first non-zero CDF value, so the darkest level becomes black.",
        ),
        (
            "Why does OpenCV map level 7 of that example to 255?",
            "`cv2.equalizeHist` always uses $L = 256$. It does not know that the picture has only "
            "8 levels.",
        ),
        (
            "How much can truncating differ from rounding?",
            "By at most 1 level, and it is never higher. In the 64 × 64 example they differ at "
            "levels 2, 3, 5 and 6.",
        ),
    ],
)
def libraries_view(page: Page) -> Lesson:
    source = pick_input(page, "textbook")
    return libraries.lesson(source, trace_level(page, source))


def _pick_equalization(page: Page) -> tuple[Source, Equalization, int | None, str]:
    source = pick_input(page, "textbook")
    course = convention(page, worked_on=source)
    m = course.equalize(source.histogram)
    return source, m, trace_level(page, source, s=m.lut), course.notation
