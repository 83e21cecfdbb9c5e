"""How often a real mistake passes for a convention: `python -m benchmarks.excuses`.

Each problem is a seeded exercise's, worked in the textbook's way with one random mistake that
changes the answer. Nothing is timed, so every run gives the same figures.
"""

import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate

import numpy as np

from histlab.checking.tables.candidates import every_combination
from histlab.checking.tables.check import check_answer
from histlab.checking.tables.readings import level_fits
from histlab.exercises.draws import Draws
from histlab.exercises.problems import draw_input, draw_target
from histlab.lesson.conventions import solve
from histlab.maths.histogram import Histogram
from histlab.maths.inverses import invert
from histlab.maths.ratios import Ratios, counting_numbers, round_half_up

PROBLEMS = 2000
MISTAKES = ("miscount", "addition", "rounding", "copying")
Problem = tuple[Histogram, Histogram | None, list[int]]


def with_mistake(
    h: Histogram, target: Histogram | None, mistake: str, chance: random.Random
) -> list[int]:
    """One pixel in the wrong bin; a sum out by up to 0.1; or one s, or one answer, out by 1."""
    L, p = h.levels, list(h.pdf)
    k, sign = chance.randrange(L), chance.choice((-1, 1))
    if mistake == "miscount":
        p[int(chance.choice(h.occupied.tolist()))] -= Fraction(1, h.p.denominator)
        p[k] += Fraction(1, h.p.denominator)
    elif mistake == "addition":
        p[k] += sign * Fraction(chance.choice((1, 2, 10)), 100)
    scaled = [(L - 1) * min(max(c, Fraction(0)), Fraction(1)) for c in accumulate(p)]
    s = [round_half_up(value) for value in scaled]
    if mistake == "rounding" and s[k] != scaled[k]:
        s[k] += 1 if s[k] < scaled[k] else -1
    answer = s
    if target is not None:
        answer = invert(Ratios(solve(target, None).lut), Ratios(s), "nearest").tolist()
    if mistake == "copying":
        answer[k] = min(max(answer[k] + sign, 0), L - 1)
    return answer


def problems(matching: bool, difficulty: str, count: int) -> Iterator[Problem]:
    chance, made = random.Random(f"{matching} {difficulty}"), 0
    draws = Draws("excuses", difficulty, int(matching))
    while made < count:
        h, _ = draw_input(draws, difficulty)
        target = draw_target(draws, h.levels) if matching else None
        answer = with_mistake(h, target, chance.choice(MISTAKES), chance)
        if answer != solve(h, target).lut.tolist():
            made += 1
            yield h, target, answer


def excused(matching: bool, difficulty: str, count: int = PROBLEMS) -> tuple[float, float]:
    """The share that the checker accepts, and the share that trying everything would."""
    by_checker = by_everything = 0
    for h, target, answer in problems(matching, difficulty, count):
        by_checker += check_answer(h, answer, target).accepted
        rows = counting_numbers(h.levels)
        by_everything += bool(level_fits(h, target, rows, np.array(answer), every_combination))
    return by_checker / count, by_everything / count


def main() -> None:
    print("| Task | L | Excused | If every combination were tried |\n|---|--:|--:|--:|")
    for task, matching in (("Equalization", False), ("Matching", True)):
        for difficulty, L in (("easy", 4), ("medium", 8)):
            ours, everything = excused(matching, difficulty)
            print(f"| {task} | {L} | {ours:.0%} | {everything:.0%} |")


if __name__ == "__main__":
    main()
