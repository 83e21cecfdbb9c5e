import re
from collections import Counter
from fractions import Fraction
from itertools import accumulate, product
from statistics import mean, pvariance

import numpy as np
import pytest

from histlab.exercises.cells import read_cell
from histlab.exercises.marking import CARRIED, CROSS, TICK, is_finished, mark
from histlab.exercises.problems import DIFFICULTIES
from histlab.exercises.topics import TOPICS, exercise
from histlab.lesson.conventions import Convention
from tests.exercises.by_hand import cdf, equalized, half_up, nearest
from tests.exercises.students import to_places

KINDS = list(product(TOPICS, DIFFICULTIES))


def given(problem, name):
    return list(next(column.values for column in problem.given if column.name == name))


def counts_of(problem):
    if problem.matrix is None:
        return [int(n) for n in given(problem, "n")]
    return np.bincount(problem.matrix.pixels.ravel(), minlength=8).tolist()


def solved_locally(problem, write):
    modes = {"zeros": {}, "repeated": {"mode": "edge"}}
    mode = next((v for k, v in modes.items() if k in problem.statement), {"constant_values": -1})
    padded, n, m = np.pad(problem.matrix.pixels.astype(int), 1, **mode), [], []
    for y, x in (map(int, place.split(",")) for place in given(problem, "pixel")):
        window = [r for r in padded[y - 1 : y + 2, x - 1 : x + 2].flat if r >= 0]
        n.append(len(window))
        m.append(sum(int(r <= padded[y, x]) for r in window))
    scaled = [write(Fraction(7 * a, b)) for a, b in zip(m, n, strict=True)]
    return {"n": n, "m": m, "scaled": scaled, "s": list(map(half_up, scaled))}


def stretched(problem, w, write):
    a, b = (int(re.search(rf"\${end} = (\d+)", problem.statement)[1]) for end in "ab")
    clip = Fraction("".join(re.findall(r"clip} = ([\d.]+)", problem.statement)) or 0)
    c = cdf(w["n"])
    low = next(r for r in range(8) if c[r] > clip)
    high = next(r for r in range(8) if c[r] >= 1 - clip)
    slope = write(Fraction(b - a, high - low))
    scaled = [write(min(max(a + slope * (r - low), a), b)) for r in range(8)]
    s = list(map(half_up, scaled))
    return {"low": [low], "high": [high], "slope": [slope], "scaled": scaled, "s": s}


def split(w, write):
    P, running = w["c"], list(accumulate(w["weighted"]))
    splits = range(len(P) - 1)
    m0 = [write(running[k] / P[k]) for k in splits]
    m1 = [write((running[-1] - running[k]) / (1 - P[k])) for k in splits]
    shares = [write(P[k] * (1 - P[k])) for k in splits]
    gap = [write((m0[k] - m1[k]) ** 2) for k in splits]
    between = [write(shares[k] * gap[k]) for k in splits]
    found = {"P": P, "running": running, "m0": m0, "m1": m1, "shares": shares, "gap": gap}
    return found | {"between": between, "threshold": [between.index(max(between))]}


def solved(topic, problem, write=Fraction, counts=None):
    """The working of a student who passes each decimal through `write` as they write it down."""
    if topic == "local":
        return solved_locally(problem, write)
    n = counts or counts_of(problem)
    top, p = len(n) - 1, [write(Fraction(k, sum(n))) for k in n]
    w = {"n": n, "p": p, "c": cdf(p, 1), "weighted": [write(r * each) for r, each in enumerate(p)]}
    w["scaled"] = [write(top * c) for c in w["c"]]
    w["s"] = list(map(half_up, w["scaled"]))
    if topic == "stretching":
        w |= stretched(problem, w, write)
    if topic == "otsu":
        w |= split(w, write)
    w["after"] = [sum(k for k, s in zip(n, w["s"], strict=True) if s == j) for j in range(top + 1)]
    w["mean"] = [sum(w["weighted"])]
    w["spread"] = [write((r - w["mean"][0]) ** 2 * each) for r, each in enumerate(p)]
    w["variance"] = [sum(w["spread"])]
    if topic == "matching":
        w["G"] = [write(top * c) for c in cdf(given(problem, "target"), 1)]
        w["g"] = list(map(half_up, w["G"]))
        w["z"] = nearest(w["g"], w["s"])
    if problem.matrix is not None:
        middle = list(map(Fraction, problem.matrix.pixels[1:4, 1:4].ravel().tolist()))
        w["local_mean"], w["local_variance"] = [write(mean(middle))], [write(pvariance(middle))]
    return {part.name: list(map(Fraction, w[part.name])) for part in problem.parts}


@pytest.mark.parametrize(("topic", "difficulty"), KINDS)
def test_keys_are_right_and_hand_rounding_earns_full_marks(topic, difficulty):
    for seed in range(6):
        problem = exercise(topic, difficulty, seed)
        exact = solved(topic, problem)
        assert {part.name: list(part.values) for part in problem.parts} == exact
        from_key = {p.name: [read_cell(text).number for text in p.answers] for p in problem.parts}
        rounded = [solved(topic, problem, to_places(places)) for places in (2, 3)]
        for entries in (exact, from_key, *rounded):
            assert is_finished(problem, mark(problem, entries)), (seed, entries)
        for name, column in rounded[0].items():
            assert set(mark(problem, {name: column})[name]) == {TICK}


@pytest.mark.parametrize(("topic", "difficulty"), KINDS)
def test_a_wrong_number_is_marked_wrong_and_nothing_else_is(topic, difficulty):
    problem = exercise(topic, difficulty, 7)
    for part in problem.parts:
        entries = solved(topic, problem)
        entries[part.name][-1] += Fraction(3, 20) if part.places else 1
        marks = mark(problem, entries)
        assert marks[part.name][-1] == CROSS
        assert Counter(sign for signs in marks.values() for sign in signs if sign != TICK) == {
            CROSS: 1
        }


@pytest.mark.parametrize("topic", ["equalization", "matching", "statistics", "stretching"])
def test_a_miscount_is_carried_forward(topic):
    for seed in range(10):
        problem = exercise(topic, "hard", seed)
        counts = counts_of(problem)
        peak = counts.index(max(counts))
        counts[peak] -= 3
        counts[(peak + 4) % 8] += 3
        marks = mark(problem, solved(topic, problem, to_places(2), counts))
        assert marks.pop("n").count(CROSS) == 2
        assert marks["p"].count(CARRIED) == 2
        assert not any(CROSS in signs for signs in marks.values())


def test_a_slip_in_a_running_sum_is_carried_down_its_column():
    problem = exercise("equalization", "medium", 1)
    c = [value + Fraction(k >= 5, 10) for k, value in enumerate(cdf(counts_of(problem)))]
    assert mark(problem, {"c": c})["c"] == [TICK] * 5 + [CROSS, CARRIED, CARRIED]


def test_a_wrong_end_of_a_stretch_is_carried_forward():
    problem = exercise("stretching", "easy", 1)
    low, high = (solved("stretching", problem)[end][0] for end in ("low", "high"))
    slope = Fraction(7, high - low + 1)
    marks = mark(problem, {"low": [low], "high": [high + 1], "slope": [slope]})
    assert [marks[name] for name in ("low", "high", "slope")] == [[TICK], [CROSS], [CARRIED]]


def test_a_slip_in_otsus_table_is_carried_to_the_threshold():
    problem = exercise("otsu", "medium", 1)
    entries = solved("otsu", problem)
    k = int(entries["threshold"][0] + 1) % 5
    entries["gap"][k] = Fraction(900)
    entries["between"][k], entries["threshold"] = 900 * entries["shares"][k], [k]
    marks = mark(problem, entries)
    assert [marks["gap"][k], marks["between"][k], *marks["threshold"]] == [CROSS, CARRIED, CARRIED]


@pytest.mark.parametrize("topic", ["stretching", "otsu"])
@pytest.mark.parametrize("difficulty", DIFFICULTIES)
def test_the_answer_does_not_depend_on_the_decimals_kept(topic, difficulty):
    name = "s" if topic == "stretching" else "threshold"
    for seed in range(20):
        problem = exercise(topic, difficulty, seed)
        exact = solved(topic, problem)[name]
        assert [solved(topic, problem, to_places(d))[name] for d in (2, 3)] == [exact, exact]


def test_stretching_rounds_halves_up_in_a_course_that_truncates_and_says_so():
    usual = exercise("stretching", "easy", 1)
    ours = exercise("stretching", "easy", 1, course=Convention("floor"))
    assert [part.values for part in ours.parts] == [part.values for part in usual.parts]
    assert "halves up" in usual.statement
    assert ours.statement.startswith(usual.statement)
    assert "only for equalization" in ours.statement


@pytest.mark.parametrize("difficulty", DIFFICULTIES)
def test_stretching_truncates_when_that_is_chosen_and_keeps_its_problem(difficulty):
    for seed in range(5):
        usual = exercise("stretching", difficulty, seed)
        ours = exercise("stretching", difficulty, seed, course=Convention(truncate=True))
        assert counts_of(ours) == counts_of(usual)
        assert list(ours.parts[-2].values) == [
            int(x) for x in solved("stretching", usual)["scaled"]
        ]
        assert ours.statement == usual.statement.replace("Round halves up", "Truncate: round down")


def test_a_column_may_be_only_begun():
    problem = exercise("equalization", "medium", 1)
    marks = mark(problem, {"s": equalized(counts_of(problem))[:3]})
    assert (marks["p"], marks["s"]) == ([], [TICK] * 3)
    assert not is_finished(problem, marks)


@pytest.mark.parametrize(("topic", "difficulty"), KINDS)
def test_nonsense_is_marked_and_not_fatal(topic, difficulty):
    problem = exercise(topic, difficulty, 1)
    for value in (0, Fraction(-7, 3), 10**6):
        entries = {part.name: [Fraction(value)] * len(part.values) for part in problem.parts}
        assert any(CROSS in signs for signs in mark(problem, entries).values())


@pytest.mark.parametrize(("topic", "difficulty"), KINDS)
def test_gaps_are_not_marked_and_cost_the_other_cells_nothing(topic, difficulty):
    problem = exercise(topic, difficulty, 1)
    entries = solved(topic, problem, to_places(2))
    for column in entries.values():
        column[::2] = [None] * len(column[::2])
    marks = mark(problem, entries)
    for name, column in entries.items():
        assert marks[name] == ["" if number is None else TICK for number in column]
    assert not is_finished(problem, marks)


def test_a_slip_is_carried_across_a_gap():
    problem = exercise("equalization", "medium", 1)
    c = [value + Fraction(1, 10) for value in cdf(counts_of(problem))]
    assert mark(problem, {"c": [None, c[1], None, c[3]]})["c"] == ["", CROSS, "", CARRIED]
