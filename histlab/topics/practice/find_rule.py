"""Find my course's rule: a solved example on one side, and what reproduces it on the other."""

from collections.abc import Callable
from typing import TypeVar

from histlab.checking.tables.find_convention import find_conventions
from histlab.io.histograms import read_histogram
from histlab.io.typed.rows import read_rows
from histlab.lesson import messages
from histlab.lesson.blocks import Text
from histlab.lesson.examples import FOUR_BY_FOUR, TEXTBOOK
from histlab.lesson.page import Page
from histlab.lesson.pickers.convention import as_settings, convention
from histlab.lesson.pickers.source import typed_source
from histlab.maths.errors import InputError
from histlab.maths.pixels import MAX_LEVELS

T = TypeVar("T")

_GIVEN = {"histogram": "Histogram", "matrix": "Matrix of pixels"}
# The view opens on an example from a course that truncates.
_EXAMPLES = {
    "histogram": (TEXTBOOK, "1 3 4 5 6 6 6 7"),
    "matrix": (FOUR_BY_FOUR, "7 7 2 4\n2 5 4 2\n7 4 2 4\n2 7 4 2"),
}
_MOST_SHOWN = 8
_ONLY_AN_EXAMPLE = (
    "This is only an example, from a made-up course that rounds down. Replace its numbers and its "
    "answer with those from your own slides."
)


def find_rule_view(page: Page) -> None:
    course, main = convention(page), page.main
    kind = page.choice("The example gives a", "find.kind", _GIVEN, buttons=True)
    problem, solution = _EXAMPLES[kind]
    typed = page.text("The example's numbers", f"find.{kind}", problem, lines=4)
    levels = page.number("Levels L", "find.L", 2, MAX_LEVELS, None, empty="from the numbers")
    wanted = page.text("Its target, if it is matching", "find.target", lines=2)
    key = f"find.{kind}.answer"
    answer = page.text("Its answer, as your slides give it", key, solution, lines=4)

    if (typed, answer, wanted) == (problem, solution, ""):
        main.show(messages.note(_ONLY_AN_EXAMPLE))
    main.show(Text("These rules give the example's answer. The simplest is first."))
    source, target = _read_field("The example", typed_source, kind, typed, levels), None
    if wanted.strip():
        target = _read_field("The target", read_histogram, wanted, source.levels)
    main.show(messages.facts(source.summary, *source.notes, *(target.notes if target else ())))
    found = find_conventions(source, target, _read_field("The answer", read_rows, answer), course)
    lesson = "Matching" if target else "Equalization"
    as_input: dict[str, object] = {
        "source": "typed",
        "typed": typed,
        "typed.kind": kind,
        "typed.reading": None,
    }
    as_input |= {f"L.{kind}": levels, f"{lesson}.view": "steps", f"{lesson}.steps.step": None}
    if target:
        as_input |= {"target": "typed", "target.typed": wanted, "exact": False}
    for number, each in enumerate(found[:_MOST_SHOWN]):
        card, is_in_use = main.group("card"), as_settings(each.convention) == as_settings(course)
        card.show(messages.facts(each.convention.summary, each.words))
        changes = as_settings(each.convention) | as_input
        card.link("See its steps", lesson, changes)
        label = "✓ In use" if is_in_use else "Use this"
        card.button(label, as_settings(each.convention), primary=number == 0, disabled=is_in_use)
    if len(found) > _MOST_SHOWN:
        main.caption(f"{len(found) - _MOST_SHOWN} longer combinations fit too.")
    if len(found) > 1:
        main.caption("All of these fit this example. Try another from your slides.")


def _read_field(field: str, read: Callable[..., T], *arguments: object) -> T:
    """Return `read(*arguments)`, with the field's name before any error."""
    try:
        return read(*arguments)
    except InputError as error:
        raise InputError(f"{field}: {error}") from None
