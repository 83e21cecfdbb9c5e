"""Exercises: a table that is marked as its cells are filled in."""

import streamlit as st

from histlab.exercises.cells import as_cells
from histlab.exercises.exercise import Exercise, Stage
from histlab.exercises.problems import DIFFICULTIES
from histlab.exercises.topics import TOPICS, exercise
from histlab.lesson.blocks import Text
from histlab.lesson.conventions import Convention
from histlab.topics.practice.answer_table import OFFERS, Work, answer_table
from histlab.ui.controls import choice, number
from histlab.ui.frame import Page
from histlab.ui.live import dock
from histlab.ui.session import put, session, setting, within

LAST_NUMBER = 999_999_999


def pick_difficulty() -> str:
    return choice("Difficulty", "difficulty", DIFFICULTIES, "medium", buttons=True, width="stretch")


def _pick_exercise(course: Convention) -> tuple[Exercise, str]:
    """The exercise, and the start of the keys under which the work on it is kept."""
    topic, difficulty = choice("Topic", "exercise.topic", TOPICS), pick_difficulty()
    tip = "The same number gives everyone the same exercise."
    seed = number("Exercise number", "exercise.number", 1, LAST_NUMBER, 1, help=tip)
    st.button("New exercise", on_click=_go_past, args=(seed,), type="primary", width="stretch")
    st.caption(
        "Type in the table, and press Enter or Tab to move on. You can also paste a column. "
        "Two decimals are enough, and fractions such as 3/16 are fine."
    )
    return exercise(topic, difficulty, seed, course=course), f"exercise.{topic}.{difficulty}.{seed}"


def _go_past(seed: int) -> None:
    put("exercise.number", seed % LAST_NUMBER + 1)
    # A tap that also leaves a cell comes with the board's ask, which would run only the fragment.
    session().desk.work.pop("view", None)


def exercises(page: Page) -> None:
    problem, prefix = _pick_exercise(page.convention())
    with page.main:
        place = dock("exercise")

    def fill_dock() -> None:
        work = {part.name: _work_on(part, f"{prefix}.{part.name}") for part in problem.parts}
        pictures = [problem.pictures] if problem.pictures else []
        table = answer_table(problem, work, session().screen)
        place.show(Text(problem.statement), *pictures, table)

    page.show(fill_dock)


def _work_on(part: Stage, key: str) -> Work:
    """A link may hold the part as one text, under `key`. Its cells come first, if it has them."""
    count, texts_key, help_key = len(part.values), f"{key}.cells", f"{key}.help"

    def suits(stored: object) -> bool:
        return isinstance(stored, list) and len(stored) == count and all(map(_is_a_line, stored))

    typed = setting(key, "", lambda stored: isinstance(stored, str))
    texts = setting(texts_key, as_cells(typed, count), suits)
    helped = setting(help_key, 0, lambda stored: within(stored, 0, len(OFFERS) - 1))
    return Work(texts, texts_key, helped, help_key)


def _is_a_line(text: object) -> bool:
    """A browser's field drops line breaks, and would join the numbers on either side."""
    return isinstance(text, str) and "\n" not in text and "\r" not in text
