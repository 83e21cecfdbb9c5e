"""What every page has: navigation, a column of controls, its views, and the board."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import NoReturn

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from histlab.classroom.worksheets.printing import PAPER
from histlab.io import limits, links
from histlab.lesson.blocks import Lesson
from histlab.lesson.conventions import Convention
from histlab.lesson.examples import EXAMPLES
from histlab.lesson.source import Source
from histlab.maths.errors import InputError
from histlab.maths.fast.compiled import warm_up
from histlab.render.drawing import STYLE
from histlab.render.parts import Screen
from histlab.topics.catalog import LESSONS
from histlab.ui import asks, internals, messages
from histlab.ui.board import View, show_board
from histlab.ui.components import WEB, mount
from histlab.ui.controls import choice
from histlab.ui.counting import pick_log_scale
from histlab.ui.course import pick_convention, served_course
from histlab.ui.live import dock
from histlab.ui.picker import take_drops
from histlab.ui.session import put, session
from histlab.ui.store import STORE
from histlab.ui.takeaway import offer_takeaways
from histlab.ui.uploads import offer_removal

_WITHOUT_COUNTS = ("Continuous", "Practice")
_STYLE = STYLE + PAPER + "".join(path.read_text("utf-8") for path in sorted(WEB.glob("*.css")))


def page_file(name: str) -> str:
    return f"pages/{list(LESSONS).index(name) + 1}_{name}.py"


def begin(name: str = "") -> DeltaGenerator:
    """Set a lesson up, or the home page, and return the row of links to the others."""
    _start_server()
    # A Material icon would be fetched from the internet.
    st.set_page_config(f"{name} · histlab" if name else "histlab", "📊", layout="wide")
    st.html(f"<style>{internals.style()}{_STYLE}:root {{ --hl-page: '{name}'; }}</style>")
    _stop_if_course_is_faulty()
    me = session()
    me.page, me.runs = name, me.runs + 1
    me.used, me.described, me.refused, me.alerts = {}, {}, set(), []
    if me.runs == 1:
        me.screen = Screen(katex=bool(internals.for_browser().get("katex")))
        try:
            me.settings |= links.unpack(st.query_params.to_dict())
        except InputError as error:
            me.alerts.append(str(error))
    nav = st.container(key="nav", horizontal=True, gap="xxsmall")
    with nav:
        # Outside the board's fragment, so that a server which has never seen the tab hears it too.
        asks.take(mount("line", {"run": f"{me.name} {me.runs}"}))
        st.page_link("app.py", label="**histlab**")
        for lesson in LESSONS:
            st.page_link(page_file(lesson), label=lesson)
    return nav


class Page:
    """A script draws the chosen `view`'s widgets, in `controls` by default, and calls `show`."""

    def __init__(self, name: str, views: Mapping[str, str], nav: DeltaGenerator) -> None:
        self._nav = nav
        self._convention: Convention | None = None
        frame = st.container(key="frame", horizontal=True, gap="medium")
        self.controls = frame.container(key="controls", gap="xsmall")
        self.controls.title(name, anchor=False)
        self.main = frame.container(key="main", gap="xsmall")
        self.bar = self.main.container(key="bar", horizontal=True, gap="xsmall")
        with self.bar:
            hidden = "collapsed"
            self.view = choice(
                "View", f"{name}.view", views, buttons=True, label_visibility=hidden, wrap=True
            )
            dock("bar")
        self.shown = View(name, self.view, lambda: None)

    def convention(self, worked_on: Source | None = None) -> Convention:
        """The course's convention. The textbook's example is `worked_on` as it is printed."""
        if self._convention is None:
            is_printed = worked_on is not None and worked_on.name == EXAMPLES["textbook"][0]
            with self._nav:
                self._convention = pick_convention(is_printed, open_finder)
        return self._convention

    def convention_for_parts(self) -> Convention:
        """The convention for windows, channels and comparisons, with a word on what is left out."""
        course = self.convention()
        if course.decimals or course.output_levels or course.output_range:
            st.caption("Your course's decimals and output levels are not used in this view.")
        return course.for_parts()

    def show(self, make: Callable[[], Lesson | None], source: Source | None = None) -> None:
        """`make` is called again for each frame of a drag, and reads the board's own controls."""
        self.shown = replace(self.shown, make=make, source=source)


def run_page(name: str, script: Callable[[Page], None], views: Mapping[str, str]) -> None:
    """Bad input anywhere in the script becomes one sentence, and the controls stay."""
    nav, me = begin(name), session()
    page = Page(name, views, nav)
    with page.controls:
        try:
            script(page)
        except Exception as error:
            page.show(partial(_fail, error))
        if name not in _WITHOUT_COUNTS and "log" not in me.used:
            pick_log_scale()
        dock("trace")
    page.convention()
    with nav:
        offer_removal()
    take_drops()
    with page.main:
        notice = st.empty()
        made = show_board(page.shown)
    if me.runs == 1 and me.refused:
        with notice:
            messages.note("Some settings in this link are not valid, so they have their defaults.")
    if page.shown.source or made.lesson:
        with page.bar:
            offer_takeaways(made)


def open_finder() -> None:
    put("Practice.view", "find")
    st.switch_page(page_file("Practice"))


def _stop_if_course_is_faulty() -> None:
    """Going on without it would teach another convention than the instructor's."""
    try:
        served_course()
    except InputError as error:
        st.title("The course cannot be opened", anchor=False)
        messages.error(error)
        st.markdown(
            "Students: please tell your instructor.  \n"
            "Instructors: correct the folder that `HISTLAB_COURSE` names, then reload this page."
        )
        st.stop()


def _fail(error: Exception) -> NoReturn:
    raise error


@cache
def _start_server() -> None:
    """Any page can be the first that a new server is asked for."""
    limits.store_bytes(), limits.store_seconds()  # A host's slip in either shows on the page.
    internals.keep_uploads_in_memory()
    warm_up()
    threading.Thread(target=STORE.tidy_for_good, name="histlab-store", daemon=True).start()
