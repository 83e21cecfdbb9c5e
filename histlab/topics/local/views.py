"""The views of the Local page: each one's title, purpose and controls."""

from functools import partial

from histlab.lesson.blocks import MOST_CELLS, Lesson
from histlab.lesson.controls import Controls
from histlab.lesson.examples import EXAMPLES
from histlab.lesson.page import Page
from histlab.lesson.pickers.convention import convention, convention_for_parts
from histlab.lesson.pickers.source import pick_input, pick_working_size
from histlab.lesson.pickers.target import pick_target
from histlab.lesson.pickers.trace import trace_pixel
from histlab.lesson.pickers.window import LARGEST_WINDOW, pick_border, pick_window
from histlab.lesson.source import Source
from histlab.lesson.view import Topic
from histlab.lesson.window_settings import ClaheSettings, LocalMethod, WindowSettings
from histlab.maths.tiles import MAX_TILES
from histlab.topics.instructor.labs import lab_files
from histlab.topics.local import clahe, windows
from histlab.topics.local.questions import questions

TOPIC = Topic(
    "Local",
    "Show hidden detail, by equalizing small areas separately.",
    questions=questions,
    exercise="local",
    next_page="Statistics",
    lab=partial(lab_files, "local"),
)

# In the middle of the example, the marker would hide a shape.
_EDGE_OF_DISC = (118, 116)


@TOPIC.view(
    "equalize",
    "Equalization",
    "Local equalization shows hidden detail: each pixel is equalized among its neighbours only.",
)
def equalize_view(page: Page) -> Lesson:
    return _by_windows(page, has_target=False)


@TOPIC.view(
    "specify",
    "Specification",
    "Local specification matches each pixel's neighbourhood to a histogram that you choose.",
    menu="more",
)
def specify_view(page: Page) -> Lesson:
    return _by_windows(page, has_target=True)


@TOPIC.view(
    "clahe",
    "CLAHE",
    "CLAHE (contrast-limited adaptive histogram equalization) equalizes tiles, and limits the "
    "noise.",
)
def clahe_view(page: Page) -> Lesson:
    source = pick_working_size(page, pick_input(page, "camera", needs="pixels"))
    tiles = _pick_tiles(page, source)
    clip = _pick_clip(page) if page.settings.flag("clahe.clips", True) else 0
    page.switch("Clip the histograms", "clahe.clips", True)
    blends = page.switch("Blend between tiles", "clahe.blends", True)
    course = convention(page)
    if course.rule != "round" or course.decimals or course.output_levels or course.output_range:
        page.caption(
            "Your course's convention is not used here: CLAHE rounds to the nearest level."
        )
    at = trace_pixel(page, source, clahe.default_pixel(source))
    return clahe.lesson(source, ClaheSettings(tiles, clip, blends), at, page.progress)


def _by_windows(page: Page, has_target: bool) -> Lesson:
    source = pick_working_size(page, pick_input(page, "shapes", needs="pixels"))
    size = pick_window(page, source, _suitable_window(source))
    target = pick_target(page, source.levels).histogram if has_target else None
    method = LocalMethod(convention_for_parts(page), target)
    window = WindowSettings(size, pick_border(page))
    tiling = ClaheSettings(_pick_tiles(page.more, source), _pick_clip(page.more))
    at = trace_pixel(page, source, _EDGE_OF_DISC if _is_shapes(source) else None)
    return windows.lesson(source, window, method, tiling, at, page.progress)


def _is_shapes(source: Source) -> bool:
    return source.name == EXAMPLES["shapes"][0]


def _suitable_window(source: Source) -> int:
    """Return a window's first size. In a photo, 3 × 3 pixels would differ only by noise."""
    if source.is_small or _is_shapes(source):  # They are made for 3 × 3.
        return 3
    return min(max(min(source.pixels.shape) // 8 | 1, 3), LARGEST_WINDOW)


def _pick_tiles(place: Controls, source: Source) -> int:
    # A small matrix starts with tiles large enough to have a histogram.
    default = 2 if max(source.pixels.shape) <= MOST_CELLS else 8
    return place.slider("CLAHE tiles per side", "clahe.tiles", 1, MAX_TILES, default, 1)


def _pick_clip(place: Controls) -> float:
    return place.slider("CLAHE clip limit", "clahe.clip", 0.5, 40.0, 2.0, 0.5)
