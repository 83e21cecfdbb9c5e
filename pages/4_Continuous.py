from functools import partial

from histlab.topics.continuous import steps as continuous
from histlab.ui.controls import choice, switch
from histlab.ui.densities import pick_densities
from histlab.ui.frame import Page, run_page
from histlab.ui.live import dock
from histlab.ui.session import session

VIEWS = {"equalize": "Equalization", "match": "Matching", "sampled": "Sampled"}


def script(page: Page) -> None:
    if page.view == "sampled":
        m = pick_densities(switch("Match to a target", "sampled.match"))
        sizes = continuous.SAMPLED_LEVELS
        names = {n: f"{n:,}" for n in sizes}
        label = "Number of levels"
        levels = choice(label, "sampled.L", names, 8, buttons=True, wrap=True)
        course = page.convention_for_parts()
        way = course.rule, course.inverse, course.rounded
        runs = session().desk.keep(
            "sampled", (m, way), lambda: {n: m.sampled(n, *way) for n in sizes}
        )
        page.show(lambda: continuous.sampled(m, runs, levels))
    else:
        m = pick_densities(page.view == "match")
        strip = partial(dock("strip").slider, "Move the strip", "strip", 0.0, 0.9, 0.7, 0.01)
        page.show(lambda: continuous.derived(m, strip()))


run_page("Continuous", script, VIEWS)
