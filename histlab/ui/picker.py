"""The input picker that every lesson shares. The input follows the student from page to page."""

import secrets
from typing import Any

import streamlit as st
from streamlit.typing import UploadedFile

from histlab.io import limits
from histlab.io.course.inputs import CourseFile
from histlab.io.histograms import read_histogram
from histlab.io.matrices import read_matrix
from histlab.io.samples import SAMPLES, sample, sample_file
from histlab.lesson.examples import EXAMPLES, FOUR_BY_FOUR, TEXTBOOK, example
from histlab.lesson.source import Source
from histlab.maths.errors import InputError
from histlab.maths.pixels import MAX_LEVELS
from histlab.ui import counting, internals, messages
from histlab.ui.components import mount
from histlab.ui.controls import UNLABELLED, choice, optional, text
from histlab.ui.course import absent_file, course_files, pick_course_file
from histlab.ui.session import put, session
from histlab.ui.uploads import DROPPED, name_of, receive, upload_with_bytes, uploader

_KINDS = {"example": "Example", "sample": "Sample", "upload": "Upload", "typed": "Type"}
_TYPED = {"matrix": "Matrix of pixels", "histogram": "Histogram"}
_COURSE_FILE = "course.file"
# Their views' settings are made for them, and may show no effect on a course's first file.
_TAILORED = ("shapes", "filament")
_AS_GREY = "Colour is read as grey here: round(0.299 R + 0.587 G + 0.114 B)."
_NO_PICKER = "It is not used here: open a lesson such as Histograms or Equalization to see it."
# Why the input is not what this run shows. Whoever drops a file may not see the picker say so.
_NOT_SHOWN = "input not shown"
# How many drops have been used, and the settings that the last one made.
_DROPS, _SET_BY_DROP = "drops used", "set by drop"


def pick_input(default_example: str, needs: str = "", *, whole: bool = False) -> Source:
    """The input. Where a page `needs` "pixels" or "color" that it lacks, the example is used.

    A view that needs only the histogram may count part of the picture, unless it wants it `whole`.
    """
    suitable = [file for file in course_files() if _suits(file, needs)]
    kind = _pick_kind(opens_on_course=bool(suitable) and default_example not in _TAILORED)
    if kind == "course":
        source = _from_course(suitable)
    elif kind == "typed":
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
        note = f"{lack} A worked example is shown instead; your input is kept."
        st.session_state[_NOT_SHOWN] = note
        messages.note(note)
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


def take_drops() -> None:
    """A hidden uploader, which `web/drop.js` gives any file that is dropped or pasted on the page.

    Call it after `pick_input`, if the page has one, and after the page's other uploaders.
    """
    me, state = session(), st.session_state
    why_not_shown = state.pop(_NOT_SHOWN, "") if "source" in me.used else _NO_PICKER
    outcome = state.get(DROPPED)
    if outcome and outcome["kind"] == "done" and why_not_shown:
        outcome = outcome | {"kind": "note", "text": f"{outcome['text']} {why_not_shown}"}
    most = limits.picture_bytes()
    drops = {
        "mostBytes": most,
        "tooLarge": f"The file is larger than the limit of {most / limits.MB:.4g} MB.",
        "refusal": internals.upload_refusal(),
        "outcome": outcome,
    }
    with st.container(key="drops"):
        mount("dropped-file", {"drops": drops})
        # A new key empties the widget, and tells the browser to wait for it no longer.
        turn = outcome["id"] if outcome else me.name
        uploader("A dropped or pasted file", f"drop-{turn}", _dropped)


def example_source(name: str, slot: str = "example") -> Source:
    def read() -> Source:
        file = sample_file(name) if name in SAMPLES else None
        return Source.of(EXAMPLES[name][0], example(name), file)

    return session().desk.keep(slot, name, read)


def _pick_kind(opens_on_course: bool) -> str:
    settings, kinds, default = session().settings, _KINDS, None
    if course_files() or (settings.get("source") == "course" and absent_file(_COURSE_FILE)):
        kinds = {"course": "Course"} | _KINDS
        # A link may name a worked example without naming the kind of input.
        default = "course" if opens_on_course and "example" not in settings else "example"
    look = _after_drops() | UNLABELLED
    # The style sheet finds the buttons by this key, which does not change.
    with st.container(key="w-source"):
        return choice("Input", "source", kinds, default, buttons=True, **look)


def _after_drops() -> dict[str, Any]:
    """A new widget after each drop, as a request that is under way holds the old one's value."""
    drops = st.session_state.get(_DROPS, 0)

    def undo_if_old() -> None:
        if st.session_state.get(_DROPS, 0) != drops:
            session().settings |= st.session_state[_SET_BY_DROP]

    return {"turn": drops, "then": undo_if_old}


def _from_course(suitable: list[CourseFile]) -> Source | None:
    try:
        file = pick_course_file("From your course", _COURSE_FILE, course_files(), suitable)
    except InputError as error:
        session().alerts.append(f"{error} A worked example is shown instead.")
        return None

    def read() -> Source:
        picture_file = file.content if isinstance(file.content, bytes) else None
        return Source.of(file.name, file.read(), picture_file)

    return _cut(session().desk.keep("course", file, read), "course")


def _suits(file: CourseFile, needs: str) -> bool:
    if needs == "color":
        return file.has_color
    return not needs or file.kind != "histogram"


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


def _dropped(key: str) -> None:
    if not isinstance(given := st.session_state.get(key), UploadedFile):
        return
    name = name_of(given)
    try:
        is_picture = receive("upload", name, given, Source.of, _as_readable)
        put("source", "upload" if is_picture else "typed")
        keys = ["source"] if is_picture else ["source", "typed", "typed.kind"]
        st.session_state[_SET_BY_DROP] = {name: session().settings[name] for name in keys}
        st.session_state[_DROPS] = st.session_state.get(_DROPS, 0) + 1
        kind, said = "done", f"{name} is now your input."
    except InputError as error:
        kind, said = "error", str(error)
    outcome = {"id": secrets.token_hex(8), "size": given.size, "kind": kind, "text": said}
    st.session_state[DROPPED] = outcome


def _as_readable(numbers: str) -> dict[str, str]:
    """A stray text file must not replace the input, so a dropped one has to read as numbers."""
    chosen, errors = session().settings.get("typed.kind"), []
    for kind in sorted(_TYPED, key=lambda kind: kind != chosen):
        try:
            _read(kind, numbers, None)
        except InputError as error:
            errors.append(error)
        else:
            return _as_typed(numbers) | {"typed.kind": kind}
    raise InputError(f"Nor does it read as a matrix or a histogram. {errors[0]}")


def _typed() -> Source | None:
    renewed = _after_drops()
    kind = choice("The numbers are a", "typed.kind", _TYPED, buttons=True, **renewed, **UNLABELLED)
    is_matrix = kind == "matrix"
    typed = text(
        "Type or paste", "typed", FOUR_BY_FOUR if is_matrix else TEXTBOOK, lines=5, **renewed
    )
    levels = optional("Levels L", f"L.{kind}", 2, MAX_LEVELS, "from the numbers")

    try:
        source = _read(kind, typed, levels)
    except InputError as error:
        messages.error(error)
        st.session_state[_NOT_SHOWN] = str(error)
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
