"""A target from a formula in levels, or from a preset shape, with a slider for each setting."""

from collections.abc import Callable

from histlab.lesson.page import Page
from histlab.lesson.target_formulas import TARGET_FORMULAS, Parameter
from histlab.maths import shapes
from histlab.maths.formula_targets import FormulaTarget
from histlab.maths.histogram import Histogram

# Each shape's sliders, in the order of its arguments: label, low, high and default.
_SHAPES: dict[str, tuple[str, Callable[..., Histogram], list[tuple[str, float, float, float]]]] = {
    "gaussian": (
        "Gaussian, from 0 to 1",
        shapes.gaussian,
        [("Centre", 0, 1, 0.5), ("Width", 0.02, 0.5, 0.15)],
    ),
    "uniform": ("Uniform", shapes.uniform, []),
    "two_modes": (
        "Two peaks, from 0 to 1",
        shapes.two_modes,
        [
            ("Dark peak", 0, 1, 0.2),
            ("Light peak", 0, 1, 0.75),
            ("Width", 0.02, 0.3, 0.08),
            ("Weight of the dark peak", 0, 1, 0.5),
        ],
    ),
    "exponential": ("Exponential", shapes.exponential, [("Rate of decay", -10, 10, 4)]),
    "ramp": ("Ramp", shapes.ramp, [("Slope", -1, 1, 1)]),
}
# Links name these two. The formulas do all that they do, so they are listed only when in use.
_ONLY_FROM_LINKS = ("gaussian", "two_modes")


def pick_shape(page: Page, levels: int) -> Histogram:
    in_use = page.settings.values.get("target.shape")
    labels = {name: formula.label for name, formula in TARGET_FORMULAS.items()}
    for name, (label, _, _) in _SHAPES.items():
        if name == in_use or name not in _ONLY_FROM_LINKS:
            labels[name] = label
    name = page.choice("Shape", "target.shape", labels)
    if name in TARGET_FORMULAS:
        parameters = TARGET_FORMULAS[name].parameters
        values = [_slider(page, f"target.{name}", each, levels) for each in parameters]
        return FormulaTarget(name, levels, tuple(values))
    _, shape, sliders = _SHAPES[name]
    values = [
        page.slider(label, f"target.{name}.{k}", float(low), float(high), float(default), 0.01)
        for k, (label, low, high, default) in enumerate(sliders)
    ]
    return shape(levels, *values)


def _slider(page: Page, prefix: str, parameter: Parameter, levels: int) -> float:
    key, label, start = f"{prefix}.{parameter.name}", parameter.label, parameter.start
    if parameter.kind == "order":
        return page.slider(label, key, 1, 20, int(start), 1)
    if parameter.kind == "weight":
        return page.slider(label, key, 0.0, 1.0, start, 0.01)
    # A value in levels means nothing at another L, so each L keeps its own.
    places = 1 if levels <= 32 else 0
    step = 10.0**-places
    low = step if parameter.kind == "width" else 0.0
    high = float(levels - 1 if parameter.kind == "level" else max(levels // 2, 2))
    default = min(max(round(start * levels, places), low), high)
    return page.slider(label, f"{key}.{levels}", low, high, default, step)
