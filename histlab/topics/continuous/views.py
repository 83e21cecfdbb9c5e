"""The views of the Continuous page: each one's title, questions and controls."""

from histlab.io.formulas.formula import read_density
from histlab.lesson.blocks import Lesson
from histlab.lesson.page import Page
from histlab.lesson.pickers.convention import convention_for_parts
from histlab.lesson.view import Topic
from histlab.maths.continuous.density import Density
from histlab.maths.continuous.transformations import ContinuousMapping, Sampled
from histlab.maths.errors import InputError
from histlab.maths.pixels import MAX_LEVELS
from histlab.topics.continuous import steps

TOPIC = Topic(
    "Continuous",
    "See why the result is uniform in theory, for any polynomial density.",
    has_log_scale=False,
)

_RANGES = {"levels": "0 to L − 1", "unit": "0 to 1"}
_TIP = "A polynomial such as 2r or r^2, or pieces: “4r for 0 <= r < 1/2; 4 - 4r otherwise”."


@TOPIC.view(
    "equalize",
    "Equalization",
    [
        (
            "With L = 10 and the rising ramp as the input, where does r = 3 go?",
            "To $s = r^2/(L-1) = 9/9 = 1$.",
        ),
        (
            "Move the strip along that ramp. Where does T make it wider?",
            "Above $r = 4.5$, where the slope of $T$ is more than 1. The area stays the same, so "
            "the strip also gets lower.",
        ),
        (
            "What is T when the input is already uniform?",
            "$T(r) = r$. Type `1` as the density to see it.",
        ),
    ],
)
def equalize_view(page: Page) -> Lesson:
    return steps.derivation_lesson(_pick_densities(page, matching=False), _pick_strip(page))


@TOPIC.view(
    "match",
    "Matching",
    [
        (
            "With L = 10, match the rising ramp to the rising square. Where does r = 3 go?",
            r"$s = T(3) = 1$. Then $G(z) = z^3/81 = 1$ gives $z \approx 4.33$.",
        ),
        (
            "What happens if the target is the same as the input?",
            "Nothing changes. $G = T$, so $z = G^{-1}(T(r)) = r$.",
        ),
        (
            "On the range 0 to 1, match the falling ramp to the rising one. Where does r = 0.2 go?",
            r"To $z = \sqrt{2r - r^2} = 0.6$.",
        ),
    ],
)
def match_view(page: Page) -> Lesson:
    return steps.derivation_lesson(_pick_densities(page, matching=True), _pick_strip(page))


@TOPIC.view(
    "sampled",
    "Sampled",
    [
        (
            "Why is the continuous result flat, when the discrete one is not?",
            "A density can be spread over any width, but all the pixels of a level move together.",
        ),
        (
            "Equalize the rising ramp with 8 levels, and then with 256. What improves?",
            "The output's CDF gets closer to a straight line. The largest difference falls from "
            "12.50% to 0.56%.",
        ),
    ],
)
def sampled_view(page: Page) -> Lesson:
    m = _pick_densities(page, page.switch("Match to a target", "sampled.match"))
    names = {n: f"{n:,}" for n in steps.SAMPLED_LEVELS}
    levels = page.choice("Number of levels", "sampled.L", names, 8, buttons=True)
    course = convention_for_parts(page)
    samples = page.cache.call(_sample, m, course.rule, course.inverse, course.rounded)
    return steps.sampled_lesson(m, samples, levels)


def _pick_strip(page: Page) -> float:
    return page.slider("Move the strip", "strip", 0.0, 0.9, 0.7, 0.01)


def _pick_densities(page: Page, matching: bool) -> ContinuousMapping:
    on_unit = page.choice("Range", "density.range", _RANGES, buttons=True) == "unit"
    levels = None if on_unit else page.number("Levels L", "density.L", 2, MAX_LEVELS, 10)
    typed = [_pick_formula(page, "Input", "r", "falling" if on_unit else "rising", on_unit)]
    if matching:
        typed += [_pick_formula(page, "Target", "z", "rising" if on_unit else "square", on_unit)]
    return page.cache.call(_solve, levels, *typed)


def _pick_formula(page: Page, role: str, variable: str, default: str, on_unit: bool) -> str:
    names = {name: label for name, (label, _) in steps.DENSITIES.items()}
    name = page.choice(f"{role} density", f"density.{variable}", names, default)
    # Each choice has its own text, so that trying another loses nothing typed.
    key = f"density.{variable}.{name}" + ".unit" * on_unit
    return page.text(f"{role} formula", key, steps.typed_for(name, variable, on_unit), help=_TIP)


def _solve(levels: int | None, *formulas: str) -> ContinuousMapping:
    def read(formula: str, variable: str, role: str) -> Density:
        try:
            return read_density(formula, levels, variable)
        except InputError as error:
            raise InputError(f"{role}: {error}") from None

    return ContinuousMapping(*map(read, formulas, "rz", ("Input", "Target")))


def _sample(m: ContinuousMapping, rule: str, inverse: str, rounded: bool) -> dict[int, Sampled]:
    return {n: m.sampled(n, rule, inverse, rounded) for n in steps.SAMPLED_LEVELS}
