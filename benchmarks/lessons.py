"""What a benchmark does on each lesson, and what the library says must come of it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import histlab as hl
from histlab.lesson.source import Source
from histlab.lesson.wording import BORDER_LABELS, INVERSE_WORDING, RULE_WORDING
from histlab.maths import point
from histlab.maths.enhancement import Enhancement
from histlab.maths.formula_targets import FormulaTarget
from histlab.maths.pixels import Pixels
from histlab.topics.continuous.steps import DENSITIES
from histlab.topics.histograms.pickers import GAMMA_STOPS

T = TypeVar("T")
Settings = Mapping[str, Any]


@dataclass(frozen=True)
class Control(Generic[T]):
    label: str
    key: str
    values: T


@dataclass(frozen=True)
class Plan:
    """`result` is what the `download` must hold. Continuous and Practice offer no picture."""

    page: str
    dragged: Control[Sequence[float]]
    chosen: Control[Iterable[str]]
    download: str = ""
    result: Callable[[Source, Settings], Pixels] | None = None
    settings: Settings = field(default_factory=dict)


def _gamma(source: Source, settings: Settings) -> Pixels:
    curve = point.log(256) if settings["curve"] == "log" else point.power(256, settings["gamma"])
    return curve.apply(source.pixels)


def _equalized(source: Source, settings: Settings) -> Pixels:
    return hl.equalize(source.histogram, settings["rule"]).apply(source.pixels)


def _matched(source: Source, settings: Settings) -> Pixels:
    target = FormulaTarget("bell", 256, (settings[_MEAN.key], settings["target.bell.sigma.256"]))
    return hl.match(source.histogram, target, settings["inverse"]).apply(source.pixels)


def _local(source: Source, settings: Settings) -> Pixels:
    return hl.local_equalize(source.reduced().pixels, settings["window"], border=settings["border"])


def _enhanced(source: Source, settings: Settings) -> Pixels:
    return Enhancement(
        source.reduced().pixels, 3, settings["gain"], border=settings["border"]
    ).output


def _recolored(source: Source, settings: Settings) -> Pixels:
    return hl.equalize_color(source.color_panel().every(1), "rgb")


_HUNDREDTHS = [k / 100 for k in range(10, 90)]
_MEAN: Control[Sequence[float]] = Control("Mean μ", "target.bell.mu.256", range(40, 200))

PLANS = [
    Plan(
        "Histograms",
        Control("Gamma γ", "gamma", [gamma for gamma in GAMMA_STOPS if 0.2 <= gamma < 4]),
        Control("Transform", "curve", ["log", "power"]),
        "Result PNG",
        _gamma,
        {"Histograms.view": "point"},
    ),
    Plan(
        "Equalization",
        Control("Trace level r", "level", range(40, 200)),
        Control("Your course's rule", "rule", RULE_WORDING),
        "Result PNG",
        _equalized,
    ),
    Plan(
        "Matching",
        _MEAN,
        Control("In matching, invert G by", "inverse", INVERSE_WORDING),
        "Result PNG",
        _matched,
    ),
    Plan(
        "Continuous",
        Control("Move the shaded strip", "strip", _HUNDREDTHS),
        Control("Input density", "density.r", DENSITIES),
    ),
    Plan(
        "Local",
        Control("Window size", "window", range(3, 102, 2)),
        Control("Border padding", "border", BORDER_LABELS),
        "Result PNG",
        _local,
    ),
    Plan(
        "Statistics",
        Control("Gain E", "gain", [k / 10 for k in range(10, 200)]),
        Control("Border padding", "border", BORDER_LABELS),
        "Result PNG",
        _enhanced,
    ),
    Plan(
        "Color",
        Control("Row", "row", range(1000, 2000)),
        Control("Compare R", "color.space", ["hsv", "ycrcb"]),
        "RGB PNG",
        _recolored,
    ),
    Plan(
        "Practice",
        _MEAN,
        Control("Shape", "target.shape", ["ramp", "bell"]),
        settings={"check.task": "match"},
    ),
]
