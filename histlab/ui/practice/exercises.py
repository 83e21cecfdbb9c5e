"""Exercises: a field for each column, marked as it is filled in."""

import html
from fractions import Fraction

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from histlab.maths.errors import InputError
from histlab.teaching.blocks import Block, Text
from histlab.teaching.board.parts import words
from histlab.teaching.conventions import Convention
from histlab.teaching.practice.answers.findings import RIGHT
from histlab.teaching.practice.exercises import marking
from histlab.teaching.practice.exercises.exercise import Exercise, Stage
from histlab.teaching.practice.exercises.problems import DIFFICULTIES
from histlab.teaching.practice.exercises.topics import TOPICS, exercise
from histlab.ui import messages
from histlab.ui.controls import choice, number, text
from histlab.ui.frame import Page
from histlab.ui.live import Dock, dock
from histlab.ui.session import put, setting, within

LAST_NUMBER = 999_999_999
# What the button beside a field offers next.
_HELP = ("Hint", "Answer", "Hide")


def pick_difficulty() -> str:
    return choice("Difficulty", "difficulty", DIFFICULTIES, "medium", buttons=True, width="stretch")


def _pick_exercise(course: Convention) -> tuple[Exercise, str]:
    """The exercise, and the start of the keys under which the work on it is kept."""
    topic, difficulty = choice("Topic", "exercise.topic", TOPICS), pick_difficulty()
    tip = "The same number gives everyone the same exercise."
    seed = number("Exercise number", "exercise.number", 1, LAST_NUMBER, 1, help=tip)
    following = "exercise.number", seed % LAST_NUMBER + 1
    st.button("New exercise", on_click=put, args=following, type="primary", width="stretch")
    st.caption(
        "Type each column from top to bottom, with spaces between, and press Enter. "
        "Two decimals are enough, and fractions such as 3/16 are fine."
    )
    return exercise(topic, difficulty, seed, course=course), f"exercise.{topic}.{difficulty}.{seed}"


def exercises(page: Page) -> None:
    problem, prefix = _pick_exercise(page.convention())
    with page.main:
        statement = dock("statement")
        left, fields = st.columns([3, 2])
    with left:
        sheet = dock("sheet")
    entries, beside = {}, {}
    hints: dict[Dock, Block] = {}
    with fields.container(key="answers", gap="xsmall"):
        for part in problem.parts:
            entries[part.name], beside[part.name] = _ask(part, f"{prefix}.{part.name}", hints)
    marks = marking.mark(problem, entries)
    for part in problem.parts:
        summary = html.escape(marking.summary(part, marks[part.name]))
        beside[part.name].html(f'<b role="status">{summary}</b>')

    def fill_docks() -> None:
        statement.show(Text(problem.statement))
        pictures = [problem.pictures] if problem.pictures else []
        sheet.show(*pictures, marking.marked_table(problem, entries, marks))
        if marking.is_finished(problem, marks):
            done = "All right. Press New exercise for another."
            sheet.show(words(messages.verdict_html(RIGHT, done)))
        for place, hint in hints.items():
            place.show(hint)

    page.show(fill_docks)


def _ask(part: Stage, key: str, hints: dict[Dock, Block]) -> tuple[list[Fraction], DeltaGenerator]:
    """What has been typed for a part, and the place for its mark. Any help goes in `hints`."""
    helped = setting(f"{key}.help", 0, lambda stored: within(stored, 0, len(_HELP) - 1))
    row = st.container(
        horizontal=True,
        vertical_alignment="bottom",
        gap="xsmall",
        wrap=False,
        key=f"part-{part.name}",
    )
    with row:
        count = f"{len(part.values)} numbers" if part.is_column else "one number"
        typed = text(part.title, key, placeholder=count, autocomplete="off")
        place = st.container(key=f"mark-{part.name}")
        turn = f"{key}.help", (helped + 1) % len(_HELP)
        st.button(_HELP[helped], key=f"{key}.button", on_click=put, args=turn, width=80)
    values = []
    with st.container(gap="xsmall"):
        try:
            values = marking.read_entry(part, typed)
        except InputError as error:
            messages.error(error)
        if helped:
            answer = f"  \n**Answer:** {', '.join(part.answers)}" * (helped > 1)
            hints[dock(key)] = Text(f"${part.formula}$  \n{part.hint}{answer}", "note")
    return values, place
