from histlab.teaching.lessons import continuous
from histlab.ui.controls import choice, slider, switch
from histlab.ui.densities import pick_densities
from histlab.ui.frame import Page
from histlab.ui.runs import run_page
from histlab.ui.student import student

VIEWS = {"equalize": "Equalization", "match": "Matching", "sampled": "Sampled"}


def script(page: Page) -> None:
    with page.controls:
        matching = page.view == "match"
        if page.view == "sampled":
            matching = switch("Match to a target", "sampled.match")
        m = pick_densities(matching)
        if page.view == "sampled":
            sizes = continuous.SAMPLED_LEVELS
            names = {n: f"{n:,}" for n in sizes}
            levels = choice(
                "Cut the range into so many levels", "sampled.L", names, 8, buttons=True, wrap=True
            )
            runs = student().keep("sampled", m, lambda: {n: m.sampled(n) for n in sizes})
            lesson = continuous.sampled(m, runs, levels)
        else:
            lesson = continuous.derived(m, slider("Move the strip", "strip", 0.0, 0.9, 0.7, 0.01))
    page.show(lesson)


run_page("Continuous", script, VIEWS)
