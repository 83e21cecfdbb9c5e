from histlab.ui.frame import Page
from histlab.ui.outline import always_whole
from histlab.ui.practice.check import pick_task, show_check
from histlab.ui.practice.exercises import pick_exercise, show_exercise
from histlab.ui.practice.verdicts import add_style
from histlab.ui.practice.worksheets import pick_worksheets, show_worksheets
from histlab.ui.runs import run_page

VIEWS = {"check": "Check my answer", "exercises": "Exercises", "worksheets": "Worksheets"}


def script(page: Page) -> None:
    add_style()
    if page.view == "check":
        with page.controls:
            task = pick_task()
        show_check(page, task)
        return
    always_whole()
    if page.view == "exercises":
        with page.controls:
            problem, prefix = pick_exercise()
        with page.main:
            show_exercise(problem, prefix)
    else:
        with page.controls:
            worksheets = pick_worksheets()
        with page.main:
            show_worksheets(worksheets)


run_page("Practice", script, VIEWS)
