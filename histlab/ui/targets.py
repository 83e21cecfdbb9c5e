"""The target histogram: typed, edited, shaped, drawn, or taken from a matrix or a picture."""

import base64
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
import streamlit as st

from histlab.io.histograms import read_histogram
from histlab.io.images import read_image
from histlab.io.matrices import read_matrix
from histlab.io.samples import SAMPLES, sample
from histlab.maths import shapes
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.teaching.examples import FOUR_BY_FOUR, TEXTBOOK_TARGET
from histlab.teaching.references import Reference
from histlab.ui import messages
from histlab.ui.components import mount
from histlab.ui.controls import choice, put, setting, slider, text, within
from histlab.ui.outline import draw
from histlab.ui.student import given_value, student
from histlab.ui.uploads import upload

MOST_BARS = 32
_KINDS = {
    "typed": "Typed numbers",
    "table": "Edited in a table",
    "shape": "A preset shape",
    "drawn": "Drawn by hand",
    "matrix": "A matrix's histogram",
    "picture": "A second picture",
}
# Each shape's sliders, in the order of its arguments: label, low, high and default.
_SHAPES: dict[str, tuple[str, Callable[..., Histogram], list[tuple[str, float, float, float]]]] = {
    "gaussian": ("Gaussian", shapes.gaussian, [("Centre", 0, 1, 0.5), ("Width", 0.02, 0.5, 0.15)]),
    "uniform": ("Uniform", shapes.uniform, []),
    "two_modes": (
        "Two modes",
        shapes.two_modes,
        [
            ("Dark mode", 0, 1, 0.2),
            ("Light mode", 0, 1, 0.75),
            ("Width", 0.02, 0.3, 0.08),
            ("Share in the dark mode", 0, 1, 0.5),
        ],
    ),
    "exponential": ("Exponential", shapes.exponential, [("Rate of decay", -10, 10, 4)]),
    "ramp": ("Ramp", shapes.ramp, [("Slope", -1, 1, 1)]),
}


def pick_target(levels: int) -> Histogram:
    """A target with the input's L. The textbook's is the first choice where its L fits."""
    kind = choice("Target", "target", _KINDS, "typed" if levels == 8 else "shape")
    read = {"typed": _typed, "table": _table, "shape": _shape, "drawn": _drawn, "matrix": _matrix}
    try:
        given = read[kind](levels) if kind in read else pick_reference("cell").spaces["grey"][0]
    except InputError as error:
        raise InputError(f"Target: {error}") from None
    notes = list(given.notes)
    if given.levels != levels:
        how = "shared equally among" if given.levels < levels else "put in equal bins to make"
        notes.append(f"They are {how} the input's {levels:,}.")
    if notes or kind in ("typed", "matrix"):
        held = "probabilities" if given.total is None else f"total {given.total:,}"
        messages.facts(f"Target of {given.levels:,} levels, {held}", *notes)
    return shapes.with_levels(given, levels)


def pick_reference(default: str) -> Reference:
    """A sample or an upload to match to."""
    titles = {"upload": "Upload my own"} | {name: title for name, (title, _) in SAMPLES.items()}
    name = choice("Reference picture", "reference", titles, default)
    reference = None
    if name == "upload":
        reference = upload("reference", "The picture to match to", _read_reference)
        name = default
    reference = reference or student().keep(
        "reference sample", name, lambda: Reference.of(titles[name], sample(name))
    )
    picture = base64.b64encode(reference.thumbnail).decode()
    draw(
        st.html, f'<img src="data:image/png;base64,{picture}" alt="The reference picture, reduced">'
    )
    messages.facts(f"Reference: {reference.summary}", *reference.notes)
    return reference


def _read_reference(name: str, data: bytes) -> Reference:
    return Reference.of(name, read_image(data))


def _typed(levels: int) -> Histogram:
    typed = text("Target counts or probabilities", "target.typed", TEXTBOOK_TARGET, lines=2)
    return student().keep("target", typed, lambda: read_histogram(typed))


def _matrix(levels: int) -> Histogram:
    typed = text("Target matrix", "target.matrix", FOUR_BY_FOUR, lines=4)
    return student().keep(
        "target matrix",
        (typed, levels),
        lambda: Histogram.from_pixels(read_matrix(typed, levels).pixels, levels),
    )


def _shape(levels: int) -> Histogram:
    name = choice("Shape", "target.shape", {name: entry[0] for name, entry in _SHAPES.items()})
    _, shape, sliders = _SHAPES[name]
    values = [
        slider(label, f"target.{name}.{k}", float(low), float(high), float(default), 0.01)
        for k, (label, low, high, default) in enumerate(sliders)
    ]
    return shape(levels, *values)


def _bars(key: str, count: int, suits: Callable[[Any], bool], default: list[Any]) -> list[Any]:
    def all_suit(stored: Any) -> bool:
        return isinstance(stored, list) and len(stored) == count and all(map(suits, stored))

    bars = setting(key, default, all_suit)
    student().described["Target bars"] = " ".join(f"{bar:g}" for bar in bars)
    return bars


def _start(count: int) -> list[Fraction]:
    """The textbook's target in so many bars, for the student to change."""
    return list(shapes.with_levels(read_histogram(TEXTBOOK_TARGET), count).pdf)


def _drawn(levels: int) -> Histogram:
    count = min(levels, MOST_BARS)
    key, start = f"target.drawn.{count}", _start(count)
    default = [round(90 * p / max(start)) for p in start]
    bars = _bars(key, count, lambda bar: within(bar, 0, 100), default)
    draw(mount, "draw", "draw", {"bars": bars}, drawn=lambda drawn: put(key, drawn))
    draw(st.caption, "Drag across the box, dark on the left. The picture follows when you let go.")
    return Histogram.from_weights(np.array(bars))


def _table(levels: int) -> Histogram:
    count = min(levels, MOST_BARS)
    key, default = f"target.table.{count}", [round(float(p), 4) for p in _start(count)]
    bars = _bars(key, count, lambda bar: within(bar, 0.0, 1e12), default)
    # The editor must keep the data that it opened with, or it drops the cell being edited.
    if f"w.{key}" not in st.session_state:
        student().held["table"] = [float(bar) for bar in bars]
    opened: list[float] = student().held["table"]

    def edited(changes: dict[str, Any]) -> None:
        rows = changes["edited_rows"]
        put(key, [rows.get(k, {}).get("Weight", bar) or 0 for k, bar in enumerate(opened)])

    draw(
        st.data_editor,
        {"Level": [-(-k * levels // count) for k in range(count)], "Weight": opened},
        key=f"w.{key}",
        on_change=given_value(f"w.{key}", edited),
        disabled=["Level"],
        column_config={"Weight": st.column_config.NumberColumn(min_value=0, max_value=1e12)},
        height=9 * 28 + 10,
        row_height=28,
    )
    return Histogram(bars)
