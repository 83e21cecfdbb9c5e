"""Views, the topics that hold them, and the one function that runs them."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from histlab.lesson.blocks import Lesson, Question
from histlab.lesson.cache import Cache
from histlab.lesson.log_counts import with_log_counts
from histlab.lesson.page import Download, Inputs, Page
from histlab.lesson.pickers.convention import add_convention_panel
from histlab.lesson.pickers.results import add_result_buttons
from histlab.lesson.pickers.uploads import add_remove_button
from histlab.lesson.symbols import with_symbols
from histlab.maths.errors import InputError
from histlab.maths.fast.threads import Progress

ViewFunction = Callable[[Page], Lesson | None]
Menu = Literal["main", "more", "hidden"]

FAULT = "A fault in histlab stopped this lesson. Your input is kept; try another setting or view."


@dataclass(frozen=True)
class View:
    """A function that declares controls and returns a lesson, and a sentence on what it is for.

    Its `menu` says where it is offered. A "hidden" view opens only from a link. It leads to its
    topic's exercise, unless it has an `exercise` of its own.
    """

    title: str
    purpose: str
    function: ViewFunction
    menu: Menu = "main"
    exercise: str = ""


@dataclass(frozen=True, eq=False)
class Topic:
    """A page and its views. Its `name` is its address, and a view's name is in links, for good.

    Its lessons lead on to its `questions`, to an `exercise` of that topic, and to the `next_page`.
    One that `is_guided` has no convention to set and no report.
    """

    name: str
    summary: str
    has_log_scale: bool = True
    has_offline_lesson: bool = True
    lab: Callable[[Page], dict[str, Download]] = lambda _: {}  # What its Code panel offers.
    is_guided: bool = False
    questions: Callable[[], Sequence[Question]] | None = None
    exercise: str = ""
    next_page: str = ""
    views: dict[str, View] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return title_of(self.name)

    def view(
        self, name: str, title: str, purpose: str = "", menu: Menu = "main", exercise: str = ""
    ) -> Callable[[ViewFunction], ViewFunction]:
        """Return a decorator that registers a function as this topic's next view."""

        def register(function: ViewFunction) -> ViewFunction:
            self.views[name] = View(title, purpose, function, menu, exercise)
            return function

        return register


def title_of(page: str) -> str:
    """Return a page's name on screen. Its address is spelled as the code is."""
    return page.replace("Color", "Colour")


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
    rare = [name for name in titles if topic.views[name].menu != "main"]
    page.view = page.toolbar.choice("View", key, titles, kind="views", rare=rare, unlabelled=True)
    try:
        page.lesson = topic.views[page.view].function(page)
    except InputError as error:
        page.error = str(error)
    except Exception:  # The tab must still be answered, or it would ask for ever.
        logging.getLogger(__name__).exception("%s, %s failed.", topic.name, page.view)
        page.error = FAULT
    is_log = topic.has_log_scale and page.more.switch("Log scale for counts", "log")
    if page.lesson:
        page.lesson = with_symbols(with_log_counts(page.lesson) if is_log else page.lesson)
    if not topic.is_guided:
        add_convention_panel(page)
        add_result_buttons(page)
    add_remove_button(page)
    return page
