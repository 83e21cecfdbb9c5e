"""The input picker that every lesson shares. The input follows the student from page to page."""

import streamlit as st

from histlab.io.histograms import read_histogram
from histlab.io.matrices import read_matrix
from histlab.io.samples import SAMPLES, sample, sample_file
from histlab.maths.errors import InputError
from histlab.maths.pixels import MAX_LEVELS
from histlab.teaching.examples import EXAMPLES, FOUR_BY_FOUR, TEXTBOOK, example
from histlab.teaching.source import Source
from histlab.ui import counting, messages
from histlab.ui.controls import UNLABELLED, choice, optional, text
from histlab.ui.session import session
from histlab.ui.uploads import upload_with_bytes

_KINDS = {"example": "Example", "sample": "Sample", "upload": "Upload", "typed": "Type"}
_TYPED = {"matrix": "Matrix of pixels", "histogram": "Histogram"}
_AS_GREY = "Colour is read as grey here: round(0.299 R + 0.587 G + 0.114 B)."


def pick_input(default_example: str, needs: str = "", *, whole: bool = False) -> Source:
    """The input. Where a page `needs` "pixels" or "color" that it lacks, the example is used.

    A view that needs only the histogram may count part of the picture, unless it wants it `whole`.
    """
    kind = choice("Input", "source", _KINDS, buttons=True, **UNLABELLED)
    if kind == "typed":
        source = _typed()
    elif kind == "upload":
        source = _uploaded()
    elif kind == "sample":
        name = choice("Sample picture", "sample", {k: v[0] for k, v in SAMPLES.items()})
        uncut = session().desk.keep(
            "sample", name, lambda: Source.of(SAMPLES[name][0], sample(name), sample_file(name))
        )
        source = _cut(uncut, "sample")
    else:
        titles = {name: title for name, (title, _) in EXAMPLES.items()}
        name = choice("Worked example", "example", titles, default_example)
        source = _cut(example_source(name), name)

    if source and (lack := _lack(source, needs)):
        messages.note(f"{lack} A worked example is shown instead; your input is kept.")
        source = None
    shown = source or example_source(default_example, "stand-in")
    named = [shown.name] if kind == "upload" or source is None else []
    as_grey = [_AS_GREY] if shown.color and needs != "color" else []
    facts = st.container()
    if needs or whole:
        choosing = counting.not_selected(shown)
    else:
        shown = counting.pick_counted(shown)
        choosing = counting.in_words(shown.selection)
    with facts:
        messages.facts(shown.summary, *named, *shown.notes, *as_grey, *choosing)
    return shown


def example_source(name: str, slot: str = "example") -> Source:
    def read() -> Source:
        file = sample_file(name) if name in SAMPLES else None
        return Source.of(EXAMPLES[name][0], example(name), file)

    return session().desk.keep(slot, name, read)


def _lack(source: Source, needs: str) -> str:
    if needs == "color" and source.color is None:
        return "This input has no colour: with R = G = B there is no hue, and all methods agree."
    if needs and source.grey is None:
        return "This view needs pixel positions, and a histogram has none."
    return ""


def _cut(source: Source, kind: str) -> Source:
    tip = "Choose fewer, such as 8, to follow a photo by hand."
    levels = optional("Levels L", f"L.{kind}", 2, source.levels, f"{source.levels:,}", help=tip)
    if levels is None or levels == source.levels:
        session().desk.work.pop("cut", None)
        return source
    return session().desk.keep("cut", (source, levels), lambda: source.cut(levels))


def _uploaded() -> Source | None:
    camera = st.toggle("Use the camera", key="camera")
    label = "Take a picture" if camera else "A picture, or a file of numbers"
    source = upload_with_bytes("upload", label, Source.of, _as_typed, camera=camera)
    if source is None:
        st.caption("Nothing is uploaded yet, and links never hold an upload. Until then:")
        return None
    return _cut(source, "upload")


def _as_typed(numbers: str) -> dict[str, str]:
    """In the typing box the student sees the numbers, and says which kind they are."""
    return {"typed": numbers, "source": "typed"}


def _typed() -> Source | None:
    kind = choice("The numbers are a", "typed.kind", _TYPED, buttons=True, **UNLABELLED)
    is_matrix = kind == "matrix"
    typed = text("Type or paste", "typed", FOUR_BY_FOUR if is_matrix else TEXTBOOK, lines=5)
    levels = optional("Levels L", f"L.{kind}", 2, MAX_LEVELS, "from the numbers")

    try:
        source = _read(kind, typed, levels)
    except InputError as error:
        messages.error(error)
        st.caption("Until that is fixed, this is still the input:")
        last_good = st.session_state.get("last good")
        return _read(*last_good) if last_good else None
    st.session_state["last good"] = kind, typed, levels
    if is_matrix and min(source.pixels.shape) <= 2 < max(source.pixels.shape):
        st.caption("These were read as pixels. If they are counts, choose Histogram above.")
    return source


def _read(kind: str, typed: str, levels: int | None) -> Source:
    def read() -> Source:
        data = read_matrix(typed, levels) if kind == "matrix" else read_histogram(typed, levels)
        return Source.of(f"Typed {kind}", data)

    return session().desk.keep("typed", (kind, typed, levels), read)
