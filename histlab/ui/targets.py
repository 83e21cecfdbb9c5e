"""The target histogram: typed, edited, shaped, drawn, or taken from a matrix, picture or course."""

import base64
from collections.abc import Callable
from fractions import Fraction
from typing import Any, cast

import numpy as np
import streamlit as st

from histlab.io.histograms import read_histogram
from histlab.io.matrices import read_matrix
from histlab.io.samples import SAMPLES, sample
from histlab.lesson.examples import FOUR_BY_FOUR, TEXTBOOK_TARGET
from histlab.lesson.references import Reference
from histlab.lesson.source import Source
from histlab.maths import shapes
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram, bin_edges
from histlab.maths.pixels import Picture
from histlab.ui import messages
from histlab.ui.controls import choice, on_change, text
from histlab.ui.course import absent_file, course_files, pick_course_file
from histlab.ui.live import are_within, dock
from histlab.ui.session import session, setting
from histlab.ui.target_shapes import pick_shape
from histlab.ui.uploads import upload

MOST_DRAWN_BARS = 32
_KINDS = {
    "typed": "Typed numbers",
    "table": "Edited in a table",
    "shape": "A formula or shape",
    "drawn": "Drawn by hand",
    "matrix": "A matrix's histogram",
    "picture": "A second picture",
}
_FROM_COURSE = {"course": "From your course"}


def pick_target(levels: int) -> Callable[[], Histogram]:
    """A target with the input's L. The textbook's is the first choice where its L fits."""
    kinds = _FROM_COURSE | _KINDS if course_files() or absent_file("target.course") else _KINDS
    kind = choice("Target", "target", kinds, "typed" if levels == 8 else "shape")
    if kind in ("shape", "drawn"):
        return pick_shape(levels) if kind == "shape" else _drawn(levels)
    read = {"typed": _typed, "table": _table, "matrix": _matrix, "course": _course_file}
    try:
        given = read[kind](levels) if kind in read else _picture()
    except InputError as error:
        raise InputError(f"Target: {error}") from None
    notes = list(given.notes)
    if given.levels != levels:
        how = "shared equally among" if given.levels < levels else "put in equal bins to make"
        notes.append(f"They are {how} the input's {levels:,}.")
    if notes or kind in ("typed", "matrix", "course"):
        held = "probabilities" if given.total is None else f"total {given.total:,}"
        messages.facts(f"Target of {given.levels:,} levels, {held}", *notes)
    target = shapes.with_levels(given, levels)
    return lambda: target


def pick_reference(default: str, *, offers_course: bool = True) -> Reference:
    """A sample, an upload or one of the course's pictures to match to."""
    titles = {"upload": "Upload my own"} | {name: title for name, (title, _) in SAMPLES.items()}
    pictures = [file for file in course_files() if file.kind == "picture"]
    if offers_course and (pictures or absent_file("reference.course")):
        titles = _FROM_COURSE | titles
    name = choice("Reference picture", "reference", titles, default)
    reference = None
    if name == "course":
        in_color = [file for file in pictures if file.has_color]
        file = pick_course_file("The picture to match to", "reference.course", pictures, in_color)
        reference = session().desk.keep(
            "course reference", file, lambda: Reference.of(file.name, cast(Picture, file.read()))
        )
    elif name == "upload":
        reference = upload("reference", "The picture to match to", Reference.of)
        name = default
    reference = reference or session().desk.keep(
        "reference sample", name, lambda: Reference.of(titles[name], sample(name))
    )
    picture = base64.b64encode(reference.thumbnail).decode()
    st.html(f'<img src="data:image/png;base64,{picture}" alt="The reference picture, reduced">')
    messages.facts(f"Reference: {reference.summary}", *reference.notes)
    return reference


def _picture() -> Histogram:
    """The course's pictures are left out, as they are a kind of target of their own."""
    return pick_reference("cell", offers_course=False).spaces["grey"][0]


def _course_file(levels: int) -> Histogram:
    files = course_files()
    histograms = [file for file in files if file.kind == "histogram"]
    file = pick_course_file("The file to match to", "target.course", files, histograms)
    return session().desk.keep(
        "course target", file, lambda: Source.of(file.name, file.read()).histogram
    )


def _typed(levels: int) -> Histogram:
    typed = text("Target counts or probabilities", "target.typed", TEXTBOOK_TARGET, lines=2)
    return session().desk.keep("target", typed, lambda: read_histogram(typed))


def _matrix(levels: int) -> Histogram:
    typed = text("Target matrix", "target.matrix", FOUR_BY_FOUR, lines=4)
    return session().desk.keep(
        "target matrix",
        (typed, levels),
        lambda: Histogram.from_pixels(read_matrix(typed, levels).pixels, levels),
    )


def _start(count: int) -> list[Fraction]:
    """The textbook's target in so many bars, for the student to change."""
    return list(shapes.with_levels(read_histogram(TEXTBOOK_TARGET), count).pdf)


def _drawn(levels: int) -> Callable[[], Histogram]:
    count, live = min(levels, MOST_DRAWN_BARS), dock("target")
    start = _start(count)
    default = [round(90 * p / max(start)) for p in start]
    shared = f" The {count} bars are shared equally among {levels:,} levels." * (count < levels)
    st.caption("Drag across the box, dark on the left." + shared)

    def drawn() -> Histogram:
        bars = live.bars("Target bars", f"target.drawn.{count}", default)
        if not any(bars):
            raise InputError("Target: every bar is 0. Draw at least one.")
        return shapes.with_levels(Histogram.from_weights(np.array(bars)), levels)

    return drawn


def _table(levels: int) -> Histogram:
    me, count = session(), min(levels, MOST_DRAWN_BARS)
    key, default = f"target.table.{count}", [round(float(p), 4) for p in _start(count)]
    bars = setting(key, default, lambda stored: are_within(stored, count, 0.0, 1e12))
    me.described["Target bars"] = " ".join(f"{bar:g}" for bar in bars)
    # The editor must keep the data that it opened with, or it drops the cell being edited.
    name = f"w.{key}.{me.is_restored}"
    if name not in st.session_state:
        st.session_state["opened"] = [float(bar) for bar in bars]
    opened: list[float] = st.session_state["opened"]

    def edited(changes: dict[str, Any]) -> list[float]:
        rows = changes["edited_rows"]
        return [rows.get(k, {}).get("Weight", bar) or 0 for k, bar in enumerate(opened)]

    st.data_editor(
        {"Level": bin_edges(levels, count)[:-1].tolist(), "Weight": opened},
        key=name,
        on_change=on_change(name, key, edited),
        disabled=["Level"],
        column_config={"Weight": st.column_config.NumberColumn(min_value=0, max_value=1e12)},
        height=9 * 28 + 10,
        row_height=28,
    )
    return Histogram(bars)
