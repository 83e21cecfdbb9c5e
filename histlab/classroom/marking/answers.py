"""Sort one student's files into those that could be an answer, and those that are set aside."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache, partial
from pathlib import PurePosixPath

from histlab.checking.pictures.programs.files import Original
from histlab.checking.tables.typed_tables import Rows
from histlab.classroom.marking.marks import ARCHIVES, answer_in, reason_of
from histlab.classroom.marking.thumbnails import Thumbnail
from histlab.io.images import is_picture
from histlab.io.submissions.embedded import lists_in, notebook_pictures, online_text
from histlab.io.submissions.files import Submission
from histlab.io.submissions.students import Student
from histlab.maths.errors import InputError

_CODE = ".py .pyc .m .asv .c .cpp .h .hpp .cs .java .class .js .r .jl .sh .bat .json .yml .toml"
_REPORTS = ".pdf .doc .docx .odt .rtf .pages .ppt .pptx .tex .md .mlx .fig .svg .eps .mp4"
# These are meant to be answers, or to hold some, so it matters if one cannot be read.
_RESULTS = ".png .jpg .jpeg .bmp .tif .tiff .pgm .ppm .npy .mat .raw .xls .ods .ipynb"
_MOST_DECODED, _MOST_LISTS = 8, 20


@dataclass(frozen=True, eq=False)
class Answer:
    """This is a picture or some numbers that may answer a task. Only a picture has a `thumbnail`.

    If it `is_extract`, we took it out of a notebook or a text, so it may not be meant as an answer.
    """

    name: str
    load: Callable[[], Original | Rows]
    thumbnail: Thumbnail | None = None
    is_extract: bool = False


@dataclass
class SortedFiles:
    """This holds a student's possible answers, their reports, and why any file was not read."""

    answers: list[Answer] = field(default_factory=list)
    reports: list[str] = field(default_factory=list)
    unread: dict[str, str] = field(default_factory=dict)


def sort_files(student: Student, given: bytes | None) -> SortedFiles:
    """Sort all but copies of the `given` file. Only a few stay decoded, however many there are."""
    found, load = SortedFiles(), lru_cache(_MOST_DECODED)(answer_in)

    def add(file: Submission, is_extract: bool) -> None:
        try:
            read = load(file)
        except InputError:
            if _suffix(file) in (*_RESULTS.split(), *ARCHIVES) or is_picture(file.read()):
                raise
            found.reports += [file.name] * (not is_extract)
            return
        thumbnail = Thumbnail.of(read.picture) if isinstance(read, Original) else None
        found.answers.append(Answer(file.name, partial(load, file), thumbnail, is_extract))

    for file in student.files:
        try:
            if _suffix(file) in _REPORTS.split():
                found.reports.append(file.name)
            elif given and file.size == len(given) and file.read() == given:
                continue
            elif _suffix(file) not in _CODE.split():
                for part, is_extract in _parts(file):
                    add(part, is_extract)
        except Exception as error:  # One bad file must not stop the class.
            found.unread[file.name] = reason_of(error)
    return found


def _parts(file: Submission) -> Iterator[tuple[Submission, bool]]:
    """Yield what a file holds, and whether each is only an extract of it."""
    if _suffix(file) == ".ipynb":
        for number, data in enumerate(notebook_pictures(file.read()), 1):
            yield Submission(f"{file.name}, picture {number}", partial(bytes, data)), True
    elif _suffix(file) in (".html", ".htm"):
        text = online_text(file.read())
        yield Submission(file.name, text.encode), False
        lists = lists_in(text)[:_MOST_LISTS]
        yield from ((Submission(file.name, it.encode), len(lists) > 1) for it in lists)
    else:
        yield file, False


def _suffix(file: Submission) -> str:
    return PurePosixPath(file.name).suffix.lower()
