"""The target histogram: typed, edited, shaped, drawn, or taken from a matrix, picture or course."""

import base64
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from histlab.io.course.inputs import CourseFile
from histlab.io.histograms import read_histogram
from histlab.io.kinds import HISTOGRAM, MATRIX
from histlab.io.samples import SAMPLES, sample_file
from histlab.lesson import messages
from histlab.lesson.blocks import words
from histlab.lesson.examples import FOUR_BY_FOUR, TEXTBOOK_TARGET
from histlab.lesson.page import File, Page
from histlab.lesson.pickers.course_files import absent_file, pick_course_file
from histlab.lesson.pickers.preview import preview
from histlab.lesson.pickers.source import course_source
from histlab.lesson.pickers.target_shapes import pick_shape
from histlab.lesson.pickers.typed import pick_reading, readings_as
from histlab.lesson.pickers.uploads import Slot, pick_file
from histlab.lesson.references import Reference
from histlab.lesson.settings import are_within, is_list, within
from histlab.maths import shapes
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram, bin_edges

MOST_DRAWN_BARS = 32
_MOST_WEIGHT = 1e12
_KINDS = {
    "typed": "Typed numbers",
    "table": "Edited in a table",
    "shape": "A formula or shape",
    "drawn": "Drawn by hand",
    "matrix": "A matrix's histogram",
    "picture": "A second picture",
}
_FROM_COURSE = {"course": "From your course"}


class Target(NamedTuple):
    """A target histogram, and the picture's file that it was counted from, if there is one."""

    histogram: Histogram
    picture_file: bytes | None = None


def _read_reference(file: File) -> Reference:
    return Reference.read(file.name, file.data)


REFERENCE = Slot("reference", "reference picture", _read_reference, {})


def pick_target(page: Page, levels: int) -> Target:
    """Add the target's controls, and return a target with the input's L."""
    has_course = page.course.files or absent_file(page, "target.course")
    kinds = _FROM_COURSE | _KINDS if has_course else _KINDS
    kind = page.choice("Target", "target", kinds, "typed" if levels == 8 else "shape")
    if kind in ("shape", "drawn"):
        return Target(pick_shape(page, levels) if kind == "shape" else _drawn(page, levels))
    try:
        given, picture_file = _pick_given(page, kind, levels)
    except InputError as error:
        raise InputError(f"Target: {error}") from None
    notes = list(given.notes)
    if given.levels != levels:
        how = "shared equally among" if given.levels < levels else "put in equal bins to make"
        notes.append(f"They are {how} the input's {levels:,}.")
    if notes or kind in ("typed", "matrix", "course"):
        held = "probabilities" if given.total is None else f"total {given.total:,}"
        page.show(messages.facts(f"Target of {given.levels:,} levels, {held}", *notes))
    return Target(shapes.with_levels(given, levels), picture_file)


def pick_reference(page: Page, default: str, *, offers_course: bool = True) -> Reference:
    """Add a menu of samples, an upload and the course's pictures, and return the choice."""
    titles = {"upload": "Upload my own"} | {name: title for name, (title, _) in SAMPLES.items()}
    pictures = [file for file in page.course.files.values() if file.kind == "picture"]
    if offers_course and (pictures or absent_file(page, "reference.course")):
        titles = _FROM_COURSE | titles
    name = page.choice("Reference picture", "reference", titles, default)
    label = "The picture to match to"
    if name == "course":
        in_color = [file for file in pictures if file.has_color]
        chosen = pick_course_file(page, label, "reference.course", pictures, in_color)
        reference = page.cache.call(Reference.read, chosen.name, chosen.content)
    elif name == "upload" and (file := pick_file(page, REFERENCE, label)):
        reference = page.cache.call(_read_reference, file)
    else:
        name = default if name == "upload" else name
        reference = page.cache.call(Reference.read, titles[name], sample_file(name))
    picture = base64.b64encode(reference.thumbnail).decode()
    page.show(
        words(f'<img src="data:image/png;base64,{picture}" alt="The reference picture, reduced">'),
        messages.facts(f"Reference: {reference.summary}", *reference.notes),
    )
    return reference


def _pick_given(page: Page, kind: str, levels: int) -> Target:
    """Return the target as it was given, with its own number of levels."""
    if kind == "typed":
        typed = page.text(
            "Target counts or probabilities", "target.typed", TEXTBOOK_TARGET, lines=2
        )
        return Target(_read(page, "target.typed.reading", HISTOGRAM, typed, None))
    if kind == "matrix":
        typed = page.text("Target matrix", "target.matrix", FOUR_BY_FOUR, lines=4)
        return Target(_read(page, "target.matrix.reading", MATRIX, typed, levels))
    if kind == "table":
        return Target(_table(page, levels))
    if kind == "picture":
        # The course's pictures are a kind of target of their own.
        reference = pick_reference(page, "cell", offers_course=False)
        return Target(reference.spaces["grey"][0], reference.file)
    files = list(page.course.files.values())
    histograms = [file for file in files if file.kind == "histogram"]
    file = pick_course_file(page, "The file to match to", "target.course", files, histograms)
    return page.cache.call(_count_course_file, file)


def _read(page: Page, key: str, kind: str, typed: str, levels: int | None) -> Histogram:
    """Return a typed target. What was read is shown only if the reader had to decide something."""
    readings = page.cache.call(readings_as, kind, typed, levels)
    data = readings[pick_reading(page, key, readings)].value()
    if data.notes:
        page.show(preview(data if isinstance(data, Histogram) else data.pixels))
    return data if isinstance(data, Histogram) else Histogram.from_pixels(data.pixels, data.levels)


def _count_course_file(file: CourseFile) -> Target:
    source = course_source(file)
    return Target(source.histogram, source.file)


def _textbook_target(count: int) -> list[Fraction]:
    """Return the textbook's target in so many bars, for the student to change."""
    return list(shapes.with_levels(read_histogram(TEXTBOOK_TARGET), count).pdf)


def _drawn(page: Page, levels: int) -> Histogram:
    count = min(levels, MOST_DRAWN_BARS)
    key, start = f"target.drawn.{count}", _textbook_target(count)
    default = [round(90 * p / max(start)) for p in start]
    bars = page.settings.read(key, default, lambda stored: are_within(stored, count, 0, 100))
    page.add("bars", "Target bars", key, bars, " ".join(map(str, bars)))
    shared = f" The {count} bars are shared equally among {levels:,} levels." * (count < levels)
    page.caption("Drag across the box, dark on the left." + shared)
    if not any(bars):
        raise InputError("Target: every bar is 0. Draw at least one.")
    return shapes.with_levels(Histogram.from_weights(np.array(bars)), levels)


def _table(page: Page, levels: int) -> Histogram:
    """Add a field for each bar's weight. A field that holds no number is stored as its text."""

    def suits(weight: object) -> bool:
        return isinstance(weight, str) or within(weight, 0.0, _MOST_WEIGHT)

    count = min(levels, MOST_DRAWN_BARS)
    key, default = f"target.table.{count}", [round(float(p), 4) for p in _textbook_target(count)]
    bars = page.settings.read(key, default, lambda stored: is_list(stored, count, suits))
    starts = bin_edges(levels, count)[:-1].tolist()
    in_words = " ".join(bar if isinstance(bar, str) else f"{bar:g}" for bar in bars)
    page.add("weights", "Target bars", key, bars, in_words, levels=starts, high=_MOST_WEIGHT)
    for level, bar in zip(starts, bars, strict=True):
        if isinstance(bar, str):
            raise InputError(f"The weight of level {level:,} must be a number from 0 to 10¹².")
    return Histogram(bars)
