"""A course as an instructor gives it: a folder with a title, a convention and inputs."""

from collections.abc import Collection, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from histlab.io.course.folder import blamed_on, files_in
from histlab.io.course.inputs import read_inputs
from histlab.io.course.settings import SETTINGS_FILE, read_settings, wrong_value
from histlab.lesson.conventions import (
    NOTATIONS,
    SMALLEST_TO_LARGEST,
    TEXTBOOK_CONVENTION,
    TO_LARGEST,
    Convention,
)
from histlab.lesson.course import MOST_DECIMALS, Course
from histlab.maths.errors import InputError
from histlab.maths.inverses import INVERSES
from histlab.maths.pixels import MAX_LEVELS
from histlab.maths.rules import RULES


def read_course(folder: Path) -> Course:
    """Read and check all of a folder. An `InputError` names the file, and the key, at fault."""
    files = files_in(folder)
    settings = read_settings(files, options=asdict(TEXTBOOK_CONVENTION).keys())
    with blamed_on(SETTINGS_FILE):
        convention = read_convention(settings.convention)
    return Course(settings.title, convention, read_inputs(files))


def read_convention(given: Mapping[str, Any]) -> Convention:
    """Return the textbook's convention with these options changed, and check each of them."""
    options = asdict(TEXTBOOK_CONVENTION) | dict(given)
    if "output_levels" in given and "output_range" in given:
        raise InputError("Give convention.output_levels or convention.output_range, not both.")
    for key in ("rounded", "truncate"):
        if not isinstance(options[key], bool):
            raise wrong_value(f"convention.{key}", "true or false", options[key])
    return Convention(
        rule=_named("rule", options["rule"], RULES),
        decimals=_number("decimals", options["decimals"], 1, MOST_DECIMALS),
        output_levels=_number("output_levels", options["output_levels"], 2, MAX_LEVELS),
        output_range=_output_range(options["output_range"]),
        inverse=_named("inverse", options["inverse"], INVERSES),
        rounded=options["rounded"],
        notation=_named("notation", options["notation"], NOTATIONS),
        truncate=options["truncate"],
    )


def _named(key: str, value: object, names: Collection[str]) -> str:
    if isinstance(value, str) and value in names:
        return value
    quoted = ", ".join(f'"{name}"' for name in names)
    raise wrong_value(f"convention.{key}", f"one of {quoted}", value)


def _number(key: str, value: object, low: int, high: int) -> int | None:
    if value is None or (type(value) is int and low <= value <= high):
        return value
    raise wrong_value(f"convention.{key}", f"a whole number from {low} to {high:,}", value)


def _output_range(value: object) -> tuple[int, int] | str | None:
    if value is None or (isinstance(value, str) and value in (TO_LARGEST, SMALLEST_TO_LARGEST)):
        return value
    if isinstance(value, list) and [type(end) for end in value] == [int, int]:
        low, high = value
        if 0 <= low <= high < MAX_LEVELS:
            return low, high
    wanted = (
        f"[lowest, highest] with whole numbers from 0 to {MAX_LEVELS - 1:,}, "
        f'or "{TO_LARGEST}", or "{SMALLEST_TO_LARGEST}"'
    )
    raise wrong_value("convention.output_range", wanted, value)
