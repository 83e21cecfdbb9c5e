"""Give each file a mark, which is what the checker says of that file alone."""

from collections.abc import Iterable
from dataclasses import dataclass

from histlab.checking.pictures.findings import CONVENTION, RIGHT, UNSURE, WRONG
from histlab.checking.pictures.programs.files import Original
from histlab.checking.review import Review, review
from histlab.checking.tables.typed_tables import Rows
from histlab.checking.tasks import Task
from histlab.io.images import is_picture
from histlab.io.raw import is_raw, read_raw
from histlab.io.submissions.files import Submission, visible
from histlab.io.table_formats import to_csv
from histlab.io.typed.rows import read_rows
from histlab.maths.errors import InputError

UNREADABLE = "unreadable"
VERDICTS = (RIGHT, CONVENTION, WRONG, UNREADABLE)

ARCHIVES = (".zip", ".rar", ".7z", ".tar", ".gz", ".tgz")


@dataclass(frozen=True)
class Mark:
    """A mark is one file's result. It holds no pixels, so a large class takes little memory."""

    file: str
    standing: str
    message: str
    mistakes: tuple[str, ...] = ()
    is_flagged: bool = False  # For a reason that leaves the verdict as it is.

    @property
    def verdict(self) -> str:
        """Return one of `VERDICTS`. An unsure answer counts as wrong."""
        return WRONG if self.standing == UNSURE else self.standing

    @property
    def needs_review(self) -> bool:
        return self.is_flagged or self.standing == UNSURE


def mark(task: Task, file: Submission) -> Mark:
    found = review_file(task, file)
    return Mark(file.name, found.standing, found.message, found.mistakes)


def review_file(task: Task, file: Submission) -> Review:
    """Check one file. An error becomes "unreadable", so that one bad file cannot stop the rest."""
    try:
        return review(task, answer_in(file))
    except Exception as error:
        return Review(UNREADABLE, reason_of(error), [])


def reason_of(error: Exception) -> str:
    """Return why a file could not be checked, as text that is safe to show."""
    if isinstance(error, InputError):
        return visible(str(error))
    return f"A fault in histlab stopped the check of this file: {type(error).__name__}."


def answer_in(file: Submission) -> Original | Rows:
    data = file.read()
    if is_raw(file.name, data):
        return Original(read_raw(data))
    if is_picture(data):
        return Original.read(data, None)
    try:
        return read_rows(data)
    except InputError as error:
        if file.name.lower().endswith(ARCHIVES):
            reason = "This is an archive of more files, and it is not opened. Unpack it first."
        else:
            reason = f"No picture, matrix or look-up table could be read. {error}"
        raise InputError(reason) from None


def marks_csv(marks: Iterable[Mark]) -> bytes:
    rows = ((each.file, each.verdict, each.message, "yes" * each.needs_review) for each in marks)
    return to_csv(("file", "verdict", "message", "review"), rows)
