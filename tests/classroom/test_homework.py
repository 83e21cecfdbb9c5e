"""Homework: its file for the students, its key, and the scoring of answer files."""

import json
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from histlab import InputError
from histlab.classroom.homework.assignment import Homework, read_key
from histlab.classroom.homework.scoring import score_answers
from histlab.classroom.homework.student_file import student_file
from histlab.exercises.problems import DIFFICULTIES
from histlab.exercises.topics import TOPICS
from histlab.io.homework import read_answers
from histlab.lesson.conventions import Convention
from tests.exercises import by_hand
from tests.exercises.students import worked

# Instructors keep such files. If a test of these fails, mend the code or add a version.
SAMPLES = Path(__file__).with_name("homework_v1")
HOMEWORK = Homework("Week 3", "hush", ("equalization",), "medium", pool_size=50)


def equalized_by_hand(counts):
    s, cdf = by_hand.equalized(counts), by_hand.cdf(counts)
    columns = {
        "p": [Fraction(n, sum(counts)) for n in counts],
        "c": cdf,
        "scaled": [7 * c for c in cdf],
        "s": s,
        "after": [sum(n for n, to in zip(counts, s, strict=True) if to == j) for j in range(8)],
    }
    return {f"equalization.{name}": list(map(str, column)) for name, column in columns.items()}


def problem_of(student_id):
    return HOMEWORK.problem("equalization", HOMEWORK.numbers_for(student_id)["equalization"])


def right_cells(student_id="s1"):
    return equalized_by_hand(problem_of(student_id).given[1].exact_cells())


def saved(student_id="s1", cells=None, **changes):
    """An answer file, which is right unless it is given other cells."""
    fields = {"format": "histlab homework answers", "version": 1, "code": HOMEWORK.code}
    fields |= {"id": student_id, "problems": HOMEWORK.numbers_for(student_id)}
    fields |= {"cells": right_cells(student_id) | (cells or {})}
    return json.dumps(fields | changes).encode()


def scored(data):
    return score_answers(HOMEWORK, read_answers(data))["equalization"]


def test_a_key_and_an_answer_file_of_version_1_are_marked_as_they_always_were():
    homework = read_key((SAMPLES / "key.json").read_bytes())
    scores = score_answers(homework, read_answers((SAMPLES / "answers.txt").read_bytes()))
    # The student left one cell of Matching empty, and made one slip in Statistics.
    credits = dict.fromkeys(TOPICS, 1) | {
        "matching": Fraction(55, 56),
        "statistics": Fraction(25, 26),
    }
    assert {topic: score.credit for topic, score in scores.items()} == credits


@pytest.mark.parametrize("course", [Convention("floor", 2, output_range=(2, 9)), Convention()])
def test_a_key_gives_its_homework_back(course):
    homework = replace(HOMEWORK, title="Übung {3}", course=course)
    assert read_key(homework.key().encode()) == homework


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"seed": "other"}, "changed"),
        ({"convention": {"rule": "floor"}}, "changed"),
        ({"version": 2}, "newer"),
        ({"topics": [[]]}, "topic"),
        ({"pool_size": None}, "pool_size"),
    ],
)
def test_a_changed_key_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        read_key(json.dumps(json.loads(HOMEWORK.key()) | change).encode())


@pytest.mark.parametrize("difficulty", DIFFICULTIES)
@pytest.mark.parametrize("course", [Convention(), Convention("cdf_min", inverse="group")])
def test_the_students_file_does_not_depend_on_any_answer_or_hint(difficulty, course, monkeypatch):
    homework = Homework("", "hush-hush", list(TOPICS), difficulty, course, pool_size=3)
    page, whole = student_file(homework), Homework.problem

    def without_answers(*arguments):
        problem = whole(*arguments)
        empty = [replace(it, values=[None] * len(it.values), hint="") for it in problem.parts]
        return replace(problem, parts=[replace(it, follow=None, factor=None) for it in empty])

    monkeypatch.setattr(Homework, "problem", without_answers)
    assert student_file(homework) == page
    assert read_answers(page.encode()) is None


def test_the_seed_reaches_the_students_file_only_through_the_problems_and_a_hash(monkeypatch):
    other, problem = replace(HOMEWORK, seed="other"), problem_of("s1")
    monkeypatch.setattr(Homework, "problem", lambda *_: problem)
    assert student_file(other).replace(other.code, HOMEWORK.code) == student_file(HOMEWORK)


@pytest.mark.parametrize("topic", TOPICS)
def test_the_shape_of_a_table_is_the_same_for_every_problem(topic):
    problems = [HOMEWORK.problem(topic, number) for number in range(20)]
    shapes = {tuple((it.name, it.places, len(it.values)) for it in p.parts) for p in problems}
    assert len(shapes) == 1


def test_only_the_letters_and_digits_of_an_id_choose_the_problems():
    homework = replace(HOMEWORK, topics=list(TOPICS), pool_size=1000)
    usual = homework.numbers_for("zoë-042")
    for typed in (" ZOË 042\u00a0", "zoe\u0308042", "ｚｏｅ０４２", "Zoe\u200f۰۴۲"):
        assert homework.numbers_for(typed) == usual
    assert homework.numbers_for("zoë-42") != usual


def test_consecutive_ids_seldom_share_a_problem():
    homework = replace(HOMEWORK, topics=["matching", "otsu"], pool_size=1000)
    drawn = [tuple(homework.numbers_for(str(20250000 + n)).values()) for n in range(100)]
    assert len(set(drawn)) == 100
    # By chance, 100 students draw about 95 of 1,000 problems.
    assert all(len(set(numbers)) > 85 for numbers in zip(*drawn, strict=True))


def test_a_slip_costs_one_cell_and_a_gap_another():
    assert (scored(saved()).standing, scored(saved()).credit) == ("right", 1)
    slipped = worked(problem_of("s1"), "never rounds", ("c", 2, Fraction(1, 10)))
    cells = {f"equalization.{name}": list(map(str, column)) for name, column in slipped.items()}
    cells["equalization.p"][0] = "?"
    score = scored(saved(cells=cells))
    assert (score.standing, score.credit, score.review) == ("wrong", Fraction(38, 40), "")
    assert "first mistake is in “Running share (CDF), level 2”" in score.feedback


def test_a_table_of_zeros_earns_only_its_right_cells():
    zeros = Counter(text for column in right_cells().values() for text in column)["0"]
    score = scored(saved(cells={name: ["0"] * 8 for name in right_cells()}))
    assert score.credit == Fraction(zeros, 40)
    assert score.review


def test_a_cell_that_cannot_be_read_is_left_to_the_instructor():
    score = scored(
        saved(cells={"equalization.s": ["1 or 2", *right_cells()["equalization.s"][1:]]})
    )
    assert score.standing == "unsure"
    assert "“1 or 2”" in score.review


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (saved("s1", id="s2"), "not those of its ID"),
        (saved("s1", problems={"equalization": -1}), "not those of its ID"),
        (saved(code="BCD-FGH"), "homework BCD-FGH"),
        (saved(version=2), "newer"),
        (saved(id="\ud800"), "damaged"),
        (saved(cells={"equalization.s": ["1"]}), "damaged"),
        (saved(cells={"equalization.s": [1] * 8}), "damaged"),
        (saved(cells={name: [""] * 8 for name in right_cells()}), "No cell"),
        (saved()[:-20], "cut short"),
        (saved() * 2, "2 saved files"),
    ],
    ids=lambda it: it if isinstance(it, str) else "",
)
def test_a_file_that_cannot_be_judged_says_why(data, cause):
    with pytest.raises(InputError, match=cause):
        scored(data)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_answers_are_found_in_pasted_text(encoding):
    text = saved().decode().replace(": ", ":\u00a0").replace(" ", "\r\n")
    assert scored(f"Dear {{teacher}},\n{text}\nThanks :-}}".encode(encoding)).credit == 1
