import streamlit as st

from histlab.teaching.blocks import Lesson
from histlab.teaching.lessons import local
from histlab.teaching.windowed import LocalMethod, WindowSettings
from histlab.ui import options
from histlab.ui.controls import number
from histlab.ui.frame import Page, run_page
from histlab.ui.live import dock
from histlab.ui.picker import pick_input
from histlab.ui.targets import pick_target
from histlab.ui.trace import trace_pixel
from histlab.ui.working import progress_bar, working_size

VIEWS = {"equalize": "Equalization", "specify": "Specification"}


def script(page: Page) -> None:
    source = working_size(pick_input("shapes", needs="pixels"))
    size = options.pick_window()
    target = pick_target(source.levels) if page.view == "specify" else None
    course = page.convention_for_parts()
    with st.expander("Border and CLAHE"):
        border = options.pick_border()
        live = dock("clahe")
        tiles = number("CLAHE's tiles a side", "clahe.tiles", 1, 32, 8)

    def lesson() -> Lesson:
        frame = WindowSettings(size(), border)
        method = LocalMethod(course, target() if target else None)
        clip = live.slider("CLAHE's clip limit", "clahe.clip", 0.5, 40.0, 2.0, 0.5)
        at = trace_pixel(source)
        with progress_bar() as progress:
            return local.processed(source, frame, method, (clip, tiles), at, progress)

    page.show(lesson, source)


run_page("Local", script, VIEWS)
