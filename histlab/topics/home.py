"""The home page: what histlab is, the way to Start, and a card for each lesson."""

import html
from collections.abc import Sequence
from functools import cache

from histlab.lesson.blocks import Pictures, Text, words
from histlab.lesson.page import Page
from histlab.lesson.questions import counted, photo, pictures
from histlab.lesson.view import Topic
from histlab.maths.equalization import equalize

_WELCOME = (
    "Learn how to make a dull picture clear. Use an example or your own photo, and follow every "
    "number. The numbers are exact, so you can check your own work with them."
)


def home_topic(lessons: Sequence[Topic]) -> Topic:
    """Return the home page, which leads to these lessons."""
    home = Topic("", "", has_log_scale=False)

    @home.view("home", "Home")
    def home_view(page: Page) -> None:
        top = page.main.group("columns", key="welcome")
        left = top.group("column")
        if title := page.course.title:
            left.show(words(f'<div class="hl-course" dir="auto">{html.escape(title)}</div>'))
        left.show(words("<h1>Histogram processing, step by step</h1>"), Text(_WELCOME))
        left.group("row").link("Start here (15 minutes)", "Start", primary=True, goals=["steps"])
        top.show(_before_and_after())
        cards = page.main.group("cards")
        for number, topic in enumerate(lessons, 1):
            goals = ["steps", "questions"] if topic.questions else ["exercise"]
            cards.link(f"{number} · {topic.title}", topic.name, text=topic.summary, goals=goals)
        page.main.group("row").show({"kind": "forget", "label": "Forget my progress"})

    return home


@cache
def _before_and_after() -> Pictures:
    dull = photo("faded", 512)
    return pictures({"Before": dull, "After": equalize(counted(dull)).apply(dull)}, height=300)
