"""Running a page's script: whole, and then quickly whenever a control changes."""

from collections.abc import Callable, Mapping
from contextlib import suppress

import streamlit as st

from histlab.io import links
from histlab.maths.errors import InputError
from histlab.ui import delivery, messages
from histlab.ui.frame import Page
from histlab.ui.outline import FRAGMENT, Outdated
from histlab.ui.student import Outline, student

Script = Callable[[Page], None]


def run_page(name: str, script: Script, views: Mapping[str, str]) -> None:
    """Frame a page and run its script, which draws only through `outline.draw`."""
    me = student()
    me.outline = Outline()
    page = _run(name, script, views)
    unshown = [page]

    @st.fragment(key=FRAGMENT)
    def lesson() -> None:
        me.progress = st.empty()
        page = unshown.pop() if unshown else _run_quickly(name, script, views)
        page.show_board()
        for place, markup in me.messages:
            place.html(markup)

    with page.main:
        lesson()
    if me.outline.allows_quick_runs:
        delivery.await_arrival(me.outline)


def _run_quickly(name: str, script: Script, views: Mapping[str, str]) -> Page:
    outline = student().outline
    if delivery.is_on_screen(outline):
        outline.checked = 0
        with suppress(Outdated):
            page = _run(name, script, views)
            if outline.checked == len(outline.calls):
                return page
    # Only from here: inside one of the page's containers, a fragment may not even do this.
    return st.rerun()


def _run(name: str, script: Script, views: Mapping[str, str]) -> Page:
    """Bad input anywhere in the script becomes one sentence, and the controls stay."""
    me, trouble = student(), None
    me.used, me.described, me.refused, me.messages = {}, {}, set(), []
    from_link, me.is_new = me.is_new, False
    if from_link:
        try:
            me.settings |= links.unpack(st.query_params.to_dict())
        except InputError as error:
            trouble = error
    page = Page(name, views)
    if me.outline.checked is None:
        me.progress = page.progress
    try:
        script(page)
    except InputError as error:
        trouble = error
    with page.notices:
        if trouble:
            messages.error(trouble)
        if from_link and me.refused:
            messages.note("Some settings in this link are not valid, so they have their defaults.")
    me.pick = {}
    page.close()
    return page
