"""The pictures, matrices and histograms among a course's files."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

from histlab.io import limits
from histlab.io.course.folder import blamed_on
from histlab.io.histograms import read_histogram
from histlab.io.images import is_picture, read_image, without_patient
from histlab.io.kinds import HISTOGRAM, MATRIX, kind_of_numbers
from histlab.io.matrices import read_matrix
from histlab.io.typed.text import text_of
from histlab.maths.errors import InputError
from histlab.maths.histogram import Histogram
from histlab.maths.pixels import Picture

_SIGNATURE_BYTES = 65_536
# A picture is known by its content. These endings make a damaged one a mistake, and not a stray.
_PICTURE = re.compile(r"\.(png|jpe?g|gif|bmp|webp|tiff?|avif|hei[cf]|p[bgpn]m|dcm|npy)\Z", re.I)
_NUMBERS = re.compile(r"(\.matrix|\.histogram)?\.(txt|csv|tsv|xlsx?|ods)\Z", re.I)
_DOCUMENTATION = re.compile(
    r"(read ?me|licen[cs]e|copying|credits|sources|requirements)(\b|_)", re.I
)


@dataclass(frozen=True, eq=False)
class CourseFile:
    """Holds a course's file that is known to be readable: its `content`, but not its pixels.

    `name` is what a link calls it, and `label` what a menu does. Both are an instructor's own text.
    `kind` is "picture", "matrix" or "histogram".
    """

    name: str
    label: str
    kind: str
    content: bytes | str = field(repr=False)
    has_color: bool = False

    def read(self) -> Picture | Histogram:
        if self.kind == HISTOGRAM:
            return read_histogram(self.content)
        return read_matrix(self.content) if self.kind == MATRIX else read_image(self.content)


def read_inputs(files: Mapping[str, Path]) -> dict[str, CourseFile]:
    """Read every input, and pass over the other files."""
    inputs = []
    for name, path in files.items():
        with blamed_on(name):
            if found := _input(name, path):
                data = found.read()
                has_color = isinstance(data, Picture) and data.pixels.ndim == 3
                inputs.append(replace(found, has_color=has_color))
    labels = Counter(each.label for each in inputs)
    return {
        each.name: each if labels[each.label] == 1 else replace(each, label=each.name)
        for each in inputs
    }


def _input(name: str, path: Path) -> CourseFile | None:
    numbers = _NUMBERS.search(name)
    if numbers and _DOCUMENTATION.match(PurePosixPath(name).name):
        return None
    if _PICTURE.search(name) or _begins_as_picture(path):
        content = without_patient(limits.load(path, limits.picture_bytes()))
        return CourseFile(name, _PICTURE.sub("", name), "picture", content)
    if numbers:
        text = text_of(path)
        try:
            kind = kind_of_numbers(text, name)
        except InputError as error:
            raise InputError(f"{error} To leave the file out, start its name with _.") from None
        return CourseFile(name, name[: numbers.start()], kind, text)
    return None


def _begins_as_picture(path: Path) -> bool:
    with path.open("rb") as file:
        return is_picture(file.read(_SIGNATURE_BYTES))
