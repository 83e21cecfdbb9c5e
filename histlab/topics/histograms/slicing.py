"""Thresholds, level slicing and bit planes."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

from histlab.lesson.blocks import Lesson, Snippet, Step
from histlab.lesson.charts import levels as plots
from histlab.lesson.charts.motion import motion
from histlab.lesson.charts.splits import bit_pattern
from histlab.lesson.common import lay_out, level_shown, pixels_in, span_of
from histlab.lesson.markup import decimal
from histlab.lesson.measures import measures
from histlab.lesson.slides import revealing
from histlab.lesson.snippets.inputs import applied, opening
from histlab.lesson.snippets.program import program
from histlab.lesson.source import Source
from histlab.lesson.tables import Column, Lazy, Table, whole_column
from histlab.maths.histogram import Histogram
from histlab.maths.mapping import Transform
from histlab.maths.ratios import Integers
from histlab.maths.slicing import BitPlane, Slice, Slicing, Threshold, bits_for
from histlab.topics.histograms.point import level_table

SLICINGS = {"threshold": "Threshold", "slice": "Level slicing", "bit_plane": "Bit plane"}
_SYMBOLS = {
    "t": "the threshold, the first level that becomes white",
    "A": "the slice's first level",
    "B": "its last level",
    "b_i": "bit number $i$, which is 0 or 1",
    "i": "",
}


def lesson(source: Source, t: Slicing, r: int | None) -> Lesson:
    h, k = source.histogram, level_shown(source.histogram, r)
    output, s_k = h.moved(t.lut), whole_column("s_k", t.lut, "s")
    if isinstance(t, BitPlane):
        title = f"Bit {t.bit}"
        curve = bit_pattern(t, k, plots.visible(h))
        binary = Column("binary", "binary", Lazy(h.levels, partial(_binary, levels=h.levels)))
        table = level_table("The look-up table.", h, k, [binary, s_k])
        steps = _bit_steps(h, t, k, table)
        after = plots.histogram(h.moved(t.lut, 2), "s", "After", lit=span_of(t.lut[k]))
    else:
        title = "Thresholded" if isinstance(t, Threshold) else "Sliced"
        curve = plots.transformation(t.lut, "The curve s = T(r)", k, plots.visible(h))
        table = level_table("The look-up table.", h, k, [s_k])
        steps = [_threshold(h, t, k, table) if isinstance(t, Threshold) else _slice(h, t, k, table)]
        after = plots.histogram(output, "s", "After", lit=span_of(t.lut[k]), span=source.full_range)
    # Not on one scale: the few bars afterwards would press the histogram before flat.
    charts = [plots.histogram(h, "r", "Before", lit=span_of(k)), curve, after]
    panels, downloads = [], {}
    if source.grey is not None:
        shown = result = source.mapped_panel(title, t)
        if isinstance(t, BitPlane):
            result = source.mapped_panel(title, Transform(t.lut * (t.levels - 1)))
            # Pixels that are left as they are need all L shades beside the black and the white.
            shown = result if source.selection else replace(shown, shades=(0, 1))
        panels, downloads = [source.panel(), shown], {"Result": (result, h.levels)}
    alt = "The histogram before, the transformation T, and the histogram after."
    return Lesson(
        lay_out(source, panels, charts, alt, span_of(r), motion(h, s=t.lut)),
        revealing(steps, {-1: [after, *panels[1:]]}),
        symbols=_SYMBOLS,
        after=[measures({"Before": h, "After": output})],
        table=table,
        downloads=downloads,
        code=partial(_code, source, t),
        output=output,
    )


def amount_at(h: Histogram, levels: slice | Integers) -> str:
    """Return how many pixels lie at these levels, in words."""
    weight = sum(h.p.numerators[levels].tolist())
    percent = f"{decimal(Fraction(100 * weight, h.p.denominator))}%"
    return f"{pixels_in(weight)} ({percent})" if h.total else f"{percent} of the pixels"


def _threshold(h: Histogram, t: Threshold, k: int, table: Table) -> Step:
    sign = r"\ge" if k >= t.t else "<"
    return Step(
        "Compare with the threshold",
        r"s_k = L - 1 \text{ if } r_k \ge t, \text{ else } 0",
        rf"{k} {sign} {t.t} \to s_{{{k}}} = {t.lut[k]}",
        f"White: {amount_at(h, slice(t.t, None))}. Level $t$ itself becomes white. If your course "
        "tests $r > t$, as OpenCV does, add 1 to its threshold here.",
        table,
        ["s_k"],
    )


def _slice(h: Histogram, t: Slice, k: int, table: Table) -> Step:
    if k < t.low:
        test = f"{k} < {t.low}"
    elif k > t.high:
        test = f"{k} > {t.high}"
    else:
        test = rf"{t.low} \le {k} \le {t.high}"
    otherwise, others = ("r_k", "stay as they are") if t.keep else ("0", "become black")
    return Step(
        "Compare with the slice",
        rf"s_k = L - 1 \text{{ if }} A \le r_k \le B, \text{{ else }} {otherwise}",
        rf"{test} \to s_{{{k}}} = {t.lut[k]}",
        f"The slice from $A$ = {t.low:,} to $B$ = {t.high:,}, ends included, becomes white. "
        f"It holds {amount_at(h, slice(t.low, t.high + 1))}. The other levels {others}.",
        table,
        ["s_k"],
    )


def _binary(level: int, levels: int) -> str:
    return f"{level:0{bits_for(levels)}b}"


def _bit_steps(h: Histogram, t: BitPlane, k: int, table: Table) -> list[Step]:
    digits, top = _binary(k, h.levels), bits_for(h.levels) - 1
    place = top - t.bit
    marked = rf"{digits[:place]}\underline{{{digits[place]}}}{digits[place + 1 :]}"
    return [
        Step(
            "Write the level in binary",
            r"r_k = \sum_i b_i \cdot 2^i",
            rf"{k} = {{{marked}}}_2",
            f"Bits are counted from 0 at the right, so the highest is bit {top}. If your course "
            f"counts the planes from 1, bit {t.bit} is its plane {t.bit + 1}.",
            table,
            ["binary"],
        ),
        Step(
            "Take one bit",
            r"s_k = b_i = \left\lfloor r_k / 2^i \right\rfloor \bmod 2",
            rf"s_{{{k}}} = \left\lfloor {k} / 2^{{{t.bit}}} \right\rfloor \bmod 2 = {t.lut[k]}",
            f"0 is shown as black and 1 as white. White: {amount_at(h, t.lut == 1)}. High bits "
            "hold the shapes, and low bits hold fine detail and noise.",
            table,
            ["s_k"],
        ),
    ]


def _code(source: Source, t: Slicing) -> Snippet:
    if isinstance(t, Threshold):
        lines = f"table = np.where(r >= {t.t}, L - 1, 0)\n"
    elif isinstance(t, Slice):
        others = "r" if t.keep else 0
        lines = f"table = np.where((r >= {t.low}) & (r <= {t.high}), L - 1, {others})\n"
    else:
        lines = (
            f"bits = r // 2**{t.bit} % 2\nprint(bits)\n"
            "table = bits * (L - 1)  # to see it as black and white\n"
        )
    return program(opening(source) + "\nr = np.arange(L)\n" + lines + applied(source))
