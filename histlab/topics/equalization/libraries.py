"""Why other courses and libraries give other numbers for the same input."""

import cv2
import numpy as np

from histlab.lesson.blocks import Beside, Chart, Lesson, Text
from histlab.lesson.charts import levels as plots
from histlab.lesson.common import count_columns, level_shown, used_rows
from histlab.lesson.source import Source
from histlab.lesson.tables import Column, Table, whole
from histlab.lesson.wording import RULE_WORDING
from histlab.maths.equalization import equalize
from histlab.maths.histogram import Histogram
from histlab.maths.ratios import Integers

_HEADERS = {
    "round": "round",
    "floor": "truncate",
    "cdf_min": "− min, round",
    "cdf_min_floor": "− min, truncate",
    "round_minus_one": "round, − 1",
    "ceil": "round up, − 1",
    "midpoint": "midpoint",
    "matlab": "MATLAB",
}
_SYMBOLS = (
    "Below, $L$ is the number of levels, $p_k$ is a level's share of the pixels, and $c_k$ is the "
    r"running share, or CDF (cumulative distribution function). $c_{\min}$ is the first $c_k$ "
    r"above 0. $\lfloor\ \rfloor$ rounds down, and $\lceil\ \rceil$ rounds up."
)
_MOST_PIXELS = 2**27


def lesson(source: Source, r: int | None) -> Lesson:
    h = source.histogram
    luts = {name: equalize(h, name).lut for name in RULE_WORDING}
    columns = count_columns(h)
    columns += [
        Column(name, _HEADERS[name], whole(lut), variable="s") for name, lut in luts.items()
    ]
    real = source.memo("opencv", lambda: opencv_lut(h))
    if real is not None:
        cells = [str(s) if s >= 0 else "" for s in real.tolist()]
        columns.append(Column("cv2.equalizeHist", "OpenCV", cells, variable="s"))
    caption = "The new level under each rule, with no rounding before the last step."
    table = Table(caption, columns, "r", level_shown(h, r), used_rows(h))
    drawn = {_HEADERS[name]: luts[name] for name in ("round", "floor", "cdf_min")}
    chart = Chart([plots.curves("Three of the rules", drawn)], "T by rule.", 1, 300)
    lines = [
        f"**{rule.label}**, ${rule.formula('L')}$: {rule.used_by}."
        + ("" if name == "round" else _difference(h, luts[name], luts["round"]))
        for name, rule in RULE_WORDING.items()
    ]
    lines.insert(0, _SYMBOLS)
    lines.append(f"**OpenCV**: {_about_opencv(h, real, luts['cdf_min'])}")
    return Lesson(
        [table, Beside(list(map(Text, lines)), [chart], 0.55)], table=table, slide=[table, chart]
    )


def opencv_lut(h: Histogram) -> Integers | None:
    """Return the table that `cv2.equalizeHist` applies, with −1 at the empty levels."""
    if h.counts is None or h.levels > 256 or (h.total or 0) > _MOST_PIXELS:
        return None
    result = cv2.equalizeHist(np.repeat(np.arange(h.levels, dtype=np.uint8), h.counts)[None])[0]
    return np.where(h.counts > 0, result[h.counts.cumsum() - 1].astype(int), -1)


def _difference(h: Histogram, lut: Integers, other: Integers) -> str:
    gaps = abs(lut - other)[h.occupied]
    if not gaps.any():
        return " It gives the same as rounding here."
    differ = np.count_nonzero(gaps)
    return f" It differs at {differ:,} of {len(gaps):,} used levels, by up to {gaps.max():,}."


def _about_opencv(h: Histogram, real: Integers | None, rule: Integers) -> str:
    if real is None:
        return "`cv2.equalizeHist` needs an 8-bit picture that fits in memory, so it was not run."
    ran = "the real `cv2.equalizeHist`, run on this input. It subtracts the CDF minimum"
    if h.levels < 256:
        return f"{ran}, and works from 0 to 255, whatever your $L$ is."
    differ = np.count_nonzero((real != rule)[h.occupied])
    here = f"here it moves {differ}" if differ else "here it moves none"
    return f"{ran}. It works in floats and rounds halves to even, which can move a level; {here}."
