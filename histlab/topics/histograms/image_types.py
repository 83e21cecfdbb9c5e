"""Dark, light, low-contrast and high-contrast versions of one picture."""

from fractions import Fraction

from histlab.lesson.blocks import Beside, Chart, Lesson, Pictures, Text
from histlab.lesson.charts import levels as plots
from histlab.lesson.charts.figure import Plot
from histlab.lesson.common import count_columns
from histlab.lesson.measures import measures
from histlab.lesson.source import Source
from histlab.lesson.tables import Table, whole_column
from histlab.maths.equalization import equalize
from histlab.maths.histogram import Histogram
from histlab.maths.mapping import Transform
from histlab.maths.point import piecewise
from histlab.maths.stretching import stretch

# The part of the range that each version is squeezed into, in hundredths.
_RANGES = {"Dark": (0, 35), "Light": (65, 100), "Low contrast": (36, 64), "High contrast": (0, 100)}


def versions(h: Histogram) -> dict[str, Transform]:
    """Return each version's T, which stretches the picture fully and then squeezes it."""
    L = h.levels
    stretched = stretch(h).lut
    transforms = {}
    for name, (start, end) in _RANGES.items():
        black, white = Fraction(start * (L - 1), 100), Fraction(end * (L - 1), 100)
        squeeze = piecewise(L, [(0, black), (L - 1, white)])
        transforms[name] = Transform(squeeze.lut[stretched])
    return transforms


def types_lesson(source: Source) -> Lesson:
    transforms = source.memo("versions", lambda: versions(source.histogram))
    histograms = {name: source.histogram.moved(t.lut) for name, t in transforms.items()}
    panels = [source.after(name, t) for name, t in transforms.items()]
    counts = [whole_column(name, h.p.numerators) for name, h in histograms.items()]
    return Lesson(
        [
            Pictures(panels, source.pixels.shape, height=240, clickable=False),
            Chart(_row(histograms, "r"), "The histogram of each version.", 4),
            Text(
                "A dark picture's histogram is at the left, and a light one's at the right. "
                "A narrow histogram means low contrast, and a wide one high contrast."
            ),
        ],
        table=Table("Pixels at each level.", [count_columns(source.histogram)[0], *counts]),
        downloads={panel.title: (panel, source.levels) for panel in panels},
    )


def equalized_lesson(source: Source, rule: str) -> Lesson:
    transforms = source.memo("versions", lambda: versions(source.histogram))
    h = source.histogram
    mappings = {name: equalize(h.moved(t.lut), rule) for name, t in transforms.items()}
    before = [source.after(name, t) for name, t in transforms.items()]
    after = {
        name: source.after("Equalized", Transform(m.lut[transforms[name].lut]))
        for name, m in mappings.items()
    }
    pictures = [
        Pictures(panels, source.pixels.shape, height=150, clickable=False)
        for panels in (before, list(after.values()))
    ]
    by_first_word = {name.split()[0].lower(): m.lut for name, m in mappings.items()}
    plot = plots.curves("The curve T of each version", by_first_word)
    curves = Chart([plot], "The four curves T.", 1, 380)
    inputs = _row({name: m.source for name, m in mappings.items()}, "r")
    outputs = _row({f"{name}, equalized": m.output for name, m in mappings.items()}, "s")
    histograms = Chart(plots.same_scale(*inputs, *outputs), "Histograms before and after.", 4, 180)
    compared: dict[str, Histogram] = {}
    for name, m in mappings.items():
        compared |= {name: m.source, f"{name}, equalized": m.output}
    luts = [whole_column(name, m.lut, "s") for name, m in mappings.items()]
    return Lesson(
        [
            Beside(pictures, [curves], 0.68),
            Text(
                "Each curve $T$ is steep where its picture has many pixels. A pixel's new level "
                "depends only on how many pixels are darker, so the four results look alike."
            ),
            histograms,
        ],
        after=[measures(compared)],
        table=Table("The new level in each version.", [count_columns(h)[0], *luts]),
        downloads={name: (panel, source.levels) for name, panel in after.items()},
        slide=[Beside(pictures, [histograms], 0.42)],
    )


def _row(histograms: dict[str, Histogram], variable: str) -> list[Plot]:
    return plots.same_scale(*(plots.histogram(h, variable, name) for name, h in histograms.items()))
