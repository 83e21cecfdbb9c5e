"""Targets as lab sheets give them: a formula in levels, sampled at z = 0 … L − 1 and normalised."""

from collections.abc import Callable

import numpy as np

from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.maths.ratios import Floats, Ratios

# The highest sample becomes this weight, so that all after the sampling is exact.
TOP_WEIGHT = 10**12


def gaussian_at(z: Floats, mu: float, sigma: float) -> Floats:
    return np.exp(-((z - mu) ** 2) / (2 * sigma**2))


def two_gaussians_at(
    z: Floats, mu1: float, sigma1: float, w1: float, mu2: float, sigma2: float, w2: float
) -> Floats:
    """Add two Gaussians, each divided by its σ so that its weight is its area."""
    return w1 / sigma1 * gaussian_at(z, mu1, sigma1) + w2 / sigma2 * gaussian_at(z, mu2, sigma2)


def erlang_at(z: Floats, k: float, mu: float) -> Floats:
    return z ** (k - 1) * np.exp(-z / mu)


def rayleigh_at(z: Floats, sigma: float) -> Floats:
    return z * np.exp(-(z**2) / (2 * sigma**2))


FORMULAS: dict[str, Callable[..., Floats]] = {
    "bell": gaussian_at,
    "two_bells": two_gaussians_at,
    "erlang": erlang_at,
    "rayleigh": rayleigh_at,
}


class FormulaTarget(Histogram):
    """Samples a formula as a histogram, and keeps its `formula`, `parameters` and `samples`.

    >>> FormulaTarget("erlang", 3, (1, 1 / np.log(2))).p.floats().round(4).tolist()
    [0.5714, 0.2857, 0.1429]
    """

    def __init__(self, formula: str, levels: int, parameters: tuple[float, ...]) -> None:
        self.formula, self.parameters = formula, parameters
        self.samples = FORMULAS[formula](np.arange(levels, dtype=np.float64), *parameters)
        if not self.samples.max() > 0:
            raise InputError("Target: the formula is 0 at every level. Give a mode some weight.")
        weights = np.rint(self.samples / self.samples.max() * TOP_WEIGHT).astype(np.int64)
        self._set(Ratios(weights), are_counts=False)
