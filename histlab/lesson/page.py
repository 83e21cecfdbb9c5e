"""What goes into a view, and the page that the view fills."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from histlab.lesson.blocks import Lesson
from histlab.lesson.cache import Cache
from histlab.lesson.controls import Controls
from histlab.lesson.course import Course
from histlab.lesson.settings import Settings
from histlab.lesson.source import Source
from histlab.lesson.tracing import Tracing
from histlab.maths.fast.threads import Progress

if TYPE_CHECKING:
    from histlab.lesson.view import Topic


@dataclass(frozen=True, eq=False)
class File:
    """An uploaded file. Its name is the student's own text."""

    name: str
    data: bytes = field(repr=False)


@dataclass(frozen=True)
class Inputs:
    """All that a view's result depends on.

    `files` are by the id that a setting names. `pick` is a click on a pixel, bar or row, which the
    view turns into a setting. `random` is a text that differs from tab to tab, for a first seed.
    """

    settings: Mapping[str, Any] = field(default_factory=dict)
    files: Mapping[str, File] = field(default_factory=dict)
    course: Course = field(default_factory=Course)
    pick: Mapping[str, Any] = field(default_factory=dict)
    random: str = field(default="", repr=False)
    topics: Mapping[str, Topic] = field(default_factory=dict)  # To make an earlier result again.


class Download(NamedTuple):
    """A file's name, and a function that makes the file when it is asked for.

    One that `is_heavy` waits for its turn, and its function may be given a `Progress`.
    """

    file_name: str
    make: Callable[..., bytes | str]
    is_heavy: bool = False


class Page(Controls):
    """What a view is given and fills in. Its own controls are those in the side column."""

    def __init__(self, name: str, inputs: Inputs, cache: Cache, progress: Progress | None) -> None:
        super().__init__(Settings(inputs.settings))
        self.name, self.inputs, self.cache, self.progress = name, inputs, cache, progress
        self.course = inputs.course
        # Other places for controls: among the links to the pages, in the toolbar, above the
        # lesson, at the foot of the side column, and under its "More".
        self.nav = Controls(self.settings)
        self.toolbar = Controls(self.settings, self.described)
        self.main = Controls(self.settings, self.described)
        self.trace = Controls(self.settings, self.described)
        self.more = Controls(self.settings, self.described)

        self.view = ""
        self.lesson: Lesson | None = None
        self.error = ""  # Why there is no lesson.
        self.alerts: list[str] = []
        self.downloads: dict[str, Download] = {}  # By label, beside those that every lesson has.
        self.source: Source | None = None
        self.source_note = ""  # Why the student's own input is not the one on show.
        self.is_printed_example = False
        self.shows_upload = False
        self.tracing: Tracing | None = None
