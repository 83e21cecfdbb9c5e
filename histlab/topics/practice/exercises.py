"""Exercises: a table that is marked as its cells are filled in."""

from histlab.exercises.cells import as_cells
from histlab.exercises.exercise import Stage
from histlab.exercises.problems import DIFFICULTIES
from histlab.exercises.topics import TOPICS, exercise
from histlab.lesson.blocks import Text
from histlab.lesson.page import Page
from histlab.lesson.pickers.convention import convention
from histlab.lesson.settings import Settings, is_list, within
from histlab.topics.practice.answer_table import OFFERS, Work, answer_table

LAST_NUMBER = 999_999_999


def exercises_view(page: Page) -> None:
    topic, difficulty = page.choice("Topic", "exercise.topic", TOPICS), pick_difficulty(page)
    tip = "The same number gives everyone the same exercise."
    seed = page.number("Exercise number", "exercise.number", 1, LAST_NUMBER, 1, help=tip)
    page.button("New exercise", {"exercise.number": seed % LAST_NUMBER + 1}, primary=True)
    page.caption(
        "Type in the table, and press Enter or Tab to move on. You can also paste a column. "
        "Two decimals are enough, and fractions such as 3/16 are fine."
    )
    page.caption("CDF means cumulative distribution function.")
    problem = exercise(topic, difficulty, seed, course=convention(page))
    prefix = f"exercise.{topic}.{difficulty}.{seed}"
    work = {it.name: _read_work(page.settings, it, f"{prefix}.{it.name}") for it in problem.parts}
    pictures = [problem.pictures] if problem.pictures else []
    place = page.main.group("row", key="exercise")
    place.show(Text(problem.statement), *pictures, answer_table(problem, work))


def pick_difficulty(page: Page) -> str:
    return page.choice("Difficulty", "difficulty", DIFFICULTIES, "medium", buttons=True)


def _read_work(settings: Settings, part: Stage, key: str) -> Work:
    """Return what is typed in a part's cells. A link may hold it as one text, under `key`."""
    count, texts_key, help_key = len(part.values), f"{key}.cells", f"{key}.help"
    typed = settings.read(key, "", lambda stored: isinstance(stored, str))
    cells = as_cells(typed, count)
    texts = settings.read(texts_key, cells, lambda stored: is_list(stored, count, _is_a_line))
    helped = settings.read(help_key, 0, lambda stored: within(stored, 0, len(OFFERS) - 1))
    return Work(texts, texts_key, helped, help_key)


def _is_a_line(text: object) -> bool:
    # A browser's field drops line breaks, and would join the numbers on either side.
    return isinstance(text, str) and "\n" not in text and "\r" not in text
