"""The course's convention, which one panel sets for every page."""

from histlab.lesson.controls import Controls
from histlab.lesson.conventions import (
    NOTATIONS,
    SMALLEST_TO_LARGEST,
    TEXTBOOK_CONVENTION,
    TO_LARGEST,
    Convention,
    places_in_words,
)
from histlab.lesson.course import MOST_DECIMALS
from histlab.lesson.examples import EXAMPLES
from histlab.lesson.page import Page
from histlab.lesson.settings import within
from histlab.lesson.source import Source
from histlab.lesson.wording import INVERSE_WORDING, RULE_WORDING
from histlab.maths.inverses import LAWS
from histlab.maths.pixels import MAX_LEVELS

# The textbook prints its example to two decimals, which would be wrong for a student's own input.
# So that example has a setting of its own, which follows the course's once that is chosen.
_PRINTED_KEY, _PRINTED_DECIMALS = "decimals.textbook", 2
_DECIMALS = {0: "Not rounded"} | {
    d: f"To {places_in_words(d)}" for d in range(1, MOST_DECIMALS + 1)
}
_OUTPUTS = {
    "full": "0 to L − 1",
    TO_LARGEST: "0 to the largest value",
    SMALLEST_TO_LARGEST: "Smallest to largest value",
    "range": "Another range",
    "spread": "Fewer, evenly spaced",
}
_POINT = {False: "Round (textbook)", True: "Truncate (round down)"}
_SCOPE = (
    "Courses round in different ways. Set your course's way once: every page and your links "
    "keep it.  \n"
    "**The rule** is for equalization and matching. Point transforms and Stretch have their own "
    "choice. CLAHE, the gain in Statistics and colour conversions always round.  \n"
    "**Probabilities** and **Output range** are not used for windows or colour channels, and "
    "matching has no output range."
)


def convention(page: Page, worked_on: Source | None = None) -> Convention:
    """Return the convention that is set. The textbook's example is `worked_on` as it is printed."""
    if worked_on is not None:
        page.is_printed_example = worked_on.name == EXAMPLES["textbook"][0]
    return _pick(page, Controls(page.settings))


def convention_for_parts(page: Page) -> Convention:
    """Return the convention for windows, channels and comparisons, and say what it leaves out."""
    course = convention(page)
    if course.decimals or course.output_levels or course.output_range:
        page.caption("Your course's decimals and output levels are not used in this view.")
    return course.for_parts()


def add_convention_panel(page: Page) -> None:
    """Add the panel, whose button says what is set."""
    columns = Controls(page.settings)
    page.described["Convention"] = summary = _pick(page, columns).summary
    panel = page.nav.group("popover", f"Convention: {summary}", key="convention")
    panel.group("columns").show(*columns.parts)
    panel.caption(_SCOPE)
    buttons, own = panel.group("row"), page.course.convention
    buttons.link("Find my course's rule", "Practice", {"Practice.view": "find"})
    reset = "Reset to textbook" if own == TEXTBOOK_CONVENTION else "Reset to my course"
    buttons.button(reset, _starting_settings(own))


def as_settings(course: Convention) -> dict[str, object]:
    """Return the settings that make this the convention for equalization and matching."""
    ends = course.output_range
    output = "spread" if course.output_levels else "range" if ends else "full"
    low, high = ends if isinstance(ends, tuple) else (None, None)
    return {
        "rule": course.rule,
        "decimals": course.decimals or 0,
        _PRINTED_KEY: course.decimals or 0,
        "output": ends if isinstance(ends, str) else output,
        "output_levels": course.output_levels,
        "output.low": low,
        "output.high": high,
        "inverse": course.inverse,
        "rounded": course.rounded,
        "notation": course.notation,
    }


def _starting_settings(own: Convention) -> dict[str, object]:
    return as_settings(own) | {_PRINTED_KEY: None, "truncate": own.truncate}


def _pick(page: Page, place: Controls) -> Convention:
    """Add the panel's controls to `place`, and return the convention that they give."""
    settings, own = page.settings, page.course.convention
    # A link that states part of a convention means the textbook's for the rest, on any server.
    if own != TEXTBOOK_CONVENTION and _starting_settings(own).keys().isdisjoint(settings.values):
        settings.update(_starting_settings(own))

    left, right = place.group("column"), place.group("column")
    rules = {name: rule.label for name, rule in RULE_WORDING.items()}
    rule = left.choice("Your course's rule", "rule", rules)
    decimals = _pick_decimals(left, page.is_printed_example)
    # A link may give `output_levels` alone.
    spread = settings.read("output_levels", None, lambda it: within(it, 2, MAX_LEVELS))
    output = left.choice("Output range", "output", _OUTPUTS, "spread" if spread else "full")
    levels: int | None = None
    ends: tuple[int, int] | str | None = None
    if output == "spread":
        levels = left.number("Output levels", "output_levels", 2, MAX_LEVELS, None, empty="all")
    elif output == "range":
        row = left.group("columns")
        low = row.number("Lowest level", "output.low", 0, MAX_LEVELS - 1, 0)
        ends = low, row.number("Highest level", "output.high", low, MAX_LEVELS - 1, max(low, 255))
    elif output != "full":
        ends = output

    notation = right.choice("Write levels as", "notation", NOTATIONS)
    inverses = {name: inverse.label for name, inverse in INVERSE_WORDING.items()}
    inverse = right.choice("In matching, invert G by", "inverse", inverses)
    verb = RULE_WORDING[rule].finish.verb
    label = f"{verb} s and G first" if verb in ("Round", "Truncate") else "Make s and G whole first"
    rounded = right.switch(label, "rounded", True, disabled=inverse in LAWS)
    truncate = right.choice("Point transforms and Stretch", "truncate", _POINT)
    return Convention(rule, decimals or None, levels, ends, inverse, rounded, notation, truncate)


def _pick_decimals(place: Controls, is_printed_example: bool) -> int:
    label = "Probabilities before summing"
    if not is_printed_example:
        return place.choice(label, "decimals", _DECIMALS, also=lambda _: {_PRINTED_KEY: None})
    usual = place.settings.read("decimals", 0, lambda stored: within(stored, 0, MOST_DECIMALS))
    return place.choice(
        label, _PRINTED_KEY, _DECIMALS, usual or _PRINTED_DECIMALS, also=lambda d: {"decimals": d}
    )
