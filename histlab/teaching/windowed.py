"""The settings of the methods that slide a window."""

from dataclasses import dataclass

from histlab.maths.histogram import Histogram


@dataclass(frozen=True)
class WindowSettings:
    """A window's rows and columns, and what it sees past the border."""

    size: tuple[int, int]
    border: str


@dataclass(frozen=True)
class Specification:
    target: Histogram
    inverse: str
    rounded: bool


@dataclass(frozen=True)
class EnhancementSettings:
    """The textbook's E, k0 and (k1, k2)."""

    gain: float
    k0: float
    stds: tuple[float, float]
