import datetime
import io
import zipfile
from fractions import Fraction

import openpyxl
import pytest

from histlab.io.histograms import read_histogram
from histlab.io.matrices import read_matrix
from histlab.io.png import encode_png
from histlab.io.typed.text import as_text
from histlab.maths.errors import InputError


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def zipped(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def edited(data, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return zipped({name: archive.read(name).replace(old, new) for name in archive.namelist()})


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(encoding):
    text = "Niveau;Fréquence\n0;790\n1;1\xa0023"
    assert as_text(text.replace("\n", "\r\n").encode(encoding)) == text


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("Уровень яркости;Число пикселей", "cp1251"),
        ("Poziom szarości;Liczba", "cp1250"),
        ("Επίπεδο;Πλήθος", "cp1253"),
        ("濃度の表;画素数", "cp932"),
        ("灰度级;像素个数", "gbk"),
    ],
)
def test_windows_code_pages(header, encoding):
    data = f"{header}\n0;790\n1;1023\n2;5".encode(encoding)
    assert read_histogram(data).counts.tolist() == [790, 1023, 5]


def test_a_path_is_read_by_content_and_a_string_is_never_a_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "table.txt").write_bytes(workbook([[1, 2], [3, 4]]))
    assert read_matrix(path).pixels.tolist() == [[1, 2], [3, 4]]
    with pytest.raises(InputError, match="No numbers"):
        read_matrix("table.txt")
    with pytest.raises(InputError, match="cannot be opened"):
        read_matrix(tmp_path / "absent.txt")


def test_a_sheet_with_a_title_margins_and_a_total():
    rows = [["Lab 3"], [], [None, "Grey level", "Pixels"], [None, 0, 790], [None, 1, "1023"]]
    data = workbook([*rows, [None, 2, None], [None, 3, 5.0], [None, "Total", 1818]])
    assert read_histogram(data).counts.tolist() == [790, 1023, 0, 5]
    assert read_histogram(as_text(data)).counts.tolist() == [790, 1023, 0, 5]


def test_a_sheets_numbers_keep_their_meaning():
    assert read_histogram(workbook([[0.1 + 0.2, 0.7]])).pdf == (Fraction(3, 10), Fraction(7, 10))
    with pytest.raises(InputError, match="row 1, column 2 is not a whole number"):
        read_matrix(workbook([[790, 1.023]]))
    with pytest.raises(InputError, match="2024-01-04"):
        read_histogram(workbook([[0.75, datetime.date(2024, 1, 4)]]))


def test_the_first_sheet_with_numbers_is_read_and_named():
    picture = read_matrix(workbook([["Read me"]], [[1, 2]], [[3, 4]]))
    assert picture.pixels.tolist() == [[1, 2]]
    assert "Sheet1 as the first of 2 sheets" in picture.notes[0]


def test_a_formula_gives_its_result_or_is_refused():
    data = workbook([[1, "=A1+1"]])
    with pytest.raises(InputError, match="Cell B1 has a formula with no result"):
        as_text(data)
    worked_out = edited(edited(data, b"<v />", b"<v>2</v>"), b"<v></v>", b"<v>2</v>")
    assert as_text(worked_out) == "1\t2"


def strict(data):
    for part in (b"spreadsheetml/%smain", b"officeDocument/%srelationships"):
        usual = b"http://schemas.openxmlformats.org/" + part % b"2006/"
        data = edited(data, usual, b"http://purl.oclc.org/ooxml/" + part % b"")
    return edited(data, b"<workbook ", b'<workbook conformance="strict" ')


def test_a_strict_open_xml_workbook_is_read_or_named():
    data = strict(workbook([["level", "count"], [0, 5], [1, 9]]))
    assert b"purl.oclc.org" in zipfile.ZipFile(io.BytesIO(data)).read("xl/workbook.xml")
    assert read_histogram(data).counts.tolist() == [5, 9]
    with pytest.raises(InputError, match="saved as Strict Open XML"):
        read_histogram(edited(data, b'state="visible"', b'state="unheard of"'))


def test_xml_entities_are_not_expanded():
    data = edited(workbook([[1, 2]]), b"<worksheet", b'<!DOCTYPE x [<!ENTITY a "7">]><worksheet')
    with pytest.raises(InputError, match="damaged"):
        as_text(edited(data, b"<v>2</v>", b"<v>&a;</v>"))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"%PDF-1.7\n1 0 obj", "PDF"),
        (b"{\\rtf1 1 2 3}", "rich-text"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Save it as .xlsx"),
        (b"P2 2 1 7 0 7", "is a picture"),
        (encode_png([[1]], 256), "is a picture"),
        (bytes(range(256)), "not text"),
        ("1 2 3".encode("utf-16")[:-1], "damaged"),
        (zipped({"word/document.xml": "1 2"}), "not an .xlsx workbook"),
        (workbook([[1, 2]])[:-40], "cut short"),
        (workbook([["words"]]), "no numbers"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_foreign_and_damaged_files(data, message):
    with pytest.raises(InputError, match=message):
        read_matrix(data)
