from histlab.maths.color import CHANNELS
from histlab.maths.equalization import equalize
from histlab.teaching.lessons import color
from histlab.teaching.recoloring import histograms_of, recolored
from histlab.teaching.references import MATCHED_SPACES
from histlab.ui.controls import choice
from histlab.ui.frame import Page
from histlab.ui.picker import pick_input
from histlab.ui.runs import run_page
from histlab.ui.targets import pick_reference
from histlab.ui.trace import trace_channel, trace_pixel
from histlab.ui.working import progress_bar

VIEWS = {"compare": "RGB against HSV", "channels": "Channels", "hue": "Hue shift", "match": "Match"}
SPACES = {"hsv": "V of HSV", "ycrcb": "Y of YCrCb", "lab": "Lightness of Lab"}


def script(page: Page) -> None:
    with page.controls:
        source = pick_input("coffee", needs="colour")
        first = color.first_pixel(source)
        if page.view == "match":
            space = choice("Match", "color.match", MATCHED_SPACES)
            targets = pick_reference("chelsea").histograms(space, source.levels)
            with progress_bar() as progress:
                result = recolored(source, space, targets, progress)
            lesson = color.matched(source, result, targets, trace_pixel(source, first))
        else:
            other = choice("Compare R, G and B with", "color.space", SPACES)
            if page.view == "channels":
                names = dict(enumerate([*CHANNELS["rgb"], *CHANNELS[other]]))
                k = choice("Channel", "color.channel", names, buttons=True, width="stretch")
                space, index = ("rgb", k) if k < 3 else (other, 0)
                m = equalize(histograms_of(source, space)[index])
                r = trace_channel(source, color.plane_of(source, space, index), m)
                lesson = color.channel(source, space, index, r)
            else:
                with progress_bar() as progress:
                    results = [recolored(source, each, (), progress) for each in ("rgb", other)]
                view = color.compared if page.view == "compare" else color.hue_maps
                lesson = view(source, results, trace_pixel(source, first))
    page.show(lesson, source)


run_page("Color", script, VIEWS)
