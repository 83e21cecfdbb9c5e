"""The menu of a course's own files."""

from collections.abc import Sequence

from histlab.io.course.inputs import CourseFile
from histlab.io.names import excerpt
from histlab.lesson.page import Page
from histlab.maths.errors import InputError


def absent_file(page: Page, key: str) -> str:
    """Return the name under `key`, if a link gave one that this server's course lacks."""
    name = page.settings.values.get(key)
    return name if isinstance(name, str) and name not in page.course.files else ""


def pick_course_file(
    page: Page, label: str, key: str, files: Sequence[CourseFile], preferred: Sequence[CourseFile]
) -> CourseFile:
    """Add a menu of `files`, which starts on the first that is `preferred`, and return the choice.

    A name is never used as a path. An absent file stays chosen, and raises `InputError`, so that no
    other can pass for it.
    """
    labels = {file.name: file.label for file in files}
    if absent := absent_file(page, key):
        labels = {absent: f"Missing: {excerpt(absent)}"} | labels
    name = page.choice(label, key, labels, preferred[0].name if preferred else None)
    if name == absent:
        raise InputError(
            f"This link needs the course file “{excerpt(name, 120)}”, "
            "which this server does not have."
        )
    return page.course.files[name]
