"""Group a class's files by student, from Moodle's or Canvas's names, or else by top folder."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from histlab.io.submissions.files import Submission
from histlab.io.submissions.zips import with_zips_opened

# Each matches the start of a path. Moodle's is a folder, or a prefix if the zip is flat.
_MOODLE = re.compile(
    r"(?:[^/]*/)*?(?P<name>[^/]*?)_(?P<id>\d+)_assignsubmission_[a-z]+(?:_?/|_|$)", re.ASCII
)
# When marking is anonymous, Canvas gives a code in place of the name and the id.
_CANVAS = re.compile(
    r"(?:(?P<name>[^/ ]+?)_)??(?:(?:LATE|late)_)?(?P<id>anon_[^\W_]{5}|(?<=_)\d+)_"
    r"(?:\d+_|(?=(?:text|link)\.html$))",
    re.ASCII,
)
_MOST_LOOSE_FILES = 12  # A lone folder with more than these is a class, and not one student.


@dataclass(frozen=True)
class Student:
    """Holds what one student handed in, with each file named as the student named it.

    `id` is the course site's number for the student, or empty. `files` may be empty too.
    """

    name: str
    id: str
    files: tuple[Submission, ...]


def find_students(files: Sequence[Submission]) -> list[Student]:
    """Return the students in order of name, with their own zips opened.

    `files` come from `read_zip` or `read_folder`, with `by_student` set.

    >>> names = ["Ana Li_7_assignsubmission_file/a.png", "libo_LATE_8_90_b.png", "Chi/c.png"]
    >>> for it in find_students([Submission(name, bytes) for name in names]):
    ...     print(it.name, repr(it.id), it.files[0].name)
    Ana Li '7' a.png
    Chi '' c.png
    libo '8' b.png
    """
    paths = [(file.name.removeprefix("./"), file) for file in with_zips_opened(files)]
    while outer := _outer_folder([path for path, _ in paths]):
        paths = [(path.removeprefix(outer), file) for path, file in paths]
    names: dict[str, tuple[str, str]] = {}
    owned: dict[str, list[Submission]] = {}
    for path, file in paths:
        if path:
            name, number, rest = _owner(path)
            key = f"/{number}" if number else name
            names.setdefault(key, (name, number))
            owned.setdefault(key, []).extend([replace(file, name=rest)] * (path[-1] != "/"))
    students = [Student(*names[key], tuple(owned[key])) for key in names]
    return sorted(students, key=lambda student: student.name.casefold())


def _owner(path: str) -> tuple[str, str, str]:
    """Return the student's name and id, and the rest of the path."""
    top, slash, rest = path.partition("/")
    is_file = not slash or top.lower().endswith(".zip")
    if found := _MOODLE.match(path) or (is_file and _CANVAS.match(path)):
        return found["name"] or found["id"], found["id"], path[found.end() :]
    return (top.rpartition(".")[0] or top, "", path) if is_file else (top, "", rest)


def _outer_folder(paths: Sequence[str]) -> str:
    """Return the one folder that holds the whole class, if there is one and it is no student's."""
    tops = {"".join(path.partition("/")[:2]) for path in paths if path}
    if len(tops) != 1 or not (outer := tops.pop()).endswith("/") or _owner(outer)[1]:
        return ""
    inside = [path.removeprefix(outer) for path in paths]
    folders = {path.partition("/")[0] for path in inside if "/" in path}
    is_class = len(folders) > 1 or sum("/" not in path for path in inside) > _MOST_LOOSE_FILES
    return outer if is_class or any(_owner(path)[1] for path in inside) else ""
