from histlab.ui.frame import Page, run_page
from histlab.ui.practice.check import check_my_answer
from histlab.ui.practice.exercises import exercises
from histlab.ui.practice.finder import find_my_rule
from histlab.ui.practice.mark import mark_a_class
from histlab.ui.practice.worksheets import worksheets

VIEWS = {
    "check": "Check my answer",
    "exercises": "Exercises",
    "worksheets": "Worksheets",
    "find": "Find my course's rule",
    "mark": "Mark a class",
}
SCRIPTS = {
    "check": check_my_answer,
    "exercises": exercises,
    "worksheets": worksheets,
    "find": find_my_rule,
    "mark": mark_a_class,
}


def script(page: Page) -> None:
    SCRIPTS[page.view](page)


run_page("Practice", script, VIEWS)
