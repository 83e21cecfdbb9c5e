"""The student's course: its convention, set in one panel for every page, and its own files."""

import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import streamlit as st

from histlab.classroom.course_folder import MOST_DECIMALS, Course, read_course
from histlab.io.course.inputs import CourseFile
from histlab.io.names import excerpt
from histlab.lesson.conventions import (
    NOTATIONS,
    SMALLEST_TO_LARGEST,
    TEXTBOOK_WAY,
    TO_LARGEST,
    Convention,
    places_in_words,
)
from histlab.lesson.wording import INVERSE_WORDING, RULE_WORDING
from histlab.maths.errors import InputError
from histlab.maths.inverses import LAWS
from histlab.maths.pixels import MAX_LEVELS
from histlab.ui.controls import choice, number, optional, switch
from histlab.ui.session import put, session, setting, within

# The textbook prints its example to two decimals, which would be wrong for a student's own input.
# So that example has a setting of its own, which follows the course's once that is chosen.
_PRINTED_KEY, _PRINTED_DECIMALS = "decimals.textbook", 2
_DECIMALS = {0: "Not rounded"} | {
    d: f"To {places_in_words(d)}" for d in range(1, MOST_DECIMALS + 1)
}
_OUTPUTS = {
    "full": "0 to L − 1",
    TO_LARGEST: "0 to the largest value",
    SMALLEST_TO_LARGEST: "Smallest to largest value",
    "range": "Another range",
    "spread": "Fewer, evenly spaced",
}
_CONVENTION_KEYS = {
    *("rule", "decimals", _PRINTED_KEY, "inverse", "rounded", "notation"),
    *("output", "output_levels", "output.low", "output.high"),
}


def served_course() -> Course:
    """The course in the folder that HISTLAB_COURSE names, or else an empty one."""
    folder = os.environ.get("HISTLAB_COURSE", "")
    return _read_once(folder) if folder.strip() else Course()


# Students who arrive together wait for one reading. A mistake is not kept, so it can be mended.
@st.cache_resource(show_spinner="Reading the course…")
def _read_once(folder: str) -> Course:
    return read_course(Path(folder).expanduser())


def course_files() -> list[CourseFile]:
    return list(served_course().files.values())


def absent_file(key: str) -> str:
    """The name under `key`, if a link gave one that this server's course lacks."""
    name = session().settings.get(key)
    return name if isinstance(name, str) and name not in served_course().files else ""


def pick_course_file(
    label: str, key: str, files: Sequence[CourseFile], preferred: Sequence[CourseFile] = ()
) -> CourseFile:
    """One of `files`, at first the first that is `preferred`. A name is never used as a path.

    An absent file stays chosen, and raises `InputError`, so that no other can pass for it.
    """
    labels = {file.name: file.label for file in files}
    if absent := absent_file(key):
        labels = {absent: f"Missing: {excerpt(absent)}"} | labels
    name = choice(label, key, labels, preferred[0].name if preferred else None)
    if name == absent:
        raise InputError(
            f"This link needs the course file “{excerpt(name, 120)}”, "
            "which this server does not have."
        )
    return served_course().files[name]


def pick_convention(is_printed_example: bool, open_finder: Callable[[], None]) -> Convention:
    """Draw the panel, whose button says what is set."""
    me = session()
    described = dict(me.described)
    # The label is written before the controls are drawn, so it comes from their stored values.
    label = f"Convention: {stored_convention(is_printed_example).summary}"
    st.space("stretch")
    with st.popover(label, key="convention", type="tertiary").container(width=560, gap="small"):
        left, right = st.columns(2)
        with left:
            _pick_equalization(is_printed_example)
        with right:
            _pick_matching_and_notation()
        st.caption("Set it once: it applies to every page, and to your links.")
        with st.container(horizontal=True, gap="xsmall"):
            if st.button("Find my course's rule", key="find"):
                open_finder()
            is_textbook = served_course().convention == TEXTBOOK_WAY
            reset = "Reset to textbook" if is_textbook else "Reset to my course"
            st.button(reset, on_click=_reset, type="tertiary")
    convention = stored_convention(is_printed_example)
    me.described = described | {"Convention": convention.summary}
    return convention


def stored_convention(is_printed_example: bool = False) -> Convention:
    # A link that states part of a convention means the textbook's for the rest, on any server.
    is_stated = not _CONVENTION_KEYS.isdisjoint(session().settings)
    if not is_stated and served_course().convention != TEXTBOOK_WAY:
        _reset()
    decimals = _decimals("decimals", 0)
    if is_printed_example:
        decimals = _decimals(_PRINTED_KEY, decimals or _PRINTED_DECIMALS)
    output = _output()
    ends: tuple[int, int] | str | None = None
    if output == "range":
        low = _lowest()
        ends = (
            low,
            setting("output.high", max(low, 255), lambda it: within(it, low, MAX_LEVELS - 1)),
        )
    elif output in (TO_LARGEST, SMALLEST_TO_LARGEST):
        ends = output
    return Convention(
        rule=_named("rule", RULE_WORDING),
        decimals=decimals or None,
        output_levels=_output_levels() if output == "spread" else None,
        output_range=ends,
        inverse=_named("inverse", INVERSE_WORDING),
        rounded=setting("rounded", True, lambda stored: isinstance(stored, bool)),
        notation=_named("notation", NOTATIONS),
    )


def adopt(convention: Convention) -> None:
    """Make this the course's convention."""
    ends = convention.output_range
    output = "spread" if convention.output_levels else "full"
    if isinstance(ends, tuple):
        output = "range"
        put("output.low", ends[0])
        put("output.high", ends[1])
    session().settings |= {
        "rule": convention.rule,
        "decimals": convention.decimals or 0,
        _PRINTED_KEY: convention.decimals or 0,
        "output": ends if isinstance(ends, str) else output,
        "output_levels": convention.output_levels,
        "inverse": convention.inverse,
        "rounded": convention.rounded,
        "notation": convention.notation,
    }
    # The click can come with the board's ask, which would run only the fragment.
    session().desk.work.pop("view", None)


def _reset() -> None:
    adopt(served_course().convention)
    del session().settings[_PRINTED_KEY]


def _pick_equalization(is_printed_example: bool) -> None:
    rules = {name: rule.label for name, rule in RULE_WORDING.items()}
    choice("Your course's rule", "rule", rules)

    def follow() -> None:
        settings = session().settings
        if is_printed_example:
            settings["decimals"] = settings.get(_PRINTED_KEY, 0)
        else:
            settings.pop(_PRINTED_KEY, None)

    key = _PRINTED_KEY if is_printed_example else "decimals"
    default = stored_convention(is_printed_example).decimals or 0
    choice("Probabilities before summing", key, _DECIMALS, default, then=follow)

    output = choice("Output range", "output", _OUTPUTS, _output())
    if output == "spread":
        optional("Output levels", "output_levels", 2, MAX_LEVELS, "all")
    elif output == "range":
        with st.container(horizontal=True, wrap=False, gap="xsmall"):
            low = number("Lowest level", "output.low", 0, MAX_LEVELS - 1, 0)
            number("Highest level", "output.high", low, MAX_LEVELS - 1, max(low, 255))


def _pick_matching_and_notation() -> None:
    choice("Write levels as", "notation", NOTATIONS)
    inverses = {name: way.label for name, way in INVERSE_WORDING.items()}
    is_law = choice("In matching, invert G by", "inverse", inverses) in LAWS
    switch("Round s and G first", "rounded", True, disabled=is_law)


def _named(key: str, options: Iterable[str]) -> str:
    names = list(options)
    return setting(key, names[0], lambda stored: stored in names)


def _decimals(key: str, default: int) -> int:
    return setting(key, default, lambda stored: within(stored, 0, max(_DECIMALS)))


def _output() -> str:
    """A link may give `output_levels` alone."""
    default = "spread" if _output_levels() else "full"
    return setting("output", default, lambda stored: stored in list(_OUTPUTS))


def _output_levels() -> int | None:
    return setting("output_levels", None, lambda it: it is None or within(it, 2, MAX_LEVELS))


def _lowest() -> int:
    return setting("output.low", 0, lambda stored: within(stored, 0, MAX_LEVELS - 1))
