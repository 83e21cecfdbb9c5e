"""Views, the topics that hold them, and the one function that runs them."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from histlab.lesson.blocks import Lesson
from histlab.lesson.cache import Cache
from histlab.lesson.log_counts import with_log_counts
from histlab.lesson.page import Download, Inputs, Page
from histlab.lesson.pickers.convention import add_convention_panel
from histlab.lesson.pickers.counting import pick_log_scale
from histlab.lesson.pickers.uploads import add_remove_button
from histlab.maths.errors import InputError
from histlab.maths.fast.threads import Progress

ViewFunction = Callable[[Page], Lesson | None]
Menu = Literal["main", "more", "hidden"]

FAULT = "A fault in histlab stopped this lesson. Your input is kept; try another setting or view."


@dataclass(frozen=True)
class View:
    """A function that declares controls and returns a lesson, and a sentence on what it is for.

    Its `menu` says where it is offered. A "hidden" view opens only from a link.
    """

    title: str
    purpose: str
    function: ViewFunction
    menu: Menu = "main"


@dataclass(frozen=True, eq=False)
class Topic:
    """A page and its views. Its `name` is its address, and a view's name is in links, for good."""

    name: str
    summary: str
    has_log_scale: bool = True
    has_offline_lesson: bool = True
    lab: Callable[[Page], dict[str, Download]] = lambda _: {}  # What its Code panel offers.
    views: dict[str, View] = field(default_factory=dict)

    def view(
        self, name: str, title: str, purpose: str = "", menu: Menu = "main"
    ) -> Callable[[ViewFunction], ViewFunction]:
        """Return a decorator that registers a function as this topic's next view."""

        def register(function: ViewFunction) -> ViewFunction:
            self.views[name] = View(title, purpose, function, menu)
            return function

        return register


def run_view(
    topic: Topic, inputs: Inputs, *, cache: Cache | None = None, progress: Progress | None = None
) -> Page:
    """Run the view that the settings choose, and return its controls and its lesson.

    The result depends on `topic` and `inputs` alone. Bad input becomes the page's `error`, and the
    controls that were declared until then stay.
    """
    page = Page(topic.name, inputs, cache or Cache(), progress)
    key = f"{topic.name}.view"
    titles = {
        name: view.title
        for name, view in topic.views.items()
        if view.menu != "hidden" or name == inputs.settings.get(key)
    }
    page.view = page.toolbar.choice("View", key, titles, buttons=True, unlabelled=True)
    try:
        page.lesson = topic.views[page.view].function(page)
    except InputError as error:
        page.error = str(error)
    except Exception:  # The tab must still be answered, or it would ask for ever.
        logging.getLogger(__name__).exception("%s, %s failed.", topic.name, page.view)
        page.error = FAULT
    if topic.has_log_scale and "log" not in page.settings.used:
        pick_log_scale(page)
    if page.lesson and page.settings.used.get("log"):
        page.lesson = with_log_counts(page.lesson)
    add_convention_panel(page)
    add_remove_button(page)
    return page
