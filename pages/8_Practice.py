from histlab.ui.frame import Page, run_page
from histlab.ui.practice.check import check_my_answer
from histlab.ui.practice.exercises import exercises
from histlab.ui.practice.worksheets import worksheets

VIEWS = {"check": "Check my answer", "exercises": "Exercises", "worksheets": "Worksheets"}


def script(page: Page) -> None:
    {"check": check_my_answer, "exercises": exercises, "worksheets": worksheets}[page.view](page)


run_page("Practice", script, VIEWS)
