"""The views of the Continuous page: each one's title, purpose and controls."""

from __future__ import annotations

from typing import TYPE_CHECKING

from histlab.lesson.blocks import Lesson
from histlab.lesson.page import Page
from histlab.lesson.pickers.convention import convention_for_parts
from histlab.lesson.view import Topic
from histlab.maths.errors import InputError
from histlab.maths.pixels import MAX_LEVELS
from histlab.topics.continuous import steps
from histlab.topics.continuous.questions import questions

if TYPE_CHECKING:
    from histlab.maths.continuous.density import Density
    from histlab.maths.continuous.transformations import ContinuousMapping, Sampled

TOPIC = Topic(
    "Continuous",
    "See the theory behind it, with integrals instead of sums.",
    has_log_scale=False,
    questions=questions,
    exercise="equalization",
    next_page="Local",
)

_RANGES = {"levels": "0 to L − 1", "unit": "0 to 1"}
_TIP = "A polynomial such as 2r or r^2, or pieces: “4r for 0 <= r < 1/2; 4 - 4r otherwise”."


@TOPIC.view(
    "equalize",
    "Equalization",
    "If levels could be any real number, equalization would give a perfectly flat result. See why.",
)
def equalize_view(page: Page) -> Lesson:
    return steps.derivation_lesson(_pick_densities(page, matching=False), _pick_strip(page))


@TOPIC.view(
    "match",
    "Matching",
    "Find the formula that turns one shape of histogram into another, when levels are real "
    "numbers.",
)
def match_view(page: Page) -> Lesson:
    return steps.derivation_lesson(_pick_densities(page, matching=True), _pick_strip(page))


@TOPIC.view(
    "sampled",
    "Sampled",
    "See how the result with whole levels comes closer to the theory when there are more levels.",
    menu="more",
)
def sampled_view(page: Page) -> Lesson:
    m = _pick_densities(page, page.switch("Match to a target", "sampled.match"))
    names = {n: f"{n:,}" for n in steps.SAMPLED_LEVELS}
    levels = page.choice("Number of levels", "sampled.L", names, 8, buttons=True)
    course = convention_for_parts(page)
    samples = page.cache.call(_sample, m, course.rule, course.inverse, course.rounded)
    return steps.sampled_lesson(m, samples, levels)


def _pick_strip(page: Page) -> float:
    return page.slider("Move the shaded strip", "strip", 0.0, 0.9, 0.7, 0.01)


def _pick_densities(page: Page, matching: bool) -> ContinuousMapping:
    on_unit = page.choice("Range", "density.range", _RANGES, buttons=True) == "unit"
    levels = None if on_unit else page.number("Levels L", "density.L", 2, MAX_LEVELS, 10)
    typed = [_pick_formula(page, "Input", "r", "falling" if on_unit else "rising", on_unit)]
    if matching:
        typed += [_pick_formula(page, "Target", "z", "rising" if on_unit else "square", on_unit)]
    return page.cache.call(_solve, levels, *typed)


def _pick_formula(page: Page, role: str, variable: str, default: str, on_unit: bool) -> str:
    names = {name: label for name, (label, _) in steps.DENSITIES.items()}
    # Each choice has its own text, so that trying another loses nothing typed.
    keys = {name: f"density.{variable}.{name}" + ".unit" * on_unit for name in names}
    usual = {name: steps.typed_for(name, variable, on_unit) for name in names}
    for name, key in keys.items():
        if page.settings.values.get(key) not in (None, usual[name]):
            names[name] = f"Your own formula (was: {names[name].lower()})"
    name = page.choice(f"{role} density", f"density.{variable}", names, default)
    return page.text(f"{role} formula", keys[name], usual[name], help=_TIP)


def _solve(levels: int | None, *formulas: str) -> ContinuousMapping:
    from histlab.io.formulas.formula import read_density  # SymPy is slow to import.
    from histlab.maths.continuous.transformations import ContinuousMapping

    def read(formula: str, variable: str, role: str) -> Density:
        try:
            return read_density(formula, levels, variable)
        except InputError as error:
            raise InputError(f"{role}: {error}") from None

    return ContinuousMapping(*map(read, formulas, "rz", ("Input", "Target")))


def _sample(m: ContinuousMapping, rule: str, inverse: str, rounded: bool) -> dict[int, Sampled]:
    return {n: m.sampled(n, rule, inverse, rounded) for n in steps.SAMPLED_LEVELS}
