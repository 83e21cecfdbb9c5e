"""The checks of this lab. You do not need to read them. Your work starts at Step 1, below."""

# This file is copied into each notebook, so it imports only NumPy and the standard library.
# It shares its names with a student's, so it avoids those often taken: sum, min, max, filter.
import base64
import json
import warnings
import zlib
from collections.abc import Callable
from copy import deepcopy
from typing import Any

import numpy as np

_DATA = ""
_MOST_SHOWN = 40
_OVERFLOW = (
    "A number did not fit in uint8, which holds only 0 to 255. "
    "Use int(pixel), or image.astype(int), before you add or multiply."
)


def check(function: Callable[..., Any]) -> None:
    """Try a function on tiny inputs. Print that it is right, or raise an error that explains."""
    __tracebackhide__ = True
    known = json.loads(zlib.decompress(base64.b64decode(_DATA)))
    name = getattr(function, "__name__", "")
    if name not in known:
        calls = ", ".join(f"check({each})" for each in known)
        raise AssertionError(f"Give check the name of a function, with no () after it: {calls}.")
    runs = [_Run(function, case["arguments"]) for case in known[name]["cases"]]
    answers = known[name]["answers"]
    followed: Any = next((it for it in answers if all(_agreement(runs, it))), {})
    changed = next((run for run in runs if run.changed_input), None)
    if followed.get("kind") not in ("fair", "convention"):
        run, message = _failure(name, known[name], runs, followed.get("words"))
        raise AssertionError(message) from run.error
    if changed:
        message = (
            f"{name} gives the right numbers, but it changes its input, so the original is lost. "
            f"Work on a copy, such as result = image.copy().\n\n{changed.describe_input()}"
        )
        raise AssertionError(message)
    print(f"OK: {name} is right on all {len(runs)} inputs. {followed['words']}".strip())


class _Run:
    """One call of the student's function, on a fresh copy of the input."""

    def __init__(self, function: Callable[..., Any], arguments: dict[str, Any]) -> None:
        self.arguments = {
            name: np.array(value, np.uint8 if name == "image" else int) if np.ndim(value) else value
            for name, value in arguments.items()
        }
        given = deepcopy(self.arguments)
        self.result, self.error = None, None
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                self.result = function(*given.values())
            except Exception as error:
                self.error = error.with_traceback(getattr(error.__traceback__, "tb_next", None))
        said = [str(self.error), *(str(warning.message) for warning in caught)]
        self.overflowed = any("overflow" in text or "bounds for uint8" in text for text in said)
        self.changed_input = not all(np.array_equal(given[k], self.arguments[k]) for k in given)
        try:
            self.numbers = None if self.result is None else np.array(self.result, float)
        except (TypeError, ValueError):
            self.numbers = None

    def agrees(self, expected: dict[str, Any]) -> Any:
        """Return whether each number is in its range, which allows for the errors of floats."""
        if self.numbers is None or self.numbers.shape != np.shape(expected["low"]):
            return np.array(False)
        return (self.numbers >= expected["low"]) & (self.numbers <= expected["high"])

    def describe_input(self) -> str:
        lines = [_describe(f"{name} = ", value) for name, value in self.arguments.items()]
        return "\n".join(["The smallest input that fails:", *lines])


def _agreement(runs: list[_Run], answer: dict[str, Any]) -> list[bool]:
    """Return whether each run gave this answer's result."""
    return [bool(run.agrees(it).all()) for run, it in zip(runs, answer["results"], strict=True)]


def _nearest(runs: list[_Run], answers: list[dict[str, Any]]) -> dict[str, Any]:
    """Return the right answer that the student seems to aim at, so that only the mistake shows."""

    def score(answer: dict[str, Any]) -> float:
        is_usual = answer["kind"] == "fair"
        is_followed = answer["kind"] == "convention" and np.mean(_agreement(runs, answer)) > 0.5
        shares = [run.agrees(it).mean() for run, it in zip(runs, answer["results"], strict=True)]
        return float(np.mean(shares)) if is_usual or is_followed else -1

    scores = [score(answer) for answer in answers]
    best = int(np.argmax(scores))
    return answers[best if scores[best] > 0.5 else 0]


def _failure(name: str, known: Any, runs: list[_Run], cause: str | None) -> tuple[_Run, str]:
    """Return the first run that fails, and what to say about it."""
    answer = _nearest(runs, known["answers"])
    k = _agreement(runs, answer).index(False)
    run, expected, hint = runs[k], answer["results"][k], known["cases"][k]["hint"]
    if run.error is None and run.result is None:
        opening = f"{name} returned None. Write its code, and end it with return."
        if all(each.result is None for each in runs):
            return run, opening
        yours = []
    elif run.error is not None:
        opening = f"{name} stopped with an error. The traceback above shows where."
        yours = [f"Your error: {type(run.error).__name__}: {run.error}"]
    else:
        opening, yours = f"{name} is not right yet.", _differences(run, expected, known["parts"])
    cause = cause or (_OVERFLOW if run.overflowed else None)
    paragraphs = [
        opening,
        run.describe_input(),
        "\n".join([_describe_result("Expected", expected["value"], known["parts"]), *yours]),
        answer["words"],
        f"Likely cause: {cause}" if cause else hint and f"Hint: {hint}",
    ]
    return run, "\n\n".join(text for text in paragraphs if text)


def _differences(run: _Run, expected: dict[str, Any], parts: list[str]) -> list[str]:
    wanted, got = np.array(expected["value"]), run.numbers
    if got is None:
        return [
            f"Yours: {run.result!r:.200}",
            "Return numbers, in the form of the expected result.",
        ]
    if got.shape != wanted.shape:
        shapes = f"The shape should be {wanted.shape}, but yours is {got.shape}."
        return [_describe_result("Yours", got, []), shapes]
    at = tuple(np.argwhere(~run.agrees(expected))[0].tolist())
    place = parts[at[0]] + (str([*at[1:]]) if at[1:] else "") if parts else [*at]
    first = f"The first difference is at {place}: expected {wanted[at]:g}, but got {got[at]:g}."
    return [_describe_result("Yours", got, parts), first]


def _describe_result(whose: str, value: Any, parts: list[str]) -> str:
    labels = [f"{whose} ({part}):" for part in parts] or [f"{whose}:"]
    width = len(f"Expected ({parts[-1]}): " if parts else "Expected: ")
    values = value if parts else [value]
    return "\n".join(
        _describe(label.ljust(width), it) for label, it in zip(labels, values, strict=True)
    )


def _describe(label: str, value: Any) -> str:
    """Return a label and its numbers. Of a long array, give only what matters."""
    array = np.array(value, float)
    if array.size > _MOST_SHOWN and array.ndim == 2 and np.ptp(array) == 0:
        return f"{label}{array.shape[0]} rows and {array.shape[1]} columns, all {array[0, 0]:g}"
    if array.size > _MOST_SHOWN and array.ndim == 1 and 0 < np.count_nonzero(array) < 10:
        used = ", ".join(f"[{k}] = {array[k]:g}" for k in np.flatnonzero(array))
        return f"{label}{array.size} numbers, all 0 except {used}"
    width = np.max([len(f"{number:.5g}") for number in array.flat], initial=0) * (array.ndim > 1)
    text = np.array2string(
        array,
        separator=", ",
        prefix=label,
        threshold=_MOST_SHOWN,
        formatter={"float_kind": lambda number: f"{number:.5g}".rjust(width)},
    )
    return label + text.replace("\n\n", "\n")
