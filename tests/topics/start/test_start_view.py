"""The Start page's seven screens."""

import re

import numpy as np
import pytest

from histlab.lesson.blocks import Question
from histlab.maths.pixels import Picture
from histlab.topics.start.spreading import stops
from tests.topics.running import run


def right_choices(lesson):
    asked = [step.shows for step in lesson.steps if isinstance(step.shows, Question)]
    return [next(choice.text for choice in it.choices if choice.is_right) for it in asked]


def test_it_has_no_settings_and_asks_before_it_shows():
    shown = run("Start")
    assert shown.reply["places"]["sidebar"] == shown.reply["places"]["nav"] == []
    assert right_choices(shown.lesson) == [
        "The light fur",
        "Level 0",
        "Close together, in the middle",
        "About 64",
        "Make it lighter",
    ]


@pytest.mark.parametrize("start", [(85, 170), (75, 80), (170, 175), (140, 145)])
def test_following_the_advice_gives_each_third_about_a_third(start):
    points = list(start)
    for _ in range(3 * len(stops())):
        shown = run("Start", pick={"grip 0": points[0], "grip 1": points[1]})
        pictures, advice, *_ = shown.lesson.steps[3].shows.left
        if not (move := re.search(r"(lower|upper) point to the (left|right)", advice.prose)):
            break
        points[move[1] == "upper"] += 5 if move[2] == "right" else -5
    result = pictures.panels[1].every(1).astype(int)
    shares = np.bincount(result.ravel() * 3 // 256) / result.size
    assert advice.prose.startswith("**✓")
    assert shares == pytest.approx([1 / 3] * 3, abs=0.07)


def test_the_table_to_fill_in_holds_the_hand_work():
    table = run("Start").lesson.steps[5].shows.left[1]
    assert [[cell["value"] for cell in row] for row in table["rows"]] == [
        [2, 4, 4, 0.2, 1.4, 1],
        [3, 6, 10, 0.5, 3.5, 4],
        [4, 8, 18, 0.9, 6.3, 6],
        [5, 2, 20, 1, 7, 7],
    ]


@pytest.mark.parametrize(
    ("low", "high", "answer"),
    [
        (0, 60, "Make it lighter"),
        (200, 256, "Make it darker"),
        (0, 256, "Keep almost the same brightness"),
    ],
)
def test_the_last_question_is_about_the_students_own_photo(low, high, answer):
    photo = Picture(np.random.default_rng(0).integers(low, high, (50, 60), np.uint8), 256)
    assert right_choices(run("Start", upload=photo).lesson)[-1] == answer
