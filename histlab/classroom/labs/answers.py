"""Work out the data of a lab's checks: what fair programs give, and what each mistake gives."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from histlab.classroom.labs.cases import CASES
from histlab.classroom.labs.programs import Program
from histlab.lesson.conventions import Convention
from histlab.lesson.wording import BORDER_CLAUSES
from histlab.maths.inverses import INVERSES, LAWS
from histlab.maths.rules import RULES

_BORDERS = {"shrink": ""} | {k: v for k, v in BORDER_CLAUSES.items() if k != "shrink"}
_BORDERS["black"] = "pixels too near the edge are set to 0"
_USUAL_INVERSES = [("nearest", True), ("nearest", False), ("ceiling", True), ("ceiling", False)]
# An 8-bit HSV, such as OpenCV's, moves the two smaller channels by up to so many levels.
_HSV_ERROR = 7


def check_data(name: str, course: Convention, is_strict: bool) -> dict[str, Any]:
    """Return a function's inputs, and each known answer to them, the course's own first.

    An answer's `kind` is "fair", "convention" or "mistake". Where the course `is_strict`, another
    convention is a mistake.
    """
    cases = CASES[name]
    answers: dict[str, dict[str, Any]] = {}
    for program, kind, words in _programs(name, course, is_strict):
        results = [_result(program, name, arguments) for arguments, _ in cases.inputs]
        answers.setdefault(repr(results), {"kind": kind, "words": words, "results": results})
    inputs = [{"arguments": arguments, "hint": hint} for arguments, hint in cases.inputs]
    return {"cases": inputs, "parts": cases.parts, "answers": list(answers.values())}


def _programs(name: str, course: Convention, is_strict: bool) -> Iterator[tuple[Program, str, str]]:
    choices = CASES[name].choices
    borders = _BORDERS if "border" in choices else {"shrink": ""}
    for other, (border, clause) in product(_conventions(course, choices), borders.items()):
        at_edge = f"Your border is a usual one: {clause}." * bool(clause)
        named = f"You follow another convention than this lab's formula ({other.summary})."
        if other == course:
            yield Program(course, border), "fair", at_edge
        elif is_strict:
            yield Program(other, border), "mistake", f"{named} Your course needs the formula."
        else:
            yield Program(other, border), "convention", f"{named} That is fine. {at_edge}".strip()
    usual = [course, Convention(), Convention("floor")] if "rule" in choices else [course]
    usual += [Convention(rounded=False)] * ("inverse" in choices)
    for mistake, other, border in product(CASES[name].mistakes, dict.fromkeys(usual), borders):
        yield mistake(other, border), "mistake", mistake.cause


def _conventions(course: Convention, choices: Sequence[str]) -> list[Convention]:
    """Return the conventions that a function can follow: the course's, and then the simplest."""
    found = [course]
    if "decimals" in choices:
        found += [Convention(), replace(course, decimals=2)]
    if "rule" in choices:
        found += [Convention(rule) for rule in RULES]
    if "inverse" in choices:
        for rule, inverse, rounded in product(RULES, INVERSES, (True, False)):
            is_usual = rule == "round" or (inverse, rounded) in _USUAL_INVERSES
            if is_usual and (rounded or inverse not in LAWS):
                found.append(Convention(rule, inverse=inverse, rounded=rounded))
    return list(dict.fromkeys(found))


def _result(program: Program, name: str, arguments: dict[str, Any]) -> dict[str, Any]:
    """Return a program's result, and the range in which each of a student's numbers may lie."""
    given = [np.array(it) if isinstance(it, list) else it for it in arguments.values()]
    value = getattr(program, name)(*given).astype(float)
    other = getattr(replace(program, falls_short=True), name)(*given)
    error: Any = 0.02 if CASES[name].parts else 0.001  # Enough for float32.
    if name == "equalize_hsv":
        is_v = (value == value.max(axis=2, keepdims=True)) & (not program.cause)
        error = np.where(is_v, error, _HSV_ERROR)
    ends = {"low": np.minimum(value, other) - error, "high": np.maximum(value, other) + error}
    return {key: it.round(5).tolist() for key, it in {"value": value, **ends}.items()}
