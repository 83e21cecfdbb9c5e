"""The views of the Statistics page: each one's title, questions and controls."""

from histlab.lesson.blocks import Lesson
from histlab.lesson.page import Page
from histlab.lesson.pickers.convention import convention
from histlab.lesson.pickers.counting import pick_log_scale
from histlab.lesson.pickers.source import pick_input, pick_working_size
from histlab.lesson.pickers.trace import trace_level, trace_pixel
from histlab.lesson.pickers.window import pick_border, pick_window
from histlab.lesson.source import Source
from histlab.lesson.view import Topic
from histlab.lesson.window_settings import EnhancementSettings, WindowSettings
from histlab.topics.statistics import enhancement, maps, moments

TOPIC = Topic("Statistics", "Calculate moments, and brighten only the dark areas that have detail.")


@TOPIC.view(
    "enhance",
    "Enhancement",
    [
        (
            "Why is the lower limit k₁ not simply 0?",
            r"A flat dark area has local $\sigma = 0$ and nothing to show. With $k_1 = 0$ it "
            "would be brightened too.",
        ),
        (
            "In the filament example, why does the bright filament not change?",
            r"Its local mean is above the limit $k_0 m_G \approx 0.4 \cdot 85.39 \approx 34$.",
        ),
        (
            "With E = 4 and L = 256, which levels become white if they are enhanced?",
            r"64 and above, because $4 \cdot 64 = 256$ is more than 255. Their detail is lost.",
        ),
    ],
)
def enhance_view(page: Page) -> Lesson:
    source = pick_working_size(page, pick_input(page, "filament", needs="pixels"))
    limits = EnhancementSettings(
        page.slider("Gain E", "gain", 0.0, 25.0, 4.0, 0.1),
        page.slider("k₀: limit on local mean ÷ global mean", "k0", 0.0, 2.0, 0.4, 0.01),
        page.span("k₁ and k₂: limits on local σ ÷ global σ", "k1k2", 0.0, 2.0, (0.02, 0.4), 0.01),
    )
    window = _pick_window(page, source)
    e = enhancement.enhanced(source, window, limits, page.progress)
    at = trace_pixel(page, source, enhancement.default_pixel(e))
    return enhancement.lesson(source, e, window, limits, at, convention(page).rule)


@TOPIC.view(
    "moments",
    "Moments",
    [
        (
            "What is the first moment about the mean, for any picture?",
            "0. The differences above the mean cancel those below it.",
        ),
        (
            "My calculator gives the 4 × 4 example a variance of 9.33. Why is it 8.75 here?",
            "The squares add up to 140. A picture is the whole population, so divide by "
            "$MN = 16$; the calculator divided by 15.",
        ),
        (
            "Why is that example's moment of order 3 positive?",
            "Most pixels are a little below the mean, 2.5, and a few are far above it. Cubing "
            "gives those few more weight, so the moment is 18.75.",
        ),
    ],
)
def moments_view(page: Page) -> Lesson:
    source = pick_input(page, "4x4", whole=True)
    order = page.number("Order n of the moment", "order", 1, moments.MAX_ORDER, 3)
    return moments.lesson(source, order, trace_level(page, source))


@TOPIC.view(
    "maps",
    "Local maps",
    [
        (
            "What do the two maps show when the window size is 1?",
            r"The window holds only the pixel, so the mean is the input and $\sigma$ is 0.",
        ),
        (
            "In the 4 × 4 example, what is the 3 × 3 mean at row 2, column 2?",
            r"The window's pixels add up to 29, so it is $29/9 \approx 3.22$.",
        ),
        (
            "Is the local σ larger in a flat white area or at an edge?",
            r"At an edge. $\sigma$ measures differences, not brightness: it is 0 in any flat area.",
        ),
    ],
)
def maps_view(page: Page) -> Lesson:
    source = pick_working_size(page, pick_input(page, "filament", needs="pixels"))
    return maps.lesson(source, _pick_window(page, source), trace_pixel(page, source))


def _pick_window(page: Page, source: Source) -> WindowSettings:
    size, more = pick_window(page, source), page.group("expander", "Border, log scale")
    window = WindowSettings(size, pick_border(more))
    pick_log_scale(more)
    return window
