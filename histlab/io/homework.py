"""Read a homework's key and its answer files. Each is a JSON object that names its format.

Both are kept for years: never change what a field means; add a version instead.
"""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeVar

from histlab.io.typed.text import as_text
from histlab.maths.errors import InputError

T = TypeVar("T")

KEY, ANSWERS = "histlab homework key", "histlab homework answers"
VERSIONS = {KEY: 1, ANSWERS: 1}
DAMAGED = "The file is damaged or cut short."


@dataclass(frozen=True)
class AnswerFile:
    """Holds what a student saved, none of which is trusted.

    `code` is the homework's. `shown` has the number of the problem that the browser showed for each
    topic. `cells` has the typed texts under names such as "matching.z".
    """

    code: str
    student_id: str
    shown: Mapping[str, object]
    cells: Mapping[str, list[str]]


def read_fields(data: bytes, kind: str) -> dict[str, Any] | None:
    """Return the fields of a key or an answer file, or None if the file is of another `kind`.

    Answers may be pasted into a course site's editor, so other text may stand round them, and any
    space may have become a line break or a no-break space.
    """
    text = ""
    # Only these two formats have this word, so other files need not be decoded.
    if b"histlab" in data[: 2**16].replace(b"\0", b""):
        with suppress(InputError):
            text = " ".join(as_text(data).split())
    before, *after = re.split(rf'"format" ?: ?"{kind}"', text)
    if not after:
        return None
    if len(after) > 1:
        raise InputError(f"It holds {len(after)} saved files, and it is not clear which counts.")
    for start in (before.rfind("{"), before.find("{")):
        with suppress(ValueError, RecursionError):
            fields: dict[str, Any] = json.JSONDecoder().raw_decode(text, max(start, 0))[0]
            json.dumps(fields, ensure_ascii=False).encode()  # Refuses lone surrogates.
            if start >= 0 and fields.get("format") == kind:
                break
    else:
        raise InputError(DAMAGED)
    if field(fields, "version", int) != VERSIONS[kind]:
        raise InputError("The file was made by a newer histlab. Update histlab to read it.")
    return fields


def field(fields: Mapping[str, Any], name: str, kind: type[T]) -> T:
    """Return a field, which must be of this kind."""
    if type(value := fields.get(name)) is not kind:
        raise InputError(f"The file is damaged: “{name}” is missing or is not valid.")
    return value


def read_answers(data: bytes) -> AnswerFile | None:
    """Return a student's saved answers, or None if this is some other file."""
    if (fields := read_fields(data, ANSWERS)) is None:
        return None
    cells = field(fields, "cells", dict)
    if not all(type(it) is list and set(map(type, it)) <= {str} for it in cells.values()):
        raise InputError(DAMAGED)
    code, student_id = field(fields, "code", str), field(fields, "id", str)
    return AnswerFile(code, student_id, field(fields, "problems", dict), cells)
