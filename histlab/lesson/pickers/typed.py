"""Typed numbers: the box, what was read from it, and the other ways to read it."""

from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from typing import Any

from histlab.io.histograms import histogram_readings
from histlab.io.kinds import HISTOGRAM, MATRIX, likelier_kind
from histlab.io.matrices import matrix_readings
from histlab.io.typed.readings import Reading
from histlab.lesson import messages
from histlab.lesson.examples import FOUR_BY_FOUR, TEXTBOOK
from histlab.lesson.page import Page
from histlab.lesson.pickers.preview import preview
from histlab.lesson.pickers.uploads import Changes
from histlab.lesson.settings import PRIVATE
from histlab.lesson.source import Source
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import MAX_LEVELS, Picture

# By a kind and the name of a reading, such as "matrix" or "histogram column 1/column 3".
Readings = dict[str, Reading[Picture | Histogram]]

_READERS: dict[str, Callable[[str, int | None], Iterator[Reading[Picture | Histogram]]]] = {
    MATRIX: matrix_readings,
    HISTOGRAM: histogram_readings,
}
_READING = "typed.reading"
_LAST_READABLE = PRIVATE + "typed"
_MOST_READINGS = 12
_MOST_BUTTONS = 4
_WIDEST_TABLE = 16


def pick_typed(page: Page) -> Source | None:
    """Add the typing box, and return its input, or else the last that could be read."""
    settings = page.settings
    example = TEXTBOOK if settings.values.get("typed.kind") == HISTOGRAM else FOUR_BY_FOUR
    tip = "Rows of pixels, or a histogram: its counts, or a table of levels and counts."
    typed = page.text("Type or paste", "typed", example, lines=5, help=tip)
    readings = page.cache.call(_of_either_kind, typed)
    if settings.values.get(_READING) is None:
        settings.update({_READING: _first_choice(settings.values, readings)})
    above = page.group("column")
    choice = pick_reading(page, _READING, readings)
    settings.used["typed.kind"] = kind = choice.partition(" ")[0]
    levels = above.number("Levels L", f"L.{kind}", 2, MAX_LEVELS, None, empty="from the numbers")
    try:
        source = page.cache.call(_source, typed, choice, levels, readings=readings)
    except InputError as error:
        page.source_note = str(error)
        page.show(messages.error(error))
        page.caption("Until that is fixed, this is still the input:")
        match settings.values.get(_LAST_READABLE):
            case [str(), str(), int() | None] as earlier:
                return page.cache.call(_source, *earlier)
        return None
    settings.update({_LAST_READABLE: [typed, choice, levels]})
    page.show(preview(source.histogram if source.grey is None else source.grey))
    return source


def pick_reading(page: Page, key: str, readings: Readings) -> str:
    """Add a choice of the readings that work, if there is one to make, and return its key."""
    texts: dict[str, str] = {}
    for name, reading in readings.items():
        if not isinstance(reading.result, InputError):
            texts[name] = (
                f"{'Picture' if name.startswith(MATRIX) else 'Histogram'}: {reading.words}"
            )
    # A choice lasts while the numbers are edited, but not once they have other readings.
    owner, usual = "|".join([*readings, *texts]), next(iter(readings))
    choice = page.settings.read(key, usual, lambda stored: stored in list(readings), owner)
    if set(texts) - {choice}:
        options = [{"value": name, "text": text, "also": {}} for name, text in texts.items()]
        look = "radios" if len(texts) <= _MOST_BUTTONS else "select"
        place = page.group("column readings", key=key)
        place.add(look, "Read as", key, choice, texts.get(choice, ""), options=options)
    return choice


def readings_as(kind: str, typed: str, levels: int | None) -> Readings:
    """Return the usual reading of this kind, and each other that gives different numbers."""
    found: Readings = {}
    for reading in islice(_READERS[kind](typed, levels), _MOST_READINGS):
        if kind == MATRIX or all(reading.result != other.result for other in found.values()):
            found[f"{kind} {reading.name}".strip()] = reading
    return found


def as_readable(numbers: str, _: Mapping[str, Any]) -> Changes:
    """Return the settings that put a file's numbers in the box, or raise an error if none read."""
    results = [reading.result for reading in _of_either_kind(numbers).values()]
    if all(isinstance(result, InputError) for result in results):
        raise InputError(f"Nor does it read as a matrix or a histogram. {results[0]}")
    return as_typed(numbers, _)


def as_typed(numbers: str, _: Mapping[str, Any]) -> Changes:
    """Return the same settings even for numbers with a fault, which can be mended in the box."""
    return {"source": "typed", "typed": numbers, _READING: next(iter(_of_either_kind(numbers)))}


def _of_either_kind(typed: str) -> Readings:
    """Return the readings of the likelier kind, and then those of the other."""
    matrices = readings_as(MATRIX, typed, None)
    matrix = matrices[MATRIX]
    if isinstance(matrix.result, Picture) and min(matrix.result.pixels.shape) > _WIDEST_TABLE:
        return matrices
    histograms = readings_as(HISTOGRAM, typed, None)
    kind = likelier_kind(typed, matrix, histograms[HISTOGRAM])
    if kind == MATRIX:
        # Most ways to see a histogram in pixels are far-fetched, so only the best are offered.
        is_unread = isinstance(histograms[HISTOGRAM].result, InputError)
        most = max(_MOST_BUTTONS - len(matrices), 1) + is_unread
        return matrices | dict(islice(histograms.items(), most))
    return histograms | {MATRIX: matrix}


def _first_choice(settings: Mapping[str, Any], readings: Readings) -> str:
    """Return the reading that a link means if it names none. With no kind, that was a matrix."""
    if settings.get("typed.kind") in (MATRIX, HISTOGRAM):
        return str(settings["typed.kind"])
    matrix, (likeliest, reading) = readings[MATRIX].result, next(iter(readings.items()))
    # Nobody types a picture of over 8 bits in one row, or heads its rows "level" and "count".
    are_counts = (
        not isinstance(matrix, Picture) or matrix.levels > 256 or reading.evidence == "headings"
    )
    return likeliest if are_counts and not settings.get("L.matrix") else MATRIX


def _source(
    typed: str, choice: str, levels: int | None, readings: Readings | None = None
) -> Source:
    """Return the input. `readings` are those with no L, if they are at hand."""
    kind = MATRIX if choice.startswith(MATRIX) else HISTOGRAM
    if levels or not readings:
        readings = readings_as(kind, typed, levels)
    return Source.of(f"Typed {kind}", readings.get(choice, readings[kind]).value())
