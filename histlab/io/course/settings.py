"""The file `course.toml`."""

import re
import tomllib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from histlab.io import limits
from histlab.io.course.folder import blamed_on
from histlab.io.names import excerpt
from histlab.io.typed.text import as_text
from histlab.maths.errors import InputError

SETTINGS_FILE = "course.toml"
# Courses are kept for years: never change what a key means; add a version instead.
VERSION = 1
_KEYS = ("version", "title", "convention")
_LONGEST_TITLE = 120


@dataclass(frozen=True)
class CourseSettings:
    """Holds `course.toml`. The keys of `convention` are checked, but not yet their values."""

    title: str = ""
    convention: Mapping[str, Any] = field(default_factory=dict)


def read_settings(files: Mapping[str, Path], options: Collection[str]) -> CourseSettings:
    """Read `course.toml` among `files`. `options` are the keys that [convention] may have."""
    if SETTINGS_FILE not in files:
        _check_not_misnamed(files)
        return CourseSettings()
    with blamed_on(SETTINGS_FILE):
        table = _parsed(files[SETTINGS_FILE])
        # First, since a newer format may have keys that this one lacks.
        _check_version(table.get("version", VERSION))
        _check_keys(table, "", _KEYS, options, "Put it below the line [convention].")
        convention = table.get("convention", {})
        if not isinstance(convention, dict):
            raise InputError("convention must be a line [convention], with its options below it.")
        _check_keys(convention, "convention.", options, _KEYS, "Put it above [convention].")
        return CourseSettings(_title(table.get("title", "")), convention)


def wrong_value(key: str, wanted: str, value: object) -> InputError:
    """Return an error that gives the value as the file spells it."""
    return InputError(f"{key} must be {wanted}, not {excerpt(_as_toml(value))}.")


def _as_toml(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_as_toml, value))}]"
    if isinstance(value, dict):
        return "a table"
    if isinstance(value, bool):
        return str(value).lower()
    return f'"{value}"' if isinstance(value, str) else str(value)


def _check_not_misnamed(names: Collection[str]) -> None:
    """Refuse a near miss of the file's name, which would silently lose the convention."""
    for name in names:
        if re.fullmatch(r"(.*/)?cour\w*\.(toml|toml\.txt|tml|ya?ml|ini)", name, re.IGNORECASE):
            with blamed_on(name):
                raise InputError(
                    f"Settings are read only from a file named {SETTINGS_FILE}, at the top of the "
                    "course's folder. To leave this file out, start its name with _."
                )


def _parsed(path: Path) -> dict[str, Any]:
    if not path.stat().st_size:
        return {}
    text = as_text(limits.load(path, limits.text_bytes()))
    try:
        return tomllib.loads(text + "\n")
    except (ValueError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))
        # A space that was copied from a web page looks just like an ordinary one.
        lines = [*text.replace("\xa0", "<no-break space>").split("\n"), ""]
        what = f"“{excerpt(lines[int(place[1]) - 1], 60)}”" if place else "It"
        raise InputError(
            f"{what} is not valid TOML: {excerpt(str(error), 120)}. "
            'Write each key once, as in rule = "floor", with straight quotes around text.'
        ) from None


def _check_version(version: object) -> None:
    if type(version) is not int or version < 1:
        raise wrong_value("version", f"the number of the file's format, {VERSION}", version)
    if version > VERSION:
        raise InputError(
            f"version is {version}, but this histlab reads only format {VERSION}. Update histlab."
        )


def _check_keys(
    keys: Iterable[str], prefix: str, known: Collection[str], misplaced: Collection[str], move: str
) -> None:
    for key in keys:
        if key in known:
            continue
        if key in misplaced:
            advice = move
        elif close := get_close_matches(key.lower(), known, 1):
            advice = f"Did you mean {close[0]}?"
        else:
            advice = f"The keys here are {', '.join(known)}."
        raise InputError(f"{prefix}{excerpt(key)} is not a known key. {advice}")


def _title(title: object) -> str:
    if not isinstance(title, str):
        raise wrong_value("title", "text in quotes", title)
    line = " ".join(title.split())
    if len(line) > _LONGEST_TITLE:
        raise InputError(f"title has {len(line):,} characters, and may have {_LONGEST_TITLE}.")
    return line
