"""Every exercise opens from a link, with the work that the link holds."""

import pytest

from histlab.exercises.topics import exercise
from tests.exercises.test_exercises import KINDS, solved
from tests.topics.running import follow


def opened(topic, difficulty, work):
    """The run, and the table that it sends to the board."""
    settings = {"Practice.view": "exercises", "exercise.topic": topic, "difficulty": difficulty}
    settings |= {f"exercise.{topic}.{difficulty}.1.{key}": it for key, it in work.items()}
    shown = follow("Practice", settings)
    return shown, shown.above[-1]


def first_column(table):
    return [cell["text"] for cell in table["stages"][0]["cells"]]


@pytest.mark.parametrize(("topic", "difficulty"), KINDS)
def test_a_finished_exercise_opens_from_one_text_for_each_part(topic, difficulty):
    working = solved(topic, exercise(topic, difficulty, 1))
    work = {name: " ".join(map(str, column)) for name, column in working.items()}
    _, table = opened(topic, difficulty, work | {f"{name}.help": 2 for name in working})
    assert table["isFinished"]
    assert ["Answer:" in hint.prose for hint in table["parts"]] == [True] * len(table["stages"])
    names = [cell["name"] for stage in table["stages"] for cell in stage["cells"]]
    assert len(set(names)) == sum(map(len, working.values()))


def test_cells_come_before_the_parts_text():
    _, table = opened("equalization", "easy", {"p": "1 2", "p.cells": ["", "", "3", ""]})
    assert first_column(table) == ["", "", "3", ""]


@pytest.mark.parametrize("cells", [None, "1234", ["1"], [1, 2, 3, 4], ["1\n2", "", "", ""]])
def test_damaged_cells_give_way_to_the_parts_text(cells):
    shown, table = opened("equalization", "easy", {"p": "1 2", "p.cells": cells})
    assert first_column(table) == ["1", "2", "", ""]
    assert shown.settings.refused == (
        set() if cells is None else {"exercise.equalization.easy.1.p.cells"}
    )
