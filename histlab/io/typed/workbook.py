"""An .xlsx workbook's first sheet of numbers, as the text that copying it would give."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from io import BytesIO
from typing import Any

import openpyxl
from openpyxl.utils import get_column_letter

from histlab.io import limits
from histlab.io.names import excerpt
from histlab.maths.errors import InputError, failing_with

_FORMULA = re.compile(rb"<(?:\w{1,20}:)?f[ >/]")
_VALUE = re.compile(rb"<v>([^<]{1,15})")
# Strict Open XML is the same format under other namespaces, which openpyxl does not know.
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w++)/")
_USUAL = rb"http://schemas.openxmlformats.org/\1/2006/"
_STARTS_WITH_NUMBER = re.compile(r"(?:^|\t)[-.]?\d", re.MULTILINE)


def workbook_text(data: bytes) -> str:
    limits.check_bytes("The workbook", len(data), limits.workbook_bytes())
    damaged = "The workbook is cut short or damaged, so it cannot be read."
    with failing_with(damaged), warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # About styles that it drops.
        return _text(data)


def _text(data: bytes) -> str:
    with zipfile.ZipFile(BytesIO(data)) as archive:
        parts = archive.infolist()
        # zipfile never unpacks more than the stated size, so that size can be trusted.
        unpacked = sum(part.file_size for part in parts)
        limits.check_bytes("Unpacked, the workbook", unpacked, limits.workbook_bytes())
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("The file is not an .xlsx workbook. Save it as .xlsx or .csv.")
        has_formulas = False
        for xml in map(archive.read, parts):
            has_formulas |= bool(_FORMULA.search(xml))
            # openpyxl would take seconds to show that there is too much.
            values = len(b"\t".join(_VALUE.findall(xml)))
            limits.check_bytes("The sheet's text", values, limits.text_bytes())
        if not _STRICT.search(archive.read("xl/workbook.xml")):
            return _first_sheet(data, has_formulas)
        usual = _with_usual_namespaces(archive)
    with failing_with(
        "The workbook is saved as Strict Open XML, and cannot be read. "
        "Save it as an ordinary Excel workbook (.xlsx), or as .csv."
    ):
        return _first_sheet(usual, has_formulas)


def _with_usual_namespaces(archive: zipfile.ZipFile) -> bytes:
    copy = BytesIO()
    with zipfile.ZipFile(copy, "w") as target:
        for name in dict.fromkeys(archive.namelist()):
            target.writestr(name, _STRICT.sub(_USUAL, archive.read(name)))
    return copy.getvalue()


def _first_sheet(data: bytes, has_formulas: bool) -> str:
    sheets = dict(_sheets(data, results=True))
    texts = {name: _sheet_text(rows) for name, rows in sheets.items()}
    names = [name for name, text in texts.items() if _STARTS_WITH_NUMBER.search(text)]
    if has_formulas:
        for name, formulas in _sheets(data, results=False):
            if name in names[:1] or not names:
                _check_results(sheets[name], formulas)
    if not names:
        raise InputError("The workbook has no numbers.")
    text = texts[names[0]]
    if len(names) > 1:
        # As a title, the choice shows in the typing box and is quoted in the notes.
        name = " ".join(re.findall(r"\w+", excerpt(names[0])))
        text = f"Taken from {name} as the first of {len(names)} sheets with numbers\n{text}"
    limits.check_bytes("The sheet's text", len(text.encode()), limits.text_bytes())
    return text


def _sheets(data: bytes, *, results: bool) -> Iterator[tuple[str, list[tuple[Any, ...]]]]:
    """Yield each visible sheet's name and cells: the formulas' `results`, or the formulas."""
    cells, limit = 0, limits.text_bytes()
    book = openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=results)
    with closing(book):
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                continue
            sheet.reset_dimensions()  # Some programs state the size wrongly.
            rows = []
            for row in sheet.iter_rows(values_only=True):
                # One far-off cell stands for many empty ones, each a character of text.
                cells += len(row) or 1
                limits.check_bytes("The sheet's text", cells, limit)
                rows.append(tuple(row))
            yield sheet.title, rows


def _check_results(values: list[tuple[Any, ...]], formulas: list[tuple[Any, ...]]) -> None:
    """Refuse a formula with no saved result, which would pass for an empty cell."""
    for row, pair in enumerate(zip(values, formulas, strict=True)):
        for column, (value, formula) in enumerate(zip(*pair, strict=True)):
            # A formula that can give "" has an empty result by design.
            if value is None and formula is not None and '""' not in str(formula):
                raise InputError(
                    f"Cell {get_column_letter(column + 1)}{row + 1} has a formula with no result. "
                    "Open the workbook in a spreadsheet and save it again."
                )


def _sheet_text(rows: list[tuple[Any, ...]]) -> str:
    lines = ("\t".join(map(_cell_text, row)) for row in rows)
    return "\n".join(lines).strip("\n")


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        text = f"{value:.15g}"  # What a spreadsheet shows: 0.1 + 0.2 is 0.3.
        # A fourth decimal keeps 1.023 from being taken for a thousand and twenty-three.
        return text + "0" if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text) else text
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    return " ".join(str(value).split())
