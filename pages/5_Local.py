from histlab.teaching.lessons import local
from histlab.teaching.windowed import Frame, Specification
from histlab.ui import options
from histlab.ui.controls import number, slider
from histlab.ui.frame import Page, conventions
from histlab.ui.picker import pick_input
from histlab.ui.runs import run_page
from histlab.ui.targets import pick_target
from histlab.ui.trace import trace_pixel
from histlab.ui.working import progress_bar, working_size

VIEWS = {"equalize": "Equalization", "specify": "Specification"}


def script(page: Page) -> None:
    with page.controls:
        source = working_size(pick_input("shapes", needs="pixels"))
        size = options.pick_window()
        target = pick_target(source.levels) if page.view == "specify" else None
        at = trace_pixel(source)
        with conventions("Border, CLAHE and conventions"):
            frame = Frame(size, options.pick_border())
            wanted = Specification(target, *options.pick_inverse()) if target else None
            clip = slider("CLAHE's clip limit", "clahe.clip", 0.5, 40.0, 2.0, 0.5)
            tiles = number("CLAHE's tiles a side", "clahe.tiles", 1, 32, 8)
    with progress_bar() as progress:
        lesson = local.processed(source, frame, wanted, (clip, tiles), at, progress)
    page.show(lesson, source)


run_page("Local", script, VIEWS)
