"""How each target formula is written, for the reader and in code, and the range of its settings."""

from dataclasses import dataclass
from typing import NamedTuple

from histlab.lesson.wording import filled
from histlab.maths.formula_targets import FormulaTarget


class Parameter(NamedTuple):
    """A formula's setting. The `start` of a "level" or a "width" is a fraction of L."""

    name: str
    symbol: str
    label: str
    kind: str
    start: float


@dataclass(frozen=True)
class TargetFormula:
    """A target's formula. In `latex`, `<z>` and each parameter's `<name>` are filled in."""

    label: str
    latex: str
    code: str
    parameters: tuple[Parameter, ...]


def _bell(n: str = "") -> str:
    return rf"\exp\left(-\frac{{(<z> - <mu{n}>)^2}}{{2 \cdot {{<sigma{n}>}}^2}}\right)"


def _bell_code(n: str = "") -> str:
    return f"np.exp(-((z - mu{n}) ** 2) / (2 * sigma{n}**2))"


TARGET_FORMULAS = {
    "bell": TargetFormula(
        "Gaussian",
        _bell(),
        _bell_code(),
        (
            Parameter("mu", r"\mu", "Mean μ", "level", 0.5),
            Parameter("sigma", r"\sigma", "Standard deviation σ", "width", 0.15),
        ),
    ),
    "two_bells": TargetFormula(
        "Two Gaussians",
        rf"\frac{{<w1>}}{{<sigma1>}} {_bell('1')} + \frac{{<w2>}}{{<sigma2>}} {_bell('2')}",
        f"w1 / sigma1 * {_bell_code('1')}\nf += w2 / sigma2 * {_bell_code('2')}",
        (
            Parameter("mu1", r"\mu_1", "First mean μ₁", "level", 0.2),
            Parameter("sigma1", r"\sigma_1", "First σ₁", "width", 0.06),
            Parameter("w1", "w_1", "First weight w₁", "weight", 0.5),
            Parameter("mu2", r"\mu_2", "Second mean μ₂", "level", 0.75),
            Parameter("sigma2", r"\sigma_2", "Second σ₂", "width", 0.1),
            Parameter("w2", "w_2", "Second weight w₂", "weight", 0.5),
        ),
    ),
    "erlang": TargetFormula(
        "Erlang",
        r"{<z>}^{<k> - 1} \exp\left(-\frac{<z>}{<mu>}\right)",
        "z ** (k - 1) * np.exp(-z / mu)",
        (
            Parameter("k", "k", "Shape k", "order", 3),
            Parameter("mu", r"\mu", "Scale μ", "width", 0.12),
        ),
    ),
    "rayleigh": TargetFormula(
        "Rayleigh",
        r"<z> \cdot \exp\left(-\frac{{<z>}^2}{2 \cdot {<sigma>}^2}\right)",
        "z * np.exp(-(z**2) / (2 * sigma**2))",
        (Parameter("sigma", r"\sigma", "Scale σ", "width", 0.3),),
    ),
}


def in_symbols(target: FormulaTarget) -> str:
    formula = TARGET_FORMULAS[target.formula]
    return filled(formula.latex, z="z", **{each.name: each.symbol for each in formula.parameters})


def in_numbers(target: FormulaTarget, z: int) -> str:
    return filled(TARGET_FORMULAS[target.formula].latex, z=z, **named_values(target))


def named_values(target: FormulaTarget) -> dict[str, str]:
    parameters = zip(TARGET_FORMULAS[target.formula].parameters, target.parameters, strict=True)
    return {parameter.name: f"{value:.15g}" for parameter, value in parameters}
