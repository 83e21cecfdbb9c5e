"""What an instructor's course folder gives every view."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from histlab.io.course.inputs import CourseFile
from histlab.lesson.conventions import TEXTBOOK_CONVENTION, Convention

# The most that the Convention panel offers.
MOST_DECIMALS = 6


@dataclass(frozen=True)
class Course:
    """A title, which is the instructor's own text, a convention, and files in a menu's order."""

    title: str = ""
    convention: Convention = TEXTBOOK_CONVENTION
    files: Mapping[str, CourseFile] = field(default_factory=dict)
