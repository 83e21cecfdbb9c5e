"""Read Moodle's grading worksheet or Canvas's gradebook, and write it back with a few new cells."""

import html
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from histlab.io import limits
from histlab.io.table_formats import as_cell
from histlab.io.typed.text import as_text
from histlab.maths.errors import InputError

MOODLE, CANVAS = "Moodle", "Canvas"

_NUMBER = re.compile(r"\d{1,9}(?:[.,]\d{1,9})?", re.ASCII)
_PARTICIPANT = re.compile(r"\D+(\d+)", re.ASCII)
_DATE = re.compile(r"-|[^<]*\d{4}[^<]*")
_ASSIGNMENT = re.compile(r"(.*) \((\d+)\)", re.DOTALL)
_TOTAL = re.compile(r"(Current|Final|Override) (Score|Points|Grade)")
_NEITHER = (
    "It is neither Moodle's grading worksheet nor Canvas's gradebook. Give the CSV file as it was "
    "downloaded. In Moodle, that is the assignment's Download grading worksheet."
)


@dataclass(frozen=True)
class GradebookRow:
    """This is one student's line. `details` are their other cells, such as an email or a group."""

    line: int
    id: str
    name: str
    details: Sequence[str]
    grade: str


@dataclass(frozen=True)
class _Cell:
    text: str
    start: int
    end: int


@dataclass(frozen=True)
class Gradebook:
    """This holds a course site's sheet. `column` heads the grades, which are out of `maximum`."""

    site: str
    rows: Sequence[GradebookRow]
    column: str
    maximum: Fraction | None
    _text: str
    _lines: Sequence[Sequence[_Cell]]
    _grade: int
    _feedback: int | None
    _point: str

    @property
    def has_feedback(self) -> bool:
        return self._feedback is not None

    def filled(self, grades: Mapping[int, tuple[str, str]]) -> bytes:
        """Return the file with a grade and feedback on these lines. Nothing else changes."""
        pieces, done = [], 0
        for line, (grade, feedback) in sorted(grades.items()):
            new = {self._grade: grade.replace(".", self._point)}
            if self._feedback is not None and feedback:
                paragraphs = (f"<p>{html.escape(it)}</p>" for it in feedback.split("\n"))
                new[self._feedback] = as_cell("".join(paragraphs))
            for column, text in sorted(new.items()):
                cell = self._lines[line][column]
                pieces += [self._text[done : cell.start], f'"{text}"']
                done = cell.end
        return "".join([*pieces, self._text[done:]]).encode()


def read_gradebook(data: bytes, assignment: str = "") -> Gradebook:
    """Read either site's CSV. `assignment` is the name or the number of one of Canvas's columns."""
    text, lines = _table(data)
    if _canvas_id_column(lines):
        return _canvas(text, lines, assignment)
    if all(_PARTICIPANT.fullmatch(line[0].text) for line in lines[1:]):
        return _moodle(text, lines)
    raise InputError(_NEITHER)


def canvas_assignments(data: bytes) -> list[str]:
    """Return the headings of a Canvas gradebook's assignments. Moodle's worksheet has none."""
    _, lines = _table(data)
    return list(_assignments(lines)) if _canvas_id_column(lines) else []


def _table(data: bytes) -> tuple[str, list[list[_Cell]]]:
    """Return the file's text, and its lines from the headings on, without the empty ones."""
    limits.check_bytes("The file", len(data), limits.workbook_bytes())
    if data.startswith(b"PK"):
        raise InputError(_NEITHER)
    try:
        text = data.decode()
    except UnicodeDecodeError:  # A spreadsheet saved it. Both sites expect UTF-8.
        text = "\ufeff" + as_text(data)
    separator = max(",;\t", key=text.lstrip("\ufeff\r\n").partition("\n")[0].count)
    lines = [line for line in _lines(text, separator) if any(cell.text for cell in line)]
    if len(lines) < 2 or len(lines[0]) < 3:
        raise InputError(_NEITHER)
    for line in lines:
        if len(line) != len(lines[0]):
            number = text.count("\n", 0, line[0].start) + 1
            raise InputError(
                f"Line {number:,} has {len(line):,} cells, but the first has {len(lines[0]):,}. "
                "Give the CSV file as it was downloaded."
            )
    return text, lines


def _lines(text: str, separator: str) -> Iterator[list[_Cell]]:
    """Split CSV into cells. Unlike the `csv` module, this keeps the place of each in the text."""
    pattern = rf'("(?:[^"]++|"")*+"|[^{separator}\r\n]*+)({separator}|\r*\n|\r|\Z)'
    line = []
    for found in re.compile(pattern).finditer(text, int(text.startswith("\ufeff"))):
        cell = found[1]
        plain = cell[1:-1].replace('""', '"') if cell[:1] == cell[-1:] == '"' else cell
        line.append(_Cell(plain.strip(), *found.span(1)))
        if found[2] != separator:
            yield line
            line = []


def _moodle(text: str, lines: list[list[_Cell]]) -> Gradebook:
    """Find the columns by their cells, since the headings are in the site's language.

    The maximum is one number all the way down, and the grade is just before it. The feedback is
    last, unless the assignment has none, and then the date of the grade is.
    """
    headings, *body = [[cell.text for cell in line] for line in lines]
    columns = list(zip(*body, strict=True))
    for grade in reversed(range(1, len(columns) - 1)):
        maximum = columns[grade + 1][0]
        is_maximum = _NUMBER.fullmatch(maximum) and len(set(columns[grade + 1])) == 1
        if is_maximum and all(map(_NUMBER.fullmatch, filter(None, columns[grade]))):
            break
    else:
        raise InputError(
            "It needs a column of grades that are numbers or empty, and then the maximum grade. In "
            "Moodle, set the assignment's grade type to Point, and download the worksheet again."
        )
    last = len(columns) - 1
    feedback = None if last <= grade + 1 or all(map(_DATE.fullmatch, columns[last])) else last
    if "Feedback comments" in headings:
        feedback = headings.index("Feedback comments")
    # When marking is blind there are no names, and the second column is the status.
    is_blind = grade < 2 or len(set(columns[1])) * 2 <= len(body) > 2
    rows = [
        GradebookRow(
            line, _PARTICIPANT.sub(r"\1", it[0]), it[0 if is_blind else 1], it[2:grade], it[grade]
        )
        for line, it in enumerate(body, 1)
    ]
    point = "," if "," in maximum else "."
    return Gradebook(
        MOODLE, rows, headings[grade], number_in(maximum), text, lines, grade, feedback, point
    )


def _canvas_id_column(lines: list[list[_Cell]]) -> int | None:
    """Return where Canvas's ID is, or None. Canvas never translates these headings."""
    headings = [cell.text for cell in lines[0]]
    if headings[:2] == ["Student", "ID"]:
        return 1
    return 2 if headings[:3] == ["LastName", "FirstName", "ID"] else None


def _assignments(lines: list[list[_Cell]]) -> dict[str, int]:
    headings = {cell.text: column for column, cell in enumerate(lines[0])}
    return {k: v for k, v in headings.items() if _ASSIGNMENT.fullmatch(k) and not _TOTAL.search(k)}


def _canvas(text: str, lines: list[list[_Cell]], assignment: str) -> Gradebook:
    at, columns = _canvas_id_column(lines) or 1, _assignments(lines)
    body = [[cell.text for cell in line] for line in lines]
    students = {line: it for line, it in enumerate(body) if it[at].isdecimal()}
    if not columns:
        raise InputError("It has no assignment's column. Publish the assignment, and export again.")
    if assignment:
        wanted = assignment.strip().casefold()
        names = {it: [it, *_ASSIGNMENT.findall(it)[0]] for it in columns}
        fitting = [it for it in columns if wanted in map(str.casefold, names[it])]
    else:
        empty = [it for it in columns if not any(row[columns[it]] for row in students.values())]
        fitting = empty or list(columns)
    if len(fitting) != 1:
        raise InputError(
            f"Say which assignment to fill in, with --assignment: {'; '.join(columns)}"
        )
    grade, first = columns[fitting[0]], min(columns.values())
    maximum = next((it[grade] for it in body if "Points Possible" in it[0]), "")
    rows = [
        GradebookRow(line, it[at], ", ".join(it[:at]), it[at:first], it[grade])
        for line, it in students.items()
    ]
    point = "," if "," in maximum else "."
    return Gradebook(CANVAS, rows, fitting[0], number_in(maximum), text, lines, grade, None, point)


def number_in(text: str) -> Fraction | None:
    return Fraction(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None
