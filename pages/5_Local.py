import streamlit as st

from histlab.lesson.blocks import Lesson
from histlab.lesson.window_settings import ClaheSettings, LocalMethod, WindowSettings
from histlab.topics.local import clahe
from histlab.topics.local import windows as local
from histlab.ui import options
from histlab.ui.controls import switch
from histlab.ui.counting import pick_log_scale
from histlab.ui.frame import Page, run_page
from histlab.ui.live import dock
from histlab.ui.picker import pick_input
from histlab.ui.targets import pick_target
from histlab.ui.trace import trace_pixel
from histlab.ui.working import progress_bar, working_size

VIEWS = {"equalize": "Equalization", "specify": "Specification", "clahe": "CLAHE"}


def script(page: Page) -> None:
    if page.view == "clahe":
        by_tiles(page)
    else:
        by_windows(page)


def by_windows(page: Page) -> None:
    source = working_size(pick_input("shapes", needs="pixels"))
    size = options.pick_window(options.suitable_window(source))
    target = pick_target(source.levels) if page.view == "specify" else None
    course = page.convention_for_parts()
    with st.expander("Border, CLAHE, log scale"):
        border = options.pick_border()
        live = dock("clahe")
        pick_log_scale()

    def lesson() -> Lesson:
        frame = WindowSettings(size(), border)
        method = LocalMethod(course, target() if target else None)
        tiling = ClaheSettings(options.pick_tiles(live, source), options.pick_clip(live))
        at = trace_pixel(source)
        with progress_bar() as progress:
            return local.processed(source, frame, method, tiling, at, progress)

    page.show(lesson, source)


def by_tiles(page: Page) -> None:
    source = working_size(pick_input("camera", needs="pixels"))
    live = dock("clahe")
    clips = switch("Clip the histograms", "clahe.clips", True)
    blends = switch("Blend between tiles", "clahe.blends", True)
    course = page.convention()
    if course.rule != "round" or course.decimals or course.output_levels or course.output_range:
        st.caption("Your course's convention is not used here: CLAHE rounds to the nearest level.")

    def lesson() -> Lesson:
        tiles = options.pick_tiles(live, source)
        settings = ClaheSettings(tiles, options.pick_clip(live) if clips else 0, blends)
        at = trace_pixel(source, clahe.telling_pixel(source))
        with progress_bar() as progress:
            return clahe.explained(source, settings, at, progress)

    page.show(lesson, source)


run_page("Local", script, VIEWS)
