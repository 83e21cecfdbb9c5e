"""Exercises: a field for each column, marked as it is filled in."""

import html
from fractions import Fraction

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from histlab.maths.errors import InputError
from histlab.teaching.blocks import Text
from histlab.teaching.practice.answers.findings import RIGHT
from histlab.teaching.practice.exercises import marking
from histlab.teaching.practice.exercises.exercise import Exercise, Part
from histlab.teaching.practice.exercises.problems import DIFFICULTIES
from histlab.teaching.practice.exercises.topics import TOPICS, exercise
from histlab.ui import messages
from histlab.ui.board import show_blocks
from histlab.ui.controls import choice, number, put, setting, text, within
from histlab.ui.practice.verdicts import show_verdict

LAST_NUMBER = 999_999_999
# What the button beside a field offers next.
_HELP = ("Hint", "Answer", "Hide")


def pick_difficulty() -> str:
    return choice("Difficulty", "difficulty", DIFFICULTIES, "medium", buttons=True, width="stretch")


def pick_exercise() -> tuple[Exercise, str]:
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
    return exercise(topic, difficulty, seed), f"exercise.{topic}.{difficulty}.{seed}"


def show_exercise(problem: Exercise, prefix: str) -> None:
    show_blocks([Text(problem.statement)], "statement")
    sheet, fields = st.columns([3, 2])
    entries, beside = {}, {}
    with fields.container(gap="xsmall"):
        for part in problem.parts:
            entries[part.name], beside[part.name] = _ask(part, f"{prefix}.{part.name}")
    marks = marking.mark(problem, entries)
    for part in problem.parts:
        summary = html.escape(marking.summary(part, marks[part.name]))
        beside[part.name].html(f'<b role="status">{summary}</b>')
    with sheet.container(gap="xsmall"):
        pictures = [problem.pictures] if problem.pictures else []
        show_blocks([*pictures, marking.marked_table(problem, entries, marks)], "exercise")
        if marking.is_finished(problem, marks):
            show_verdict(RIGHT, "All right. Press New exercise for another.")


def _ask(part: Part, key: str) -> tuple[list[Fraction], DeltaGenerator]:
    """What has been typed for a part, and the place beside its field for the mark."""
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
            show_blocks([Text(f"${part.formula}$  \n{part.hint}{answer}", "note")], key)
    return values, place
