"""Find my course's rule: a solved example on one side, and what reproduces it on the other."""

from collections.abc import Callable
from typing import Literal, TypeVar

import streamlit as st

from histlab.checking.tables.find_convention import Found, find_conventions
from histlab.io.histograms import read_histogram
from histlab.io.matrices import read_matrix
from histlab.io.typed.rows import read_rows
from histlab.lesson.conventions import Convention
from histlab.lesson.examples import FOUR_BY_FOUR, TEXTBOOK
from histlab.lesson.source import Source
from histlab.maths.errors import InputError
from histlab.maths.pixels import MAX_LEVELS
from histlab.ui import messages
from histlab.ui.controls import choice, optional, text
from histlab.ui.course import adopt
from histlab.ui.frame import Page

T = TypeVar("T")

_GIVEN = {"histogram": "Histogram", "matrix": "Matrix of pixels"}
# The view opens on an example from a course that truncates.
_EXAMPLES = {
    "histogram": (TEXTBOOK, "1 3 4 5 6 6 6 7"),
    "matrix": (FOUR_BY_FOUR, "7 7 2 4\n2 5 4 2\n7 4 2 4\n2 7 4 2"),
}
_MOST_SHOWN = 8


def find_my_rule(page: Page) -> None:
    course = page.convention()
    kind = choice("The example gives a", "find.kind", _GIVEN, buttons=True, width="stretch")
    problem, solution = _EXAMPLES[kind]
    typed = text("The example's numbers", f"find.{kind}", problem, lines=4)
    levels = optional("Levels L", "find.L", 2, MAX_LEVELS, "from the numbers")
    wanted = text("Its target, if it is matching", "find.target", lines=2)
    answer = text("Its answer, as your slides give it", f"find.{kind}.answer", solution, lines=4)

    with page.main:
        st.markdown(
            "Give one solved example from your slides. These conventions give its answer, "
            "simplest first."
        )
        try:
            source = _named("The example", _read_problem, kind, typed, levels)
            target = None
            if wanted.strip():
                target = _named("The target", read_histogram, wanted, source.levels)
            messages.facts(source.summary, *source.notes, *(target.notes if target else ()))
            rows = _named("The answer", read_rows, answer)
            found = find_conventions(source, target, rows, course)
        except InputError as error:
            messages.error(error)
            return
        for number, each in enumerate(found[:_MOST_SHOWN]):
            _offer(each, number, course)
        if len(found) > _MOST_SHOWN:
            st.caption(f"{len(found) - _MOST_SHOWN} longer combinations fit too.")
        if len(found) > 1:
            st.caption("All of these fit this example. Try another from your slides.")


def _read_problem(kind: str, typed: str, levels: int | None) -> Source:
    data = read_matrix(typed, levels) if kind == "matrix" else read_histogram(typed, levels)
    return Source.of("The example", data)


def _named(field: str, read: Callable[..., T], *arguments: object) -> T:
    """There are three fields, so an error must say which it is about."""
    try:
        return read(*arguments)
    except InputError as error:
        raise InputError(f"{field}: {error}") from None


def _offer(found: Found, number: int, course: Convention) -> None:
    with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
        messages.facts(found.convention.summary, found.words)
        if found.convention == course:
            st.button("✓ In use", key=f"adopt.{number}", disabled=True, width=120)
        else:
            look: Literal["primary", "secondary"] = "primary" if number == 0 else "secondary"
            st.button(
                "Use this",
                key=f"adopt.{number}",
                on_click=adopt,
                args=(found.convention,),
                type=look,
                width=120,
            )
